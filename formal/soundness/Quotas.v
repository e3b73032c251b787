(** The checker's sums of sizes are those of Spec.v. *)

From Certify.soundness Require Import Instance.
From Certify.checker Require Export Quotas.

Notation size_of_set l := (total (size_in l)).

Lemma size_in_is l g : size_in l g = total (fun one => is g (fst one) * Z.of_nat (snd one)) l.
Proof. apply total_ext. intros [h z] _. unfold is. cbn [fst snd]. destruct (h =? g)%nat; lia. Qed.

Lemma size_in_nonnegative l g : 0 <= size_in l g.
Proof. apply total_nonnegative. intros [h z] _. destruct (h =? g)%nat; lia. Qed.

Lemma size_by_good l b : size_of_set l b = total (fun one => Z.of_nat (snd one) * times (fst one) b) l.
Proof.
  unfold size_in. rewrite total_swap. apply total_ext. intros [h z] _. rewrite <- total_scale. apply total_ext.
  intros g _. unfold is. cbn [fst snd]. rewrite Nat.eqb_sym. destruct (g =? h)%nat; lia.
Qed.

Lemma bulk_total l b : Z.of_nat (bulk l b) = size_of_set l b.
Proof.
  rewrite size_by_good. unfold bulk, list_sum. induction l as [|[g z] l IH]; [easy|].
  cbn [map fold_right total fst snd]. rewrite times_count. lia.
Qed.

Lemma size_at_most_all l b : NoDup b -> size_of_set l b <= total (fun one => Z.of_nat (snd one)) l.
Proof.
  intros Distinct. rewrite size_by_good. apply total_le. intros [g z] _. cbn [fst snd]. rewrite times_count.
  pose proof (proj1 (NoDup_count_occ Nat.eq_dec b) Distinct g). nia.
Qed.

Lemma entry_size_table l g : entry 0 (size_table l) g = size_in l g.
Proof. unfold size_table. rewrite entry_sums, total_map, size_in_is. apply total_ext. now intros []. Qed.

Lemma size_of_tally l b : size_of l (tally b) = size_of_set l b.
Proof.
  rewrite size_by_good, (total_ext _ (fun '(g, z) => Z.of_nat z * entry 0 (tally b) g))
    by (intros []; now rewrite entry_tally).
  destruct (tally b); [|easy]. symmetry. apply total_zero. intros [] _. apply Z.mul_0_r.
Qed.

Lemma reached_holdings n A who l : (forall i, In i who -> (i < n)%nat) ->
  reached (holdings n A) (who, l) = total (fun i => size_of_set l (A i)) who.
Proof.
  intros Known. apply total_ext. intros i Hi%Known. unfold holdings. rewrite entry_array_of, nth_below by easy.
  apply size_of_tally.
Qed.

Lemma in_all_tallies r q t : In (q, t) (all_tallies r) <-> In q (quotas r) /\ In t (tallies q).
Proof.
  unfold all_tallies. rewrite <- flat_map_concat_map, in_flat_map. setoid_rewrite in_map_iff.
  split; [now intros (? & ? & ? & [= -> ->] & ?)|intros []; eauto].
Qed.

Definition known_agents (n : nat) (r : rules) : Prop :=
  Forall (fun q => Forall (fun i => i < n)%nat (among q)) (quotas r).

Lemma tally_agents n r q who l : known_agents n r -> In (q, (who, l)) (all_tallies r) -> forall i, In i who ->
  (i < n)%nat.
Proof.
  intros Known [Hq Ht]%in_all_tallies. apply (proj1 (Forall_forall _ _) Known) in Hq. rewrite Forall_forall in Hq.
  unfold tallies in Ht. destruct (applies q).
  - now destruct Ht as [[= <- _]|[]].
  - apply in_map_iff in Ht as (j & [= <- _] & ?). intros i [<-|[]]. auto.
  - now apply in_map_iff in Ht as (? & [= <- _] & _).
Qed.

Lemma read_quotas_sound inst given :
  ensures (read_quotas inst given) (Forall (fun q => Forall (fun i => i < agent_count inst)%nat (among q))).
Proof.
  set (known q := Forall _ (among q)).
  assert (One : forall cells entry, ensures (read_quota inst cells entry) (fun found => known (fst found))).
  { intros. unfold read_quota. do 3 skip. use some_of_ensures as who Known. do 6 skip. now apply pass_ensures. }
  unfold read_quotas. skip. eapply bind_ensures.
  - apply (fold_ensures (fun _ state => Forall known (fst state))); [constructor|].
    intros _ [number entry] [read cells] _ Known. use One as [q more] Hq. apply pass_ensures. now constructor.
  - intros [read ?] Known. apply pass_ensures. rewrite reverse_is_rev. now apply Forall_rev.
Qed.
