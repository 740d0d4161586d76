(** Costs in the paper's notation, inequality (2), and that an optimum exists. *)
From Coq Require Import QArith.
From Minsum Require Export Paper.Algorithms Paper.Lemmas.Sums.
Open Scope Z_scope.

Lemma cost_ext I c c' : (forall i, (i < size I)%nat -> c i = c' i) -> cost I c = cost I c'.
Proof.
  intros H. unfold cost, together. f_equal; [pairwise (size I) i j|termwise (size I) i]; rewrite !H by lia; reflexivity.
Qed.

Lemma cost_one_cluster I A : cost I (one_cluster A) =
  pairs (size I) (fun i j => if A i && A j then weight I i j else 0) + over (size I) (complement A) (penalty I).
Proof.
  unfold cost, together, one_cluster, complement. f_equal.
  - pairwise (size I) i j. destruct (A i), (A j); reflexivity.
  - termwise (size I) i. destruct (A i); reflexivity.
Qed.

Lemma cost_same_set I A B :
  (forall i, (i < size I)%nat -> A i = B i) -> cost I (one_cluster A) = cost I (one_cluster B).
Proof. intros H. apply cost_ext. intros i Hi. unfold one_cluster. now rewrite H. Qed.

Lemma cost_members I c : clusters I = 1%nat -> valid I c -> cost I c = cost I (one_cluster (members c)).
Proof.
  intros K V. apply cost_ext. intros i Hi. unfold one_cluster, members. specialize (V i).
  destruct (c i) as [label|]; auto. specialize (V label Hi eq_refl). f_equal; lia.
Qed.

Lemma valid_one_cluster I A : (1 <= clusters I)%nat -> valid I (one_cluster A).
Proof. intros K i label _. unfold one_cluster. destruct (A i); intros [= <-]. exact K. Qed.

Lemma all_clusterings_valid I c : In c (all_clusterings I) -> valid I c.
Proof.
  intros (l & <- & Hl)%in_map_iff i label Hi E.
  destruct (tuples_sound _ _ _ i None Hl Hi) as [|(a & Ha & R%in_seq)%in_map_iff]; [congruence|].
  replace label with a by congruence. lia.
Qed.

Lemma all_clusterings_complete I c : valid I c ->
  exists c', In c' (all_clusterings I) /\ forall i, (i < size I)%nat -> c' i = c i.
Proof.
  intros V. destruct (tuples_complete (None :: map Some (seq 0 (clusters I))) (size I) c None) as (l & Hl & E).
  - intros i Hi. specialize (V i). destruct (c i) as [label|]; [right|now left].
    apply in_map, in_seq. specialize (V label Hi eq_refl). lia.
  - exists (fun i => nth i l None). split; auto. apply in_map_iff. eauto.
Qed.

Lemma optimum_exists I : exists c, optimal I c.
Proof.
  destruct (cheapest_spec (cost I) (all_clusterings I) (fun _ => None)) as [member least].
  exists (cheapest (cost I) (fun _ => None) (all_clusterings I)). split.
  - destruct member as [<-|]; [discriminate|now apply all_clusterings_valid].
  - intros c (c' & Hc & E)%all_clusterings_complete. rewrite <- (cost_ext I c' c E). apply least. now right.
Qed.

