(** Each share lies in the interval that the checker confirms. *)

From Certify.soundness Require Import Instance Cover Bounds Rules Market Splits.
From Certify.checker Require Import Bounds Splits Intervals.

Lemma read_interval_sound witness given :
  ensures (read_interval witness given) (fun '(lower, upper) => 0 <= Q2R lower <= Q2R upper)%R.
Proof.
  unfold read_interval. do 3 skip. required Range%real_le. required Interval%real_le. apply pass_ensures.
  now rewrite <- real_zero.
Qed.

(** * Without rules *)

Lemma check_partition_sound n m v lower given : measured m v ->
  ensures (check_partition n v lower given)
    (fun _ => exists P, allocation n m P /\ forall j, (j < n)%nat -> (Q2R lower <= value (real_value v) (P j))%R).
Proof.
  intros M. unfold check_partition. use exactly_length as labels Length. finally Worth.
  pose proof (row_length m v M) as Row.
  exists (fun j => filter (fun g => nth g labels O =? j)%nat (below m)). repeat split.
  - intros. apply NoDup_filter, seq_NoDup.
  - now intros i g _ [?%in_below _]%filter_In.
  - intros i j g _ _ [_ <-%Nat.eqb_eq]%filter_In [_ <-%Nat.eqb_eq]%filter_In. reflexivity.
  - intros j Hj. rewrite all_below in Worth. pose proof (real_le _ _ (Worth j Hj)) as H.
    rewrite of_units_real, entry_sums, (combine_by_index _ _ O 0), total_map, Length, Row in H by easy.
    rewrite (value_in_units m) by easy. eapply Rle_trans; [exact H|right]. do 2 f_equal. clear H.
    unfold below. induction (seq 0 m) as [|g l IH]; cbn [total filter fst snd] in *; [easy|].
    rewrite IH. unfold is. destruct (_ =? j)%nat; cbn [total]; unfold at_good; lia.
Qed.

Definition bounded (n : nat) (p : proved) : Prop := ~ cover (bound p + 1) n (sorted_row p).

Lemma cover_lower_target low high k : low <= high -> forall l, cover high k l -> cover low k l.
Proof.
  intros H. induction k; [easy|]. intros l (b & rest & ? & ? & ?). exists b, rest. repeat split; auto. lia.
Qed.

Lemma same_values_sound a : forall b, same_values a b = true -> a = b.
Proof.
  unfold same_values. induction a as [|x a IH]; intros [|y b]; try easy. simpl. rewrite !andb_true_iff.
  intros (? & ->%Z.eqb_eq & ?). f_equal. now apply IH, andb_true_iff.
Qed.

Lemma check_plain_proof_sound n earlier p given : Forall (fun e => bounded n (snd e)) earlier ->
  (forall x, In x (sorted_row p) -> 0 <= x) -> 0 <= bound p ->
    ensures (check_plain_proof n earlier p given) (fun _ => bounded n p).
Proof.
  intros Earlier Nonnegative Bound. unfold check_plain_proof. destruct is_text; [|now apply check_upper_sound].
  do 2 skip. use expect_ensures as [name other] [Found _]%find_some. required Same%same_values_sound.
  finally Less%Z.leb_le.
  rewrite Forall_forall in Earlier. intros Cover. apply (Earlier _ Found). simpl. rewrite Same.
  revert Cover. apply cover_lower_target. lia.
Qed.

Section Instance.
  Variable inst : instance.
  Hypothesis Formed : well_formed inst.
  Notation n := (agent_count inst).
  Notation m := (good_count inst).
  Notation within r := (share_within n m r (values_of inst)).
  Notation each_agent := (numbered 0 (spelled (agent_names inst))).

  Lemma numbered_agent i name : In (i, name) each_agent -> (i < n)%nat.
  Proof. rewrite (in_numbered _ name), (agents_counted _ Formed). easy. Qed.

  Definition of_goods : Prop := forall i, (i < n)%nat -> no_debts (row (valuation_of inst i)).

  Lemma check_plain_share_sound i earlier given :
    of_goods -> (i < n)%nat -> Forall (fun e => bounded n (snd e)) earlier ->
    ensures (check_plain_share n earlier (valuation_of inst i) given) (fun '(interval, p) =>
      within (no_rules m) i interval /\ bounded n p).
  Proof.
    intros Goods Hi Earlier. pose proof (rows_measured _ Formed i Hi) as M. unfold check_plain_share.
    use read_interval_sound as [lower upper] Range.
    use (check_partition_sound _ _ _ _ _ M) as _ Witness. eapply bind_ensures.
    { apply field_ensures. intros proof. apply (check_plain_proof_sound _ _ _ _ Earlier).
      - now apply descending_no_debts, Goods.
      - apply (to_units_nonnegative m); [easy|lra]. }
    cbv beta. intros _ Bounded. apply pass_ensures. split; [|easy].
    apply (squeeze _ _ _ _ _ _ _ (some_agent _ Formed)); [easy|..]; cbn [no_rules entitlement];
      replace (1 / 1)%R with 1%R by lra; rewrite Rmult_1_l; [now setoid_rewrite own_split_no_rules|].
    intros P HP%own_split_no_rules Worth. apply Bounded, (allocation_covers n m _ P); [apply M|easy|].
    intros j ?%Worth. now apply (above_in_units m).
  Qed.

  Lemma check_plain_shares_sound given : of_goods ->
    ensures (check_plain_shares inst given) (Forall2 (fun agent => within (no_rules m) (fst agent)) each_agent).
  Proof.
    intros Goods. eapply bind_ensures.
    - apply (fold_ensures (fun done state =>
        Forall2 (fun agent => within (no_rules m) (fst agent)) done (rev (fst state)) /\
          Forall (fun e => bounded n (snd e)) (snd state)));
        [repeat constructor|].
      intros done [i name] [intervals earlier] Hi%numbered_agent [Within Earlier].
      use (check_plain_share_sound _ _ _ Goods Hi Earlier) as [interval p] [? ?]. apply pass_ensures. simpl.
      auto using Forall2_app.
    - intros [intervals ?] [Within _]. apply pass_ensures. now rewrite reverse_is_rev.
  Qed.

  (** * Under rules *)

  Lemma check_ruled_shares_sound r given :
    promises_are_sets m r -> money r = None -> (chores r = false -> of_goods) ->
    ensures (check_ruled_shares inst r given) (Forall2 (fun agent => within r (fst agent)) each_agent).
  Proof.
    intros Sets No_money Goods. apply each_ensures. intros [i name] Hi%numbered_agent. apply field_ensures.
    intros share.
    use read_interval_sound as [lower upper] Range. eapply bind_ensures.
    - apply (check_splits_sound _ _ _ _ _ Sets (rows_measured _ Formed i Hi) (values_of inst)); try easy;
        [apply Formed|].
      intros No_chores. rewrite No_chores. split; [now apply Goods|simpl; lra].
    - intros ? Within. now apply pass_ensures.
  Qed.

  Theorem check_shares_sound stated given : let r := rules_or_none m stated in
    promises_are_sets m r -> money r = None -> (chores r = false -> of_goods) ->
    ensures (check_shares inst stated given) (fun interval => forall i, (i < n)%nat -> within r i (interval i)).
  Proof.
    intros r Sets No_money Goods. unfold check_shares. skip.
    apply (bind_ensures _ _ (Forall2 (fun agent => within r (fst agent)) each_agent)).
    - destruct stated; [now apply check_ruled_shares_sound|now apply check_plain_shares_sound, Goods].
    - intros intervals Within. apply pass_ensures. intros i Hi. rewrite entry_array_of.
      rewrite (numbered_by_index _ EmptyString), (agents_counted _ Formed) in Within.
      apply (Forall2_nth _ _ _ (O, EmptyString) (0, 0)%Q i) in Within; [now rewrite nth_below in Within|].
      unfold below. now rewrite map_length, seq_length.
  Qed.
End Instance.
