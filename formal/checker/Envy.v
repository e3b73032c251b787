(** Claims about envy, which compares value per entitlement. *)

From Certify Require Import Spec.
From Certify.checker Require Import Fields Instance Rules Market Knapsack.

(** * EF1. A bundle that is worth at most [due] to her is not envied. *)

(** Once the best good is gone, her [room] best goods of the rest are worth at most [due]. *)
Definition little_envy (worth : nat -> Z) (room due : Z) (theirs : list nat) : bool :=
  let losses := map (fun g => (g, - worth g)) theirs in
  (- due <=? total snd losses) || (- due <=? lowest_sum snd (tl (sort_by snd losses)) 0 room 0).

(** Once one of the [candidates] is gone, her caps allow no part of [theirs] that is worth more than [due].
    When all is free, "every bundle that will do costs 1" says that none will do. *)
Fixpoint capped_envy (her : buyer) (tables : list (array Z)) (worth : nat -> Z) (due : Z)
    (theirs candidates : list nat) : check unit :=
  match candidates with
  | [] => reject "EF1"
  | gone :: others =>
    pay (step_price * size theirs) ;;
    let offers := map (fun g => Build_offer g 0 (worth g) 0) (filter (fun g => negb (g =? gone)%nat) theirs) in
    none <- none_cheaper (price_of due) 1 0 1 (fun _ => []) tables her 0 (due + 1) offers ;;
    if none then pass tt else capped_envy her tables worth due theirs others
  end.

(** The most that j's bundle may be worth to i, if her own is worth [own]. *)
Definition due_to (r : rules) (i j : nat) (own : Z) : Z :=
  quotient (own * Zpos (entitlement r j)) (Zpos (entitlement r i)).

(** [held] has each agent with the goods of hers that count. *)
Definition check_goods_envy (r : rules) (i : nat) (b : buyer) (own : list nat) (held : list (nat * list nat))
    : check unit :=
  let worth := entry 0 (array_of (open_worths (fun _ => true) b)) in
  let tables := cap_tables b in
  let own := total worth own in
  every (fun '(j, theirs) =>
           let due := due_to r i j own in
           if little_envy worth (room b) due theirs then pass tt else
           require "EF1" (0 <? size tables) ;;
           let best_first := sort_by (fun g => - worth g) theirs in
           capped_envy b tables worth due best_first best_first)
        held.

Definition check_chores_envy (r : rules) (i : nat) (row : list Z) (own : list nat) (held : list (nat * list nat))
    : check unit :=
  let worth := entry 0 (array_of row) in
  match sort_by worth own with
  | [] => pass tt
  | _dearest :: rest =>
    let own := total worth rest in
    require "EF1" (forallb (fun '(j, theirs) => total worth theirs <=? due_to r i j own) held)
  end.

Definition counted_bundles (n : nat) (r : rules) (A : nat -> list nat) : list (nat * list nat) :=
  map (fun j => (j, earned r j (A j))) (below n).

Definition check_ef1 (inst : instance) (r : rules) (A : nat -> list nat) : check unit :=
  let n := agent_count inst in
  let s := stock_under n (good_count inst) r in
  let cap_quotas := capped n r in
  let held := counted_bundles n r A in
  let work := step_price * total (fun one => 1 + size (snd one)) held in
  every (fun '(i, own) =>
           let row := row (valuation_of inst i) in
           pay work ;;
           if chores r then check_chores_envy r i row own held
           else check_goods_envy r i (buyer_under r s cap_quotas i row) own held)
        held.

(** * No envy of another's bundle together with her [funds] *)

Definition check_no_envy (inst : instance) (r : rules) (A : nat -> list nat) (funds : nat -> Q) : check unit :=
  let held := counted_bundles (agent_count inst) r A in
  let longest := largest (map (fun one => let x := funds (fst one) in Qnum x * Zpos (Qden x)) held) in
  let work := step_price * total (fun one => step_price + size (snd one)) held in
  every (fun '(i, own) =>
           let v := valuation_of inst i in
           let worth := entry 0 (array_of (row v)) in
           let seen j b := ((of_units v (total worth b) + funds j) * Qmake 1 (entitlement r j))%Q in
           let mine := seen i own in
           let price := price_of (largest [longest; Qnum (unit_value v); Zpos (Qden (unit_value v))]) in
           pay (price * price * work) ;;
           require "no envy" (forallb (fun '(j, theirs) => Qle_bool (seen j theirs) mine) held))
        held.
