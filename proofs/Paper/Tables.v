(** Inputs and results as lists, for the tests that compare these definitions
    with the Go code (internal/coqtest). No theorem depends on this file. *)
From Minsum Require Export Paper.Reductions Paper.Relaxation Paper.Algorithms Scheme.Algorithm.

Definition read_vector (values : list Z) (i : nat) : Z := nth i values 0.
Definition read_matrix (rows : list (list Z)) (i : nat) : nat -> Z := read_vector (nth i rows []).
Definition show_matrix (n : nat) (f : nat -> nat -> Z) := map (fun i => map (f i) (seq 0 n)) (seq 0 n).

Definition read_instance (table : nat * list (list Z) * list Z) : instance :=
  let '(k, weights, penalties) := table in
  {| size := length penalties; clusters := k; weight := read_matrix weights; penalty := read_vector penalties |}.
Definition show_instance (I : instance) :=
  (clusters I, show_matrix (size I) (weight I), map (penalty I) (objects I)).

(** An outlier has the label -1. *)
Definition read_labels (labels : list Z) : clustering :=
  fun i => let label := read_vector labels i in if label <? 0 then None else Some (Z.to_nat label).
Definition show_labels (n : nat) (c : clustering) : list Z :=
  map (fun i => match c i with Some label => Z.of_nat label | None => -1 end) (seq 0 n).

Definition read_set (listed : list Z) : set := fun v => existsb (Z.eqb (Z.of_nat v)) listed.
Definition show_set (n : nat) (A : set) : list Z := map Z.of_nat (filter A (seq 0 n)).

Definition read_graph (adjacent : list (list Z)) : graph :=
  {| order := length adjacent; edge u v := 0 <? read_matrix adjacent u v |}.
Definition read_weighted_graph (weights : list (list Z)) : weighted_graph :=
  {| vertices := length weights; edge_weight := read_matrix weights |}.

(** The least value of the linear program at any half-integral point, in halves. *)
Definition least_half_integral (I : instance) : Z :=
  let value y := primal_value I (shortfall 2 (read_vector y)) (read_vector y) in
  value (cheapest value [] (tuples (size I) [0; 1; 2])).

(** In lowest terms. *)
Definition show_fraction (q : QArith_base.Q) : Z * Z :=
  let lowest := Qreduction.Qred q in (QArith_base.Qnum lowest, Z.pos (QArith_base.Qden lowest)).

Definition is_below_root (root : QArith_base.Q) (t : Z) : bool :=
  let (a, b) := show_fraction root in (0 <? a) && (a * a <=? t * b * b).

(** The lists are as long, and the second holds every sketch of the first. *)
Definition same_sketches (these those : list sketch) : bool :=
  let numbers K := population K :: spread K :: map Z.of_nat (centre K :: sample K) in
  (length these =? length those)%nat &&
  forallb (fun K => existsb (fun L => if list_eq_dec Z.eq_dec (numbers K) (numbers L) then true else false) those) these.
