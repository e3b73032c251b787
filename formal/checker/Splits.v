(** An agent's share under rules: one split is shown, and all better ones are refuted. *)

From Certify Require Import Spec.
From Certify.checker Require Import Fields Instance Bounds Quotas Rules Market Prices.

(** * The market of her splits *)

(** Each distinct entitlement, in the order in which they first occur, and how many agents have it. *)
Fixpoint one_more (w : positive) (parts : list (positive * nat)) : list (positive * nat) :=
  match parts with
  | [] => [(w, 1%nat)]
  | (u, count) :: rest => if Zpos u =? Zpos w then (u, S count) :: rest else (u, count) :: one_more w rest
  end.

Definition parts_of (n : nat) (r : rules) : list (positive * nat) :=
  fold_left (fun parts j => one_more (entitlement r j) parts) (below n) [].

(** What one bundle of her split may hold. No least binds it, and for chores nothing does. *)
Definition splitter (m : nat) (r : rules) (b : buyer) : buyer :=
  {| how_often := 1; worths := worths b; need := 0; fewest := 0; tallied := [];
     room := if chores r then Z.of_nat m else room b;
     closed := if chores r then [] else closed b;
     caps := if chores r then [] else caps b |}.

(** What the n bundles may hold together. Each of her caps is a tally too, so that it can have a toll. *)
Definition own_stock (n m : nat) (r : rules) (s : stock) (her : buyer) : stock :=
  let copies g := if chores r then less 0 (most_copies r g) (most_copies r g) else (0, most_used s g) in
  stock_of m (if chores r then fun _ => [] else rivals s) copies
           (map (fun cap => (0, Z.of_nat n * snd cap)) (caps her)).

(** A bundle for the entitlement w must be worth [need w]. *)
Definition own_market (s : stock) (her : buyer) (parts : list (positive * nat)) (need : positive -> Z) : market :=
  let tallied := numbered 0 (map fst (caps her)) in
  {| on_offer := s; buyers := map (fun '(w, count) => like her count (need w) tallied) parts |}.

(** * The split that is shown *)

Record witness := { taken : Z; for_part : nat; holding : list nat }.

(** A permitted bundle, how many times it is taken, and for which of the [count] entitlements. *)
Definition read_entry (n count : nat) (s : stock) (room : Z) (shut : array Z) (limits : list (array Z * Z))
    (enough : nat -> list nat -> bool) (given : json) : check witness :=
  let several := (1 <? count)%nat in
  only_keys ("times" :: "goods" :: if several then ["buyer"] else []) given ;;
  times <- field "times" given (integer 1 (Z.of_nat n)) ;;
  part <- (if several then field "buyer" given (index 1 count) else pass O) ;;
  goods <- field "goods" given (list_of (index 1 (kinds s))) ;;
  require "one copy each" (distinct goods) ;;
  require "load" (size goods <=? room) ;;
  require "forbidden" (none_in goods shut) ;;
  pay (step_price * (total (fun g => size (rivals s g)) goods + (1 + size goods) * size limits)) ;;
  require "clash" (peaceful (rivals s) goods) ;;
  require "quota" (forallb (fun '(table, most) => total (entry 0 table) goods <=? most) limits) ;;
  require "lower bound" (enough part goods) ;;
  pass {| taken := times; for_part := part; holding := goods |}.

(** A bundle for the entitlement w must be worth [due w]. *)
Definition check_bundles (n : nat) (s : stock) (her : buyer) (parts : list (positive * nat)) (v : valuation)
    (due : positive -> Q) (given : json) : check unit :=
  let worth := entry 0 (array_of (row v)) in
  let dues := array_of (map (fun part => due (fst part)) parts) in
  let enough part goods := Qle_bool (entry 0%Q dues part) (of_units v (total worth goods)) in
  let limits := map (fun cap => (size_table (fst cap), snd cap)) (caps her) in
  entries <- list_of (read_entry n (length parts) s (room her) (tally (closed her)) limits enough) given ;;
  let made := sums (below (length parts)) (map (fun e => (for_part e, taken e)) entries) in
  require "number of bundles"
    (forallb (fun '(k, part) => entry 0 made k =? Z.of_nat (snd part)) (numbered 0 parts)) ;;
  let used := sums (below (kinds s)) (concat (map (fun e => map (fun g => (g, taken e)) (holding e)) entries)) in
  require "copies" (forallb (fun g => let count := entry 0 used g in
                                      (least_used s g <=? count) && (count <=? most_used s g)) (below (kinds s))).

(** * The splits that are refuted *)

(** If no good has a second copy, permitted bundles are disjoint. So for equal bundles of goods, the proofs for
    plain shares serve too. *)
Definition check_no_better (n : nat) (r : rules) (s : stock) (her : buyer) (parts : list (positive * nat))
    (need : positive -> Z) (proof : json) : check unit :=
  match parts, chores r || is_text "prices" (optional "kind" proof) with
  | [(w, _)], false =>
    require "copies of a good" (forallb (fun g => most_used s g <=? 1) (below (kinds s))) ;;
    check_upper (descending (open_worths (in_stock s) her)) n (need w - 1) proof
  | _, _ => check_unmet (own_market s her parts need) proof
  end.

(** Her share is between [low] and [high]. [b] is agent i as a buyer, and [s] what is left after promises. *)
Definition check_splits (n m : nat) (r : rules) (s : stock) (parts : list (positive * nat)) (i : nat) (b : buyer)
    (v : valuation) (low high : Q) (given : json) : check unit :=
  let her := splitter m r b in
  let s := own_stock n m r s her in
  let scaled x w := (Qmake (Zpos w) (entitlement r i) * x)%Q in
  let work := price_of (largest [Qnum low; Zpos (Qden low); Qnum high; Zpos (Qden high)]) in
  pay (work * work * step_price * size parts) ;;
  field "bundles" given (check_bundles n s her parts v (scaled low)) ;;
  field "proof" given (check_no_better n r s her parts (fun w => to_units v (scaled high w) + 1)).
