(** Eight problems, each with its instance and the way back. *)
From Minsum Require Export Paper.Notation.
From Minsum Require Rules.

(** The vertices are 0, ..., order-1. *)
Record graph := { order : nat; edge : nat -> nat -> bool }.

Definition undirected (G : graph) : Prop :=
  forall u v, (u < order G)%nat -> (v < order G)%nat -> edge G u v = edge G v u.

Definition graph_instance (G : graph) (k : nat) (on_edge off_edge each_penalty : Z) : instance := {|
  size := order G;
  clusters := k;
  weight u v := if (u =? v)%nat then 0 else if edge G u v then on_edge else off_edge;
  penalty _ := each_penalty
|}.

(** * Clique (Theorem 2.1)

    The paper's numbers are doubled, as its penalty l - 1/2 is no integer. The
    way back is [members]. *)
Definition clique (G : graph) (l : Z) (K : set) : Prop :=
  count (order G) K = l /\
  forall u v, (v < u < order G)%nat -> K u = true -> K v = true -> edge G u v = true.

Definition clique_instance (G : graph) (l : Z) : instance := graph_instance G 1 2 4 (2 * l - 1).

Definition clique_threshold (G : graph) (l : Z) : Z :=
  l * (l - 1) + (Z.of_nat (order G) - l) * (2 * l - 1).

(** * Vertex cover (Theorem 2.2) *)
Definition cover (G : graph) (C : set) : Prop :=
  forall u v, (v < u < order G)%nat -> edge G u v = true -> C u = true \/ C v = true.

Definition minimum_cover (G : graph) (C : set) : Prop :=
  cover G C /\ forall other, cover G other -> count (order G) C <= count (order G) other.

Definition cover_instance (G : graph) : instance := graph_instance G 1 (Z.of_nat (order G)) 0 1.

(** The outliers, and the lower end of each edge inside the cluster. *)
Definition cover_back (G : graph) (c : clustering) : set := fun v =>
  outliers c v || existsb (fun u => (v <? u)%nat && edge G u v && members c u) (seq 0 (order G)).

(** * Colouring

    An outlier maps back to colour 0. *)
Definition colouring (G : graph) (k : nat) (colour : nat -> nat) : Prop :=
  (forall v, (v < order G)%nat -> (colour v < k)%nat) /\
  forall u v, (v < u < order G)%nat -> edge G u v = true -> colour u <> colour v.

Definition colouring_instance (G : graph) (k : nat) : instance := graph_instance G k 1 0 1.

Definition colouring_back (c : clustering) (v : nat) : nat :=
  match c v with Some label => label | None => 0%nat end.

(** * Maximum cut

    A weight may be negative. A pair that is no edge has weight 0. *)
Record weighted_graph := { vertices : nat; edge_weight : nat -> nat -> Z }.

Definition well_weighted (G : weighted_graph) : Prop :=
  forall u v, (u < vertices G)%nat -> (v < vertices G)%nat ->
    0 <= edge_weight G u v /\ edge_weight G u v = edge_weight G v u.

Definition total_weight (G : weighted_graph) : Z := pairs (vertices G) (edge_weight G).

Definition cut (G : weighted_graph) (side : set) : Z :=
  pairs (vertices G) (fun u v => if xorb (side u) (side v) then edge_weight G u v else 0).

Definition maximum_cut (G : weighted_graph) (side : set) : Prop :=
  forall other, cut G other <= cut G side.

(** No outlier is worth its penalty. *)
Definition signed_instance (n k : nat) (w : nat -> nat -> Z) : instance := {|
  size := n;
  clusters := k;
  weight u v := if (u =? v)%nat then 0 else w u v;
  penalty _ := pairs n (fun u v => Z.abs (w u v)) + 1
|}.

Definition max_cut_instance (G : weighted_graph) : instance := signed_instance (vertices G) 2 (edge_weight G).

Definition two_clusters (side : set) : clustering := fun v => Some (if side v then 0 else 1)%nat.

(** One side is cluster 0. *)
Definition max_cut_back (c : clustering) : set :=
  fun v => match c v with Some O => true | _ => false end.

(** * Minimum bisection

    The way back is [max_cut_back]. *)
