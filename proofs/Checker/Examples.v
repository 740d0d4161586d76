(** Certificates that meet the hypotheses of Soundness.v, so that none is vacuous. *)
From Minsum Require Import Checker.Check.

Definition table_of (values : list Z) : table Z := tabulate (length values) (fun i => nth i values 0).

(** Three objects, each 2 from the others, with one cluster and the penalty 3. *)
Definition triangle : instance_file := {|
  file_k := 1;
  file_penalties := table_of [3; 3; 3];
  file_weights := Matrix (tabulate 3 (fun i => table_of (repeat 2 (2 - i))))
|}.

(** The halves on the pairs (0,1), (0,2) and (1,2). *)
Definition on_pairs (a b c : Z) : option lp_dual := Some {|
  full_until := table_of [];
  dual_pairs := tabulate 3 (fun t => nth t [Build_dual_pair 0 1 a; Build_dual_pair 0 2 b] (Build_dual_pair 1 2 c))
|}.

(** The dual's value, 9/2, rounds up to the cost. *)
Example optimum_with_star : check triangle {|
  labels := table_of [-1; 0; 0]; claimed_cost := 5; claimed_bound := 5; proof := [];
  dual := on_pairs 3 3 3; primal_dual := false; relaxation := table_of [];
  star := Some {| centres := table_of [1]; star_cost := 7 |}
|} = Accepted.
Proof. now vm_compute. Qed.

(** Objects 0 and 1 are tight. *)
Example maximal_dual : check triangle {|
  labels := table_of [-1; -1; 0]; claimed_cost := 6; claimed_bound := 4; proof := [];
  dual := on_pairs 4 2 2; primal_dual := true; relaxation := table_of []; star := None
|} = Accepted.
Proof. now vm_compute. Qed.

(** Every y is 1/2. *)
Example optimal_point : check triangle {|
  labels := table_of [-1; -1; -1]; claimed_cost := 9; claimed_bound := 5; proof := [];
  dual := on_pairs 3 3 3; primal_dual := false; relaxation := table_of [1; 1; 1]; star := None
|} = Accepted.
Proof. now vm_compute. Qed.