Lemma within_fraction I a b c : valid I c ->
  (forall other, valid I other -> Z.pos b * cost I c <= a * cost I other) -> within I (a # b) c.
Proof. intros V H. split; auto. intros other Vo%H. unfold Qle. cbn [Qnum Qden Qmult inject_Z]. lia. Qed.

Lemma within_optimum I a b c best : valid I c -> optimal I best -> 0 <= a ->
  Z.pos b * cost I c <= a * cost I best -> within I (a # b) c.
Proof. intros V [_ O] Ha H. apply within_fraction; auto. intros other Vo%O. nia. Qed.

Lemma best_cluster_valid I sets : (1 <= clusters I)%nat -> valid I (best_cluster I sets).
Proof.
  intros K. unfold best_cluster.
  destruct (cheapest_spec (cost I) (map one_cluster sets) (one_cluster nobody)) as [[<-|(A & <- & _)%in_map_iff] _].
  all: now apply valid_one_cluster.
Qed.

Lemma best_cluster_le I sets A : In A (nobody :: sets) -> cost I (best_cluster I sets) <= cost I (one_cluster A).
Proof. intros H. apply cheapest_spec. exact (in_map one_cluster _ _ H). Qed.

Section WellFormed.
  Variable I : instance.
  Hypothesis WF : well_formed I.
  Local Notation n := (size I).

  Lemma reach_nonneg v A : (v < n)%nat -> 0 <= reach I v A.
  Proof. intros. termwise n u. destruct (A u); [now apply WF|lia]. Qed.

  Lemma between_nonneg A B : 0 <= between I A B.
  Proof. termwise n u. destruct (A u); [now apply reach_nonneg|lia]. Qed.

  Lemma penalties_nonneg A : 0 <= over n A (penalty I).
  Proof. termwise n u. destruct (A u); [now apply WF|lia]. Qed.

  Lemma together_nonneg c i j : (j < i < n)%nat -> 0 <= if together c i j then weight I i j else 0.
  Proof. intros. destruct (together c i j); [apply WF|]; lia. Qed.

  Lemma cost_split c : cost I c =
    pairs n (fun i j => if together c i j then weight I i j else 0) + over n (outliers c) (penalty I).
  Proof. unfold cost. f_equal. termwise n i. unfold outliers, complement, members. now destruct (c i). Qed.

  Lemma pair_le_cost c i j : (j < i < n)%nat -> together c i j = true -> weight I i j <= cost I c.
  Proof.
    intros Hij T. pose proof (term_le_pairs n i j _ Hij (together_nonneg c)) as L. cbv beta in L.
    rewrite T in L. rewrite cost_split. pose proof (penalties_nonneg (outliers c)). lia.
  Qed.

  Lemma penalties_le_cost c : over n (outliers c) (penalty I) <= cost I c.
  Proof.
    rewrite cost_split. enough (0 <= pairs n (fun i j => if together c i j then weight I i j else 0)) by lia.
    pairwise n i j. apply together_nonneg; lia.
  Qed.

  Lemma penalty_le_cost c i : (i < n)%nat -> c i = None -> penalty I i <= cost I c.
  Proof.
    intros Hi E. rewrite <- penalties_le_cost. etransitivity; [|apply (term_le_sum n i); auto].
    - unfold outliers, complement, members. now rewrite E.
    - intros j Hj. cbv beta. destruct (outliers c j); [now apply WF|lia].
  Qed.

  Lemma cost_nonneg c : 0 <= cost I c.
  Proof. rewrite <- penalties_le_cost. apply penalties_nonneg. Qed.

  Lemma between_sym A B : between I A B = between I B A.
  Proof.
    unfold between, reach. rewrite over_swap. termwise n b. destruct (B b); auto.
    termwise n a. destruct (A a); auto. now apply WF.
  Qed.

  Lemma between_pairs A : between I A A = 2 * pairs n (fun i j => if A i && A j then weight I i j else 0).
  Proof.
    transitivity (sum n (fun i => sum n (fun j => if A i && A j then weight I i j else 0))).
    - termwise n i. destruct (A i); termwise n j; reflexivity.
    - rewrite square_pairs.
      + pairwise n i j. rewrite (weight_sym I WF j i) by lia. destruct (A i), (A j); cbn [andb]; lia.
      + intros i Hi. rewrite (weight_self I WF) by auto. now destruct (A i).
  Qed.

  Lemma twice_cost A : 2 * cost I (one_cluster A) = between I A A + 2 * over n (complement A) (penalty I).
  Proof. rewrite cost_one_cluster, between_pairs. lia. Qed.

  Hypothesis M : metric I.

  Lemma triangle a b c : (a < n)%nat -> (b < n)%nat -> (c < n)%nat -> weight I a b <= weight I a c + weight I b c.
  Proof. intros. rewrite (weight_sym I WF b c) by auto. now apply M. Qed.

  Lemma through_set a b C : (a < n)%nat -> (b < n)%nat -> weight I a b * count n C <= reach I a C + reach I b C.
  Proof. intros. termwise n c. pose proof (triangle a b c). destruct (C c); lia. Qed.

  Lemma three_sets A B C : count n C * between I A B <= count n A * between I B C + count n B * between I A C.
  Proof.
    rewrite (Z.mul_comm (count n A)). termwise n a. destruct (A a); [|lia].
    rewrite Z.mul_1_r, (Z.mul_comm (count n B)). termwise n b.
    pose proof (through_set a b C). destruct (B b); lia.
  Qed.

  Lemma through_centre z A B : (z < n)%nat ->
    between I A B <= count n B * reach I z A + reach I z B * count n A.
  Proof.
    intros Hz. termwise n a. destruct (A a); [|lia]. rewrite Z.mul_1_r, (Z.mul_comm (count n B)).
    termwise n b. rewrite !(weight_sym I WF z) by auto. pose proof (triangle a b z). destruct (B b); lia.
  Qed.

  Lemma star_above z A : (z < n)%nat -> between I A A <= 2 * (count n A * reach I z A).
  Proof. intros Hz. pose proof (through_centre z A A Hz). lia. Qed.
End WellFormed.

Lemma central_member I A : 0 < count (size I) A ->
  exists z, (z < size I)%nat /\ A z = true /\ reach I z A * count (size I) A <= between I A A.
Proof. apply (below_average (size I) A (fun z => reach I z A)). Qed.
