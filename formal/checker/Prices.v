(** The proof that a market cannot be met: prices on goods and tolls on tallies, and splits where
    those alone fail. *)

From Certify.checker Require Import Fields Instance Quotas Market Knapsack.

Definition amount : json -> check Z := integer (1 - number_bound) (number_bound - 1).

(** The most that a good or a tally can bring in. *)
Definition takings (s : stock) (priced : nat * Z) : Z :=
  let (k, price) := priced in price * if 0 <=? price then most_used s k else Z.max 0 (least_used s k).

(** What each good costs a buyer, with the tolls on what it adds to her tallies. *)
Definition prices_to (work : Z) (prices : list (nat * Z)) (tolls : array Z) (tallied : list (nat * sizes))
    : check (list (nat * Z)) :=
  pay (step_price * size tallied) ;;
  match filter (fun t => negb (entry 0 tolls (fst t) =? 0)) tallied with
  | [] => pass prices
  | tolled =>
    pay (work * step_price * total (fun t => size (snd t)) tolled) ;;
    let charges '(t, l) := let toll := entry 0 tolls t in map (fun '(g, z) => (g, toll * Z.of_nat z)) l in
    let extra := sums (map fst prices) (concat (map charges tolled)) in
    pass (map (fun '(g, price) => (g, price + entry 0 extra g)) prices)
  end.

Definition check_prices (mk : market) (given : json) : check unit :=
  let s := on_offer mk in
  only_keys (["prices"; "costs"; "weights"] ++ if (tally_count s =? 0)%nat then [] else ["tolls"]) given ;;
  prices <- field "prices" given (exactly (kinds s) amount) ;;
  costs <- field "costs" given (exactly (length (buyers mk)) amount) ;;
  hints <- field "weights" given (exactly (length (buyers mk)) number) ;;
  tolls <- optional_field "tolls" given (map (fun _ => 0) (below (tally_count s))) (exactly (tally_count s) amount) ;;
  let dearest := largest (prices ++ tolls) in
  let spending := total (fun '(b, cost) => Z.of_nat (how_often b) * cost) (combine (buyers mk) costs) in
  require "total cost" (total (takings s) (numbered 0 (prices ++ tolls)) <? spending) ;;
  let prices := numbered 0 prices in
  let tolls := array_of tolls in
  every (fun '(place, (b, cost, hint)) =>
           let work := price_of (largest [dearest; cost; need b; Qnum hint; Zpos (Qden hint)]) in
           inside (Numbered "buyer" place)
             (own <- prices_to work prices tolls (tallied b) ;; check_cost (work * work) s own b cost hint))
        (numbered 1 (combine (combine (buyers mk) costs) hints)).

(** The markets that must be refuted in place of this one. *)
Definition check_step (mk : market) (given : json) : check (list market) :=
  if has "buyer" given then
    only_keys ["buyer"; "good"] given ;;
    place <- field "buyer" given (index 1 (length (buyers mk))) ;;
    g <- field "good" given (index 1 (kinds (on_offer mk))) ;;
    pay (step_price * size (rivals (on_offer mk) g)) ;;
    split_at (on_offer mk) g place [] (buyers mk)
  else check_prices mk given ;; pass [].

Definition check_unmet (mk : market) (proof : json) : check unit :=
  only_keys ["kind"; "steps"] proof ;;
  require "unknown kind" (is_text "prices" (optional "kind" proof)) ;;
  steps <- field "steps" proof items ;;
  pending <- fold (fun pending '(count, given) => inside (Numbered "step" count)
      match pending with
      | top :: rest =>
        let extent := Z.of_nat (kinds (on_offer top) + tally_count (on_offer top)) + size (buyers top) in
        pay (step_price * (extent + size pending)) ;;
        fits_in_memory most_cells (extent * size pending) ;;
        new <- check_step top given ;;
        pass (new ++ rest)
      | [] => reject "needless step"
      end) (numbered 1 steps) [mk] ;;
  require "missing case" (length pending =? 0)%nat.
