(** Half-integral points of the linear program, and their rounding. *)
From Coq Require Import QArith.
From Minsum Require Export Paper.Lemmas.Duality.
Open Scope Z_scope.

Lemma interval_length n a b :
  sum n (fun s => if (a <=? Z.of_nat s) && (Z.of_nat s <? b) then 1 else 0) =
  Z.max 0 (Z.min b (Z.of_nat n) - Z.max a 0).
Proof.
  induction n; cbn [sum]; [lia|]. rewrite IHn.
  destruct (Z.leb_spec a (Z.of_nat n)), (Z.ltb_spec (Z.of_nat n) b); cbn [andb]; lia.
Qed.

Section HalfIntegral.
  Variable I : instance.
  Hypothesis WF : well_formed I.
  Local Notation n := (size I).

  Let value y := primal_value I (shortfall 2 y) y.

  (** Cut y/D at a threshold s and at its mirror image. On average over s, that
      costs no more than y does. *)
  Lemma to_halves D x y : 0 < D -> primal_feasible I D x y ->
    exists h, (forall i, In (h i) [0; 1; 2]) /\ value h * D <= primal_value I x y * 2.
  Proof.
    intros HD [Y X]. pose (d := Z.to_nat D).
    pose (inside a b s := if (a <=? Z.of_nat s) && (Z.of_nat s <? b) then 1 else 0).
    assert (cases : forall a b s, a <= Z.of_nat s < b /\ inside a b s = 1 \/ ~ a <= Z.of_nat s < b /\ inside a b s = 0).
    { intros. unfold inside. destruct (Z.leb_spec a (Z.of_nat s)), (Z.ltb_spec (Z.of_nat s) b); cbn [andb]; lia. }
    assert (length : forall a b, sum d (inside a b) <= Z.max 0 (b - a)).
    { intros. unfold inside. rewrite interval_length. lia. }
    clearbody inside. pose (h s i := inside 0 (y i) s + inside (D - y i) D s).
    assert (all : count d (fun _ => true) = D) by (unfold count, over; rewrite sum_const; lia).
    destruct (below_average d (fun _ => true) (fun s => value (h s))) as (s & _ & _ & L); [lia|].
    exists (h s). split.
    { intros i. unfold h. pose proof (cases 0 (y i) s). pose proof (cases (D - y i) D s). cbn [In]. lia. }
    rewrite all in L. rewrite L. clear s L. unfold value, primal_value.
    transitivity (sum d (fun s => pairs n (fun i j => weight I i j * shortfall 2 (h s) i j)) +
                  sum d (fun s => sum n (fun i => penalty I i * h s i))); [now termwise d s|].
    rewrite pairs_swap, sum_swap, Z.mul_comm, Z.mul_add_distr_l. apply Z.add_le_mono.
    - pairwise n i j. pose proof (weight_nonneg I WF i j ltac:(lia) ltac:(lia)).
      pose proof (Y i ltac:(lia)). pose proof (Y j ltac:(lia)). specialize (X i j ltac:(lia)).
      transitivity (weight I i j * (sum d (inside (y i) (D - y j)) + sum d (inside (y j) (D - y i)))).
      + termwise d s. apply Z.mul_le_mono_nonneg_l; auto. unfold shortfall, h.
        pose proof (cases 0 (y i) s). pose proof (cases (D - y i) D s).
        pose proof (cases 0 (y j) s). pose proof (cases (D - y j) D s).
        pose proof (cases (y i) (D - y j) s). pose proof (cases (y j) (D - y i) s). lia.
      + assert (sum d (inside (y i) (D - y j)) + sum d (inside (y j) (D - y i)) <= 2 * x i j); [|nia].
        pose proof (length (y i) (D - y j)). pose proof (length (y j) (D - y i)). lia.
    - termwise n i. pose proof (penalty_nonneg I WF i ltac:(lia)). specialize (Y i ltac:(lia)).
      transitivity (penalty I i * (sum d (inside 0 (y i)) + sum d (inside (D - y i) D))); [now termwise d s|].
      assert (sum d (inside 0 (y i)) + sum d (inside (D - y i) D) <= 2 * y i); [|nia].
      pose proof (length 0 (y i)). pose proof (length (D - y i) D). lia.
  Qed.

  Lemma half_integral_optimum : exists x y, half_integral I 2 x y /\ primal_optimal I 2 x y.
  Proof.
    pose (points := map (fun l i => nth i l 0) (tuples n [0; 1; 2])).
    destruct (cheapest_spec value points (fun _ => 0)) as [member least].
    set (y := cheapest value (fun _ => 0) points) in *. clearbody y.
    assert (R : forall i, (i < n)%nat -> 0 <= y i <= 2).
    { intros i Hi. destruct member as [<-|(l & <- & Hl)%in_map_iff]; [lia|].
      pose proof (tuples_sound _ _ _ i 0 Hl Hi). cbn [In] in *. lia. }
    exists (shortfall 2 y), y. split; [|split].
    - unfold shortfall. split; [intros i Hi%R; lia|]. intros i j Hij. pose proof (R i). pose proof (R j). lia.
    - unfold shortfall. split; [intros i Hi%R|]; lia.
    - intros D x' y' HD F. destruct (to_halves D x' y' HD F) as (h & Hh & L).
      destruct (tuples_complete [0; 1; 2] n h 0) as (l & Hl & E); auto.
      rewrite <- L. apply Z.mul_le_mono_nonneg_r; [lia|]. fold (value y).
      rewrite (least (fun i => nth i l 0)) by (right; apply in_map_iff; eauto).
      unfold value, primal_value, shortfall.
      apply Z.add_le_mono; [pairwise n i j|termwise n i]; rewrite !E by lia; lia.
  Qed.

  Lemma rounded_cost D x y : 0 <= D -> primal_feasible I D x y ->
    forall factor, 1 <= factor -> (forall i, (i < n)%nat -> y i = 0 \/ D <= factor * y i) ->
    D * cost I (rounded y) <= factor * primal_value I x y.
  Proof.
    intros HD [Y X] factor HF big. unfold rounded, primal_value.
    rewrite cost_one_cluster, !Z.mul_add_distr_l. apply Z.add_le_mono.
    - pairwise n i j. specialize (X i j ltac:(lia)). pose proof (weight_nonneg I WF i j ltac:(lia) ltac:(lia)).
      assert (0 <= weight I i j * x i j) by nia.
      destruct (Z.eqb_spec (y i) 0), (Z.eqb_spec (y j) 0); cbn [andb]; try nia.
    - termwise n i. specialize (big i ltac:(lia)). pose proof (penalty_nonneg I WF i ltac:(lia)).
      unfold complement. destruct (Z.eqb_spec (y i) 0) as [->|]; cbn [negb]; nia.
  Qed.

  Hypothesis K : clusters I = 1%nat.

  Lemma rounded_within D x y : 0 < D -> half_integral I D x y -> primal_optimal I D x y -> within I 2 (rounded y).
  Proof.
    intros HD [half _] [F O]. apply within_fraction; [apply valid_one_cluster; lia|].
    intros c [P <-]%clustering_point; auto. specialize (O 1 _ _ eq_refl P).
    assert (D * cost I (rounded y) <= 2 * primal_value I x y); [|nia].
    apply rounded_cost; auto; try lia. intros i Hi%half. lia.
  Qed.

  Lemma integer_points :
    (forall c, valid I c -> exists x y, primal_feasible I 1 x y /\ half_integral I 1 x y /\ primal_value I x y = cost I c) /\
    (forall x y, primal_feasible I 1 x y -> valid I (rounded y) /\ cost I (rounded y) <= primal_value I x y).
  Proof.
    split.
    - intros c [F E]%clustering_point; auto. do 2 eexists. split; [exact F|split; [|exact E]].
      unfold shortfall, outlier_point. split; intros; repeat destruct (members c _); lia.
    - intros x y F. split; [apply valid_one_cluster; lia|].
      assert (1 * cost I (rounded y) <= 1 * primal_value I x y); [|lia].
      apply rounded_cost; auto; try lia. intros i Hi%(proj1 F). lia.
  Qed.
