(** Sums over a random part: inequalities (17) and (20). *)
From Minsum Require Export Paper.Sampling Paper.Lemmas.Moves Paper.Lemmas.Totals.
Open Scope Z_scope.

Lemma mean_below_mean_square {A} (f : A -> Z) l :
  total (fun a => Z.abs (f a)) l ^ 2 <= Z.of_nat (length l) * total (fun a => f a ^ 2) l.
Proof.
  induction l as [|a l IH]; [easy|]. rewrite !total_cons. cbn [length].
  enough (total (fun b => 2 * Z.abs (f a) * Z.abs (f b)) l <= total (fun b => f b ^ 2 + f a ^ 2) l) as mixed
    by (rewrite total_scale, total_add, total_const in mixed; pose proof (Z.abs_square (f a)); lia).
  apply total_le. intros b _. pose proof (Z.square_nonneg (Z.abs (f a) - Z.abs (f b))).
  pose proof (Z.abs_square (f a)). pose proof (Z.abs_square (f b)). lia.
Qed.

Fixpoint ways (n k : nat) : Z :=
  match k, n with O, _ => 1 | S _, O => 0 | S fewer, S m => ways m fewer + ways m k end.

Lemma ways_none n : ways n 0 = 1.
Proof. now destruct n. Qed.

Lemma ways_absorb n : forall k, Z.of_nat (S k) * ways (S n) (S k) = Z.of_nat (S n) * ways n k.
Proof.
  induction n as [|n IH]; intros k; [destruct k; cbn [ways]; lia|].
  change (ways (S (S n)) (S k)) with (ways (S n) k + ways (S n) (S k)). pose proof (IH k).
  destruct k as [|k]; [rewrite !ways_none in *; lia|]. pose proof (IH k). cbn [ways] in *. lia.
Qed.

Lemma subsets_none {A} (l : list A) : subsets 0 l = [[]].
Proof. now destruct l. Qed.

Lemma subsets_length {A} (l : list A) : forall s, Z.of_nat (length (subsets s l)) = ways (length l) s.
Proof. induction l as [|a l IH]; intros [|s]; try reflexivity. cbn [subsets length ways]. rewrite app_length, map_length, <- !IH. lia. Qed.

(** The sum over the pairs of a list, in both orders. *)
Fixpoint inner {A} (g : A -> A -> Z) (l : list A) : Z :=
  match l with [] => 0 | a :: later => total (fun b => g a b + g b a) later + inner g later end.

Lemma square_inner {A} (g : A -> A -> Z) l : total (fun a => total (g a) l) l = total (fun a => g a a) l + inner g l.
Proof.
  induction l as [|a l IH]; [reflexivity|]. cbn [inner]. rewrite !total_cons.
  rewrite (total_add (fun b => g b a) (fun b => total (g b) l)), (total_add (g a)), IH. lia.
Qed.

Lemma singles_counted {A} (f : A -> Z) l : forall s, total (total f) (subsets (S s) l) = ways (pred (length l)) s * total f l.
Proof.
  induction l as [|a l IH]; intros s; [cbn; lia|]. cbn [subsets length pred].
  rewrite total_app, total_map, (total_add (fun _ => f a) (total f)), total_const, subsets_length, IH, total_cons.
  destruct s as [|s]; [rewrite subsets_none, !ways_none; cbn [total fold_right]; lia|]. rewrite IH.
  destruct l; cbn [length pred ways]; [cbn; lia|lia].
Qed.

Lemma pairs_counted {A} (g : A -> A -> Z) l : forall s,
  total (inner g) (subsets s l) = match s with S (S k) => ways (pred (pred (length l))) k * inner g l | _ => 0 end.
Proof.
  induction l as [|a l IH]; intros [|s]; try reflexivity; [destruct s; cbn; lia|]. cbn [subsets length pred].
  rewrite total_app, total_map. cbn [inner]. rewrite (total_add (total _) (inner g)), !IH.
  destruct s as [|s]; [now rewrite subsets_none|]. rewrite singles_counted.
  destruct s; [rewrite !ways_none; lia|]. destruct l as [|b [|c l]]; [cbn; lia..|]. cbn [length pred ways]. lia.
