(** The rules, and whether an allocation obeys them. *)

From Certify Require Import Spec.
From Certify.checker Require Import Fields Instance Quotas Money.

(** * Reading *)

Definition read_ranges (count : nat) (given : json) : check (nat -> nat * nat) :=
  ranges <- exactly count (pair_of (index 0 (S (Z.to_nat most_of_one)))) given ;;
  pass (entry (O, O) (array_of ranges)).

Definition read_clashes (inst : instance) (given : json) : check (list (nat * nat)) :=
  pairs <- items given ;;
  within most_clashes "clashes" (size pairs) ;;
  within most_agent_clashes "agents times clashes" (Z.of_nat (agent_count inst) * size pairs) ;;
  each (fun pair =>
          '(g, h) <- pair_of (one_of (good_names inst)) pair ;;
          require "a good clashes with itself" (negb (g =? h)%nat) ;;
          pass (g, h)) pairs.

(** A set of goods for each agent. A repeat adds nothing. *)
Definition read_sets (inst : instance) (given : json) : check (nat -> list nat) :=
  lists <- read_lists inst given ;;
  pass (entry [] (array_of (map (fun l => without_repeats (sort Nat.leb l)) lists))).

Definition read_entitlements (n : nat) (given : json) : check (nat -> positive) :=
  l <- exactly n (integer 1 largest_entitlement) given ;; pass (entry 1%positive (array_of (map Z.to_pos l))).

Definition read_true (given : json) : check bool :=
  match given with Boolean true => pass true | _ => reject "expected true" end.

(** Whether all copies must be given out, and promised ones count towards values and shares. *)
Definition all_count (r : rules) : bool := chores r || if money r then true else false.

Definition read_rules (version : Z) (inst : instance) (given : json) : check rules :=
  only_keys (["copies"; "loads"; "forbidden"; "clashes"; "promised"]
             ++ if version <? 3 then [] else ["quotas"; "entitlements"; "chores"; "money"]) given ;;
  clashes <- field "clashes" given (read_clashes inst) ;;
  chores <- optional_field "chores" given false read_true ;;
  entitlement <- optional_field "entitlements" given (fun _ => 1%positive) (read_entitlements (agent_count inst)) ;;
  copies <- field "copies" given (read_ranges (good_count inst)) ;;
  loads <- field "loads" given (read_ranges (agent_count inst)) ;;
  forbidden <- field "forbidden" given (read_sets inst) ;;
  promised <- field "promised" given (read_sets inst) ;;
  quotas <- optional_field "quotas" given [] (read_quotas inst) ;;
  money <- optional_field "money" given None (fun terms => t <- read_money inst terms ;; pass (Some t)) ;;
  let r := {| least_copies g := fst (copies g); most_copies g := snd (copies g);
              least_load i := fst (loads i); most_load i := snd (loads i);
              forbidden := forbidden; promised := promised; clashes := clashes;
              quotas := quotas; entitlement := entitlement; chores := chores; money := money |} in
  require "exact copies" (negb (all_count r)
                          || forallb (fun g => fst (copies g) =? snd (copies g))%nat (below (good_count inst))) ;;
  require "cash among chores" match money with Some t => negb chores || (size (cash t) =? 0) | None => true end ;;
  pass r.

Definition rules_or_none (m : nat) (stated : option rules) : rules :=
  match stated with Some r => r | None => no_rules m end.

(** * Obeying *)

(** For each good, the goods that clash with it. *)
Definition rivals_under (m : nat) (r : rules) : array (list nat) :=
  gather [] cons (below m) (clashes r ++ map (fun '(g, h) => (h, g)) (clashes r)).

Definition none_in (l : list nat) (counts : array Z) : bool := forallb (fun g => negb (member counts g)) l.

Definition peaceful (rivals : nat -> list nat) (b : list nat) : bool :=
  let held := tally b in forallb (fun g => none_in (rivals g) held) b.

Definition all_goods (n : nat) (A : nat -> list nat) : list nat := concat (map A (below n)).

Definition in_range (least most : nat) (count : Z) : bool :=
  (Z.of_nat least <=? count) && (count <=? Z.of_nat most).

Definition bundle_obeys (r : rules) (rivals : nat -> list nat) (i : nat) (b : list nat) : bool :=
  let held := tally b in
  distinct b
  && in_range (least_load r i) (most_load r i) (size b)
  && none_in (forbidden r i) held
  && forallb (member held) (promised r i)
  && peaceful rivals b.

Definition obeyed (n m : nat) (r : rules) (A : nat -> list nat) : bool :=
  let rivals := entry [] (rivals_under m r) in
  let used := tally (all_goods n A) in
  let held := holdings n A in
  forallb (fun i => bundle_obeys r rivals i (A i)) (below n)
  && forallb (fun g => in_range (least_copies r g) (most_copies r g) (entry 0 used g)) (below m)
  && forallb (fun '(q, t) => in_range (least_size q) (most_size q) (reached held t)) (all_tallies r).

(** The goods of her bundle that count. *)
Definition earned (r : rules) (i : nat) (b : list nat) : list nat :=
  if all_count r then b else let own := tally (promised r i) in filter (fun g => negb (member own g)) b.
