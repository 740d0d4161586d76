(** One step from the optimum towards the cluster of the mended BC. *)
From Minsum Require Export Paper.Hybrid Paper.Lemmas.Exchange.

Section Step.
  Variables (I : instance) (best : set) (R : run).
  Hypothesis Right : guesses_right I best R.
  Local Notation n := (size I).

  Lemma hybrid_first v : (v < n)%nat -> hybrid best R 1 v = best v.
  Proof.
    intros Hv. unfold hybrid, before. destruct (Nat.ltb_spec (stage R v) 1); [|reflexivity].
    destruct (sure_are_in _ _ _ Right v); congruence || lia.
  Qed.

  Lemma hybrid_last v : (v < n)%nat -> hybrid best R (S (parts R)) v = taken R v.
  Proof.
    intros Hv. unfold hybrid, before. destruct (Nat.ltb_spec (stage R v) (S (parts R))); [reflexivity|].
    destruct (dropped_are_out _ _ _ Right v); congruence || lia.
  Qed.

  Local Ltac by_stage v j :=
    unfold exchanged, missed, mistaken, hybrid, common, without, before, part;
    destruct (Nat.ltb_spec (stage R v) j), (Nat.ltb_spec (stage R v) (S j)), (Nat.eqb_spec (stage R v) j); try lia;
    destruct (best v), (taken R v); cbn [andb orb negb]; try lia.

  Lemma hybrid_count j : (1 <= j <= parts R)%nat -> count n (hybrid best R (S j)) = count n (hybrid best R j).
  Proof.
    intros same%(as_many _ _ _ Right).
    enough (count n (hybrid best R (S j)) + count n (common best (part R j)) =
            count n (hybrid best R j) + count n (common (taken R) (part R j))) by lia.
    termwise n v. by_stage v j.
  Qed.

  Lemma taken_count : count n (taken R) = count n best.
  Proof.
    assert (all : forall j, (j <= parts R)%nat -> count n (hybrid best R (S j)) = count n best).
    { induction j; intros range; [termwise n v; now rewrite hybrid_first|]. rewrite hybrid_count; lia. }
    rewrite <- (all (parts R)) by lia. termwise n v. now rewrite hybrid_last.
  Qed.

  Lemma score_error_splits j v : (1 <= j <= parts R)%nat ->
    score_error I best R j v <= partition_error I best R j v + estimate_error I best R v.
  Proof.
    intros range. unfold score_error, partition_error, estimate_error, score.
    replace (reach I v (hybrid best R j)) with (reach I v (common (taken R) (before R j)) + reach I v (without best (before R j)))
      by (termwise n u; by_stage u j).
    replace (reach I v (part R 0)) with (reach I v best - reach I v (without best (part R 0))).
    2: { termwise n u. unfold without, part. destruct (Nat.eqb_spec (stage R u) 0) as [sure|].
         - apply (sure_are_in _ _ _ Right) in sure as [-> _]; cbn; lia.
         - destruct (best u); cbn; lia. }
    pose (gap := unit R * reach I v best - estimated R v).
    assert (shrunk : Z.abs (to_come R j * gap) <= Z.abs (Z.of_nat (parts R) * gap)).
    { rewrite !Z.abs_mul. apply Z.mul_le_mono_nonneg_r; unfold to_come; lia. }
    unfold fine, gap in *. lia.
  Qed.

  Hypotheses (WF : well_formed I) (M : metric I).

  Lemma square_le_across X Y : count n Y = count n X -> between I X X <= 2 * between I X Y.
  Proof.
    intros same. pose proof (three_sets I WF M X X Y) as three. rewrite same in three. pose proof (count_range n X).
    destruct (Z.eq_dec (count n X) 0) as [none|some]; [|apply (Z.mul_le_mono_pos_l _ _ (count n X)); lia].
    termwise n x. now rewrite (count_zero n X x).
  Qed.

  Lemma growth_within j : (1 <= j <= parts R)%nat ->
    fine R * growth I best R j <=
    2 * (fine R * between I (missed best R j) (mistaken best R j) + over n (exchanged best R j) (score_error I best R j)).
  Proof.
    intros range. set (X := missed best R j). set (Y := mistaken best R j).
    assert (step : forall f, over n (hybrid best R (S j)) f = over n (hybrid best R j) f - over n X f + over n Y f).
    { intros f. termwise n v. unfold X, Y. by_stage v j. }
    assert (same : count n Y = count n X) by (pose proof (hybrid_count j range) as kept; unfold count in *; rewrite step in kept; lia).
    assert (grown : growth I best R j <= 2 * (between I X Y + between I Y (hybrid best R j) - between I X (hybrid best R j))).
    { assert (across : forall U, between I U (hybrid best R (S j)) = between I U (hybrid best R j) - between I U X + between I U Y).
      { intros U. rewrite !(between_sym I WF U). apply step. }
      unfold growth. rewrite across, !(between_sym I WF (hybrid best R (S j))), !across.
      pose proof (square_le_across X Y same). pose proof (square_le_across Y X (eq_sym same)).
      rewrite (between_sym I WF Y X), !(between_sym I WF (hybrid best R j) X), !(between_sym I WF (hybrid best R j) Y) in *. lia. }
    assert (ranked : over n Y (score I R j) <= over n X (score I R j)).
    { apply over_dominated; [assumption|].
      intros x y Hx Hy [[_ ?%negb_true_iff]%andb_prop ?%Nat.eqb_eq]%andb_prop [[? _]%andb_prop ?%Nat.eqb_eq]%andb_prop.
      now apply (least_scores _ _ _ Right). }
    assert (errors : fine R * between I Y (hybrid best R j) - fine R * between I X (hybrid best R j) <=
                     over n Y (score I R j) - over n X (score I R j) + over n (exchanged best R j) (score_error I best R j)).
    { termwise n v. unfold X, Y, score_error. generalize (reach I v (hybrid best R j)). intros weighed. by_stage v j. }
    apply (Z.mul_le_mono_nonneg_l _ _ (fine R)) in grown; [lia|]. pose proof (unit_positive _ _ _ Right). unfold fine. lia.
  Qed.

  Lemma growth_within_errors j : (1 <= j <= parts R)%nat ->
    fine R * growth I best R j <=
    2 * (fine R * between I (missed best R j) (mistaken best R j) +
         over n (exchanged best R j) (fun v => partition_error I best R j v + estimate_error I best R v)).
  Proof.
    intros range. rewrite growth_within by assumption. apply Z.mul_le_mono_nonneg_l, Z.add_le_mono_l; [lia|].
    termwise n v. destruct (exchanged _ _ _ v); [now apply score_error_splits|lia].
  Qed.
End Step.
