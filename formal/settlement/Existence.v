(** With money a fair answer exists: an auction leaves no envy, and no envy means a full share. *)

From Coq Require Import List Reals Lra Lia.
From Certify Require Import Spec.
From Certify.settlement Require Import Sums.
Import ListNotations.

Definition weight (w : agent -> positive) (i : agent) : R := IZR (Zpos (w i)).

Lemma weight_positive w i : (0 < weight w i)%R.
Proof. now apply IZR_lt. Qed.

Lemma all_counts r terms i b : money r = Some terms -> counting r i b = b.
Proof. unfold counting. intros ->. now destruct (chores r). Qed.

(** * No envy means a full share, under any rules that give out all copies *)

Lemma all_is_given_out n m r f A :
  (forall g, g < m -> least_copies r g = most_copies r g) -> obeys n m r A ->
  sum_below n (fun j => value f (A j)) = sum_below m (fun g => INR (most_copies r g) * f g)%R.
Proof.
  intros exact_copies (held & copies & _). unfold sum_below at 1.
  rewrite sum_of_bundles, (sum_by_counts f m).
  - apply sum_ext. intros g [_ known]%in_seq. do 2 f_equal.
    specialize (copies g known). specialize (exact_copies g known). unfold uses in copies. lia.
  - intros g. rewrite <- flat_map_concat_map. intros (j & [_ agent]%in_seq & has)%in_flat_map.
    destruct (held j agent) as ((_ & _ & known & _) & _). now apply known.
Qed.

