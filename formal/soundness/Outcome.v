(** Reasoning about checks: [ensures c P] says that whenever c passes, its result has the property P. *)

From Certify.checker Require Export Fields.
From Certify.soundness Require Export Lists.

Definition ensures {A} (c : check A) (P : A -> Prop) : Prop :=
  forall work a left, c work = Passed a left -> P a.

Section Rules.
  Context {A B : Type}.
  Implicit Types (c : check A) (P Q : A -> Prop).

  Lemma ensures_anything c : ensures c (fun _ => True).
  Proof. easy. Qed.

  Lemma ensures_weaken c P Q : ensures c P -> (forall a, P a -> Q a) -> ensures c Q.
  Proof. unfold ensures. eauto. Qed.

  Lemma ensures_assuming (H : Prop) c P : (H -> ensures c P) -> ensures c (fun a => H -> P a).
  Proof. unfold ensures. eauto. Qed.

  Lemma pass_ensures a P : P a -> ensures (pass a) P.
  Proof. now intros ? ? ? ? [= <-]. Qed.

  Lemma refuse_ensures why P : ensures (refuse why) P.
  Proof. easy. Qed.

  Lemma bind_ensures c (next : A -> check B) P (Q : B -> Prop) :
    ensures c P -> (forall a, P a -> ensures (next a) Q) -> ensures (bind c next) Q.
  Proof. unfold ensures, bind. intros First Next work b left. destruct (c work) eqn:E; [eauto|easy]. Qed.

  Lemma inside_ensures here c P : ensures c P -> ensures (inside here c) P.
  Proof.
    unfold ensures, inside. intros H work a left. destruct (c work) as [|[]] eqn:E; [rewrite <- E; eauto|easy..].
  Qed.

  Lemma expect_ensures rule (found : option A) : ensures (expect rule found) (fun a => found = Some a).
  Proof. destruct found; [now apply pass_ensures|easy]. Qed.
End Rules.

Lemma require_ensures rule holds : ensures (require rule holds) (fun _ => holds = true).
Proof. now destruct holds. Qed.

Lemma field_ensures {A} here key given (read : json -> check A) P :
  (forall found, ensures (read found) P) -> ensures (field_at here key given read) P.
Proof. intros H. apply inside_ensures. eapply bind_ensures; [apply ensures_anything|auto]. Qed.

(** Ways to go through a check line by line. *)

(** Nothing rests on this line. *)
Ltac skip := eapply bind_ensures; [apply ensures_anything|]; intros ? _.
Tactic Notation "skip" "as" simple_intropattern(x) := eapply bind_ensures; [apply ensures_anything|]; intros x _.

(** The next line ensures what this lemma says. *)
Tactic Notation "use" uconstr(lemma) "as" simple_intropattern(x) simple_intropattern(H) :=
  eapply bind_ensures;
  [lazymatch goal with
   | |- ensures (field _ _ _) _ => apply field_ensures; intro
   | |- ensures (named_field _ _ _) _ => apply field_ensures; intro
   | |- ensures (inside _ _) _ => apply inside_ensures
   | _ => idtac
   end; eapply lemma
  |cbv beta; intros x H].

(** The next line is a [require], so its condition holds. *)
Tactic Notation "required" simple_intropattern(H) := use require_ensures as _ H.

(** The last line is a [require]. *)
Tactic Notation "finally" simple_intropattern(H) := eapply ensures_weaken;
  [apply require_ensures|cbv beta; intros _ H].

(** * Loops *)

Lemma fold_ensures {A S} (invariant : list A -> S -> Prop) step l start :
  invariant [] start ->
  (forall done x state, In x l -> invariant done state -> ensures (step state x) (invariant (done ++ [x]))) ->
  ensures (fold step l start) (invariant l).
Proof.
  change l with ([] ++ l) at 3. generalize (@nil A) at 1 3 as done. revert start.
  induction l as [|x l IH]; intros start done Start Step.
  - rewrite app_nil_r. now apply (pass_ensures start).
  - apply (bind_ensures (step start x) (fold step l) (invariant (done ++ [x]))); [apply Step; simpl; auto|].
    intros state H. change (x :: l) with ([x] ++ l). rewrite app_assoc. apply IH; simpl in Step; auto.
Qed.

Lemma each_ensures {A B} (R : A -> B -> Prop) step l :
  (forall x, In x l -> ensures (step x) (R x)) -> ensures (each step l) (Forall2 R l).
Proof.
  intros Step. eapply bind_ensures.
  - apply (fold_ensures (fun done results => Forall2 R done (rev results))); [constructor|].
    intros done x results Hx H. eapply bind_ensures; [now apply Step|].
    intros y Hy. apply pass_ensures, Forall2_app; auto.
  - intros results H. apply pass_ensures. now rewrite reverse_is_rev.