Definition half (n : nat) (side : set) : Prop := Z.of_nat n / 2 <= count n side <= (Z.of_nat n + 1) / 2.

Definition bisection_instance (G : weighted_graph) : instance := {|
  size := vertices G;
  clusters := 2;
  weight u v := if (u =? v)%nat then 0 else - edge_weight G u v;
  penalty _ := 0
|}.

Definition bisection_rules (n : nat) : Rules.rules := {|
  Rules.radius := 0;
  Rules.mass _ := 1;
  Rules.min_size := Z.of_nat n / 2;
  Rules.max_size := Some ((Z.of_nat n + 1) / 2);
  Rules.max_outliers := Some 0;
  Rules.links := []
|}.

(** * Weights in lowest terms

    The instances below divide their weights by any common divisor g. *)
Definition common_divisor (n : nat) (w : nat -> nat -> Z) (g : Z) : Prop :=
  0 < g /\ forall u v, (v < u < n)%nat -> (g | w u v).

Definition divided (w : nat -> nat -> Z) (g : Z) (u v : nat) : Z := w u v / g.

Definition symmetric (G : weighted_graph) : Prop :=
  forall u v, (u < vertices G)%nat -> (v < vertices G)%nat -> edge_weight G u v = edge_weight G v u.

Definition degree_of (G : weighted_graph) (v : nat) : Z := sum (vertices G) (edge_weight G v).

(** * QUBO

    The vertices are variables, a loop is a linear term, and an edge is a product.
    One more object, the anchor, shares its cluster with the variables that are 1. *)
Definition quadratic (Q : weighted_graph) (x : set) : Z :=
  over (vertices Q) x (fun v => edge_weight Q v v) +
  pairs (vertices Q) (fun u v => if x u && x v then edge_weight Q u v else 0).

Definition qubo_weight (Q : weighted_graph) (u v : nat) : Z :=
  let to_anchor v := edge_weight Q v v + degree_of Q v in
  if (u =? vertices Q)%nat then to_anchor v else if (v =? vertices Q)%nat then to_anchor u else edge_weight Q u v.

Definition qubo_instance (Q : weighted_graph) (g : Z) : instance :=
  signed_instance (S (vertices Q)) 2 (divided (qubo_weight Q) g).

Definition qubo_back (Q : weighted_graph) (c : clustering) : set :=
  fun v => eqb (max_cut_back c v) (max_cut_back c (vertices Q)).

(** * Clique partitioning

    A partition gives each vertex any number as its part. *)
Definition inside (n : nat) (w : nat -> nat -> Z) (part : nat -> nat) : Z :=
  pairs n (fun u v => if (part u =? part v)%nat then w u v else 0).

Definition partition_weight (G : weighted_graph) (u v : nat) : Z := - edge_weight G u v.

Definition partition_instance (G : weighted_graph) (g : Z) : instance :=
  signed_instance (vertices G) (Nat.max 1 (vertices G)) (divided (partition_weight G) g).

(** An outlier is alone in its part. *)
Definition partition_back (G : weighted_graph) (c : clustering) (v : nat) : nat :=
  match c v with Some label => label | None => (vertices G + v)%nat end.

(** * Modularity

    With D the sum of the degrees, the modularity is [scaled_modularity] / D^2.
    The way back is [partition_back]. *)
Definition loopless (G : weighted_graph) : Prop := forall v, (v < vertices G)%nat -> edge_weight G v v = 0.

Definition modularity_weight (G : weighted_graph) (u v : nat) : Z :=
  degree_of G u * degree_of G v - sum (vertices G) (degree_of G) * edge_weight G u v.

Definition scaled_modularity (G : weighted_graph) (part : nat -> nat) : Z :=
  let n := vertices G in let d := degree_of G in
  sum n (fun u => sum n (fun v => if (part u =? part v)%nat then sum n d * edge_weight G u v - d u * d v else 0)).

Definition squared_degrees (G : weighted_graph) : Z := sum (vertices G) (fun v => degree_of G v * degree_of G v).

Definition modularity_instance (G : weighted_graph) (g : Z) : instance :=
  signed_instance (vertices G) (Nat.max 1 (vertices G)) (divided (modularity_weight G) g).
