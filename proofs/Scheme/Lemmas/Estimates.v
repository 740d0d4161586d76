(** Every cluster has a sketch whose estimates err little. *)
From Coq Require Import Permutation.
From Minsum Require Export Scheme.Program Scheme.Lemmas.Draws Scheme.Lemmas.Enumeration.

Section Estimates.
  Variables (I : instance) (t : nat) (r : positive).
  Hypotheses (WF : well_formed I) (M : metric I).
  Local Notation n := (size I).
  Local Notation Q := (resolution r).

  Lemma resolution_positive : 0 < Q.
  Proof. reflexivity. Qed.

  Lemma difference_range z v u : (z < n)%nat -> (v < n)%nat -> (u < n)%nat ->
    - weight I z u <= weight I v u - weight I v z <= weight I z u.
  Proof. intros Hz Hv Hu. pose proof (M v u z Hv Hu Hz). pose proof (triangle I WF M v z u Hv Hz Hu). lia. Qed.

  Lemma slope_range z v u : (z < n)%nat -> (v < n)%nat -> (u < n)%nat ->
    - Q <= slope I r z v u <= Q /\
    0 <= Q * (weight I v u - weight I v z) - weight I z u * slope I r z v u <= weight I z u.
  Proof.
    intros Hz Hv Hu. pose proof (difference_range z v u Hz Hv Hu) as range. pose proof resolution_positive.
    unfold slope. set (d := weight I v u - _) in *. set (w := weight I z u) in *. clearbody d w.
    destruct (Z.eq_dec w 0) as [->|]; [rewrite Zdiv_0_r; replace d with 0; lia|].
    pose proof (Z.div_mod (Q * d) w). pose proof (Z.mod_pos_bound (Q * d) w).
    repeat split; [apply Z.div_le_lower_bound; nia|apply Z.div_le_upper_bound; nia|lia..].
  Qed.

  (** The star at z is within w(z,C) of every object's weight to C. *)
  Lemma star_near C z v : (z < n)%nat -> (v < n)%nat ->
    - reach I z C <= reach I v C - weight I v z * count n C <= reach I z C.
  Proof.
    intros Hz Hv. rewrite <- Z.sub_0_l.
    split; termwise n u; pose proof (difference_range z v u); destruct (C u); lia.
  Qed.

  (** The sketch K is right about the cluster C, but for its sample. *)
  Record describes (K : sketch) (C : set) : Prop := {
    population_right : population K = count n C;
    spread_nonneg : 0 <= spread K;
    spread_central : forall v, (v < n)%nat -> C v = true -> spread K <= reach I v C;
    ceiling_above : forall v, (v < n)%nat -> reach I v C <= ceiling I r K v;
    star_below : forall v, (v < n)%nat -> C v = true ->
      population K * weight I v (centre K) <= 2 * reach I v C;
    centre_exists : 0 < population K -> (centre K < n)%nat;
    estimate_near_star : forall v, (v < n)%nat ->
      - (scale t r * spread K) <= estimate I t r K v - scale t r * (population K * weight I v (centre K)) <= scale t r * spread K
  }.

  (** The error that matters: too high for a member, too low for any other. *)
  Definition harm (K : sketch) (C : set) (v : nat) : Z :=
    Z.max 0 ((if C v then 1 else -1) * (estimate I t r K v - scale t r * reach I v C)).

  (** With a/b for the root of t, the mean harm over A is at most the spread
      times 1/(2a/b) + eta + 1/resolution. *)
  Variables a b : Z.
  Hypotheses (a_positive : 0 < a) (b_positive : 0 < b) (below_root : a ^ 2 <= Z.of_nat t * b ^ 2).

  Definition accurate (K : sketch) (C A : set) : Prop :=
    2 * a * over n A (harm K C) <= Z.of_nat t * (402 * a + b * Q) * (spread K * count n A).

  Section Centre.
    Variables (C : set) (z : nat) (s : Z).
    Hypotheses (Hz : (z < n)%nat) (on_grid : 0 <= s <= reach I z C) (in_step : reach I z C <= stretch r s).
    Let S := reach I z C.
    Let odds u := if C u then weight I z u else 0.
    Let K := Build_sketch z (count n C) s.
    Let sign v := if C v then 1 else -1.
    Let deviation v u := S * (sign v * slope I r z v u) + - sum n (fun x => odds x * (sign v * slope I r z v x)).

    Let odds_nonneg u : (u < n)%nat -> 0 <= odds u.
    Proof. intros. unfold odds. destruct (C u); [now apply WF|lia]. Qed.

    (** Rounding the spread and the slopes biases an estimate only a little. *)
    Lemma harm_by_deviation T v : length T = t -> (v < n)%nat ->
      S * harm (K T) C v <= s * Z.max 0 (total (deviation v) T) + 201 * Z.of_nat t * s * S.
    Proof.
      intros size Hv. pose proof (star_near C z v Hz Hv) as star. fold S in star, on_grid, in_step.
      set (gap := reach I v C - _) in star. pose (F := sum n (fun u => odds u * slope I r z v u)).
      assert (floors : 0 <= Q * gap - F <= S).
      { split; termwise n u; pose proof (slope_range z v u); unfold odds; destruct (C u); lia. }
      assert (step : 0 <= Q * (S - s) <= 200 * s) by (pose proof (stretch_range r s); unfold resolution; nia).
      pose (bias := Q * (S - s) * gap + s * (Q * gap - F)).
      assert (small : - (201 * s * S) <= bias <= 201 * s * S).
      { unfold bias. revert floors step. generalize (Q * gap - F) (Q * (S - s)). clear - star on_grid. clearbody gap S. nia. }
      assert (parts : S * (sign v * (estimate I t r (K T) v - scale t r * reach I v C)) =
                      s * total (deviation v) T - Z.of_nat t * (sign v * bias)).
      { unfold deviation. rewrite total_affine, total_scale, size.
        replace (sum n _) with (sign v * F) by (termwise n u; lia).
        unfold estimate, scale, bias, gap. cbn [K centre population spread sample]. ring. }
      unfold harm. fold (sign v). rewrite <- !Z.mul_max_distr_nonneg_l, parts by lia.
      assert (- (201 * s * S) <= sign v * bias) as signed%(Z.mul_le_mono_nonneg_l _ _ (Z.of_nat t)); [|..|lia].
      - unfold sign. destruct (C v); lia.
      - assert (0 <= Z.of_nat t * (201 * s * S)) by (apply Z.mul_nonneg_nonneg; lia). lia.
    Qed.

    Lemma good_sample A : exists T, In T (samples I t r z s) /\
      (length T <= t)%nat /\ (forall u, In u T -> (u < n)%nat) /\ accurate (K T) C A.
    Proof.
      unfold samples. destruct (Z.eqb_spec s 0) as [flat|spread_out].
      { exists []. split; [now left|split; [cbn; lia|split; [easy|]]]. unfold accurate. cbn [K spread].
        replace (over n A _) with 0; [rewrite flat; lia|]. termwise n v. destruct (A v); [|reflexivity].
        pose proof (star_near C z v Hz ltac:(assumption)). rewrite flat in in_step. change (stretch r 0) with 0 in in_step.
        unfold harm, estimate. cbn [K centre population spread sample total fold_right].
        replace (reach I v C) with (count n C * weight I v z); lia. }
      assert (HS : 0 < S) by (unfold S; lia). pose proof resolution_positive as HQ.
      destruct (excess_small n odds odds_nonneg HS A deviation (S * Q) t a b) as (T & [size inside] & excess); auto using Z.mul_pos_pos.
      { apply (centred_noise n odds odds_nonneg HS (fun v u => sign v * slope I r z v u)).
        intros v u Hv Hu. pose proof (slope_range z v u). unfold sign. destruct (C v); lia. }
      set (choices := filter _ _). destruct (multisets_complete t choices T size) as (T' & listed & same).
      { intros u [Hu possible]%inside. apply filter_In. rewrite in_objects.
        pose proof (term_le_sum n u odds Hu odds_nonneg : odds u <= reach I z C). unfold odds in *. destruct (C u); lia. }
      exists T'. split; [assumption|split; [rewrite <- same; lia|split; [intros u; rewrite <- same; apply inside|]]].
      unfold accurate. cbn [K spread].
      assert (summed : S * over n A (harm (K T') C) <=
                       s * over n A (fun v => Z.max 0 (total (deviation v) T)) + 201 * Z.of_nat t * s * S * count n A).
      { termwise n v. destruct (A v); [|lia]. rewrite (total_permutation _ _ _ same), Z.mul_1_r.
        apply harm_by_deviation; [now rewrite <- same|assumption]. }
      apply (Z.mul_le_mono_nonneg_l _ _ (2 * a)) in summed; [|lia]. apply (Z.mul_le_mono_nonneg_l _ _ s) in excess; [|lia].
      apply (Z.mul_le_mono_pos_l _ _ S); lia.
    Qed.

    Lemma centre_describes T : (forall v, (v < n)%nat -> C v = true -> S <= reach I v C) ->
      (length T <= t)%nat -> (forall u, In u T -> (u < n)%nat) -> describes (K T) C.
    Proof.
      unfold S. intros central short inside. pose proof (fun v => star_near C z v Hz) as star.
      split; unfold ceiling, estimate; cbn [K centre population spread sample]; auto; [lia|intros v Hv..].
      1-3: specialize (star v Hv); specialize (central v Hv); intuition lia.
      assert (slopes : - scale t r <= total (slope I r z v) T <= scale t r).
      { pose proof (total_bounded (slope I r z v) Q T (fun u Hu => proj1 (slope_range z v u Hz Hv (inside u Hu)))).
        pose proof resolution_positive. unfold scale. nia. }
      clear - slopes on_grid. nia.
    Qed.
  End Centre.

  Lemma reach_empty C v : count n C = 0 -> reach I v C = 0.
  Proof. intros empty. termwise n u. now rewrite (count_zero n C u). Qed.

  Lemma reach_alone C z : (z < n)%nat -> C z = true -> count n C = 1 -> reach I z C <= 0.
  Proof.
    intros Hz Cz alone. pose (most := reach I z everyone).
    enough (reach I z C + sum n (fun u => if (u =? z)%nat then most else 0) <= most * count n C) as others.
    { rewrite (sum_single n z (fun _ => most)), alone in others; lia. }
    termwise n u. destruct (Nat.eqb_spec u z) as [->|other]; [rewrite Cz, (weight_self I WF); lia|].
    assert (weight I z u <= most) by (apply (term_le_sum n u (weight I z)); auto; intros; now apply WF).
    destruct (C u); lia.
  Qed.

  (** Which objects matter may depend on the spread. *)
  Lemma good_sketch C (A : Z -> set) : exists K, In K (sketches I t r) /\ describes K C /\ accurate K C (A (spread K)).
  Proof.
    pose proof (count_range n C) as size. destruct (Z.eq_dec (count n C) 0) as [empty|occupied].
    { exists vacant. split; [now left|split].
      - split; unfold ceiling, estimate; intros; rewrite ?reach_empty by assumption; cbn [vacant population spread] in *; try change (stretch r 0) with 0; lia.
      - unfold accurate. replace (over n _ _) with 0; [cbn [vacant spread]; lia|]. termwise n v.
        unfold harm, estimate. rewrite reach_empty by assumption. cbn [vacant population spread]. destruct (A 0 v); lia. }
    destruct (least_member n C (fun v => reach I v C)) as (z & Hz & Cz & central); [lia|].
    destruct (grid_covers r (reach I z C) (if count n C =? 1 then 0 else reach I z everyone)) as (s & listed & on_grid & in_step).
    { split; [now apply reach_nonneg|]. destruct (Z.eqb_spec (count n C) 1) as [alone|several]; [now apply reach_alone|].
      termwise n u. cbn [everyone]. destruct (C u); [lia|now apply WF]. }
    destruct (good_sample C z s Hz on_grid in_step (A s)) as (T & sampled & short & inside & good).
    exists (Build_sketch z (count n C) s T). split; [right|split; [now apply centre_describes|assumption]].
    apply in_flat_map. exists z. split; [now apply in_objects|].
    apply in_flat_map. exists (count n C). split; [apply in_map_iff; exists (Z.to_nat (count n C)); rewrite in_seq; lia|].
    apply in_flat_map. eauto using in_map.
  Qed.
End Estimates.
