(** The pieces joined: the descent starts near enough at the right guess, and so
    ends within the ratio. *)
From Coq Require Import QArith.
From Minsum Require Export Scheme.Lemmas.RightGuess Scheme.Lemmas.Descent.
Open Scope Z_scope.

Section Start.
  Variables (I : instance) (t : nat) (r : positive) (best : clustering) (G : guess).
  Hypotheses (WF : well_formed I) (M : metric I) (Best : optimal I best) (Right : right I t r best G).
  Hypothesis sampled : 0 < scale t r.
  Local Notation n := (size I).
  Local Notation mu := (borne I best).

  Lemma start_expects_little v : (v < n)%nat -> expected I t r G v (start I t r G v) <= scale t r * (3 * mu v).
  Proof.
    intros Hv. pose proof (borne_nonneg I best WF v Hv) as nonneg. unfold borne in *. destruct (best v) as [j|] eqn:own.
    - assert (Hj : (j < clusters I)%nat) by exact (proj1 Best v j Hv own).
      assert (member : cluster best j v = true) by now destruct (cluster_spec best j v).
      rewrite (proj2 (start_spec I t r G v) (Some j)) by (apply in_places; eauto using member_is_candidate).
      destruct (Right j Hj) as [_ _ central _ star _ near].
      specialize (central v Hv member). specialize (star v Hv member). specialize (near v Hv). cbn [expected burden]. nia.
    - rewrite (proj2 (start_spec I t r G v) None) by now left. cbn [expected burden] in *. nia.
  Qed.

  Lemma start_near_centre v j : (v < n)%nat -> start I t r G v = Some j ->
    (centre (G j) < n)%nat /\ weight I v (centre (G j)) <= 7 * mu v.
  Proof.
    intros Hv placed. pose proof (start_expects_little v Hv) as little. pose proof (proj1 (start_spec I t r G v)) as open.
    rewrite placed in *. apply in_places in open as [Hj open]. cbn [expected] in little.
    assert (narrow : spread (G j) <= 4 * mu v).
    { apply (candidate_affordable I t r best WF Best G Right j v Hj Hv), Z.leb_le in open.
      pose proof (borne_nonneg I best WF v Hv). unfold factor in open. destruct (_ || _) in open; nia. }
    apply candidate_spec in open as [occupied _]. destruct (Right j Hj) as [_ _ _ _ _ Hz near].
    specialize (Hz occupied). specialize (near v Hv). pose proof (weight_nonneg I WF v _ Hv Hz). split; [assumption|].
    assert (population (G j) * weight I v (centre (G j)) <= 7 * mu v) by (apply (Z.mul_le_mono_pos_l _ _ (scale t r)); nia). nia.
  Qed.

  Lemma start_cheap : cost I (start I t r G) <= 14 * Z.of_nat n * cost I best.
  Proof.
    rewrite (cost_by_radii I WF _ (fun v => 7 * mu v)).
    - replace (sum n _) with (7 * sum n mu) by now termwise n v. pose proof (burdens_le_cost I WF best : sum n mu <= _). nia.
    - intros v Hv. pose proof (start_expects_little v Hv). pose proof (borne_nonneg I best WF v Hv).
      destruct (start I t r G v); cbn [forfeit expected] in *; nia.
    - intros v u j Hv Hu [Hz near_v]%start_near_centre [_ near_u]%start_near_centre; auto.
      pose proof (triangle I WF M v u _ Hv Hu Hz). lia.
  Qed.
End Start.

