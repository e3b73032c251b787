(** The test of the payments is exact, and so are the shares under payments. *)

From Certify.soundness Require Import Instance Rules Splits.
From Certify.checker Require Import Money.

Lemma funds_of_real r payment i : Q2R (funds_of r payment i) = funds r (fun i => Q2R (payment i)) i.
Proof. unfold funds_of, funds. destruct money; [apply Q2R_plus|apply real_zero]. Qed.

Lemma value_total (f : nat -> Z) unit l : value (fun k => IZR (f k) * unit)%R l = (IZR (total f l) * unit)%R.
Proof. induction l as [|k l IH]; simpl; [|rewrite IH, plus_IZR]; lra. Qed.

Section Instance.
  Variables (inst : instance) (r : rules).
  Notation n := (agent_count inst).
  Notation m := (good_count inst).
  Notation v := (values_of inst).
  Hypothesis Formed : well_formed inst.

  Lemma within_budget_iff terms i b payment : (i < n)%nat ->
    within_budget terms (tally (cash terms)) (valuation_of inst i) i b payment = true <->
    forall budget, budget_of terms i = Some budget ->
      (- Q2R payment <= Q2R budget
         + value (v i) (filter (fun g => if in_dec Nat.eq_dec g (cash terms) then true else false) b))%R.
  Proof.
    intros M%(rows_measured _ Formed). unfold within_budget, values_of. destruct budget_of as [budget|]; [|easy].
    rewrite (filter_ext _ _ (member_in_dec _)), <- (worth_of_bundle m), <- Q2R_opp by easy. split.
    - intros H%real_le ? [= <-]. now rewrite <- Q2R_plus.
    - intros H. apply Qle_bool_iff, Rle_Qle. rewrite Q2R_plus. now apply H.
  Qed.

  Theorem can_be_paid_sound A payment : ensures (can_be_paid inst r A payment)
    (fun paid => paid = true <-> payable n r v A (fun i => Q2R (payment i))).
  Proof.
    unfold can_be_paid, payable. destruct money as [terms|]; [|now apply pass_ensures].
    use add_up_sound as balance Balance. apply pass_ensures.
    rewrite andb_true_iff, real_equal, real_zero, Balance, all_below. split.
    - intros [Zero Budgets] ? [= <-]. split; [easy|]. intros i budget Hi. now apply within_budget_iff, Budgets.
    - intros H. destruct (H terms eq_refl) as [Zero Budgets]. split; [easy|]. intros i Hi.
      apply within_budget_iff; auto.
  Qed.

  Theorem money_shares_sound terms : money r = Some terms ->
    ensures (money_shares inst r terms) (fun interval => forall i, (i < n)%nat ->
      share_within n m r v i (interval i)).
  Proof.
    intros Money. unfold money_shares. use add_up_sound as advances Advances. set (parts := total _ (below n)).
    assert (Parts : IZR (Zpos (Z.to_pos parts)) = sum_below n (fun j => weight_of r j)).
    { rewrite Z2Pos.id, <- (Rmult_1_r (IZR parts)); unfold parts.
      - rewrite <- value_total. apply value_ext. intros. lra.
      - apply Z.lt_le_trans with (total (fun _ => 1) (below n)); [|apply total_le; lia].
        rewrite total_constant. unfold size. rewrite length_below. pose proof (some_agent _ Formed). lia. }
    eapply bind_ensures.
    - apply (each_ensures (share_within n m r v)). intros i M%in_below%(rows_measured _ Formed). skip.
      apply pass_ensures. eexists. split; [|split; apply Rle_refl]. unfold share. rewrite Money. cbn [fst].
      rewrite Q2R_mult, Q2R_plus, real_of_ratio, Parts, Advances, of_units_real. do 2 f_equal.
      rewrite (combine_by_index _ _ 0 0), total_map, <- value_total; rewrite map_length, length_below; [|symmetry;
        apply M].
      apply value_ext. intros g Hg%in_below. unfold values_of.
      rewrite nth_below, mult_IZR, INR_IZR_INZ, (in_units _ _ M) by easy. apply Rmult_assoc.
    - intros shares Within. apply pass_ensures. intros i Hi. rewrite entry_array_of.
      apply (Forall2_nth _ _ _ O (0, 0)%Q i) in Within; [|now rewrite length_below]. unfold below in Within.
      now rewrite seq_nth in Within.
  Qed.
End Instance.
