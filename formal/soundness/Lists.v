(** Facts about sums, sorting and parts of lists. *)

From Coq Require Export Lia Permutation Sorted.
From Certify.checker Require Export Lists.

Section Total.
  Context {A : Type}.
  Implicit Types (f h : A -> Z) (l a b : list A).

  Lemma total_app f a b : total f (a ++ b) = total f a + total f b.
  Proof. induction a; simpl; lia. Qed.

  Lemma total_permutation f a b : Permutation a b -> total f a = total f b.
  Proof. induction 1; simpl; lia. Qed.

  Lemma total_rev f l : total f (rev l) = total f l.
  Proof. symmetry. apply total_permutation, Permutation_rev. Qed.

  Lemma total_map {B} f (g : B -> A) (l : list B) : total f (map g l) = total (fun x => f (g x)) l.
  Proof. induction l; simpl; lia. Qed.

  Lemma total_le f h l : (forall x, In x l -> f x <= h x) -> total f l <= total h l.
  Proof. induction l; simpl; intros H; [lia|]. apply Z.add_le_mono; auto. Qed.

  Lemma total_ext f h l : (forall x, In x l -> f x = h x) -> total f l = total h l.
  Proof. induction l; simpl; intros H; [lia|]. f_equal; auto. Qed.

  Lemma total_constant c l : total (fun _ => c) l = c * size l.
  Proof. unfold size. induction l; simpl total; simpl length; lia. Qed.

  Lemma total_nonnegative f l : (forall x, In x l -> 0 <= f x) -> 0 <= total f l.
  Proof. intros H%total_le. rewrite total_constant in H. lia. Qed.

  Lemma total_scale c f l : total (fun x => c * f x) l = c * total f l.
  Proof. induction l; simpl; lia. Qed.

  (** Two lists are permutations of each other if all their sums agree, which [lia] can show. *)
  Lemma permutation_by_totals (decide : forall x y : A, {x = y} + {x <> y}) a b :
    (forall h, total h a = total h b) -> Permutation a b.
  Proof.
    intros H. apply (Permutation_count_occ decide). intros x.
    assert (Count : forall l, total (fun y => if decide y x then 1 else 0) l = Z.of_nat (count_occ decide l x)).
    { induction l as [|y l IH]; cbn [total count_occ]; [easy|]. destruct decide; lia. }
    apply Nat2Z.inj. now rewrite <- !Count.
  Qed.
End Total.

(** Add what the permutations among the hypotheses say about the sums of h, and expand all sums. *)
Ltac totals h :=
  repeat match goal with H : Permutation _ _ |- _ => apply (total_permutation h) in H end;
  unfold sum in *; repeat (rewrite ?rev_append_rev, ?map_app, ?map_rev, ?total_app, ?total_rev in *;
    cbn [total map] in * ).

Ltac permute_by decide := apply (permutation_by_totals decide); let h := fresh "h" in intros h; totals h; lia.
Ltac permute := permute_by Z.eq_dec.

Lemma sum_map {A} (f : A -> Z) l : sum (map f l) = total f l.
Proof. exact (total_map (fun x => x) f l). Qed.

Lemma in_split_permutation {A} (x : A) l : In x l -> exists rest, Permutation l (x :: rest).
Proof. intros (a & b & ->)%in_split. exists (a ++ b). symmetry. apply Permutation_middle. Qed.

Lemma reverse_is_rev {A} (l : list A) : rev_append l [] = rev l.
Proof. symmetry. apply rev_alt. Qed.

(** * Sorting *)

Lemma sorted_app {A} (R : A -> A -> Prop) a b : StronglySorted R (a ++ b) ->
  StronglySorted R a /\ StronglySorted R b /\ forall x y, In x a -> In y b -> R x y.
Proof.
  induction a as [|x a IH]; [now repeat constructor|].
  intros [(Ha & Hb & Across)%IH [First Second]%Forall_app]%StronglySorted_inv. rewrite Forall_forall in Second.
  repeat split; [now constructor|easy|]. intros ? y [<-|]; auto.
