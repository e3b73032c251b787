(** Basic facts about the definitions of Spec.v: a maximin share exists, and goods may be left over. *)

From Coq Require Import List Reals Lra Lia Permutation Classical_Prop.
From Certify Require Import Spec.
Import ListNotations.

Lemma value_app v a b : value v (a ++ b) = (value v a + value v b)%R.
Proof. induction a; simpl; lra. Qed.

Lemma value_permutation v a b : Permutation a b -> value v a = value v b.
Proof. induction 1; simpl; lra. Qed.

Lemma value_nonnegative v b : (forall g, In g b -> 0 <= v g)%R -> (0 <= value v b)%R.
Proof.
  induction b as [|g b IH]; simpl; intros H; [lra|].
  apply Rplus_le_le_0_compat; auto.
Qed.

Lemma greatest_unique holds s t : greatest holds s -> greatest holds t -> s = t.
Proof. intros [Hs Ms] [Ht Mt]. apply Rle_antisym; auto. Qed.

(** * The share exists, since there are only finitely many bundles *)

Lemma greatest_in_list (holds : R -> Prop) l :
  (forall x, In x l -> ~ holds x) \/ exists s, holds s /\ forall x, In x l -> holds x -> (x <= s)%R.
Proof.
  induction l as [|a l [None|(s & Hs & Max)]]; [left; easy| |].
  - destruct (classic (holds a)).
    + right. exists a. split; [easy|]. intros x [<-|Hx] ?; [lra|]. now destruct (None x).
    + left. intros x [<-|Hx]; auto.
  - right. destruct (classic (holds a /\ (s < a)%R)) as [[Ha Less]|No].
    + exists a. split; [easy|]. intros x [<-|Hx] H; [lra|]. specialize (Max x Hx H). lra.
    + exists s. split; [easy|]. intros x [<-|Hx] H; [|auto]. apply Rnot_lt_le. tauto.
Qed.

Lemma finitely_many_values v m :
  exists l, forall b, NoDup b -> (forall g, In g b -> g < m) -> In (value v b) l.
Proof.
  induction m as [|m [l IH]].
  - exists [0%R]. intros [|g b] _ H; [now left|]. specialize (H g (or_introl eq_refl)). lia.
  - exists (l ++ map (Rplus (v m)) l). intros b Distinct Below. apply in_or_app.
    assert (Less : forall g, In g b -> g <> m -> g < m) by (intros g H; specialize (Below g H); lia).
    destruct (in_dec Nat.eq_dec m b) as [H|H].
    + right. apply in_split in H as (x & y & ->). apply NoDup_remove in Distinct as [Distinct Out].
      rewrite <- (value_permutation v _ _ (Permutation_middle x y m)). simpl. apply in_map, IH; [easy|].
      intros g H. apply Less; [rewrite in_app_iff in *; simpl|intros ->]; tauto.
    + left. apply IH; [easy|]. intros g Hg. apply Less; congruence.
Qed.

Lemma worst_bundle (f : nat -> R) n : 0 < n -> exists k, k < n /\ forall j, j < n -> (f k <= f j)%R.
Proof.
  induction 1 as [|n _ (k & Hk & Least)].
  - exists 0. split; [lia|]. intros j Hj. replace j with 0 by lia. lra.
  - destruct (Rle_lt_dec (f k) (f n)); [exists k|exists n]; (split; [lia|]); intros j Hj;
      (destruct (Nat.eq_dec j n) as [->|]; [|specialize (Least j ltac:(lia))]); lra.
Qed.

