(** How much a certificate may ask for. The sizes are those of certify/checker/limits.py. *)

From Certify.checker Require Import Outcome.

Definition most_agents := 10000.
Definition most_goods := 1000000.
Definition most_cells := 25000000.
Definition most_of_one := 1000000.  (* copies of one good, and goods in one load *)
Definition most_pieces := 10000.
Definition most_clashes := 1000000.
Definition most_agent_clashes := 100000000.
Definition most_quota_cells := 25000000.
Definition largest_size := 10 ^ 18.  (* of a good in a quota, and the ends of a quota *)
Definition largest_entitlement := 10 ^ 36.
Definition name_length := 1000.
Definition value_digits := 1000.
Definition value_bound := 10 ^ value_digits.
Definition number_digits := 4000.
Definition number_bound := 10 ^ number_digits.
Definition table_digits := 500000000.
Definition heaviest := 10 ^ 15.
Definition longest_front := 100000.

(** In steps of about one comparison. Like the Python checker's allowance, it is a minute or two. *)
Definition most_work := 10 ^ 10.

(** The price of one step of a search, or of one entry of a list that is built. *)
Definition step_price := 8.

(** Long numbers cost more: once again for each 512 bits. *)
Definition price_of (largest : Z) : Z := 1 + Z.log2 largest / 512.
