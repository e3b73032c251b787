(** Search trees, which serve as arrays, counters and dictionaries. A tree is laid out for its keys
    beforehand, so it never needs balancing. *)

From Certify.checker Require Import Lists.

Section Table.
  Context {K V : Type} (compare : K -> K -> comparison).

  Inductive table := Leaf | Fork (lower : table) (key : K) (entry : V) (higher : table).

  Fixpoint get (t : table) (k : K) : option V :=
    match t with
    | Leaf => None
    | Fork lower key entry higher =>
      match compare k key with Lt => get lower k | Eq => Some entry | Gt => get higher k end
    end.

  Fixpoint change (default : V) (f : V -> V) (t : table) (k : K) : table :=
    match t with
    | Leaf => Fork Leaf k (f default) Leaf
    | Fork lower key entry higher =>
      match compare k key with
      | Lt => Fork (change default f lower k) key entry higher
      | Eq => Fork lower key (f entry) higher
      | Gt => Fork lower key entry (change default f higher k)
      end
    end.

  (** A tree of as many entries as fit in a depth of [length depth], and the other entries. *)
  Fixpoint take_tree (depth : list unit) (ascending : list (K * V)) : table * list (K * V) :=
    match depth with
    | [] => (Leaf, ascending)
    | _ :: depth =>
      match take_tree depth ascending with
      | (lower, []) => (lower, [])
      | (lower, (key, entry) :: rest) =>
        let (higher, rest) := take_tree depth rest in (Fork lower key entry higher, rest)
      end
    end.

  Fixpoint grow (fuel : list (K * V)) (depth : list unit) (lower : table) (ascending : list (K * V)) : table :=
    match fuel, ascending with
    | _ :: fuel, (key, entry) :: rest =>
      let (higher, rest) := take_tree depth rest in grow fuel (tt :: depth) (Fork lower key entry higher) rest
    | _, _ => lower
    end.

  Definition lay_out (ascending : list (K * V)) : table := grow ascending [] Leaf ascending.
End Table.

Arguments table : clear implicits.

(** * Arrays *)

Definition array (V : Type) := table nat V.

Definition array_of {V} (l : list V) : array V := lay_out (numbered 0 l).

Definition entry {V} (default : V) (a : array V) (k : nat) : V :=
  match get Nat.compare a k with Some v => v | None => default end.

(** Under each label, what [add] makes of the items with that label. [keys] only keep the tree shallow. *)
Definition gather {A V} (empty : V) (add : A -> V -> V) (keys : list nat) (labelled : list (nat * A)) : array V :=
  fold_left (fun a item => change Nat.compare empty (add (snd item)) a (fst item)) labelled
            (lay_out (map (fun k => (k, empty)) keys)).

(** Under each label below [count], the items with that label, in their order. *)
Definition by_label {A} (count : nat) (labelled : list (nat * A)) : array (list A) :=
  gather [] cons (below count) (rev_append labelled []).

Definition sums : list nat -> list (nat * Z) -> array Z := gather 0 Z.add.

(** How often each number is in the list. *)
Definition tally (l : list nat) : array Z := sums (sort Nat.leb l) (map (fun k => (k, 1)) l).

Definition member (counts : array Z) (k : nat) : bool := 0 <? entry 0 counts k.

Definition distinct (l : list nat) : bool := let counts := tally l in forallb (fun k => entry 0 counts k <=? 1) l.

(** * Dictionaries, whose keys are lists of numbers *)

Section Lexicographic.
  Context {A : Type} (compare : A -> A -> comparison).

  Fixpoint lexicographic (a b : list A) : comparison :=
    match a, b with
    | [], [] => Eq
    | [], _ => Lt
    | _, [] => Gt
    | x :: a, y :: b => match compare x y with Eq => lexicographic a b | other => other end
    end.
End Lexicographic.

Definition dictionary (V : Type) := table (list nat) V.

Definition look_up {V} : dictionary V -> list nat -> option V := get (lexicographic Nat.compare).

(** Nothing, if a key occurs twice. *)
Definition dictionary_of {V} (entries : list (list nat * V)) : option (dictionary V) :=
  let before (a b : list nat * V) :=
    match lexicographic Nat.compare (fst a) (fst b) with Lt => true | _ => false end in
  let ascending := sort before entries in
  if forallb (fun '(a, b) => before a b) (combine ascending (tl ascending)) then Some (lay_out ascending) else None.
