(** Section 3: the linear program, its dual, and algorithm PD.

    Finitely many rationals have a common denominator, so a point of either
    program is written as integers over some D > 0. So is its value. *)
From Minsum Require Export Paper.Notation.

Section Programs.
  Variables (I : instance) (D : Z).
  Let n := size I.

  Definition primal_feasible (x : nat -> nat -> Z) (y : nat -> Z) : Prop :=
    (forall i, (i < n)%nat -> 0 <= y i) /\
    (forall i j, (j < i < n)%nat -> 0 <= x i j /\ D <= y i + y j + x i j).

  Definition primal_value (x : nat -> nat -> Z) (y : nat -> Z) : Z :=
    pairs n (fun i j => weight I i j * x i j) + sum n (fun i => penalty I i * y i).

  (** The least x that y allows. *)
  Definition shortfall (y : nat -> Z) (i j : nat) : Z := Z.max 0 (D - y i - y j).

  Definition dual_feasible (z : nat -> nat -> Z) : Prop :=
    (forall i j, (i < n)%nat -> (j < n)%nat -> z i j = z j i /\ 0 <= z i j <= D * weight I i j) /\
    (forall i, (i < n)%nat -> sum n (z i) <= D * penalty I i).

  Definition dual_value (z : nat -> nat -> Z) : Z := pairs n z.

  Definition tight (z : nat -> nat -> Z) : set := fun i => sum n (z i) =? D * penalty I i.

  (** No z(i,j) can rise: it is at the pair's weight, or an end is tight. *)
  Definition maximal (z : nat -> nat -> Z) : Prop :=
    dual_feasible z /\
    forall i j, (j < i < n)%nat -> z i j = D * weight I i j \/ tight z i = true \/ tight z j = true.

  (** Figure 1: the tight objects are left out. *)
  Definition untight (z : nat -> nat -> Z) : clustering := one_cluster (complement (tight z)).
End Programs.

(** (x, y)/D is feasible, and no point over any denominator has a lower value. *)
Definition primal_optimal (I : instance) (D : Z) x y : Prop :=
  primal_feasible I D x y /\
  forall D' x' y', 0 < D' -> primal_feasible I D' x' y' ->
    primal_value I x y * D' <= primal_value I x' y' * D.

(** Every entry of (x, y)/D is 0, 1/2 or 1. *)
Definition half_integral (I : instance) (D : Z) (x : nat -> nat -> Z) (y : nat -> Z) : Prop :=
  let half a := a = 0 \/ 2 * a = D \/ a = D in
  (forall i, (i < size I)%nat -> half (y i)) /\ (forall i j, (j < i < size I)%nat -> half (x i j)).

(** (x, y)/D is a vertex: it is feasible, and no step (dx, dy)/(sD) but 0 stays
    feasible both forwards and backwards. *)
Definition basic (I : instance) (D : Z) x y : Prop :=
  primal_feasible I D x y /\
  forall s dx dy, 0 < s ->
    primal_feasible I (s * D) (fun i j => s * x i j + dx i j) (fun i => s * y i + dy i) ->
    primal_feasible I (s * D) (fun i j => s * x i j - dx i j) (fun i => s * y i - dy i) ->
    (forall i, (i < size I)%nat -> dy i = 0) /\ (forall i j, (j < i < size I)%nat -> dx i j = 0).

(** Hochbaum's rounding leaves out every object with y > 0. *)
Definition rounded (y : nat -> Z) : clustering := one_cluster (fun i => y i =? 0).

(** PD's scan raises each z(i,j) in turn as far as it can. *)
Definition raise (I : instance) (z : nat -> nat -> Z) (pair : nat * nat) : nat -> nat -> Z :=
  let (i, j) := pair in
  let slack v := penalty I v - sum (size I) (z v) in
  let rise := Z.min (Z.min (slack i) (slack j)) (weight I i j - z i j) in
  fun u v => z u v + if ((u =? i) && (v =? j) || (u =? j) && (v =? i))%nat then rise else 0.

Definition scan_order (I : instance) : list (nat * nat) :=
  filter (fun pair => fst pair <? snd pair)%nat (list_prod (objects I) (objects I)).

Definition pd_dual (I : instance) : nat -> nat -> Z :=
  fold_left (raise I) (scan_order I) (fun _ _ => 0).

Definition pd (I : instance) : clustering := untight I 1 (pd_dual I).
