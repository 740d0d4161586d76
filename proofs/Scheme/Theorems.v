(** An approximation scheme for any metric, any penalties and any fixed k. It is
    not the paper's. Guesses.v, Program.v and Algorithm.v define its words, and
    Examples.v meets the hypotheses. Lemmas/ holds the proofs, which a reader
    need not open.

    Each sample has t objects, and the grid has the step eta = 1/r. So that no
    real number is needed, [root] is any positive rational up to the square
    root of t. *)
From Coq Require Import QArith.
From Minsum Require Export Scheme.Algorithm.
From Minsum Require Import Scheme.Lemmas.Ratio.
Open Scope Z_scope.

Local Coercion inject_Z : Z >-> Q.

(** The scheme returns a clustering that costs at most
    1 + (3k - 2 + (k - 1) eta) (1/(2 root) + 1.01 eta) times any other. *)
Theorem repaired_scheme : forall I t r (root : Q), well_formed I -> metric I ->
  (0 < root)%Q -> (root * root <= Z.of_nat t)%Q ->
  within I (ratio (clusters I) root r) (scheme I t r).
Proof. exact scheme_within. Qed.

(** So it reaches every ratio 1 + eps, with t = q^2 and eta = 1/(3q) for any
    integer q >= (3k - 2)/eps. *)
Theorem repaired_epsilon : forall I (eps : Q) (q : positive), well_formed I -> metric I ->
  ((3 * Z.of_nat (clusters I) - 2)%Z <= eps * Z.pos q)%Q ->
  within I (1 + eps) (scheme I (Pos.to_nat (q * q)) (3 * q)).
Proof. exact scheme_within_epsilon. Qed.

(** It has one linear program for each guess. For fixed k, t and r, their number
    is polynomial in n and in the logarithm of the sum of the weights. *)
Theorem repaired_count : forall I t r, well_formed I ->
  let n := Z.of_nat (size I) in
  let bits := Z.log2 (between I everyone everyone) + 1 in
  Z.of_nat (length (guesses I t r)) <= ((n + 1) ^ (Z.of_nat t + 2) * (Z.pos r * bits + 1)) ^ Z.of_nat (clusters I).
Proof. exact guesses_few. Qed.

(** The ratio comes from the programs. At some guess an optimum is a point of
    the program, and its value there is within the ratio. *)
Theorem repaired_value : forall I t r (root : Q) best, well_formed I -> metric I ->
  (0 < root)%Q -> (root * root <= Z.of_nat t)%Q -> optimal I best ->
  exists G, In G (guesses I t r) /\ feasible I r G 1 (point best) /\
    (value I t r G 1 (point best) <= ratio (clusters I) root r * cost I best)%Q.
Proof.
  intros I t r root best WF M above_zero below Best.
  destruct (good_guess I t r WF M root best above_zero below Best) as (G & ? & ? & ? & _). eauto.
Qed.

(** At every guess, the descent ends at a clustering that costs no more than the
    value of any point of the program, but for a tolerance. *)
Theorem repaired_descent : forall I t r G D x, well_formed I -> (0 < t)%nat -> (0 < size I)%nat ->
  feasible I r G D x ->
  let tolerance := (cost I (start I t r G) / (2800 * Z.pos r * Z.of_nat (size I))%Z)%Q in
  valid I (answer I t r G) /\ (cost I (answer I t r G) <= value I t r G D x + tolerance)%Q.
Proof. intros I t r G D x WF Ht Hn Feasible. split; [now apply answer_valid|now apply answer_within_tolerance]. Qed.
