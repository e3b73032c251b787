(** What it means to meet a market; splits lose no way to meet it; and allocations meet the market of the rules. *)

From Certify.soundness Require Import Instance Rules.
From Certify.checker Require Export Market.

Notation drawn m tallied k := (fun g => total (fun e => is k (fst e) * snd e) (draws m tallied g)).

Lemma drawn_total m tallied k set : total (drawn m tallied k) set =
  times k set + total (fun t => is k (m + fst t) * size_of_set (snd t) set) tallied.
Proof.
  unfold draws. cbn [total fst snd]. rewrite total_add. f_equal; [apply total_ext; lia|].
  rewrite (total_ext _ (fun g => total (fun t => is k (m + fst t) * size_in (snd t) g) tallied)), total_swap.
  - apply total_ext. intros t _. apply total_scale.
  - intros g _. rewrite total_map. apply total_ext. now intros [].
Qed.

Lemma drawn_at_least m tallied k set : 0 <= times k set <= total (drawn m tallied k) set.
Proof.
  rewrite drawn_total. split; [rewrite times_count; lia|].
  enough (0 <= total (fun t => is k (m + fst t) * size_of_set (snd t) set) tallied) by lia.
  apply total_nonnegative. intros t _. apply Z.mul_nonneg_nonneg; [unfold is; now destruct (_ =? k)%nat|].
  apply total_nonnegative. auto using size_in_nonnegative.
Qed.

Section Serving.
  Variables (m : nat) (rivals : nat -> list nat).

  Record fits (closed : list nat) (room : Z) (caps : list (sizes * Z)) (set : list nat) : Prop := {
    no_repeats : NoDup set;
    all_open : forall g, In g set -> (g < m)%nat /\ ~ In g closed;
    no_clash : no_rivals rivals set;
    within_room : size set <= room;
    keeps_caps : forall cap, In cap caps -> size_of_set (fst cap) set <= snd cap
  }.

  Definition will_do (b : buyer) (set : list nat) : Prop :=
    length (worths b) = m /\ fits (closed b) (room b) (caps b) set /\ fewest b <= size set /\
      need b <= total (at_good (worths b)) set.

  (** Sets that will do for each agent of each buyer draw [used k] of each resource k. *)
  Fixpoint serves (buyers : list buyer) (used : nat -> Z) : Prop :=
    match buyers with
    | [] => forall k, used k = 0
    | b :: others => exists sets rest,
        length sets = how_often b /\ Forall (will_do b) sets /\ serves others rest /\
        forall k, used k = total (drawn m (tallied b) k) (concat sets) + rest k
    end.

  Lemma serves_last b set buyers : how_often b = 1%nat -> will_do b set ->
    forall used, serves buyers used -> serves (buyers ++ [b]) (fun k => used k + total (drawn m (tallied b) k) set).
  Proof.
    intros One Will. induction buyers as [|first buyers IH]; intros used.
    - intros Nothing. exists [set], (fun _ => 0). repeat split; auto. intros k. cbn [concat].
      rewrite app_nil_r, Nothing. lia.
    - intros (sets & rest & ? & ? & Rest%IH & Used). exists sets. eexists. repeat split; [easy..|exact Rest|].
      intros k. rewrite Used. lia.
  Qed.

  Lemma serves_nonnegative buyers k : forall used, serves buyers used -> 0 <= used k.
  Proof.
    induction buyers as [|b buyers IH]; intros used; [now intros ->|].
    intros (sets & rest & _ & _ & ?%IH & ->). pose proof (drawn_at_least m (tallied b) k (concat sets)). lia.
  Qed.
End Serving.

Notation fits_buyer s b := (fits (kinds s) (rivals s) (closed b) (room b) (caps b)).

Definition met (mk : market) : Prop :=
  let s := on_offer mk in
  exists used, serves (kinds s) (rivals s) (buyers mk) used /\
    forall k, (k < kinds s + tally_count s)%nat -> least_used s k <= used k <= most_used s k.

(** To meet a market, give each of some [holders] a set, and count goods and tallies apart. *)
Lemma met_by s buyers (holders : list nat) tallied P :
  serves (kinds s) (rivals s) buyers
    (fun k => total (fun j => total (drawn (kinds s) (tallied j) k) (P j)) holders) ->
  (forall j g, In j holders -> In g (P j) -> (g < kinds s)%nat) ->
  (forall g, (g < kinds s)%nat -> least_used s g <= times g (concat (map P holders)) <= most_used s g) ->
  (forall t, (t < tally_count s)%nat ->
     least_used s (kinds s + t)
     <= total (fun j => total (fun e => is t (fst e) * size_of_set (snd e) (P j)) (tallied j)) holders
     <= most_used s (kinds s + t)) ->
  met {| on_offer := s; buyers := buyers |}.
