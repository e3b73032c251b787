(** A proof by prices that passes shows that its market cannot be met. *)

From Certify.soundness Require Import Instance Rules Market Knapsack.
From Certify.checker Require Import Knapsack Prices.

Section Charges.
  (** [prices] has a price for each resource. *)
  Variables (s : stock) (prices : list Z).

  Definition bill (used : nat -> Z) : Z := total (fun k => at_good prices k * used k) (below (length prices)).

  Definition charge (tallied : list (nat * sizes)) (g : nat) : Z :=
    total (fun e => at_good prices (fst e) * snd e) (draws (kinds s) tallied g).

  Lemma bill_drawn tallied set : bill (fun k => total (drawn (kinds s) tallied k) set) = total (charge tallied) set.
  Proof.
    unfold bill. erewrite total_ext by (intros; symmetry; apply total_scale). rewrite total_swap.
    apply total_ext. intros g _. erewrite total_ext by (intros; symmetry; apply total_scale). rewrite total_swap.
    apply total_ext. intros [t z] _. cbn [fst snd].
    rewrite (total_ext _ (fun k => is k t * (at_good prices k * z))), total_is by lia.
    destruct (Nat.ltb_spec t (length prices)); [easy|]. unfold at_good. now rewrite nth_overflow.
  Qed.

  Definition costs_at_least (bid : buyer * Z) : Prop :=
    forall set, will_do (kinds s) (rivals s) (fst bid) set -> (forall g, In g set -> in_stock s g = true) ->
    snd bid <= total (charge (tallied (fst bid))) set.

  Lemma spending_sound bids : Forall costs_at_least bids ->
    forall used, serves (kinds s) (rivals s) (map fst bids) used ->
    (forall g, (g < kinds s)%nat -> used g <= most_used s g) ->
    total (fun '(b, cost) => Z.of_nat (how_often b) * cost) bids <= bill used.
  Proof.
    induction 1 as [|[b cost] bids Cost _ IH]; intros used.
    { intros Nothing _. apply total_nonnegative. intros k _. rewrite Nothing. lia. }
    intros (sets & rest & Count & Will & Rest & Used) Stock. cbn [total fst] in *.
    pose proof (fun k => drawn_at_least (kinds s) (tallied b) k (concat sets)) as Drawn.
    replace (bill used) with (total (charge (tallied b)) (concat sets) + bill rest).
    2: { rewrite <- bill_drawn. unfold bill. rewrite <- total_add. apply total_ext. intros k _. rewrite Used. lia. }
    apply Z.add_le_mono.
    - rewrite Forall_forall in Will.
      rewrite <- Count, Z.mul_comm, <- (total_constant cost sets : _ = _ * Z.of_nat _), total_concat. apply total_le.
      intros set Hset. apply Cost; [auto|]. intros g Hg. destruct (Will set Hset) as (_ & Fits & _).
      specialize (Stock g (proj1 (all_open _ _ _ _ _ _ Fits g Hg))). rewrite Used in Stock. specialize (Drawn g).
      assert (0 < times g (concat sets)) by (apply times_in, in_concat; eauto).
      pose proof (serves_nonnegative _ _ _ g _ Rest). apply Z.ltb_lt. lia.
    - apply (IH _ Rest). intros g Hg%Stock. rewrite Used in Hg. specialize (Drawn g). lia.
  Qed.
End Charges.

Lemma total_filter {A} (f : A -> Z) p l : (forall x, p x = false -> f x = 0) -> total f (filter p l) = total f l.
Proof. intros H. induction l as [|x l IH]; [easy|]. simpl. destruct (p x) eqn:E; [simpl|apply H in E]; lia. Qed.

Lemma prices_to_sound work s prices tolls tallied : length prices = kinds s ->
  ensures (prices_to work (numbered 0 prices) (array_of tolls) tallied)
    (fun own => own = map (fun g => (g, charge s (prices ++ tolls) tallied g)) (below (kinds s))).
Proof.
  intros Length. unfold prices_to. skip. set (tolled := filter _ tallied).
  rewrite (map_ext_in _ (fun g =>
    (g, nth g prices 0 + total (fun t => entry 0 (array_of tolls) (fst t) * size_in (snd t) g) tolled))).
  - rewrite (numbered_by_index prices 0), Length. destruct tolled as [|first others].
    { apply pass_ensures, map_ext. intros g. now rewrite Z.add_0_r. }
    skip. apply pass_ensures. rewrite map_map. apply map_ext. intros g. do 2 f_equal.
    rewrite entry_sums, total_concat, total_map. apply total_ext. intros [t l] _.
    rewrite total_map, size_in_is, <- total_scale. apply total_ext. intros [] _. cbn [fst snd]. lia.
  - intros g Hg%in_below. f_equal. unfold charge, draws, tolled, at_good. cbn [total fst snd].
    rewrite app_nth1, Z.mul_1_r, total_map, total_filter by (intros; lia). f_equal. apply total_ext. intros [t l] _.
    cbn [fst snd]. now rewrite <- Length, app_nth2_plus, entry_array_of.
Qed.

Lemma check_prices_sound mk given : ensures (check_prices mk given) (fun _ => ~ met mk).
Proof.
  unfold check_prices. set (s := on_offer mk). skip. use exactly_length as prices Prices.
  use exactly_length as costs Costs. use exactly_length as hints Hints.
  apply (bind_ensures _ _ (fun tolls => length tolls = tally_count s)).
  { apply optional_field_ensures; [now rewrite map_length, length_below|apply exactly_length]. }
  intros tolls Tolls. required Total%Z.ltb_lt. set (bids := combine (buyers mk) costs) in *.
  eapply ensures_weaken.
  { apply (every_ensures (fun entry => costs_at_least s (prices ++ tolls) (fst (snd entry)))).
    intros [place [[b cost] hint]] _. apply inside_ensures. use (prices_to_sound _ s _ _ _ Prices) as own ->.
    intros ? ? ? Passed set Will Stock. exact (check_cost_sound _ _ _ _ _ _ _ Will Stock _ _ _ Passed). }
  intros _ Dear%(Forall_map snd (fun entry =>
    costs_at_least s (prices ++ tolls) (fst entry)))%(Forall_map fst) (used & Serves & Stock).
    fold s in Serves, Stock.
  rewrite map_snd_numbered, map_fst_combine, firstn_all2 in Dear by (unfold bids; rewrite combine_length; lia).
  apply (Z.lt_nge _ _) in Total. apply Total. transitivity (bill (prices ++ tolls) used).
  - apply (spending_sound s _ _ Dear); [unfold bids; now rewrite map_fst_combine, Costs, firstn_all|].
    intros g Hg. apply Stock. lia.
  - rewrite (numbered_by_index _ 0), total_map. apply total_le. intros k Hk%in_below. rewrite app_length in Hk.
    specialize (Stock k ltac:(lia)). pose proof (serves_nonnegative _ _ _ k _ Serves).
    unfold takings, at_good. destruct (Z.leb_spec 0 (nth k (prices ++ tolls) 0)); nia.
Qed.

Lemma check_step_sound mk given : ensures (check_step mk given) (fun new => met mk -> Exists met new).
Proof.
  unfold check_step. destruct has.
  - do 4 skip. destruct mk. apply split_at_sound.
  - use check_prices_sound as _ Unmet. now apply pass_ensures.
Qed.

Theorem check_unmet_sound mk proof : ensures (check_unmet mk proof) (fun _ => ~ met mk).
Proof.
  unfold check_unmet. do 3 skip. eapply bind_ensures.
  - apply (fold_ensures (fun _ pending => met mk -> Exists met pending)); [now left|].
    intros _ [count given] [|top rest] _ Pending; apply inside_ensures; [easy|]. do 2 skip.
    use check_step_sound as new New. apply pass_ensures. rewrite Exists_app. rewrite Exists_cons in Pending. tauto.
  - cbv beta. intros pending Pending. finally ->%Nat.eqb_eq%length_zero_iff_nil. now rewrite Exists_nil in Pending.
Qed.
