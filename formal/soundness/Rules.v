(** The test of the rules is exact, and without rules Spec.v says what it says on its first page. *)

From Certify.soundness Require Import Instance.
From Certify.soundness Require Export Quotas.
From Certify.checker Require Export Rules.

Lemma in_all_goods n A g : In g (all_goods n A) <-> exists i, (i < n)%nat /\ In g (A i).
Proof. unfold all_goods. rewrite <- flat_map_concat_map, in_flat_map. now setoid_rewrite in_below. Qed.

Lemma all_goods_next n A : all_goods (S n) A = all_goods n A ++ A n.
Proof. unfold all_goods, below. rewrite seq_S, map_app, concat_app. simpl. now rewrite app_nil_r. Qed.

Lemma disjoint_iff n A : NoDup (all_goods n A) <->
  (forall i, (i < n)%nat -> NoDup (A i)) /\
  (forall i j g, (i < n)%nat -> (j < n)%nat -> In g (A i) -> In g (A j) -> i = j).
Proof.
  induction n as [|n IH]; [split; [split; intros; lia|constructor]|].
  rewrite all_goods_next, nodup_app, IH. setoid_rewrite in_all_goods. split.
  - intros ([Distinct Disjoint] & Last & Apart). split.
    + intros i Hi. destruct (Nat.eq_dec i n) as [->|]; [easy|apply Distinct; lia].
    + intros i j g Hi Hj Gi Gj. destruct (Nat.eq_dec i n) as [->|], (Nat.eq_dec j n) as [->|]; [easy|..].
      * destruct (Apart g); [exists j; split; [lia|]|]; easy.
      * destruct (Apart g); [exists i; split; [lia|]|]; easy.
      * apply (Disjoint i j g); easy || lia.
  - intros [Distinct Disjoint]. split; [split; [auto|intros i j g ? ?; apply Disjoint; lia]|split; [auto|]].
    intros g (i & Hi & Gi) Gn. specialize (Disjoint i n g ltac:(lia) ltac:(lia) Gi Gn). lia.
Qed.

Lemma uses_times n A g : Z.of_nat (uses n A g) = times g (all_goods n A).
Proof. symmetry. apply times_count. Qed.

(** * Reading *)

Definition promises_are_sets (m : nat) (r : rules) : Prop :=
  forall i, NoDup (promised r i) /\ Forall (fun g => g < m)%nat (promised r i).

Lemma read_sets_sound inst given :
  ensures (read_sets inst given) (fun sets => forall i, NoDup (sets i) /\
    Forall (fun g => g < good_count inst)%nat (sets i)).
Proof.
  unfold read_sets. use read_lists_sound as lists Known. apply pass_ensures. intros i.
  apply (entry_all (fun l => NoDup l /\ Forall _ l)); [split; constructor|].
  apply Forall_map. revert Known. apply Forall_impl. intros l Known.
  destruct (without_repeats_sound (sort Nat.leb l)) as [Inside Distinct]. split.
  - apply Distinct, sort_ascending. intros a b.
    destruct (Nat.leb_spec a b), (Z.leb_spec (Z.of_nat a) (Z.of_nat b)); lia.
  - apply (incl_Forall Inside). now rewrite sort_permutation.
Qed.

Lemma read_rules_sound version inst given : ensures (read_rules version inst given)
  (fun r => promises_are_sets (good_count inst) r /\ known_agents (agent_count inst) r).
Proof.
  unfold read_rules. do 7 skip. use read_sets_sound as promised Sets.
  use (optional_field_ensures _ _ _ _ _ (Forall_nil _) (read_quotas_sound inst)) as quotas Known.
  do 3 skip. now apply pass_ensures.
Qed.

(** * Obeying *)

Lemma in_rivals m r g h : In h (entry [] (rivals_under m r) g) <-> In (g, h) (clashes r) \/ In (h, g) (clashes r).
Proof.
  unfold rivals_under. rewrite in_gathered, in_app_iff, in_map_iff. apply or_iff_compat_l.
  split; [now intros ([] & [= <- <-] & ?)|now exists (h, g)].
Qed.

Lemma none_in_iff l b : none_in l (tally b) = true <-> forall g, In g l -> ~ In g b.
Proof. unfold none_in. rewrite forallb_forall. now setoid_rewrite not_member_iff. Qed.

Definition no_rivals (rivals : nat -> list nat) (b : list nat) : Prop :=
  forall g h, In g b -> In h b -> ~ In h (rivals g).

Lemma peaceful_iff rivals b : peaceful rivals b = true <-> no_rivals rivals b.
Proof. unfold peaceful, no_rivals. rewrite forallb_forall. setoid_rewrite none_in_iff. firstorder. Qed.

Lemma no_clash_iff m r b :
  no_rivals (entry [] (rivals_under m r)) b <-> forall g h, In g b -> In h b -> ~ In (g, h) (clashes r).
Proof. unfold no_rivals. setoid_rewrite in_rivals. firstorder. Qed.