Proof.
  intros Serves Known Goods Tallies. eexists. split; [exact Serves|]. cbn [on_offer]. intros k Hk.
  destruct (le_lt_dec (kinds s) k) as [[t [-> _]]%Nat.le_exists_sub|Good].
  - rewrite Nat.add_comm. erewrite total_ext; [apply Tallies; lia|]. intros j Hj. cbv beta.
    rewrite drawn_total, (total_zero (is _)).
    + apply total_ext. intros e _. unfold is.
      destruct (Nat.eqb_spec (fst e) t), (Nat.eqb_spec (kinds s + fst e) (kinds s + t)); lia.
    + intros g Hg%(Known j _ Hj). unfold is. destruct (Nat.eqb_spec g (kinds s + t)); lia.
  - specialize (Goods k Good). rewrite total_concat, total_map in Goods. erewrite total_ext; [exact Goods|].
    intros j _. cbv beta. rewrite drawn_total, (total_zero _ (tallied j)); [lia|].
    intros e _. unfold is. destruct (Nat.eqb_spec (kinds s + fst e) k); lia.
Qed.

Lemma supply_of_good m rivals copies sums g : (g < m)%nat ->
  entry (0, 0) (supply (stock_of m rivals copies sums)) g = copies g.
Proof.
  intros H. cbn [stock_of supply]. now rewrite entry_array_of, app_nth1, nth_below
    by now rewrite ?map_length, ?length_below.
Qed.

Lemma supply_of_tally m rivals copies sums t :
  entry (0, 0) (supply (stock_of m rivals copies sums)) (m + t) = nth t sums (0, 0).
Proof.
  cbn [stock_of supply]. rewrite entry_array_of, app_nth2; rewrite map_length, length_below; [f_equal|]; lia.
Qed.

(** * Splits *)

Lemma hd_skipn {A} (d : A) k : forall l, hd d (skipn k l) = nth k l d.
Proof. induction k; intros [|]; simpl; auto. Qed.

