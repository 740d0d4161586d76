(** Weak duality, and algorithm PD. *)
From Coq Require Import QArith.
From Minsum Require Export Paper.Relaxation Paper.Lemmas.Costs.
Open Scope Z_scope.

Definition outlier_point (c : clustering) (i : nat) : Z := if members c i then 0 else 1.

Section Duality.
  Variable I : instance.
  Hypothesis WF : well_formed I.
  Local Notation n := (size I).

  Lemma charge D z y : dual_feasible I D z ->
    sum n (fun i => y i * sum n (z i)) = pairs n (fun i j => (y i + y j) * z i j).
  Proof.
    intros [Z _]. transitivity (sum n (fun i => sum n (fun j => y i * z i j))).
    - termwise n i. now termwise n j.
    - rewrite square_pairs.
      + pairwise n i j. destruct (Z i j) as [-> _]; lia.
      + intros i Hi. destruct (Z i i Hi Hi) as [_ R]. rewrite (weight_self I WF) in R by auto. replace (z i i) with 0; lia.
  Qed.

  Lemma weak_duality D D' z x y : dual_feasible I D z -> primal_feasible I D' x y ->
    D' * dual_value I z <= D * primal_value I x y.
  Proof.
    intros F [Y X]. pose proof (charge D z y F). destruct F as [Z P]. unfold primal_value.
    assert (sum n (fun i => y i * sum n (z i)) <= D * sum n (fun i => penalty I i * y i)).
    { termwise n i. specialize (P i). specialize (Y i). nia. }
    assert (D' * dual_value I z <=
            D * pairs n (fun i j => weight I i j * x i j) + pairs n (fun i j => (y i + y j) * z i j)).
    { pairwise n i j. destruct (X i j), (Z i j) as [_ ?]; try lia. nia. }
    lia.
  Qed.

  Hypothesis K : clusters I = 1%nat.

  Lemma clustering_point c : valid I c -> let y := outlier_point c in
    primal_feasible I 1 (shortfall 1 y) y /\ primal_value I (shortfall 1 y) y = cost I c.
  Proof.
    intros V. unfold outlier_point, shortfall. split.
    - split; intros; [destruct (members c i)|]; lia.
    - rewrite (cost_members I c K V), cost_one_cluster. unfold primal_value, complement. f_equal.
      + pairwise n i j. destruct (members c i), (members c j); cbn [andb]; lia.
      + termwise n i. destruct (members c i); cbn [negb]; lia.
  Qed.

  Lemma dual_le_cost D z c : dual_feasible I D z -> valid I c -> dual_value I z <= D * cost I c.
  Proof. intros F [P <-]%clustering_point. pose proof (weak_duality _ _ _ _ _ F P). lia. Qed.

  Lemma untight_cost D z : maximal I D z -> D * cost I (untight I D z) <= 2 * dual_value I z.
  Proof.
    intros [F Max]. pose (y i := if tight I D z i then 1 else 0).
    pose proof (charge D z y F) as C. unfold untight. rewrite cost_one_cluster, Z.mul_add_distr_l.
    replace (D * over _ _ _) with (sum n (fun i => y i * sum n (z i))).
    - rewrite C. pairwise n i j. destruct F as [Z _]. destruct (Z i j) as [_ ?]; try lia.
      specialize (Max i j ltac:(lia)). unfold y, complement.
      destruct (tight I D z i), (tight I D z j); cbn [negb andb]; lia.
    - termwise n i. unfold y, complement, tight. destruct (Z.eqb_spec (sum n (z i)) (D * penalty I i)); cbn [negb]; lia.
  Qed.

  Lemma untight_within D z : 0 < D -> maximal I D z -> within I 2 (untight I D z).
  Proof.
    intros HD Max. apply within_fraction; [apply valid_one_cluster; lia|]. intros c V.
    pose proof (untight_cost D z Max). pose proof (dual_le_cost D z c (proj1 Max) V). nia.
  Qed.
End Duality.

