(** The linear program of one guess. *)
From Coq Require Import QArith.
From Minsum Require Export Scheme.Guesses.
Open Scope Z_scope.

Section Program.
  Variables (I : instance) (t : nat) (r : positive).

  (** Fractions are rounded down to multiples of 1/resolution. So estimates, and
      all that is compared with them, are integers when multiplied by [scale]. *)
  Definition resolution : Z := 200 * Z.pos r.
  Definition scale : Z := Z.of_nat t * resolution.

  (** (w(v,u) - w(v,z)) / w(z,u), which lies between -1 and 1. *)
  Definition slope (z v u : nat) : Z := resolution * (weight I v u - weight I v z) / weight I z u.

  (** e(v), the estimate of v's weight to the cluster, times [scale]. *)
  Definition estimate (C : sketch) (v : nat) : Z :=
    scale * (population C * weight I v (centre C)) + spread C * total (slope (centre C) v) (sample C).

  (** U(v). If the sketch is right, v's weight to the cluster is at most this. *)
  Definition ceiling (C : sketch) (v : nat) : Z :=
    population C * weight I v (centre C) + stretch r (spread C).

  Variable G : guess.

  (** Only its candidates may join cluster j. *)
  Definition candidate (j : nat) : set := fun v =>
    (0 <? population (G j)) && (spread (G j) <=? penalty I v) &&
    forallb (fun i => spread (G j) <=? ceiling (G i) v) (seq 0 (clusters I)).

  (** At a point of the program, object v has the share (x j v)/D in cluster j. *)
  Definition feasible (D : Z) (x : nat -> nat -> Z) : Prop :=
    0 < D /\
    forall v, (v < size I)%nat ->
      sum (clusters I) (fun j => x j v) <= D /\
      forall j, (j < clusters I)%nat -> 0 <= x j v /\ (candidate j v = false -> x j v = 0).

  (** (W x)(v). *)
  Definition pull (x : nat -> Z) (v : nat) : Z := sum (size I) (fun u => weight I v u * x u).

  (** The objective g(x), times 2 D [scale]. *)
  Definition scaled_value (D : Z) (x : nat -> nat -> Z) : Z :=
    2 * scale * sum (size I) (fun v => penalty I v * (D - sum (clusters I) (fun j => x j v))) +
    sum (clusters I) (fun j => over (size I) (candidate j) (fun v =>
      x j v * estimate (G j) v + Z.max 0 (scale * pull (x j) v - D * estimate (G j) v))).

  Definition value (D : Z) (x : nat -> nat -> Z) : Q := scaled_value D x # Z.to_pos (2 * D * scale).
End Program.

(** A clustering as a point, with D = 1. *)
Definition point (c : clustering) (j v : nat) : Z := if cluster c j v then 1 else 0.

(** 1 + (3k - 2 + (k - 1) eta) (1/(2 root) + 1.01 eta), where root stands for
    the square root of t. The hundredth of eta pays for both tolerances: that of
    the estimates, and that to which each program is answered. *)
Definition ratio (k : nat) (root : Q) (r : positive) : Q :=
  let k := inject_Z (Z.of_nat k) in
  let eta := 1 # r in
  (1 + (3 * k - 2 + (k - 1) * eta) * (1 / (2 * root) + (101 # 100) * eta))%Q.
