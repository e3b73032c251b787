(** The agents, goods and values that a certificate is about. *)

From Coq Require Import Qround.
From Certify.checker Require Import Fields.

(** An agent's values as they were given, and the same as whole numbers of her unit. *)
Record valuation := { given_values : list Q; unit_value : Q; row : list Z }.

Record instance := { agent_names : names; good_names : names; valuation_of : nat -> valuation }.

Definition agent_count (inst : instance) : nat := how_many (agent_names inst).
Definition good_count (inst : instance) : nat := how_many (good_names inst).

Definition no_values := {| given_values := []; unit_value := 1; row := [] |}.

Definition of_units (v : valuation) (units : Z) : Q := inject_Z units * unit_value v.

(** In her units, rounded down. *)
Definition to_units (v : valuation) (x : Q) : Z := Qfloor (x / unit_value v).

(** Euclid takes fewer than five steps for each digit. Nothing rests on the result: see "whole units". *)
Definition euclid_fuel := seq 0 (Z.to_nat (5 * number_digits)).

Fixpoint euclid (fuel : list nat) (a b : Z) : Z :=
  match fuel with
  | _ :: fuel => if b =? 0 then a else euclid fuel b (a mod b)
  | [] => 1
  end.

Definition gcd := euclid euclid_fuel.

(** Division is slow, and mostly by 1. *)
Definition quotient (a b : Z) : Z := if b =? 1 then a else a / b.

Definition short (what : string) (z : Z) : check unit :=
  if z <? value_bound then pass tt else refuse (Too_large value_digits what).

Definition digits_of (z : Z) : Z :=
  let fix count (fuel : list nat) (power digits : Z) :=
    match fuel with
    | _ :: fuel => if z <? power then digits else count fuel (ten * power) (digits + 1)
    | [] => digits
    end
  in count euclid_fuel ten 1.

(** In absolute value. *)
Definition largest (l : list Z) : Z := fold_left (fun top z => Z.max top (Z.abs z)) l 0.

Definition common_denominator (values : list Q) : check Z :=
  fold (fun common x =>
          let q := Zpos (Qden x) in
          if (q =? 1) || (common mod q =? 0) then pass common else
          let common := common / gcd common q * q in
          short "digits in a common denominator" common ;;
          pass common)
       values 1.

Definition measure (values : list Q) : check valuation :=
  short "digits in a value" (largest (map Qnum values)) ;;
  common <- common_denominator values ;;
  within table_digits "digits in all values" (size values * digits_of common) ;;
  let whole := map (fun x => Qnum x * quotient common (Zpos (Qden x))) values in
  let divisor := fold_left (fun d z => if d =? 1 then d else gcd (Z.abs z) d) whole 0 in
  let unit := if divisor =? 0 then Qmake 1 (Z.to_pos common)
              else Qmake (Zpos (Z.to_pos divisor)) (Z.to_pos common) in
  let row := map (fun z => quotient z (Qnum unit)) whole in
  require "whole units" (forallb (fun '(x, z) => Qeq_bool x (inject_Z z * unit)) (combine values row)) ;;
  pass {| given_values := values; unit_value := unit; row := row |}.

Definition read_valuation (m : nat) (given : json) : check valuation :=
  values <- exactly m number given ;; measure values.

(** Adding fractions one by one would multiply all their denominators. *)
Definition add_up (amounts : list Q) : check Q := v <- measure amounts ;; pass (of_units v (sum (row v))).

Definition bundle_worth (v : valuation) (b : list nat) : Q := of_units v (total (entry 0 (array_of (row v))) b).

Definition read_instance (given : json) : check instance :=
  only_keys ["agents"; "goods"; "values"] given ;;
  agents <- field "agents" given (read_names most_agents "agents") ;;
  goods <- field "goods" given (read_names most_goods "goods") ;;
  require "no agents" (0 <? how_many agents)%nat ;;
  let m := how_many goods in
  within most_cells "agents times goods" (Z.of_nat (how_many agents) * Z.of_nat m) ;;
  rows <- field "values" given (exactly (how_many agents) pass) ;;
  '(read, _) <- fold (fun '(read, digits) '(name, given) =>
      v <- inside (Name name) (read_valuation m given) ;;
      let digits := digits + Z.of_nat m * digits_of (largest (row v)) in
      within table_digits "digits in all values" digits ;;
      pass (v :: read, digits))
    (combine (spelled agents) rows) ([], 0) ;;
  pass {| agent_names := agents; good_names := goods;
          valuation_of := entry no_values (array_of (rev_append read [])) |}.

Definition check_no_debts (inst : instance) : check unit :=
  every (fun '(i, name) => inside (Part "instance") (inside (Part "values") (inside (Name name)
           (require "negative value" (forallb (Z.leb 0) (row (valuation_of inst i)))))))
        (numbered 0 (spelled (agent_names inst))).

(** The values of chores, from their costs. *)
Definition negated (inst : instance) : instance :=
  let negate v :=
    {| given_values := map Qopp (given_values v); unit_value := unit_value v; row := map Z.opp (row v) |} in
  {| agent_names := agent_names inst; good_names := good_names inst;
     valuation_of := entry no_values
                       (array_of (map (fun i => negate (valuation_of inst i)) (below (agent_count inst)))) |}.

(** Some goods for each agent, which may repeat. *)
Definition read_lists (inst : instance) (given : json) : check (list (list nat)) :=
  for_all (agent_names inst) (list_of (one_of (good_names inst))) given.
