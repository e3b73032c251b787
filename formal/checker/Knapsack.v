(** Each bundle that will do for a buyer costs at least what the proof says.

    The hint rate/per only makes this quick. A good's margin is its price less the hint times its value, so a
    bundle that meets the need costs at least its margins plus the hint times the need. All is times [per]. *)

From Certify.checker Require Import Fields Quotas Market.

Record offer := { offered : nat; price : Z; gain : Z; margin : Z }.

(** The start of a bundle: the fewest and most goods that it may still take, the later goods that it rules
    out, the room left under each cap, its price, and the value that it lacks. *)
Record part := { wanted : Z; space : Z; barred : list nat; rooms : list Z; paid : Z; lack : Z }.

(** The offers still to come, how many they are, and the number and sum of their negative margins. *)
Record shelf := { remaining : Z; negatives : Z; bargains : Z }.

Definition bargain (o : offer) : Z := Z.min 0 (margin o).
Definition negative (o : offer) : Z := if margin o <? 0 then 1 else 0.

(** * Parts that can be completed in the same ways, of which only the cheapest for each lack matter *)

Definition compare_ways (p q : part) : comparison :=
  match Z.compare (space p) (space q) with
  | Eq =>
    match Z.compare (wanted p) (wanted q) with
    | Eq =>
      match lexicographic Nat.compare (barred p) (barred q) with
      | Eq => lexicographic Z.compare (rooms p) (rooms q)
      | other => other
      end
    | other => other
    end
  | other => other
  end.

Definition part_before (p q : part) : bool :=
  match compare_ways p q with
  | Eq => (paid p <? paid q) || (paid p =? paid q) && (lack p <=? lack q)
  | Lt => true
  | Gt => false
  end.

Definition dominates (p q : part) : bool :=
  match compare_ways p q with Eq => (paid p <=? paid q) && (lack p <=? lack q) | _ => false end.

Definition undominated (parts : list part) : list part :=
  fold_left (fun kept q => match kept with p :: _ => if dominates p q then kept else q :: kept | [] => [q] end)
            (sort part_before parts) [].

Definition within_caps (p : part) : bool := forallb (Z.leb 0) (rooms p).

