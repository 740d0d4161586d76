(** Certificates that meet the hypotheses of Soundness.v, so that none is vacuous. *)
From Minsum Require Import Checker.Check.

Definition table_of (values : list Z) : table Z := tabulate (length values) (fun i => nth i values 0).

Definition limits (least : Z) (most : option Z) (listed : list (decision Z)) : rule_lists := {|
  file_radius := 0; file_masses := table_of []; file_min_size := least; file_max_size := most; file_max_outliers := None;
  file_links := tabulate (length listed) (fun t => nth t listed (Inside 0))
|}.

(** Three objects, each 2 from the others, with one cluster and the penalty 3. *)
Definition triangle : instance_file := {|
  file_k := 1;
  file_penalties := table_of [3; 3; 3];
  file_weights := Matrix (tabulate 3 (fun i => table_of (repeat 2 (2 - i))));
  file_rules := limits 0 None []
|}.

(** The halves on the pairs (0,1), (0,2) and (1,2). *)
Definition on_pairs (a b c : Z) : option lp_dual := Some {|
  full_until := table_of [];
  dual_pairs := tabulate 3 (fun t => nth t [Build_dual_pair 0 1 a; Build_dual_pair 0 2 b] (Build_dual_pair 1 2 c))
|}.

(** The dual's value, 9/2, rounds up to the cost. *)
Example optimum_with_star : check triangle {|
  infeasible := false; labels := table_of [-1; 0; 0]; claimed_cost := 5; claimed_bound := 5; proof := Done;
  dual := on_pairs 3 3 3; primal_dual := false; relaxation := table_of [];
  star := Some {| centres := table_of [1]; star_cost := 7 |}
|} = Accepted.
Proof. now vm_compute. Qed.

(** Objects 0 and 1 are tight. *)
Example maximal_dual : check triangle {|
  infeasible := false; labels := table_of [-1; -1; 0]; claimed_cost := 6; claimed_bound := 4; proof := Done;
  dual := on_pairs 4 2 2; primal_dual := true; relaxation := table_of []; star := None
|} = Accepted.
Proof. now vm_compute. Qed.

(** Every y is 1/2. *)
Example optimal_point : check triangle {|
  infeasible := false; labels := table_of [-1; -1; -1]; claimed_cost := 9; claimed_bound := 5; proof := Done;
  dual := on_pairs 3 3 3; primal_dual := false; relaxation := table_of [1; 1; 1]; star := None
|} = Accepted.
Proof. now vm_compute. Qed.

(** * Signs and rules *)

Definition leaf : step :=
  {| landmarks := None; dominated := nothing (Inside 0); bound := None; fixed := nothing (Inside 0); branch := None |}.

Definition by_proof (none_obeys : bool) (listed : list Z) (cost : Z) (listed_steps : list step) : certificate := {|
  infeasible := none_obeys; labels := table_of listed; claimed_cost := cost; claimed_bound := cost;
  proof := fold_right (fun s rest => Next s (fun _ => rest)) Done listed_steps;
  dual := None; primal_dual := false; relaxation := table_of []; star := None
|}.

(** Three objects that attract each other by 2, with the penalty 0. *)
Definition attracting (r : rule_lists) : instance_file := {|
  file_k := 1;
  file_penalties := table_of [0; 0; 0];
  file_weights := Matrix (tabulate 3 (fun i => table_of (repeat (-2) (2 - i))));
  file_rules := r
|}.

(** Object 2 must be out, which leaves one pair. *)
Example ruled_optimum :
  check (attracting (limits 1 (Some 2) [Outside 2])) (by_proof false [0; 0; -1] (-2) [leaf]) = Accepted.
Proof. now vm_compute. Qed.

Example nothing_obeys :
  check (attracting (limits 0 (Some 2) [Together 0 1; Together 1 2])) (by_proof true [] 0 [leaf]) = Accepted.
Proof. now vm_compute. Qed.
