(** Known shares, computed from Spec.v by trying every partition. The checker has no part in this. *)

From Coq Require Import List Reals Lra Lia Permutation.
From Certify Require Import Spec Shares.
Import ListNotations.

(** * Trying every partition *)

Section Search.
  (** There are 1 + [last] bundles. *)
  Variables (last : nat) (row : list Z).
  Definition real_row (g : nat) : R := IZR (nth g row 0%Z).

  Fixpoint over (pick : Z -> Z -> Z) (f : nat -> Z) (k : nat) : Z :=
    match k with O => f O | S below => pick (over pick f below) (f k) end.

  (** The best worst bundle, if the first m goods are added to bundles that are worth [start] already. *)
  Fixpoint best (m : nat) (start : nat -> Z) : Z :=
    match m with
    | O => over Z.min start last
    | S g =>
      let worth := nth g row 0%Z in
      over Z.max (fun j => let more := (start j + worth)%Z in best g (fun k => if k =? j then
        more else start k)) last
    end.

  Lemma least_over x f k : (x <= IZR (over Z.min f k))%R <-> forall j, j < S k -> (x <= IZR (f j))%R.
  Proof.
    induction k as [|k IH]; simpl; [split; [intros ? j ?; now replace j with 0 by lia|auto]|]. split.
    - intros H j Hj. destruct (Nat.eq_dec j (S k)) as [->|]; [|apply IH; [|lia]];
        (eapply Rle_trans; [exact H|apply IZR_le; lia]).
    - intros H. apply Z.min_case; [apply IH|]; auto.
  Qed.

  Lemma most_over x f k : (x <= IZR (over Z.max f k))%R <-> exists j, j < S k /\ (x <= IZR (f j))%R.
  Proof.
    induction k as [|k IH]; simpl; [split; [eauto|intros (j & ? & ?); now replace 0 with j by lia]|]. split.
    - apply Z.max_case; [intros (j & ? & ?)%IH|]; eauto.
    - intros (j & Hj & H). destruct (Nat.eq_dec j (S k)) as [->|].
      + eapply Rle_trans; [exact H|apply IZR_le; lia].
      + eapply Rle_trans; [apply IH; exists j; split; [lia|easy]|apply IZR_le; lia].
  Qed.

  Lemma add_good n m P j : j < n -> partition n m P ->
    partition n (S m) (fun k => if k =? j then m :: P k else P k).
  Proof.
    intros Hj [(Distinct & Below & Disjoint) All].
    assert (New : forall k, k < n -> ~ In m (P k)) by (intros k Hk H; specialize (Below k m Hk H); lia).
    assert (Holds : forall k g, In g (if k =? j then m :: P k else P k) <-> k = j /\ g = m \/ In g (P k)).
    { intros k g. destruct (Nat.eqb_spec k j); simpl; intuition. }
    repeat split; setoid_rewrite Holds || idtac.
    - intros k Hk. destruct (k =? j); [constructor|]; auto.
    - intros k g Hk [[_ ->]|H]; eauto using Nat.lt_lt_succ_r.
    - intros k l g Hk Hl [[-> ->]|G] [[-> E]|H]; subst; eauto; exfalso; eapply New; [|exact H| |exact G]; easy.
    - intros g Hg. destruct (Nat.eq_dec g m); [eauto|]. destruct (All g) as (k & ? & ?); [lia|eauto].
  Qed.

  Lemma remove_good n m P : partition n (S m) P -> exists j P', j < n /\ partition n m P' /\
    forall k, k < n -> Permutation (P k) (if k =? j then m :: P' k else P' k).
  Proof.
    intros [(Distinct & Below & Disjoint) All]. destruct (All m) as (j & Hj & Has); [lia|].
    set (P' k := filter (fun g => g <? m) (P k)).
    assert (Holds : forall k g, In g (P' k) <-> In g (P k) /\ g < m)
      by (intros; unfold P'; now rewrite filter_In, Nat.ltb_lt).
    assert (Distinct' : forall k, k < n -> NoDup (P' k)) by (intros; now apply NoDup_filter, Distinct).
    exists j, P'. repeat split; try easy.
    - now intros k g _ ?%Holds.
    - intros k l g ? ? []%Holds []%Holds. eauto.
    - intros g Hg. destruct (All g) as (k & ? & ?); [lia|]. exists k. now rewrite Holds.
    - intros k Hk. apply NoDup_Permutation; [auto|destruct (k =? j); [constructor; [rewrite Holds; lia|]|]; auto|].
      intros g. specialize (Below k g Hk). specialize (Disjoint k j m Hk Hj).
      destruct (Nat.eqb_spec k j), (Nat.eq_dec m g); simpl; rewrite Holds; subst; intuition lia.
  Qed.

  Lemma best_is_best x m : forall start, (x <= IZR (best m start))%R <->
    exists P, partition (S last) m P /\ forall j, j < S last -> (x <= IZR (start j) + value real_row (P j))%R.
  Proof.
    induction m as [|m IH]; intros start; cbn [best].
    - rewrite least_over. split.
      + intros H. exists (fun _ => []). split; [split; [apply nothing_allocated|easy]|]. intros j ?%H. simpl. lra.
      + intros (P & [(_ & Below & _) _] & Worth) j Hj. specialize (Worth j Hj). specialize (fun g => Below j g Hj).
        destruct (P j) as [|g ?]; [simpl in Worth; lra|]. now specialize (Below g (or_introl eq_refl)).
    - rewrite most_over. split.
      + intros (j & Hj & (P & HP & Worth)%IH). eexists. split; [apply (add_good _ _ _ j Hj HP)|]. intros k Hk.
        pose proof (Worth k Hk) as H. cbv beta in *.
        destruct (Nat.eqb_spec k j) as [->|]; [rewrite plus_IZR in H; simpl; unfold real_row at 1; lra|easy].
      + intros (P & (j & P' & Hj & HP' & Same)%remove_good & Worth). exists j. split; [easy|]. apply IH. exists P'.
        split; [easy|].
        intros k Hk. specialize (Worth k Hk). rewrite (value_permutation _ _ _ (Same k Hk)) in Worth.
        revert Worth. destruct (Nat.eqb_spec k j) as [E|]; intros Worth;
          [rewrite plus_IZR, <- E; simpl in Worth; unfold real_row at 1 in Worth; lra|easy].
  Qed.

  Lemma by_search s : best (length row) (fun _ => 0%Z) = s -> maximin_share (S last) (length row) real_row (IZR s).
  Proof.
    intros <-. assert (Same : forall x, can_secure (S last) (length row) real_row x <->
      (x <= IZR (best (length row) (fun _ => 0%Z)))%R).
    { intros x. rewrite best_is_best. now setoid_rewrite Rplus_0_l. }
    split; [apply Same, Rle_refl|apply Same].
  Qed.
End Search.

Ltac search last row := apply (by_search last row); vm_compute; reflexivity.

(** * Examples. [maximin_share n m values s] *)

(** One good outweighs the rest, so the share is well below half of the total. *)
Example dominant_good : maximin_share 2 3 (real_row [9; 2; 1]%Z) 3.
Proof. search 1 [9; 2; 1]%Z. Qed.

(** With fewer goods than agents, some bundle is empty. *)
Example too_few_goods : maximin_share 3 2 (real_row [5; 5]%Z) 0.
Proof. search 2 [5; 5]%Z. Qed.

(** Giving each good to the poorest bundle would reach only 5. *)
Example not_greedy : maximin_share 2 5 (real_row [3; 3; 2; 2; 2]%Z) 6.
Proof. search 1 [3; 3; 2; 2; 2]%Z. Qed.

(** The first agent of examples/feige_sapir_tauber_3x9.csv. *)
Example feige_sapir_tauber : maximin_share 3 9 (real_row [1; 16; 23; 26; 4; 10; 12; 19; 9]%Z) 40.
Proof. search 2 [1; 16; 23; 26; 4; 10; 12; 19; 9]%Z. Qed.

(** * Examples under rules. [share n m rules values i s] *)

(** Up to three goods, each in so many copies, and no other rule. *)
Definition simple (copies : nat) (entitlements : list positive) (are_chores : bool) : rules := {|
  least_copies _ := 0; most_copies _ := copies; least_load _ := 0; most_load _ := 3;
  forbidden _ := []; promised _ := []; clashes := [];
  quotas := []; entitlement i := nth i entitlements 1%positive; chores := are_chores; money := None
|}.

(** A bundle's value, from how often it has each of three goods. *)
Lemma value_by_count v b : (forall g, In g b -> g < 3) ->
  value v b = sum_below 3 (fun g => IZR (Z.of_nat (count_occ Nat.eq_dec b g)) * v g)%R.
Proof.
  unfold sum_below. induction b as [|g b IH]; intros Known; [simpl; lra|]. cbn [value seq] in *.
  rewrite IH by auto with datatypes. specialize (Known g (or_introl eq_refl)).
  destruct g as [|[|[|]]]; [..|lia]; cbn [count_occ]; repeat destruct Nat.eq_dec; try lia;
    rewrite Nat2Z.inj_succ, succ_IZR; lra.
Qed.

(** Two bundles from three goods: try each number of times, 0 or 1, that each has each good. *)
Ltac every_split P Bundles Copies Worth :=
  pose proof (Worth 0 Nat.lt_0_2) as First; pose proof (Worth 1 Nat.lt_1_2) as Second;
  rewrite value_by_count in First, Second by (intros g Hg; eapply Bundles; [|exact Hg]; lia);
  pose proof (Copies 0 ltac:(lia)) as C0; pose proof (Copies 1 ltac:(lia)) as C1;
    pose proof (Copies 2 ltac:(lia)) as C2;
  clear Bundles Copies Worth; unfold uses, sum_below, real_row in *; simpl in *;
    rewrite app_nil_r, count_occ_app in *;
  repeat (destruct (count_occ _ _ _) as [|[|]]; try lia); simpl in *; lra.

(** At 2 to 1, the best split of 3, 2 and 2 is 5 against 2, where the second bundle has only 2 for each part of
    entitlement. So the first agent's share is 4, where it would be 3 between equals. *)
Example weighted : share 2 3 (simple 1 [2; 1]%positive false) (fun _ => real_row [3; 2; 2]%Z) 0 4.
Proof.
  split.
  - exists (fun j => nth j [[0; 1]; [2]] []). split; [split|intros [|[|]] ?; unfold real_row; simpl; lra || lia].
    + intros [|[|]] ?; [..|lia]; repeat split; simpl in *; try easy; try lia; repeat constructor; simpl; lia.
    + intros [|[|[|]]] ?; cbv; lia.
  - intros x (P & [Bundles Copies] & Worth). every_split P Bundles Copies Worth.
Qed.

(** Chores that cost 3, 2 and 2 must all be done, so the dearer of two bundles costs 4 or more. *)
Example of_chores : share 2 3 (simple 1 [] true) (fun _ => real_row [-3; -2; -2]%Z) 0 (-4).
Proof.
  split.
  - exists (fun j => nth j [[0]; [1; 2]] []). split; [split|intros [|[|]] ?; unfold real_row; simpl; lra || lia].
    + intros [|[|]] ?; [..|lia]; (split; [repeat constructor|]); simpl; lia.
    + intros [|[|[|]]] ?; cbv; lia.
  - intros x (P & [Bundles Copies] & Worth). every_split P Bundles Copies Worth.
Qed.

(** With two copies of the only good, each of two bundles has one, and none can have both. *)
Example with_copies : share 2 1 (simple 2 [] false) (fun _ _ => 7%R) 0 7.
Proof.
  split.
  - exists (fun _ => [0]). split; [split|intros [|[|]] ?; simpl; lra].
    + intros j _. repeat split; simpl in *; try lia; try easy. now repeat constructor.
    + intros [|] ?; [easy|lia].
  - intros x (P & [Permitted _] & Worth). specialize (Worth 0 Nat.lt_0_2).
    destruct (Permitted 0 Nat.lt_0_2) as (Distinct & _ & Known & _).
    simpl in Distinct, Known. destruct (P 0) as [|g [|h ?]]; simpl in Worth; try lra. exfalso.
    destruct (Known g) as [? _], (Known h) as [? _]; auto with datatypes. inversion Distinct as [|? ? Out].
    apply Out. left. lia.
Qed.
