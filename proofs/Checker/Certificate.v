(** The numbers in a certificate, by the keys of docs/certificates.md. A list
    that is left out is empty, and a number is 0. *)
From Minsum Require Import Problem Rules Checker.Tables.

Record shape := { plus : Z; minus : Z; offset : Z; cut_groups : table Z; prices : table Z }.

Record multipliers := {
  shift : Z;
  cluster_price : Z;
  radii : table Z;
  upper_prices : table Z;
  lower_prices : table Z;
  outlier_price : Z;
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

(** A list of steps, each of which is read only when it is asked for. The checker asks once. *)
Inductive steps := Done | Next (first : step) (later : unit -> steps).

Record dual_pair := { pair_i : Z; pair_j : Z; halves : Z }.
Record lp_dual := { full_until : table Z; dual_pairs : table dual_pair }.
Record star_claim := { centres : table Z; star_cost : Z }.

(** The cost and the bound are in the instance's units, and dropped rows have
    no label. *)
Record certificate := {
  infeasible : bool;
  labels : table Z;
  claimed_cost : Z;
  claimed_bound : Z;
  proof : steps;
  dual : option lp_dual;
  primal_dual : bool;
  relaxation : table Z;
  star : option star_claim
}.

Definition clustering_of (cert : certificate) : clustering :=
  fun i => let label := (labels cert).[i] in if label <? 0 then None else Some (Z.to_nat label).

(** The dual's value for a pair, in halves: as listed, or else the pair's weight
    if it comes before the [full_until] of both its ends, or else 0. *)
Definition dual_of (I : instance) (d : lp_dual) (u v : nat) : Z :=
  let i := Nat.min u v in
  let j := Nat.max u v in
  let listed := map (get (dual_pairs d)) (seq 0 (count (dual_pairs d))) in
  match find (fun e => (pair_i e =? Z.of_nat i) && (pair_j e =? Z.of_nat j)) listed with
  | Some e => halves e
  | None =>
      if negb (is_empty (full_until d)) &&
         (Z.of_nat i * Z.of_nat (size I) + Z.of_nat j <? Z.min (full_until d).[u] (full_until d).[v])
      then 2 * weight I i j else 0
  end.

Definition centre_of (s : star_claim) (label : nat) : nat := Z.to_nat (centres s).[label].
