(** Arrays behave like lists, and counters count. No result rests on what a dictionary returns. *)

From Certify.checker Require Import Arrays.
From Certify.soundness Require Import Lists.

Section Arrays.
  Context {V : Type}.
  Implicit Types (t : array V) (l : list (nat * V)).

  Fixpoint elements t : list (nat * V) :=
    match t with Leaf => [] | Fork lower key v higher => elements lower ++ (key, v) :: elements higher end.

  Lemma take_tree_elements depth : forall l, elements (fst (take_tree depth l)) ++ snd (take_tree depth l) = l.
  Proof.
    induction depth as [|? depth IH]; intros l; [easy|]. simpl.
    pose proof (IH l) as Lower. destruct (take_tree depth l) as [lower [|[key v] rest]]; [easy|].
    pose proof (IH rest) as Higher. destruct (take_tree depth rest). simpl in *.
    now rewrite <- Lower, <- Higher, <- app_assoc.
  Qed.

  Lemma grow_elements fuel :
    forall depth t l, (length l <= length fuel)%nat -> elements (grow fuel depth t l) = elements t ++ l.
  Proof.
    induction fuel as [|? fuel IH]; intros depth t [|[key v] l] Fuel; simpl in *; rewrite ?app_nil_r; try easy.
    pose proof (take_tree_elements depth l) as E. destruct (take_tree depth l) as [higher rest]. simpl in E.
    subst l.
    rewrite app_length in Fuel. rewrite IH by lia. simpl. now rewrite <- app_assoc.
  Qed.

  Lemma lay_out_elements l : elements (lay_out l) = l.
  Proof. now apply grow_elements. Qed.

  Lemma get_element t k v : get Nat.compare t k = Some v -> In (k, v) (elements t).
  Proof.
    induction t as [|lower IHl key e higher IHh]; [easy|]. simpl. rewrite in_app_iff. simpl.
    destruct (Nat.compare_spec k key) as [->| |]; [intros [= ->]|..]; auto.
  Qed.

  Lemma element_get t k v :
    StronglySorted lt (map fst (elements t)) -> In (k, v) (elements t) -> get Nat.compare t k = Some v.
  Proof.
    induction t as [|lower IHl key e higher IHh]; [easy|]. simpl. rewrite map_app.
    intros (Lower & [Higher Above]%StronglySorted_inv & Below)%sorted_app [H|[[= -> ->]|H]]%in_app_or.
    - specialize (Below k key (in_map fst _ _ H) (or_introl eq_refl)). destruct (Nat.compare_spec k key); auto; lia.
    - now rewrite Nat.compare_refl.
    - rewrite Forall_forall in Above. specialize (Above k (in_map fst _ _ H)). simpl in Above.
      destruct (Nat.compare_spec k key); auto; lia.
  Qed.

  Lemma entry_array_of (d : V) (l : list V) k : entry d (array_of l) k = nth k l d.
  Proof.
    unfold entry, array_of. destruct (Nat.lt_ge_cases k (length l)).
    - rewrite (element_get _ k (nth k l d)); rewrite ?lay_out_elements; [easy| |now apply (in_numbered l d)].
      rewrite map_fst_numbered. generalize O. clear.
      induction (length l); intros first; simpl; constructor; [easy|].
      apply Forall_forall. intros ? ?%in_seq. lia.
    - destruct get eqn:E; [|now rewrite nth_overflow]. apply get_element in E.
      rewrite lay_out_elements, (in_numbered l d) in E. lia.
  Qed.

  Lemma entry_change d f t k j :
    entry d (change Nat.compare d f t k) j = if (k =? j)%nat then f (entry d t j) else entry d t j.
  Proof.
    unfold entry. induction t as [|lower IHl key e higher IHh]; simpl.
    - destruct (Nat.compare_spec j k), (Nat.eqb_spec k j); easy || lia.
    - destruct (Nat.compare_spec k key); simpl; destruct (Nat.compare_spec j key); rewrite ?IHl, ?IHh;
        destruct (Nat.eqb_spec k j); easy || lia.
  Qed.

  Lemma entry_gather {A} (empty : V) (add : A -> V -> V) keys labelled k :
    entry empty (gather empty add keys labelled) k =
    fold_right (fun item v => if (fst item =? k)%nat then add (snd item) v else v) empty (rev labelled).
  Proof.
    unfold gather. rewrite <- fold_left_rev_right. induction (rev labelled) as [|item l IH]; simpl.
    - unfold entry. destruct get eqn:E; [|easy]. apply get_element in E.
      rewrite lay_out_elements in E. now apply in_map_iff in E as (? & [= _ ->] & _).
    - now rewrite entry_change, IH.
  Qed.
