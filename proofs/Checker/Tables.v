(** The checker's arrays and loops. Every loop is tail recursive, so that no
    input is too long for the stack. *)
From Coq Require Export ZArith List Bool Lia.
Export ListNotations.
Open Scope Z_scope.

(** To the proofs a table is a function. Extraction makes it an array. *)
Record table (A : Type) := tabulate { count : nat; get : nat -> A }.
Arguments tabulate {A}.
Arguments count {A}.
Arguments get {A}.
Notation "t .[ i ]" := (get t i) (at level 2, left associativity, format "t .[ i ]").

(** Entry i lists the values whose key is i. *)
Definition buckets {A} (n : nat) (keyed : list (nat * A)) : table (list A) :=
  tabulate n (fun i => rev (map snd (filter (fun e => fst e =? i)%nat keyed))).

(** [fold n f a] is f 0 (f 1 (... (f (n-1) a))). *)
Fixpoint fold {A} (n : nat) (f : nat -> A -> A) (a : A) : A :=
  match n with O => a | S m => fold m f (f m a) end.

Fixpoint total_onto (n : nat) (f : nat -> Z) (a : Z) : Z :=
  match n with O => a | S m => total_onto m f (f m + a) end.

(** f 0 + ... + f (n-1), like [Problem.sum]. *)
Definition total (n : nat) (f : nat -> Z) : Z := total_onto n f 0.

Fixpoint every (n : nat) (f : nat -> bool) : bool :=
  match n with O => true | S m => f m && every m f end.

Fixpoint over_onto {A} (l : list A) (f : A -> Z) (a : Z) : Z :=
  match l with [] => a | x :: rest => over_onto rest f (f x + a) end.

(** The sum of f over a list. *)
Definition over {A} (l : list A) (f : A -> Z) : Z := over_onto l f 0.

(** The members of f 0, ..., f (n-1), in that order if each has at most one. *)
Definition gather {A} (n : nat) (f : nat -> list A) : list A :=
  fold n (fun i => rev_append (f i)) [].

(** The members of f x, for each x of a list. *)
Definition expand {A B} (l : list A) (f : A -> list B) : list B :=
  fold_left (fun found x => rev_append (f x) found) l [].

Definition length_of {A} (l : list A) : nat := fold_left (fun n _ => S n) l O.

(** Entry i is the sum of the values whose key is i. *)
Definition tally (n : nat) (keyed : list (nat * Z)) : table Z :=
  let found := buckets n keyed in tabulate n (fun i => over found.[i] (fun v => v)).

(** The function f, with its first n values stored if [keep] is set. *)
Definition cached {A} (keep : bool) (n : nat) (f : nat -> A) : nat -> A :=
  let kept := tabulate (if keep then n else O) f in
  fun i => if keep then kept.[i] else f i.

Definition all {A} (t : table A) (f : A -> bool) : bool := every (count t) (fun i => f t.[i]).
Definition entries {A} (t : table A) : Z := Z.of_nat (count t).
Definition is_empty {A} (t : table A) : bool := (count t =? 0)%nat.
Definition within (low high x : Z) : bool := (low <=? x) && (x <=? high).
