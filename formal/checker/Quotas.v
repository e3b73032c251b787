(** Quotas: reading them, and the sums that they limit. *)

From Certify Require Import Spec.
From Certify.checker Require Import Fields Instance.

Notation sizes := (list (nat * nat)) (only parsing).

Definition read_scope (given : json) : check scope :=
  if is_null given then pass Together
  else if is_text "agent" (Some given) then pass Each_agent
  else if is_text "good" (Some given) then pass Each_good
  else reject "unknown name".

Definition read_size (least : Z) (given : json) : check nat :=
  z <- integer least largest_size given ;; pass (Z.to_nat z).

(** A quota, and the number of cells in it and the [earlier] ones. *)
Definition read_quota (inst : instance) (earlier : Z) (given : json) : check (quota * Z) :=
  only_keys ["name"; "each"; "agents"; "goods"; "sizes"; "least"; "most"; "per"] given ;;
  name <- field "name" given read_name ;;
  applies <- field "each" given read_scope ;;
  who <- field "agents" given (some_of (agent_names inst)) ;;
  what <- field "goods" given (some_of (good_names inst)) ;;
  let cells := earlier + (1 + size who) * (1 + size what) in
  within most_quota_cells "cells in all quotas" cells ;;
  amounts <- field "sizes" given (exactly (length what) (read_size 0)) ;;
  least <- field "least" given (read_size 0) ;;
  most <- field "most" given (read_size 0) ;;
  per <- field "per" given (read_size 1) ;;
  pass ({| applies := applies; among := who; sized := combine what amounts; least_size := least;
           most_size := most; title := name; shown_per := per |}, cells).

Definition read_quotas (inst : instance) (given : json) : check (list quota) :=
  entries <- items given ;;
  '(read, _) <- fold (fun '(read, cells) '(number, given) =>
      '(q, cells) <- inside (Numbered "quota" number) (read_quota inst cells given) ;; pass (q :: read, cells))
    (numbered 1 entries) ([], 0) ;;
  pass (rev_append read []).

(** Each sum that is limited, with its quota. A proof's tolls follow this order. *)
Definition all_tallies (r : rules) : list (quota * (list nat * sizes)) :=
  concat (map (fun q => map (pair q) (tallies q)) (quotas r)).

(** A good's size; and the same for many goods. *)
Definition size_in (l : sizes) (g : nat) : Z := total (fun '(h, z) => if (h =? g)%nat then Z.of_nat z else 0) l.

Definition size_table (l : sizes) : array Z :=
  sums (sort Nat.leb (map fst l)) (map (fun '(g, z) => (g, Z.of_nat z)) l).

(** The total size of the goods that are [counted]. *)
Definition size_of (l : sizes) (counted : array Z) : Z :=
  match counted with Leaf => 0 | _ => total (fun '(g, z) => Z.of_nat z * entry 0 counted g) l end.

(** How often each agent has each good. *)
Definition holdings (n : nat) (A : nat -> list nat) : array (array Z) :=
  array_of (map (fun i => tally (A i)) (below n)).

Definition reached (held : array (array Z)) (t : list nat * sizes) : Z :=
  total (fun i => size_of (snd t) (entry Leaf held i)) (fst t).
