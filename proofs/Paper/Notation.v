(** The paper's notation, and the few devices that its algorithms share. *)
From Coq Require Export ZArith List Bool.
From Coq Require Import QArith.
From Minsum Require Export Problem.
Export ListNotations.
Open Scope Z_scope.

Definition set := nat -> bool.
Definition nobody : set := fun _ => false.
Definition everyone : set := fun _ => true.
Definition add (v : nat) (A : set) : set := fun u => (u =? v)%nat || A u.
Definition complement (A : set) : set := fun u => negb (A u).
Definition common (A B : set) : set := fun u => A u && B u.
Definition without (A B : set) : set := fun u => A u && negb (B u).

(** The sum of f over the members of A below n, and their number. *)
Definition over (n : nat) (A : set) (f : nat -> Z) : Z :=
  sum n (fun i => if A i then f i else 0).
Definition count (n : nat) (A : set) : Z := over n A (fun _ => 1).

(** The sum of f over a list, repeats counted. *)
Definition total {A} (f : A -> Z) (listed : list A) : Z := fold_right (fun a rest => f a + rest) 0 listed.

(** The sum over the pairs j < i < n. *)
Definition pairs (n : nat) (f : nat -> nat -> Z) : Z := sum n (fun i => sum i (f i)).

(** w(v,A) and w(A,B). *)
Definition reach (I : instance) (v : nat) (A : set) : Z := over (size I) A (weight I v).
Definition between (I : instance) (A B : set) : Z := over (size I) A (fun v => reach I v B).

Definition one_cluster (A : set) : clustering := fun i => if A i then Some 0%nat else None.
Definition members (c : clustering) : set := fun i => if c i then true else false.
Definition outliers (c : clustering) : set := complement (members c).

Definition cluster (c : clustering) (label : nat) : set :=
  fun i => match c i with Some own => (own =? label)%nat | None => false end.

(** What v would bear in a place, if no other object moved. *)
Definition burden (I : instance) (c : clustering) (v : nat) (place : option nat) : Z :=
  match place with None => penalty I v | Some label => reach I v (cluster c label) end.

(** The setting of section 4. *)
Record uniform_metric (I : instance) (p : Z) : Prop := {
  uniform_well_formed : well_formed I;
  uniform_triangle : metric I;
  uniform_one_cluster : clusters I = 1%nat;
  uniform_penalty : forall i, (i < size I)%nat -> penalty I i = p;
  uniform_nonneg : 0 <= p
}.

(** c is a clustering that costs at most ratio times any other. *)
Definition within (I : instance) (ratio : Q) (c : clustering) : Prop :=
  valid I c /\
  forall other, valid I other -> (inject_Z (cost I c) <= ratio * inject_Z (cost I other))%Q.

Definition objects (I : instance) : list nat := seq 0 (size I).

(** The earliest of first :: rest with the least price. *)
Definition cheapest {A} (price : A -> Z) (first : A) (rest : list A) : A :=
  fold_left (fun best a => if price a <? price best then a else best) rest first.

(** Every list of so many choices. *)
Fixpoint tuples {A} (length : nat) (choices : list A) : list (list A) :=
  match length with
  | O => [[]]
  | S shorter => flat_map (fun a => map (cons a) (tuples shorter choices)) choices
  end.

Definition update {A} (f : nat -> A) (v : nat) (a : A) : nat -> A :=
  fun u => if (u =? v)%nat then a else f u.
