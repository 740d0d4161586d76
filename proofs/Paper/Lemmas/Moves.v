(** The cost as a sum of burdens, and how it changes when one object moves. *)
From Minsum Require Export Paper.Lemmas.Costs.

(** A sum over the clusters has one term for a member, and none for an outlier. *)
Lemma sum_own_cluster I c v f : valid I c -> (v < size I)%nat ->
  sum (clusters I) (fun j => if cluster c j v then f j else 0) = match c v with Some j => f j | None => 0 end.
Proof.
  intros V Hv. unfold cluster. destruct (c v) as [own|] eqn:E; [|now termwise (clusters I) j].
  rewrite <- (sum_single (clusters I) own f) by eauto. termwise (clusters I) j. now rewrite Nat.eqb_sym.
Qed.

Lemma cluster_spec c j v : reflect (c v = Some j) (cluster c j v).
Proof. unfold cluster. destruct (c v) as [own|]; [destruct (Nat.eqb_spec own j)|]; constructor; congruence. Qed.

Definition forfeit (I : instance) (v : nat) (place : option nat) : Z := if place then 0 else penalty I v.

Section Moves.
  Variable I : instance.
  Hypothesis WF : well_formed I.
  Local Notation n := (size I).

  Let shared (a b : option nat) (w : Z) : Z :=
    match a, b with Some i, Some j => if (j =? i)%nat then w else 0 | _, _ => 0 end.

  Let shared_sym a b w : shared a b w = shared b a w.
  Proof. destruct a, b; cbn; now rewrite 1?Nat.eqb_sym. Qed.

  Let burden_split c v a : burden I c v a = sum n (fun u => shared a (c u) (weight I v u)) + forfeit I v a.
  Proof.
    destruct a as [j|]; cbn [burden forfeit shared]; [rewrite Z.add_0_r|rewrite sum_const; lia].
    termwise n u. unfold cluster. destruct (c u); lia.
  Qed.

  Let cost_square c :
    2 * cost I c = sum n (fun v => sum n (fun u => shared (c v) (c u) (weight I v u))) + 2 * sum n (fun v => forfeit I v (c v)).
  Proof.
    rewrite square_pairs by (intros v Hv; rewrite (weight_self I WF v Hv); destruct (c v); cbn; now rewrite ?Nat.eqb_refl).
    unfold cost. rewrite Z.mul_add_distr_l. f_equal. pairwise n v u.
    rewrite (shared_sym (c v)), (weight_sym I WF u v) by lia.
    unfold together. destruct (c v), (c u); cbn [shared]; lia.
  Qed.

  Lemma cost_by_burdens c : 2 * cost I c = sum n (fun v => burden I c v (c v) + forfeit I v (c v)).
  Proof. rewrite cost_square. termwise n v. rewrite burden_split. lia. Qed.

  Lemma burden_nonneg c v a : (v < n)%nat -> 0 <= burden I c v a.
  Proof. intros. destruct a; [now apply reach_nonneg|now apply WF]. Qed.

  Lemma burdens_le_cost c : sum n (fun v => burden I c v (c v)) <= 2 * cost I c.
  Proof.
    rewrite cost_by_burdens. termwise n v. pose proof (penalty_nonneg I WF v). destruct (c v); cbn [forfeit]; lia.
  Qed.

  Lemma sum_update (f : nat -> option nat -> Z) c v a : (v < n)%nat ->
    sum n (fun u => f u (update c v a u)) = sum n (fun u => f u (c u)) + (f v a - f v (c v)).
  Proof.
    intros Hv. rewrite <- (sum_single n v (fun u => f u a - f u (c u)) Hv).
    termwise n u. unfold update. destruct (u =? v)%nat; lia.
  Qed.

  Lemma cost_update c v a : (v < n)%nat -> cost I (update c v a) = cost I c + burden I c v a - burden I c v (c v).
  Proof.
    intros Hv. pose (row b := sum n (fun u => shared b (c u) (weight I v u))).
    assert (self : forall b b', shared b b' (weight I v v) = 0).
    { intros [i|] [j|]; cbn; auto. rewrite (weight_self I WF v Hv). now destruct (j =? i)%nat. }
    pose proof (cost_square (update c v a)) as moved.
    rewrite (sum_update (fun u b => sum n (fun x => shared b (update c v a x) (weight I u x)))), (sum_update (forfeit I)) in moved by auto.
    rewrite !(sum_update (fun x b => shared _ b (weight I v x))), !self in moved by auto.
    replace (sum n (fun u => sum n _)) with (sum n (fun u => sum n (fun x => shared (c u) (c x) (weight I u x))) + (row a - row (c v))) in moved.
    - pose proof (cost_square c). rewrite !burden_split. unfold row in moved. lia.
    - termwise n u. rewrite (sum_update (fun x b => shared (c u) b (weight I u x))) by auto.
      now rewrite !(shared_sym (c u) a), (shared_sym (c u) (c v)), (weight_sym I WF u v).
  Qed.

  Lemma valid_update c v a : valid I c -> (forall j, a = Some j -> (j < clusters I)%nat) -> valid I (update c v a).
  Proof. intros V Ha u j Hu. unfold update. destruct (u =? v)%nat; eauto. Qed.

  (** In an optimum, no single move helps. *)
  Lemma optimum_stays best v a : optimal I best -> (v < n)%nat -> (forall j, a = Some j -> (j < clusters I)%nat) ->
    burden I best v (best v) <= burden I best v a.
  Proof.
    intros [V least] Hv Ha. specialize (least _ (valid_update best v a V Ha)). rewrite cost_update in least by auto. lia.
  Qed.

  (** Objects that share a cluster are joined through their radii. *)
  Lemma cost_by_radii c radius : (forall v, (v < n)%nat -> forfeit I v (c v) <= radius v /\ 0 <= radius v) ->
    (forall v u j, (v < n)%nat -> (u < n)%nat -> c v = Some j -> c u = Some j -> weight I v u <= radius v + radius u) ->
    cost I c <= Z.of_nat n * sum n radius.
  Proof.
    intros covers joined. enough (2 * cost I c <= sum n (fun v => radius v * Z.of_nat n + sum n radius)) as twice.
    { replace (sum n (fun v => _ + _)) with (Z.of_nat n * sum n radius + sum n radius * Z.of_nat n) in twice; [lia|].
      termwise n v. lia. }
    rewrite cost_by_burdens. termwise n v. destruct (covers v) as [out nonneg]; [assumption|].
    destruct (c v) as [j|] eqn:own; cbn [burden forfeit] in *.
    - termwise n u. specialize (covers u). specialize (joined v u j). destruct (cluster_spec c j u); intuition lia.
    - assert (radius v <= sum n radius) by (apply term_le_sum; auto; intros; now apply covers). nia.
  Qed.
End Moves.
