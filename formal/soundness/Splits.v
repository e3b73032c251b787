(** A share lies between what a split that is shown secures, and what no split can. *)

From Certify.soundness Require Import Instance Cover Bounds Rules Market Prices.
From Certify.checker Require Import Bounds Prices Splits.

Notation weight_of r j := (IZR (Zpos (entitlement r j))).

Section Share.
  Variables (n m : nat) (r : rules) (v : nat -> nat -> R) (i : nat).

  Definition share_within (interval : Q * Q) : Prop :=
    exists s, share n m r v i s /\ (Q2R (fst interval) <= s <= Q2R (snd interval))%R.

  Lemma rescaled j x y : (x <= weight_of r i / weight_of r j * y <-> weight_of r j / weight_of r i * x <= y)%R.
  Proof.
    pose proof (real_positive (entitlement r i)). pose proof (real_positive (entitlement r j)).
    assert (0 < weight_of r j / weight_of r i)%R by now apply Rdiv_lt_0_compat.
    replace y with (weight_of r j / weight_of r i * (weight_of r i / weight_of r j * y))%R at 2 by (field; lra).
    split; nra.
  Qed.

  Lemma squeeze low high : (0 < n)%nat -> money r = None ->
    (exists P, own_split n m r i P /\
       forall j, (j < n)%nat -> (weight_of r j / weight_of r i * Q2R low <= value (v i) (P j))%R) ->
    (forall P, own_split n m r i P ->
       ~ forall j, (j < n)%nat -> (weight_of r j / weight_of r i * Q2R high < value (v i) (P j))%R) ->
    share_within (low, high).
  Proof.
    intros Hn No_money (shown & Shown & Witness) Refuted. unfold share_within, share. rewrite No_money.
    destruct (best_worst_bundle n m (v i) (fun j x => weight_of r i / weight_of r j * x)%R (own_split n m r i) Hn)
      as [s Share]; [eauto| |].
    - unfold own_split. intros P j. destruct (chores r); intros [Bundles _]; [apply Bundles|].
      intros (Distinct%nodup_app & _ & Known & _)%Bundles. split; [easy|].
      intros g Hg. apply Known. auto using in_or_app.
    - exists s. split; [easy|]. split; [apply Share; exists shown; split; [easy|]; intros;
        now apply rescaled, Witness|].
      destruct Share as [(P & HP & Worth) _]. apply Rnot_lt_le. intros Above. apply (Refuted P HP).
      intros j Hj%Worth%rescaled. eapply Rlt_le_trans; [|exact Hj].
      apply Rmult_lt_compat_l; [apply Rdiv_lt_0_compat; apply real_positive|easy].
  Qed.
End Share.

Lemma allocation_covers n m row A target : length row = m -> allocation n m A ->
  (forall j, (j < n)%nat -> target <= total (at_good row) (A j)) -> cover target n (descending row).
Proof.
  intros Length (Distinct & Below & Disjoint) Worth. apply (cover_permutation _ _ row); [|apply sort_permutation].
  destruct (part_of (all_goods n A) (below m)) as [rest P].
  { now apply disjoint_iff. } { intros g (i & ? & ?)%in_all_goods. apply in_below. eauto. }
  apply (cover_more _ _ (map (at_good row) (all_goods n A)) _ (map (at_good row) rest)).
  - clear - Worth. induction n as [|n IH]; [easy|].
    exists (map (at_good row) (A n)), (map (at_good row) (all_goods n A)).
    rewrite all_goods_next, sum_map. repeat split; auto. permute.
  - rewrite <- map_app, Permutation_app_comm, <- P, <- Length. unfold at_good, below. now rewrite map_nth_seq.
Qed.

Lemma descending_no_debts row : no_debts row -> no_debts (descending row).
Proof. intros H z. unfold descending. rewrite sort_permutation. apply H. Qed.

(** * The distinct entitlements *)

Definition spread (parts : list (positive * nat)) : list positive := flat_map (fun p => repeat (fst p) (snd p)) parts.

Lemma parts_spread n r : Permutation (spread (parts_of n r)) (map (entitlement r) (below n)).
Proof.
  assert (More : forall w parts, Permutation (spread (one_more w parts)) (w :: spread parts)).
  { induction parts as [|[u count] parts IH]; [easy|]. cbn [one_more].
    destruct (Z.eqb_spec (Zpos u) (Zpos w)) as [[= ->]|]; [easy|]. simpl. now rewrite IH, Permutation_middle. }
  unfold parts_of. induction (below n) as [|j l IH] using rev_ind; [easy|].
  rewrite fold_left_app, map_app. simpl. now rewrite More, IH, Permutation_cons_append.
