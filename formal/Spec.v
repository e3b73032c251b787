(** What the results in Main.v mean. A reader has to believe only this file; with theorem/Algorithm.v for
    the claim that it is the paper's algorithm which reaches 10/13, and safe/Trees.v for claims about decision trees.

    How to read it: [forall], [exists], [/\] (and), [\/] (or), [~] (not) and [->] (implies) are as in
    logic, [f x] is f(x), [R] is the real numbers, and [Prop] marks a statement. [In g b] says that g is in
    the list b, [incl a b] that all of a is in b, and [NoDup b] that b has nothing twice. *)

From Coq Require Import List Reals.
From Coq Require QArith_base String.
Import ListNotations.

(** * Goods, values and the maximin share *)

(** The n agents are numbered 0 to n - 1, and the m goods 0 to m - 1. *)
Notation agent := nat (only parsing).
Notation good := nat (only parsing).
Notation bundle := (list good) (only parsing).

(** Values are additive: a bundle is worth the sum of its goods. *)
Fixpoint value (v : good -> R) (b : bundle) : R :=
  match b with
  | [] => 0
  | g :: rest => v g + value v rest
  end%R.

Definition nonnegative (n m : nat) (v : agent -> good -> R) : Prop :=
  forall i g, i < n -> g < m -> (0 <= v i g)%R.

(** [A 0], ..., [A (n - 1)] are disjoint sets of goods. Goods may be left over. *)
Definition allocation (n m : nat) (A : agent -> bundle) : Prop :=
  (forall i, i < n -> NoDup (A i)) /\
  (forall i g, i < n -> In g (A i) -> g < m) /\
  (forall i j g, i < n -> j < n -> In g (A i) -> In g (A j) -> i = j).

(** A partition leaves no good over. Its bundles may be empty. *)
Definition partition (n m : nat) (P : nat -> bundle) : Prop :=
  allocation n m P /\ forall g, g < m -> exists j, j < n /\ In g (P j).

(** Someone with values v can cut the goods into n bundles that are each worth x or more. *)
Definition can_secure (n m : nat) (v : good -> R) (x : R) : Prop :=
  exists P, partition n m P /\ forall j, j < n -> (x <= value v (P j))%R.

Definition greatest (holds : R -> Prop) (s : R) : Prop :=
  holds s /\ forall x, holds x -> (x <= s)%R.

(** Her maximin share s is the most that she can secure. *)
Definition maximin_share (n m : nat) (v : good -> R) (s : R) : Prop :=
  greatest (can_secure n m v) s.

(** Every agent has a maximin share, and A gives her at least [ratio] times as much. *)
Definition guarantees (n m : nat) (v : agent -> good -> R) (A : agent -> bundle) (ratio : R) : Prop :=
  forall i, i < n -> exists s, maximin_share n m (v i) s /\ (ratio * s <= value (v i) (A i))%R.

(** * Rules *)

(** A quota limits the total size of the goods that some agents get. *)
Inductive scope := Together | Each_agent | Each_good.
Record quota := {
  applies : scope;
  among : list agent;
  sized : list (good * nat);                               (* goods, each with its size *)
  least_size : nat;            most_size : nat;
  title : String.string;       shown_per : nat             (* only for people, to whom 15 per 2 is 7.5 *)
}.