Section Scan.
  Variable I : instance.
  Hypothesis WF : well_formed I.
  Local Notation n := (size I).

  Let stuck z i j := z i j = weight I i j \/ sum n (z i) = penalty I i \/ sum n (z j) = penalty I j.

  Lemma raise_spec z i j : (i < j < n)%nat -> dual_feasible I 1 z -> let z' := raise I z (i, j) in
    dual_feasible I 1 z' /\ stuck z' i j /\
    forall u v, (u < n)%nat -> (v < n)%nat -> stuck z u v -> stuck z' u v.
  Proof.
    intros Hij [Z P] z'.
    pose (r := Z.min (Z.min (penalty I i - sum n (z i)) (penalty I j - sum n (z j))) (weight I i j - z i j)).
    assert (R : 0 <= r) by (pose proof (P i); pose proof (P j); pose proof (Z i j); lia).
    assert (entry : forall u v, ((u = i /\ v = j \/ u = j /\ v = i) /\ z' u v = z u v + r) \/
                                (~ (u = i /\ v = j \/ u = j /\ v = i) /\ z' u v = z u v)).
    { intros u v. unfold z', raise. fold r. clearbody r.
      destruct (Nat.eqb_spec u i), (Nat.eqb_spec v j), (Nat.eqb_spec u j), (Nat.eqb_spec v i); cbn [andb orb]; lia. }
    assert (R' : r = Z.min (Z.min (penalty I i - sum n (z i)) (penalty I j - sum n (z j))) (weight I i j - z i j)) by reflexivity.
    clearbody r z'.
    assert (load : forall u, (u = i \/ u = j) /\ sum n (z' u) = sum n (z u) + r \/ sum n (z' u) = sum n (z u) /\ u <> i /\ u <> j).
    { intros u. clear R'. destruct (Nat.eq_dec u i) as [Ui|Ui]; [left|destruct (Nat.eq_dec u j) as [Uj|Uj]; [left|right]]; split; auto.
      - rewrite <- (sum_single n j (fun _ => r)) by lia. termwise n v. specialize (entry u v). destruct (Nat.eqb_spec v j); lia.
      - rewrite <- (sum_single n i (fun _ => r)) by lia. termwise n v. specialize (entry u v). destruct (Nat.eqb_spec v i); lia.
      - termwise n v. specialize (entry u v). lia. }
    assert (F : dual_feasible I 1 z').
    { split.
      - intros u v Hu Hv. pose proof (Z u v Hu Hv). pose proof (weight_sym I WF u v Hu Hv).
        destruct (entry v u) as [[? ->]|[? ->]], (entry u v) as [[[[-> ->]|[-> ->]] ->]|[? ->]]; lia.
      - intros u Hu. specialize (P u Hu). destruct (load u) as [[[-> | ->] ->]|[-> _]]; lia. }
    split; [exact F|]. unfold stuck. split.
    - destruct (entry i j) as [[_ ->]|], (load i) as [[_ ->]|], (load j) as [[_ ->]|]; lia.
    - clear R'. intros u v Hu Hv. destruct F as [Z' P']. intros [E|[E|E]].
      + left. specialize (Z' u v Hu Hv). specialize (entry u v). lia.
      + right; left. specialize (P' u Hu). specialize (load u). lia.
      + right; right. specialize (P' v Hv). specialize (load v). lia.
  Qed.

  Lemma scan_spec l : (forall i j, In (i, j) l -> (i < j < n)%nat) ->
    let z := fold_left (raise I) l (fun _ _ => 0) in
    dual_feasible I 1 z /\ forall i j, In (i, j) l -> stuck z i j.
  Proof.
    induction l as [|[a b] l IH] using rev_ind; intros R.
    - split; [split|easy]; cbn [fold_left].
      + intros i j Hi Hj. pose proof (weight_nonneg I WF i j Hi Hj). lia.
      + intros i Hi. rewrite sum_const. pose proof (penalty_nonneg I WF i Hi). lia.
    - destruct IH as [F S]; [auto using in_or_app|]. rewrite fold_left_app.
      destruct (raise_spec _ a b (R a b (in_elt _ _ _)) F) as (F' & new & old). split; [exact F'|].
      intros i j Hij. specialize (R i j Hij). apply in_app_or in Hij as [Hij|[[= <- <-]|[]]]; [|exact new].
      apply old; auto; lia.
  Qed.

  Lemma pd_maximal : maximal I 1 (pd_dual I).
  Proof.
    assert (order : forall i j, In (i, j) (scan_order I) <-> (i < j < n)%nat).
    { intros. unfold scan_order. rewrite filter_In, in_prod_iff, !in_objects, Nat.ltb_lt. cbn [fst snd]. lia. }
    destruct (scan_spec (scan_order I)) as [F S]; [apply order|]. fold (pd_dual I) in F, S. split; auto.
    intros i j Hij. specialize (S j i (proj2 (order j i) Hij)). unfold stuck in S. unfold tight.
    rewrite !Z.eqb_eq, (weight_sym I WF i j) by lia. destruct (proj1 F i j) as [-> _]; lia.
  Qed.
End Scan.
