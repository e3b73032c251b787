(** With equal entitlements, and no quotas, chores or payments, Spec.v says what Version2.v says. *)

From Certify.soundness Require Import Instance Rules.
From Certify Require Version2.
Module Old := Certify.Version2.

Section Plain.
  Variables (n m : nat) (r : rules) (v : nat -> nat -> R).
  Hypotheses (Equal : forall i j, entitlement r i = entitlement r j)
             (No_quotas : quotas r = []) (No_chores : chores r = false) (No_money : money r = None)
             (Nonnegative : nonnegative n m v).

  Lemma same_may_hold i b : may_hold m r i b <-> Old.may_hold m r i b.
  Proof. unfold may_hold, Old.may_hold. rewrite No_quotas. simpl. intuition. Qed.

  Lemma same_obeys A : obeys n m r A <-> Old.obeys n m r A.
  Proof. unfold obeys, Old.obeys. rewrite No_quotas. setoid_rewrite same_may_hold. split; [tauto|easy]. Qed.

  Lemma always_payable A payment : payable n r v A payment.
  Proof. unfold payable. now rewrite No_money. Qed.

  Lemma same_wealth A payment i : wealth r v A payment i = Old.worth_to r v i (A i).
  Proof. unfold wealth, worth_to, counting, funds. rewrite No_chores, No_money. apply Rplus_0_r. Qed.

  Lemma same_share i s : share n m r v i s <-> Old.share n m r v i s.
  Proof.
    assert (One : forall j x, (IZR (Zpos (entitlement r i)) / IZR (Zpos (entitlement r j)) * x = x)%R).
    { intros j x. rewrite (Equal i j). field. apply Rgt_not_eq, real_positive. }
    unfold share, Old.share, own_split, Old.own_split, permitted, greatest. rewrite No_money, No_chores.
    setoid_rewrite One. now setoid_rewrite same_may_hold.
  Qed.

  Lemma no_negative_share i s : (i < n)%nat -> Old.share n m r v i s -> (0 <= s)%R.
  Proof.
    intros Hi [(P & HP & _) Greatest]. apply Greatest. exists P. split; [easy|]. intros j (_ & _ & Known & _)%HP.
    apply value_nonnegative. intros g Hg. apply Nonnegative, Known; auto using in_or_app.
  Qed.

  Lemma same_envy i j x y :
    (x / IZR (Zpos (entitlement r j)) <= y / IZR (Zpos (entitlement r i)) <-> x <= y)%R.
  Proof.
    rewrite (Equal j i). pose proof (Rinv_0_lt_compat _ (real_positive (entitlement r i))). unfold Rdiv. split; nra.
  Qed.

  Theorem same_claims A payment c : c <> Envy_free -> holds n m r v A payment c <-> Old.holds n m r v A c.
  Proof.
    pose proof always_payable as Payable.
    destruct c; cbn [holds Old.holds]; intros Known; try easy;
      try setoid_rewrite same_obeys; try setoid_rewrite same_wealth; try setoid_rewrite same_share; try reflexivity.
    - intuition.
    - intuition.
    - split; [intros H B Obeys; specialize (H B payment Obeys (Payable _ _))|intros H B _ Obeys _;
        specialize (H B Obeys)];
        destruct H as (i & s & Hi & Share & ? & ?); pose proof (no_negative_share i s Hi Share); exists i, s;
        do 2 (split; [easy|]); lra.
    - unfold envies_little, worth_to, counting, permitted. rewrite No_chores, No_money. cbv zeta.
      setoid_rewrite same_envy. now setoid_rewrite same_may_hold.
  Qed.
End Plain.