Section Split.
  Variables (s : stock) (g : nat).
  Notation will_do := (will_do (kinds s) (rivals s)).
  Notation serves := (serves (kinds s) (rivals s)).
  Notation sold b k := (total (fun e => is k (fst e) * snd e) (draws (kinds s) (tallied b) g)).

  Lemma denied_will_do b set : will_do b set -> ~ In g set -> will_do (denied b g) set.
  Proof.
    intros (Row & [? Open ? ? ?] & Enough) Out. split; [easy|split; [|easy]]. split; try easy.
    intros h Hh. destruct (Open h Hh). simpl. intuition congruence.
  Qed.

  Lemma owner_will_do b set rest : will_do b set -> Permutation set (g :: rest) -> will_do (owner s b g) rest.
  Proof.
    intros (Row & [Distinct Open Peace Room Caps] & Fewest & Need) P.
    assert (Inside : forall h, In h (g :: rest) -> In h set) by (intros h; now rewrite P).
    rewrite P in Distinct. apply NoDup_cons_iff in Distinct as [Out Distinct].
    rewrite (size_permutation _ _ P), size_cons in *. rewrite (total_permutation _ _ _ P) in Need.
    split; [easy|]. cbn [owner closed room fewest need worths caps]. rewrite hd_skipn. cbn [total] in Need.
    unfold at_good at 1 in Need.
    split; [split|lia]; [easy| |intros x y ? ?; apply Peace; auto with datatypes|lia|].
    - intros h Hh. destruct (Open h) as [? ?]; [auto with datatypes|]. split; [easy|].
      intros [->|[Rival|]%in_app_or]; try easy. revert Rival. apply Peace; auto with datatypes.
    - intros ? ([l most] & <- & Cap%Caps)%in_map_iff. rewrite (total_permutation _ _ _ P) in Cap.
      cbn [total fst snd] in *. lia.
  Qed.

  Definition divides (b : buyer) (whole given withheld : list buyer) : Prop :=
    forall used, serves whole used ->
    serves withheld used \/ exists rest, serves given rest /\ forall k, used k = sold b k + rest k.

  Lemma split_first b after : divides b (b :: after)
    (if (how_often b =? 1)%nat then
      owner s b g :: after else one_fewer b :: after ++ [owner s b g]) (denied b g :: after).
  Proof.
    intros used (sets & rest & Count & Will & Rest & Used).
    destruct (in_dec Nat.eq_dec g (concat sets)) as [(set & Hset & [others P]%in_split_permutation)%in_concat|Out].
    - right. apply in_split in Hset as (x & y & ->). rewrite app_length in Count. simpl in Count.
      apply Forall_app in Will as [Wx Wy]. pose proof (owner_will_do _ _ _ (Forall_inv Wy) P) as Owner.
      exists (fun k => total (drawn (kinds s) (tallied b) k) (concat (x ++ y) ++ others) + rest k). split.
      2: { intros k. rewrite Used, !concat_app. cbn [concat]. rewrite !total_app, (total_permutation _ _ _ P).
           cbn [total]. lia. }
      destruct (Nat.eqb_spec (how_often b) 1).
      + destruct x, y; simpl in Count; try lia. exists [others], rest. cbn [concat app]. rewrite app_nil_r. auto.
      + exists (x ++ y). eexists. repeat split; [rewrite app_length; simpl; lia| |now apply serves_last; eauto|].
        * apply Forall_app. split; [exact Wx|exact (Forall_inv_tail Wy)].
        * intros k. rewrite total_app. cbn [one_fewer like owner tallied]. lia.
    - left. exists sets, rest. repeat split; try easy. rewrite Forall_forall in *. intros set Hset.
      apply denied_will_do; [auto|]. intros Hg. apply Out, in_concat. eauto.
  Qed.

  Lemma split_later b before : forall whole given withheld, divides b whole given withheld ->
    divides b (rev_append before whole) (rev_append before given) (rev_append before withheld).
  Proof.
    induction before as [|first before IH]; intros whole given withheld H; [easy|]. apply IH.
    intros used (sets & rest & ? & ? & [?|(others & ? & Rest)]%H & Used); [left; exists sets, rest; auto|right].
    exists (fun k => total (drawn (kinds s) (tallied first) k) (concat sets) + others k).
    split; [exists sets, others; auto|]. intros k. rewrite Used, Rest. lia.
  Qed.

  Lemma one_sold_supply b k :
    entry (0, 0) (supply (one_sold s b g)) k = (least_used s k - sold b k, most_used s k - sold b k).
  Proof.
    unfold least_used, most_used. cbn [one_sold supply]. generalize (supply s).
    induction (draws _ _ _) as [|[j z] l IH]; intros a; cbn [fold_left total fst snd].
    - destruct entry. cbn [fst snd]. f_equal; lia.
    - rewrite IH, entry_change. set (later := total _ l). unfold is.
      destruct (j =? k)%nat; cbn [fst snd]; f_equal; lia.
  Qed.

  Lemma split_at_sound after : forall place before, ensures (split_at s g place before after)
    (fun new => met {| on_offer := s; buyers := rev_append before after |} -> Exists met new).
  Proof.
    induction after as [|b after IH]; intros place before; [easy|]. cbn [split_at].
    destruct (place =? 0)%nat; [|apply (IH _ (b :: before))]. skip. apply pass_ensures.
    intros (used & [Serves|(rest & Serves & Used)]%(split_later b before _ _ _ (split_first b after)) & Stock).
    - right. left. now exists used.
    - left. exists rest. split; [easy|]. intros k Hk%Stock. cbn [on_offer] in *. unfold least_used, most_used.
      rewrite one_sold_supply. rewrite Used in Hk. cbn [fst snd]. lia.
  Qed.
End Split.

Lemma open_worths_length available b : length (open_worths available b) = length (worths b).
Proof. unfold open_worths, numbered. rewrite map_length, combine_length, seq_length. lia. Qed.

Lemma open_worths_no_debts available b : no_debts (worths b) -> no_debts (open_worths available b).
Proof. intros Nonnegative ? ([g z] & <- & ?%in_combine_r)%in_map_iff. destruct (_ && _); [auto|easy]. Qed.

Lemma open_worths_at available b g : (g < length (worths b))%nat ->
  at_good (open_worths available b) g = if available g && negb (member (tally (closed b)) g) then
    at_good (worths b) g else 0.
Proof. intros H. unfold open_worths, at_good. now rewrite (numbered_by_index _ 0), map_map, nth_below. Qed.

(** * The market of the rules *)

