(** Whatever the checker reports is true, as Spec.v states it. *)

From Certify.soundness Require Import Instance Rules Splits Intervals Money Beyond Envy.
From Certify.checker Require Import Intervals Money Beyond Envy Verdict.

Section Instance.
  Variables (inst : instance) (stated : option rules).
  Notation n := (agent_count inst).
  Notation m := (good_count inst).
  Notation r := (rules_or_none m stated).
  Notation v := (values_of inst).
  Notation holds A payment := (holds n m r v A (fun i => Q2R (payment i))).
  Notation bounds interval := (forall i, (i < n)%nat -> share_within n m r v i (interval i)).
  Hypotheses (Formed : well_formed inst) (Sets : promises_are_sets m r) (Known : known_agents n r)
             (Goods : money r = None -> chores r = false -> of_goods inst).

  Section Ratio.
    Variables (A : nat -> list nat) (payment worth : nat -> Q) (interval : nat -> Q * Q).
    Hypothesis Worths : forall i, (i < n)%nat -> wealth r v A (fun i => Q2R (payment i)) i = Q2R (worth i).
    Hypothesis Within : bounds interval.

    Lemma check_violation_sound given : ensures (check_violation inst r worth interval given) (holds A payment).
    Proof.
      unfold check_violation. skip. skip as ratio. use one_of_ensures as i Hi.
      required [Low%real_lt High%real_lt]%andb_prop. apply pass_ensures.
      destruct (Within i Hi) as (s & Share & Bounds). split; [easy|]. exists s. split; [easy|].
      rewrite Worths, Q2R_mult in * by easy. destruct (Rle_lt_dec 0 (Q2R ratio)); nra.
    Qed.

    Lemma guaranteed_sound ratio : guaranteed inst worth interval ratio = true -> holds A payment (Guarantee ratio).
    Proof.
      unfold guaranteed. rewrite all_below. intros Enough i Hi. destruct (Within i Hi) as (s & Share & Bounds).
      exists s. split; [easy|]. rewrite Worths by easy. apply Enough, andb_prop in Hi as [Low%real_le High%real_le].
      rewrite Q2R_mult in *. destruct (Rle_lt_dec 0 (Q2R ratio)); nra.
    Qed.

    Lemma check_guarantee_sound given : ensures (check_guarantee inst r worth interval given) (holds A payment).
    Proof.
      unfold check_guarantee. destruct forallb eqn:Zero; do 2 skip.
      - apply pass_ensures. intros i Hi. destruct (Within i Hi) as (s & Share & Bounds).
        rewrite all_below in Zero. apply Zero, andb_prop in Hi as [Low%real_equal High%real_equal].
        rewrite real_zero in *. now replace 0%R with s by lra.
      - required Enough. now apply pass_ensures, guaranteed_sound.
    Qed.

    Lemma check_alpha_sound alpha c : ensures (check_alpha inst r worth interval alpha c) (Forall (holds A payment)).
    Proof.
      destruct alpha as [alpha|]; [|now apply pass_ensures]. cbn [check_alpha].
      required [_ Enough%guaranteed_sound]%andb_prop. apply pass_ensures. now constructor.
    Qed.

    Lemma standings_sound : Forall (holds A payment) (concat (map (standing worth interval) (below n))).
    Proof.
      apply Forall_concat, Forall_map, Forall_forall. intros i Hi%in_below.
      repeat constructor; [now apply Worths|now apply Within].
    Qed.

    Lemma check_extras_sound given : obeys n m r A ->
      ensures (check_extras given inst stated A payment interval) (Forall (holds A payment)).
    Proof.
      intros Obeys. unfold check_extras. destruct (money r) as [terms|] eqn:Money.
      - apply optional_field_ensures; [constructor|]. intros names. skip.
        use (check_no_envy_sound _ _ _ Formed _ _ (funds_of_real r payment)) as _ Content.
        apply pass_ensures. now constructor.
      - use (optional_field_ensures _ _ _ _ _ (Forall_nil _) (fun given =>
          check_limit_sound _ _ Formed Sets Known _ Within given A (fun i => Q2R (payment i)) Money)) as limit Limit.
        apply (bind_ensures _ _ (Forall (holds A payment))); [|intros; now apply pass_ensures, Forall_app].
        apply optional_field_ensures; [constructor|]. intros names. skip.
        use (check_ef1_sound _ _ _ Formed Sets Obeys (fun i => Q2R (payment i)) Money (Goods eq_refl)) as _ Little.
        apply pass_ensures. now constructor.
    Qed.
  End Ratio.

  Definition known_goods (A : nat -> list nat) : Prop := forall i, Forall (fun g => g < m)%nat (A i).

  Lemma read_outcome_sound given : ensures (read_outcome given inst stated) (fun found => known_goods (fst found)).
  Proof.
    unfold read_outcome. use read_lists_sound as lists Below. skip. apply pass_ensures. intros i. cbn [fst].
    now apply entry_all.
  Qed.

  Lemma check_bounds_sound given : ensures (check_bounds given inst stated) (fun interval => bounds interval).
  Proof.
    unfold check_bounds. destruct (money r) eqn:Money; [now apply money_shares_sound|].
    apply field_ensures. intros. apply check_shares_sound; auto.
  Qed.

  Lemma check_ratio_sound alpha given violation A payment :
    known_goods A -> ensures (check_ratio alpha given inst stated violation A payment) (Forall (holds A payment)).
  Proof.
    intros Below. unfold check_ratio. use (can_be_paid_sound _ _ Formed) as paid Paid.
    required Obeys%(obeyed_iff _ _ _ _ Known Below). required Payable%Paid.
    use check_bounds_sound as interval Within. set (worth := entry _ _).
    assert (Worths : forall i, (i < n)%nat -> wealth r v A (fun i => Q2R (payment i)) i = Q2R (worth i)).
    { intros i Hi. unfold worth, bundle_worth. rewrite entry_array_of, nth_below, Q2R_plus, funds_of_real by easy.
      now rewrite (worth_of_bundle m), earned_counting by now apply Formed. }
    apply (bind_ensures _ _ (holds A payment)).
    { apply field_ensures. intros.
      destruct violation; [now apply check_violation_sound|now apply check_guarantee_sound]. }
    intros c Claim. use (check_extras_sound _ _ _ Within _ Obeys) as extras Extras.
    use (check_alpha_sound _ _ _ _ Worths Within) as asked Asked.
    apply pass_ensures. constructor; [easy|]. rewrite !Forall_app. do 2 (split; [easy|]).
    constructor; [now split|now apply standings_sound].
  Qed.

  Lemma check_claims_sound alpha given k :
    ensures (check_claims alpha given inst stated k) (fun '(A, payment, claims) => Forall (holds A payment) claims).
  Proof.
    destruct k; cbn [check_claims].
    1, 2: use read_outcome_sound as [A payment] Below; use (check_ratio_sound _ _ _ A _ Below) as claims Claims;
      now apply pass_ensures.
    - skip. use read_outcome_sound as [A payment] Below. use (can_be_paid_sound _ _ Formed) as paid Paid.
      required Broken%negb_true_iff. apply pass_ensures. repeat constructor.
      intros [Obeys%(obeyed_iff _ _ _ A Known Below) Payable%Paid]. now rewrite Obeys, Payable in Broken.
    - skip. use (check_infeasible_sound _ _ Sets Known) as _ Infeasible. apply pass_ensures.
      now repeat constructor.
  Qed.
End Instance.

Lemma check_verdict_sound alpha given : ensures (check_verdict alpha given) true_report.
Proof.
  unfold check_verdict. do 2 skip. use read_instance_sound as inst Formed. skip.
  apply (bind_ensures _ _ (fun stated => let r := rules_or_none (good_count inst) stated in
    promises_are_sets (good_count inst) r /\ known_agents (agent_count inst) r)).
  { apply optional_field_ensures; [split; [apply no_rules_sets|constructor]|]. intros. skip.
    use read_rules_sound as r Sound. now apply pass_ensures. }
  intros stated [Sets Known]. skip. set (r := rules_or_none _ stated) in *.
  apply (bind_ensures _ _ (fun _ => money r = None -> chores r = false -> of_goods inst)).
  { unfold all_count. destruct (money r), (chores r); try easy.
    eapply ensures_weaken; [now apply check_no_debts_sound|easy]. }
  intros _ Goods. skip. destruct (negated_sound _ Formed) as [Negated Values].
  destruct (chores r) eqn:Chores.
  1: use (check_claims_sound (negated inst) _ Negated Sets Known
            (fun _ H => False_ind _ (eq_true_false_abs _ Chores H))) as [[A payment] claims] Claims;
    rewrite Values in Claims.
  2: use (check_claims_sound inst _ Formed Sets Known (fun H _ => Goods H eq_refl)) as [[A payment] claims] Claims.
  all: apply pass_ensures; unfold true_report; cbn [agents goods values stated_rules bundles payments Spec.claims];
    rewrite (agents_counted _ Formed), (goods_counted _ Formed); fold (rules_or_none (good_count inst) stated) r;
    rewrite Chores; now apply Forall_forall.
Qed.

Theorem check_certificate_sound alpha given it : check_certificate alpha given = inl it -> true_report it.
Proof.
  unfold check_certificate. destruct check_verdict eqn:E; [|easy]. intros [= <-].
  exact (check_verdict_sound _ _ _ _ _ E).
Qed.
