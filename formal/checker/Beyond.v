(** That no allocation does better than some ratio, or that none obeys the rules at all. *)

From Certify Require Import Spec.
From Certify.checker Require Import Fields Instance Quotas Rules Market Prices Intervals.

(** No allocation that obeys the rules gives each agent her need, in unpromised goods of these values. *)
Definition check_needs_unmet (inst : instance) (r : rules) (row : nat -> list Z) (need : nat -> Z) (proof : json)
    : check unit :=
  check_unmet (market_under (agent_count inst) (good_count inst) r row need) proof.

Definition check_infeasible (inst : instance) (r : rules) : json -> check unit :=
  let worthless := map (fun _ => 0) (below (good_count inst)) in
  check_needs_unmet inst r (fun _ => worthless) (fun _ => 0).

(** * The limit *)

(** The least whole value of unpromised goods that takes her above [ratio] times her lower bound. If her share
    may be zero, any bundle will do. *)
Definition need_to_beat (r : rules) (ratio : Q) (i : nat) (v : valuation) (bounds : Q * Q) : Z :=
  if Qlt_bool 0 (fst bounds) || Qlt_bool (snd bounds) 0 then
    to_units v (ratio * fst bounds) + 1 - total (entry 0 (array_of (row v))) (earned r i (promised r i))
  else total (Z.min 0) (row v).

(** If all have the same values, any allocation is everyone's partition. *)
Definition check_alike (inst : instance) (interval : nat -> Q * Q) (need : nat -> Z) : check unit :=
  let all := below (agent_count inst) in
  let v := valuation_of inst in
  require "same values" (forallb (fun i => same_values (row (v i)) (row (v O))) all) ;;
  let least_need := fold_left Z.min (map need all) (need O) in
  require "least need" (existsb (fun i => Qlt_bool (snd (interval i)) (of_units (v i) least_need)) all).

Definition check_limit (inst : instance) (stated : option rules) (interval : nat -> Q * Q) (given : json) :=
  let r := rules_or_none (good_count inst) stated in
  let key := if chores r then "ratio_at_least" else "ratio_at_most" in
  only_keys [key; "proof"] given ;;
  ratio <- field key given number ;;
  require "range" (Qle_bool 0 ratio) ;;
  let need i := need_to_beat r ratio i (valuation_of inst i) (interval i) in
  field "proof" given (fun proof =>
    if is_text "alike" (optional "kind" proof) then
      only_keys ["kind"] proof ;;
      require "alike under rules" (if stated then false else true) ;;
      check_alike inst interval need
    else check_needs_unmet inst r (fun i => row (valuation_of inst i)) need proof) ;;
  pass [No_better_than ratio].
