(** The reductions from graphs without weights. *)
From Minsum Require Export Paper.Reductions Paper.Lemmas.Costs.

Lemma graph_well_formed G k a b p :
  undirected G -> (1 <= k)%nat -> 0 <= a -> 0 <= b -> 0 <= p -> well_formed (graph_instance G k a b p).
Proof.
  intros U ? ? ? ?. split; cbn [graph_instance size clusters weight penalty]; auto; intros.
  - destruct (i =? j)%nat, (edge G i j); lia.
  - now rewrite Nat.eqb_sym, U.
  - now rewrite Nat.eqb_refl.
Qed.

Lemma graph_weight G k a b p u v : (v < u)%nat -> weight (graph_instance G k a b p) u v = if edge G u v then a else b.
Proof. intros. cbn. destruct (Nat.eqb_spec u v); [lia|reflexivity]. Qed.

Lemma count_pairs n A : 2 * pairs n (fun i j => if A i && A j then 1 else 0) = count n A * (count n A - 1).
Proof.
  unfold pairs. induction n; [reflexivity|]. cbn [sum].
  change (count (S n) A) with (count n A + if A n then 1 else 0). destruct (A n); cbn [andb].
  - change (sum n (fun j => if A j then 1 else 0)) with (count n A). lia.
  - rewrite sum_const. lia.
Qed.

Section Clique.
  Variables (G : graph) (l : Z).
  Local Notation n := (order G).
  Local Notation I := (clique_instance G l).

  Lemma clique_uniform_metric : undirected G -> 1 <= l -> uniform_metric I (2 * l - 1).
  Proof.
    intros U L. split; auto; try lia; [apply graph_well_formed; auto; lia|].
    intros i j k _ _ _. cbn [clique_instance graph_instance weight].
    destruct (Nat.eqb_spec i j), (Nat.eqb_spec i k), (Nat.eqb_spec k j); subst; try lia; repeat destruct (edge G _ _); lia.
  Qed.

  Let missing (K : set) i j := if K i && K j && negb (edge G i j) then 1 else 0.

  Lemma clique_cost K :
    cost I (one_cluster K) = clique_threshold G l + (count n K - l) ^ 2 + 2 * pairs n (missing K).
  Proof.
    rewrite cost_one_cluster. change (size I) with n.
    replace (over _ _ _) with ((2 * l - 1) * (Z.of_nat n - count n K)).
    2: { termwise n i. unfold complement. cbn [clique_instance graph_instance penalty]. destruct (K i); cbn [negb]; lia. }
    replace (pairs n _) with (2 * pairs n (fun i j => if K i && K j then 1 else 0) + 2 * pairs n (missing K)) at 1.
    - rewrite count_pairs. unfold clique_threshold. lia.
    - pairwise n i j. unfold missing, clique_instance. rewrite graph_weight by auto. now destruct (K i), (K j), (edge G i j).
  Qed.

  Lemma clique_forward K : clique G l K -> valid I (one_cluster K) /\ cost I (one_cluster K) = clique_threshold G l.
  Proof.
    intros [E C]. split; [now apply valid_one_cluster|]. rewrite clique_cost, E.
    replace (pairs n (missing K)) with 0; [lia|]. pairwise n i j. specialize (C i j). unfold missing.
    destruct (K i), (K j); auto. now rewrite C by auto.
  Qed.

  Lemma clique_backward c : valid I c -> cost I c <= clique_threshold G l -> clique G l (members c).
  Proof.
    intros V. rewrite (cost_members I c eq_refl V), clique_cost. set (K := members c). intros L.
    assert (N : forall i j, (j < i < n)%nat -> 0 <= missing K i j) by (intros; unfold missing; destruct (_ && _); lia).
    assert (0 <= pairs n (missing K)) by (pairwise n i j; auto).
    pose proof (Z.square_nonneg (count n K - l)). split; [nia|]. intros u v Huv Ku Kv.
    pose proof (term_le_pairs n u v _ Huv N) as T. unfold missing at 1 in T. rewrite Ku, Kv in T.
    destruct (edge G u v); cbn [andb negb] in T; [reflexivity|lia].
  Qed.
End Clique.