(** Add up, over all j, that j's goods and money are worth no more to her than [w j / w i] of her own. *)
Theorem no_envy_full_share n m r v A payment :
  money r <> None -> (forall g, g < m -> least_copies r g = most_copies r g) ->
  holds n m r v A payment Obeyed -> holds n m r v A payment Envy_free ->
  holds n m r v A payment (Guarantee (QArith_base.inject_Z 1)).
Proof.
  intros has_money exact_copies [obeyed paid] no_envy i agent. unfold share.
  destruct (money r) as [terms |] eqn:stated; [| contradiction]. destruct (paid terms stated) as [balanced _].
  eexists. split; [reflexivity |]. rewrite <- (all_is_given_out n m r (v i) A) by assumption.
  set (w := weight (entitlement r)). set (own := wealth r v A payment i).
  change (fun j => IZR (Zpos (entitlement r j))) with w. change (IZR (Zpos (entitlement r i))) with (w i).
  assert (positive : forall j, (0 < w j)%R) by apply weight_positive.
  assert (all : (0 < sum_below n w)%R) by (apply sum_positive; [lia | assumption]).
  assert (added : (sum_below n (fun j => value (v i) (A j) + (payment j + real (received terms j)))
                   <= sum_below n (fun j => w j * (own / w i)))%R).
  { apply sum_le. intros j [_ other]%in_seq. specialize (no_envy i j agent other).
    rewrite (all_counts r terms) in no_envy by assumption. unfold funds in no_envy. rewrite stated in no_envy.
    apply Rmult_le_compat_l with (r := w j) in no_envy; [| apply Rlt_le, positive].
    eapply Rle_trans; [right | exact no_envy]. unfold w, weight. field. now apply not_0_IZR. }
  unfold sum_below in *. rewrite !sum_plus, sum_times, balanced, Rplus_0_l in added.
  specialize (positive i).
  apply Rmult_le_compat_l with (r := (w i / value w (seq 0 n))%R) in added;
    [| apply Rlt_le, Rdiv_lt_0_compat; assumption].
  replace (real (QArith_base.inject_Z 1)) with 1%R by (unfold Q2R; simpl; lra). rewrite Rmult_1_l.
  eapply Rle_trans; [exact added | right]. field. lra.
Qed.

(** * The auction *)

(** An agent among 0 to k whose bid is highest. *)
Fixpoint highest (bid : agent -> R) (k : nat) : agent :=
  match k with
  | 0 => 0
  | S before => if Rle_dec (bid k) (bid (highest bid before)) then highest bid before else k
  end.

Lemma highest_is_an_agent bid k : highest bid k <= k.
Proof. induction k; simpl; [| destruct Rle_dec]; lia. Qed.

Lemma highest_is_highest bid k i : i <= k -> (bid i <= bid (highest bid k))%R.
Proof.
  induction 1 as [| k _ IH].
  - destruct i; simpl; [| destruct Rle_dec]; lra.
  - simpl. destruct Rle_dec; lra.
Qed.

(** Each good goes to a highest bidder, who pays her bid. Advances are paid back too, and the takings are
    shared by entitlement. *)
Section Auction.
  Variables (n m : nat) (v : agent -> good -> R).
  Variables (w : agent -> positive) (are_chores : bool) (advance : agent -> fraction) (money_goods : bundle).
  Hypothesis somebody : 0 < n.

  Let r := {|
    least_copies _ := 1; most_copies _ := 1; least_load _ := 0; most_load _ := m;
    forbidden _ := []; promised _ := []; clashes := []; quotas := []; entitlement := w; chores := are_chores;
    money := Some {| budget_of _ := None; received := advance; cash := money_goods |}
  |}.

  Let winner (g : good) : agent := highest (fun i => v i g) (n - 1).
  Let won (i : agent) : bundle := filter (fun g => winner g =? i) (seq 0 m).
  Let owes (i : agent) : R := value (v i) (won i) + real (advance i).
  Let dividend : R := sum_below n owes / sum_below n (weight w).
  Let payment (i : agent) : R := weight w i * dividend - owes i.

  Lemma in_won i g : In g (won i) <-> g < m /\ winner g = i.
  Proof. unfold won. rewrite filter_In, in_seq, Nat.eqb_eq. lia. Qed.

  Lemma won_once i : NoDup (won i).
  Proof. apply NoDup_filter, seq_NoDup. Qed.

  Lemma only_the_winner_has_it g agents : g < m ->
    count_occ Nat.eq_dec (concat (map won agents)) g = count_occ Nat.eq_dec agents (winner g).
  Proof.
    intros known. induction agents as [| i rest IH]; simpl; [reflexivity |].
    rewrite count_occ_app, IH. destruct (Nat.eq_dec i (winner g)) as [wins | loses].
    - rewrite (proj1 (NoDup_count_occ' _ _) (won_once i)); [reflexivity | now apply in_won].
    - rewrite (proj1 (count_occ_not_In _ (won i) g)); [reflexivity | rewrite in_won; lia].
  Qed.

  Lemma auction_obeys : obeys n m r won.
  Proof.
    split; [| split]; [| | contradiction].
    - intros i _. split; [| split; [apply incl_nil_l | apply Nat.le_0_l]].
      split; [apply won_once |]. split; [| split; [| split]]; try (simpl; tauto).
      + simpl. rewrite <- (seq_length m 0) at 1. apply NoDup_incl_length; [apply won_once | apply incl_filter].
      + intros g [known _]%in_won. auto.
    - intros g known. unfold uses. rewrite only_the_winner_has_it, once_in_seq; [simpl; lia | | assumption].
      pose proof (highest_is_an_agent (fun i => v i g) (n - 1)). unfold winner. lia.
  Qed.

  Lemma auction_payable : payable n r v won payment.
  Proof.
    intros terms [= <-]. split; [| discriminate].
    pose proof (sum_positive _ n somebody (weight_positive w)).
    unfold payment, dividend, sum_below in *. rewrite sum_minus, sum_times. field. lra.
  Qed.

  (** Per entitlement, she has exactly the dividend, and to her everybody else has that or less. *)
  Lemma auction_envy_free : holds n m r v won payment Envy_free.
  Proof.
    intros i j agent _. unfold wealth, worth_to. erewrite !all_counts by reflexivity.
    assert (outbid : (value (v i) (won j) <= value (v j) (won j))%R).
    { apply sum_le. intros g [_ <-]%in_won. apply (highest_is_highest (fun i => v i g)). lia. }
    unfold funds, payment, owes. simpl. fold (weight w i) (weight w j).
    pose proof (weight_positive w i). pose proof (weight_positive w j).
    apply Rle_trans with dividend; [| right; field; lra].
    apply Rmult_le_reg_r with (weight w j); [assumption |].
    unfold Rdiv. rewrite Rmult_assoc, Rinv_l; lra.
  Qed.

  Theorem settlement_exists : exists A payment,
    holds n m r v A payment Obeyed /\ holds n m r v A payment Envy_free /\
    holds n m r v A payment (Guarantee (QArith_base.inject_Z 1)).
  Proof.
    pose proof (conj auction_obeys auction_payable) as obeyed. pose proof auction_envy_free as no_envy.
    exists won, payment. split; [exact obeyed | split; [exact no_envy |]].
    now apply no_envy_full_share.
  Qed.
End Auction.
