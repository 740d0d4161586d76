(** Rules change what the clusterings of an instance cost, and which are allowed.
    Weights and penalties may have either sign here. *)
From Coq Require Import ZArith List.
From Minsum Require Import Problem.

Inductive decision (object : Type) :=
| Inside (i : object)
| Outside (i : object)
| Together (i j : object)
| Apart (i j : object).
Arguments Inside {object}.
Arguments Outside {object}.
Arguments Together {object}.
Arguments Apart {object}.

Definition inside (c : clustering) (i : nat) : bool := if c i then true else false.

Definition holds (c : clustering) (d : decision nat) : bool :=
  match d with
  | Inside i => inside c i
  | Outside i => negb (inside c i)
  | Together i j => together c i j
  | Apart i j => negb (together c i j)
  end.

Definition obeys (c : clustering) (decisions : list (decision nat)) : Prop :=
  forall d, In d decisions -> holds c d = true.

Record rules := {
  radius : Z;
  mass : nat -> Z;
  min_size : Z;
  max_size : option Z;
  max_outliers : option Z;
  links : list (decision nat)
}.

Definition no_rules : rules :=
  {| radius := 0; mass := fun _ => 1; min_size := 0; max_size := None; max_outliers := None; links := nil |}.

(** What is paid once the radius and the masses apply. *)
Definition charged (I : instance) (R : rules) : instance := {|
  size := size I;
  clusters := clusters I;
  weight := fun i j => if Nat.eqb i j then 0 else mass R i * mass R j * (weight I i j - radius R);
  penalty := fun i => mass R i * penalty I i
|}.

Definition has_label (c : clustering) (label : nat) (i : nat) : bool :=
  match c i with Some a => Nat.eqb a label | None => false end.

Definition cluster_size (I : instance) (R : rules) (c : clustering) (label : nat) : Z :=
  sum (size I) (fun i => if has_label c label i then mass R i else 0).

Definition outlier_size (I : instance) (R : rules) (c : clustering) : Z :=
  sum (size I) (fun i => if inside c i then 0 else mass R i).

Definition at_most (limit : option Z) (x : Z) : Prop :=
  match limit with Some most => x <= most | None => True end.

(** The limits on sizes hold for all k clusters, the empty ones included. *)
Definition sized (I : instance) (R : rules) (c : clustering) : Prop :=
  at_most (max_outliers R) (outlier_size I R c) /\
  forall label, (label < clusters I)%nat ->
    min_size R <= cluster_size I R c label /\ at_most (max_size R) (cluster_size I R c label).

Definition allowed (I : instance) (R : rules) (c : clustering) : Prop :=
  valid I c /\ sized I R c /\ obeys c (links R).
