(** Sums of real numbers over a list. *)

From Coq Require Import List Reals Lra Lia.
From Certify Require Import Spec.
Local Open Scope R_scope.

Lemma sum_le f g l : (forall x, In x l -> f x <= g x) -> value f l <= value g l.
Proof. induction l; simpl; intros below; [lra | apply Rplus_le_compat; auto]. Qed.

Lemma sum_ext f g l : (forall x, In x l -> f x = g x) -> value f l = value g l.
Proof. induction l; simpl; intros same; [reflexivity | f_equal; auto]. Qed.

Lemma sum_plus f g l : value (fun x => f x + g x) l = value f l + value g l.
Proof. induction l; simpl; lra. Qed.

Lemma sum_minus f g l : value (fun x => f x - g x) l = value f l - value g l.
Proof. induction l; simpl; lra. Qed.

Lemma sum_times f c l : value (fun x => f x * c) l = value f l * c.
Proof. induction l; simpl; lra. Qed.

Lemma sum_app f a b : value f (a ++ b) = value f a + value f b.
Proof. induction a; simpl; lra. Qed.

Lemma sum_of_bundles f (A : nat -> list nat) l : value (fun j => value f (A j)) l = value f (concat (map A l)).
Proof. induction l; simpl; [| rewrite sum_app]; lra. Qed.

Lemma sum_positive f n : (0 < n)%nat -> (forall x, 0 < f x) -> 0 < sum_below n f.
Proof.
  intros some positive. unfold sum_below. induction some as [| n _ IH].
  - simpl. specialize (positive 0%nat). lra.
  - rewrite seq_S, sum_app. simpl. specialize (positive n). lra.
Qed.

Lemma sum_of_one f h l :
  value (fun g => if Nat.eq_dec h g then f g else 0) l = INR (count_occ Nat.eq_dec l h) * f h.
Proof.
  induction l as [| g l IH]; cbn [value count_occ]; [simpl; lra |].
  destruct (Nat.eq_dec h g), (Nat.eq_dec g h); subst; try congruence; rewrite IH, ?S_INR; lra.
Qed.

Lemma once_in_seq m g : (g < m)%nat -> count_occ Nat.eq_dec (seq 0 m) g = 1%nat.
Proof. intros. apply NoDup_count_occ'; [apply seq_NoDup | apply in_seq; lia]. Qed.

(** A list is worth each good's value, times the number of its occurrences. *)
Lemma sum_by_counts f m b : (forall g, In g b -> (g < m)%nat) ->
  value f b = sum_below m (fun g => INR (count_occ Nat.eq_dec b g) * f g).
Proof.
  unfold sum_below. induction b as [| h b IH]; intros known.
  - simpl. induction (seq 0 m); simpl; lra.
  - assert (first : f h = value (fun g => if Nat.eq_dec h g then f g else 0) (seq 0 m)).
    { rewrite sum_of_one, once_in_seq by auto with datatypes. simpl. lra. }
    cbn [value count_occ]. rewrite first, IH, <- sum_plus by auto with datatypes.
    apply sum_ext. intros g _. destruct (Nat.eq_dec h g); rewrite ?S_INR; lra.
Qed.
