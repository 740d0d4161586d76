(** The statements of Hassin and Or, "Min Sum Clustering with Penalties", for
    every n. The files beside this one define their words; Lemmas/ holds the
    proofs, which a reader need not open. Running times are not formalised. *)
From Coq Require Import QArith.
From Minsum Require Export Paper.Reductions Paper.Relaxation Paper.Algorithms Paper.Sampling.
From Minsum.Paper.Lemmas Require Import Hardness Signed HalfIntegral Balls Stars Counterexample.
Open Scope Z_scope.

Local Coercion inject_Z : Z >-> Q.

(** So no theorem about an optimal clustering is vacuous. *)
Theorem an_optimum_exists : forall I, exists c, optimal I c.
Proof. exact optimum_exists. Qed.

(** * Reductions *)

Theorem theorem_2_1 : forall G l, undirected G -> 1 <= l ->
  let I := clique_instance G l in
  uniform_metric I (2 * l - 1) /\
  (forall K, clique G l K -> valid I (one_cluster K) /\ cost I (one_cluster K) = clique_threshold G l) /\
  (forall c, valid I c -> cost I c <= clique_threshold G l -> clique G l (members c)).
Proof. cbv zeta. auto using clique_uniform_metric, clique_forward, clique_backward. Qed.

(** Any clustering maps back to a cover no larger than its cost, so every
    approximation ratio carries over. *)
Theorem theorem_2_2 : forall G, undirected G ->
  let I := cover_instance G in
  well_formed I /\
  (forall C, cover G C -> let c := one_cluster (complement C) in valid I c /\ cost I c = count (order G) C) /\
  (forall c, valid I c -> cover G (cover_back G c) /\ count (order G) (cover_back G c) <= cost I c) /\
  (forall c, optimal I c -> minimum_cover G (cover_back G c) /\ count (order G) (cover_back G c) = cost I c).
Proof. intros G U. exact (conj (cover_well_formed G U) (conj (cover_forward G) (conj (cover_backward G U) (cover_optimum G U)))). Qed.

Theorem max_cut_reduction : forall G,
  let I := max_cut_instance G in
  (well_weighted G -> well_formed I) /\
  (forall side, valid I (two_clusters side) /\ cost I (two_clusters side) = total_weight G - cut G side) /\
  (forall c, valid I c -> total_weight G - cost I c <= cut G (max_cut_back c)) /\
  (forall c, optimal I c -> maximum_cut G (max_cut_back c) /\ cut G (max_cut_back c) = total_weight G - cost I c).
Proof. intros G. exact (conj (max_cut_well_formed G) (conj (max_cut_forward G) (conj (max_cut_backward G) (max_cut_optimum G)))). Qed.

(** In the next four, the first part carries a bound on the cost to every solution,
    the second maps any clustering back, and the last joins the two optima. *)
Theorem bisection_reduction : forall G,
  let n := vertices G in
  let I := Rules.charged (bisection_instance G) (bisection_rules n) in
  let allowed := Rules.allowed (bisection_instance G) (bisection_rules n) in
  (forall side, half n side -> allowed (two_clusters side) /\ cut G side = total_weight G + cost I (two_clusters side)) /\
  (forall c, allowed c -> half n (max_cut_back c) /\ cut G (max_cut_back c) = total_weight G + cost I c) /\
  (forall c, allowed c -> (forall other, allowed other -> cost I c <= cost I other) ->
     forall side, half n side -> cut G (max_cut_back c) <= cut G side).
Proof. intros G. exact (conj (bisection_forward G) (conj (bisection_backward G) (bisection_optimum G))). Qed.

Theorem qubo_reduction : forall Q g, symmetric Q -> common_divisor (S (vertices Q)) (qubo_weight Q) g ->
  let I := qubo_instance Q g in
  (forall x, exists c, valid I c /\ 2 * quadratic Q x = g * cost I c - total_weight Q) /\
  (forall c, valid I c -> 2 * quadratic Q (qubo_back Q c) <= g * cost I c - total_weight Q) /\
  (forall c, optimal I c -> 2 * quadratic Q (qubo_back Q c) = g * cost I c - total_weight Q /\
     forall x, quadratic Q (qubo_back Q c) <= quadratic Q x).
Proof. exact qubo_reduces. Qed.

Theorem partition_reduction : forall G g, common_divisor (vertices G) (partition_weight G) g ->
  let I := partition_instance G g in let value := inside (vertices G) (edge_weight G) in
  (forall part, exists c, valid I c /\ value part = - g * cost I c) /\
  (forall c, valid I c -> - g * cost I c <= value (partition_back G c)) /\
  (forall c, optimal I c -> value (partition_back G c) = - g * cost I c /\
     forall part, value part <= value (partition_back G c)).
Proof. exact partition_reduces. Qed.

Theorem modularity_reduction : forall G g, symmetric G -> loopless G -> common_divisor (vertices G) (modularity_weight G) g ->
  let I := modularity_instance G g in let value := scaled_modularity G in
  (forall part, exists c, valid I c /\ value part = - 2 * g * cost I c - squared_degrees G) /\
  (forall c, valid I c -> - 2 * g * cost I c - squared_degrees G <= value (partition_back G c)) /\
  (forall c, optimal I c -> value (partition_back G c) = - 2 * g * cost I c - squared_degrees G /\
     forall part, value part <= value (partition_back G c)).
Proof. exact modularity_reduces. Qed.