Qed.

Section Sorting.
  Context {A : Type} (before : A -> A -> bool).

  Lemma merge_into_permutation fuel : forall a b merged,
    Permutation (merge_into before fuel a b merged) (merged ++ a ++ b).
  Proof.
    assert (Done : forall a b merged : list A,
      Permutation (rev_append merged (rev_append (rev_append a []) b)) (merged ++ a ++ b)).
    { intros. now rewrite reverse_is_rev, !rev_append_rev, rev_involutive, <- Permutation_rev. }
    induction fuel as [|f fuel IH]; intros [|x a] [|y b] merged; try apply Done.
    cbn [merge_into]. destruct before; rewrite IH.
    - apply Permutation_middle.
    - rewrite !app_assoc. apply Permutation_middle.
  Qed.

  Lemma merge_permutation a b : Permutation (merge before a b) (a ++ b).
  Proof. apply merge_into_permutation. Qed.

  Lemma add_run_permutation runs : forall run, Permutation (concat (add_run before runs run)) (concat runs ++ run).
  Proof.
    induction runs as [|[|x equal] runs IH]; intros run; cbn [add_run concat].
    - now rewrite app_nil_r.
    - apply Permutation_app_comm.
    - rewrite app_nil_l, IH, merge_permutation, app_assoc. apply Permutation_app_tail, Permutation_app_comm.
  Qed.

  Lemma sort_permutation l : Permutation (sort before l) l.
  Proof.
    assert (Merged : forall runs s,
      Permutation (fold_left (fun s run => merge before run s) runs s) (s ++ concat runs)).
    { induction runs as [|run runs IH]; intros s; simpl; [now rewrite app_nil_r|].
      now rewrite IH, merge_permutation, app_assoc, (Permutation_app_comm run). }
    assert (Added : forall runs,
      Permutation (concat (fold_left (fun runs x => add_run before runs [x]) l runs)) (concat runs ++ l)).
    { induction l as [|x l IH]; intros runs; simpl; [now rewrite app_nil_r|].
      now rewrite IH, add_run_permutation, <- app_assoc. }
    unfold sort. now rewrite Merged, Added.
  Qed.

  Variable key : A -> Z.
  Hypothesis before_by_key : forall a b, before a b = (key a <=? key b).

  Definition ascending : list A -> Prop := StronglySorted (fun a b => key a <= key b).

  Lemma merge_into_ascending fuel : forall a b merged, (length a + length b <= length fuel)%nat ->
    ascending a -> ascending b ->
    exists c, merge_into before fuel a b merged = rev_append merged c /\ incl c (a ++ b) /\ ascending c.
  Proof.
    assert (Done : forall a b : list A, rev_append (rev_append a []) b = a ++ b).
    { intros. now rewrite reverse_is_rev, rev_append_rev, rev_involutive. }
    induction fuel as [|f fuel IH]; intros [|x a] [|y b] merged Fuel Ha Hb; cbn [length] in Fuel; try lia;
      cbn [merge_into]; rewrite ?Done, ?app_nil_r; eauto using incl_refl.
    destruct (StronglySorted_inv Ha) as [Ha' Hx], (StronglySorted_inv Hb) as [Hb' Hy].
    rewrite Forall_forall in Hx, Hy.
    rewrite before_by_key. destruct (Z.leb_spec (key x) (key y)).
    - destruct (IH a (y :: b) (x :: merged)) as (c & -> & Inside & Hc); [simpl; lia|easy..|].
      exists (x :: c). repeat split; [intros z [<-|?%Inside]; simpl; auto|]. constructor; [easy|].
      apply Forall_forall. intros z [?%Hx|[<-|?%Hy]]%Inside%in_app_or; lia.
    - destruct (IH (x :: a) b (y :: merged)) as (c & -> & Inside & Hc); [simpl; lia|easy..|].
      exists (y :: c). repeat split; [intros z [<-|?%Inside]; rewrite in_app_iff in *; simpl in *; tauto|].
      constructor; [easy|]. apply Forall_forall. intros z [[<-|?%Hx]|?%Hy]%Inside%in_app_or; lia.
  Qed.

  Lemma merge_ascending a b : ascending a -> ascending b -> ascending (merge before a b).
  Proof.
    intros Ha Hb. unfold merge.
    destruct (merge_into_ascending (rev_append a b) a b []) as (c & -> & _ & Hc); try easy.
    now rewrite rev_append_rev, app_length, rev_length.
  Qed.

  Lemma sort_ascending l : ascending (sort before l).
  Proof.
    assert (Added : forall runs run, Forall ascending runs -> ascending run ->
      Forall ascending (add_run before runs run)).
    { intros runs run H. revert run. induction H as [|[|x equal] runs]; intros run Hrun; simpl; auto.
      constructor; [constructor|auto using merge_ascending]. }
    assert (Runs : Forall ascending (fold_left (fun runs x => add_run before runs [x]) l [])).
    { induction l using rev_ind; [constructor|]. rewrite fold_left_app. apply Added; [easy|repeat constructor]. }
    unfold sort. assert (Start : ascending []) by constructor. revert Start. generalize (@nil A) at 1 3.
    induction Runs; simpl; auto using merge_ascending.
  Qed.
