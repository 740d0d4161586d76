(** Min-sum clustering with outliers. Every theorem in this folder is stated in
    the words of this file. *)
From Coq Require Import ZArith.
Open Scope Z_scope.

(** [sum n f] is f 0 + ... + f (n-1). *)
Fixpoint sum (n : nat) (f : nat -> Z) : Z :=
  match n with O => 0 | S m => sum m f + f m end.

(** The objects are 0, ..., size-1. At most [clusters] clusters may be used. *)
Record instance := {
  size : nat;
  clusters : nat;
  weight : nat -> nat -> Z;
  penalty : nat -> Z
}.

Record well_formed (I : instance) : Prop := {
  some_cluster : (1 <= clusters I)%nat;
  weight_nonneg : forall i j, (i < size I)%nat -> (j < size I)%nat -> 0 <= weight I i j;
  weight_sym : forall i j, (i < size I)%nat -> (j < size I)%nat -> weight I i j = weight I j i;
  weight_self : forall i, (i < size I)%nat -> weight I i i = 0;
  penalty_nonneg : forall i, (i < size I)%nat -> 0 <= penalty I i
}.

Definition metric (I : instance) : Prop :=
  forall i j l, (i < size I)%nat -> (j < size I)%nat -> (l < size I)%nat ->
    weight I i j <= weight I i l + weight I l j.

(** A clustering gives each object its cluster, or [None] for an outlier. *)
Definition clustering := nat -> option nat.

Definition valid (I : instance) (c : clustering) : Prop :=
  forall i label, (i < size I)%nat -> c i = Some label -> (label < clusters I)%nat.

Definition together (c : clustering) (i j : nat) : bool :=
  match c i, c j with Some a, Some b => Nat.eqb a b | _, _ => false end.

(** Each pair that shares a cluster pays its weight once, and each outlier pays
    its penalty. *)
Definition cost (I : instance) (c : clustering) : Z :=
  sum (size I) (fun i => sum i (fun j => if together c i j then weight I i j else 0)) +
  sum (size I) (fun i => match c i with None => penalty I i | Some _ => 0 end).

Definition lower_bound (I : instance) (bound : Z) : Prop :=
  forall c, valid I c -> bound <= cost I c.

Definition optimal (I : instance) (c : clustering) : Prop :=
  valid I c /\ lower_bound I (cost I c).
