(** Four graph problems, each with its instance and the way back. *)
From Minsum Require Export Paper.Notation.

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

    A pair that is no edge has weight 0. *)
Record weighted_graph := { vertices : nat; edge_weight : nat -> nat -> Z }.

Definition well_weighted (G : weighted_graph) : Prop :=
  forall u v, (u < vertices G)%nat -> (v < vertices G)%nat ->
    0 <= edge_weight G u v /\ edge_weight G u v = edge_weight G v u.

Definition total_weight (G : weighted_graph) : Z := pairs (vertices G) (edge_weight G).

Definition cut (G : weighted_graph) (side : set) : Z :=
  pairs (vertices G) (fun u v => if xorb (side u) (side v) then edge_weight G u v else 0).

Definition maximum_cut (G : weighted_graph) (side : set) : Prop :=
  forall other, cut G other <= cut G side.

Definition max_cut_instance (G : weighted_graph) : instance := {|
  size := vertices G;
  clusters := 2;
  weight u v := if (u =? v)%nat then 0 else edge_weight G u v;
  penalty _ := total_weight G + 1
|}.

Definition two_clusters (side : set) : clustering := fun v => Some (if side v then 0 else 1)%nat.

(** One side is cluster 0. *)
Definition max_cut_back (c : clustering) : set :=
  fun v => match c v with Some O => true | _ => false end.
