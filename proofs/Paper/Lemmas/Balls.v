(** The ratios of UC and of the empty cluster. *)
From Coq Require Import QArith.
From Minsum Require Export Paper.Lemmas.Costs.
Open Scope Z_scope.

Lemma ball_spec I v l : (l <= size I)%nat ->
  count (size I) (ball I v l) = Z.of_nat l /\
  forall a b, (a < size I)%nat -> (b < size I)%nat -> ball I v l a = true -> ball I v l b = false ->
    weight I v a <= weight I v b.
Proof.
  induction l; intros L; [split; [apply count_nobody|discriminate]|].
  destruct IHl as [C N]; [lia|]. cbn [ball]. set (B := ball I v l) in *.
  assert (outside : forall u, In u (filter (complement B) (objects I)) <-> (u < size I)%nat /\ B u = false).
  { intros u. unfold complement. now rewrite filter_In, in_objects, negb_true_iff. }
  destruct (filter _ _) as [|first rest].
  - enough (count (size I) B = Z.of_nat (size I)) by lia. termwise (size I) u.
    specialize (outside u). cbn [In] in outside. destruct (B u); tauto.
  - destruct (cheapest_spec (weight I v) rest first) as [[Hu Bu]%outside least]. split.
    + unfold count in *. rewrite over_add by auto. lia.
    + unfold add. intros a b Ha Hb [->%Nat.eqb_eq|Ba]%orb_prop [_ Bb]%orb_false_elim; auto.
      apply least, outside. auto.
Qed.

Lemma ball_nearest I v l A : (0 < l <= size I)%nat -> count (size I) A = Z.of_nat l ->
  reach I v (ball I v l) <= reach I v A.
Proof.
  intros L CA. destruct (ball_spec I v l) as [C N]; [lia|]. set (B := ball I v l) in *.
  destruct (least_member (size I) B (fun u => - weight I v u)) as (far & Hf & Bf & most); [lia|].
  enough (reach I v B - weight I v far * count (size I) B <= reach I v A - weight I v far * count (size I) A) by nia.
  termwise (size I) u. specialize (N far u Hf ltac:(auto) Bf). specialize (most u). destruct (B u), (A u); lia.
Qed.