Section Rules.
  Variables (n m : nat) (r : rules).
  Hypothesis Sets : promises_are_sets m r.
  Notation s := (stock_under n m r).

  Notation her i row := (buyer_under r s (capped n r) i row).

  Lemma most_left g : (g < m)%nat -> most_used s g = Z.of_nat (most_copies r g) - Z.of_nat (uses n (promised r) g).
  Proof. intros H. unfold most_used, stock_under. now rewrite supply_of_good, entry_tally, uses_times. Qed.

  Lemma least_left g : (g < m)%nat -> least_used s g = Z.of_nat (least_copies r g) - Z.of_nat (uses n (promised r) g).
  Proof. intros H. unfold least_used, stock_under. now rewrite supply_of_good, entry_tally, uses_times. Qed.

  Lemma in_capped q i : In q (entry [] (capped n r) i) <-> In q (quotas r) /\ capping q = true /\ In i (among q).
  Proof.
    unfold capped. rewrite in_by_label, <- flat_map_concat_map, in_flat_map. setoid_rewrite filter_In.
    setoid_rewrite in_map_iff. split; [now intros (? & ? & ? & [= -> ->] & ?)|intros (? & ? & ?); eauto 6].
  Qed.

  (** A quota that is not [capping] allows every set of goods. *)
  Lemma caps_iff i row set : NoDup (promised r i ++ set) -> under_caps r i (promised r i ++ set) <->
    forall cap, In cap (caps (her i row)) -> size_of_set (fst cap) set <= snd cap.
  Proof.
    intros Distinct. cbn [buyer_under caps]. split.
    - intros Caps ? (q & <- & (Hq & Capping & Hi)%in_capped)%in_map_iff. unfold capping in Capping.
      specialize (Caps q Hq). destruct (applies q); try easy. apply Caps, inj_le in Hi; [|easy].
      rewrite bulk_total, total_app in Hi. cbn [fst snd]. rewrite size_of_tally. lia.
    - intros Caps q Hq Each Hi. apply Nat2Z.inj_le. rewrite bulk_total. destruct (capping q) eqn:Capping.
      + specialize (Caps _ (in_map _ _ q (proj2 (in_capped q i) (conj Hq (conj Capping Hi))))).
        cbn [fst snd] in Caps. rewrite size_of_tally in Caps. rewrite total_app. lia.
      + unfold capping in Capping. rewrite Each in Capping. pose proof (size_at_most_all (sized q) _ Distinct). lia.
  Qed.

  Lemma permitted_iff i row set : permitted m r i set <-> fits_buyer s (her i row) set.
  Proof.
    pose proof (caps_iff i row set) as Same_caps. revert Same_caps. generalize (caps (her i row)). intros limits.
    unfold permitted, may_hold. fold (under_caps r i (promised r i ++ set)).
    rewrite <- (no_clash_iff m), nodup_app, app_length. intros Same_caps.
    cbn [buyer_under closed room stock_under stock_of kinds rivals]. destruct (Sets i) as [Promised Known].
    rewrite Forall_forall in Known.
    set (own := promised r i) in *. set (rival := entry [] (rivals_under m r)). set (barred := forbidden r i ++ _).
    assert (Mutual : forall g h, In h (rival g) -> In g (rival h))
      by (intros g h; unfold rival; rewrite !in_rivals; tauto).
    assert (Barred : forall h, In h barred <-> In h (forbidden r i) \/ exists g, In g own /\ In h (rival g)).
    { intros h. unfold barred. now rewrite in_app_iff, <- flat_map_concat_map, in_flat_map. }
    pose proof (none_in_iff barred own) as Own. split.
    - intros ((_ & Distinct & Apart) & Load & Allowed & Peace & Caps).
      assert (Free : forall h, In h (own ++ set) -> ~ In h barred).
      { intros h Hh [|(g & Hg & Rival)]%Barred; [now apply (Allowed h)|]. revert Rival.
        apply Peace; auto using in_or_app. }
      rewrite (proj2 Own) by (intros g Hg ?; apply (Free g); auto using in_or_app).
      split; [easy| |intros g h ? ?; apply Peace; auto using in_or_app|unfold size; lia|now apply Same_caps].
      intros g Hg. split; [apply Allowed; auto using in_or_app|].
      intros [H|H]%in_app_or; [now apply (Apart g)|revert H; apply Free; auto using in_or_app].
    - intros [Distinct Open Peace Room Caps]. destruct none_in; [|unfold size in Room; lia].
      assert (Free : forall h, In h (own ++ set) -> (h < m)%nat /\ ~ In h barred).
      { intros h [H|H]%in_app_or; [split; [auto|intros ?; now apply (proj1 Own eq_refl h)]|].
        specialize (Open h H). rewrite in_app_iff in Open. tauto. }
      assert (Apart : forall g, In g own -> ~ In g set) by (intros g Hg Closed%Open; rewrite in_app_iff in Closed;
        tauto).
      split; [easy|]. split; [unfold size in Room; lia|]. split; [|split; [|now apply Same_caps]].
      + intros g [? Not]%Free. rewrite Barred in Not. tauto.
      + intros g h Hg Hh Rival. destruct (Free g Hg) as [_ Ng], (Free h Hh) as [_ Nh]. rewrite Barred in Ng, Nh.
        apply in_app_or in Hg as [|Hg]; [eauto|]. apply in_app_or in Hh as [|Hh]; [eauto 6|]. now apply (Peace g h).
  Qed.

  Hypothesis Known : known_agents n r.

  Lemma allocation_meets row need A : obeys n m r A ->
    (forall i, (i < n)%nat -> length (row i) = m /\ need i <= total (at_good (row i)) (unpromised r i (A i))) ->
    met (market_under n m r row need).
  Proof.
    intros Obeys Needs. pose proof (fun i => obeys_permitted n m r A i Sets Obeys) as Permitted.
    unfold market_under. set (labelled := concat _). set (U i := unpromised r i (A i)).
    assert (Split : forall f who, (forall i, In i who -> (i < n)%nat) ->
      total (fun i => total f (A i)) who =
      total (fun i => total f (promised r i)) who + total (fun i => total f (U i)) who).
    { intros f who Below. rewrite <- total_add. apply total_ext. intros i [P _]%Below%Permitted.
      now rewrite (total_permutation _ _ _ P), total_app. }
    apply (met_by _ _ (below n) (entry [] (by_label n labelled)) U).
    - generalize (fun i => proj1 (in_below i n)). generalize (by_label n labelled). intros adding.
      induction (below n) as [|i l IH]; intros Below; [easy|]. exists [U i]. eexists.
      repeat split; [|apply IH; auto with datatypes|intros k; cbn [concat]; now rewrite app_nil_r].
      assert (Hi : (i < n)%nat) by auto with datatypes. constructor; [|constructor].
      destruct (Needs i Hi), (Permitted i Hi) as [P%Permutation_length ?].
      split; [easy|split; [now apply (permitted_iff i (row i))|]].
      split; [|easy]. destruct (proj1 Obeys i Hi) as (_ & _ & Load). rewrite app_length in P.
      cbn [like buyer_under fewest]. unfold size, U. lia.
    - intros i g [_ Fits%(permitted_iff i [])]%in_below%Permitted Hg. now apply Fits.
    - intros g Hg. rewrite most_left, least_left by easy. pose proof (proj1 (proj2 Obeys) g Hg) as Copies.
      pose proof (uses_times n A g) as All. rewrite uses_times. unfold all_goods in *.
      rewrite total_concat, total_map in All. rewrite !total_concat, !total_map.
      rewrite Split in All by (intros i; apply in_below). lia.
    - intros t Ht. unfold least_used, most_used, stock_under in *. cbn [stock_of kinds tally_count] in Ht |- *.
      rewrite map_length in Ht. destruct (all_tallies r) as [|d] eqn:E in Ht; [easy|]. rewrite <- E in Ht. clear E.
      rewrite supply_of_tally, (nth_map _ _ _ d), total_by_label by
        (easy || (intros e (? & ([k [q [who l']]] & <- & Listed%in_combine_r)%in_map_iff & He)%in_concat;
                  apply in_map_iff in He as (i & <- & Hi); now apply (tally_agents n r q who l'))).
      unfold labelled. rewrite total_concat, total_map.
      set (drawn_by (e : quota * (list nat * sizes)) :=
        total (fun i => size_of_set (snd (snd e)) (U i)) (fst (snd e))).
      rewrite (total_ext _ (fun e => is t (fst e) * drawn_by (snd e))), (total_numbered _ _ d _ Ht)
        by (intros [k [q [who ?]]] _; rewrite total_map; cbn [fst snd]; apply total_scale).
      apply (nth_In _ d) in Ht. destruct (nth t _ d) as [q [who sizes]].
      pose proof (tally_agents _ _ _ _ _ Known Ht) as Below.
      apply in_all_tallies in Ht as [Hq Ht]. pose proof (proj2 (proj2 Obeys) q who sizes Hq Ht).
      pose proof (bulk_pooled sizes A who) as All. rewrite Split in All by easy.
      rewrite reached_holdings by easy. unfold drawn_by. cbn [less fst snd]. lia.
  Qed.
End Rules.
