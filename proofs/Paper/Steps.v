(** The lesser claims of the paper, for every n: each as printed, or mended as
    the comment says. docs/audit.md has the counterexamples to the printed forms.

    [between I C C] is twice the paper's w(C), and [reach I u everyone] is the
    degree d_u. Inequalities between integers are multiplied out. *)
From Coq Require Import QArith Lqa Permutation.
From Minsum Require Export Paper.Sampling Paper.Hybrid.
From Minsum.Paper.Lemmas Require Import Asides Balls Chances HybridStep Parts.
Open Scope Z_scope.

Local Coercion inject_Z : Z >-> Q.

(** * The metric sample *)

(** If some weight is positive, every degree is, and a draw is u with a chance
    of at least 1/(2(n - 1)). *)
Theorem sampling_probability : forall I u, well_formed I -> metric I -> (u < size I)%nat ->
  between I everyone everyone <= 2 * (Z.of_nat (size I) - 1) * reach I u everyone.
Proof. intros. now apply least_degree. Qed.

(** Mended: BC divides by the degrees, which needs some weight to be positive. *)
Theorem bc_defined : forall I u, well_formed I -> metric I -> 0 < between I everyone everyone -> (u < size I)%nat ->
  0 < reach I u everyone.
Proof. intros I u WF M some Hu. pose proof (sampling_probability I u WF M Hu). nia. Qed.

(** Mended: D_C is at most 2 w(V), not w(V). *)
Theorem degree_search : forall I C, well_formed I -> between I C everyone <= 2 * pairs (size I) (weight I).
Proof. intros. now apply degrees_le_all. Qed.

(** Mended to an additive error: if no member of U bears more than p, the mean
    square error is at most (1 + n/|U|) (w(v,U) + p) w(v,U) / t. *)
Theorem lemma_4_6_additive : forall I U t v (p : Z), well_formed I -> metric I ->
  0 < between I U everyone -> (0 < t)%nat -> (v < size I)%nat ->
  (forall u, (u < size I)%nat -> U u = true -> reach I u U <= p) ->
  (Z.of_nat t * expectation I U t (fun T => error I U t v T ^ 2) <=
   (1 + Z.of_nat (size I) / count (size I) U) * (reach I v U + p) * reach I v U)%Q.
Proof. intros. now apply mean_square_error. Qed.