(** The checker's numbers are fractions, and [real] reads one as a real number. *)
Notation fraction := QArith_base.Q (only parsing).
Notation real := Q2R (only parsing).

Record money_terms := {
  budget_of : agent -> option fraction;                    (* the most that she can pay, beyond her cash *)
  received : agent -> fraction;                            (* an advance that she has had *)
  cash : bundle                                            (* the goods that are money themselves *)
}.

Record rules := {
  least_copies : good -> nat;  most_copies : good -> nat;  (* how many agents get the good *)
  least_load : agent -> nat;   most_load : agent -> nat;   (* how many goods she gets *)
  forbidden : agent -> bundle;
  promised : agent -> bundle;
  clashes : list (good * good);                            (* nobody gets both *)
  quotas : list quota;
  entitlement : agent -> positive;                         (* a whole number from 1, on any scale *)
  chores : bool;
  money : option money_terms                               (* [None] if there are no payments *)
}.

(** Main.v shows that under these rules, all that follows comes down to the definitions above. *)
Definition no_rules (m : nat) : rules := {|
  least_copies _ := 0; most_copies _ := 1; least_load _ := 0; most_load _ := m;
  forbidden _ := []; promised _ := []; clashes := [];
  quotas := []; entitlement _ := 1%positive; chores := false; money := None
|}.

(** The sums that a quota limits: whose goods each is about, and which. *)
Definition tallies (q : quota) : list (list agent * list (good * nat)) :=
  match applies q with
  | Together => [(among q, sized q)]
  | Each_agent => map (fun i => ([i], sized q)) (among q)
  | Each_good => map (fun one => (among q, [one])) (sized q)
  end.

(** How often g occurs in b; the total size of b; and f 0 + ... + f (k - 1). *)
Notation occurrences b g := (count_occ Nat.eq_dec b g) (only parsing).
Definition bulk (sizes : list (good * nat)) (b : bundle) : nat :=
  list_sum (map (fun '(g, size) => size * occurrences b g) sizes).
Definition sum_below (k : nat) (f : nat -> R) : R := value f (seq 0 k).

Inductive claim :=
| Obeyed | Broken | Infeasible
| Worth (i : agent) (x : fraction)
| Share_between (i : agent) (lower upper : fraction)
| Guarantee (ratio : fraction)
| All_shares_zero
| Violation (i : agent) (ratio : fraction)
| No_better_than (ratio : fraction)
| EF1
| Envy_free.

(** More value is always better. A chore that costs 3 has the value -3, and a share of chores is 0 or less. So
    [ratio * share <= value] says of chores that her cost is at most [ratio] times the cost of her share. *)
Section Under_rules.
  Variables (n m : nat) (r : rules) (v : agent -> good -> R).

  (** Her entitlement, as a real number. *)
  Notation w i := (IZR (Zpos (entitlement r i))).

  (** ** Allocations and payments that are allowed *)

  (** How often g occurs in [A 0], ..., [A (n - 1)]. *)
  Definition uses (A : nat -> bundle) (g : good) : nat := occurrences (concat (map A (seq 0 n))) g.

  Definition may_hold (i : agent) (b : bundle) : Prop :=
    NoDup b /\ length b <= most_load r i /\
    (forall g, In g b -> g < m /\ ~ In g (forbidden r i)) /\
    (forall g h, In g b -> In h b -> ~ In (g, h) (clashes r)) /\
    (forall q, In q (quotas r) -> applies q = Each_agent -> In i (among q) -> bulk (sized q) b <= most_size q).

  Definition obeys (A : agent -> bundle) : Prop :=
    (forall i, i < n -> may_hold i (A i) /\ incl (promised r i) (A i) /\ least_load r i <= length (A i)) /\
    (forall g, g < m -> least_copies r g <= uses A g <= most_copies r g) /\
    (forall q who sizes, In q (quotas r) -> In (who, sizes) (tallies q) ->
       least_size q <= bulk sizes (concat (map A who)) <= most_size q).

  (** Agent i receives [payment i], which is negative if she pays. *)
  Definition payable (A : agent -> bundle) (payment : agent -> R) : Prop :=
    forall terms, money r = Some terms ->
    sum_below n payment = 0%R /\
    forall i budget, i < n -> budget_of terms i = Some budget ->
      let her_cash := filter (fun g => if in_dec Nat.eq_dec g (cash terms) then true else false) (A i) in
      (- payment i <= real budget + value (v i) her_cash)%R.

  (** ** What an agent has *)

  (** Promised goods are given first, and are outside values and shares, unless there are chores or payments. *)
  Definition unpromised (i : agent) (b : bundle) : bundle :=
    filter (fun g => if in_dec Nat.eq_dec g (promised r i) then false else true) b.
  Definition counting (i : agent) (b : bundle) : bundle :=
    match chores r, money r with false, None => unpromised i b | _, _ => b end.
  Definition worth_to (i : agent) (b : bundle) : R := value (v i) (counting i b).

  Definition funds (payment : agent -> R) (i : agent) : R :=
    match money r with Some terms => payment i + real (received terms i) | None => 0 end%R.
  Definition wealth (A : agent -> bundle) (payment : agent -> R) (i : agent) : R :=
    (worth_to i (A i) + funds payment i)%R.

  (** ** Shares *)

  (** [++] joins two lists. *)
  Definition permitted (i : agent) (b : bundle) : Prop := may_hold i (promised r i ++ b).

  (** She splits all copies of the chores, with no chore twice in a bundle. Of goods, she makes bundles that
      are permitted for her, from the copies that are not promised. *)
  Definition own_split (i : agent) (P : agent -> bundle) : Prop :=
    if chores r then
      (forall j, j < n -> NoDup (P j) /\ forall g, In g (P j) -> g < m) /\
      (forall g, g < m -> uses P g = most_copies r g)
    else
      (forall j, j < n -> permitted i (P j)) /\
      (forall g, g < m -> uses (promised r) g + uses P g <= most_copies r g).

  (** The weighted maximin share. Money can be cut, so with payments it is her part of the whole. *)
  Definition share (i : agent) (s : R) : Prop :=
    match money r with
    | None =>
      greatest (fun x => exists P, own_split i P /\ forall j, j < n -> (x <= w i / w j * value (v i) (P j))%R) s
    | Some terms =>
      let whole := sum_below m (fun g => INR (most_copies r g) * v i g)%R in
      let advances := sum_below n (fun j => real (received terms j)) in
      s = (w i / sum_below n (fun j => w j) * (whole + advances))%R
    end.

  (** ** Envy, which compares value per entitlement *)

  (** She does not envy j once one of her own chores is gone; or, once one of j's goods is gone, any part of
      the rest that is permitted for her. *)
  Definition envies_little (A : agent -> bundle) (i j : agent) : Prop :=
    let theirs := counting j (A j) in
    if chores r then
      A i = [] \/ exists g, In g (A i) /\ (value (v i) theirs / w j <= (worth_to i (A i) - v i g) / w i)%R
    else
      theirs = [] \/ exists g, In g theirs /\
        forall part, incl part theirs -> ~ In g part -> permitted i part ->
        (value (v i) part / w j <= worth_to i (A i) / w i)%R.

  (** ** What each claim about an allocation A and its payments means *)

  Definition holds (A : agent -> bundle) (payment : agent -> R) (c : claim) : Prop :=
    match c with
    | Obeyed => obeys A /\ payable A payment
    | Broken => ~ (obeys A /\ payable A payment)
    | Infeasible => forall B, ~ obeys B
    | Worth i x => wealth A payment i = real x
    | Share_between i lower upper => exists s, share i s /\ (real lower <= s <= real upper)%R
    | Guarantee ratio => forall i, i < n -> exists s, share i s /\ (real ratio * s <= wealth A payment i)%R
    | All_shares_zero => forall i, i < n -> share i 0%R
    | Violation i ratio => i < n /\ exists s, share i s /\ (wealth A payment i < real ratio * s)%R
    | No_better_than ratio =>
      forall B paid, obeys B -> payable B paid ->
      exists i s, i < n /\ share i s /\ (s <> 0 /\ wealth B paid i <= real ratio * s)%R
    | EF1 => forall i j, i < n -> j < n -> envies_little A i j
    | Envy_free =>
      forall i j, i < n -> j < n ->
      ((value (v i) (counting j (A j)) + funds payment j) / w j <= wealth A payment i / w i)%R
    end.
End Under_rules.

(** What the checker prints when it accepts. For chores, [values] holds costs. *)
Record report := {
  agents : list String.string;
  goods : list String.string;
  values : agent -> list fraction;
  stated_rules : option rules;
  bundles : agent -> bundle;
  payments : agent -> fraction;
  claims : list claim
}.

Definition true_report (it : report) : Prop :=
  let n := length (agents it) in
  let m := length (goods it) in
  let r := match stated_rules it with Some r => r | None => no_rules m end in
  let cell i g := nth g (map real (values it i)) 0%R in  (* entry g of her row *)
  let v i g := if chores r then (- cell i g)%R else cell i g in
  forall c, In c (claims it) -> holds n m r v (bundles it) (fun i => real (payments it i)) c.