Qed.

Section Means.
  Variables (A : Type) (l : list A) (s : nat).
  Local Notation N := (Z.of_nat (length l)).
  Local Notation K := (Z.of_nat (length (subsets s l))).

  Lemma mean_of_singles f : N * total (total f) (subsets s l) = Z.of_nat s * K * total f l.
  Proof.
    destruct s as [|k]; [rewrite subsets_none; cbn; lia|]. rewrite singles_counted, subsets_length.
    destruct l; [cbn; lia|]. cbn [length pred]. rewrite ways_absorb. lia.
  Qed.

  Lemma mean_of_pairs g : N * (N - 1) * total (inner g) (subsets s l) = Z.of_nat s * (Z.of_nat s - 1) * K * inner g l.
  Proof.
    rewrite pairs_counted, subsets_length. destruct s as [|[|k]]; [lia..|]. destruct l as [|a [|b rest]]; [cbn [inner total fold_right]; lia..|].
    cbn [length pred]. replace (Z.of_nat (S (S k)) - 1) with (Z.of_nat (S k)) by lia.
    rewrite (Z.mul_shuffle0 (Z.of_nat (S (S k)))), ways_absorb, <- (Z.mul_assoc _ (ways _ _)), (Z.mul_comm (ways (S _) _)), ways_absorb. lia.
  Qed.
End Means.

Lemma square_of_total {A} (f : A -> Z) l : total f l ^ 2 = total (fun a => f a * f a) l + inner (fun a b => f a * f b) l.
Proof.
  rewrite <- (square_inner (fun a b => f a * f b)), Z.pow_2_r, <- total_scale.
  apply total_ext. intros a _. rewrite total_scale. lia.
Qed.

(** Drawing without repeats varies no more than tossing a coin for each entry. *)
Lemma variance_of_part {A} (f : A -> Z) l s : (s <= length l)%nat -> (forall a, In a l -> 0 <= f a) ->
  let N := Z.of_nat (length l) in
  4 * total (fun V => (N * total f V - Z.of_nat s * total f l) ^ 2) (subsets s l) <=
  N ^ 2 * Z.of_nat (length (subsets s l)) * total (fun a => f a * f a) l.
Proof.
  intros fits nonneg N. destruct (le_lt_dec (length l) 1) as [short|long].
  { unfold N. destruct l as [|a [|]], s as [|[|]]; cbn [length] in *; try lia; cbn [subsets map app total fold_right length]; nia. }
  pose (g a b := f a * f b).
  assert (products : 0 <= inner g l).
  { clear -nonneg. induction l as [|a l IH]; cbn [inner]; [lia|]. apply Z.add_nonneg_nonneg; [|auto with datatypes].
    rewrite <- (Z.mul_0_r (Z.of_nat (length l))), <- total_const. apply total_le. intros b listed.
    pose proof (nonneg a (or_introl eq_refl)). pose proof (nonneg b (or_intror listed)). unfold g. nia. }
  assert (squares : 0 <= total (fun a => f a * f a) l).
  { rewrite <- (Z.mul_0_r (Z.of_nat (length l))), <- total_const. apply total_le. intros. nia. }
  pose proof (square_of_total f l) as whole. fold g in whole. set (F := total f l) in *.
  rewrite (total_ext _ (fun V => N * N * total (fun a => f a * f a) V + N * N * inner g V + (-2 * N * Z.of_nat s * F) * total f V + (Z.of_nat s * F) ^ 2)).
  2: { intros V _. rewrite <- Z.mul_add_distr_l. unfold g. rewrite <- square_of_total. lia. }
  rewrite !total_add, !total_scale, total_const.
  pose proof (mean_of_singles A l s f) as first. pose proof (mean_of_singles A l s (fun a => f a * f a)) as second.
  pose proof (mean_of_pairs A l s g) as mixed. fold N F in first, second, mixed.
  set (K := Z.of_nat (length (subsets s l))) in *. set (Q := total (fun a => f a * f a) l) in *. set (z := Z.of_nat s) in *.
  set (S1 := total (total f) _) in *. set (S2 := total (total (fun a => f a * f a)) _) in *. set (S3 := total (inner g) _) in *.
  set (all := _ + K * _).
  assert (exact : (N - 1) * all = K * z * (N - z) * ((N - 1) * Q - inner g l)).
  { transitivity ((N - 1) * N * (N * S2) + N * (N * (N - 1) * S3) - 2 * (N - 1) * z * F * (N * S1) + (N - 1) * K * z ^ 2 * F ^ 2); [unfold all; ring|].
    rewrite first, second, mixed. replace (inner g l) with (F ^ 2 - Q) by lia. ring. }
  assert (0 <= K * z * (N - z) * inner g l) by (repeat apply Z.mul_nonneg_nonneg; lia).
  assert (0 <= (N - 1) * K * Q * ((N - 2 * z) * (N - 2 * z))) by (apply Z.mul_nonneg_nonneg; [repeat apply Z.mul_nonneg_nonneg; lia|apply Z.square_nonneg]).
  apply (Z.mul_le_mono_pos_l _ _ (N - 1)); lia.