Section Knapsack.
  (** [later_rivals g] are those of g's rivals that are offered after it. [cap_sizes] has a table for each
      cap. The gain of any offers together is between [lowest] and [highest]. *)
  Variables (work cost rate per : Z) (later_rivals : nat -> list nat) (cap_sizes : list (array Z))
            (lowest highest : Z).

  Definition dear_enough (p : part) : bool :=
    (0 <? lack p) || (0 <? wanted p) || (space p <? 0) || (cost <=? paid p).

  Definition takes_all_bargains (s : shelf) (p : part) : bool :=
    (Z.max 1 (wanted p) <=? negatives s) && (negatives s <=? space p).

  (** Could one or more further goods make it a bundle that will do, below the cost? *)
  Definition hopeful (s : shelf) (offers : list offer) (p : part) : bool :=
    let at_least := Z.max 1 (wanted p) in
    (at_least <=? space p) && (lack p <=? highest) &&
    let margins := if takes_all_bargains s p then bargains s else lowest_sum margin offers at_least (space p) 0 in
    per * paid p + rate * lack p + margins <=? per * (cost - 1).  (* prices are whole *)

  Definition work_on (s : shelf) (p : part) : Z :=
    step_price * (step_price + size (barred p) + size (rooms p))
    + if takes_all_bargains s p then 0 else Z.max 0 (Z.min (space p) (Z.max (wanted p) (negatives s))).

  Definition leave (o : offer) (left : Z) (p : part) : part :=
    {| wanted := wanted p; space := Z.min left (space p);
       barred := filter (fun g => negb (g =? offered o)%nat) (barred p); rooms := rooms p;
       paid := paid p; lack := lack p |}.

  Definition take (o : offer) (bars : list nat) (added : list Z) (p : part) : part :=
    {| wanted := Z.max 0 (wanted p - 1); space := space p - 1;
       barred := without_repeats (merge Nat.leb bars (barred p));
       rooms := map (fun '(left_over, z) => left_over - z) (combine (rooms p) added);
       paid := paid p + price o; lack := Z.max lowest (lack p - gain o) |}.

  Definition consider (s : shelf) (o : offer) (parts : list part) : list part :=
    let g := offered o in
    let free := filter (fun p => negb (existsb (Nat.eqb g) (barred p))) parts in
    let taken := map (take o (later_rivals g) (map (fun table => entry 0 table g) cap_sizes)) free in
    undominated (map (leave o (remaining s - 1)) parts ++ filter within_caps taken).

  (** Nothing, if one of the parts will do and is below the cost. *)
  Definition still_hopeful (s : shelf) (offers : list offer) (parts : list part) : check (option (list part)) :=
    fits_in_memory longest_front (size parts * (1 + size cap_sizes / 16)) ;;
    pay (work * total (work_on s) parts) ;;
    pass (if forallb dear_enough parts then Some (filter (hopeful s offers) parts) else None).

  Definition without (o : offer) (s : shelf) : shelf :=
    {| remaining := remaining s - 1; negatives := negatives s - negative o; bargains := bargains s - bargain o |}.

  Fixpoint go_through (offers : list offer) (s : shelf) (parts : list part) (budget : Z) : outcome bool :=
    match still_hopeful s offers parts budget, offers with
    | Passed (Some (p :: parts)) budget, o :: later =>
      go_through later (without o s) (consider s o (p :: parts)) budget
    | Passed (Some _) budget, _ => Passed true budget
    | Passed None budget, _ => Passed false budget
    | Refused why, _ => Refused why
    end.
End Knapsack.

Definition cap_tables (b : buyer) : list (array Z) := map (fun cap => size_table (fst cap)) (caps b).

(** Whether these offers, which ascend by margin, hold no bundle below the cost that has [at_least] so many
    goods, gains [lacking], and keeps to b's room and caps. *)
Definition none_cheaper (work cost rate per : Z) (later_rivals : nat -> list nat) (cap_sizes : list (array Z))
    (b : buyer) (at_least lacking : Z) (offers : list offer) : check bool :=
  go_through work cost rate per later_rivals cap_sizes
    (total (fun o => Z.min 0 (gain o)) offers) (total (fun o => Z.max 0 (gain o)) offers) offers
    {| remaining := size offers; negatives := total negative offers; bargains := total bargain offers |}
    (filter within_caps [{| wanted := Z.max 0 at_least; space := Z.min (size offers) (room b); barred := [];
                            rooms := map snd (caps b); paid := 0; lack := lacking |}]).

(** No good gains more than is [enough] for any bundle that has it. *)
Definition offers_to (b : buyer) (prices : list (nat * Z)) (rate per enough : Z) : list offer :=
  map (fun '((g, price), z) => let gain := Z.min z enough in Build_offer g price gain (per * price - rate * gain))
      (combine prices (worths b)).

Definition later_rivals (s : stock) (offers : list offer) : nat -> list nat :=
  let place := entry 0 (sums (below (kinds s))
                             (combine (map offered offers) (map Z.of_nat (seq 1 (length offers))))) in
  fun g => sort Nat.leb (filter (fun h => place g <? place h) (rivals s g)).

(** [prices] has each good with its price. *)
Definition check_cost (work : Z) (s : stock) (prices : list (nat * Z)) (b : buyer) (cost : Z) (hint : Q)
    : check unit :=
  let rate := Qnum hint in
  let per := Zpos (Qden hint) in
  let lowest := total (Z.min 0) (worths b) in
  let lacking := Z.max lowest (need b) in
  require "weight" (0 <=? rate) ;;
  pay (work * step_price * size prices) ;;
  let offers := offers_to b prices rate per (lacking - lowest) in
  if per * (cost - 1) <? rate * lacking + total bargain offers then pass tt else
  pay (step_price * (work * step_price * size prices + size (closed b) + total (fun cap => size (fst cap)) (caps b)
                     + total (fun g => size (rivals s g)) (below (kinds s)))) ;;
  let shut := tally (closed b) in
  let shortfall := lacking - total (fun o => Z.max 0 (gain o)) offers in  (* no bundle makes up for a greater loss *)
  let open o := in_stock s (offered o) && negb (member shut (offered o)) && (shortfall <=? gain o) in
  let offers := sort_by margin (filter open offers) in
  dear <- none_cheaper work cost rate per (later_rivals s offers) (cap_tables b) b (fewest b) lacking offers ;;
  require "cheapest bundle" dear.
