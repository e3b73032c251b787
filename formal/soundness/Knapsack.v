(** If the knapsack passes, no bundle that will do is below the cost. *)

From Certify.soundness Require Import Instance Rules Market.
From Certify.checker Require Import Knapsack.

Lemma undominated_sound (good : part -> Prop) parts :
  (forall p q, dominates p q = true -> good p -> good q) -> Forall good (undominated parts) -> Forall good parts.
Proof.
  intros Dominates. unfold undominated. rewrite <- (sort_permutation part_before parts) at 2.
  rewrite <- fold_left_rev_right. intros H. rewrite Permutation_rev. revert H.
  induction (rev (sort part_before parts)) as [|q l IH]; [easy|]. cbn [fold_right].
  destruct (fold_right _ _ l) as [|p kept]; [|destruct (dominates p q) eqn:E]; intros H; inversion H; eauto.
Qed.

Section Knapsack.
  Variables (work cost rate per : Z) (later_rivals : nat -> list nat) (cap_sizes : list (array Z))
            (lowest highest : Z).
  Hypotheses (rate_nonnegative : 0 <= rate) (per_positive : 0 < per)
             (sizes_nonnegative : Forall (fun table => forall g, 0 <= entry 0 table g) cap_sizes).

  Definition priced (o : offer) : Prop := margin o = per * price o - rate * gain o.

  Lemma margins_total l : Forall priced l -> total margin l = per * total price l - rate * total gain l.
  Proof. induction 1 as [|o l E _ IH]; cbn [total]; [|red in E]; lia. Qed.

  Lemma priced_sublist b l : sublist b l -> Forall priced l -> Forall priced b.
  Proof. intros Part. apply incl_Forall. intros o. now apply sublist_in. Qed.

  Notation leaves_room more := (Forall2 (fun table left => total (fun o => entry 0 table (offered o)) more <= left)).

  Lemma room_left more left : leaves_room more cap_sizes left -> forallb (Z.leb 0) left = true.
  Proof.
    intros H. revert sizes_nonnegative. induction H as [|table z tables left Room _ IH]; [easy|].
    intros [Sizes Others]%Forall_cons_iff. cbn [forallb]. rewrite IH by easy.
    pose proof (total_nonnegative _ more (fun o _ => Sizes (offered o))). lia.
  Qed.

  Definition completes (p : part) (more : list offer) : Prop :=
    (forall o o', In o more -> In o' more -> ~ In (offered o') (later_rivals (offered o))) /\
    (forall o, In o more -> ~ In (offered o) (barred p)) /\
    leaves_room more cap_sizes (rooms p) /\ lack p <= total gain more /\ wanted p <= size more <= space p.

  (** However these offers complete the part, it reaches the cost. *)
  Definition safe (offers : list offer) (p : part) : Prop :=
    forall more, sublist more offers -> completes p more -> cost <= paid p + total price more.

  Lemma dominated_safe offers p q : dominates p q = true -> safe offers p -> safe offers q.
  Proof.
    unfold dominates, compare_ways. destruct (Z.compare_spec (space p) (space q)); try easy.
    destruct (Z.compare_spec (wanted p) (wanted q)); try easy. destruct lexicographic eqn:E; try easy.
    destruct (lexicographic Z.compare) eqn:Rooms; try easy.
    apply (lexicographic_equal _ Nat.compare_eq) in E. apply (lexicographic_equal _ Z.compare_eq) in Rooms.
    intros [?%Z.leb_le ?%Z.leb_le]%andb_prop Safe more Part (Peace & Free & ? & ?).
    enough (cost <= paid p + total price more) by lia. apply (Safe more Part). unfold completes. rewrite E, Rooms.
    intuition lia.
  Qed.

  Definition describes (s : shelf) (offers : list offer) : Prop :=
    remaining s = size offers /\ bargains s = total bargain offers /\ ascending margin offers /\
      Forall priced offers /\ forall more, sublist more offers -> lowest <= total gain more <= highest.

  Lemma hopeless_safe s offers p :
    describes s offers -> dear_enough cost p = true ->
    hopeful cost rate per highest s offers p = false -> safe offers p.
  Proof.
    intros (_ & Bargains & Ascending & Priced & Gains) Dear Hopeless more Part (_ & _ & _ & Lack & Size).
    specialize (Gains _ Part).
    pose proof (margins_total more (priced_sublist _ _ Part Priced)) as Margins. destruct more as [|o more].
    - unfold dear_enough in Dear. rewrite !orb_true_iff, !Z.ltb_lt, Z.leb_le in Dear. cbn in *. lia.
    - assert (Some : Z.max 1 (wanted p) <= size (o :: more) <= space p).
      { rewrite size_cons in *. pose proof (size_nonnegative more). lia. }
      pose proof (lowest_sum_sound _ _ Ascending _ _ _ 0 Part Some) as Lowest.
      pose proof (sublist_total margin _ _ Part : total bargain offers <= _) as All.
      unfold hopeful in Hopeless. apply andb_false_iff in Hopeless as [?|H%Z.leb_gt]; [lia|].
      destruct takes_all_bargains; nia.
  Qed.

  Lemma consider_safe s o later parts : describes s (o :: later) ->
    Forall (safe later) (consider later_rivals cap_sizes lowest s o parts) -> Forall (safe (o :: later)) parts.
  Proof.
    intros (Remaining & _ & _ & _ & Gains)
      [Left Taken]%(undominated_sound _ _ (dominated_safe later))%Forall_app.
    rewrite Forall_map in Left. rewrite Forall_forall in Left, Taken |- *.
    intros p Hp more Part (Peace & Free & Rooms & Lack & Size).
    inversion Part as [|? rest ? Later|? ? ? Later]; subst; cbn [total] in *; rewrite ?size_cons in *.
    - set (next := take lowest o (later_rivals (offered o))
                     (map (fun table => entry 0 table (offered o)) cap_sizes)) in *.
      assert (Fewer : leaves_room rest cap_sizes (rooms (next p))).
      { cbn [next take rooms]. clear - Rooms. induction Rooms; constructor; [lia|easy]. }
      rewrite Z.add_assoc. refine (Taken (next p) _ rest Later _).
      + apply filter_In. split; [|exact (room_left _ _ Fewer)].
        apply in_map, filter_In. split; [easy|]. apply negb_true_iff, not_true_iff_false.
        intros (? & ? & <-%Nat.eqb_eq)%existsb_exists. now apply (Free o); [left|].
      + split; [intros ? ? ? ?; apply Peace; now right|].
        split; [|split; [easy|]]; cbn [next take barred lack wanted space].
        * intros o' Ho' H%without_repeats_sound. rewrite merge_permutation in H.
          apply in_app_or in H as [H|H]; revert H; [apply Peace|apply Free]; auto with datatypes.
        * specialize (Gains rest ltac:(now constructor)). pose proof (size_nonnegative rest). lia.
    - apply (Left p Hp more Later). split; [easy|]. split; [|split; [easy|]]; cbn [leave barred lack wanted space].
      + intros o' Ho' [H _]%filter_In. now apply (Free o').
      + pose proof (sublist_size _ _ Later). lia.
  Qed.

  Lemma still_hopeful_sound s offers parts : describes s offers ->
    ensures (still_hopeful work cost rate per cap_sizes highest s offers parts) (fun found => forall left,
      found = Some left ->
      Forall (fun p => dear_enough cost p = true) left /\ (Forall (safe offers) left -> Forall (safe offers) parts)).
  Proof.
    intros Describes. unfold still_hopeful. do 2 skip. apply pass_ensures. destruct forallb eqn:Dear; [|easy].
    intros ? [= <-]. rewrite forallb_forall in Dear.
    rewrite !Forall_forall. setoid_rewrite filter_In. split; [intros p []; auto|]. intros Safe p Hp.
    destruct (hopeful cost rate per highest s offers p) eqn:E; eauto using hopeless_safe.
  Qed.

  Lemma go_through_sound offers : forall s parts, describes s offers ->
    ensures (go_through work cost rate per later_rivals cap_sizes lowest highest offers s parts)
      (fun dear => dear = true -> Forall (safe offers) parts).
  Proof.
    induction offers as [|o later IH]; intros s parts Describes budget result unspent; cbn [go_through];
      (destruct still_hopeful as [[left|]|] eqn:E; [|now intros [= <-]|easy]);
      destruct (still_hopeful_sound _ _ _ Describes _ _ _ E _ eq_refl) as [Dear Safe]; intros Passed Result;
        apply Safe.
    - revert Dear. apply Forall_impl. intros p Dear more Part (_ & _ & _ & ?). inversion Part. subst.
      unfold dear_enough in Dear. rewrite !orb_true_iff, !Z.ltb_lt, Z.leb_le in Dear. cbn in *. lia.
    - destruct left as [|p left]; [constructor|]. apply (consider_safe s _ _ _ Describes). revert Passed Result.
      apply IH.
      destruct Describes as (? & ? & [? _]%StronglySorted_inv & ?%Forall_inv_tail & Gains). rewrite size_cons in *.
      unfold describes. cbn [without remaining bargains total] in *. do 4 (split; [easy || lia|]).
      intros more Part. apply Gains. now constructor.
  Qed.
End Knapsack.

(** A good that gains the [most] makes up for all the losses, so no good need gain more. *)
Lemma capped_total (f : nat -> Z) most l : 0 <= most ->
  let losses := total (fun g => Z.min 0 (f g)) l in
  losses <= total (fun g => Z.min (f g) most) l /\
  Z.min (total f l) (most + losses) <= total (fun g => Z.min (f g) most) l.
Proof. intros ?. cbv zeta. induction l as [|g l IH]; cbn [total]; lia. Qed.

Lemma one_and_the_gains (f : nat -> Z) g set rest all : In g set -> Permutation all (set ++ rest) ->
  total f set <= f g + total (fun h => Z.max 0 (f h)) all.
Proof.
  intros [others Own]%in_split_permutation All.
  rewrite (total_permutation _ _ _ All), total_app, !(total_permutation _ _ _ Own). cbn [total].
  pose proof (total_le f _ others (fun h _ => Z.le_max_r 0 (f h))).
  pose proof (total_nonnegative _ rest (fun h _ => Z.le_max_l 0 (f h))). lia.
Qed.

Lemma part_as_sublist {A} (f : nat -> A) set goods l :
  NoDup set -> incl set goods -> Permutation l (map f goods) -> exists b, sublist b l /\ Permutation (map f set) b.
Proof.
  intros Distinct Inside P. destruct (part_of set goods Distinct Inside) as [rest E].
  apply (sublist_of_permutation l _ (map f rest)). now rewrite P, E, map_app.
Qed.

Lemma filter_map {A B} (f : A -> B) p l : filter p (map f l) = map f (filter (fun x => p (f x)) l).
Proof. induction l as [|x l IH]; [easy|]. simpl. destruct (p (f x)); simpl; congruence. Qed.

Theorem none_cheaper_sound work cost rate per later_rivals b at_least lacking offers
    (offer_of : nat -> offer) goods set :
  0 <= rate -> 0 < per -> (forall g, offered (offer_of g) = g /\ priced rate per (offer_of g)) ->
  Permutation offers (map offer_of goods) -> ascending margin offers ->
  NoDup set -> incl set goods -> no_rivals later_rivals set -> at_least <= size set <= room b ->
  (forall cap, In cap (caps b) -> size_of_set (fst cap) set <= snd cap) ->
  lacking <= total gain (map offer_of set) ->
  ensures (none_cheaper work cost rate per later_rivals (cap_tables b) b at_least lacking offers)
    (fun dear => dear = true -> cost <= total price (map offer_of set)).
Proof.
  intros Rate Per Offers Sorted Ascending Distinct Inside Peace Size Caps Gain.
  destruct (part_as_sublist offer_of set goods offers Distinct Inside Sorted) as (more & Part & P).
  assert (Sizes : Forall (fun table => forall g, 0 <= entry 0 table g) (cap_tables b)).
  { apply Forall_map, Forall_forall. intros cap _ g. rewrite entry_size_table. apply size_in_nonnegative. }
  assert (Rooms : Forall2 (fun table left => total (fun o => entry 0 table (offered o)) more <= left)
                          (cap_tables b) (map snd (caps b))).
  { unfold cap_tables. clear Sizes. induction (caps b) as [|cap l IH]; constructor; [|auto with datatypes].
    rewrite <- (total_permutation _ _ _ P), total_map, (total_ext _ (size_in (fst cap))); [auto with datatypes|].
    intros g _. now rewrite entry_size_table, (proj1 (Offers g)). }
  eapply ensures_weaken; [apply go_through_sound; try easy|].
  { do 3 (split; [easy|]). split; [rewrite Sorted; apply Forall_map, Forall_forall; intros g _; apply Offers|].
    clear. induction 1; cbn [total]; lia. }
  cbv beta. intros dear Safe Dear%Safe. cbn [filter] in Dear. unfold within_caps in Dear. cbn [rooms] in Dear.
  rewrite (room_left _ Sizes _ _ Rooms) in Dear. apply Forall_inv in Dear.
  rewrite (total_permutation _ _ _ P). apply (Dear more Part). split; [|do 2 (split; [easy|])].
  - intros ? ?. rewrite <- P, !in_map_iff. intros (g & <- & Hg) (h & <- & Hh).
    rewrite (proj1 (Offers g)), (proj1 (Offers h)). now apply Peace.
  - pose proof (sublist_size _ _ Part) as Fewer. cbn [lack wanted space].
    rewrite <- (total_permutation _ _ _ P). rewrite <- (size_permutation _ _ P) in *. unfold size in *.
    rewrite map_length in *. lia.
Qed.

Theorem check_cost_sound work s (charge : nat -> Z) b cost hint set :
  will_do (kinds s) (rivals s) b set -> (forall g, In g set -> in_stock s g = true) ->
  ensures (check_cost work s (map (fun g => (g, charge g)) (below (kinds s))) b cost hint)
    (fun _ => cost <= total charge set).
Proof.
  intros (Length & [Distinct Open Peace Room Caps] & Fewest & Need) Stock. unfold check_cost.
  set (rate := Qnum hint). set (per := Zpos (Qden hint)). set (lowest := total _ (worths b)).
  set (lacking := Z.max lowest (need b)). assert (Per : 0 < per) by easy. required Rate%Z.leb_le. skip.
  set (offer_of g := let gain := Z.min (at_good (worths b) g) (lacking - lowest) in
                     Build_offer g (charge g) gain (per * charge g - rate * gain)).
  replace (offers_to _ _ _ _ _) with (map offer_of (below (kinds s))).
  2: { unfold offers_to. rewrite (combine_by_index _ _ (O, 0) 0), map_map; rewrite map_length, length_below; [|easy].
       apply map_ext_in. intros g Hg%in_below. now rewrite (nth_below _ (kinds s)). }
  assert (Gain : lacking <= total gain (map offer_of set)).
  { rewrite total_map. cbn [offer_of gain]. destruct (capped_total (at_good (worths b)) (lacking - lowest) set);
      [lia|].
    destruct (lowest_value (worths b) set Distinct) as [Lowest ?]; [rewrite Length; apply Open|].
    fold lowest in Lowest.
    set (capped := total (fun g => Z.min _ (lacking - lowest)) set) in *. clearbody lowest capped. lia. }
  assert (Inside : incl set (below (kinds s))) by (intros g Hg; now apply in_below, Open).
  rewrite <- (total_map price offer_of set : _ = total charge set).
  destruct (Z.ltb_spec (per * (cost - 1)) (rate * lacking + total bargain (map offer_of (below (kinds s)))))
    as [Quick|_].
  - apply pass_ensures. destruct (part_as_sublist offer_of _ _ _ Distinct Inside (Permutation_refl _))
      as (more & Part & P).
    pose proof (sublist_total margin _ _ Part : total bargain _ <= _) as All.
    rewrite <- (total_permutation _ _ _ P), (margins_total rate per) in All by now apply Forall_map, Forall_forall.
    nia.
  - skip. rewrite filter_map. set (open := filter _ (below _)). eapply bind_ensures.
    + apply none_cheaper_sound with (offer_of := offer_of) (goods := open) (set := set); try easy.
      * apply sort_permutation.
      * apply sort_by_ascending.
      * intros g Hg. apply filter_In. split; [auto|]. cbn [offer_of offered]. rewrite Stock by easy.
        apply andb_true_iff. split; [now apply not_member_iff, Open|]. apply Z.leb_le.
        destruct (part_of _ _ Distinct Inside) as [rest P]. rewrite total_map in Gain |- *.
        pose proof (one_and_the_gains (fun g => gain (offer_of g)) g _ _ _ Hg P) as Most. cbv beta in Most. lia.
      * intros g h Hg Hh. unfold later_rivals. rewrite sort_permutation, filter_In. intros [Rival _].
        now apply (Peace g h).
    + intros dear Dear. finally Passed. auto.
Qed.
