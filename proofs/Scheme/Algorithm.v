(** The scheme. It answers the linear program of each guess by a descent over
    clusterings, and returns the cheapest answer. *)
From Minsum Require Export Scheme.Program.

Section Descent.
  Variables (I : instance) (t : nat) (r : positive) (G : guess).

  (** Where v may be: left out, or in a cluster for which it is a candidate. *)
  Definition places (v : nat) : list (option nat) :=
    None :: map Some (filter (fun j => candidate I r G j v) (seq 0 (clusters I))).

  (** The price of a place is what v expects to bear there, plus what it would. *)
  Definition expected (v : nat) (place : option nat) : Z :=
    match place with None => scale t r * penalty I v | Some j => estimate I t r (G j) v end.
  Definition price (c : clustering) (v : nat) (place : option nat) : Z :=
    expected v place + scale t r * burden I c v place.

  (** At first, each object trusts the estimates. *)
  Definition start : clustering := fun v => cheapest (expected v) None (places v).

  Definition change (c : clustering) (move : nat * option nat) : Z :=
    let (v, place) := move in price c v place - price c v (c v).

  Definition best_move (c : clustering) : nat * option nat :=
    cheapest (change c) (0%nat, c 0%nat) (flat_map (fun v => map (pair v) (places v)) (objects I)).

  (** The cheapest clustering on the way, as the object that can lower its price
      the most does so, up to so many times. *)
  Fixpoint descend (moves : nat) (c : clustering) : clustering :=
    match moves with
    | O => c
    | S fewer =>
      let move := best_move c in
      if change c move <? 0
      then cheapest (cost I) c [descend fewer (update c (fst move) (snd move))]
      else c
    end.
End Descent.

Definition most_moves (I : instance) (r : positive) : nat :=
  Z.to_nat (7 * resolution r * Z.of_nat (size I) ^ 2).

Definition answer (I : instance) (t : nat) (r : positive) : guess -> clustering :=
  let moves := most_moves I r in fun G => descend I t r G moves (start I t r G).

Definition scheme (I : instance) (t : nat) (r : positive) : clustering :=
  cheapest (cost I) (fun _ => None) (map (answer I t r) (guesses I t r)).