Lemma in_range_iff least most k : in_range least most (Z.of_nat k) = true <-> (least <= k <= most)%nat.
Proof. unfold in_range. rewrite andb_true_iff, !Z.leb_le. lia. Qed.

Definition under_caps (r : rules) (i : nat) (b : list nat) : Prop :=
  forall q, In q (quotas r) -> applies q = Each_agent -> In i (among q) -> (bulk (sized q) b <= most_size q)%nat.

Lemma bundle_obeys_iff m r i b : Forall (fun g => g < m)%nat b -> under_caps r i b ->
  bundle_obeys r (entry [] (rivals_under m r)) i b = true <->
  may_hold m r i b /\ incl (promised r i) b /\ (least_load r i <= length b)%nat.
Proof.
  unfold bundle_obeys, may_hold, size, incl.
  rewrite Forall_forall, !andb_true_iff, distinct_iff, in_range_iff, none_in_iff, peaceful_iff, no_clash_iff,
    forallb_forall.
  setoid_rewrite member_iff. intros Below Caps. split.
  - intros ((((? & ? & ?) & Forbidden) & ?) & ?). repeat split; auto. intros ?%Forbidden. auto.
  - intros ((? & ? & Allowed & ? & _) & ? & ?). repeat split; auto. intros g ? ?%Allowed. tauto.
Qed.

Lemma bulk_pooled l A who : Z.of_nat (bulk l (concat (map A who))) = total (fun i : nat => size_of_set l (A i)) who.
Proof. now rewrite bulk_total, total_concat, total_map. Qed.

Definition quotas_hold (r : rules) (A : nat -> list nat) : Prop :=
  forall q who l, In q (quotas r) -> In (who, l) (tallies q) ->
  (least_size q <= bulk l (concat (map A who)) <= most_size q)%nat.