Lemma ratio_as_fraction k a b r : 0 < a ->
  (ratio k (a # b) r ==
   1 + ((((Z.of_nat k - 1) * (3 * Z.pos r + 1) + Z.pos r) * (404 * a + Z.pos b * resolution r)) # Z.to_pos (2 * a * Z.pos r * resolution r)))%Q.
Proof.
  intros Ha. destruct a as [|a|]; try lia. unfold ratio, resolution, Qeq, Qdiv, Qinv, Qminus.
  cbn [Qnum Qden Qplus Qmult Qopp inject_Z]. change (2 * Z.pos a) with (Z.pos a~0). cbv iota. cbn [Qnum Qden].
  rewrite !Pos2Z.inj_mul, Z2Pos.id, (Pos2Z.inj_xO a) by lia. ring.
Qed.

Section Ratio.
  Variables (I : instance) (t : nat) (r : positive).
  Hypothesis WF : well_formed I.

  Lemma scheme_valid : valid I (scheme I t r).
  Proof.
    unfold scheme. destruct (cheapest_spec (cost I) (map (answer I t r) (guesses I t r)) (fun _ => None)) as [member _].
    destruct member as [<-|(G & <- & _)%in_map_iff]; [discriminate|now apply answer_valid].
  Qed.

  Lemma scheme_le_answer G : In G (guesses I t r) -> cost I (scheme I t r) <= cost I (answer I t r G).
  Proof. intros listed. apply cheapest_spec. right. now apply in_map. Qed.

  Lemma answer_within_tolerance G D x : (0 < t)%nat -> (0 < size I)%nat -> feasible I r G D x ->
    (inject_Z (cost I (answer I t r G)) <=
     value I t r G D x + inject_Z (cost I (start I t r G)) / inject_Z (2800 * Z.pos r * Z.of_nat (size I)))%Q.
  Proof.
    intros Ht Hn Feasible. pose proof (answer_near I t r G WF D x Feasible) as near. pose proof (proj1 Feasible).
    assert (0 < scale t r) by (unfold scale, resolution; lia).
    destruct (2800 * Z.pos r * Z.of_nat (size I)) as [|d|] eqn:E; try lia.
    unfold value, Qle, Qdiv, Qinv. cbn [Qnum Qden Qplus Qmult inject_Z]. rewrite !Pos2Z.inj_mul, Z2Pos.id, <- E by nia.
    unfold resolution in near. lia.
  Qed.

  Hypothesis M : metric I.
  Variables (root : Q) (best : clustering).
  Hypotheses (root_positive : (0 < root)%Q) (root_below : (root * root <= inject_Z (Z.of_nat t))%Q) (Best : optimal I best).

  (** The optimum's value leaves room for the descent's tolerance. *)
  Lemma good_guess : exists G, In G (guesses I t r) /\ feasible I r G 1 (point best) /\
    (value I t r G 1 (point best) <= ratio (clusters I) root r * inject_Z (cost I best))%Q /\
    (inject_Z (cost I (answer I t r G)) <= ratio (clusters I) root r * inject_Z (cost I best))%Q.
  Proof.
    destruct root as [a b]. unfold Qlt, Qle in root_positive, root_below. cbn [Qnum Qden Qmult inject_Z] in root_positive, root_below.
    assert (Ha : 0 < a) by lia. assert (Ht : 0 < Z.of_nat t) by nia. pose proof (resolution_positive r) as HQ.
    assert (sampled : 0 < scale t r) by now apply Z.mul_pos_pos.
    destruct (right_guess I t r best WF M Best a (Z.pos b)) as (G & listed & Right & excess); [lia..|].
    pose proof (optimum_feasible I t r best WF Best G Right) as Feasible. exists G. do 2 (split; [assumption|]).
    pose proof (cost_nonneg I WF best) as nonneg. pose proof (crowding_least I r WF) as crowded.
    assert (tolerance : 2 * scale t r * cost I (answer I t r G) <= scaled_value I t r G 1 (point best) + 2 * Z.of_nat t * cost I best).
    { pose proof (answer_near I t r G WF 1 _ Feasible) as near. pose proof (start_cheap I t r best G WF M Best Right sampled) as cheap.
      destruct (Nat.eq_dec (size I) 0) as [empty|occupied].
      - unfold cost, scaled_value, over. rewrite empty. cbn [sum]. rewrite sum_const. lia.
      - apply (Z.mul_le_mono_nonneg_l _ _ (scale t r)) in cheap; [|lia].
        apply (Z.mul_le_mono_pos_l _ _ (7 * resolution r * Z.of_nat (size I))); [nia|]. unfold scale in *. lia. }
    rewrite ratio_as_fraction by assumption. fold (crowding I r).
    assert (room : Z.pos r * (a * Z.of_nat t * cost I best) <= crowding I r * (a * Z.of_nat t * cost I best) /\ 0 <= a * Z.of_nat t * cost I best).
    { split; [apply Z.mul_le_mono_nonneg_r; [|assumption]|]; repeat apply Z.mul_nonneg_nonneg; lia. }
    unfold value, Qle. cbn [Qnum Qden Qplus Qmult inject_Z]. rewrite !Pos2Z.inj_mul, !Z2Pos.id by nia. split.
    - assert (spare : a * Z.pos r * (scaled_value I t r G 1 (point best) - 2 * scale t r * cost I best) <=
                      Z.of_nat t * (404 * a + Z.pos b * resolution r) * crowding I r * cost I best) by nia.
      apply (Z.mul_le_mono_nonneg_l _ _ (2 * resolution r)) in spare; unfold scale in *; lia.
    - apply (Z.mul_le_mono_nonneg_l _ _ (a * Z.pos r)) in tolerance; [|lia].
      apply (Z.mul_le_mono_pos_l _ _ (Z.of_nat t)); [assumption|]. unfold scale in *. lia.
  Qed.
End Ratio.

Lemma within_weaker I (a b : Q) c : well_formed I -> (a <= b)%Q -> within I a c -> within I b c.
Proof.
  intros WF weaker [V near]. split; [assumption|]. intros other Vo. eapply Qle_trans; [now apply (near other)|].
  apply Qmult_le_compat_r; [assumption|]. rewrite <- (Zle_Qle 0). now apply cost_nonneg.
Qed.

Lemma scheme_within I t r (root : Q) : well_formed I -> metric I ->
  (0 < root)%Q -> (root * root <= inject_Z (Z.of_nat t))%Q -> within I (ratio (clusters I) root r) (scheme I t r).
Proof.
  intros WF M above_zero below. destruct (optimum_exists I) as [best Best].
  destruct (good_guess I t r WF M root best above_zero below Best) as (G & listed%scheme_le_answer & _ & _ & near).
  assert (nonneg : (0 <= ratio (clusters I) root r)%Q).
  { destruct root as [a b]. assert (0 < a) by (unfold Qlt in above_zero; cbn in above_zero; lia).
    rewrite ratio_as_fraction by assumption. fold (crowding I r). pose proof (crowding_least I r WF).
    apply (Qplus_le_compat 0 _ 0); [easy|]. unfold Qle, resolution. cbn [Qnum Qden]. rewrite Z.mul_1_r. apply Z.mul_nonneg_nonneg; lia. }
  split; [now apply scheme_valid|]. intros other least%(proj2 Best). rewrite Zle_Qle in listed, least.
  apply (Qle_trans _ _ _ listed), (Qle_trans _ _ _ near). rewrite !(Qmult_comm (ratio _ _ _)). now apply Qmult_le_compat_r.
Qed.

Lemma scheme_within_epsilon I (eps : Q) (q : positive) : well_formed I -> metric I ->
  (inject_Z (3 * Z.of_nat (clusters I) - 2) <= eps * inject_Z (Z.pos q))%Q ->
  within I (1 + eps) (scheme I (Pos.to_nat (q * q)) (3 * q)).
Proof.
  intros WF M large. apply (within_weaker I (ratio (clusters I) (Z.pos q # 1) (3 * q))); [assumption| |].
  - rewrite ratio_as_fraction by reflexivity. apply Qplus_le_r, (Qle_trans _ ((3 * Z.of_nat (clusters I) - 2) # q)).
    + pose proof (some_cluster I WF). unfold Qle, resolution. cbn [Qnum Qden]. rewrite Z2Pos.id, Pos2Z.inj_mul by lia.
      assert (Hk : 1 <= Z.of_nat (clusters I)) by lia. assert (Hq : 1 <= Z.pos q) by lia.
      revert Hk Hq. generalize (Z.of_nat (clusters I)) (Z.pos q). clear. intros k q Hk Hq.
      assert (linear : ((k - 1) * (9 * q + 1) + 3 * q) * 1004 <= (3 * k - 2) * 3600 * q) by nia.
      apply (Z.mul_le_mono_nonneg_l _ _ (q * q)) in linear; lia.
    + unfold Qle in *. cbn [Qnum Qden Qmult inject_Z] in *. lia.
  - apply scheme_within; [assumption..|reflexivity|]. rewrite positive_nat_Z. apply Qle_refl.
Qed.