(** Among any ways to form n bundles, one has the best worst bundle, however each bundle's value is [scaled]. *)
Lemma best_worst_bundle n m v (scaled : nat -> R -> R) (way : (nat -> bundle) -> Prop) :
  0 < n -> (exists P, way P) ->
  (forall P j, way P -> j < n -> NoDup (P j) /\ forall g, In g (P j) -> g < m) ->
  exists s, greatest (fun x => exists P, way P /\ forall j, j < n -> (x <= scaled j (value v (P j)))%R) s.
Proof.
  intros Hn [P0 HP0] Bundles. set (secures := fun x => exists P, way P /\ _).
  destruct (finitely_many_values v m) as [sums Hl]. set (l := flat_map (fun j => map (scaled j) sums) (seq 0 n)).
  assert (Listed : forall P, way P ->
    exists k, k < n /\ In (scaled k (value v (P k))) l /\ secures (scaled k (value v (P k)))).
  { intros P HP. destruct (worst_bundle (fun j => scaled j (value v (P j))) n Hn) as (k & Hk & Least).
    exists k. repeat split; [easy| |now exists P]. apply in_flat_map. exists k.
    split; [apply in_seq; lia|apply in_map, Hl; now apply Bundles]. }
  destruct (greatest_in_list secures l) as [None|(s & Hs & Max)].
  - destruct (Listed P0 HP0) as (k & _ & Hin & H). now destruct (None _ Hin).
  - exists s. split; [easy|]. intros x (P & HP & Worth). destruct (Listed P HP) as (k & Hk & Hin & H).
    apply Rle_trans with (scaled k (value v (P k))); auto.
Qed.

(** * Goods that are left over can join the first bundle *)

Lemma allocation_completes n m A :
  0 < n -> allocation n m A ->
  exists P, partition n m P /\ forall j, exists extra, P j = A j ++ extra /\ forall g, In g extra -> g < m.
Proof.
  intros Hn (Distinct & Below & Disjoint).
  set (given := flat_map A (seq 0 n)).
  set (spare := filter (fun g => if in_dec Nat.eq_dec g given then false else true) (seq 0 m)).
  assert (Given : forall g, In g given <-> exists j, j < n /\ In g (A j)).
  { intros g. unfold given. rewrite in_flat_map. split; intros (j & H); exists j; rewrite in_seq in *; intuition lia. }
  assert (Spare : forall g, In g spare <-> g < m /\ ~ In g given).
  { intros g. unfold spare. rewrite filter_In, in_seq. destruct in_dec; intuition (easy || lia). }
  assert (Fresh : forall g j, j < n -> In g (A j) -> ~ In g spare).
  { intros g j Hj Hg [_ []]%Spare. apply Given. eauto. }
  exists (fun j => A j ++ match j with 0 => spare | _ => [] end). repeat split.
  - intros [|i] Hi; [|rewrite app_nil_r; auto].
    specialize (Distinct 0 Hn). specialize (fun g => Fresh g 0 Hn).
    induction Distinct as [|g b Out _ IH]; [apply NoDup_filter, seq_NoDup|].
    simpl in *. constructor; [rewrite in_app_iff; specialize (Fresh g); tauto|auto].
  - intros i g Hi [H|H]%in_app_or; [eauto|]. destruct i; [now apply Spare|easy].
  - intros i j g Hi Hj [G|G]%in_app_or [H|H]%in_app_or; [eauto|..].
    + destruct j; [|easy]. now destruct (Fresh g i).
    + destruct i; [|easy]. now destruct (Fresh g j).
    + now destruct i, j.
  - intros g Hg. destruct (in_dec Nat.eq_dec g given) as [(j & Hj & H)%Given|H].
    + exists j. auto using in_or_app.
    + exists 0. split; [easy|]. apply in_or_app. right. now apply Spare.
  - intros j. eexists. split; [reflexivity|]. destruct j; [|easy]. now intros g [H _]%Spare.
Qed.

Lemma allocation_secures n m v x A :
  0 < n -> (forall g, g < m -> (0 <= v g)%R) ->
  allocation n m A -> (forall j, j < n -> (x <= value v (A j))%R) -> can_secure n m v x.
Proof.
  intros Hn Hv HA Worth. destruct (allocation_completes n m A Hn HA) as (P & HP & Extends).
  exists P. split; [easy|]. intros j Hj. destruct (Extends j) as (extra & -> & Below).
  rewrite value_app. specialize (Worth j Hj).
  assert (0 <= value v extra)%R by (apply value_nonnegative; auto). lra.
Qed.

Lemma nothing_allocated n m : allocation n m (fun _ => []).
Proof. repeat split; try easy. constructor. Qed.

Theorem share_exists n m v : 0 < n -> exists s, maximin_share n m v s.
Proof.
  intros Hn. apply (best_worst_bundle n m v (fun _ x => x) (partition n m) Hn).
  - destruct (allocation_completes n m _ Hn (nothing_allocated n m)) as (P & HP & _). eauto.
  - intros P j [(Distinct & Below & _) _] Hj. eauto.
Qed.

Lemma share_nonnegative n m v s :
  0 < n -> (forall g, g < m -> (0 <= v g)%R) -> maximin_share n m v s -> (0 <= s)%R.
Proof.
  intros Hn Hv [_ Max]. apply Max, (allocation_secures n m v 0 _ Hn Hv (nothing_allocated n m)).
  intros. simpl. lra.
Qed.
