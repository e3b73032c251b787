(** Infeasibility, and the limit on the ratio. *)

From Coq Require Import Classical_Prop.
From Certify.soundness Require Import Instance Rules Market Prices Splits Intervals.
From Certify.checker Require Import Intervals Beyond.

Lemma least_below l : forall start x, In x l -> fold_left Z.min l start <= x.
Proof.
  induction l as [|y l IH] using rev_ind; [easy|].
  intros start x [H%(IH start)|[<-|[]]]%in_app_or; rewrite fold_left_app; simpl; lia.
Qed.

Section Instance.
  Variables (inst : instance) (stated : option rules).
  Notation n := (agent_count inst).
  Notation m := (good_count inst).
  Notation r := (rules_or_none m stated).
  Notation v := (values_of inst).
  Hypotheses (Formed : well_formed inst) (Sets : promises_are_sets m r) (Known : known_agents n r).

  Definition too_much (row : nat -> list Z) (need : nat -> Z) : Prop :=
    forall B, obeys n m r B -> ~ forall i, (i < n)%nat -> need i <= total (at_good (row i)) (unpromised r i (B i)).

  Lemma check_needs_unmet_sound row need proof : (forall i, (i < n)%nat -> length (row i) = m) ->
    ensures (check_needs_unmet inst r row need proof) (fun _ => too_much row need).
  Proof.
    intros Rows. eapply ensures_weaken; [apply check_unmet_sound|]. intros ? Unmet B Obeys Needs.
    apply Unmet, (allocation_meets n m r Sets Known _ _ B Obeys). auto.
  Qed.

  Theorem check_infeasible_sound proof : ensures (check_infeasible inst r proof) (fun _ => forall B, ~ obeys n m r B).
  Proof.
    eapply ensures_weaken; [apply check_needs_unmet_sound; intros; now rewrite map_length, length_below|].
    intros ? Too_much B Obeys. apply (Too_much B Obeys). intros i _. apply total_nonnegative. intros g _.
    apply at_good_nonnegative. now intros z (_ & <- & _)%in_map_iff.
  Qed.

  Notation rows := (fun i => row (valuation_of inst i)).

  Lemma counting_split f B i : obeys n m r B -> (i < n)%nat ->
    total f (counting r i (B i)) = total f (counting r i (promised r i)) + total f (unpromised r i (B i)).
  Proof.
    intros Obeys Hi. rewrite !counting_all. destruct all_count.
    - now rewrite (total_permutation _ _ _ (proj1 (obeys_permitted n m r B i Sets Obeys Hi))), total_app.
    - rewrite (total_zero f (unpromised r i (promised r i))); [easy|]. now intros g []%in_unpromised.
  Qed.

  Section Limit.
    Variable interval : nat -> Q * Q.
    Hypothesis Within : forall i, (i < n)%nat -> share_within n m r v i (interval i).

    Lemma check_alike_sound need :
      stated = None -> ensures (check_alike inst interval need) (fun _ => too_much rows need).
    Proof.
      intros None. unfold check_alike. required Same. rewrite all_below in Same.
      finally (k & Hk%in_below & Above%real_lt)%existsb_exists. intros B Obeys Needs.
      destruct (Within k Hk) as (s & Share & Bounds). rewrite None in Share. destruct Share as [_ Greatest].
      pose proof (rows_measured _ Formed k Hk) as M.
      eapply Rlt_not_le; [exact Above|]. apply Rle_trans with s; [|easy]. apply Greatest. exists B.
      rewrite None in *. split; [now apply own_split_no_rules, obeys_no_rules|]. intros j Hj.
      specialize (Needs j Hj). cbn [rules_or_none no_rules entitlement] in Needs |- *.
      replace (1 / 1)%R with 1%R by lra. rewrite Rmult_1_l.
      rewrite unpromised_no_rules, (same_values_sound _ _ (Same j Hj)),
        <- (same_values_sound _ _ (Same k Hk)) in Needs.
      unfold values_of. rewrite of_units_real, (value_in_units m) by easy.
      apply Rmult_le_compat_r; [apply Rlt_le, M|].
      apply IZR_le. rewrite <- Needs. now apply least_below, in_map, in_below.
    Qed.

    Theorem check_limit_sound given A payment : money r = None ->
      ensures (check_limit inst stated interval given) (Forall (holds n m r v A payment)).
    Proof.
      intros No_money. unfold check_limit. skip. skip as ratio. required Range%real_le. rewrite real_zero in Range.
      apply (bind_ensures _ _ (fun _ =>
        too_much rows (fun i => need_to_beat r ratio i (valuation_of inst i) (interval i)))).
      { apply field_ensures. intros proof. destruct is_text; [|apply check_needs_unmet_sound; intros;
          now apply Formed].
        skip. required Plain. apply check_alike_sound. now destruct stated. }
      intros ? Too_much. apply pass_ensures. repeat constructor. intros B paid Obeys _. apply NNPP. intros Better.
      apply (Too_much B Obeys). intros i Hi. pose proof (rows_measured _ Formed i Hi) as M. unfold need_to_beat.
      destruct (_ || _) eqn:Nonzero.
      - rewrite earned_counting, (total_ext _ (whole_value (valuation_of inst i))) by (intros; apply entry_array_of).
        apply Z.le_sub_le_add_l. rewrite <- counting_split by easy. apply (above_in_units m _ _ _ M).
        destruct (Within i Hi) as (s & Share & Bounds). rewrite Q2R_mult.
        apply Rle_lt_trans with (Q2R ratio * s)%R; [nra|]. apply Rnot_le_lt. intros Below. apply Better. exists i, s.
        do 2 (split; [easy|]). split; [|unfold wealth, funds; now rewrite No_money, Rplus_0_r].
        apply orb_prop in Nonzero as [H%real_lt|H%real_lt]; rewrite real_zero in H; lra.
      - destruct (obeys_permitted n m r B i Sets Obeys Hi) as [_ Fits%(permitted_iff n m r Sets i [])].
        edestruct lowest_value; [apply Fits|rewrite (row_length _ _ M); apply Fits|lia].
    Qed.
  End Limit.
End Instance.
