(** Settlements in money: their terms, their payments, and the shares. *)

From Certify Require Import Spec.
From Certify.checker Require Import Fields Instance.

Definition read_budget (given : json) : check (option Q) :=
  if is_null given then pass None else x <- number given ;; pass (Some x).

Definition valued_by_all_alike (inst : instance) (cash : list nat) : bool :=
  let amounts i := map (entry 0%Q (array_of (given_values (valuation_of inst i)))) cash in
  let first := amounts O in
  forallb (fun i => forallb (fun '(x, y) => Qeq_bool x y) (combine first (amounts i))) (below (agent_count inst)).

Definition read_money (inst : instance) (given : json) : check money_terms :=
  only_keys ["budgets"; "received"; "cash"] given ;;
  budgets <- field "budgets" given (exactly (agent_count inst) read_budget) ;;
  advances <- field "received" given (read_valuation (agent_count inst)) ;;
  cash <- field "cash" given (some_of (good_names inst)) ;;
  let cash := sort Nat.leb cash in
  require "equal cash" (valued_by_all_alike inst cash) ;;
  pass {| budget_of := entry None (array_of budgets); received := entry 0%Q (array_of (given_values advances));
          cash := cash |}.

Definition read_payments (inst : instance) (given : json) : check (nat -> Q) :=
  amounts <- for_all (agent_names inst) number given ;; pass (entry 0%Q (array_of amounts)).

Definition within_budget (terms : money_terms) (is_cash : array Z) (v : valuation) (i : nat) (b : list nat)
    (payment : Q) : bool :=
  match budget_of terms i with
  | Some budget => Qle_bool (- payment) (budget + bundle_worth v (filter (member is_cash) b))
  | None => true
  end.

(** Whether the payments add up to zero, and keep to the budgets. *)
Definition can_be_paid (inst : instance) (r : rules) (A : nat -> list nat) (payment : nat -> Q) : check bool :=
  match money r with
  | Some terms =>
    let all := below (agent_count inst) in
    let is_cash := tally (cash terms) in
    balance <- add_up (map payment all) ;;
    pass (Qeq_bool balance 0
          && forallb (fun i => within_budget terms is_cash (valuation_of inst i) i (A i) (payment i)) all)
  | None => pass true
  end.

Definition funds_of (r : rules) (payment : nat -> Q) (i : nat) : Q :=
  match money r with Some terms => payment i + received terms i | None => 0 end.

(** Each agent's part of the whole, as an interval that holds nothing else. *)
Definition money_shares (inst : instance) (r : rules) (terms : money_terms) : check (nat -> Q * Q) :=
  let all := below (agent_count inst) in
  advances <- add_up (map (received terms) all) ;;
  let parts := total (fun j => Zpos (entitlement r j)) all in
  let copies := map (fun g => Z.of_nat (most_copies r g)) (below (good_count inst)) in
  shares <- each (fun i =>
      let v := valuation_of inst i in
      let whole := (of_units v (total (fun '(c, z) => c * z)%Z (combine copies (row v))) + advances)%Q in
      require "the whole" (if chores r then Qle_bool whole 0 else Qle_bool 0 whole) ;;
      let share := (Qmake (Zpos (entitlement r i)) (Z.to_pos parts) * whole)%Q in
      pass (share, share)) all ;;
  pass (entry (0, 0)%Q (array_of shares)).