(** Mended: eps is at most 1/3. With C the optimum, it is also inequality (9). *)
Theorem lemma_4_7 : forall I C t (eps : Q), well_formed I -> metric I -> 0 < between I everyone everyone ->
  (0 < eps <= 1 # 3)%Q -> (eps * Z.of_nat (size I) <= count (size I) C)%Q -> (2 <= Z.of_nat t * eps ^ 4)%Q ->
  (1 - eps <= chance I everyone t (fun T => Qle_bool (Z.of_nat t * eps ^ 2) (landed C T)))%Q.
Proof. exact enough_draws. Qed.

(** Mended: (1 - 1/(2n))^n is at least 1/2, not 3/4. *)
Theorem lemma_4_9_product : forall n, 0 < n -> (2 * n) ^ n <= 2 * (2 * n - 1) ^ n.
Proof.
  intros n some. pose proof (bernoulli (2 * n) (Z.to_nat n)) as bound. rewrite Z2Nat.id in bound by lia.
  apply (Z.mul_le_mono_pos_l _ _ n); lia.
Qed.

(** * The example of two halves *)

(** Mended: the optimal clusters have m or m - 1 objects, at most one of them in B. *)
Theorem example_optima : forall m C, (0 < m)%nat ->
  optimal (two_halves m) (one_cluster C) <->
  Z.of_nat m - 1 <= count (m + m) C <= Z.of_nat m /\ count (m + m) (without C (first_half m)) <= 1.
Proof. intros. now apply two_halves_optima. Qed.

(** Mended: v lies outside the sample. *)
Theorem example_samples : forall m T v u, (forall x, In x T -> (x < m)%nat) -> ~ In v T -> (m <= u)%nat ->
  total (weight (two_halves m) v) T = total (weight (two_halves m) u) T.
Proof. exact two_halves_alike. Qed.

(** * Few outliers *)

(** z bears no more than the average member of the cluster. *)
Definition central (I : instance) (best : set) (z : nat) : Prop :=
  (z < size I)%nat /\ count (size I) best * reach I z best <= between I best best.

(** C holds so many of the objects nearest to z, however ties are broken. *)
Definition nearest (I : instance) (z : nat) (how_many : Z) (C : set) : Prop :=
  count (size I) C = how_many /\
  forall x y, (x < size I)%nat -> (y < size I)%nat -> C x = false -> C y = true -> weight I z y <= weight I z x.

(** (3) and (4), for every v; and (5). *)
Theorem inequalities_3_5 : forall I best, well_formed I -> metric I ->
  let m := count (size I) best in
  (forall z v, central I best z -> (v < size I)%nat ->
     m * Z.abs (reach I v best - m * weight I v z) <= between I best best) /\
  (forall C (eps : Q), count (size I) C = m -> (eps < 1)%Q ->
     (count (size I) (complement best) < eps * Z.of_nat (size I))%Q ->
     (count (size I) (without best C) < eps / (1 - eps) * m)%Q).
Proof.
  intros I best WF M. split; [intros z v [? ?] ?; now apply star_estimate|]. intros. now apply few_exchanged.
Qed.

(** Mended: each needs a small eps. The last is the step after (8). *)
Theorem five_epsilon : forall eps : Q, (0 < eps ->
  (eps <= 1 # 5 -> 4 * eps <= 5 * eps * (1 - eps)) /\
  (eps <= 3 # 5 -> 2 * eps <= 5 * eps * (1 - eps)) /\
  (eps <= 1055 # 10000 -> 4 * eps < 5 * eps * ((1 - eps) * (1 - eps))))%Q.
Proof.
  intros eps some. repeat split; intros small; [Lqa.nra..|]. assert (4 < 5 * ((1 - eps) * (1 - eps)))%Q by Lqa.nra. Lqa.nra.
Qed.

(** As printed, however the members that C misses are matched with the objects
    that it takes in their place. *)
Theorem inequality_8 : forall I best z C matched (eps : Q), well_formed I -> metric I ->
  let m := count (size I) best in
  central I best z -> nearest I z m C ->
  Permutation (map fst matched) (filter (without best C) (objects I)) ->
  Permutation (map snd matched) (filter (without C best) (objects I)) ->
  (eps < 1)%Q -> (count (size I) (complement best) < eps * Z.of_nat (size I))%Q ->
  ((m * total (fun pair => weight I (fst pair) (snd pair)) matched)%Z <= (1 + 2 * (eps / (1 - eps))) * between I best best)%Q.
Proof.
  intros I best z C matched eps WF M m [? ?] [? ?] ? ? ? ?.
  apply (share_to_epsilon m (count (size I) (without best C))); try apply count_range.
  - now apply between_nonneg.
  - now apply few_exchanged.
  - now apply paired_errors with (z := z).
Qed.

(** Mended: the errors are at most 4, 2 and 2 times delta w(best). So each is
    below 5 eps w(best) if that is positive and eps is at most 1/5. *)
Theorem lemma_4_3 : forall I best z C, well_formed I -> metric I ->
  let m := count (size I) best in
  let X := without best C in
  let Y := without C best in
  central I best z -> nearest I z m C ->
  (forall error, In error [between I Y best - between I X best; between I X X; between I Y Y] ->
     m * error <= 2 * count (size I) X * between I best best /\
     forall eps : Q, (eps <= 1 # 5)%Q -> (count (size I) (complement best) < eps * Z.of_nat (size I))%Q ->
       0 < between I best best -> (error < (5 # 2) * eps * between I best best)%Q).
Proof.
  intros I best z C WF M m X Y [Hz ?] [same ?] error listed.
  assert (bound : m * error <= 2 * count (size I) X * between I best best).
  { destruct (three_errors I WF M best C z) as (? & ? & ?); auto. now destruct listed as [<-|[<-|[<-|[]]]]. }
  split; [assumption|]. intros. now apply (below_five_epsilon (size I) best C).
Qed.

(** * The balanced case *)

Theorem inequalities_11_16 : forall I p best u v, uniform_metric I p -> optimal I (one_cluster best) ->
  (u < size I)%nat -> (v < size I)%nat -> reach I u best <= 2 * p ->
  (reach I v best <= 2 * p -> count (size I) best * weight I u v <= 4 * p) /\
  (best v = true -> count (size I) best * weight I u v <= 3 * p).
Proof.
  intros I p best u v UM Best Hu Hv near. split; [|now apply near_members].
  destruct UM as [WF M _ _ _]. pose proof (through_set I WF M u v best Hu Hv). lia.
Qed.

(** The next five are of the mended BC of Hybrid.v, in every run. *)
Theorem bc_size : forall I best R, guesses_right I best R -> count (size I) (taken R) = count (size I) best.
Proof. exact taken_count. Qed.

(** BC reports w(C) + (n - l) p, with l = |best|. *)
Theorem bc_value : forall I p best R, uniform_metric I p -> guesses_right I best R ->
  2 * cost I (one_cluster (taken R)) = between I (taken R) (taken R) + 2 * (p * (Z.of_nat (size I) - count (size I) best)).
Proof. intros I p best R UM <-%bc_size. now apply uniform_cost. Qed.

Theorem inequality_13 : forall I best R j, well_formed I -> metric I -> guesses_right I best R -> (1 <= j <= parts R)%nat ->
  fine R * growth I best R j <=
  2 * (fine R * between I (missed best R j) (mistaken best R j) + over (size I) (exchanged best R j) (score_error I best R j)).
Proof. intros. now apply growth_within. Qed.

Theorem inequality_14 : forall I best R j v, guesses_right I best R -> (1 <= j <= parts R)%nat ->
  score_error I best R j v <= partition_error I best R j v + estimate_error I best R v.
Proof. intros. now apply score_error_splits. Qed.

Theorem lemma_4_10 : forall I best R j, well_formed I -> metric I -> guesses_right I best R -> (1 <= j <= parts R)%nat ->
  fine R * growth I best R j <=
  2 * (fine R * between I (missed best R j) (mistaken best R j) +
       over (size I) (exchanged best R j) (fun v => partition_error I best R j v + estimate_error I best R v)).
Proof. intros. now apply growth_within_errors. Qed.

(** As in the paper's proof, u is fixed before the parts are drawn, and meets (15).
    The later parts hold s of the N doubtful objects, so s/N is (r - j + 1)/r if the
    parts are equal. On average, u's weight to the members among them is within
    3p/(2 sqrt |best|) of s/N times its weight to all doubtful members. *)
Theorem inequality_17 : forall I p best doubtful u s, uniform_metric I p -> optimal I (one_cluster best) ->
  let dealt := filter doubtful (objects I) in
  let N := Z.of_nat (length dealt) in
  let to_members := total (fun x => if best x then weight I u x else 0) in
  (u < size I)%nat -> reach I u best <= 2 * p -> (s <= length dealt)%nat ->
  4 * count (size I) best * total (fun V => Z.abs (N * to_members V - Z.of_nat s * to_members dealt)) (subsets s dealt) ^ 2 <=
  (3 * p * N * Z.of_nat (length (subsets s dealt))) ^ 2.
Proof.
  intros I p best doubtful u s UM Best dealt N to_members Hu near fits.
  set (off V := N * to_members V - Z.of_nat s * to_members dealt). set (choices := subsets s dealt).
  assert (square : 4 * count (size I) best * total (fun V => off V ^ 2) choices <= (3 * p * N) ^ 2 * Z.of_nat (length choices))
    by (apply part_deviation; eauto using near_members, uniform_well_formed).
  apply (Z.mul_le_mono_nonneg_l _ _ (Z.of_nat (length choices))) in square; [|lia].
  pose proof (Z.mul_le_mono_nonneg_l _ _ _ (proj1 (count_range (size I) best)) (mean_below_mean_square off choices)).
  unfold off in *. lia.
Qed.

(** As printed, with r = 1/eps and assumption (15). A part holds s of the doubtful
    objects, which is their number over r, rounded either way. Whatever BC takes
    from it, w(X_j,Y_j) is at most its [crossing], whose mean is at most
    3 eps^2 opt. Assumption (1) gives more than the 2r outliers needed. *)
Theorem inequality_20 : forall I p best doubtful r s, uniform_metric I p ->
  let dealt := filter doubtful (objects I) in
  (forall v, (v < size I)%nat -> doubtful v = true -> reach I v best <= 2 * p) ->
  0 < r -> 2 * r <= count (size I) (complement best) -> r * Z.of_nat s < Z.of_nat (length dealt) + r ->
  r ^ 2 * total (crossing I best) (subsets s dealt) <= 3 * cost I (one_cluster best) * Z.of_nat (length (subsets s dealt)).
Proof.
  intros I p best doubtful r s UM dealt near Hr outliers equal. unfold dealt. rewrite (crossing_in_part I best doubtful p) by (assumption || apply UM).
  pose proof (equal_penalties_le_cost I p best UM). apply Z.mul_le_mono_nonneg_r; lia.
Qed.

(** * Unequal penalties, and several clusters *)

(** Mended: the ratio is 1 + eps p/(1 - eps). *)
Theorem remark_4_13 : forall I (p : Z) best (eps : Q), well_formed I -> (forall v, (v < size I)%nat -> 1 <= penalty I v <= p) ->
  optimal I best -> (eps < 1)%Q -> (count (size I) (members best) < eps * Z.of_nat (size I))%Q ->
  within I (1 + eps * p / (1 - eps)) (one_cluster nobody).
Proof. exact empty_cluster_unequal. Qed.

(** The case that section 4.1 leaves out: each object has a cluster to itself. *)
Theorem few_objects : forall I, (size I <= clusters I)%nat -> valid I Some /\ cost I Some = 0.
Proof.
  intros I few. split; [intros v label Hv [= <-]; lia|]. unfold cost, together. termwise (size I) v.
  rewrite Z.add_0_r. termwise v u. destruct (Nat.eqb_spec v u); lia.
Qed.