Section Cover.
  Variable G : graph.
  Local Notation n := (order G).
  Local Notation I := (cover_instance G).

  Lemma cover_forward C : cover G C -> let c := one_cluster (complement C) in valid I c /\ cost I c = count n C.
  Proof.
    intros HC. split; [now apply valid_one_cluster|]. rewrite cost_one_cluster. change (size I) with n.
    unfold complement. replace (pairs n _) with 0.
    - termwise n i. now destruct (C i).
    - pairwise n i j. unfold cover_instance. rewrite graph_weight by auto. specialize (HC i j ltac:(lia)).
      destruct (edge G i j), (C i), (C j); auto. now destruct HC.
  Qed.

  Hypothesis U : undirected G.

  Lemma cover_well_formed : well_formed I.
  Proof. apply graph_well_formed; auto; lia. Qed.

  Lemma cover_backward c : valid I c -> cover G (cover_back G c) /\ count n (cover_back G c) <= cost I c.
  Proof.
    intros V. split.
    - intros u v Huv E. unfold cover_back, outliers, complement. destruct (members c u) eqn:Mu; [right|now left].
      apply orb_true_iff; right. apply existsb_exists. exists u.
      rewrite in_seq, E, Mu, !andb_true_r, Nat.ltb_lt. lia.
    - destruct (Z_le_gt_dec (Z.of_nat n) (cost I c)) as [|cheap]; [pose proof (count_range n (cover_back G c)); lia|].
      rewrite <- (penalties_le_cost I cover_well_formed). change (size I) with n. termwise n v. unfold cover_back.
      destruct (outliers c v) eqn:Ov; [reflexivity|]. destruct (existsb _ _) eqn:E; [exfalso|reflexivity].
      apply existsb_exists in E as (u & Hu%in_seq & [[Hvu%Nat.ltb_lt E]%andb_prop Mu]%andb_prop).
      apply negb_false_iff in Ov. rewrite (cost_members I c eq_refl V) in cheap.
      assert (L : weight I u v <= cost I (one_cluster (members c))).
      { apply pair_le_cost; [apply cover_well_formed|cbn; lia|]. unfold together, one_cluster. now rewrite Mu, Ov. }
      unfold cover_instance at 1 in L. rewrite graph_weight, E in L by auto. lia.
  Qed.

  Lemma cover_optimum c : optimal I c -> minimum_cover G (cover_back G c) /\ count n (cover_back G c) = cost I c.
  Proof.
    intros [[C L]%cover_backward O].
    assert (least : forall other, cover G other -> cost I c <= count n other) by (intros other [V <-]%cover_forward; auto).
    pose proof (least _ C). repeat split; auto; [intros other Ho%least|]; lia.
  Qed.
End Cover.

Section Colouring.
  Variables (G : graph) (k : nat).
  Local Notation n := (order G).
  Local Notation I := (colouring_instance G k).

  Lemma colouring_forward colour : colouring G k colour ->
    let c := fun v => Some (colour v) in valid I c /\ cost I c = 0.
  Proof.
    intros [R P]. split; [intros i label Hi [= <-]; now apply R|].
    unfold cost, together. change (size I) with n. termwise n i. rewrite Z.add_0_r. termwise i j.
    unfold colouring_instance. rewrite graph_weight by auto. specialize (P i j ltac:(lia)).
    destruct (Nat.eqb_spec (colour i) (colour j)), (edge G i j); tauto.
  Qed.

  Hypotheses (U : undirected G) (K : (1 <= k)%nat).

  Lemma colouring_well_formed : well_formed I.
  Proof. apply graph_well_formed; auto; lia. Qed.

  Lemma colouring_backward c : valid I c -> cost I c = 0 -> colouring G k (colouring_back c).
  Proof.
    intros V E. unfold colouring_back. split.
    - intros v Hv. destruct (c v) eqn:Cv; [exact (V v _ Hv Cv)|exact K].
    - intros u v Huv Euv.
      pose proof (penalty_le_cost I colouring_well_formed c u) as Pu.
      pose proof (penalty_le_cost I colouring_well_formed c v) as Pv.
      pose proof (pair_le_cost I colouring_well_formed c u v Huv) as W. rewrite E in *.
      unfold colouring_instance, together in W. rewrite graph_weight, Euv in W by lia.
      destruct (c u); [|now destruct Pu]. destruct (c v); [|destruct Pv; cbn; auto; lia].
      rewrite Nat.eqb_eq in W. lia.
  Qed.

  Lemma colouring_optimum c : optimal I c -> (exists colour, colouring G k colour) <-> cost I c = 0.
  Proof.
    intros [V O]. split; [|eauto using colouring_backward].
    intros (colour & [V'%O E]%colouring_forward). pose proof (cost_nonneg I colouring_well_formed c). lia.
  Qed.
End Colouring.
