(** What the scheme guesses about each cluster. Throughout, t is the size of a
    sample and eta = 1/r is the step of the grid. docs/scheme.md has the same
    argument in ordinary mathematics. *)
From Minsum Require Export Paper.Notation.

(** A cluster C is described by a central member z, by m = |C|, by the weight
    w(z,C) rounded down to the grid, and by t members, repeats allowed. *)
Record sketch := { centre : nat; population : Z; spread : Z; sample : list nat }.

Definition vacant : sketch := {| centre := 0; population := 0; spread := 0; sample := [] |}.

(** A guess has a sketch for each of the k clusters. *)
Definition guess := nat -> sketch.

(** The lists of t choices, one for each order-free way to choose. *)
Fixpoint multisets {A} (t : nat) : list A -> list (list A) :=
  match t with
  | O => fun _ => [[]]
  | S fewer => fix from choices :=
      match choices with
      | [] => []
      | a :: later => map (cons a) (multisets fewer choices) ++ from later
      end
  end.

Section Guesses.
  Variables (I : instance) (t : nat) (r : positive).

  (** A point s of the grid stands for the integers from s to (1 + eta) s. *)
  Definition stretch (s : Z) : Z := s + s / Z.pos r.

  Fixpoint grid_from (points : nat) (s : Z) : list Z :=
    match points with O => [] | S fewer => s :: grid_from fewer (stretch s + 1) end.

  (** The points at least double in every r steps, so this many reach the limit. *)
  Definition grid_size (limit : Z) : Z := Z.pos r * (Z.log2 limit + 1) + 1.

  Definition grid (limit : Z) : list Z :=
    filter (fun s => s <=? limit) (grid_from (Z.to_nat (grid_size limit)) 0).

  (** A cluster of spread 0 needs no sample. *)
  Definition samples (z : nat) (s : Z) : list (list nat) :=
    if s =? 0 then [[]]
    else multisets t (filter (fun u => (0 <? weight I z u) && (weight I z u <=? stretch s)) (objects I)).

  Definition sketches : list sketch :=
    vacant ::
    flat_map (fun z =>
      flat_map (fun m =>
        flat_map (fun s => map (Build_sketch z m s) (samples z s))
          (grid (if m =? 1 then 0 else reach I z everyone)))
        (map Z.of_nat (seq 1 (size I))))
      (objects I).

  (** Every k sketches that together hold at most n objects. *)
  Definition guesses : list guess :=
    filter (fun G => sum (clusters I) (fun j => population (G j)) <=? Z.of_nat (size I))
      (map (fun listed j => nth j listed vacant) (tuples (clusters I) sketches)).
End Guesses.
