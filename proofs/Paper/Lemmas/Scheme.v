(** The guarantee of the repaired scheme. *)
From Coq Require Import QArith.
From Minsum Require Export Paper.Lemmas.Estimates Paper.Lemmas.Balls.
Open Scope Z_scope.

Lemma small_sets_complete n A : forall t, count n A <= Z.of_nat t ->
  exists B, In B (small_sets n t) /\ forall i, B i = (i <? n)%nat && A i.
Proof.
  induction n; intros t; [exists nobody; split; [now left|reflexivity]|].
  change (count (S n) A) with (count n A + if A n then 1 else 0). pose proof (count_range n A). cbn [small_sets].
  destruct (A n) eqn:An; intros L.
  - destruct t; [lia|]. destruct (IHn t) as (B & HB & E); [lia|]. exists (add n B). split; [auto using in_or_app, in_map|].
    intros i. unfold add. rewrite E. destruct (Nat.eqb_spec i n), (Nat.ltb_spec i n), (Nat.ltb_spec i (S n)); subst; auto; lia.
  - destruct (IHn t) as (B & HB & E); [lia|]. exists B. split; [auto using in_or_app|].
    intros i. rewrite E. destruct (Nat.eq_dec i n), (Nat.ltb_spec i n), (Nat.ltb_spec i (S n)); subst; auto; lia.
Qed.

