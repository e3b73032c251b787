(* Runs the checker, and puts its answer into words or JSON. *)

open Checker

type t = Valid of report | Refusal of { code : int; word : string; why : string }

let sprintf = Printf.sprintf
let map f l = List.rev (List.rev_map f l)
let join separator f l = String.concat separator (map f l)

(* A JSON string. What could drive a terminal, hide or reorder text, or is no character, is escaped. *)
let quote s =
  let buffer = Buffer.create (String.length s + 2) and at = ref 0 in
  while !at < String.length s do
    let first = Char.code s.[!at] in
    let width = if first < 0x80 then 1 else if first < 0xe0 then 2 else if first < 0xf0 then 3 else 4 in
    let code = ref (if width = 1 then first else first land (0x7f lsr width)) in
    for k = 1 to width - 1 do code := (!code lsl 6) lor (Char.code s.[!at + k] land 0x3f) done;
    let within (low, high) = low <= !code && !code <= high in
    if List.exists within [0, 0x1f; 0x7f, 0x9f; 0x200b, 0x200f; 0x2028, 0x202e; 0x2060, 0x206f; 0xd800, 0xdfff]
    then Printf.bprintf buffer "\\u%04x" !code
    else (
      if s.[!at] = '"' || s.[!at] = '\\' then Buffer.add_char buffer '\\';
      Buffer.add_substring buffer s !at width);
    at := !at + width
  done;
  "\"" ^ Buffer.contents buffer ^ "\""

let fraction { qnum; qden } =
  let rec gcd a b = if Big.equal b Big.zero then a else gcd b (Big.sub a (Big.mul b (Big.fdiv a b))) in
  let divisor = gcd qnum qden in
  let part z = Big.to_string (Big.fdiv z divisor) in
  if Big.equal divisor qden then part qnum else part qnum ^ "/" ^ part qden

let rejected why = Refusal { code = 1; word = "rejected"; why }
let unreadable why = Refusal { code = 2; word = "unreadable"; why }
let undecided why = Refusal { code = 3; word = "undecided"; why }

let place = function
  | Part key -> key
  | Name name -> quote name
  | Numbered (what, number) -> what ^ " " ^ Big.to_string number

let attempt alpha read =
  match check_certificate alpha (Json.parse (read ())) with
  | Inl report -> Valid report
  | Inr (Rejected ([], rule)) -> rejected ("certificate: " ^ rule)
  | Inr (Rejected (places, rule)) -> rejected (join ", " place places ^ ": " ^ rule)
  | Inr (Too_large (limit, what)) -> unreadable (sprintf "past the limit of %s %s" (Big.to_string limit) what)
  | Inr (Undecided why) -> undecided why
  | exception Json.Duplicate_key -> rejected "certificate: duplicate key"
  | exception Json.Unreadable why -> unreadable why
  | exception (Out_of_memory | Stack_overflow) -> undecided "there is not enough memory"

let namer names =
  let names = Array.of_list names in
  fun k -> quote names.(Big.to_int k)

(* f of the number of each of these agents or goods. *)
let for_each names f = List.init (List.length names) (fun k -> f (Big.of_int k))

let about_chores report = Option.fold ~none:false ~some:(fun r -> r.chores) report.stated_rules
let money_of report = Option.bind report.stated_rules (fun r -> r.money)

