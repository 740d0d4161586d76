(** The numbers in an instance file, and the instance that they denote. *)
From Minsum Require Import Problem Checker.Tables.

Inductive distance := Euclidean | Manhattan | Chebyshev | SqEuclidean.

Inductive weights :=
| Matrix (rows : table (table Z))
| Points (kind : distance) (points : table (table Z)).

Record instance_file := { file_k : Z; file_penalties : table Z; file_weights : weights }.

(** [Z.sqrt_up x] is the least r >= 0 with x <= r * r. *)
Definition measure (kind : distance) (a b : table Z) : Z :=
  let side d := Z.abs (a.[d] - b.[d]) in
  let square d := let s := side d in s * s in
  match kind with
  | Euclidean => Z.sqrt_up (total (count a) square)
  | SqEuclidean => total (count a) square
  | Manhattan => total (count a) side
  | Chebyshev => fold (count a) (fun d => Z.max (side d)) 0
  end.

(** For i < j. Row i of a matrix lists the weights to i+1, i+2, and so on. *)
Definition upper_weight (w : weights) (i j : nat) : Z :=
  match w with
  | Matrix rows => rows.[i].[j - S i]
  | Points kind points => measure kind points.[i] points.[j]
  end.

Definition file_weight (w : weights) (i j : nat) : Z :=
  if (i <? j)%nat then upper_weight w i j else if (j <? i)%nat then upper_weight w j i else 0.

Definition instance_of (file : instance_file) : instance := {|
  size := count (file_penalties file);
  clusters := Z.to_nat (file_k file);
  weight := file_weight (file_weights file);
  penalty := get (file_penalties file)
|}.
