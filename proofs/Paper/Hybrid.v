(** A run of algorithm BC that guesses right, and its hybrid clusters. BC is
    mended here: it starts from the sure objects alone, without its sample. *)
From Minsum Require Export Paper.Notation.

Record run := {
  (** r = 1/eps. *)
  parts : nat;
  (** 0 for a sure object, j for one of the part V_j, and above r for one that
      was dropped. *)
  stage : nat -> nat;
  (** The estimate of an object's weight to the optimum is [estimated]/[unit]. *)
  estimated : nat -> Z;
  unit : Z;
  (** The cluster that BC returns. *)
  taken : set
}.

Section Run.
  Variables (I : instance) (best : set) (R : run).

  Definition part (j : nat) : set := fun v => (stage R v =? j)%nat.
  Definition before (j : nat) : set := fun v => (stage R v <? j)%nat.

  (** Scores and errors are integers when multiplied by this. *)
  Definition fine : Z := Z.of_nat (parts R) * unit R.

  (** r - j + 1. *)
  Definition to_come (j : nat) : Z := Z.of_nat (parts R) - Z.of_nat j + 1.

  Definition score (j v : nat) : Z :=
    fine * reach I v (common (taken R) (before j)) + to_come j * (estimated R v - unit R * reach I v (part 0)).

  (** The paper assumes that every sure object is in the optimum, and no dropped
      one. From each part, BC takes as many objects as the optimum has there,
      and those of least score. *)
  Record guesses_right : Prop := {
    unit_positive : 0 < unit R;
    sure_are_in : forall v, (v < size I)%nat -> stage R v = O -> best v = true /\ taken R v = true;
    dropped_are_out : forall v, (v < size I)%nat -> (parts R < stage R v)%nat -> best v = false /\ taken R v = false;
    as_many : forall j, (1 <= j <= parts R)%nat ->
      count (size I) (common (taken R) (part j)) = count (size I) (common best (part j));
    least_scores : forall j x y, (1 <= j <= parts R)%nat -> (x < size I)%nat -> (y < size I)%nat ->
      stage R x = j -> stage R y = j -> taken R x = false -> taken R y = true -> score j y <= score j x
  }.

  (** I_(j-1): BC's choices before the part V_j, and the optimum's from there on. *)
  Definition hybrid (j : nat) : set := fun v => if before j v then taken R v else best v.

  (** X_j, Y_j and their union. *)
  Definition missed (j : nat) : set := common (without best (taken R)) (part j).
  Definition mistaken (j : nat) : set := common (without (taken R) best) (part j).
  Definition exchanged (j : nat) : set := fun v => missed j v || mistaken j v.

  (** Twice w(I_j) - w(I_(j-1)). *)
  Definition growth (j : nat) : Z := between I (hybrid (S j)) (hybrid (S j)) - between I (hybrid j) (hybrid j).

  Definition score_error (j v : nat) : Z := Z.abs (fine * reach I v (hybrid j) - score j v).

  Definition partition_error (j v : nat) : Z :=
    Z.abs (fine * reach I v (without best (before j)) - to_come j * unit R * reach I v (without best (part 0))).

  Definition estimate_error (v : nat) : Z := Z.abs (fine * reach I v best - Z.of_nat (parts R) * estimated R v).
End Run.