Qed.

Section Parts.
  Variables (I : instance) (C doubtful : set) (p : Z).
  Hypothesis WF : well_formed I.
  Local Notation n := (size I).
  Local Notation listed := (filter doubtful (objects I)).
  Local Notation N := (Z.of_nat (length listed)).

  Lemma part_deviation u s : (u < n)%nat -> (s <= length listed)%nat ->
    (forall x, (x < n)%nat -> C x = true -> count n C * weight I u x <= 3 * p) ->
    let share := total (fun x => if C x then weight I u x else 0) in
    4 * count n C * total (fun V => (N * share V - Z.of_nat s * share listed) ^ 2) (subsets s listed) <=
    (3 * p * N) ^ 2 * Z.of_nat (length (subsets s listed)).
  Proof.
    intros Hu fits near. cbv zeta. set (f x := if C x then weight I u x else 0). pose proof (count_range n C).
    assert (nonneg : forall x, (x < n)%nat -> 0 <= f x) by (intros x Hx; unfold f; destruct (C x); [now apply WF|lia]).
    pose proof (variance_of_part f listed s fits ltac:(intros x [?%in_objects _]%filter_In; auto)) as variance. cbv zeta in variance.
    set (Q := total (fun a => f a * f a) listed) in *.
    assert (squares : count n C * Q <= 9 * p ^ 2).
    { destruct (Z.eq_dec (count n C) 0) as [->|some]; [nia|]. apply (Z.mul_le_mono_pos_r _ _ (count n C)); [lia|].
      unfold Q, objects. rewrite total_filter, Z.mul_shuffle0. termwise n x.
      assert (low : 0 <= f x) by auto. unfold f in *. destruct (C x) eqn:inside, (doubtful x); try nia.
      pose proof (Z.square_le_mono_nonneg (count n C * weight I u x) (3 * p) ltac:(nia) ltac:(auto)). lia. }
    apply (Z.mul_le_mono_nonneg_l _ _ (count n C)) in variance; [|lia].
    apply (Z.mul_le_mono_nonneg_l _ _ (N ^ 2 * Z.of_nat (length (subsets s listed)))) in squares; [lia|]. apply Z.mul_nonneg_nonneg; lia.
  Qed.

  Hypotheses (near : forall y, (y < n)%nat -> doubtful y = true -> reach I y C <= 2 * p) (p_nonneg : 0 <= p).

  Lemma crossing_small : crossing I C listed <= 2 * p * count n (without doubtful C).
  Proof.
    unfold crossing, objects. rewrite (total_ext _ (fun x => over n doubtful (fun y => if C x && negb (C y) then weight I x y else 0))) by (intros; apply total_filter).
    rewrite total_filter, over_swap. termwise n y. unfold without. destruct (doubtful y) eqn:Dy; [|cbn; lia].
    destruct (C y); cbn [andb negb]; [rewrite Z.mul_0_r; termwise n x; now destruct (doubtful x), (C x)|].
    rewrite Z.mul_1_r, <- (near y) by assumption. termwise n x. pose proof (weight_nonneg I WF y x). rewrite (weight_sym I WF x y) by assumption.
    destruct (doubtful x), (C x); cbn [andb]; lia.
  Qed.

  Lemma crossing_in_part r s : 0 < r -> 2 * r <= count n (complement C) -> r * Z.of_nat s < N + r ->
    r ^ 2 * total (crossing I C) (subsets s listed) <= 3 * (p * count n (complement C)) * Z.of_nat (length (subsets s listed)).
  Proof.
    intros Hr outliers equal. pose (g x y := if C x && negb (C y) then weight I x y else 0).
    assert (as_pairs : forall V, crossing I C V = inner g V).
    { intros V. unfold crossing. rewrite (square_inner g), (total_ext _ (fun _ => 0)), total_const; [lia|]. intros x _. unfold g. now destruct (C x). }
    rewrite (total_ext _ (inner g)) by auto. pose proof (mean_of_pairs nat listed s g) as mean. pose proof crossing_small as small. rewrite as_pairs in small.
    set (P := count n (complement C)) in *. set (K := Z.of_nat (length (subsets s listed))) in *.
    assert (0 <= p * P * K) by (repeat apply Z.mul_nonneg_nonneg; lia).
    destruct (le_lt_dec s 1) as [single|several]; [rewrite pairs_counted; destruct s as [|[|]]; lia|].
    pose proof (count_range n (without doubtful C)). set (q := count n (without doubtful C)) in *. set (z := Z.of_nat s) in *.
    assert (q_le_P : q <= P) by (termwise n y; unfold without, complement; destruct (doubtful y), (C y); cbn; lia).
    assert (q_le_N : q <= N).
    { rewrite <- (Z.mul_1_r N), <- total_const. unfold objects. rewrite total_filter. termwise n y. unfold without. destruct (doubtful y), (C y); cbn; lia. }
    assert (one_end : 0 <= r * (z - 1) <= N - 1) by nia. assert (long : 2 <= N) by nia.
    assert (other_end : 0 <= 2 * (r * z) * q <= 3 * P * N).
    { split; [nia|]. transitivity (2 * (N + r) * q); [apply Z.mul_le_mono_nonneg_r; lia|]. nia. }
    assert (both : r * (z - 1) * (2 * (r * z) * q) <= (N - 1) * (3 * P * N)) by (apply Z.mul_le_mono_nonneg; lia).
    apply (Z.mul_le_mono_nonneg_l _ _ (p * K)) in both; [|nia].
    apply (Z.mul_le_mono_nonneg_l _ _ (r * r * z * (z - 1) * K)) in small; [|repeat apply Z.mul_nonneg_nonneg; lia].
    apply (Z.mul_le_mono_pos_l _ _ (N * (N - 1))); [nia|]. rewrite Z.mul_shuffle3, mean. lia.
  Qed.
End Parts.

Lemma near_members I p best u x : uniform_metric I p -> optimal I (one_cluster best) ->
  (u < size I)%nat -> (x < size I)%nat -> reach I u best <= 2 * p -> best x = true ->
  count (size I) best * weight I u x <= 3 * p.
Proof.
  intros [WF M _ equal _] Best Hu Hx near inside. pose proof (through_set I WF M u x best Hu Hx).
  pose proof (optimum_stays I WF _ x None Best Hx ltac:(discriminate)) as stays.
  unfold one_cluster at 2 in stays. rewrite inside in stays. cbn [burden] in stays. rewrite equal in stays by assumption.
  replace (reach I x (cluster _ _)) with (reach I x best) in stays; [lia|].
  termwise (size I) v. unfold cluster, one_cluster. now destruct (best v).
Qed.

Lemma equal_penalties_le_cost I p C : uniform_metric I p -> p * count (size I) (complement C) <= cost I (one_cluster C).
Proof.
  intros [WF _ _ equal _]. rewrite <- penalties_le_cost by assumption. termwise (size I) v.
  rewrite equal by assumption. unfold outliers, complement, members, one_cluster. destruct (C v); cbn [negb]; lia.
Qed.
