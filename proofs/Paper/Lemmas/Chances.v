(** The second moment of a metric sample, which gives Lemma 4.7 and an additive
    form of Lemma 4.6. *)
From Coq Require Import QArith Qabs Lqa.
From Minsum Require Export Paper.Sampling Paper.Lemmas.Degrees Paper.Lemmas.Totals.
Open Scope Q_scope.

Local Coercion inject_Z : Z >-> Q.

Definition qtotal {A} (f : A -> Q) (listed : list A) : Q := add_up (map f listed).

Lemma qtotal_nil {A} (f : A -> Q) : qtotal f [] = 0.
Proof. reflexivity. Qed.

Lemma qtotal_cons {A} (f : A -> Q) a T : qtotal f (a :: T) == f a + qtotal f T.
Proof. apply Qred_correct. Qed.

Lemma qtotal_app {A} (f : A -> Q) T T' : qtotal f (T ++ T') == qtotal f T + qtotal f T'.
Proof. induction T; cbn [app]; rewrite ?qtotal_cons, ?qtotal_nil; lra. Qed.

Lemma qtotal_le {A} (f g : A -> Q) T : (forall a, In a T -> f a <= g a) -> qtotal f T <= qtotal g T.
Proof. induction T; intros below; [apply Qle_refl|]. rewrite !qtotal_cons. apply Qplus_le_compat; auto with datatypes. Qed.

Lemma qtotal_ext {A} (f g : A -> Q) T : (forall a, In a T -> f a == g a) -> qtotal f T == qtotal g T.
Proof. intros same. apply Qle_antisym; apply qtotal_le; intros a ->%same; apply Qle_refl. Qed.

Lemma qtotal_add {A} (f g : A -> Q) T : qtotal (fun a => f a + g a) T == qtotal f T + qtotal g T.
Proof. induction T; rewrite ?qtotal_cons, ?qtotal_nil; lra. Qed.

Lemma qtotal_scale {A} (f : A -> Q) c T : qtotal (fun a => c * f a) T == c * qtotal f T.
Proof. induction T; rewrite ?qtotal_cons, ?qtotal_nil; lra. Qed.

Lemma qtotal_integers {A} (f : A -> Z) T : qtotal (fun a => f a) T == total f T.
Proof. induction T; [reflexivity|]. now rewrite qtotal_cons, total_cons, inject_Z_plus, IHT. Qed.

Lemma successor n : Z.of_nat (S n) == Z.of_nat n + 1.
Proof. now rewrite Nat2Z.inj_succ, <- Z.add_1_r, inject_Z_plus. Qed.

Lemma qtotal_centred {A} (f : A -> Q) c T : qtotal (fun a => f a - c) T == qtotal f T - Z.of_nat (length T) * c.
Proof. induction T; cbn [length]; [rewrite !qtotal_nil; ring|]. rewrite !qtotal_cons, successor. lra. Qed.

Lemma positive_in_Q (a : Z) : (0 < a)%Z -> 0 < a.
Proof. now rewrite Zlt_Qlt. Qed.

Lemma nonneg_in_Q (a : Z) : (0 <= a)%Z -> 0 <= a.
Proof. now rewrite Zle_Qle. Qed.

