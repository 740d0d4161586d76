(** What changes when a cluster exchanges some members for as many others:
    Lemma 4.3, and the steps on the way to it. *)
From Coq Require Import QArith Permutation.
From Minsum Require Export Paper.Lemmas.Costs Paper.Lemmas.Totals.
Open Scope Z_scope.

Lemma over_split n A B f : over n A f = over n (common A B) f + over n (without A B) f.
Proof. termwise n i. unfold common, without. destruct (A i), (B i); cbn; lia. Qed.

Lemma count_without n A B : count n B = count n A -> count n (without B A) = count n (without A B).
Proof.
  intros same. enough (count n (without B A) + count n A = count n (without A B) + count n B) by lia.
  termwise n i. unfold without. now destruct (A i), (B i).
Qed.

Lemma over_dominated n X Y f : count n Y = count n X ->
  (forall x y, (x < n)%nat -> (y < n)%nat -> X x = true -> Y y = true -> f y <= f x) -> over n Y f <= over n X f.
Proof.
  intros same below. pose proof (count_range n X). destruct (Z.eq_dec (count n X) 0) as [none|some].
  { termwise n i. now rewrite (count_zero n X i), (count_zero n Y i) by lia. }
  destruct (least_member n X f) as (x & Hx & Xx & least); [lia|]. transitivity (f x * count n Y).
  - termwise n y. specialize (below x y). destruct (Y y); [rewrite Z.mul_1_r; auto|lia].
  - rewrite same. termwise n u. specialize (least u). destruct (X u); [rewrite Z.mul_1_r; auto|lia].
Qed.

Section Exchange.
  Variable I : instance.
  Hypotheses (WF : well_formed I) (M : metric I).
  Local Notation n := (size I).

  Lemma reach_from_centre A z v : (z < n)%nat -> (v < n)%nat ->
    Z.abs (reach I v A - count n A * weight I v z) <= reach I z A.
  Proof.
    intros Hz Hv. pose proof (through_set I WF M v z A Hv Hz).
    enough (reach I v A <= weight I v z * count n A + reach I z A) by lia.
    termwise n u. pose proof (M v u z). destruct (A u); lia.
  Qed.

  Lemma star_estimate A z v : (z < n)%nat -> (v < n)%nat -> count n A * reach I z A <= between I A A ->
    count n A * Z.abs (reach I v A - count n A * weight I v z) <= between I A A.
  Proof. intros Hz Hv <-. apply Z.mul_le_mono_nonneg_l; [apply count_range|now apply reach_from_centre]. Qed.

  Lemma between_split A B C : between I C A = between I C (common A B) + between I C (without A B).
  Proof. rewrite !(between_sym I WF C). apply over_split. Qed.

  Lemma square_split A B : let K := common A B in let X := without A B in
    between I A A = between I K K + 2 * between I X K + between I X X.
  Proof.
    cbv zeta. rewrite (between_split A B A), !(between_sym I WF A), !(between_split A B (_ A B)).
    rewrite (between_sym I WF (common A B) (without A B)). lia.
  Qed.

  Variables (A B : set) (z : nat).
  Local Notation X := (without A B).
  Local Notation Y := (without B A).
  Hypotheses (Hz : (z < n)%nat) (central : count n A * reach I z A <= between I A A) (same : count n B = count n A).
  Hypothesis nearest : forall x y, (x < n)%nat -> (y < n)%nat -> B x = false -> B y = true -> weight I z y <= weight I z x.

  Let as_many : count n Y = count n X := count_without n A B same.

  Lemma mistaken_nearer : reach I z Y <= reach I z X.
  Proof.
    apply over_dominated; [exact as_many|]. intros x y Hx Hy [_ out%negb_true_iff]%andb_prop [inside _]%andb_prop. auto.
  Qed.

  Lemma share_of_star : count n A * (count n X * reach I z A) <= count n X * between I A A.
  Proof. pose proof (count_range n X). rewrite Z.mul_shuffle3. apply Z.mul_le_mono_nonneg_l; lia. Qed.

  Lemma three_errors :
    count n A * (between I Y A - between I X A) <= 2 * count n X * between I A A /\
    count n A * between I X X <= 2 * count n X * between I A A /\
    count n A * between I Y Y <= 2 * count n X * between I A A.
  Proof.
    pose proof mistaken_nearer as nearer. pose proof (count_range n A). pose proof (count_range n X).
    assert (scaled : forall error, error <= 2 * (count n X * reach I z A) -> count n A * error <= 2 * count n X * between I A A).
    { intros error small. pose proof share_of_star. apply (Z.mul_le_mono_nonneg_l _ _ (count n A)) in small; lia. }
    assert (part : reach I z X <= reach I z A).
    { pose proof (reach_nonneg I WF z (common A B) Hz). unfold reach in *. rewrite (over_split n A B). lia. }
    apply (Z.mul_le_mono_nonneg_l _ _ (count n X)) in part; [|lia]. repeat split; apply scaled.
    - pose proof (through_centre I WF M z Y A Hz) as above. rewrite as_many in above.
      assert (count n A * reach I z X <= between I X A + reach I z A * count n X).
      { termwise n x. pose proof (through_set I WF M z x A Hz). destruct (X x); lia. }
      apply (Z.mul_le_mono_nonneg_l _ _ (count n A)) in nearer; lia.
    - pose proof (star_above I WF M z X Hz). lia.
    - pose proof (star_above I WF M z Y Hz) as above. rewrite as_many in above.
      apply (Z.mul_le_mono_nonneg_l _ _ (count n X)) in nearer; lia.
  Qed.

  Lemma matched_through_centre matched : incl (map fst matched ++ map snd matched) (objects I) ->
    total (fun pair => weight I (fst pair) (snd pair)) matched <=
    total (weight I z) (map fst matched) + total (weight I z) (map snd matched).
  Proof.
    intros [lefts rights]%incl_app_inv. rewrite !total_map, <- total_add. apply total_le. intros pair listed.
    pose proof (proj1 (in_objects I _) (lefts _ (in_map fst _ _ listed))).
    pose proof (proj1 (in_objects I _) (rights _ (in_map snd _ _ listed))).
    rewrite (weight_sym I WF z (fst pair)) by assumption. now apply M.
  Qed.

  Lemma paired_errors matched :
    Permutation (map fst matched) (filter X (objects I)) -> Permutation (map snd matched) (filter Y (objects I)) ->
    count n A * (count n A * total (fun pair => weight I (fst pair) (snd pair)) matched) <=
    (count n A + 2 * count n X) * between I A A.
  Proof.
    intros lefts rights. pose proof (count_range n A). set (paired := total _ matched).
    assert (through : paired <= 2 * reach I z X).
    { unfold paired. rewrite matched_through_centre.
      - rewrite (total_permutation _ _ _ lefts), (total_permutation _ _ _ rights). unfold objects. rewrite !total_filter.
        pose proof mistaken_nearer. unfold reach in *. lia.
      - apply incl_app; intros v listed; [apply (Permutation_in _ lefts) in listed|apply (Permutation_in _ rights) in listed];
          now apply filter_In in listed. }
    pose proof (square_split A B) as square. cbv zeta in square. set (K := common A B) in *.
    assert (back : count n K * reach I z X <= between I X K + reach I z K * count n X).
    { termwise n x. pose proof (through_set I WF M z x K Hz). destruct (X x); lia. }
    assert (counts : count n A = count n K + count n X) by apply over_split.
    assert (reaches : reach I z A = reach I z K + reach I z X) by apply over_split.
    pose proof (between_nonneg I WF K K). pose proof (between_nonneg I WF X X). pose proof share_of_star.
    apply (Z.mul_le_mono_nonneg_l _ _ (count n A)) in through; [|lia].
    assert (bound : count n A * paired <= between I A A + 2 * (count n X * reach I z A)) by (rewrite reaches; rewrite counts in through at 2; lia).
    apply (Z.mul_le_mono_nonneg_l _ _ (count n A)) in bound; lia.
  Qed.
