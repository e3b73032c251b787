(** EF1, for goods and for chores, and freedom from envy. *)

From Certify.soundness Require Import Instance Rules Market Knapsack Splits Intervals.
From Certify.checker Require Import Knapsack Envy.

Definition small_but_for_one (worth : nat -> Z) (allowed : list nat -> Prop) (due : Z) (theirs : list nat) : Prop :=
  theirs = [] \/ exists g, In g theirs /\
    forall part, incl part theirs -> ~ In g part -> allowed part -> total worth part <= due.

Lemma little_envy_sound worth room due theirs :
  (forall g, 0 <= worth g) -> little_envy worth room due theirs = true ->
  small_but_for_one worth (fun part => NoDup part /\ size part <= room) due theirs.
Proof.
  intros Nonnegative Little. unfold little_envy in Little. set (loss g := (g, - worth g)) in *.
  assert (Loss : forall l, total snd (map loss l) = - total worth l) by (induction l; simpl; lia).
  pose proof (sort_by_ascending snd (map loss theirs)) as Ascending.
  destruct (Permutation_map_inv _ _ (sort_permutation _ _ : Permutation (sort_by snd (map loss theirs)) _))
    as ([|g rest] & E & P).
  { left. now apply Permutation_nil. }
  right. exists g. split; [rewrite P; now left|]. intros part Inside Out [Distinct Room].
  apply orb_prop in Little as [All%Z.leb_le|Best%Z.leb_le].
  - destruct (part_of _ _ Distinct Inside) as [others Q].
    rewrite Loss, (total_permutation _ _ _ Q), total_app in All.
    pose proof (total_nonnegative worth others (fun g _ => Nonnegative g)). lia.
  - rewrite E in Best, Ascending. apply StronglySorted_inv in Ascending as [Ascending _].
    assert (Rest : incl part rest) by (intros h Hh; destruct (Permutation_in h P (Inside h Hh)) as [->|]; easy).
    destruct (part_as_sublist loss _ _ _ Distinct Rest (Permutation_refl _)) as (more & Part & Q).
    pose proof (lowest_sum_sound snd (map loss rest) Ascending more 0 room 0 Part) as Lowest.
    rewrite <- (total_permutation _ _ _ Q), <- (size_permutation _ _ Q), Loss in Lowest.
    unfold size in *. rewrite map_length in Lowest. cbn [map tl] in Best. lia.
Qed.

Lemma capped_envy_sound m rivals her worth due theirs candidates :
  ensures (capped_envy her (cap_tables her) worth due theirs candidates) (fun _ => exists g, In g candidates /\
    forall part, incl part theirs -> ~ In g part -> fits m rivals (closed her) (room her) (caps her) part ->
    total worth part <= due).
Proof.
  induction candidates as [|gone others IH]; [easy|]. cbn [capped_envy]. skip.
  set (offer_of g := Build_offer g 0 (worth g) 0). set (left := filter _ theirs).
  apply (bind_ensures _ _ (fun none => none = true -> forall part, incl part theirs -> ~ In gone part ->
    fits m rivals (closed her) (room her) (caps her) part -> total worth part <= due)).
  - intros work none unspent Passed -> part Inside Out Fits. apply Z.nlt_ge. intros Above.
    enough (1 <= total price (map offer_of part)) as H by now rewrite total_map, total_zero in H.
    refine (none_cheaper_sound _ _ _ _ _ _ _ _ _ offer_of left part _ _ _ _ _ _ _ _ _ _ _ _ _ _ Passed eq_refl);
      try (easy || apply Fits).
    + clear. induction left; constructor; [easy|]. now apply Forall_map, Forall_forall.
    + intros g Hg. apply filter_In. split; [auto|]. destruct (Nat.eqb_spec g gone); now subst.
    + split; [apply size_nonnegative|apply Fits].
    + rewrite total_map. change (due + 1 <= total worth part). lia.
  - intros [] Small; [apply pass_ensures; exists gone; auto with datatypes|].
    eapply ensures_weaken; [exact IH|]. intros ? (g & ? & ?). exists g. auto with datatypes.
Qed.

