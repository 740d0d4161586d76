(** Some sample is as good as a random one is on average. It is built one draw
    at a time, so no probability is needed. Nothing here is about clustering. *)
From Minsum Require Export Paper.Lemmas.Totals.

Section Draws.
  (** A draw is u with a chance in proportion to [odds u]. *)
  Variables (n : nat) (odds : nat -> Z).
  Hypothesis odds_nonneg : forall u, (u < n)%nat -> 0 <= odds u.
  Hypothesis odds_positive : 0 < sum n odds.

  Definition drawn (t : nat) (T : list nat) : Prop :=
    length T = t /\ forall u, In u T -> (u < n)%nat /\ 0 < odds u.

  Lemma below_mean f :
    exists u, (u < n)%nat /\ 0 < odds u /\ f u * sum n odds <= sum n (fun a => odds a * f a).
  Proof.
    pose (possible u := 0 <? odds u).
    assert (some : 0 < count n possible).
    { destruct (Z_lt_le_dec 0 (count n possible)) as [|none]; [assumption|].
      enough (sum n odds <= 0) by lia. termwise n u. pose proof (count_range n possible).
      apply Z.ltb_ge, (count_zero n possible u); lia. }
    destruct (least_member n possible f some) as (u & Hu & Pu%Z.ltb_lt & least).
    exists u. repeat split; auto. termwise n a.
    destruct (possible a) eqn:Pa; [rewrite Z.mul_comm; apply Z.mul_le_mono_nonneg_l; auto|].
    apply Z.ltb_ge in Pa. specialize (odds_nonneg a). replace (odds a) with 0; lia.
  Qed.

  (** Each object v of A has an error [d v u] at the draw u, of mean 0 and of
      variance at most B^2. *)
  Variable A : set.

  Definition noise (d : nat -> nat -> Z) (B : Z) : Prop := forall v, (v < n)%nat ->
    sum n (fun u => odds u * d v u) = 0 /\ sum n (fun u => odds u * d v u ^ 2) <= B ^ 2 * sum n odds.

  Lemma squares_small d B shift t : noise d B -> exists T, drawn t T /\
    over n A (fun v => (shift + total (d v) T) ^ 2) <= (shift ^ 2 + Z.of_nat t * B ^ 2) * count n A.
  Proof.
    intros small. induction t as [|t (T & [size inside] & so_far)].
    { exists []. split; [easy|]. termwise n v. cbn [total fold_right]. destruct (A v); lia. }
    set (before := over n A _) in so_far.
    pose (after u := over n A (fun v => (shift + total (d v) (u :: T)) ^ 2)).
    assert (mean : sum n (fun u => odds u * after u) <= sum n odds * (before + B ^ 2 * count n A)).
    { transitivity (sum n (fun u => sum n (fun v => odds u * if A v then (shift + total (d v) T + d v u) ^ 2 else 0))).
      { termwise n u. termwise n v. unfold total. cbn [fold_right]. destruct (A v); lia. }
      rewrite sum_swap. termwise n v. destruct (small v) as [centred variance]; [assumption|].
      destruct (A v); [|rewrite Z.mul_comm; termwise n u; lia]. set (y := shift + _).
      transitivity (y ^ 2 * sum n odds + 2 * y * sum n (fun u => odds u * d v u) + sum n (fun u => odds u * d v u ^ 2)).
      - termwise n u. lia.
      - rewrite centred. lia. }
    destruct (below_mean after) as (u & Hu & possible & below).
    exists (u :: T). split; [split; [cbn; lia|intros a [<-|]; auto]|]. fold (after u).
    assert (after u <= before + B ^ 2 * count n A) by (apply (Z.mul_le_mono_pos_r _ _ (sum n odds)); lia). lia.
  Qed.

  (** If a/b is at most the root of t, the mean of t errors is at most B/(2a/b)
      above 0, on average over A. The proof uses 4 c max(0,y) <= (c + y)^2. *)
  Lemma excess_small d B t a b : noise d B -> 0 < B -> 0 < a -> 0 < b -> a ^ 2 <= Z.of_nat t * b ^ 2 ->
    exists T, drawn t T /\
      2 * a * over n A (fun v => Z.max 0 (total (d v) T)) <= b * Z.of_nat t * B * count n A.
  Proof.
    intros small HB Ha Hb root. set (shift := b * Z.of_nat t * B).
    assert (Ht : 0 < Z.of_nat t) by nia.
    assert (positive : 0 < shift) by now repeat apply Z.mul_pos_pos.
    destruct (squares_small (fun v u => a * d v u) (a * B) shift t) as (T & draws & squares).
    { intros v [centred variance]%small. split.
      - transitivity (a * sum n (fun u => odds u * d v u)); [termwise n u|]; lia.
      - transitivity (a ^ 2 * sum n (fun u => odds u * d v u ^ 2)); [termwise n u; lia|].
        apply (Z.mul_le_mono_nonneg_l _ _ (a ^ 2)) in variance; lia. }
    exists T. split; [assumption|].
    assert (variance : Z.of_nat t * (a * B) ^ 2 <= shift ^ 2).
    { apply (Z.mul_le_mono_nonneg_l _ _ (Z.of_nat t * B ^ 2)) in root; [unfold shift; lia|]. apply Z.mul_nonneg_nonneg; lia. }
    clearbody shift.
    assert (linear : 4 * shift * a * over n A (fun v => Z.max 0 (total (d v) T)) <=
                     over n A (fun v => (shift + total (fun u => a * d v u) T) ^ 2)).
    { termwise n v. destruct (A v); [|lia]. rewrite total_scale. set (y := total (d v) T).
      pose proof (Z.square_nonneg (shift - a * y)). pose proof (Z.square_nonneg (shift + a * y)).
      destruct (Z.max_spec 0 y) as [[_ ->]|[_ ->]]; lia. }
    apply (Z.mul_le_mono_nonneg_r _ _ (count n A)) in variance; [|apply count_range].
    apply (Z.mul_le_mono_pos_l _ _ (2 * shift)); lia.
  Qed.

  (** Values within B of 0, less their mean, are such errors. *)
  Lemma centred_noise (f : nat -> nat -> Z) B :
    (forall v u, (v < n)%nat -> (u < n)%nat -> - B <= f v u <= B) ->
    noise (fun v u => sum n odds * f v u + - sum n (fun a => odds a * f v a)) (sum n odds * B).
  Proof.
    intros bounded v Hv. set (S := sum n odds). set (F := sum n (fun a => odds a * f v a)). split.
    - transitivity (S * F - F * S); [termwise n u|]; lia.
    - transitivity ((S * B) ^ 2 * S + F ^ 2 * S - 2 * S * F * F).
      + termwise n u. assert (square : f v u ^ 2 <= B ^ 2) by (specialize (bounded v u); nia).
        apply (Z.mul_le_mono_nonneg_l _ _ (odds u * S ^ 2)) in square; [lia|]. apply Z.mul_nonneg_nonneg; [auto|lia].
      + assert (0 <= F ^ 2 * S) by (apply Z.mul_nonneg_nonneg; lia). lia.
  Qed.
End Draws.