End Sorting.

(** * Parts of a list, in its order *)

Inductive sublist {A} : list A -> list A -> Prop :=
| sublist_nil : sublist [] []
| sublist_take x b l : sublist b l -> sublist (x :: b) (x :: l)
| sublist_skip x b l : sublist b l -> sublist b (x :: l).
#[export] Hint Constructors sublist : core.

Lemma sublist_empty {A} (l : list A) : sublist [] l.
Proof. induction l; auto. Qed.

Lemma sublist_in {A} (b l : list A) x : sublist b l -> In x b -> In x l.
Proof. induction 1; simpl; tauto. Qed.

Lemma sublist_tail {A} (x y : A) b l : sublist (y :: b) (x :: l) -> sublist b l.
Proof.
  revert x. induction l as [|z l IH]; intros x H; inversion H as [| |? ? ? H']; subst; eauto. inversion H'.
Qed.

Lemma sublist_of_permutation {A} (l : list A) : forall b rest,
  Permutation l (b ++ rest) -> exists b', sublist b' l /\ Permutation b b'.
Proof.
  induction l as [|x l IH]; intros b rest P.
  - apply Permutation_nil, app_eq_nil in P as [-> _]. eauto.
  - destruct (in_app_or b rest x) as [[b' E]%in_split_permutation|[rest' E]%in_split_permutation].
    + apply (Permutation_in _ P). now left.
    + rewrite E in P. apply Permutation_cons_inv, IH in P as (c & ? & P). exists (x :: c). rewrite E. auto.
    + rewrite E, <- Permutation_middle in P. apply Permutation_cons_inv, IH in P as (c & ? & P). eauto.
Qed.

Lemma sublist_app {A} (x y : list A) : forall b,
  sublist b (x ++ y) -> exists b1 b2, b = b1 ++ b2 /\ sublist b1 x /\ sublist b2 y.
Proof.
  induction x as [|g x IH]; intros b H; [exists [], b; auto|].
  inversion H as [|? ? ? H'|? ? ? H']; subst; destruct (IH _ H') as (b1 & b2 & -> & ? & ?);
    [exists (g :: b1)|exists b1]; exists b2; auto.
Qed.

Lemma sublist_map {A B} (f : A -> B) l : forall b, sublist b (map f l) -> exists c, b = map f c /\ sublist c l.
Proof.
  induction l as [|g l IH]; intros b H; inversion H as [|? ? ? H'|? ? ? H']; subst; [exists []; auto|..];
    destruct (IH _ H') as (c & -> & ?); [exists (g :: c)|exists c]; auto.
Qed.

(** * Lists side by side *)

Lemma map_fst_combine {A B} (a : list A) : forall b : list B, map fst (combine a b) = firstn (length b) a.
Proof. induction a; intros [|]; simpl; congruence. Qed.

Lemma map_snd_combine {A B} (a : list A) : forall b : list B, map snd (combine a b) = firstn (length a) b.
Proof. induction a; intros [|]; simpl; congruence. Qed.

Lemma map_snd_numbered {A} first (l : list A) : map snd (numbered first l) = l.
Proof. unfold numbered. now rewrite map_snd_combine, seq_length, firstn_all. Qed.

Lemma map_fst_numbered {A} first (l : list A) : map fst (numbered first l) = seq first (length l).
Proof. unfold numbered. rewrite map_fst_combine. apply firstn_all2. now rewrite seq_length. Qed.

Lemma map_nth_seq {A} (l : list A) d : map (fun k => nth k l d) (seq 0 (length l)) = l.
Proof. induction l; simpl; [easy|]. now rewrite <- seq_shift, map_map, IHl. Qed.

Lemma combine_by_index {A B} (a : list A) (b : list B) x y : length a = length b ->
  combine a b = map (fun k => (nth k a x, nth k b y)) (seq 0 (length a)).
Proof.
  intros E. rewrite <- (map_nth_seq (combine a b) (x, y)), combine_length, <- E, Nat.min_id.
  apply map_ext. intros k. now apply combine_nth.
Qed.

Lemma numbered_by_index {A} (l : list A) d : numbered 0 l = map (fun k => (k, nth k l d)) (below (length l)).
Proof.
  unfold numbered. rewrite (combine_by_index _ _ O d), seq_length by apply seq_length.
  apply map_ext_in. intros k H%in_seq. now rewrite seq_nth.
Qed.

Lemma in_below k n : In k (below n) <-> (k < n)%nat.
Proof. unfold below. rewrite in_seq. lia. Qed.

Lemma all_below p n : forallb p (below n) = true <-> forall k, (k < n)%nat -> p k = true.
Proof. rewrite forallb_forall. now setoid_rewrite in_below. Qed.

Lemma nth_below {A} (f : nat -> A) n k d : (k < n)%nat -> nth k (map f (below n)) d = f k.
Proof.
  intros H. unfold below. rewrite (nth_indep _ d (f O)), map_nth, seq_nth
    by (now rewrite ?map_length, ?seq_length). easy.
Qed.

Lemma in_numbered {A} (l : list A) d k x : In (k, x) (numbered 0 l) <-> (k < length l)%nat /\ x = nth k l d.
Proof.
  rewrite (numbered_by_index l d), in_map_iff, <- in_below.
  split; [now intros (? & [= <- <-] & ?)|intros [? ->]; eauto].
Qed.

Lemma nodup_app {A} (a b : list A) : NoDup (a ++ b) <-> NoDup a /\ NoDup b /\ forall x, In x a -> ~ In x b.
Proof.
  induction a as [|x a IH]; simpl; [intuition constructor|].
  rewrite !NoDup_cons_iff, IH, in_app_iff. intuition (subst; eauto).
Qed.

(** Distinct members of a list are a part of it. *)
Lemma part_of {A} (b : list A) : forall l, NoDup b -> incl b l -> exists rest, Permutation l (b ++ rest).
Proof.
  induction b as [|x b IH]; intros l Distinct Inside; [now exists l|].
  apply NoDup_cons_iff in Distinct as [Out Distinct].
  destruct (in_split_permutation x l) as [l' P]; [apply Inside; now left|].
  destruct (IH l' Distinct) as [rest P'].
  - intros y Hy. destruct (Permutation_in y P); [apply Inside; now right|congruence|easy].
  - exists rest. now rewrite P, P'.
Qed.

Lemma sublist_size {A} (b l : list A) : sublist b l -> size b <= size l.
Proof. unfold size. induction 1; cbn [length]; lia. Qed.

Lemma size_cons {A} (x : A) l : size (x :: l) = size l + 1.
Proof. unfold size. cbn [length]. lia. Qed.

Lemma size_permutation {A} (a b : list A) : Permutation a b -> size a = size b.
Proof. unfold size. now intros ->%Permutation_length. Qed.

Lemma size_nonnegative {A} (l : list A) : 0 <= size l.
Proof. unfold size. lia. Qed.

Lemma sort_by_ascending {A} (key : A -> Z) l : ascending key (sort_by key l).
Proof. now apply sort_ascending. Qed.

Lemma sublist_total {A} (f : A -> Z) b l : sublist b l -> total (fun x => Z.min 0 (f x)) l <= total f b.
Proof. induction 1; cbn [total]; lia. Qed.

Lemma lowest_sum_sound {A} (key : A -> Z) l : ascending key l -> forall b fewest most so_far,
  sublist b l -> fewest <= size b <= most -> lowest_sum key l fewest most so_far <= so_far + total key b.
Proof.
  induction 1 as [|x l _ IH First]; intros b fewest most so_far Part Size; [inversion Part; simpl; lia|].
  rewrite Forall_forall in First. cbn [lowest_sum].
  assert (Least : forall y, In y b -> key x <= key y) by (intros y [<-|?%First]%(sublist_in _ _ _ Part); lia).
  destruct (Z.ltb_spec 0 most), (Z.ltb_spec 0 fewest), (Z.ltb_spec (key x) 0), b as [|y b]; cbn [andb orb];
    rewrite ?size_cons in Size; try pose proof (size_nonnegative b); try change (size []) with 0 in Size;
      try (simpl; lia).
  all: try (specialize (IH [] (fewest - 1) (most - 1) (so_far + key x) (sublist_empty l));
    change (size []) with 0 in IH; simpl in *; lia).
  4: { enough (0 <= total key (y :: b)) by lia. apply total_nonnegative. intros z ?%Least. lia. }
  all: specialize (IH b (fewest - 1) (most - 1) (so_far + key x) (sublist_tail _ _ _ _ Part));
    specialize (Least y (or_introl eq_refl)); simpl; lia.
Qed.

Lemma without_repeats_sound l :
  incl (without_repeats l) l /\ (ascending Z.of_nat l -> NoDup (without_repeats l)).
Proof.
  unfold without_repeats. rewrite reverse_is_rev. set (step := fun kept k => _).
  enough (H : incl (fold_left step l []) l /\ (ascending Z.of_nat l -> StronglySorted gt (fold_left step l []))).
  { split; [intros k Hk; now apply H, in_rev|]. intros Sorted%H. apply NoDup_rev. clear H.
    induction Sorted as [|k ? _ IH Above]; constructor; [|apply IH]. rewrite Forall_forall in Above.
    intros ?%Above. lia. }
  induction l as [|k l [Inside IH]] using rev_ind; [split; [easy|constructor]|].
  rewrite fold_left_app. cbn [fold_left]. destruct (fold_left step l []) as [|last kept]; simpl.
  - split; [auto using incl_appr, incl_refl|repeat constructor].
  - split.
    + destruct (last =? k)%nat; [|apply incl_cons; [apply in_elt|]]; now apply incl_appl.
    + intros (Sorted%IH & _ & Below)%sorted_app. destruct (Nat.eqb_spec last k); [easy|].
      specialize (Below last k (Inside _ (or_introl eq_refl)) (or_introl eq_refl)). constructor; [easy|].
      constructor; [lia|]. eapply Forall_impl; [|apply (StronglySorted_inv Sorted)]. intros. lia.
Qed.

(** * Counting *)

Definition is (g h : nat) : Z := if (h =? g)%nat then 1 else 0.
Notation times g := (total (is g)).

Lemma times_count g l : times g l = Z.of_nat (count_occ Nat.eq_dec l g).
Proof.
  induction l as [|x l IH]; [easy|]. cbn [total count_occ]. unfold is at 1.
  destruct (Nat.eqb_spec x g), Nat.eq_dec; lia.
Qed.

Lemma times_in g l : 0 < times g l <-> In g l.
Proof. rewrite times_count, (count_occ_In Nat.eq_dec). lia. Qed.

Lemma times_distinct l : NoDup l <-> forall g, In g l -> times g l <= 1.
Proof.
  rewrite (NoDup_count_occ' Nat.eq_dec). setoid_rewrite times_count.
  split; intros H g Hg; specialize (H g Hg); apply (count_occ_In Nat.eq_dec) in Hg; lia.
Qed.

Lemma total_concat {A} (f : A -> Z) l : total f (concat l) = total (total f) l.
Proof. induction l; simpl; rewrite ?total_app; lia. Qed.

(** A sum over a list of goods, taken good by good. *)
Lemma total_by_good f m l :
  (forall g, In g l -> (g < m)%nat) -> total f l = total (fun g => f g * times g l) (below m).
Proof.
  intros Below. transitivity (total (fun h => if (h <? m)%nat then f h else 0) l).
  { apply total_ext. intros h ?%Below. destruct (Nat.ltb_spec h m); lia. }
  clear Below. unfold below. induction m as [|m IH]; [apply (total_constant 0)|].
  rewrite seq_S, total_app, <- IH. cbn [total Nat.add]. clear IH. induction l as [|h l IH]; cbn [total]; [lia|].
  unfold is at 1. destruct (Nat.ltb_spec h (S m)), (Nat.ltb_spec h m), (Nat.eqb_spec h m); subst; lia.
Qed.

Lemma total_add {A} (f h : A -> Z) l : total (fun x => f x + h x) l = total f l + total h l.
Proof. induction l; simpl; lia. Qed.

Lemma total_zero {A} (f : A -> Z) l : (forall x, In x l -> f x = 0) -> total f l = 0.
Proof. intros H%total_ext. now rewrite H, total_constant. Qed.

Lemma total_swap {A B} (f : A -> B -> Z) a b :
  total (fun x => total (f x) b) a = total (fun y => total (fun x => f x y) a) b.
Proof. induction a as [|x a IH]; cbn [total]; [now rewrite total_zero|now rewrite total_add, IH]. Qed.

Lemma total_is (f : nat -> Z) t n : total (fun k => is k t * f k) (below n) = if (t <? n)%nat then f t else 0.
Proof.
  induction n as [|n IH]; [easy|]. unfold below in *. rewrite seq_S, total_app, IH. cbn [total Nat.add]. unfold is.
  destruct (Nat.ltb_spec t n), (Nat.ltb_spec t (S n)), (Nat.eqb_spec t n); subst; lia.
Qed.

Lemma total_numbered {A} (f : A -> Z) l d t : (t < length l)%nat ->
  total (fun e => is t (fst e) * f (snd e)) (numbered 0 l) = f (nth t l d).
Proof.
  intros H%Nat.ltb_lt. pose proof (total_is (fun k => f (nth k l d)) t (length l)) as E. rewrite H in E.
  rewrite (numbered_by_index l d), total_map, <- E. apply total_ext. intros k _. unfold is. now rewrite Nat.eqb_sym.
Qed.

Lemma total_repeat {A} (f : A -> Z) x k : total f (repeat x k) = Z.of_nat k * f x.
Proof. induction k; cbn [repeat total]; lia. Qed.

Lemma total_flat_map {A B} (f : B -> Z) (h : A -> list B) l : total f (flat_map h l) =
  total (fun x => total f (h x)) l.
Proof. now rewrite flat_map_concat_map, total_concat, total_map. Qed.

Lemma nth_map {A B} (f : A -> B) l k x y : (k < length l)%nat -> nth k (map f l) y = f (nth k l x).
Proof. intros H. now rewrite (nth_indep _ y (f x)), map_nth by now rewrite map_length. Qed.

Lemma length_below n : length (below n) = n.
Proof. apply seq_length. Qed.

Lemma Forall2_nth {A B} (R : A -> B -> Prop) a b x y k :
  Forall2 R a b -> (k < length a)%nat -> R (nth k a x) (nth k b y).
Proof. intros H. revert k. induction H; intros [|k] Hk; simpl in *; auto with arith; lia. Qed.
