(** The example of section 4, Remark 4.13, and a product. *)
From Coq Require Import QArith.
From Minsum Require Export Paper.Sampling Paper.Lemmas.Degrees.
Open Scope Z_scope.

Lemma distinct_pairs n A : over n A (fun i => over n A (fun j => if (i =? j)%nat then 0 else 1)) = (count n A - 1) * count n A.
Proof.
  termwise n i. destruct (A i) eqn:inside; [|lia]. rewrite Z.mul_1_r, <- (sum_single n i (fun _ => 1)) at 1 by assumption.
  termwise n j. rewrite (Nat.eqb_sym i j). destruct (Nat.eqb_spec j i) as [->|]; [now rewrite inside|now destruct (A j)].
Qed.

Section TwoHalves.
  Variable m : nat.
  Hypothesis some : (0 < m)%nat.
  Local Notation I := (two_halves m).
  Local Notation n := (m + m)%nat.
  Local Notation A := (first_half m).

  Lemma two_halves_well_formed : well_formed I.
  Proof.
    split; cbn [two_halves size clusters weight penalty]; intros; try lia.
    - destruct (i =? j)%nat, (A i || A j); lia.
    - now rewrite Nat.eqb_sym, orb_comm.
    - now rewrite Nat.eqb_refl.
  Qed.

  Lemma two_halves_cost S : let s := count n S in let b := count n (without S A) in
    2 * cost I (one_cluster S) = (s - 1) * s + (b - 1) * b + 2 * ((Z.of_nat m - 1) * (Z.of_nat n - s)).
  Proof.
    cbv zeta. rewrite (twice_cost I two_halves_well_formed), <- !distinct_pairs. unfold between, reach. cbn [two_halves size weight penalty]. f_equal.
    - termwise n i. unfold without. destruct (S i), (A i); cbn [andb negb orb]; rewrite ?Z.add_0_r; try reflexivity.
      termwise n j. now destruct (S j), (A j), (i =? j)%nat.
    - f_equal. termwise n i. unfold complement. destruct (S i); cbn [negb]; lia.
  Qed.

  Lemma two_halves_optima S :
    optimal I (one_cluster S) <-> Z.of_nat m - 1 <= count n S <= Z.of_nat m /\ count n (without S A) <= 1.
  Proof.
    assert (half : forall k, count k A = Z.of_nat (Nat.min k m)).
    { unfold count, over, first_half. induction k; cbn [sum]; [reflexivity|]. destruct (Nat.ltb_spec k m); lia. }
    assert (consecutive : forall x, 0 <= (x - 1) * x) by nia.
    pose proof (two_halves_cost S) as own. pose proof (two_halves_cost A) as least. cbv zeta in *.
    replace (count n (without A A)) with 0 in least by (termwise n i; unfold without; now destruct (A i)).
    rewrite half, Nat.min_r in least by lia. pose proof (count_range n (without S A)).
    set (s := count n S) in *. set (b := count n (without S A)) in *. split.
    - intros [_ best]. specialize (best _ (valid_one_cluster I A (le_n 1))).
      pose proof (consecutive b). pose proof (consecutive (Z.of_nat m - s)).
      assert ((b - 1) * b = 0 /\ (Z.of_nat m - s - 1) * (Z.of_nat m - s) = 0) as [?%Z.mul_eq_0 ?%Z.mul_eq_0] by lia. lia.
    - intros [size few]. split; [now apply valid_one_cluster|]. intros c V. rewrite (cost_members I c eq_refl V).
      pose proof (two_halves_cost (members c)) as other. cbv zeta in other.
      pose proof (consecutive (count n (without (members c) A))). pose proof (consecutive (Z.of_nat m - count n (members c))).
      assert ((b - 1) * b = 0) by (apply Z.mul_eq_0; lia). assert ((Z.of_nat m - s - 1) * (Z.of_nat m - s) = 0) by (apply Z.mul_eq_0; lia). lia.
  Qed.
End TwoHalves.

Lemma two_halves_alike m T v u : (forall x, In x T -> (x < m)%nat) -> ~ In v T -> (m <= u)%nat ->
  total (weight (two_halves m) v) T = total (weight (two_halves m) u) T.
Proof.
  induction T as [|x T IH]; intros inside outside other; [reflexivity|]. cbn [total fold_right]. f_equal; [|apply IH; auto with datatypes].
  pose proof (inside x (or_introl eq_refl)) as low. cbn [two_halves weight].
  destruct (Nat.eqb_spec v x) as [->|]; [now destruct outside; left|]. destruct (Nat.eqb_spec u x); [lia|].
  apply Nat.ltb_lt in low. unfold first_half. now rewrite low, !orb_true_r.
Qed.

Lemma bernoulli a k : 1 <= a -> (a - Z.of_nat k) * a ^ Z.of_nat k <= a * (a - 1) ^ Z.of_nat k.
Proof.
  intros large. induction k as [|k IH]; [cbn; lia|]. rewrite Nat2Z.inj_succ, !Z.pow_succ_r by lia.
  apply (Z.mul_le_mono_nonneg_l _ _ (a - 1)) in IH; [|lia].
  assert (0 <= Z.of_nat k * a ^ Z.of_nat k) by (apply Z.mul_nonneg_nonneg; [|apply Z.pow_nonneg]; lia). lia.
Qed.

Lemma empty_cluster_unequal I p best (eps : Q) : well_formed I -> (forall v, (v < size I)%nat -> 1 <= penalty I v <= p) ->
  optimal I best -> (eps < 1)%Q -> (inject_Z (count (size I) (members best)) < eps * inject_Z (Z.of_nat (size I)))%Q ->
  within I (1 + eps * inject_Z p / (1 - eps)) (one_cluster nobody).
Proof.
  intros WF range [V least] below few. split; [apply valid_one_cluster, WF|]. intros other dearer%least.
  pose proof (penalties_le_cost I WF best) as paid. pose proof (count_complement (size I) (members best)) as all. fold (outliers best) in all.
  assert (empty : cost I (one_cluster nobody) <= over (size I) (outliers best) (penalty I) + p * count (size I) (members best)).
  { rewrite cost_one_cluster. replace (pairs _ _) with 0 by now pairwise (size I) i j.
    termwise (size I) v. specialize (range v). unfold outliers, complement, nobody. destruct (members best v); cbn [negb]; lia. }
  assert (each : count (size I) (outliers best) <= over (size I) (outliers best) (penalty I)).
  { termwise (size I) v. specialize (range v). destruct (outliers best v); lia. }
  pose proof (count_range (size I) (members best)). set (m := count _ (members best)) in *. clearbody m.
  destruct eps as [a b]. unfold Qlt in *. cbn [Qnum Qden Qmult inject_Z] in *. destruct (Z.pos b - a) as [|d|] eqn:D; try lia.
  assert (E : (1 - (a # b) == Z.pos d # b)%Q) by (unfold Qeq; cbn [Qnum Qden Qplus Qminus Qopp]; lia).
  rewrite E. unfold Qdiv, Qinv, Qle. cbn [Qnum Qden Qplus Qmult inject_Z].
  assert (0 < a /\ 0 < Z.of_nat (size I)) as [? ?] by nia. specialize (range 0%nat ltac:(lia)).
  assert (share : m * Z.pos d <= a * cost I other) by nia.
  assert (goal : Z.pos d * cost I (one_cluster nobody) <= (Z.pos d + a * p) * cost I other) by nia.
  apply (Z.mul_le_mono_nonneg_l _ _ (Z.pos b)) in goal; lia.
Qed.