Section Scheme.
  Variables (I : instance) (p : Z).
  Hypothesis UM : uniform_metric I p.
  Local Notation n := (size I).
  Let WF := uniform_well_formed I p UM.
  Let M := uniform_triangle I p UM.

  Lemma pull_sym x y : sum n (fun v => x v * pull I y v) = sum n (fun v => y v * pull I x v).
  Proof.
    transitivity (sum n (fun v => sum n (fun u => x v * (weight I v u * y u)))); [termwise n v; now termwise n u|].
    rewrite sum_swap. termwise n u. termwise n v. rewrite (weight_sym I WF v u) by auto. lia.
  Qed.

  (** The cost extended to x/D, less np and times 2 D^2. *)
  Definition extended (D : Z) (x : nat -> Z) : Z := sum n (fun v => x v * (pull I x v - 2 * D * p)).

  Lemma extended_update D x v a : (v < n)%nat ->
    extended D (update x v a) = extended D x + 2 * (a - x v) * (pull I x v - D * p).
  Proof.
    intros Hv.
    assert (moved : forall f, sum n (fun u => f u * update x v a u) = sum n (fun u => f u * x u) + f v * (a - x v)).
    { intros f. rewrite <- (sum_single n v (fun u => f u * (a - x u)) Hv). termwise n u. unfold update. destruct (u =? v)%nat; lia. }
    transitivity (sum n (fun u => (pull I x u + weight I u v * (a - x v) - 2 * D * p) * update x v a u)).
    { termwise n u. unfold pull. rewrite moved. lia. }
    rewrite moved, (weight_self I WF v Hv).
    replace (sum n _) with (extended D x + (a - x v) * pull I x v); [lia|].
    termwise n u. rewrite (weight_sym I WF u v) by auto. lia.
  Qed.

  Definition scaled (D : Z) (A : set) (v : nat) : Z := if A v then D else 0.

  Lemma pull_scaled D A x v : (forall u, (u < n)%nat -> x u = scaled D A u) -> pull I x v = D * reach I v A.
  Proof. intros E. termwise n u. rewrite E by auto. unfold scaled. destruct (A u); lia. Qed.

  Lemma extended_scaled D A x : (forall u, (u < n)%nat -> x u = scaled D A u) ->
    extended D x = D * D * (2 * cost I (one_cluster A) - 2 * p * Z.of_nat n).
  Proof.
    intros E. rewrite (uniform_cost I p UM). transitivity (D * D * (between I A A - 2 * p * count n A)); [|lia].
    termwise n v. rewrite (pull_scaled D A), E by auto. unfold scaled. destruct (A v); lia.
  Qed.

  Lemma round_cost m T a : let D := denominator a in
    0 < D -> (forall v, (v < n)%nat -> 0 <= point a v <= if near I p m T v then D else 0) ->
    D * D * (2 * cost I (one_cluster (round I p m T a)) - 2 * p * Z.of_nat n) <= extended D (point a).
  Proof.
    intros D HD box. unfold round. fold D. set (settle := fun x v => update x v _).
    assert (steps : forall k, (k <= n)%nat -> let x := fold_left settle (seq 0 k) (point a) in
              extended D x <= extended D (point a) /\
              forall v, ((v < k)%nat -> x v = 0 \/ x v = D) /\ ((k <= v)%nat -> x v = point a v)).
    { induction k; intros Hk; [cbn; split; intros; lia|]. destruct IHk as [L E]; [lia|].
      rewrite seq_S, fold_left_app. set (x := fold_left settle (seq 0 k) _) in *. clearbody x. cbn [fold_left Nat.add].
      unfold settle. split.
      - rewrite extended_update, (proj2 (E k)) by auto. specialize (box k Hk).
        destruct (near I p m T k), (Z.ltb_spec (pull I x k) (D * p)); cbn [andb]; nia.
      - intros v. specialize (E v). unfold update. destruct (Nat.eqb_spec v k), (near I p m T k && (pull I x k <? D * p)); lia. }
    destruct (steps n (le_n n)) as [L E]. erewrite <- extended_scaled; [exact L|].
    intros v Hv. specialize (E v). unfold scaled, objects. destruct (Z.eqb_spec (fold_left settle (seq 0 n) (point a) v) D); lia.
  Qed.

  Section Guess.
    Variables (m : nat) (T : list nat).
    Local Notation t := (Z.of_nat (length T)).

    Lemma in_box_spec D x : in_box I p m T D x = true ->
      forall v, (v < n)%nat -> 0 <= x v <= if near I p m T v then D else 0.
    Proof. unfold in_box. rewrite forallb_forall. intros H v Hv%in_objects%H. lia. Qed.

    Lemma surrogate_above D x : in_box I p m T D x = true -> t * extended D x <= D * surrogate I p m T D x.
    Proof.
      intros box. termwise n v. pose proof (in_box_spec D x box v ltac:(auto)).
      destruct (near I p m T v); [|replace (x v) with 0; lia].
      assert (x v * (t * pull I x v - D * estimate I m T v) <= D * Z.max 0 (t * pull I x v - D * estimate I m T v)); [|lia].
      generalize (t * pull I x v - D * estimate I m T v). intros. nia.
    Qed.

    (** By how much the estimate of w(v,A) errs in the harmful direction. *)
    Definition harm (A : set) (v : nat) : Z := (if A v then 1 else -1) * (estimate I m T v - t * reach I v A).

    Lemma bound_below D u A : 0 < D -> in_box I p m T D u = true ->
      (forall v, (v < n)%nat -> A v = true -> near I p m T v = true) ->
      surrogate_bound I p m T D u <=
      D * (t * (2 * cost I (one_cluster A) - 2 * p * Z.of_nat n) + sum n (fun v => Z.max 0 (harm A v))).
    Proof.
      intros HD box inside. rewrite (uniform_cost I p UM). pose proof (pull_sym (scaled 1 A) u) as sym.
      transitivity (D * (t * (between I A A - 2 * p * count n A) + sum n (fun v => Z.max 0 (harm A v))) +
                    t * (sum n (fun v => scaled 1 A v * pull I u v) - sum n (fun v => u v * pull I (scaled 1 A) v))); [|rewrite sym; lia].
      termwise n v. rewrite (pull_scaled 1 A (scaled 1 A)) by auto. unfold scaled, harm.
      pose proof (in_box_spec D u box v ltac:(auto)) as R. specialize (inside v ltac:(auto)).
      set (over := estimate I m T v - t * reach I v A).
      replace (estimate I m T v) with (over + t * reach I v A) by (unfold over; lia). clearbody over.
      destruct (A v); [rewrite inside in * by auto|destruct (near I p m T v)].
      - assert ((D - u v) * over <= D * Z.max 0 (1 * over)) by (clear - R; nia). lia.
      - assert (- u v * over <= D * Z.max 0 (-1 * over)) by (clear - R; nia). lia.
      - replace (u v) with 0 by lia. assert (0 <= D * Z.max 0 (-1 * over)) by (clear - HD; nia). lia.
    Qed.

    (** Below, a/b is any rational that is at most the square root of t. *)
    Lemma accepted_cost answer A a b : 0 < a -> 0 < b -> a * a <= t * (b * b) ->
      accepted I p m T answer = true -> (forall v, (v < n)%nat -> A v = true -> near I p m T v = true) ->
      2 * a * sum n (fun v => Z.max 0 (harm A v)) <= t * b * p * Z.of_nat n ->
      2 * a * (cost I (one_cluster (round I p m T answer)) - cost I (one_cluster A)) <= b * p * Z.of_nat n.
    Proof.
      intros Ha Hb root [[[HD%Z.ltb_lt X]%andb_prop U]%andb_prop gap%Z.leb_le]%andb_prop inside error.
      pose proof (bound_below _ _ A HD U inside) as below. pose proof (surrogate_above _ _ X) as above.
      pose proof (round_cost m T answer HD (in_box_spec _ _ X)) as rounding. cbv zeta in rounding. pose proof (uniform_nonneg I p UM) as Hp.
      assert (Ht : 0 < t) by (clear - Ha Hb root; nia). clear X U inside.
      set (D := denominator answer) in *. set (G := surrogate _ _ _ _ _ _) in *. set (L := surrogate_bound _ _ _ _ _ _) in *.
      set (R := cost I (one_cluster (round _ _ _ _ _))) in *. set (H := sum n _) in *.
      assert (slack : 2 * a * (G - L) <= t * b * (D * Z.of_nat n * p)).
      { apply Z.square_le_simpl_nonneg; [repeat apply Z.mul_nonneg_nonneg; lia|].
        transitivity (a * a * (t * (D * Z.of_nat n * p) ^ 2)).
        - apply (Z.mul_le_mono_nonneg_l _ _ (a * a)) in gap; [lia|apply Z.square_nonneg].
        - apply (Z.mul_le_mono_nonneg_r _ _ (t * (D * Z.of_nat n * p) ^ 2)) in root; [lia|].
          apply Z.mul_nonneg_nonneg; [lia|rewrite Z.pow_2_r; apply Z.square_nonneg]. }
      clear gap root. assert (RG : t * D * (2 * R - 2 * p * Z.of_nat n) <= G).
      { apply (Z.mul_le_mono_pos_l _ _ D); auto. apply (Z.mul_le_mono_nonneg_l _ _ t) in rounding; lia. }
      apply (Z.mul_le_mono_pos_l _ _ (t * D)); [now apply Z.mul_pos_pos|].
      apply (Z.mul_le_mono_nonneg_l _ _ a) in RG, below; try lia. apply (Z.mul_le_mono_nonneg_l _ _ D) in error; lia.
    Qed.
  End Guess.

  Section Optimum.
    Variable best : clustering.
    Hypothesis O : optimal I best.
    Local Notation A := (members best).

    Lemma member_reach v : (v < n)%nat -> A v = true -> reach I v A <= p.
    Proof.
      intros Hv Av. pose proof (extended_update 1 (scaled 1 A) v 0 Hv) as E.
      rewrite (extended_scaled 1 (update A v false)), (extended_scaled 1 A (scaled 1 A)), (pull_scaled 1 A) in E; auto.
      - unfold scaled in E. rewrite Av, <- cost_members in E by (apply UM || apply O).
        pose proof (proj2 O _ (valid_one_cluster I (update A v false) (some_cluster I WF))). lia.
      - intros u _. unfold update, scaled. now destruct (u =? v)%nat.
    Qed.

    Lemma diameter u v : (u < n)%nat -> (v < n)%nat -> A u = true -> A v = true -> count n A * weight I u v <= 2 * p.
    Proof.
      intros Hu Hv Au%member_reach Av%member_reach; auto. pose proof (through_set I WF M u v A Hu Hv). lia.
    Qed.

    Lemma good_guess t a b : 0 < p -> 0 < a -> 0 < b -> a * a <= Z.of_nat t * (b * b) -> Z.of_nat t < count n A ->
      exists m T, In (m, T) (guesses I p t) /\ length T = t /\
        (forall v, (v < n)%nat -> A v = true -> near I p m T v = true) /\
        2 * a * sum n (fun v => Z.max 0 (harm m T A v)) <= Z.of_nat t * b * p * Z.of_nat n.
    Proof.
      intros Hp Ha Hb root large. pose (m := Z.to_nat (count n A)). assert (Hm : Z.of_nat m = count n A) by lia. clearbody m.
      pose (d v u := a * (if A v then 1 else -1) * (count n A * weight I v u - reach I v A)).
      pose (shift := Z.of_nat t * b * p). assert (Ht : 0 < Z.of_nat t) by (clear - Ha Hb root; nia).
      destruct (good_sample n A d (a * p)) with (shift := shift) (t := t) as (T & HT & drawn & L); [lia|..].
      - intros v Hv. transitivity (a * (if A v then 1 else -1) * (count n A * reach I v A - reach I v A * count n A)); [|lia].
        termwise n u. unfold d. destruct (A u); lia.
      - intros v x y Hv Hx Hy Ax Ay. pose proof (diameter x y Hx Hy Ax Ay).
        pose proof (triangle I WF M v x y Hv Hx Hy) as T1. pose proof (M v y x Hv Hy Hx) as T2.
        apply (Z.mul_le_mono_nonneg_l _ _ (count n A)) in T1, T2; try lia.
        assert (B : (if A v then 1 else -1) * (count n A * (weight I v x - weight I v y)) <= 2 * p) by (destruct (A v); lia).
        apply (Z.mul_le_mono_nonneg_l _ _ a) in B; unfold d; lia.
      - pose proof (samples_length _ _ _ HT) as length_T.
        assert (inside : forall v, (v < n)%nat -> A v = true -> near I p m T v = true).
        { intros v Hv Av. apply forallb_forall. intros u [Hu Au]%drawn. rewrite Hm. now apply Z.leb_le, diameter. }
        exists m, T. repeat split; auto.
        + apply in_flat_map. exists m. split; [pose proof (count_range n A); apply in_seq; lia|].
          apply in_map, filter_In. split; auto. apply forallb_forall. intros u [Hu Au]%drawn. auto.
        + assert (E : forall v, total (d v) T = a * harm m T A v).
          { intros v. unfold harm, estimate, total, d. rewrite Hm. clear. induction T; cbn [fold_right length]; [|rewrite IHT]; lia. }
          assert (4 * shift * a * sum n (fun v => Z.max 0 (harm m T A v)) <= sum n (fun v => (shift + total (d v) T) ^ 2)).
          { termwise n v. rewrite E. pose proof (Z.square_nonneg (shift + a * harm m T A v)).
            pose proof (Z.square_nonneg (shift - a * harm m T A v)). destruct (Z.max_spec 0 (harm m T A v)) as [[_ ->]|[_ ->]]; lia. }
          apply (Z.mul_le_mono_nonneg_r _ _ (Z.of_nat t * p * p * Z.of_nat n)) in root; [|repeat apply Z.mul_nonneg_nonneg; lia].
          apply (Z.mul_le_mono_pos_l _ _ shift); unfold shift in *; [now repeat apply Z.mul_pos_pos|lia].
    Qed.
  End Optimum.

  Section Returned.
    Variables (t : nat) (solver : nat -> list nat -> answer) (c : clustering).
    Hypothesis returned : repaired I p t solver = Some c.

    Lemma repaired_spec : valid I c /\
      (forall B, In B (nobody :: balls I) \/ In B (small_sets n t) -> cost I c <= cost I (one_cluster B)) /\
      forall m T, In (m, T) (guesses I p t) ->
        accepted I p m T (solver m T) = true /\ cost I c <= cost I (one_cluster (round I p m T (solver m T))).
    Proof.
      unfold repaired in returned. destruct (forallb _ _) eqn:all; [injection returned as <-|discriminate].
      rewrite forallb_forall in all. split; [apply best_cluster_valid, WF|split].
      - intros B HB. apply best_cluster_le. cbn [In] in *. rewrite !in_app_iff. tauto.
      - intros m T H. split; [exact (all _ H)|]. apply best_cluster_le. right. rewrite !in_app_iff, in_map_iff.
        right; right. now exists (m, T).
    Qed.

    Lemma repaired_twice : within I 2 c.
    Proof.
      destruct repaired_spec as (V & direct & _). apply within_fraction; auto.
      intros other (B & HB & L & _)%(good_ball I p UM). specialize (direct B (or_introl HB)). lia.
    Qed.

    Variable best : clustering.
    Hypothesis O : optimal I best.
    Local Notation A := (members best).

    Lemma additive a b : 0 < a -> 0 < b -> a * a <= Z.of_nat t * (b * b) ->
      2 * a * (cost I c - cost I best) <= b * p * Z.of_nat n.
    Proof.
      intros Ha Hb root. destruct repaired_spec as (_ & direct & guessed). pose proof (uniform_nonneg I p UM).
      assert (exact : cost I c <= cost I best -> 2 * a * (cost I c - cost I best) <= b * p * Z.of_nat n).
      { intros. transitivity 0; [nia|repeat apply Z.mul_nonneg_nonneg; lia]. }
      destruct (Z.eq_dec p 0) as [free|positive].
      { apply exact. rewrite (direct nobody), (empty_cost I p UM) by (left; now left). pose proof (cost_nonneg I WF best). lia. }
      rewrite (cost_members I best) in * by (apply UM || apply O).
      destruct (Z_lt_le_dec (Z.of_nat t) (count n A)) as [large|(B & HB & E)%small_sets_complete].
      - destruct (good_guess best O t a b) as (m & T & [ok L]%guessed & length_T & inside & error); auto; [lia|].
        rewrite <- length_T in root, error. rewrite <- (accepted_cost m T _ A a b Ha Hb root ok inside error).
        apply Z.mul_le_mono_nonneg_l; lia.
      - apply exact. rewrite (direct B), (cost_same_set I B A); auto; [lia|]. intros i Hi%Nat.ltb_lt. now rewrite E, Hi.
    Qed.

    Lemma additive_rational (s : Q) : (0 < s)%Q -> (s * s <= inject_Z (Z.of_nat t))%Q ->
      (inject_Z (cost I c - cost I best) <= inject_Z (Z.of_nat n * p) / (2 * s))%Q.
    Proof.
      intros Hs root. destruct s as [a b]. apply Qle_shift_div_l; unfold Qle, Qlt in *; cbn [Qnum Qden Qmult inject_Z] in *; [lia|].
      pose proof (additive a (Z.pos b)). lia.
    Qed.

    Lemma ratio r : sample_size r <= Z.of_nat t -> within I (1 + (1 # r)) c.
    Proof.
      intros enough. destruct repaired_spec as (V & direct & _).
      apply (within_weaken I p UM (Z.pos r + 1 # r)); [unfold Qle; cbn [Qnum Qden Qplus]; lia|].
      apply (within_optimum I _ _ _ best); auto; [lia|].
      pose proof (cost_nonneg I WF best) as nonneg. pose proof (count_complement n A) as C. fold (outliers best) in C.
      pose proof (count_range n (outliers best)) as R. pose proof (uniform_nonneg I p UM) as Hp.
      enough (Z.pos r * (cost I c - cost I best) <= cost I best) by lia.
      destruct (Z_lt_le_dec (4 * Z.pos r * count n (outliers best)) (count n A)) as [few|many].
      - (* Few outliers: UC is within 1 + 1/r. *)
        destruct (good_ball I p UM best (proj1 O)) as (B & HB & _ & G). specialize (direct B (or_introl HB)).
        set (m := count n A) in *. set (q := count n (outliers best)) in *. clearbody m q. clear - direct G few R nonneg.
        apply (Z.mul_le_mono_pos_l _ _ m); [nia|]. transitivity (Z.pos r * (4 * q * cost I best)); [|nia].
        assert (m * (cost I c - cost I best) <= 4 * q * cost I best) by nia. nia.
      - (* Many outliers: the optimum is at least np/(4r + 1). *)
        pose proof (outliers_le_cost I p UM best (proj1 O)) as paid.
        assert (L : 2 * (Z.pos r * (4 * Z.pos r + 1)) * (cost I c - cost I best) <= 2 * p * Z.of_nat n).
        { apply additive; try lia. unfold sample_size in enough. Z.div_mod_to_equations. lia. }
        assert (N : Z.of_nat n <= (4 * Z.pos r + 1) * count n (outliers best)) by lia.
        apply (Z.mul_le_mono_nonneg_l _ _ p) in N; auto. apply (Z.mul_le_mono_nonneg_l _ _ (4 * Z.pos r + 1)) in paid; [|lia].
        apply (Z.mul_le_mono_pos_l _ _ (4 * Z.pos r + 1)); lia.
    Qed.
  End Returned.
End Scheme.