End Arrays.

Lemma entry_sums keys labelled k :
  entry 0 (sums keys labelled) k = total (fun item => is k (fst item) * snd item) labelled.
Proof.
  unfold sums. rewrite entry_gather, <- total_rev.
  induction (rev labelled) as [|item l IH]; cbn [fold_right total]; [easy|].
  unfold is at 1. destruct (_ =? k)%nat; lia.
Qed.

Lemma in_gathered {A} keys (labelled : list (nat * A)) k x :
  In x (entry [] (gather [] cons keys labelled) k) <-> In (k, x) labelled.
Proof.
  rewrite entry_gather, (in_rev labelled). induction (rev labelled) as [|[j y] l IH]; [easy|]. simpl.
  destruct (Nat.eqb_spec j k); simpl; rewrite IH; intuition congruence.
Qed.

Lemma in_by_label {A} n (labelled : list (nat * A)) k x :
  In x (entry [] (by_label n labelled) k) <-> In (k, x) labelled.
Proof. unfold by_label. now rewrite in_gathered, reverse_is_rev, <- in_rev. Qed.

Lemma total_by_label {A} (f : nat -> A -> Z) n labelled : (forall e, In e labelled -> (fst e < n)%nat) ->
  total (fun k => total (f k) (entry [] (by_label n labelled) k)) (below n) =
  total (fun e => f (fst e) (snd e)) labelled.
Proof.
  intros Known. rewrite (total_ext _ (fun k => total (fun e => is k (fst e) * f k (snd e)) labelled)).
  - rewrite total_swap. apply total_ext. intros e H%Known%Nat.ltb_lt. now rewrite total_is, H.
  - intros k _. unfold by_label. rewrite entry_gather, reverse_is_rev, rev_involutive. clear Known.
    induction labelled as [|e l IH]; cbn [fold_right total]; [easy|]. unfold is at 1.
    destruct (_ =? k)%nat; cbn [total]; lia.
Qed.

Lemma entry_tally l k : entry 0 (tally l) k = times k l.
Proof. unfold tally. rewrite entry_sums, total_map. apply total_ext. intros. cbn [fst snd]. lia. Qed.

Lemma member_iff l k : member (tally l) k = true <-> In k l.
Proof. unfold member. now rewrite entry_tally, Z.ltb_lt, times_in. Qed.

Lemma not_member_iff l k : negb (member (tally l) k) = true <-> ~ In k l.
Proof. now rewrite negb_true_iff, <- not_true_iff_false, member_iff. Qed.

Lemma distinct_iff l : distinct l = true <-> NoDup l.
Proof.
  unfold distinct. rewrite forallb_forall, times_distinct. setoid_rewrite Z.leb_le. now setoid_rewrite entry_tally.
Qed.

Lemma lexicographic_equal {A} (compare : A -> A -> comparison) : (forall x y, compare x y = Eq -> x = y) ->
  forall a b, lexicographic compare a b = Eq -> a = b.
Proof.
  intros Equal. induction a as [|x a IH]; intros [|y b]; try easy. simpl. destruct compare eqn:E; try easy.
  intros ->%IH. now rewrite (Equal _ _ E).
Qed.
