(** Strict reading of JSON values. Nothing is coerced, defaulted or ignored. *)

From Coq Require Import Ascii.
From Coq Require Export QArith_base.
From Certify.checker Require Export Outcome Limits Arrays.

Inductive json :=
| Null
| Boolean (b : bool)
| Float
| Integer (z : Z)
| Text (s : string)
| Array (items : list json)
| Object (fields : list (string * json)).

Definition optional (key : string) (given : json) : option json :=
  match given with
  | Object fields => option_map snd (find (fun field => String.eqb (fst field) key) fields)
  | _ => None
  end.

Definition has (key : string) (given : json) : bool := if optional key given then true else false.

(** Read one key of an object. *)
Definition field_at {A} (here : place) (key : string) (given : json) (read : json -> check A) : check A :=
  inside here (found <- expect "missing key" (optional key given) ;; read found).

Definition field {A} (key : string) : json -> (json -> check A) -> check A := field_at (Part key) key.

(** The same, where the key is a name that the certificate chose. *)
Definition named_field {A} (name : string) : json -> (json -> check A) -> check A := field_at (Name name) name.

Definition optional_field {A} (key : string) (given : json) (absent : A) (read : json -> check A) : check A :=
  if has key given then field key given read else pass absent.

(** An object with no keys but these. [field] finds those that are missing. *)
Definition only_keys (keys : list string) (given : json) : check unit :=
  match given with
  | Object fields => require "unknown key" (forallb (fun field => existsb (String.eqb (fst field)) keys) fields)
  | _ => reject "expected an object"
  end.

Definition text (given : json) : check string :=
  match given with Text s => pass s | _ => reject "expected a string" end.

Definition is_text (s : string) (given : option json) : bool :=
  match given with Some (Text found) => String.eqb found s | _ => false end.

Definition is_null (given : json) : bool := match given with Null => true | _ => false end.

Definition items (given : json) : check (list json) :=
  match given with Array l => pass l | _ => reject "expected an array" end.

Definition list_of {A} (read : json -> check A) (given : json) : check (list A) := l <- items given ;; each read l.

Definition exactly {A} (count : nat) (read : json -> check A) (given : json) : check (list A) :=
  l <- items given ;;
  require "length" (length l =? count)%nat ;;
  each read l.

Definition pair_of {A} (read : json -> check A) (given : json) : check (A * A) :=
  match given with
  | Array [first; second] => a <- read first ;; b <- read second ;; pass (a, b)
  | _ => reject "expected a pair"
  end.

Definition integer (least most : Z) (given : json) : check Z :=
  match given with
  | Integer z => if (least <=? z) && (z <=? most) then pass z else reject "range"
  | _ => reject "expected an integer"
  end.

(** One of [count] things that the certificate numbers from [first]. The result counts from 0. *)
Definition index (first : Z) (count : nat) (given : json) : check nat :=
  z <- integer first (first + Z.of_nat count - 1) given ;; pass (Z.to_nat (z - first)).

(** * Exact numbers: a JSON integer, or a string "p/q" *)

Definition codes (s : string) : list nat := map nat_of_ascii (list_ascii_of_string s).
Definition code_of_zero := Z.of_nat (nat_of_ascii "0").
Definition code_of_minus := nat_of_ascii "-".
Definition code_of_slash := nat_of_ascii "/".
Definition ten := 10.

(** The number that the leading digits spell, how many they are, and what follows. *)
Fixpoint digits (l : list nat) (z count : Z) : Z * Z * list nat :=
  match l with
  | c :: rest =>
    let d := Z.of_nat c - code_of_zero in
    if (0 <=? d) && (d <? ten) && (count <? number_digits) then digits rest (ten * z + d) (count + 1)
    else (z, count, l)
  | [] => (z, count, l)
  end.

Definition unsigned_fraction (l : list nat) : option Q :=
  match digits l 0 0 with
  | (p, count, slash :: (first :: _) as rest) =>
    match digits rest 0 0 with
    | (q, _, []) =>
      if (0 <? count) && (slash =? code_of_slash)%nat && (code_of_zero <? Z.of_nat first)
      then Some (Qmake p (Z.to_pos q)) else None
    | _ => None
    end
  | _ => None
  end.

Definition number (given : json) : check Q :=
  expect "expected an integer or ""p/q"""
    match given with
    | Integer z => if Z.abs z <? number_bound then Some (inject_Z z) else None
    | Text s =>
      match codes s with
      | first :: rest =>
        if (first =? code_of_minus)%nat then option_map Qopp (unsigned_fraction rest)
        else unsigned_fraction (first :: rest)
      | [] => None
      end
    | _ => None
    end.

Definition Qlt_bool (a b : Q) : bool := negb (Qle_bool b a).

(** * Names *)

Record names := { spelled : list string; how_many : nat; places : dictionary nat }.

(** In UTF-8, the bytes 128 to 191 continue a character. *)
Definition characters (s : string) : Z :=
  size (filter (fun c => (Z.of_nat c <? 128) || (191 <? Z.of_nat c)) (codes s)).

Definition read_name (given : json) : check string :=
  s <- text given ;; within name_length "characters in a name" (characters s) ;; pass s.

Definition read_names (limit : Z) (what : string) (given : json) : check names :=
  l <- items given ;;
  within limit what (size l) ;;
  l <- each read_name l ;;
  d <- expect "repeated name" (dictionary_of (combine (map codes l) (seq 0 (length l)))) ;;
  pass {| spelled := l; how_many := length l; places := d |}.

Definition one_of (known : names) (given : json) : check nat :=
  s <- text given ;;
  match look_up (places known) (codes s) with
  | Some k => if (k <? how_many known)%nat then pass k else reject "unknown name"
  | None => reject "unknown name"
  end.

Definition some_of (known : names) (given : json) : check (list nat) :=
  l <- list_of (one_of known) given ;; require "repeated name" (distinct l) ;; pass l.

(** An object with one entry for each name, in the order of the names. *)
Definition for_all {A} (known : names) (read : json -> check A) (given : json) : check (list A) :=
  only_keys (spelled known) given ;;
  each (fun name => named_field name given read) (spelled known).
