(** The numbers in an instance file, and the instance and rules that they denote. *)
From Minsum Require Import Problem Rules Checker.Tables Checker.Distances.

Inductive distance := Euclidean | Manhattan | Chebyshev | SqEuclidean | Arc (radius : Z) | Gapped (widest stand_in : Z).

Inductive weights :=
| Matrix (rows : table (table Z))
| Points (kind : distance) (points : table (table Z)).

(** A list that is left out is empty, the radius or the least size is 0, and any
    other limit is [None]. *)
Record rule_lists := {
  file_radius : Z;
  file_masses : table Z;
  file_min_size : Z;
  file_max_size : option Z;
  file_max_outliers : option Z;
  file_links : table (decision Z)
}.

Record instance_file := { file_k : Z; file_penalties : table Z; file_weights : weights; file_rules : rule_lists }.

(** [Z.sqrt_up x] is the least r >= 0 with x <= r * r. *)
Definition measure (kind : distance) (a b : table Z) : Z :=
  let side d := Z.abs (a.[d] - b.[d]) in
  let square d := let s := side d in s * s in
  match kind with
  | Euclidean => Z.sqrt_up (total (count a) square)
  | SqEuclidean => total (count a) square
  | Manhattan => total (count a) side
  | Chebyshev => fold (count a) (fun d => Z.max (side d)) 0
  | Arc radius => arc radius a b
  | Gapped widest stand_in => gapped widest stand_in a b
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

Definition decision_of (d : decision Z) : decision nat :=
  match d with
  | Inside i => Inside (Z.to_nat i)
  | Outside i => Outside (Z.to_nat i)
  | Together i j => Together (Z.to_nat i) (Z.to_nat j)
  | Apart i j => Apart (Z.to_nat i) (Z.to_nat j)
  end.

Definition decisions_of (t : table (decision Z)) : list (decision nat) :=
  gather (count t) (fun i => [decision_of t.[i]]).

Definition rules_of (file : instance_file) : rules :=
  let r := file_rules file in {|
  radius := file_radius r;
  mass := fun i => if is_empty (file_masses r) then 1 else (file_masses r).[i];
  min_size := file_min_size r;
  max_size := file_max_size r;
  max_outliers := file_max_outliers r;
  links := decisions_of (file_links r)
|}.

Definition has_negative_weight (file : instance_file) : bool :=
  match file_weights file with
  | Matrix rows => negb (all rows (fun row => all row (Z.leb 0)))
  | Points _ _ => false
  end.

(** The file has no rule, and no negative weight or penalty. *)
Definition is_plain (file : instance_file) : bool :=
  let r := file_rules file in
  (file_radius r =? 0) && is_empty (file_masses r) && (file_min_size r =? 0) && is_empty (file_links r) &&
  match file_max_size r, file_max_outliers r with None, None => true | _, _ => false end &&
  negb (has_negative_weight file) && all (file_penalties file) (Z.leb 0).
