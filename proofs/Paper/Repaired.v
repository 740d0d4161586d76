(** The repaired approximation scheme, for a metric, k = 1 and one penalty p.

    It guesses the size m of an optimal cluster and a sample T of t of its
    members, and estimates each w(v,C) by e(v) = (m/t) w(v,T). The estimates
    turn the cost into a linear program, which an untrusted solver answers.
    docs/algorithms.md explains each step. *)
From Minsum Require Export Paper.Algorithms.

(** A point x/D of the program, and a point u/D of its dual. *)
Record answer := { denominator : Z; point : nat -> Z; dual : nat -> Z }.

(** (Wx)(v). *)
Definition pull (I : instance) (x : nat -> Z) (v : nat) : Z :=
  sum (size I) (fun u => weight I v u * x u).

Section Guess.
  Variables (I : instance) (p : Z) (m : nat) (T : list nat).
  Let n := size I.
  Let t := Z.of_nat (length T).

  (** t e(v). *)
  Definition estimate (v : nat) : Z :=
    Z.of_nat m * fold_right (fun u rest => weight I v u + rest) 0 T.

  (** An optimal cluster of m objects has diameter at most 2p/m, so only these
      can be in it. *)
  Definition near : set := fun v => forallb (fun u => Z.of_nat m * weight I v u <=? 2 * p) T.

  (** The program's value at x/D, less np and times 2tD. *)
  Definition surrogate (D : Z) (x : nat -> Z) : Z :=
    over n near (fun v => x v * (estimate v - 2 * t * p) + Z.max 0 (t * pull I x v - D * estimate v)).

  (** The dual's value at u/D, on the same scale. *)
  Definition surrogate_bound (D : Z) (u : nat -> Z) : Z :=
    over n near (fun v => Z.min 0 (D * (estimate v - 2 * t * p) + t * pull I u v) - u v * estimate v).

  Definition in_box (D : Z) (x : nat -> Z) : bool :=
    forallb (fun v => (0 <=? x v) && (x v <=? if near v then D else 0)) (objects I).

  (** Both points are feasible, and their values are within np/(4 sqrt t). *)
  Definition accepted (a : answer) : bool :=
    let D := denominator a in
    (0 <? D) && in_box D (point a) && in_box D (dual a) &&
    (4 * (surrogate D (point a) - surrogate_bound D (dual a)) ^ 2 <=? t * (D * Z.of_nat n * p) ^ 2).
End Guess.

(** Each near object in turn goes to its cheaper end. *)
Definition round (I : instance) (p : Z) (m : nat) (T : list nat) (a : answer) : set :=
  let D := denominator a in
  let settle x v := update x v (if near I p m T v && (pull I x v <? D * p) then D else 0) in
  let x := fold_left settle (objects I) (point a) in
  fun v => x v =? D.

(** The multisets of t objects below n, as lists that never rise. *)
Fixpoint samples (t n : nat) : list (list nat) :=
  match t with
  | O => [[]]
  | S fewer => flat_map (fun v => map (cons v) (samples fewer (S v))) (seq 0 n)
  end.

(** Each size above t, with each sample that is narrow enough for it. *)
Definition guesses (I : instance) (p : Z) (t : nat) : list (nat * list nat) :=
  flat_map (fun m => map (pair m) (filter (fun T => forallb (near I p m T) T) (samples t (size I))))
           (seq (S t) (size I - t)).

(** The sets of at most t objects below n. *)
Fixpoint small_sets (n t : nat) : list set :=
  match n with
  | O => [nobody]
  | S last => small_sets last t ++
              match t with O => [] | S fewer => map (add last) (small_sets last fewer) end
  end.

(** The scheme with samples of size t. It returns nothing if it cannot accept
    one of the solver's answers. *)
Definition repaired (I : instance) (p : Z) (t : nat) (solver : nat -> list nat -> answer)
    : option clustering :=
  if forallb (fun '(m, T) => accepted I p m T (solver m T)) (guesses I p t)
  then Some (best_cluster I (balls I ++ small_sets (size I) t ++
                             map (fun '(m, T) => round I p m T (solver m T)) (guesses I p t)))
  else None.

(** The sample size for a ratio of 1 + 1/r: (r (4r + 1))^2 / 4, rounded up. *)
Definition sample_size (r : positive) : Z := ((Z.pos r * (4 * Z.pos r + 1)) ^ 2 + 3) / 4.