Section Instance.
  Variables (inst : instance) (r : rules) (A : nat -> list nat).
  Notation n := (agent_count inst).
  Notation m := (good_count inst).
  Notation v := (values_of inst).
  Notation units i := (total (whole_value (valuation_of inst i))).
  Notation held := (counted_bundles n r A).
  Hypotheses (Formed : well_formed inst) (Sets : promises_are_sets m r) (Obeys : obeys n m r A).

  Lemma all_held (P : nat * list nat -> Prop) : Forall P held <-> forall j, (j < n)%nat -> P (j, counting r j (A j)).
  Proof.
    unfold counted_bundles. rewrite Forall_map, Forall_forall.
    split; intros H j Hj%in_below%H; now rewrite earned_counting in *.
  Qed.

  Lemma forallb_held p : forallb p held = true -> forall j, (j < n)%nat -> p (j, counting r j (A j)) = true.
  Proof. rewrite forallb_forall, <- Forall_forall. apply all_held. Qed.

  Lemma within_due i j theirs own : (i < n)%nat -> units i theirs <= due_to r i j (units i own) ->
    (value (v i) theirs / weight_of r j <= value (v i) own / weight_of r i)%R.
  Proof.
    intros M%(rows_measured _ Formed) Due. unfold values_of. rewrite !(value_in_units m) by easy.
    assert (H : units i theirs * Zpos (entitlement r i) <= units i own * Zpos (entitlement r j)).
    { unfold due_to, quotient in Due. destruct (Z.eqb_spec (Zpos (entitlement r i)) 1) as [->|_]; [lia|].
      pose proof (Z.mul_div_le (units i own * Zpos (entitlement r j)) (Zpos (entitlement r i)) eq_refl). nia. }
    apply IZR_le in H. rewrite !mult_IZR in H. pose proof (unit_positive _ _ M).
    pose proof (real_positive (entitlement r i)). pose proof (real_positive (entitlement r j)).
    apply (Rmult_le_reg_r (weight_of r i * weight_of r j)); [nra|]. field_simplify; nra.
  Qed.

  Lemma check_goods_envy_sound i : (i < n)%nat -> chores r = false -> money r = None -> of_goods inst ->
    ensures (check_goods_envy r i (buyer_under r (stock_under n m r) (capped n r) i (row (valuation_of inst i)))
                              (counting r i (A i)) held)
      (fun _ => forall j, (j < n)%nat -> envies_little m r v A i j).
  Proof.
    intros Hi No_chores No_money Goods. unfold check_goods_envy. set (b := buyer_under _ _ _ _ _).
    set (worth := entry 0 _).
    pose proof (permitted_iff n m r Sets i (row (valuation_of inst i))) as Fits. fold b in Fits.
    assert (Same : forall set, permitted m r i set -> total worth set = units i set).
    { intros set H%Fits. apply total_ext. intros g [Known Open%not_member_iff]%H. unfold worth.
      rewrite entry_array_of.
      rewrite (open_worths_at _ b g : _ -> nth _ _ _ = _), Open; [easy|].
      now rewrite <- (row_length _ _ (rows_measured _ Formed i Hi)) in Known. }
    rewrite Same by (unfold counting; rewrite No_chores, No_money; now apply (obeys_permitted n)).
    eapply ensures_weaken.
    - apply (every_ensures (fun one => small_but_for_one worth (permitted m r i)
                                         (due_to r i (fst one) (units i (counting r i (A i)))) (snd one))).
      intros [j theirs] _. cbn [fst snd]. destruct little_envy eqn:Little.
      + apply pass_ensures. apply little_envy_sound in Little as [|(g & Hg & Little)]; [now left|right|].
        * exists g. split; [easy|]. intros part ? ? []%Fits. auto.
        * intros g. unfold worth. rewrite entry_array_of. now apply at_good_nonnegative, open_worths_no_debts, Goods.
      + skip. eapply ensures_weaken; [apply (capped_envy_sound m (rivals (stock_under n m r)) b)|].
        intros ? (g & Hg & Small). right. exists g. unfold sort_by in *. rewrite sort_permutation in Hg.
        split; [easy|].
        intros part Inside Out ?%Fits. apply Small; try easy. intros h. rewrite sort_permutation. auto.
    - cbv beta. intros _ Small j Hj. rewrite all_held in Small. unfold envies_little. rewrite No_chores.
      destruct (Small j Hj) as [|(g & Hg & Due)]; [now left|right]. exists g. split; [easy|].
      intros part ? ? ?. apply (within_due _ _ _ _ Hi). rewrite <- Same by easy. now apply Due.
  Qed.

  Lemma check_chores_envy_sound i : (i < n)%nat -> chores r = true ->
    ensures (check_chores_envy r i (row (valuation_of inst i)) (counting r i (A i)) held)
      (fun _ => forall j, (j < n)%nat -> envies_little m r v A i j).
  Proof.
    intros Hi Chores. unfold check_chores_envy, envies_little, worth_to.
    replace (counting r i (A i)) with (A i) by (unfold counting; now rewrite Chores). rewrite Chores.
    set (worth := entry 0 _). pose proof (sort_permutation _ _ : Permutation (sort_by worth (A i)) _) as P.
    destruct sort_by as [|g rest]; [apply pass_ensures; left; now apply Permutation_nil|].
    finally Little. intros j Hj. right. exists g. split; [rewrite <- P; now left|].
    rewrite <- (value_permutation _ _ _ P). replace (_ - v i g)%R with (value (v i) rest) by (simpl; lra).
    apply (within_due _ _ _ _ Hi). apply (forallb_held _ Little), Z.leb_le in Hj.
    now rewrite !(total_ext worth (whole_value (valuation_of inst i))) in Hj by (intros; apply entry_array_of).
  Qed.

  Theorem check_ef1_sound payment : money r = None -> (chores r = false -> of_goods inst) ->
    ensures (check_ef1 inst r A) (fun _ => holds n m r v A payment EF1).
  Proof.
    intros No_money Goods. eapply ensures_weaken.
    - apply (every_ensures (fun one => forall j, (j < n)%nat -> envies_little m r v A (fst one) j)).
      apply Forall_forall, all_held. intros i Hi. skip.
      destruct (chores r) eqn:Chores; [now apply check_chores_envy_sound|apply check_goods_envy_sound; auto].
    - cbv beta. intros _ Little i j Hi. rewrite all_held in Little. now apply Little.
  Qed.

  Theorem check_no_envy_sound amount payment : (forall i, Q2R (amount i) = funds r payment i) ->
    ensures (check_no_envy inst r A amount) (fun _ => holds n m r v A payment Envy_free).
  Proof.
    intros Funds. eapply ensures_weaken.
    - apply (every_ensures (fun '(i, _) => forall j, (j < n)%nat ->
        ((value (v i) (counting r j (A j)) + funds r payment j) / weight_of r j <=
          wealth r v A payment i / weight_of r i)%R)).
      apply Forall_forall, all_held. intros i M%(rows_measured _ Formed). skip. finally Content.
      intros j H%(forallb_held _ Content)%real_le.
      rewrite !Q2R_mult, !Q2R_plus, !(worth_of_bundle m), !Funds, !real_of_ratio in H by easy.
      unfold Rdiv in H. now rewrite !Rmult_1_l in H.
    - cbv beta. intros _ Content i j Hi. rewrite all_held in Content. now apply Content.
  Qed.
End Instance.
