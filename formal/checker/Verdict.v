(** The verdict: what each agent has, where her share lies, and the claims that follow. Start reading here. *)

From Certify Require Import Spec.
From Certify.checker Require Import Fields Instance Money Rules Pieces Intervals Beyond Envy.

(** * The claim about ratios *)

Section Ratio.
  (** Each agent's value, and the bounds on her share. A claim must hold at both. *)
  Variables (inst : instance) (r : rules) (worth : nat -> Q) (interval : nat -> Q * Q).

  (** Only with payments can a ratio be negative. *)
  Definition read_ratio (given : json) : check Q :=
    ratio <- field "ratio" given number ;;
    require "range" (if money r then true else Qle_bool 0 ratio) ;;
    pass ratio.

  Definition at_both_bounds (i : nat) (test : Q -> bool) : bool := test (fst (interval i)) && test (snd (interval i)).

  Definition guaranteed (ratio : Q) : bool :=
    forallb (fun i => at_both_bounds i (fun s => Qle_bool (ratio * s) (worth i))) (below (agent_count inst)).

  Definition check_violation (given : json) : check claim :=
    only_keys ["kind"; "ratio"; "agent"] given ;;
    ratio <- read_ratio given ;;
    i <- field "agent" given (one_of (agent_names inst)) ;;
    require "violation" (at_both_bounds i (fun s => Qlt_bool (worth i) (ratio * s))) ;;
    pass (Violation i ratio).

  Definition no_ratio (given : json) : check unit :=
    only_keys ["kind"; "ratio"] given ;;
    field "ratio" given (fun ratio => require "expected null" (is_null ratio)).

  Definition check_guarantee (given : json) : check claim :=
    if forallb (fun i => at_both_bounds i (Qeq_bool 0)) (below (agent_count inst)) then
      no_ratio given ;;
      require "guarantee" (guaranteed 0) ;;
      pass All_shares_zero
    else
      only_keys ["kind"; "ratio"] given ;;
      ratio <- read_ratio given ;;
      require "guarantee" (guaranteed ratio) ;;
      pass (Guarantee ratio).

  (** The reader may ask for a guarantee of [alpha] or better. *)
  Definition check_alpha (alpha : option Q) (c : claim) : check (list claim) :=
    match alpha with
    | None => pass []
    | Some alpha =>
      let claimed := match c with
                     | Guarantee ratio => if chores r then Qle_bool ratio alpha else Qle_bool alpha ratio
                     | All_shares_zero => true
                     | _ => false
                     end in
      require "required alpha" (claimed && guaranteed alpha) ;;
      pass [Guarantee alpha]
    end.

  Definition standing (i : nat) : list claim :=
    [Worth i (worth i); Share_between i (fst (interval i)) (snd (interval i))].
End Ratio.

(** * The kinds of certificate *)

Inductive kind := Of_guarantee | Of_violation | Of_broken | Of_infeasible.

Definition read_kind (given : json) : check kind :=
  name <- field "kind" given text ;;
  expect "unknown kind" (option_map snd (find (fun known => String.eqb (fst known) name)
    [("guarantee", Of_guarantee); ("violation", Of_violation);
     ("broken", Of_broken); ("infeasible", Of_infeasible)])).

Definition further_keys (version : Z) (k : kind) (stated : option rules) : list string :=
  if version =? 1 then ["allocation"; "shares"; "trace"] else
  match option_map money stated, k with
  | Some (Some _), Of_guarantee => ["rules"; "allocation"; "payments"; "properties"]
  | Some (Some _), (Of_violation | Of_broken) => ["rules"; "allocation"; "payments"]
  | Some (Some _), Of_infeasible => ["rules"; "proof"]
  | _, Of_guarantee => ["allocation"; "shares"; if stated then "rules" else "trace"; "pieces"; "limit"; "properties"]
  | _, Of_violation => ["allocation"; "shares"; if stated then "rules" else "trace"; "pieces"]
  | _, Of_broken => ["rules"; "allocation"; "pieces"]
  | _, Of_infeasible => ["rules"; "proof"; "pieces"]
  end.

Definition only_property (name : string) (given : json) : check unit :=
  names <- exactly 1 text given ;; require "known properties" (forallb (String.eqb name) names).

Section Certificate.
  (** [inst] holds values, which are negative for chores. *)
  Variables (alpha : option Q) (given : json) (inst : instance) (stated : option rules).
  Let n := agent_count inst.
  Let m := good_count inst.
  Let r := rules_or_none m stated.

  Definition read_outcome : check ((nat -> list nat) * (nat -> Q)) :=
    lists <- field "allocation" given (read_lists inst) ;;
    payment <- (if money r then field "payments" given (read_payments inst) else pass (fun _ => 0%Q)) ;;
    pass (entry [] (array_of lists), payment).

  Definition check_bounds : check (nat -> Q * Q) :=
    match money r with
    | Some terms => money_shares inst r terms
    | None => field "shares" given (check_shares inst stated)
    end.

  (** What a guarantee may add. *)
  Definition check_extras (A : nat -> list nat) (payment : nat -> Q) (interval : nat -> Q * Q) : check (list claim) :=
    if money r then
      optional_field "properties" given [] (fun names =>
        only_property "envy_free" names ;; check_no_envy inst r A (funds_of r payment) ;; pass [Envy_free])
    else
      limit <- optional_field "limit" given [] (check_limit inst stated interval) ;;
      properties <- optional_field "properties" given [] (fun names =>
        only_property "ef1" names ;; check_ef1 inst r A ;; pass [EF1]) ;;
      pass (limit ++ properties).

  Definition check_ratio (violation : bool) (A : nat -> list nat) (payment : nat -> Q) : check (list claim) :=
    paid <- can_be_paid inst r A payment ;;
    require (if stated then "the allocation breaks a rule" else "disjoint bundles") (obeyed n m r A) ;;
    require "payments" paid ;;
    interval <- check_bounds ;;
    let wealth i := (bundle_worth (valuation_of inst i) (earned r i (A i)) + funds_of r payment i)%Q in
    let worth := entry 0%Q (array_of (map wealth (below n))) in
    c <- field "claim" given ((if violation then check_violation else check_guarantee) inst r worth interval) ;;
    extras <- check_extras A payment interval ;;
    asked <- check_alpha inst r worth interval alpha c ;;
    pass (c :: asked ++ extras ++ Obeyed :: concat (map (standing worth interval) (below n))).

  Definition about_rules_alone : check unit :=
    field "rules" given pass ;; field "claim" given no_ratio ;;
      require "required alpha" (if alpha then false else true).

  Definition check_claims (k : kind) : check ((nat -> list nat) * (nat -> Q) * list claim) :=
    match k with
    | Of_guarantee | Of_violation =>
      '(A, payment) <- read_outcome ;;
      claims <- check_ratio (match k with Of_violation => true | _ => false end) A payment ;;
      pass (A, payment, claims)
    | Of_broken =>
      about_rules_alone ;;
      '(A, payment) <- read_outcome ;;
      paid <- can_be_paid inst r A payment ;;
      require "no rule is broken" (negb (obeyed n m r A && paid)) ;;
      pass (A, payment, [Broken])
    | Of_infeasible =>
      about_rules_alone ;;
      field "proof" given (check_infeasible inst r) ;;
      pass (fun _ => [], fun _ => 0%Q, [Infeasible])
    end.
End Certificate.

(** The trace is not read. *)
Definition check_verdict (alpha : option Q) (given : json) : check report :=
  require "format name" (is_text "mms-certificate" (optional "format" given)) ;;
  version <- field "version" given (integer 1 3) ;;
  inst <- field "instance" given read_instance ;;
  k <- field "claim" given read_kind ;;
  stated <- optional_field "rules" given None (fun rules =>
              require "rules in version 1" (1 <? version) ;; r <- read_rules version inst rules ;; pass (Some r)) ;;
  only_keys (["format"; "version"; "instance"; "claim"] ++ further_keys version k stated) given ;;
  let r := rules_or_none (good_count inst) stated in
  (if all_count r && negb (chores r) then pass tt else check_no_debts inst) ;;
  optional_field "pieces" given tt (check_pieces inst) ;;
  '(A, payment, claims) <- check_claims alpha given (if chores r then negated inst else inst) stated k ;;
  pass {| agents := spelled (agent_names inst); goods := spelled (good_names inst);
          values i := given_values (valuation_of inst i); stated_rules := stated; bundles := A;
          payments := payment; claims := claims |}.

Definition check_certificate (alpha : option Q) (given : json) : report + refusal :=
  match check_verdict alpha given most_work with
  | Passed r _ => inl r
  | Refused why => inr why
  end.