Section Moments.
  Variables (I : instance) (U : set).
  Hypotheses (WF : well_formed I) (some_degree : (0 < between I U everyone)%Z).
  Local Notation draws := (filter U (objects I)).
  Local Notation expected := (expectation I U).

  Let D_positive : 0 < total_degree I U := positive_in_Q _ some_degree.

  Lemma in_draws u : In u draws -> (u < size I)%nat /\ U u = true.
  Proof. now rewrite filter_In, in_objects. Qed.

  (** Over one draw. *)
  Definition mean (g : nat -> Q) : Q := qtotal (fun u => degree I u / total_degree I U * g u) draws.

  Lemma mean_of_ratio g (f : nat -> Z) :
    (forall u, In u draws -> degree I u * g u == f u) -> mean g == over (size I) U f / total_degree I U.
  Proof.
    intros same. unfold Qdiv. rewrite <- total_filter, <- qtotal_integers, Qmult_comm, <- qtotal_scale.
    apply qtotal_ext. intros u <-%same. unfold Qdiv. ring.
  Qed.

  Lemma mean_le g h : (forall u, In u draws -> g u <= h u) -> mean g <= mean h.
  Proof.
    intros below. apply qtotal_le. intros u listed. rewrite !(Qmult_comm (_ / _)). apply Qmult_le_compat_r; [auto|].
    apply Qle_shift_div_l; [assumption|]. rewrite Qmult_0_l. now apply nonneg_in_Q, reach_nonneg, in_draws.
  Qed.

  Lemma mean_affine a b g : mean (fun u => a + b * g u) == a + b * mean g.
  Proof.
    assert (whole : mean (fun _ => 1) == 1).
    { rewrite (mean_of_ratio _ (fun u => reach I u everyone)) by (intros; apply Qmult_1_r). apply Qmult_inv_r. fold (between I U everyone) (total_degree I U). lra. }
    transitivity (a * mean (fun _ => 1) + b * mean g); [|rewrite whole; ring].
    unfold mean. rewrite <- !qtotal_scale, <- qtotal_add. apply qtotal_ext. intros. ring.
  Qed.

  Lemma expected_none f : expected 0 f == f [].
  Proof. unfold expectation. cbn [tuples map add_up fold_right]. rewrite Qred_correct. ring. Qed.

  Lemma expected_next t f : expected (S t) f == mean (fun u => expected t (fun T => f (u :: T))).
  Proof.
    unfold expectation, mean. cbn [tuples]. generalize (tuples t draws). intros samples.
    fold (qtotal (fun T => fold_right (fun u rest => degree I u / total_degree I U * rest) (f T) T) (flat_map (fun a => map (cons a) samples) draws)).
    induction draws as [|u later IH]; [reflexivity|]. cbn [flat_map]. rewrite qtotal_app, qtotal_cons, IH. apply Qplus_inj_r.
    unfold qtotal. rewrite map_map. apply (qtotal_scale (fun T => fold_right _ (f (u :: T)) T)).
  Qed.

  Lemma expected_above t : forall a b f g,
    (forall T, length T = t -> a + b * f T <= g T) -> a + b * expected t f <= expected t g.
  Proof.
    induction t as [|t IH]; intros a b f g below; [rewrite !expected_none; auto|].
    rewrite !expected_next, <- mean_affine. apply mean_le. intros u _. apply IH. intros T <-. now apply below.
  Qed.

  (** The variances of independent draws add up, and values from 0 to B have a
      variance of at most B times their mean. *)
  Lemma second_moment g B t : (forall u, In u draws -> 0 <= g u <= B) ->
    forall shift, expected t (fun T => (shift + qtotal (fun u => g u - mean g) T) ^ 2) <= shift ^ 2 + Z.of_nat t * (B * mean g).
  Proof.
    intros bounded. set (m := mean g). induction t as [|t IH]; intros shift.
    { rewrite expected_none, qtotal_nil. change (inject_Z (Z.of_nat 0)) with 0. cbn [Qpower Qpower_positive pow_pos]. lra. }
    rewrite expected_next, successor.
    apply Qle_trans with (mean (fun u => ((shift - m) ^ 2 + Z.of_nat t * (B * m)) + (2 * (shift - m) + B) * g u)).
    - apply mean_le. intros u range%bounded. specialize (IH (shift + g u - m)).
      eapply Qle_trans; [eapply Qle_trans; [|exact IH]|cbn [Qpower Qpower_positive pow_pos]; nra].
      rewrite <- (Qmult_1_l (expected t _)), <- (Qplus_0_l (1 * _)). apply expected_above.
      intros T _. rewrite qtotal_cons. cbn [Qpower Qpower_positive pow_pos]. lra.
    - rewrite mean_affine. fold m. cbn [Qpower Qpower_positive pow_pos]. nra.
  Qed.

  Hypothesis M : metric I.

  Lemma mean_square_error t v (p : Z) : (0 < t)%nat -> (v < size I)%nat ->
    (forall u, (u < size I)%nat -> U u = true -> (reach I u U <= p)%Z) ->
    Z.of_nat t * expected t (fun T => error I U t v T ^ 2) <=
    (1 + Z.of_nat (size I) / count (size I) U) * (reach I v U + p) * reach I v U.
  Proof.
    intros Ht Hv near. pose (g u := total_degree I U * (weight I v u / degree I u)). set (B := (1 + _) * _).
    assert (degrees : forall u, (u < size I)%nat -> (0 < reach I u everyone)%Z).
    { intros u Hu. pose proof (degrees_le_one I WF M U u Hu). pose proof (count_range (size I) U). nia. }
    assert (members : (0 < count (size I) U)%Z).
    { destruct (Z_lt_le_dec 0 (count (size I) U)); [assumption|]. enough (between I U everyone <= 0)%Z by lia.
      pose proof (count_range (size I) U). termwise (size I) u. rewrite (count_zero (size I) U u); lia. }
    assert (unbiased : mean g == reach I v U).
    { rewrite (mean_of_ratio g (fun u => between I U everyone * weight I v u)%Z).
      - replace (over _ _ _) with (between I U everyone * reach I v U)%Z by (termwise (size I) u; destruct (U u); lia).
        rewrite inject_Z_mult. fold (total_degree I U). field. lra.
      - intros u [positive%degrees%positive_in_Q _]%in_draws. unfold g, degree, total_degree. rewrite inject_Z_mult. field. lra. }
    assert (bounded : forall u, In u draws -> 0 <= g u <= B).
    { intros u [Hu inside]%in_draws. pose proof (positive_in_Q _ (degrees u Hu)) as positive. apply positive_in_Q in members.
      pose proof (nonneg_in_Q _ (weight_nonneg I WF v u Hv Hu)) as nonneg.
      pose proof (degrees_le_one I WF M U u Hu) as few. pose proof (through_set I WF M v u U Hv Hu) as through.
      specialize (near u Hu inside). rewrite Zle_Qle in few, through, near.
      rewrite inject_Z_mult, inject_Z_plus in few, through.
      pose proof (nonneg_in_Q _ (Nat2Z.is_nonneg (size I))) as size_nonneg.
      assert (E : g u == total_degree I U * weight I v u / reach I u everyone) by (unfold g, degree, Qdiv; ring). rewrite E.
      split; [apply Qle_shift_div_l; nra|]. apply Qle_trans with ((count (size I) U + Z.of_nat (size I)) * weight I v u).
      - apply Qle_shift_div_r; [assumption|]. unfold total_degree. nra.
      - setoid_replace B with ((count (size I) U + Z.of_nat (size I)) * (reach I v U + p) / count (size I) U) by (unfold B; field; lra).
        apply Qle_shift_div_l; nra. }
    assert (draws_positive : 0 < Z.of_nat t) by (apply positive_in_Q; lia).
    pose proof (second_moment g B t bounded 0) as moment. rewrite <- unbiased. apply (Qmult_le_l _ _ _ draws_positive).
    eapply Qle_trans; [eapply Qle_trans; [|exact moment]|cbn [Qpower Qpower_positive pow_pos]; lra].
    rewrite Qmult_assoc, <- (Qplus_0_l (_ * expected t _)). apply expected_above. intros T size_t.
    assert (square : forall x, Qabs x ^ 2 == x ^ 2) by (intros x; apply Qabs_case; intros; ring).
    unfold error. rewrite square, qtotal_centred, size_t, unbiased. unfold g. rewrite qtotal_scale.
    apply Qle_lteq. right. unfold qtotal. field. lra.
  Qed.
