(** An agent's values are whole numbers of her unit, so sums of reals can be taken in the integers. *)

From Coq Require Export Reals Qreals Lra.
From Coq Require Import Qround FunctionalExtensionality.
From Certify Require Export Spec Shares.
From Certify.checker Require Export Instance.
From Certify.soundness Require Export Outcome Arrays.
Open Scope Z_scope.

Definition real_value (v : valuation) (g : nat) : R := nth g (map Q2R (given_values v)) 0%R.
Definition at_good (row : list Z) (g : nat) : Z := nth g row 0.
Notation whole_value v := (at_good (row v)).

Record measured (m : nat) (v : valuation) : Prop := {
  row_length : length (row v) = m;
  unit_positive : (0 < Q2R (unit_value v))%R;
  in_units : forall g, real_value v g = (IZR (whole_value v g) * Q2R (unit_value v))%R
}.

Record well_formed (inst : instance) : Prop := {
  some_agent : (0 < agent_count inst)%nat;
  agents_counted : length (spelled (agent_names inst)) = agent_count inst;
  goods_counted : length (spelled (good_names inst)) = good_count inst;
  rows_measured : forall i, (i < agent_count inst)%nat -> measured (good_count inst) (valuation_of inst i);
  no_others : forall i, (agent_count inst <= i)%nat -> valuation_of inst i = no_values
}.

Definition no_debts (row : list Z) : Prop := forall z, In z row -> 0 <= z.

Definition values_of (inst : instance) (i : nat) : nat -> R := real_value (valuation_of inst i).

Lemma real_of_integer z : Q2R (inject_Z z) = IZR z.
Proof. unfold Q2R. simpl. lra. Qed.

Lemma real_zero : Q2R 0 = 0%R.
Proof. apply (real_of_integer 0). Qed.

Lemma real_le a b : Qle_bool a b = true -> (Q2R a <= Q2R b)%R.
Proof. now intros ?%Qle_bool_imp_le%Qle_Rle. Qed.

Lemma real_lt a b : Qlt_bool a b = true -> (Q2R a < Q2R b)%R.
Proof.
  unfold Qlt_bool. rewrite negb_true_iff, <- not_true_iff_false, Qle_bool_iff. now intros ?%Qnot_le_lt%Qlt_Rlt.
Qed.

Lemma value_in_units m v b :
  measured m v -> value (real_value v) b = (IZR (total (whole_value v) b) * Q2R (unit_value v))%R.
Proof. intros M. induction b as [|g b IH]; simpl; [|rewrite IH, (in_units m v M), plus_IZR]; lra. Qed.

Lemma at_good_nonnegative row g : no_debts row -> 0 <= at_good row g.
Proof. intros H. unfold at_good. destruct (nth_in_or_default g row 0) as [| ->]; [auto|easy]. Qed.

Lemma total_row (f : Z -> Z) row : total f row = total (fun g => f (at_good row g)) (below (length row)).
Proof. now rewrite <- (map_nth_seq row 0), total_map at 1. Qed.

(** No set of goods is worth less than all the negative ones together. *)
Lemma lowest_value row set : NoDup set -> (forall g, In g set -> (g < length row)%nat) ->
  total (Z.min 0) row <= total (fun g => Z.min 0 (at_good row g)) set <= total (at_good row) set.
Proof.
  intros Distinct Known. split; [|apply total_le; lia].
  destruct (part_of set (below (length row)) Distinct) as [rest P]; [intros g Hg; now apply in_below, Known|].
  rewrite total_row, (total_permutation _ _ _ P), total_app.
  pose proof (total_le (fun g => Z.min 0 (at_good row g)) (fun _ => 0) rest (fun g _ => Z.le_min_l _ _)) as H.
  rewrite total_constant in H. lia.
Qed.

Lemma real_of_ratio p q : Q2R (Qmake p q) = (IZR p / IZR (Zpos q))%R.
Proof. reflexivity. Qed.

Lemma real_positive p : (0 < IZR (Zpos p))%R.
Proof. now apply IZR_lt. Qed.

Lemma real_equal a b : Qeq_bool a b = true <-> Q2R a = Q2R b.
Proof. rewrite Qeq_bool_iff. split; [apply Qeq_eqR|apply eqR_Qeq]. Qed.

Lemma of_units_real v units : Q2R (of_units v units) = (IZR units * Q2R (unit_value v))%R.
Proof. unfold of_units. now rewrite Q2R_mult, real_of_integer. Qed.

Lemma worth_of_bundle m v b :
  measured m v -> Q2R (of_units v (total (entry 0 (array_of (row v))) b)) = value (real_value v) b.
Proof.
  intros M. rewrite of_units_real, (value_in_units m) by easy. do 2 f_equal.
  apply total_ext. intros g _. apply entry_array_of.
Qed.

(** A bundle that is worth more than x has at least one unit more than x has. *)
Lemma above_in_units m v x b :
  measured m v -> (Q2R x < value (real_value v) b)%R -> to_units v x + 1 <= total (whole_value v) b.
Proof.
  intros M. rewrite (value_in_units m) by easy. intros Above. pose proof (unit_positive m v M) as Unit.
  pose proof (Qle_Rle _ _ (Qfloor_le (x / unit_value v))) as Floor. rewrite real_of_integer in Floor.
  rewrite Q2R_div in Floor by (intros E%Qeq_eqR; rewrite real_zero in E; lra).
  assert (Q2R x / Q2R (unit_value v) * Q2R (unit_value v) = Q2R x)%R by (field; lra).
  enough (to_units v x < total (whole_value v) b) by lia. apply lt_IZR. unfold to_units. nra.
Qed.

Lemma to_units_nonnegative m v x : measured m v -> (0 <= Q2R x)%R -> 0 <= to_units v x.
Proof.
  intros M H. apply (Qfloor_resp_le 0), Qle_shift_div_l; [apply Rlt_Qlt|apply Rle_Qle];
    rewrite ?Q2R_mult, real_zero; [apply M|lra].
Qed.

Lemma whole_units values unit : (0 < Q2R unit)%R -> forall row, length row = length values ->
  forallb (fun '(x, z) => Qeq_bool x (inject_Z z * unit)) (combine values row) = true ->
  measured (length values) {| given_values := values; unit_value := unit; row := row |}.
Proof.
  intros Positive. induction values as [|x values IH]; intros [|z row] Length; try easy.
  - split; try easy. intros [|]; cbn; lra.
  - cbn [forallb combine]. intros [E%real_equal Whole]%andb_prop.
    rewrite Q2R_mult, real_of_integer in E. specialize (IH row (eq_add_S _ _ Length) Whole).
    split; [easy..|]. intros [|g]; [exact E|apply (in_units _ _ IH)].
Qed.

Lemma measure_sound values :
  ensures (measure values) (fun v => measured (length values) v /\ given_values v = values).
Proof.
  unfold measure. do 3 skip. required Whole. apply pass_ensures. split; [|easy]. apply whole_units; try easy.
  - rewrite <- real_zero. apply Qlt_Rlt. now destruct (_ =? 0).
  - now rewrite !map_length.
Qed.

Lemma read_valuation_sound m given : ensures (read_valuation m given) (measured m).
Proof.
  unfold read_valuation. use exactly_length as values <-.
  eapply ensures_weaken; [apply measure_sound|now intros ? []].
Qed.

Lemma value_ext f h l : (forall g, In g l -> f g = h g) -> value f l = value h l.
Proof. induction l; simpl; intros H; [easy|]. f_equal; auto. Qed.

Lemma add_up_sound f n : ensures (add_up (map f (below n))) (fun x => Q2R x = sum_below n (fun i => Q2R (f i))).
Proof.
  unfold add_up. use measure_sound as v [M Given]. apply pass_ensures. rewrite map_length, length_below in M.
  unfold sum. rewrite of_units_real, total_row, (row_length _ _ M), <- (value_in_units n) by easy.
  apply value_ext. intros i Hi%in_below. unfold real_value. now rewrite Given, map_map, nth_below.
Qed.

Theorem read_instance_sound given : ensures (read_instance given) well_formed.
Proof.
  unfold read_instance. skip. use read_names_ensures as agents Agents. use read_names_ensures as goods Goods.
  required Some%Nat.ltb_lt. skip.
  use exactly_length as rows Rows.
  eapply bind_ensures.
  - apply (fold_ensures (fun done state => length (fst state) = length done /\
      Forall (measured (how_many goods)) (fst state)));
      [repeat constructor|].
    intros done [name row] [read digits] _ [Length Measured]. use read_valuation_sound as v M. skip.
    apply pass_ensures. rewrite app_length. simpl in *. split; [lia|auto].
  - intros [read ?] [Length Measured]. apply pass_ensures. rewrite combine_length in Length.
    split; try easy; unfold agent_count, good_count; cbn in *; intros i Hi; rewrite entry_array_of, reverse_is_rev.
    + apply Forall_nth; [now apply Forall_rev|rewrite rev_length; lia].
    + apply nth_overflow. rewrite rev_length. lia.
Qed.

Lemma check_no_debts_sound inst : well_formed inst ->
  ensures (check_no_debts inst) (fun _ => forall i, (i < agent_count inst)%nat ->
    no_debts (row (valuation_of inst i))).
Proof.
  intros Formed. eapply ensures_weaken.
  - apply (every_ensures (fun e => no_debts (row (valuation_of inst (fst e))))). intros [i name] _.
    do 3 apply inside_ensures. finally H. rewrite forallb_forall in H. now intros z ?%H%Z.leb_le.
  - cbv beta. intros _ H i Hi. rewrite Forall_forall in H. eapply (H (i, _)), (in_numbered _ EmptyString).
    now rewrite (agents_counted _ Formed).
Qed.

Lemma negated_sound inst : well_formed inst ->
  well_formed (negated inst) /\ values_of (negated inst) = fun i g => (- values_of inst i g)%R.
Proof.
  intros Formed.
  assert (Each : forall i, let v := valuation_of inst i in valuation_of (negated inst) i =
    {| given_values := map Qopp (given_values v); unit_value := unit_value v; row := map Z.opp (row v) |}).
  { intros i. cbn [negated valuation_of]. rewrite entry_array_of. destruct (le_lt_dec (agent_count inst) i).
    - now rewrite nth_overflow, (no_others _ Formed) by now rewrite ?map_length, ?length_below.
    - now rewrite nth_below. }
  assert (Values : forall i g, values_of (negated inst) i g = (- values_of inst i g)%R).
  { intros i. unfold values_of, real_value. rewrite Each. cbn [given_values].
    induction (given_values _); intros [|g]; simpl; rewrite ?Q2R_opp; auto; lra. }
  split; [|now do 2 (apply functional_extensionality; intro)]. split; try apply Formed.
  - intros i M%(rows_measured _ Formed). split; [| |intros g; rewrite (Values i g : real_value _ _ = _)];
      rewrite Each; cbn [row unit_value]; [rewrite map_length; apply M|apply M|].
    unfold values_of, at_good. rewrite (map_nth Z.opp _ 0), opp_IZR, (in_units _ _ M). unfold at_good. lra.
  - intros i Hi. now rewrite Each, (no_others _ Formed).
Qed.

Lemma read_lists_sound inst given :
  ensures (read_lists inst given) (Forall (Forall (fun g => g < good_count inst)%nat)).
Proof.
  eapply ensures_weaken; [apply for_all_ensures; intro; apply list_of_ensures, one_of_ensures|now intros ? []].
Qed.

Lemma entry_all {A} (P : A -> Prop) d l k : P d -> Forall P l -> P (entry d (array_of l) k).
Proof. rewrite entry_array_of, Forall_forall. destruct (nth_in_or_default k l d) as [| ->]; auto. Qed.
