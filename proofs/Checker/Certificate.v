(** The numbers in a certificate, by the keys of docs/certificates.md. A list
    that is left out is empty, and a number is 0. *)
From Minsum Require Import Problem Checker.Tables.

Inductive decision (object : Type) :=
| Inside (i : object)
| Outside (i : object)
| Together (i j : object)
| Apart (i j : object).
Arguments Inside {object}.
Arguments Outside {object}.
Arguments Together {object}.
Arguments Apart {object}.

Record shape := { plus : Z; minus : Z; offset : Z; cut_groups : table Z; prices : table Z }.

Record multipliers := {
  shift : Z;
  cluster_price : Z;
  radii : table Z;
  origin : table Z;
  triangular : bool;
  vectors : table Z;
  cells : table Z;
  cell_weights : table Z;
  cuts : table shape
}.

Record landmark_lists := { landmark_points : table Z; blends : table Z; blend_shares : table Z }.

Record step := {
  landmarks : option landmark_lists;
  dominated : table (decision Z);
  bound : option multipliers;
  fixed : table (decision Z);
  branch : option (decision Z)
}.

Record dual_pair := { pair_i : Z; pair_j : Z; halves : Z }.
Record lp_dual := { full_until : table Z; dual_pairs : table dual_pair }.
Record star_claim := { centres : table Z; star_cost : Z }.

(** The cost and the bound are in the instance's units, and dropped rows have
    no label. *)
Record certificate := {
  labels : table Z;
  claimed_cost : Z;
  claimed_bound : Z;
  proof : list step;
  dual : option lp_dual;
  primal_dual : bool;
  relaxation : table Z;
  star : option star_claim
}.

Definition clustering_of (cert : certificate) : clustering :=
  fun i => let label := (labels cert).[i] in if label <? 0 then None else Some (Z.to_nat label).
