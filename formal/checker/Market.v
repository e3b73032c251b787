(** One question behind three claims: can every buyer get a bundle that will do? A chore is a good of
    negative value here, and a limit on cost is a negative need. *)

From Certify Require Import Spec.
From Certify.checker Require Import Fields Quotas Rules.

(** [how_often] agents alike. Each must get [fewest] to [room] goods that are not [closed], worth [need].
    [caps] are sizes, each with the most that they may add up to in one bundle. [tallied] are the tallies
    that her goods add to, each with the sizes that they add. *)
Record buyer := { how_often : nat; worths : list Z; need : Z; fewest : Z; room : Z; closed : list nat;
                  caps : list (sizes * Z); tallied : list (nat * sizes) }.

(** Bundles draw on resources: first the [kinds] of goods, and then the tallies. [supply] has the least and
    the most that may be drawn of each. *)
Record stock := { kinds : nat; tally_count : nat; supply : array (Z * Z); rivals : nat -> list nat }.

Record market := { on_offer : stock; buyers : list buyer }.

Definition stock_of (m : nat) (rivals : nat -> list nat) (copies : nat -> Z * Z) (sums : list (Z * Z)) : stock :=
  {| kinds := m; tally_count := length sums; supply := array_of (map copies (below m) ++ sums); rivals := rivals |}.

Definition least_used (s : stock) (k : nat) : Z := fst (entry (0, 0) (supply s) k).
Definition most_used (s : stock) (k : nat) : Z := snd (entry (0, 0) (supply s) k).
Definition in_stock (s : stock) (g : nat) : bool := 0 <? most_used s g.

(** The resources that a buyer draws on by taking a good, and how much of each. *)
Definition draws (kinds : nat) (tallied : list (nat * sizes)) (g : nat) : list (nat * Z) :=
  (g, 1) :: map (fun '(t, l) => ((kinds + t)%nat, size_in l g)) tallied.

(** * The market of the rules, once the promised goods are given *)

Definition less (taken : Z) (least most : nat) : Z * Z := (Z.of_nat least - taken, Z.of_nat most - taken).

Definition stock_under (n m : nat) (r : rules) : stock :=
  let given := tally (all_goods n (promised r)) in
  let held := holdings n (promised r) in
  stock_of m (entry [] (rivals_under m r))
    (fun g => less (entry 0 given g) (least_copies r g) (most_copies r g))
    (map (fun '(q, t) => less (reached held t) (least_size q) (most_size q)) (all_tallies r)).

(** Whether the quota is for each agent, and a bundle could pass its most. *)
Definition capping (q : quota) : bool :=
  match applies q with
  | Each_agent => Z.of_nat (most_size q) <? total (fun one => Z.of_nat (snd one)) (sized q)
  | _ => false
  end.

(** For each agent, the quotas that cap her bundles. *)
Definition capped (n : nat) (r : rules) : array (list quota) :=
  by_label n (concat (map (fun q => map (fun i => (i, q)) (among q)) (filter capping (quotas r)))).

(** If her promised goods themselves break a rule, then no bundle at all will do. *)
Definition buyer_under (r : rules) (s : stock) (cap_quotas : array (list quota)) (i : nat) (row : list Z) : buyer :=
  let own := promised r i in
  let held := tally own in
  let barred := forbidden r i ++ concat (map (rivals s) own) in
  {| how_often := 1; worths := row; need := 0;
     fewest := Z.of_nat (least_load r i) - size own;
     room := if none_in barred held then Z.of_nat (most_load r i) - size own else -1;
     closed := own ++ barred;
     caps := map (fun q => (sized q, Z.of_nat (most_size q) - size_of (sized q) held)) (entry [] cap_quotas i);
     tallied := [] |}.

(** So many agents who may hold what b may, with this need and these tallies. *)
Definition like (b : buyer) (count : nat) (need : Z) (tallied : list (nat * sizes)) : buyer :=
  {| how_often := count; worths := worths b; need := need; fewest := fewest b; room := room b;
     closed := closed b; caps := caps b; tallied := tallied |}.

Definition market_under (n m : nat) (r : rules) (row : nat -> list Z) (need : nat -> Z) : market :=
  let s := stock_under n m r in
  let cap_quotas := capped n r in
  let adding := by_label n (concat (map (fun '(k, (_, (who, l))) => map (fun i => (i, (k, l))) who)
                                        (numbered 0 (all_tallies r)))) in
  {| on_offer := s;
     buyers := map (fun i => like (buyer_under r s cap_quotas i (row i)) 1 (need i) (entry [] adding i)) (below n) |}.

(** Her values, with 0 for the goods that are closed to her or not [available]. *)
Definition open_worths (available : nat -> bool) (b : buyer) : list Z :=
  let shut := tally (closed b) in
  map (fun '(g, z) => if available g && negb (member shut g) then z else 0) (numbered 0 (worths b)).

(** * The two cases of a split *)

(** No agent of this buyer has the good. *)
Definition denied (b : buyer) (g : nat) : buyer :=
  {| how_often := how_often b; worths := worths b; need := need b; fewest := fewest b; room := room b;
     closed := g :: closed b; caps := caps b; tallied := tallied b |}.

(** One agent of this buyer has it. *)
Definition owner (s : stock) (b : buyer) (g : nat) : buyer :=
  {| how_often := 1; worths := worths b; need := need b - hd 0 (skipn g (worths b));
     fewest := fewest b - 1; room := room b - 1; closed := g :: rivals s g ++ closed b;
     caps := map (fun '(l, most) => (l, most - size_in l g)) (caps b); tallied := tallied b |}.

Definition one_fewer (b : buyer) : buyer := like b (how_often b - 1) (need b) (tallied b).

Definition one_sold (s : stock) (b : buyer) (g : nat) : stock :=
  let draw a '(k, z) := change Nat.compare (0, 0) (fun range => (fst range - z, snd range - z)) a k in
  {| kinds := kinds s; tally_count := tally_count s; rivals := rivals s;
     supply := fold_left draw (draws (kinds s) (tallied b) g) (supply s) |}.

(** The buyers are [before], in reverse, then b, then [after]. *)
Definition cases (s : stock) (before : list buyer) (b : buyer) (after : list buyer) (g : nat) : list market :=
  let given := if (how_often b =? 1)%nat then owner s b g :: after else one_fewer b :: after ++ [owner s b g] in
  [ {| on_offer := one_sold s b g; buyers := rev_append before given |};
    {| on_offer := s; buyers := rev_append before (denied b g :: after) |} ].

(** The work of going through the sizes of her caps and tallies. *)
Definition sizes_work (b : buyer) : Z :=
  step_price * (total (fun cap => 1 + size (fst cap)) (caps b) + total (fun t => 1 + size (snd t)) (tallied b)).

Fixpoint split_at (s : stock) (g place : nat) (before after : list buyer) : check (list market) :=
  match after with
  | b :: after =>
    if (place =? 0)%nat then pay (sizes_work b) ;; pass (cases s before b after g)
    else split_at s g (place - 1) (b :: before) after
  | [] => reject "range"
  end.