Lemma quotas_hold_iff n r A : known_agents n r ->
  forallb (fun '(q, t) => in_range (least_size q) (most_size q) (reached (holdings n A) t)) (all_tallies r) = true
  <-> quotas_hold r A.
Proof.
  intros Known. rewrite forallb_forall. split.
  - intros H q who l Hq Ht. pose proof (proj2 (in_all_tallies _ _ _) (conj Hq Ht)) as Listed. specialize (H _ Listed).
    cbv beta iota in H. now rewrite reached_holdings, <- bulk_pooled, in_range_iff in H by eauto using tally_agents.
  - intros H [q [who l]] Listed. rewrite reached_holdings, <- bulk_pooled, in_range_iff by eauto using tally_agents.
    apply in_all_tallies in Listed. now apply H.
Qed.

Lemma quotas_cap r A i : quotas_hold r A -> under_caps r i (A i).
Proof.
  intros H q Hq Each Hi. rewrite <- (app_nil_r (A i)). apply (H q [i] _ Hq). unfold tallies. rewrite Each.
  now apply (in_map (fun i => ([i], sized q))).
Qed.

Theorem obeyed_iff n m r A : known_agents n r ->
  (forall i, Forall (fun g => g < m)%nat (A i)) -> obeyed n m r A = true <-> obeys n m r A.
Proof.
  intros Known Below. unfold obeyed, obeys. rewrite !andb_true_iff, !all_below, quotas_hold_iff, and_assoc by easy.
  split; intros (Bundles & Copies & Quotas);
    (split; [intros i Hi; now apply (bundle_obeys_iff m r i _ (Below i) (quotas_cap _ _ _ Quotas)), Bundles|]);
    (split; [|exact Quotas]); intros g Hg; specialize (Copies g Hg);
    now rewrite entry_tally, <- uses_times, in_range_iff in *.
Qed.

Lemma counting_all r i b : counting r i b = if all_count r then b else unpromised r i b.
Proof. unfold counting, all_count. now destruct (chores r), (money r). Qed.

Lemma member_in_dec l g : member (tally l) g = if in_dec Nat.eq_dec g l then true else false.
Proof. pose proof (member_iff l g). destruct in_dec, member; intuition. Qed.

Lemma earned_counting r i b : earned r i b = counting r i b.
Proof.
  rewrite counting_all. unfold earned. destruct all_count; [easy|]. apply filter_ext. intros g.
  rewrite member_in_dec. now destruct in_dec.
Qed.

Lemma in_unpromised r i b g : In g (unpromised r i b) <-> In g b /\ ~ In g (promised r i).
Proof. unfold unpromised. rewrite filter_In. destruct in_dec; intuition. Qed.

Lemma promised_and_unpromised r i b :
  NoDup (promised r i) -> NoDup b -> incl (promised r i) b -> Permutation b (promised r i ++ unpromised r i b).
Proof.
  intros Promised Distinct Inside. apply NoDup_Permutation; [easy| |].
  - apply nodup_app. repeat split; [easy|now apply NoDup_filter|]. now intros g ? []%in_unpromised.
  - intros g. rewrite in_app_iff, in_unpromised. specialize (Inside g).
    destruct (in_dec Nat.eq_dec g (promised r i)); tauto.
Qed.

Lemma may_hold_permutation m r i a b : Permutation a b -> may_hold m r i a -> may_hold m r i b.
Proof.
  intros P. assert (Bulk : forall l, bulk l a = bulk l b).
  { intros l. apply Nat2Z.inj. rewrite !bulk_total. now apply total_permutation. }
  unfold may_hold. rewrite (Permutation_length P). setoid_rewrite Bulk. setoid_rewrite P. easy.
Qed.

Lemma obeys_permitted n m r A i : promises_are_sets m r -> obeys n m r A -> (i < n)%nat ->
  Permutation (A i) (promised r i ++ unpromised r i (A i)) /\ permitted m r i (unpromised r i (A i)).
Proof.
  intros Sets [Bundles _] (Holds & Inside & _)%Bundles.
  pose proof (promised_and_unpromised r i _ (proj1 (Sets i)) (proj1 Holds) Inside) as P.
  split; [easy|now apply (may_hold_permutation _ _ _ _ _ P)].
Qed.

(** * Without rules *)

Lemma no_rules_sets m : promises_are_sets m (no_rules m).
Proof. split; constructor. Qed.

Lemma may_hold_no_rules m i b : may_hold m (no_rules m) i b <-> may_hold m (no_rules m) O b.
Proof. unfold may_hold. cbn. intuition. Qed.

Lemma plain_iff n m A : allocation n m A <->
  (forall i, (i < n)%nat -> may_hold m (no_rules m) O (A i)) /\ forall g, (g < m)%nat -> (uses n A g <= 1)%nat.
Proof.
  split.
  - intros (Distinct & Below & Disjoint). split.
    + intros i Hi. repeat split; eauto; [|easy]. cbn. rewrite <- (seq_length m 0).
      apply NoDup_incl_length; [auto|]. intros g Hg. apply in_below. eauto.
    + intros g _. now apply NoDup_count_occ, (disjoint_iff n A).
  - intros [Bundles Once].
    assert (Below : forall i g, (i < n)%nat -> In g (A i) -> (g < m)%nat)
      by (intros i g Hi Hg; now apply (Bundles i)).
    assert (Distinct : NoDup (all_goods n A)).
    { apply times_distinct. intros g (i & Hi & Hg)%in_all_goods. rewrite <- uses_times.
      specialize (Once g (Below i g Hi Hg)). lia. }
    now apply disjoint_iff in Distinct.
Qed.

Theorem obeys_no_rules n m A : obeys n m (no_rules m) A <-> allocation n m A.
Proof.
  rewrite plain_iff. split.
  - intros (Bundles & Copies & _). split; [intros i Hi;
      now apply (may_hold_no_rules m i), Bundles|now intros g Hg%Copies].
  - intros [Bundles Copies]. split; [|split; [intros g Hg%Copies; cbn; lia|easy]].
    intros i Hi. split; [now apply (may_hold_no_rules m i), Bundles|split; [easy|apply Nat.le_0_l]].
Qed.

Lemma own_split_no_rules n m i P : own_split n m (no_rules m) i P <-> allocation n m P.
Proof.
  assert (Nothing : forall g, uses n (fun _ => []) g = O).
  { intros g. apply count_occ_not_In. now intros (_ & _ & [])%(in_all_goods n (fun _ => [])). }
  rewrite plain_iff. unfold own_split. cbn [no_rules chores promised most_copies]. setoid_rewrite Nothing.
  unfold permitted. now setoid_rewrite (may_hold_no_rules m i).
Qed.

Lemma unpromised_no_rules m i b : unpromised (no_rules m) i b = b.
Proof. induction b as [|g b IH]; [easy|]. now rewrite <- IH at 2. Qed.

Theorem share_no_rules n m v i s : nonnegative n m v -> (i < n)%nat ->
  share n m (no_rules m) v i s <-> maximin_share n m (v i) s.
Proof.
  intros Nonnegative Hi. unfold share, maximin_share, greatest. cbn [no_rules money entitlement].
  replace (1 / 1)%R with 1%R by lra. setoid_rewrite Rmult_1_l.
  enough (Same : forall x, (exists P, own_split n m (no_rules m) i P /\ forall j, (j < n)%nat ->
    (x <= value (v i) (P j))%R)
                           <-> can_secure n m (v i) x) by now setoid_rewrite Same.
  intros x. setoid_rewrite own_split_no_rules. split.
  - intros (P & HP & Worth). apply (allocation_secures n m _ x P); auto. lia.
  - intros (P & [HP _] & Worth). eauto.
Qed.

Theorem without_rules n m v A : nonnegative n m v ->
  (obeys n m (no_rules m) A <-> allocation n m A) /\
  forall i, (i < n)%nat ->
    worth_to (no_rules m) v i (A i) = value (v i) (A i) /\
    forall s, share n m (no_rules m) v i s <-> maximin_share n m (v i) s.
Proof.
  intros Nonnegative. split; [apply obeys_no_rules|]. intros i Hi. split; [|auto using share_no_rules].
  unfold worth_to. f_equal. apply unpromised_no_rules.
Qed.
