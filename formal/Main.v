(** The results. Spec.v says what they mean; the proofs are elsewhere, and Coq has checked them. *)

From Coq Require Import List Reals.
From Certify Require Import Spec.
From Certify Require Version2.
From Certify.checker Require Import Verdict.
From Certify.safe Require Import Trees.
From Certify.safe Require Checker Soundness.
From Certify.settlement Require Existence.
From Certify.soundness Require Rules Verdict Version2.
From Certify.theorem Require Algorithm Conclusion Guarantee.
Import ListNotations.

(** Whatever JSON the checker is given, if it answers with a report then all claims in that report are true. *)
Theorem checker_sound alpha json report :
  check_certificate alpha json = inl report -> true_report report.
Proof. apply soundness.Verdict.check_certificate_sound. Qed.

(** Where a certificate has no rules, its claims are about plain allocations, values and maximin shares. *)
Theorem without_rules n m v A : nonnegative n m v ->
  (obeys n m (no_rules m) A <-> allocation n m A) /\
  forall i, i < n ->
    worth_to (no_rules m) v i (A i) = value (v i) (A i) /\
    forall s, share n m (no_rules m) v i s <-> maximin_share n m (v i) s.
Proof. apply soundness.Rules.without_rules. Qed.

(** With equal entitlements, and no quotas, chores or payments, each claim means what it does in version 2. *)
Theorem with_equal_entitlements n m r v :
  (forall i j, entitlement r i = entitlement r j) -> quotas r = [] -> chores r = false -> money r = None ->
  nonnegative n m v ->
  forall A payment c, c <> Envy_free -> (holds n m r v A payment c <-> Certify.Version2.holds n m r v A c).
Proof. apply soundness.Version2.same_claims. Qed.

(** With payments and no other rule, some settlement leaves no envy and gives everyone a full share: for any
    entitlements and advances, and values of either sign. *)
Theorem settlement_exists n m v w are_chores advance money_goods : 0 < n ->
  let r := {|
    least_copies _ := 1; most_copies _ := 1; least_load _ := 0; most_load _ := m;
    forbidden _ := []; promised _ := []; clashes := []; quotas := []; entitlement := w; chores := are_chores;
    money := Some {| budget_of _ := None; received := advance; cash := money_goods |}
  |} in
  exists A payment,
    holds n m r v A payment Obeyed /\ holds n m r v A payment Envy_free /\
    holds n m r v A payment (Guarantee (QArith_base.inject_Z 1)).
Proof. apply Existence.settlement_exists. Qed.

(** Whatever the other rules, a settlement that gives out all copies and leaves no envy gives a full share. *)
Theorem no_envy_full_share n m r v A payment :
  money r <> None -> (forall g, g < m -> least_copies r g = most_copies r g) ->
  holds n m r v A payment Obeyed -> holds n m r v A payment Envy_free ->
  holds n m r v A payment (Guarantee (QArith_base.inject_Z 1)).
Proof. apply Existence.no_envy_full_share. Qed.

(** If the checker of proofs of `safe` accepts any steps for a size and a ratio, that ratio can always be had. *)
Theorem safe_sound n m ratio steps :
  Checker.accepts (Checker.Build_question n m ratio Checker.Any_allocation) steps = true ->
  forall v, nonnegative n m v -> exists A, allocation n m A /\ guarantees n m v A (real ratio).
Proof. apply Soundness.any_allocation_sound. Qed.

(** If it accepts them for a decision tree, the tree gives everyone that ratio of any threshold that she can
    secure, and so of her maximin share. With [ordered], this is claimed only for rows that descend. *)
Theorem tree_sound n m ratio tree ordered steps :
  Checker.accepts (Checker.Build_question n m ratio (Checker.By_tree tree ordered)) steps = true ->
  forall v t, nonnegative n m v ->
  (forall i, i < n -> (ordered = true -> descends m (v i)) /\ (0 <= t i)%R /\ can_secure n m (v i) (t i)) ->
  let A := handed_out n m (decide v t tree) in
  allocation n m A /\ forall i, i < n -> (real ratio * t i <= value (v i) (A i))%R.
Proof. apply Soundness.by_tree_sound. Qed.

(** The paper's algorithm, as theorem/Algorithm.v defines it, has a run; and every run gives each agent 10/13 of
    her maximin share. *)
Theorem ten_thirteenths n m v : nonnegative n m v ->
  (exists A, Algorithm.run n m v A) /\
  (forall A, Algorithm.run n m v A -> allocation n m A /\ guarantees n m v A (10 / 13)).
Proof. exact (Guarantee.guarantee_if_premises_suffice Conclusion.premises_suffice n m v). Qed.