Section Balls.
  Variables (I : instance) (p : Z).
  Hypothesis UM : uniform_metric I p.
  Local Notation n := (size I).
  Let WF := uniform_well_formed I p UM.
  Let M := uniform_triangle I p UM.

  Lemma uniform_cost A : 2 * cost I (one_cluster A) = between I A A + 2 * (p * (Z.of_nat n - count n A)).
  Proof.
    rewrite twice_cost by auto. do 2 f_equal. termwise n i. rewrite (uniform_penalty I p UM) by auto.
    unfold complement. destruct (A i); cbn [negb]; lia.
  Qed.

  Lemma uniform_cost_of c : valid I c ->
    2 * cost I c = between I (members c) (members c) + 2 * (p * (Z.of_nat n - count n (members c))).
  Proof. intros V. rewrite (cost_members I c), uniform_cost; auto. apply UM. Qed.

  Lemma empty_cost : cost I (one_cluster nobody) = p * Z.of_nat n.
  Proof.
    pose proof (uniform_cost nobody) as E. rewrite count_nobody in E.
    replace (between I nobody nobody) with 0 in E; [lia|]. now termwise n i.
  Qed.

  Lemma outliers_le_cost c : valid I c -> p * count n (outliers c) <= cost I c.
  Proof.
    intros E%uniform_cost_of. pose proof (between_nonneg I WF (members c) (members c)).
    pose proof (count_complement n (members c)). unfold outliers. nia.
  Qed.

  (** B swaps the members X of A for as many objects Y that are nearer to z. *)
  Lemma exchange z A B : (z < n)%nat -> count n B = count n A -> reach I z B <= reach I z A ->
    between I B B <= between I A A + 4 * (count n (without B A) * reach I z A).
  Proof.
    intros Hz C R. set (Y := without B A). pose (X := without A B). pose (K := fun i => A i && B i).
    assert (splitA : forall f, over n A f = over n K f + over n X f).
    { intros f. termwise n i. unfold K, X, without. destruct (A i), (B i); cbn; lia. }
    assert (splitB : forall f, over n B f = over n K f + over n Y f).
    { intros f. termwise n i. unfold K, Y, without. destruct (A i), (B i); cbn; lia. }
    clearbody K X Y.
    assert (square : forall S T, (forall f, over n S f = over n K f + over n T f) ->
              between I S S = between I K K + 2 * between I T K + between I T T).
    { intros S T H. assert (E : forall U, between I S U = between I K U + between I T U) by (intros; apply H).
      rewrite E, (between_sym I WF K S), (between_sym I WF T S), !E, (between_sym I WF K T). lia. }
    rewrite (square A X), (square B Y) by auto.
    assert (back : count n K * reach I z X <= between I X K + reach I z K * count n X).
    { termwise n x. destruct (X x); [|lia]. rewrite Z.mul_1_r, Z.mul_comm. termwise n k.
      pose proof (triangle I WF M z x k). destruct (K k); lia. }
    pose proof (through_centre I WF M z Y K Hz). pose proof (star_above I WF M z Y Hz).
    pose proof (between_nonneg I WF X X). pose proof (count_range n K). pose proof (count_range n Y).
    assert (RA : reach I z A = reach I z K + reach I z X) by apply splitA.
    assert (RB : reach I z B = reach I z K + reach I z Y) by apply splitB.
    assert (CX : count n X = count n Y) by (unfold count in *; rewrite splitA, splitB in C; lia).
    rewrite CX in back. rewrite RA.
    assert ((count n K + count n Y) * reach I z Y <= (count n K + count n Y) * reach I z X) by (apply Z.mul_le_mono_nonneg_l; lia).
    assert (0 <= count n Y * reach I z X) by (apply Z.mul_nonneg_nonneg; [lia|now apply reach_nonneg]). lia.
  Qed.

  (** Some candidate of UC is within both 2 and 1 + 4 |P| / |C| of c. *)
  Lemma good_ball c : valid I c -> exists B, In B (nobody :: balls I) /\
    cost I (one_cluster B) <= 2 * cost I c /\
    count n (members c) * (cost I (one_cluster B) - cost I c) <= 4 * count n (outliers c) * cost I c.
  Proof.
    intros V. pose proof (uniform_cost_of c V) as E. pose proof (cost_nonneg I WF c).
    pose proof (count_range n (outliers c)). unfold outliers in *. set (A := members c) in *.
    pose proof (count_range n A). pose proof (between_nonneg I WF A A). pose proof (uniform_nonneg I p UM).
    destruct (Z.eq_dec (count n A) 0) as [E0|some].
    { exists nobody. rewrite empty_cost. rewrite E0 in *. split; [now left|nia]. }
    destruct (central_member I A) as (z & Hz & _ & central); [lia|].
    pose (l := Z.to_nat (count n A)). exists (ball I z l). split.
    { right. apply in_flat_map. exists z. rewrite in_objects. split; auto. apply in_map, in_seq. lia. }
    assert (C : count n (ball I z l) = count n A) by (rewrite (proj1 (ball_spec I z l ltac:(lia))); lia).
    pose proof (ball_nearest I z l A ltac:(lia) ltac:(lia)) as R. set (B := ball I z l) in *. clearbody B A.
    pose proof (uniform_cost B) as EB. rewrite C in EB.
    assert (0 <= p * (Z.of_nat n - count n A)) by nia. split.
    - pose proof (star_above I WF M z B Hz) as S. rewrite C in S.
      assert (count n A * reach I z B <= count n A * reach I z A) by (apply Z.mul_le_mono_nonneg_l; lia). lia.
    - pose proof (exchange z A B Hz C R). pose proof (reach_nonneg I WF z A Hz).
      assert (count n (without B A) <= count n (complement A)).
      { termwise n i. unfold without, complement. destruct (A i), (B i); cbn; lia. }
      assert (count n (without B A) * reach I z A <= count n (complement A) * reach I z A) by (apply Z.mul_le_mono_nonneg_r; lia).
      transitivity (count n A * (2 * (count n (complement A) * reach I z A))); [apply Z.mul_le_mono_nonneg_l; lia|].
      assert (count n (complement A) * (reach I z A * count n A) <= count n (complement A) * (2 * cost I c));
        [apply Z.mul_le_mono_nonneg_l|]; lia.
  Qed.

  Lemma uc_valid : valid I (uc I).
  Proof. apply best_cluster_valid, WF. Qed.

  Lemma uc_twice : within I 2 (uc I).
  Proof.
    apply within_fraction; [apply uc_valid|]. intros c (B & L%(best_cluster_le I) & ? & _)%good_ball. unfold uc. lia.
  Qed.

  Lemma within_weaken (r r' : Q) c : (r <= r')%Q -> within I r c -> within I r' c.
  Proof.
    intros L [V W]. split; auto. intros other Vo. eapply Qle_trans; [now apply W, Vo|].
    apply Qmult_le_compat_r; auto. change 0%Q with (inject_Z 0). rewrite <- Zle_Qle. now apply cost_nonneg.
  Qed.

  Local Ltac in_integers := unfold Qle, Qlt in *; cbn [Qnum Qden Qplus Qmult inject_Z] in *.

  Lemma uc_sharp best (eps : Q) : optimal I best -> (0 <= eps < 1)%Q ->
    (inject_Z (count n (outliers best)) <= eps * inject_Z (Z.of_nat n))%Q ->
    within I (1 + 4 * eps / (1 - eps)) (uc I).
  Proof.
    intros O [E0 E1] few. destruct eps as [a b]. in_integers.
    destruct (Z.pos b - a) as [|d|] eqn:D; try lia.
    apply (within_weaken (Z.pos d + 4 * a # d)).
    { assert (E : (1 - (a # b) == Z.pos d # b)%Q) by (unfold Qeq; cbn [Qnum Qden Qplus Qminus Qopp]; lia).
      rewrite E. unfold Qdiv, Qinv. cbn [Qnum Qden]. in_integers. lia. }
    apply (within_optimum I _ _ _ best); auto using uc_valid; [lia|].
    destruct (good_ball best (proj1 O)) as (B & L%(best_cluster_le I) & _ & G). fold (uc I) in L.
    pose proof (cost_nonneg I WF best). pose proof (count_complement n (members best)) as C. fold (outliers best) in C.
    pose proof (count_range n (outliers best)). pose proof (count_range n (members best)).
    pose proof (best_cluster_le I (balls I) nobody (or_introl eq_refl)) as N. fold (uc I) in N. rewrite empty_cost in N.
    set (m := count n (members best)) in *. set (q := count n (outliers best)) in *. clearbody m q.
    assert (ratio : q * Z.pos d <= a * m) by nia.
    destruct (Z.eq_dec m 0) as [none|some]; [replace (Z.of_nat n) with 0 in N by nia; nia|].
    assert (m * (Z.pos d * (cost I (one_cluster B) - cost I best)) <= m * (4 * a * cost I best)).
    { transitivity (Z.pos d * (4 * q * cost I best)); nia. }
    assert (Z.pos d * (cost I (one_cluster B) - cost I best) <= 4 * a * cost I best) by (apply (Z.mul_le_mono_pos_l _ _ m); lia).
    nia.
  Qed.

  Lemma uc_few_outliers best (eps : Q) : optimal I best ->
    (inject_Z (count n (outliers best)) < eps * inject_Z (Z.of_nat n))%Q -> within I (1 + 20 * eps) (uc I).
  Proof.
    intros O few. destruct (Qlt_le_dec eps (1 # 20)) as [small|large].
    - assert (E : (0 <= eps < 1)%Q) by (pose proof (count_range n (outliers best)); destruct eps; in_integers; nia).
      eapply within_weaken; [|apply (uc_sharp best eps); auto using Qlt_le_weak].
      apply Qplus_le_r, Qle_shift_div_r; destruct eps; unfold Qminus, Qopp; in_integers; nia.
    - eapply within_weaken; [|apply uc_twice]. destruct eps. in_integers. lia.
  Qed.

  Lemma small_cluster best c (eps : Q) : optimal I best -> (eps <= 1 # 2)%Q ->
    (inject_Z (count n (members best)) < eps * inject_Z (Z.of_nat n))%Q ->
    valid I c -> cost I c <= cost I (one_cluster nobody) -> within I (1 + 2 * eps) c.
  Proof.
    intros O half few V L. destruct eps as [a b]. in_integers. rewrite empty_cost in L.
    pose proof (count_range n (members best)). pose proof (uniform_nonneg I p UM). assert (0 < a) by nia.
    apply (within_weaken (Z.pos b + 2 * a # b)); [in_integers; lia|].
    apply (within_optimum I _ _ _ best); auto; [lia|].
    pose proof (outliers_le_cost best (proj1 O)). pose proof (count_complement n (members best)) as C. fold (outliers best) in C.
    set (m := count n (members best)) in *. set (q := count n (outliers best)) in *. clearbody m q.
    assert (m <= q) by nia. assert (Z.pos b * Z.of_nat n <= (Z.pos b + 2 * a) * q) by nia.
    transitivity (p * (Z.pos b * Z.of_nat n)); [nia|]. transitivity (p * ((Z.pos b + 2 * a) * q)); nia.
  Qed.

  Lemma uc_small_cluster best (eps : Q) : optimal I best ->
    (inject_Z (count n (members best)) < eps * inject_Z (Z.of_nat n))%Q ->
    within I (1 + 2 * eps) (uc I) /\ ((eps <= 1 # 2)%Q -> within I (1 + 2 * eps) (one_cluster nobody)).
  Proof.
    intros O few. split.
    - destruct (Qlt_le_dec (1 # 2) eps).
      + eapply within_weaken; [|apply uc_twice]. destruct eps. in_integers. lia.
      + apply (small_cluster best); auto using uc_valid. apply best_cluster_le. now left.
    - intros half. apply (small_cluster best); auto; [apply valid_one_cluster, WF|lia].
  Qed.
End Balls.