(* Each agent's entitlement, unless all are 1. *)
let entitlements report r =
  let all = for_each report.agents r.entitlement in
  if List.for_all (Big.equal Big.one) all then None else Some all

(* A claim's kind, its agent if it has one, its numbers, and what it says. Chores are shown by their costs. *)
let describe report =
  let agent = namer report.agents and ruled = Option.is_some report.stated_rules in
  let chores = about_chores report and paid = Option.is_some (money_of report) in
  let weighted = Option.is_some (Option.bind report.stated_rules (entitlements report)) in
  let promises_aside = ruled && not (chores || paid) in
  let share =
    if paid then "share of the whole"
    else (if weighted then "weighted " else "") ^ "maximin share"
         ^ if promises_aside then " under the rules" else "" in
  let shown x = if chores then { x with qnum = Big.neg x.qnum } else x in
  let per_entitlement = if weighted then ", per entitlement" else "" in
  function
  | Obeyed ->
    "obeyed", None, [],
    if paid then "the allocation obeys the rules, and the payments add up to zero and keep to the budgets"
    else if ruled then "the allocation obeys the rules" else "no good is given twice"
  | Broken ->
    "broken", None, [], if paid then "the allocation or its payments break a rule" else "the allocation breaks a rule"
  | Infeasible -> "infeasible", None, [], "no allocation obeys the rules"
  | Guarantee r ->
    "guarantee", None, [r],
    sprintf "every agent has %s %s of their %s"
      (if chores then "a cost of at most" else "at least") (fraction r) share
  | All_shares_zero -> "zero", None, [], sprintf "every %s is zero, so the guarantee says nothing" share
  | Violation (i, r) ->
    "violation", Some i, [r],
    sprintf "violation: %s has %s %s of their %s" (agent i) (if chores then "a cost of more than" else "less than")
      (fraction r) share
  | No_better_than r ->
    "limit", None, [r],
    sprintf "no allocation%s gives every agent with a positive share %s %s of it"
      (if ruled then " that obeys the rules" else "") (if chores then "a cost of less than" else "more than")
      (fraction r)
  | EF1 ->
    "ef1", None, [],
    sprintf "the allocation is envy-free up to one %s%s" (if chores then "chore" else "good") per_entitlement
  | Envy_free -> "envy_free", None, [], "with the payments, nobody envies another" ^ per_entitlement
  | Worth (i, x) ->
    let aside =
      if paid then ", with payment and advance" else if promises_aside then ", promised goods aside" else "" in
    "worth", Some i, [shown x],
    sprintf "%s %s %s%s" (agent i) (if chores then "has a cost of" else "values their bundle at")
      (fraction (shown x)) aside
  | Share_between (i, lower, upper) ->
    let lower, upper = if chores then shown upper, shown lower else lower, upper in
    let low, high = fraction lower, fraction upper in
    let range = if low = high then low else sprintf "between %s and %s" low high in
    "share", Some i, [lower; upper], sprintf "%s has a share of %s" (agent i) range

(* Agents and goods go by their positions, from 0. A key of version 3 is there only where it applies. *)
let json answer =
  let list f l = "[" ^ join "," f l ^ "]" and number x = "\"" ^ fraction x ^ "\"" in
  let record fields = "{" ^ join "," (fun (key, value) -> quote key ^ ":" ^ value) fields ^ "}" in
  match answer with
  | Refusal { word; why; _ } -> record ["answer", quote word; "why", quote why]
  | Valid it ->
    let describe = describe it and lists = list (list Big.to_string) in
    let claim c =
      let kind, who, numbers, text = describe c in
      let who = Option.fold ~none:"null" ~some:Big.to_string who in
      record ["kind", quote kind; "agent", who; "numbers", list number numbers; "text", quote text] in
    let whole z = quote (Big.to_string z) and positions = list Big.to_string in
    let optional key show = Option.fold ~none:[] ~some:(fun x -> [key, show x]) in
    let quota q =
      let each = match q.applies with Together -> "null" | Each_agent -> quote "agent" | Each_good -> quote "good" in
      record
        [ "name", quote q.title; "each", each; "agents", positions q.among; "goods", positions (map fst q.sized);
          "sizes", list whole (map snd q.sized); "least", whole q.least_size; "most", whole q.most_size;
          "per", whole q.shown_per ] in
    let money terms =
      record
        [ "budgets", list (Option.fold ~none:"null" ~some:number) (for_each it.agents terms.budget_of);
          "received", list number (for_each it.agents terms.received); "cash", positions terms.cash ] in
    let rules r =
      record
        ([ "copies", lists (for_each it.goods (fun g -> [r.least_copies g; r.most_copies g]));
           "loads", lists (for_each it.agents (fun i -> [r.least_load i; r.most_load i]));
           "forbidden", lists (for_each it.agents r.forbidden); "promised", lists (for_each it.agents r.promised);
           "clashes", lists (map (fun (g, h) -> [g; h]) r.clashes) ]
         @ (match r.quotas with [] -> [] | some -> ["quotas", list quota some])
         @ optional "entitlements" (list whole) (entitlements it r)
         @ (if r.chores then ["chores", "true"] else [])
         @ optional "money" money r.money) in
    record
      ([ "answer", quote "valid"; "agents", list quote it.agents; "goods", list quote it.goods;
         "values", list (list number) (for_each it.agents it.values);
         "rules", Option.fold ~none:"null" ~some:rules it.stated_rules;
         "bundles", lists (for_each it.agents it.bundles); "claims", list claim it.claims ]
       @ optional "payments" (fun _ -> list number (for_each it.agents it.payments)) (money_of it))

(* A larger table of values would bury the answer. *)
let most_values_shown = 2000

let words = function
  | Refusal { word; why; _ } -> word ^ ": " ^ why
  | Valid it ->
    let text = Buffer.create 4096 in
    let say format = Printf.bprintf text (format ^^ "\n") in
    let agent = namer it.agents and good = namer it.goods and describe = describe it in
    let goods = function [] -> "nothing" | some -> join ", " good some in
    let range least most = Big.to_string least ^ " to " ^ Big.to_string most in
    let each names f = List.iteri (fun k _ -> f (Big.of_int k)) names in
    let payment i =
      let x = it.payments i in
      if Option.is_none (money_of it) then ""
      else if Big.lt x.qnum Big.zero then ", and pays " ^ fraction { x with qnum = Big.neg x.qnum }
      else ", and is paid " ^ fraction x in
    let quota q =
      let amount z = fraction { qnum = z; qden = q.shown_per } in
      let each =
        match q.applies with Together -> "in all" | Each_agent -> "for each agent" | Each_good -> "for each good" in
      say "  the quota %s allows %s to %s %s, among %s, of %s"
        (quote q.title) (amount q.least_size) (amount q.most_size) each (join ", " agent q.among)
        (join ", " (fun (g, z) -> sprintf "%s (size %s)" (good g) (amount z)) q.sized) in
    let money terms =
      each it.agents (fun i ->
          say "  %s has had an advance of %s, and can pay %s" (agent i) (fraction (terms.received i))
            (Option.fold ~none:"any amount" ~some:(fun x -> fraction x ^ " beyond their cash") (terms.budget_of i)));
      List.iter (fun g -> say "  %s is cash" (good g)) terms.cash in
    let n = List.length it.agents and m = List.length it.goods in
    List.iter (fun c -> let _, _, _, words = describe c in say "valid: %s" words) it.claims;
    (match it.claims with
     | [Infeasible] -> ()
     | _ ->
       say "The allocation:";
       each it.agents (fun i -> say "  %s has %s%s" (agent i) (goods (it.bundles i)) (payment i)));
    if n * m > most_values_shown then say "It is about %d x %d values. --json prints them, and any rules." n m
    else (
      say "The %s, for %s:" (if about_chores it then "costs" else "values") (goods (for_each it.goods Fun.id));
      each it.agents (fun i -> say "  %s: %s" (agent i) (join ", " fraction (it.values i)));
      Fun.flip Option.iter it.stated_rules (fun r ->
          say "The rules:";
          each it.goods (fun g -> say "  %s goes to %s agents" (good g) (range (r.least_copies g) (r.most_copies g)));
          each it.agents (fun i ->
              say "  %s gets %s goods, is promised %s, and is forbidden %s" (agent i)
                (range (r.least_load i) (r.most_load i)) (goods (r.promised i)) (goods (r.forbidden i)));
          List.iter (fun (g, h) -> say "  %s clashes with %s" (good g) (good h)) r.clashes;
          List.iter quota r.quotas;
          Fun.flip Option.iter (entitlements it r) (fun all ->
              say "  the entitlements are %s" (join " : " Big.to_string all));
          Option.iter money r.money));
    Buffer.contents text ^ "A trace, if there is one, was not checked."