Qed.

Lemma each_ensures_all {A B} (P : B -> Prop) step (l : list A) :
  (forall x, ensures (step x) P) -> ensures (each step l) (fun r => length r = length l /\ Forall P r).
Proof.
  intros Step. eapply ensures_weaken; [apply (each_ensures (fun _ => P)); auto|].
  induction 1 as [|? ? ? ? ? _ [? ?]]; simpl; auto.
Qed.

Lemma every_ensures {A} (P : A -> Prop) step l :
  (forall x, In x l -> ensures (step x) (fun _ => P x)) -> ensures (every step l) (fun _ => Forall P l).
Proof.
  intros Step. apply (fold_ensures (fun done _ => Forall P done)); [constructor|].
  intros done x _ Hx H. eapply ensures_weaken; [now apply Step|]. intros. apply Forall_app. auto.
Qed.

(** If a task is settled whenever those that replace it are, then a search that ends has settled its start. *)
Lemma explore_ensures {task} (settled : task -> Prop) step counted start :
  (forall t, ensures (step t) (fun new => Forall settled new -> settled t)) ->
  ensures (explore step counted start) (fun _ => settled start).
Proof.
  intros Step.
  assert (Steps : forall depth pending count,
    ensures (steps step counted depth pending count) (fun r => Forall settled (fst r) -> Forall settled pending)).
  { induction depth as [|depth IH]; intros [|t rest] count; cbn [steps]; try now apply pass_ensures.
    - use Step as new H. apply pass_ensures. intros [? ?]%Forall_app. auto.
    - use IH as [pending count'] H. eapply ensures_weaken; [apply IH|auto]. }
  unfold explore. use Steps as [[|] count] H; [|easy]. apply pass_ensures. eapply Forall_inv, H. constructor.
Qed.

(** * Fields *)

Lemma optional_field_ensures {A} key given (absent : A) read (P : A -> Prop) :
  P absent -> (forall found, ensures (read found) P) -> ensures (optional_field key given absent read) P.
Proof. intros. unfold optional_field. destruct has; [now apply field_ensures|now apply pass_ensures]. Qed.

Lemma integer_ensures least most given : ensures (integer least most given) (fun z => least <= z <= most).
Proof. destruct given; try easy. simpl. destruct (_ && _) eqn:E; [apply pass_ensures; lia|easy]. Qed.

Lemma index_ensures first count given : ensures (index first count given) (fun k => k < count)%nat.
Proof. unfold index. use integer_ensures as z H. apply pass_ensures. lia. Qed.

Lemma one_of_ensures known given : ensures (one_of known given) (fun k => k < how_many known)%nat.
Proof.
  unfold one_of. skip. destruct look_up as [k|]; [|easy].
  destruct (Nat.ltb_spec k (how_many known)); [now apply pass_ensures|easy].
Qed.

Lemma list_of_ensures {A} (P : A -> Prop) read given :
  (forall item, ensures (read item) P) -> ensures (list_of read given) (Forall P).
Proof. intros H. unfold list_of. skip. eapply ensures_weaken; [apply each_ensures_all, H|now intros ? []]. Qed.

Lemma some_of_ensures known given : ensures (some_of known given) (Forall (fun k => k < how_many known)%nat).
Proof. unfold some_of. use (list_of_ensures _ _ _ (one_of_ensures _)) as l Known. skip. now apply pass_ensures. Qed.

Lemma exactly_ensures {A} (P : A -> Prop) count read given :
  (forall item, ensures (read item) P) ->
    ensures (exactly count read given) (fun l => length l = count /\ Forall P l).
Proof. intros H. unfold exactly. skip. required <-%Nat.eqb_eq. now apply each_ensures_all. Qed.

Lemma exactly_length {A} count (read : json -> check A) given :
  ensures (exactly count read given) (fun l => length l = count).
Proof. eapply ensures_weaken; [now apply (exactly_ensures (fun _ => True))|now intros ? []]. Qed.

Lemma for_all_ensures {A} (P : A -> Prop) known read given :
  (forall item, ensures (read item) P) ->
  ensures (for_all known read given) (fun l => length l = length (spelled known) /\ Forall P l).
Proof. intros H. unfold for_all. skip. apply each_ensures_all. intros name. now apply field_ensures. Qed.

Lemma read_names_ensures limit what given :
  ensures (read_names limit what given) (fun known => length (spelled known) = how_many known).
Proof. unfold read_names. do 4 skip. now apply pass_ensures. Qed.