End Exchange.

Lemma exchanged_le_outliers n A B : count n B = count n A -> count n (without A B) <= count n (complement A).
Proof. intros <-%count_without. termwise n i. unfold without, complement. destruct (A i), (B i); cbn; lia. Qed.

Lemma few_exchanged n A B (eps : Q) : count n B = count n A -> (eps < 1)%Q ->
  (inject_Z (count n (complement A)) < eps * inject_Z (Z.of_nat n))%Q ->
  (inject_Z (count n (without A B)) < eps / (1 - eps) * inject_Z (count n A))%Q.
Proof.
  intros fewer%exchanged_le_outliers below few. rewrite <- (count_complement n A) in few. unfold Qdiv. rewrite Qmult_comm, Qmult_assoc.
  apply Qlt_shift_div_l; [now apply -> Qlt_minus_iff|].
  destruct eps as [a b]. unfold Qlt in *. cbn [Qnum Qden Qplus Qminus Qopp Qmult inject_Z] in *.
  enough (count n (without A B) * (Z.pos b - a) < count n A * a) by nia. nia.
Qed.

Lemma share_to_epsilon m x paired twice_inside (share : Q) : 0 <= x -> 0 <= m -> 0 <= twice_inside ->
  (inject_Z x < share * inject_Z m)%Q -> m * paired <= (m + 2 * x) * twice_inside ->
  (inject_Z paired <= (1 + 2 * share) * inject_Z twice_inside)%Q.
Proof.
  intros ? ? ? few bound. destruct share as [a b]. unfold Qlt, Qle in *. cbn [Qnum Qden Qplus Qmult inject_Z] in *.
  assert (m <> 0) by (intros ->; nia). apply (Z.mul_le_mono_pos_l _ _ m); [lia|].
  apply Z.lt_le_incl, (Z.mul_le_mono_nonneg_l _ _ twice_inside) in few; [|assumption].
  apply (Z.mul_le_mono_nonneg_l _ _ (Z.pos b)) in bound; lia.
Qed.

Lemma below_five_epsilon n A B error twice_inside (eps : Q) : count n B = count n A -> (eps <= 1 # 5)%Q ->
  (inject_Z (count n (complement A)) < eps * inject_Z (Z.of_nat n))%Q -> 0 < twice_inside ->
  count n A * error <= 2 * count n (without A B) * twice_inside -> (inject_Z error < (5 # 2) * eps * inject_Z twice_inside)%Q.
Proof.
  intros fewer%exchanged_le_outliers small few some bound. rewrite <- (count_complement n A) in few.
  pose proof (count_range n A). pose proof (count_range n (without A B)).
  destruct eps as [a b]. unfold Qlt, Qle in *. cbn [Qnum Qden Qmult inject_Z] in *.
  set (m := count n A) in *. set (x := count n (without A B)) in *. set (q := count n (complement A)) in *. clearbody m x q.
  assert (4 * x * Z.pos b < 5 * a * m) by nia. assert (0 < m) by nia. apply (Z.mul_lt_mono_pos_l m); [assumption|].
  apply (Z.mul_le_mono_nonneg_l _ _ (2 * Z.pos b)) in bound; nia.
Qed.