End Moments.

Lemma enough_draws I C t (eps : Q) : well_formed I -> metric I -> (0 < between I everyone everyone)%Z ->
  0 < eps <= 1 # 3 -> eps * Z.of_nat (size I) <= count (size I) C -> 2 <= Z.of_nat t * eps ^ 4 ->
  1 - eps <= chance I everyone t (fun T => Qle_bool (Z.of_nat t * eps ^ 2) (landed C T)).
Proof.
  intros WF M some_degree small large long. pose (g u := inject_Z (if C u then 1 else 0)). set (q := mean I everyone g).
  assert (likely : eps <= 2 * q).
  { unfold q. rewrite (mean_of_ratio I everyone g (fun u => if C u then reach I u everyone else 0%Z))
      by (intros u _; unfold g, degree; destruct (C u); ring).
    change (over _ _ _) with (between I C everyone). pose proof (share_of_degrees I WF M C) as share.
    rewrite Zle_Qle, !inject_Z_mult in share. change (inject_Z 2) with 2 in share.
    assert (objects : 0 < Z.of_nat (size I)).
    { apply positive_in_Q. unfold between in some_degree. destruct (size I); [easy|lia]. }
    apply positive_in_Q in some_degree. unfold Qdiv. rewrite Qmult_assoc. apply Qle_shift_div_l; [assumption|].
    apply (Qmult_le_l _ _ _ objects). unfold total_degree. nra. }
  pose proof (second_moment I everyone WF some_degree g 1 t) as moment. fold q in moment.
  specialize (moment ltac:(intros u _; unfold g; now destruct (C u)) 0).
  pose proof (nonneg_in_Q _ (Nat2Z.is_nonneg t)) as draws_nonneg. pose (m := Z.of_nat t * q).
  cbn [Qpower Qpower_positive pow_pos] in *.
  assert (half : Z.of_nat t * eps <= 2 * m) by (unfold m; nra).
  assert (cube : 0 < eps * eps * eps) by (repeat apply Qmult_lt_0_compat; lra).
  assert (many : 1 <= m * (eps * eps * eps)) by nra. assert (m_positive : 0 < m) by nra.
  pose (c := eps / m). assert (defined : c * m == eps) by (unfold c; field; lra). assert (c_positive : 0 < c) by nra.
  eapply Qle_trans; [|apply (expected_above I everyone WF some_degree t 1 (- c) (fun T => (0 + qtotal (fun u => g u - q) T) * (0 + qtotal (fun u => g u - q) T)))].
  - set (variance := expectation _ _ _ _) in *. assert (variance <= m) by (unfold m; lra). nra.
  - intros T size_t. rewrite qtotal_centred, size_t. unfold g. rewrite qtotal_integers. fold (landed C T) m.
    set (y := 0 + _). destruct (Qle_bool _ _) eqn:enough; [assert (0 <= y * y) by nra; nra|].
    assert (few : landed C T < Z.of_nat t * (eps * eps)) by (apply Qnot_le_lt; rewrite <- Qle_bool_iff; congruence).
    assert (far : m * eps <= - y) by (unfold y; nra). assert (0 <= m * eps) by nra.
    assert (squared : (m * eps) * (m * eps) <= y * y) by nra.
    assert (c * ((m * eps) * (m * eps)) == m * (eps * eps * eps)) by (unfold c; field; lra). nra.
Qed.