Qed.

Section Splits.
  Variables (n m : nat) (r : rules) (i : nat) (own : valuation).
  Hypotheses (Sets : promises_are_sets m r) (M : measured m own).
  Notation b := (buyer_under r (stock_under n m r) (capped n r) i (row own)).
  Notation her := (splitter m r b).
  Notation s := (own_stock n m r (stock_under n m r) her).
  Notation parts := (parts_of n r).

  Lemma own_split_iff P : own_split n m r i P <->
    (forall j, (j < n)%nat -> fits_buyer s her (P j)) /\
    forall g, (g < m)%nat -> least_used s g <= times g (all_goods n P) <= most_used s g.
  Proof.
    assert (Supply : forall g, (g < m)%nat -> entry (0, 0) (supply s) g = _) by apply supply_of_good.
    unfold own_split, least_used, most_used. setoid_rewrite <- uses_times. revert Supply. generalize (supply s).
    cbn [splitter own_stock stock_of kinds rivals closed room caps]. intros a Supply.
    destruct (chores r); split; intros [Bundles Copies]; split;
      try (intros g Hg; specialize (Copies g Hg); rewrite Supply, ?most_left in * by easy; cbn [less fst snd] in *;
        lia).
    - intros j [Distinct Known]%Bundles. split; try easy; [auto|].
      apply inj_le. rewrite <- (length_below m). apply NoDup_incl_length; [easy|]. now intros g ?%Known%in_below.
    - intros j Fits%Bundles. split; apply Fits.
    - intros j ?%Bundles. now apply (permitted_iff n m r Sets i (row own)).
    - intros j ?%Bundles. now apply (permitted_iff n m r Sets i (row own)).
  Qed.

  Lemma own_split_meets need P : own_split n m r i P ->
    (forall j, (j < n)%nat -> need (entitlement r j) <= total (whole_value own) (P j)) ->
    met (own_market s her parts need).
  Proof.
    intros [Fits Copies]%own_split_iff Needs.
    destruct (Permutation_map_inv _ _ (parts_spread n r)) as (order & Spread & Order).
    assert (Below : forall j, In j order -> (j < n)%nat) by (intros j; now rewrite <- Order, in_below).
    unfold own_market. set (tallied := numbered 0 _). apply (met_by _ _ order (fun _ => tallied) P).
    - clear Order. revert order Spread Below. induction parts as [|[w count] others IH]; intros order Spread Below.
      { now destruct order. }
      symmetry in Spread. apply map_eq_app in Spread as (first & later & -> & First & Later). cbn [fst snd] in First.
      exists (map P first). eexists. repeat split; [| |apply (IH later); auto using in_or_app|].
      + now rewrite map_length, <- (map_length (entitlement r)), First, repeat_length.
      + apply Forall_map, Forall_forall. intros j Hj. assert (Hn : (j < n)%nat) by auto using in_or_app.
        apply (in_map (entitlement r)) in Hj. rewrite First in Hj. apply repeat_spec in Hj as <-.
        split; [apply M|split; [now apply Fits|split; [apply size_nonnegative|now apply Needs]]].
      + intros k. now rewrite total_app, total_concat, total_map.
    - intros j g Hj%Below%Fits Hg. now apply Hj.
    - intros g Hg%Copies. unfold all_goods in Hg. rewrite total_concat, total_map in *.
      now rewrite <- (total_permutation _ _ _ Order).
    - intros t Ht. unfold least_used, most_used, own_stock in *. cbn [stock_of kinds tally_count] in Ht |- *.
      rewrite map_length in Ht. rewrite supply_of_tally, (nth_map _ _ _ ([], 0)),
        <- (total_permutation _ _ _ Order) by easy.
      set (cap := nth t _ _). rewrite (total_ext _ (fun j => size_of_set (fst cap) (P j))).
      2: { intros j _. unfold tallied. rewrite (total_numbered
             (fun l => size_of_set l (P j)) _ []), (nth_map _ _ _ ([], 0))
             by now rewrite ?map_length. easy. }
      cbn [fst snd]. split; [do 2 (apply total_nonnegative; intros); apply size_in_nonnegative|].
      rewrite <- (length_below n) at 2. rewrite Z.mul_comm, <- (total_constant _ _ : _ = _ * Z.of_nat _).
      apply total_le. intros j Hj%in_below%Fits. now apply Hj, nth_In.
  Qed.

  Lemma read_entry_sound count enough given :
    ensures (read_entry n count s (room her) (tally (closed her))
                        (map (fun cap => (size_table (fst cap), snd cap)) (caps her)) enough given)
      (fun e => 0 <= taken e /\ (for_part e < Nat.max 1 count)%nat /\ fits_buyer s her (holding e) /\
                enough (for_part e) (holding e) = true).
  Proof.
    unfold read_entry. skip. use integer_ensures as times Times.
    apply (bind_ensures _ _ (fun part => part < Nat.max 1 count)%nat).
    { destruct (1 <? count)%nat; [|apply pass_ensures; lia]. apply field_ensures. intros.
      eapply ensures_weaken; [apply index_ensures|cbv beta; lia]. }
    intros part Part. use (list_of_ensures _ _ _ (index_ensures _ _)) as set Known.
    required Distinct%distinct_iff. required Load%Z.leb_le. required Open. skip. required Peace%peaceful_iff.
    required Caps. required Enough. apply pass_ensures. rewrite none_in_iff in Open. rewrite Forall_forall in Known.
    cbn [taken for_part holding]. split; [lia|split; [easy|split; [|easy]]]. split; auto.
    intros cap Hcap. rewrite forallb_forall in Caps. specialize (Caps _ (in_map _ _ _ Hcap)). apply Z.leb_le in Caps.
    erewrite total_ext; [exact Caps|]. intros. now rewrite entry_size_table.
  Qed.

  Lemma check_bundles_sound due given : (0 < n)%nat -> ensures (check_bundles n s her parts own due given)
    (fun _ => exists P, own_split n m r i P /\ forall j, (j < n)%nat ->
      (Q2R (due (entitlement r j)) <= value (real_value own) (P j))%R).
  Proof.
    intros Hn. unfold check_bundles. use (list_of_ensures _ _ _ (read_entry_sound _ _)) as entries Entries.
    required Count. finally Copies. rewrite all_below in Copies. rewrite Forall_forall in Entries.
    replace (Nat.max 1 (length parts)) with (length parts) in Entries.
    2: { pose proof (Permutation_length (parts_spread n r)) as H. rewrite map_length, length_below in H.
         destruct parts; simpl in *; lia. }
    set (d := (1%positive, O)). set (label e := fst (nth (for_part e) parts d)).
    set (made := flat_map (fun e => repeat e (Z.to_nat (taken e))) entries).
    assert (Totals : forall f, total f made = total (fun e => taken e * f e) entries).
    { intros f. unfold made. rewrite total_flat_map. apply total_ext. intros e [? _]%Entries.
      now rewrite total_repeat, Z2Nat.id. }
    assert (Labels : Permutation (map (entitlement r) (below n)) (map label made)).
    { rewrite <- parts_spread. apply (permutation_by_totals Pos.eq_dec). intros h. unfold spread.
      rewrite total_map, Totals, total_flat_map, <- (map_nth_seq parts d), total_map.
      rewrite (total_ext _ (fun k => total (fun e => is k (for_part e) * (taken e * h (fst (nth k parts d)))) entries)).
      - rewrite total_swap. apply total_ext. intros e (_ & Part%Nat.ltb_lt & _)%Entries. now rewrite total_is, Part.
      - intros k Hk%in_below. rewrite forallb_forall in Count.
        specialize (Count _ (proj2 (in_numbered parts d k _) (conj Hk eq_refl))). apply Z.eqb_eq in Count.
        rewrite total_repeat, <- Count, entry_sums, total_map, Z.mul_comm, <- total_scale. apply total_ext. intros.
        cbn [fst snd]. lia. }
    apply Permutation_map_inv in Labels as (order & Labels & Order).
    assert (Length : length order = n) by now rewrite <- (map_length label), <- Labels, map_length, length_below.
    set (none := Build_witness 0 0 []).
    assert (Listed : forall j, (j < n)%nat -> In (nth j order none) entries).
    { intros j Hj. rewrite <- Length in Hj. apply (nth_In _ none) in Hj. rewrite <- Order in Hj at 2.
      now apply in_flat_map in Hj as (e & ? & ->%repeat_spec). }
    exists (fun j => holding (nth j order none)). split; [apply own_split_iff; split|].
    - now intros j ?%Listed%Entries.
    - intros g Hg. specialize (Copies g Hg). cbv zeta in Copies.
      rewrite entry_sums, total_concat, total_map in Copies.
      replace (times g (all_goods _ _)) with (total (fun e => taken e * times g (holding e)) entries).
      + rewrite (total_ext _ (fun e => taken e * times g (holding e))) in Copies; [lia|].
        intros e _. rewrite total_map, <- total_scale. apply total_ext. intros. cbn [fst snd]. lia.
      + unfold all_goods. rewrite <- Totals, (total_permutation _ _ _ Order), total_concat, total_map.
        rewrite <- (map_nth_seq order none) at 1. now rewrite total_map, Length.
    - intros j Hj. destruct (Entries _ (Listed j Hj)) as (_ & Part & _ & Enough%real_le).
      rewrite (worth_of_bundle m), entry_array_of, (nth_map _ _ _ d) in Enough by easy.
      rewrite <- (nth_below (entitlement r) n j 1%positive Hj), Labels, (nth_map _ _ _ none) by lia. exact Enough.
  Qed.

  Lemma check_no_better_sound need proof : (chores r = false -> no_debts (row own) /\ forall w, 0 < need w) ->
    ensures (check_no_better n r s her parts need proof) (fun _ => forall P, own_split n m r i P ->
      ~ forall j, (j < n)%nat -> need (entitlement r j) <= total (whole_value own) (P j)).
  Proof.
    intros Goods. unfold check_no_better. set (by_prices := check_unmet _ _).
    assert (Prices : ensures by_prices (fun _ => forall P, own_split n m r i P ->
      ~ forall j, (j < n)%nat -> need (entitlement r j) <= total (whole_value own) (P j))).
    { eapply ensures_weaken; [apply check_unmet_sound|]. intros ? Unmet P HP Worth.
      eapply Unmet, own_split_meets; eauto. }
    clearbody by_prices. pose proof (parts_spread n r) as Spread.
    destruct parts as [|[w count] [|]]; try easy. destruct (_ || _) eqn:Plain; [easy|].
    apply orb_false_elim in Plain as [[Debts Need]%Goods _]. specialize (Need w).
    required Single. rewrite all_below in Single.
    eapply ensures_weaken; [apply check_upper_sound; [now apply descending_no_debts, open_worths_no_debts|lia]|].
    intros ? Refuted P [Fits Copies]%own_split_iff Worth.
    assert (Below : forall j g, (j < n)%nat -> In g (P j) -> (g < m)%nat) by (intros j g Hj; apply (Fits j Hj)).
    apply Refuted, (allocation_covers n m _ P); [rewrite open_worths_length; apply M| |].
    - enough (Distinct : NoDup (all_goods n P)) by now apply disjoint_iff in Distinct.
      apply times_distinct. intros g (j & Hj & Hg%(Below j g Hj))%in_all_goods.
      specialize (Copies g Hg). specialize (Single g Hg). lia.
    - intros j Hj. specialize (Worth j Hj). rewrite (total_ext _ (whole_value own)).
      { apply in_below, (in_map (entitlement r)) in Hj. rewrite <- Spread in Hj.
        apply in_app_or in Hj as [E%repeat_spec|[]]. cbn [fst] in E. rewrite E in Worth. lia. }
      intros g Hg. destruct (all_open _ _ _ _ _ _ (Fits j Hj) g Hg) as [Known Open%not_member_iff].
      rewrite open_worths_at, Open by now rewrite (row_length _ _ M : length (worths her) = m).
      assert (0 < times g (all_goods n P)) by (apply times_in, in_all_goods; eauto). specialize (Copies g Known).
      unfold in_stock. destruct (Z.ltb_spec 0 (most_used s g)); [easy|lia].
  Qed.

  Theorem check_splits_sound v low high given : (0 < n)%nat -> money r = None -> v i = real_value own ->
    (chores r = false -> no_debts (row own) /\ (0 <= Q2R high)%R) ->
    ensures (check_splits n m r (stock_under n m r) parts i b own low high given)
      (fun _ => share_within n m r v i (low, high)).
  Proof.
    intros Hn No_money Own Goods. unfold check_splits. skip. use (check_bundles_sound _ _ Hn) as _ Witness.
    apply field_ensures. intros proof. eapply ensures_weaken; [apply check_no_better_sound|].
    - intros [Debts High]%Goods. split; [easy|]. intros w. apply Z.lt_succ_r, (to_units_nonnegative m); [easy|].
      rewrite Q2R_mult. apply Rmult_le_pos; [apply Rlt_le, Rdiv_lt_0_compat; apply real_positive|easy].
    - cbv beta. intros _ Refuted. apply squeeze; rewrite ?Own; try easy.
      + now setoid_rewrite Q2R_mult in Witness.
      + intros P HP Worth. apply (Refuted P HP). intros j Hj%Worth. apply (above_in_units m _ _ _ M).
        now rewrite Q2R_mult.
  Qed.
End Splits.