End HalfIntegral.

(** Any other value of y can move towards 1/2 or away from it, and x can follow. *)
Lemma basic_half_integral I D x y : 0 < D -> basic I D x y -> half_integral I D x y.
Proof.
  intros HD [[Y X] B].
  pose (dy i := if y i =? 0 then 0 else if y i =? D then 0 else Z.sgn (D - 2 * y i)).
  pose (dx i j := if x i j =? 0 then 0 else if y i + y j + x i j =? D then - dy i - dy j else 1).
  assert (Hy : forall i, (y i = 0 \/ 2 * y i = D \/ y i = D) /\ dy i = 0 \/
                         y i <> 0 /\ y i <> D /\ (2 * y i < D /\ dy i = 1 \/ D < 2 * y i /\ dy i = -1)).
  { intros i. unfold dy. destruct (Z.eqb_spec (y i) 0), (Z.eqb_spec (y i) D); lia. }
  assert (Hx : forall i j, x i j = 0 /\ dx i j = 0 \/
                           x i j <> 0 /\ (y i + y j + x i j = D /\ dx i j = - dy i - dy j \/ y i + y j + x i j <> D /\ dx i j = 1)).
  { intros i j. unfold dx. destruct (Z.eqb_spec (x i j) 0), (Z.eqb_spec (y i + y j + x i j) D); lia. }
  clearbody dx dy. destruct (B 4 dx dy) as [Ey Ex]; [lia|..].
  1,2: split; [intros i Hi%Y; specialize (Hy i); lia|].
  1,2: intros i j Hij%X; specialize (Hx i j); pose proof (Hy i); pose proof (Hy j); lia.
  assert (half : forall i, (i < size I)%nat -> y i = 0 \/ 2 * y i = D \/ y i = D).
  { intros i Hi%Ey. specialize (Hy i). lia. }
  split; [exact half|]. intros i j Hij. specialize (Ex i j Hij). specialize (Hx i j). specialize (X i j Hij).
  pose proof (half i ltac:(lia)). pose proof (half j ltac:(lia)). lia.
Qed.
