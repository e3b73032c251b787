(** Upper bounds on a share: the goods hold no n disjoint bundles that are each worth more than [bound]. *)

From Certify.checker Require Import Fields Weighing Tree.

Definition descending : list Z -> list Z := sort (fun a b => b <=? a).

Definition unweighed (descending : list Z) : list item :=
  map (fun '(k, z) => {| position := k; worth := z; weight := 0 |}) (numbered 0 descending).

Definition check_upper (descending : list Z) (n : nat) (bound : Z) (proof : json) : check unit :=
  let target := bound + 1 in
  let price := price_of (Z.max target (hd 0 descending)) in
  kind <- field "kind" proof text ;;
  drop <- field "drop" proof (index 0 n) ;;
  let count := Z.of_nat (n - drop) in
  if String.eqb kind "pigeonhole" then
    only_keys ["kind"; "drop"] proof ;;
    require "pigeonhole" (sum (skipn drop descending) <? count * target)
  else if String.eqb kind "weights" then
    only_keys ["kind"; "drop"; "weighing"] proof ;;
    '(goods, least) <- field "weighing" proof (check_weighing price target (skipn drop (unweighed descending))) ;;
    require "total weight" (total weight goods <? count * least)
  else if String.eqb kind "tree" then
    only_keys ["kind"; "drop"; "cases"; "weighing"] proof ;;
    check_tree price target (length descending) (skipn drop (unweighed descending)) (n - drop - 1) proof
  else reject "unknown kind".
