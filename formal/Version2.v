(** What the claims mean in versions 1 and 2 of the format, which have no entitlements, quotas, chores or payments.
    No result rests on this file: Main.v shows that Spec.v comes down to it. *)

From Coq Require Import List Reals.
From Certify Require Import Spec.
Import ListNotations.

Section Under_rules.
  Variables (n m : nat) (r : rules) (v : agent -> good -> R).

  (** How often g occurs in [A 0], ..., [A (n - 1)]. *)
  Definition uses (A : nat -> bundle) (g : good) : nat := count_occ Nat.eq_dec (concat (map A (seq 0 n))) g.

  Definition may_hold (i : agent) (b : bundle) : Prop :=
    NoDup b /\ length b <= most_load r i /\
    (forall g, In g b -> g < m /\ ~ In g (forbidden r i)) /\
    (forall g h, In g b -> In h b -> ~ In (g, h) (clashes r)).

  Definition obeys (A : agent -> bundle) : Prop :=
    (forall i, i < n -> may_hold i (A i) /\ incl (promised r i) (A i) /\ least_load r i <= length (A i)) /\
    (forall g, g < m -> least_copies r g <= uses A g <= most_copies r g).

  (** Promised goods are given first, and are outside values and shares. [++] joins two lists. *)
  Definition unpromised (i : agent) (b : bundle) : bundle :=
    filter (fun g => if in_dec Nat.eq_dec g (promised r i) then false else true) b.
  Definition worth_to (i : agent) (b : bundle) : R := value (v i) (unpromised i b).
  Definition permitted (i : agent) (b : bundle) : Prop := may_hold i (promised r i ++ b).

  (** Her share is the best worst value of n bundles that are permitted for her, from the copies left. *)
  Definition own_split (i : agent) (P : nat -> bundle) : Prop :=
    (forall j, j < n -> permitted i (P j)) /\
    (forall g, g < m -> uses (promised r) g + uses P g <= most_copies r g).
  Definition share (i : agent) (s : R) : Prop :=
    greatest (fun x => exists P, own_split i P /\ forall j, j < n -> (x <= value (v i) (P j))%R) s.

  (** * What each claim about an allocation A means *)

  Definition holds (A : agent -> bundle) (c : claim) : Prop :=
    match c with
    | Obeyed => obeys A
    | Broken => ~ obeys A
    | Infeasible => forall B, ~ obeys B
    | Worth i x => worth_to i (A i) = real x
    | Share_between i lower upper => exists s, share i s /\ (real lower <= s <= real upper)%R
    | Guarantee ratio => forall i, i < n -> exists s, share i s /\ (real ratio * s <= worth_to i (A i))%R
    | All_shares_zero => forall i, i < n -> share i 0%R
    | Violation i ratio => i < n /\ exists s, share i s /\ (worth_to i (A i) < real ratio * s)%R
    | No_better_than ratio =>
      forall B, obeys B -> exists i s, i < n /\ share i s /\ (0 < s /\ worth_to i (B i) <= real ratio * s)%R
    | EF1 =>
      forall i j, i < n -> j < n ->
      let theirs := unpromised j (A j) in
      theirs = [] \/ exists g, In g theirs /\
        forall part, incl part theirs -> ~ In g part -> permitted i part ->
        (value (v i) part <= worth_to i (A i))%R
    | Envy_free => False  (* no such claim *)
    end.
End Under_rules.