Theorem colouring_reduction : forall G k, undirected G -> (1 <= k)%nat ->
  let I := colouring_instance G k in
  well_formed I /\
  (forall colour, colouring G k colour -> let c := fun v => Some (colour v) in valid I c /\ cost I c = 0) /\
  (forall c, valid I c -> cost I c = 0 -> colouring G k (colouring_back c)) /\
  (forall c, optimal I c -> (exists colour, colouring G k colour) <-> cost I c = 0).
Proof.
  intros G k U K.
  exact (conj (colouring_well_formed G k U K) (conj (colouring_forward G k) (conj (colouring_backward G k U K) (colouring_optimum G k U K)))).
Qed.

(** * The linear program *)

(** With D = 1, [half_integral] allows only 0 and 1. *)
Theorem integer_program : forall I, well_formed I -> clusters I = 1%nat ->
  (forall c, valid I c ->
     exists x y, primal_feasible I 1 x y /\ half_integral I 1 x y /\ primal_value I x y = cost I c) /\
  (forall x y, primal_feasible I 1 x y -> valid I (rounded y) /\ cost I (rounded y) <= primal_value I x y).
Proof. exact integer_points. Qed.

(** The value of z/D is at most that of any (x, y)/D', and at most any cost. *)
Theorem lp_weak_duality : forall I D z, well_formed I -> clusters I = 1%nat -> dual_feasible I D z ->
  (forall D' x y, primal_feasible I D' x y -> D' * dual_value I z <= D * primal_value I x y) /\
  (forall c, valid I c -> dual_value I z <= D * cost I c).
Proof. split; intros; [now apply weak_duality|now apply dual_le_cost]. Qed.

Theorem half_integrality : forall I D x y, 0 < D -> basic I D x y -> half_integral I D x y.
Proof. exact basic_half_integral. Qed.

Theorem half_integral_rounding : forall I, well_formed I -> clusters I = 1%nat ->
  (exists x y, half_integral I 2 x y /\ primal_optimal I 2 x y) /\
  (forall D x y, 0 < D -> half_integral I D x y -> primal_optimal I D x y -> within I 2 (rounded y)).
Proof. intros I WF K. exact (conj (half_integral_optimum I WF) (rounded_within I WF K)). Qed.

(** Any maximal dual gives the factor 2, and PD's scan finds one. *)
Theorem claim_3_1 : forall I, well_formed I -> clusters I = 1%nat ->
  (forall D z, 0 < D -> maximal I D z -> within I 2 (untight I D z)) /\
  maximal I 1 (pd_dual I) /\ within I 2 (pd I).
Proof. unfold pd. auto 6 using untight_within, pd_maximal, Z.lt_0_1. Qed.

(** * Metrics *)

Theorem inequality_2 : forall I, well_formed I -> metric I -> forall X Y Z : set,
  count (size I) Z * between I X Y <= count (size I) X * between I Y Z + count (size I) Y * between I X Z.
Proof. exact three_sets. Qed.

(** The paper argues from the empty cluster, which needs eps <= 1/2. Al is never
    dearer than UC, which serves for every eps. *)
Theorem theorem_4_2 : forall I p, uniform_metric I p -> forall best (eps : Q), optimal I best ->
  (count (size I) (members best) < eps * Z.of_nat (size I))%Q ->
  within I (1 + 2 * eps) (uc I) /\ ((eps <= 1 # 2)%Q -> within I (1 + 2 * eps) (one_cluster nobody)).
Proof. exact uc_small_cluster. Qed.

Theorem theorem_4_4 : forall I p, uniform_metric I p -> forall best (eps : Q), optimal I best ->
  (count (size I) (outliers best) < eps * Z.of_nat (size I))%Q -> within I (1 + 20 * eps) (uc I).
Proof. exact uc_few_outliers. Qed.

Theorem theorem_4_4_sharpened : forall I p, uniform_metric I p ->
  within I 2 (uc I) /\
  forall best (eps : Q), optimal I best -> (0 <= eps < 1)%Q ->
    (count (size I) (outliers best) <= eps * Z.of_nat (size I))%Q -> within I (1 + 4 * eps / (1 - eps)) (uc I).
Proof. intros I p UM. exact (conj (uc_twice I p UM) (uc_sharp I p UM)). Qed.

(** The paper omits k <= n, without which there are no distinct centres. *)
Theorem claim_4_14 : forall I, well_formed I -> metric I -> (clusters I <= size I)%nat ->
  (forall c centre, least_star I c centre -> within I 2 c) /\ least_star I (fst (star I)) (snd (star I)).
Proof. intros I WF M K. split; [intros c centre; now apply least_star_within|now apply star_is_least]. Qed.

(** * Lemma 4.6 is false

    It promises accuracy with a chance of at least 1 - 2 exp(-t eps^2/8), which
    is above 1/4 once t eps^2 >= 8. It also promises a mean error of at most
    2 w(v,U)/sqrt t. Here v = 0 and U = {0, 1}. *)
Theorem lemma_4_6_is_false :
  let U := add 0 (add 1 nobody) in
  (forall n, uniform_metric (one_far n) 1) /\
  (let eps := 9 # 10 in 8 <= 10 * eps ^ 2 /\ chance_accurate (one_far 20) U 10 0 eps == 0)%Q /\
  (let I := one_far 7 in (2 * reach I 0 U) ^ 2 < 5 * expectation I U 5 (error I U 5 0) ^ 2)%Q.
Proof. split; [exact one_far_metric|]. vm_compute. now repeat split. Qed.
