(** Where each agent's share lies: a witness from below, and a proof from above. *)

From Certify Require Import Spec.
From Certify.checker Require Import Fields Instance Bounds Rules Market Splits.

Definition read_interval (witness : string) (given : json) : check (Q * Q) :=
  only_keys ["lower"; "upper"; witness; "proof"] given ;;
  lower <- field "lower" given number ;;
  upper <- field "upper" given number ;;
  require "range" (Qle_bool 0 lower) ;;
  require "interval" (Qle_bool lower upper) ;;
  pass (lower, upper).

(** * Without rules *)

(** A partition gives each good's bundle, so no good is in two. *)
Definition check_partition (n : nat) (v : valuation) (lower : Q) (given : json) : check unit :=
  labels <- exactly (length (row v)) (index 1 n) given ;;
  let worth := entry 0 (sums (below n) (combine labels (row v))) in
  require "lower bound" (forallb (fun j => Qle_bool lower (of_units v (worth j))) (below n)).

(** With these values, the share is at most [bound] units. *)
Record proved := { sorted_row : list Z; bound : Z }.

Definition same_values (a b : list Z) : bool :=
  (length a =? length b)%nat && forallb (fun '(x, y) => x =? y) (combine a b).

Definition check_plain_proof (n : nat) (earlier : list (string * proved)) (p : proved) (proof : json)
    : check unit :=
  if is_text "same" (optional "kind" proof) then
    only_keys ["kind"; "agent"] proof ;;
    name <- field "agent" proof text ;;
    '(_, other) <- expect "expected an earlier agent" (find (fun e => String.eqb (fst e) name) earlier) ;;
    require "same values" (same_values (sorted_row other) (sorted_row p)) ;;
    require "same bound" (bound other <=? bound p)
  else check_upper (sorted_row p) n (bound p) proof.

Definition check_plain_share (n : nat) (earlier : list (string * proved)) (v : valuation) (given : json) :=
  '(lower, upper) <- read_interval "partition" given ;;
  field "partition" given (check_partition n v lower) ;;
  let p := {| sorted_row := descending (row v); bound := to_units v upper |} in
  field "proof" given (check_plain_proof n earlier p) ;;
  pass (lower, upper, p).

Definition check_plain_shares (inst : instance) (given : json) : check (list (Q * Q)) :=
  '(intervals, _) <- fold (fun '(intervals, earlier) '(i, name) =>
      '(interval, p) <- named_field name given
                          (check_plain_share (agent_count inst) earlier (valuation_of inst i)) ;;
      pass (interval :: intervals, (name, p) :: earlier))
    (numbered 0 (spelled (agent_names inst))) ([], []) ;;
  pass (rev_append intervals []).

(** * Under rules *)

(** A certificate bounds the cost of a share of chores, and the result bounds its value. *)
Definition check_ruled_shares (inst : instance) (r : rules) (given : json) : check (list (Q * Q)) :=
  let n := agent_count inst in
  let m := good_count inst in
  let s := stock_under n m r in
  let cap_quotas := capped n r in
  let parts := parts_of n r in
  each (fun '(i, name) => named_field name given (fun given =>
          let v := valuation_of inst i in
          '(lower, upper) <- read_interval "bundles" given ;;
          let bounds := if chores r then (- upper, - lower)%Q else (lower, upper) in
          check_splits n m r s parts i (buyer_under r s cap_quotas i (row v)) v (fst bounds) (snd bounds) given ;;
          pass bounds))
       (numbered 0 (spelled (agent_names inst))).

(** Each agent's lower and upper bound. *)
Definition check_shares (inst : instance) (stated : option rules) (given : json) : check (nat -> Q * Q) :=
  only_keys (spelled (agent_names inst)) given ;;
  intervals <- match stated with
               | Some r => check_ruled_shares inst r given
               | None => check_plain_shares inst given
               end ;;
  pass (entry (0, 0)%Q (array_of intervals)).
