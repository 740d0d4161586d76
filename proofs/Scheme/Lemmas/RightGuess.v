(** At some guess, an optimal clustering is a point of the linear program, and
    its value there is little more than its cost. *)
From Minsum Require Export Scheme.Lemmas.Estimates Paper.Lemmas.Moves.

Section RightGuess.
  Variables (I : instance) (t : nat) (r : positive) (best : clustering).
  Hypotheses (WF : well_formed I) (M : metric I) (Best : optimal I best).
  Local Notation n := (size I).
  Local Notation k := (clusters I).
  Local Notation C := (cluster best).
  Let V : valid I best := proj1 Best.

  (** mu(v). *)
  Definition borne (v : nat) : Z := burden I best v (best v).

  Definition right (G : guess) : Prop := forall j, (j < k)%nat -> describes I t r (G j) (C j).

  (** A cluster whose spread is s can have no other candidates than these. *)
  Definition factor (j v : nat) : Z := if outliers best v || C j v then Z.pos r else 3 * Z.pos r + 1.
  Definition affordable (j : nat) (s : Z) : set := fun v => Z.pos r * s <=? factor j v * borne v.

  Lemma borne_member j v : C j v = true -> borne v = reach I v (C j).
  Proof. unfold borne. now destruct (cluster_spec best j v) as [->|]. Qed.

  Lemma borne_nonneg v : (v < n)%nat -> 0 <= borne v.
  Proof. apply burden_nonneg, WF. Qed.

  Lemma candidate_spec G j v : candidate I r G j v = true <->
    0 < population (G j) /\ spread (G j) <= penalty I v /\ forall i, (i < k)%nat -> spread (G j) <= ceiling I r (G i) v.
  Proof.
    unfold candidate. rewrite !andb_true_iff, forallb_forall, Z.ltb_lt, Z.leb_le.
    setoid_rewrite in_seq. setoid_rewrite Z.leb_le. intuition.
  Qed.

  Section Right.
    Variable G : guess.
    Hypothesis Right : right G.

    Lemma member_is_candidate j v : (j < k)%nat -> (v < n)%nat -> C j v = true -> candidate I r G j v = true.
    Proof.
      intros Hj Hv member. pose proof (spread_central _ _ _ _ _ (Right j Hj) v Hv member) as central.
      rewrite <- borne_member in central by assumption. apply candidate_spec. repeat split.
      - rewrite (population_right _ _ _ _ _ (Right j Hj)). pose proof (count_range n (C j)).
        destruct (Z.eq_dec (count n (C j)) 0) as [empty|]; [|lia]. now rewrite (count_zero n (C j) v) in member.
      - rewrite central. now apply (optimum_stays I WF best v None).
      - intros i Hi. rewrite central, <- (ceiling_above _ _ _ _ _ (Right i Hi) v Hv).
        apply (optimum_stays I WF best v (Some i)); congruence || assumption.
    Qed.

    Lemma candidate_affordable j v : (j < k)%nat -> (v < n)%nat ->
      candidate I r G j v = true -> affordable j (spread (G j)) v = true.
    Proof.
      intros Hj Hv (_ & below_penalty & below_ceilings)%candidate_spec. apply Z.leb_le. pose proof (borne_nonneg v Hv).
      unfold factor. destruct (C j v) eqn:member.
      { rewrite orb_true_r, (borne_member j) by assumption. apply Z.mul_le_mono_nonneg_l; [lia|]. now apply (Right j Hj). }
      unfold outliers, complement, members. destruct (best v) as [i|] eqn:own; cbn [negb orb].
      2: { unfold borne. rewrite own. now apply Z.mul_le_mono_nonneg_l. }
      assert (Hi : (i < k)%nat) by eauto. assert (home : C i v = true) by now destruct (cluster_spec best i v).
      destruct (Right i Hi) as [_ nonneg central _ star _ _]. specialize (central v Hv home). specialize (star v Hv home).
      specialize (below_ceilings i Hi). unfold ceiling in below_ceilings. rewrite (borne_member i) by assumption.
      pose proof (stretch_range r _ nonneg). nia.
    Qed.

    Lemma optimum_feasible : feasible I r G 1 (point best).
    Proof.
      split; [reflexivity|]. intros v Hv. unfold point. split.
      - rewrite (sum_own_cluster I best v (fun _ => 1)) by assumption. now destruct (best v).
      - intros j Hj. pose proof (member_is_candidate j v Hj Hv) as open. destruct (C j v); [now rewrite open|easy].
    Qed.

    (** g - opt is half the sum of the harms. *)
    Lemma value_by_harms : scaled_value I t r G 1 (point best) <=
      2 * scale t r * cost I best + sum k (fun j => over n (affordable j (spread (G j))) (harm I t r (G j) (C j))).
    Proof.
      replace (2 * _ * cost I best) with (scale t r * (2 * cost I best)) by lia. rewrite cost_by_burdens by assumption.
      unfold scaled_value, over. rewrite !(sum_swap k). termwise n v. unfold point at 1.
      rewrite (sum_own_cluster I best v (fun _ => 1)) by assumption.
      set (terms := sum k (fun j => if candidate _ _ _ _ _ then _ else _)). set (harms := sum k _).
      enough (terms <= scale t r * sum k (fun j => if C j v then reach I v (C j) else 0) + harms) as own.
      { rewrite (sum_own_cluster I best v (fun j => reach I v (C j))) in own by assumption.
        destruct (best v); cbn [burden forfeit]; lia. }
      termwise k j. replace (pull I (point best j) v) with (reach I v (C j)) by (termwise n u; unfold point; destruct (C j u); lia).
      destruct (candidate I r G j v) eqn:allowed.
      - rewrite candidate_affordable by assumption. unfold harm, point. destruct (C j v); lia.
      - destruct (C j v) eqn:member; [now rewrite member_is_candidate in allowed|].
        unfold harm. destruct (affordable _ _ _); lia.
    Qed.
  End Right.

  (** r (3k - 2 + (k - 1) eta). *)
  Definition crowding : Z := (Z.of_nat k - 1) * (3 * Z.pos r + 1) + Z.pos r.

  Lemma crowding_least : Z.pos r <= crowding.
  Proof. pose proof (some_cluster I WF). unfold crowding. nia. Qed.

  Lemma spreads_small (s : nat -> Z) :
    Z.pos r * sum k (fun j => s j * count n (affordable j (s j))) <= crowding * (2 * cost I best).
  Proof.
    pose proof crowding_least. transitivity (crowding * sum n borne); [|apply Z.mul_le_mono_nonneg_l, burdens_le_cost; auto; lia].
    transitivity (sum k (fun j => sum n (fun v => borne v * factor j v))).
    { termwise k j. termwise n v. pose proof (borne_nonneg v ltac:(assumption)).
      assert (0 <= factor j v) by (unfold factor; destruct (_ || _); lia).
      unfold affordable. destruct (Z.leb_spec (Z.pos r * s j) (factor j v * borne v)); nia. }
    rewrite sum_swap. termwise n v. transitivity (borne v * sum k (fun j => factor j v)); [termwise k j; lia|].
    rewrite Z.mul_comm. apply Z.mul_le_mono_nonneg_r; [now apply borne_nonneg|].
    pose proof (sum_own_cluster I best v (fun _ => 2 * Z.pos r + 1) V ltac:(assumption)) as own.
    pose proof (some_cluster I WF). unfold factor, crowding, outliers, complement, members. destruct (best v); cbn [negb orb].
    - transitivity ((3 * Z.pos r + 1) * Z.of_nat k - sum k (fun j => if C j v then 2 * Z.pos r + 1 else 0)); [|lia].
      termwise k j. destruct (C j v); lia.
    - rewrite sum_const. nia.
  Qed.

  Lemma right_guess a b : 0 < a -> 0 < b -> a ^ 2 <= Z.of_nat t * b ^ 2 ->
    exists G, In G (guesses I t r) /\ right G /\
      a * Z.pos r * (scaled_value I t r G 1 (point best) - 2 * scale t r * cost I best) <=
      Z.of_nat t * (402 * a + b * resolution r) * crowding * cost I best.
  Proof.
    intros Ha Hb root.
    destruct (tuples_choice (sketches I t r) vacant k
      (fun j K => describes I t r K (C j) /\ accurate I t r a b K (C j) (affordable j (spread K)))) as (l & listed & good).
    { intros j _. now apply good_sketch. }
    pose (G j := nth j l vacant). assert (Right : right G) by (intros j Hj; now apply good).
    exists G. split; [|split; [assumption|]].
    - apply filter_In. split; [apply in_map_iff; now exists l|]. apply Z.leb_le.
      transitivity (sum k (fun j => count n (C j))); [termwise k j; now rewrite (population_right _ _ _ _ _ (Right j ltac:(assumption)))|].
      unfold count, over. rewrite sum_swap. termwise n v. rewrite (sum_own_cluster I best v (fun _ => 1)) by assumption.
      now destruct (best v).
    - pose proof (value_by_harms G Right) as excess. pose proof (spreads_small (fun j => spread (G j))) as spreads.
      set (error := Z.of_nat t * _). assert (0 <= error) by (unfold error, resolution; nia).
      set (harms := sum k _) in excess. set (exposed := sum k _) in spreads.
      assert (summed : 2 * a * harms <= error * exposed) by (termwise k j; now apply good).
      apply (Z.mul_le_mono_nonneg_l _ _ (a * Z.pos r)) in excess; [|lia].
      apply (Z.mul_le_mono_nonneg_l _ _ (Z.pos r)) in summed; [|lia].
      apply (Z.mul_le_mono_nonneg_l _ _ error) in spreads; lia.
  Qed.
End RightGuess.
