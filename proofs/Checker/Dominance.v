(** Dominance: a clustering that breaks the decision is mended by moving one
    object, at no extra cost and within the node. *)
From Minsum Require Export Checker.Decisions.

(** The least that i pays for j in its cluster, and the most in all clusters together. *)
Definition least_pull (P : input) (is_in is_out : table bool) (i j : nat) : Z :=
  if is_in.[j] && (k P =? 1) then w P i j else if is_in.[j] || negb is_out.[j] then Z.min (w P i j) 0 else 0.

Definition most_pull (P : input) (is_in is_out : table bool) (i j : nat) : Z :=
  if is_in.[j] then w P i j else if is_out.[j] then 0 else Z.max (w P i j) 0.

(** A move changes sizes. So under limits, only what no clustering breaks is left. *)
Definition is_dominated (P : input) (above : path) (d : decision nat) : bool :=
  let n := objects P in
  let R := ruled P in
  let is_in := marked n puts_in above in
  let is_out := marked n puts_out above in
  let undecided i := (i <? n)%nat && negb is_in.[i] && negb is_out.[i] in
  match d, limited R with
  | Outside i, false => undecided i && (p P i <=? total n (least_pull P is_in is_out i))
  | Inside i, false =>
      undecided i && negb (marked n parts above).[i] && (total n (most_pull P is_in is_out i) / k P <=? p P i)
  | Inside i, true => undecided i && negb (is_at_most (max_outliers R) (mass R i))
  | _, _ => false
  end.

Fixpoint all_dominated (P : input) (above : path) (ds : list (decision nat)) : bool :=
  match ds with
  | [] => true
  | d :: rest => is_dominated P above d && all_dominated P (d :: above) rest
  end.

Definition move (c : clustering) (i : nat) (place : option nat) : clustering :=
  fun j => if (j =? i)%nat then place else c j.

Lemma move_self c i place : move c i place i = place.
Proof. unfold move. now rewrite Nat.eqb_refl. Qed.

Lemma move_other c i place j : j <> i -> move c i place j = c j.
Proof. unfold move. now intros ->%Nat.eqb_neq. Qed.

Lemma move_obeys n c above i place : obeys c above ->
  (marked n puts_in above).[i] = false -> (marked n puts_out above).[i] = false ->
  place = None \/ (marked n parts above).[i] = false -> obeys (move c i place) above.
Proof.
  intros O Hin Hout Hapart d D. specialize (O d D).
  assert (N : forall names, (marked n names above).[i] = false -> ~ In i (names d)).
  { intros names F ?. rewrite (proj2 (marked_spec _ _ _ _)) in F; [discriminate | eauto]. }
  apply N in Hin, Hout.
  destruct d as [a|a|a b|a b]; simpl in *; unfold inside, together in *;
    try (rewrite !move_other by tauto; exact O).
  destruct Hapart as [->|F%N]; [|simpl in F; rewrite !move_other by tauto; exact O].
  unfold move. destruct (a =? i)%nat, (b =? i)%nat; auto. now destruct (c a).
Qed.

(** Some one of m numbers is at most their mean, rounded down. *)
Lemma some_below_mean m f S : (0 < m)%nat -> total m f <= S -> exists a, (a < m)%nat /\ f a <= S / Z.of_nat m.
Proof.
  intros Hm HS. set (mean := S / Z.of_nat m).
  assert (H : forall n, (exists a, (a < n)%nat /\ f a <= mean) \/ Z.of_nat n * (mean + 1) <= total n f).
  { induction n as [|n [(a & ? & ?)|]]; [now right | left; eauto |]. rewrite total_S.
    destruct (Z_le_dec (f n) mean); [left; eauto | right; lia]. }
  destruct (H m); auto. pose proof (Z.mul_succ_div_gt S (Z.of_nat m)). unfold mean in *. lia.
Qed.

Section Sound.
  Context (P : input) (W : coherent P).
  Local Notation n := (objects P).

  Definition share (c : clustering) (i : nat) : Z := load P c i + ind (negb (inside c i)) * p P i.

  (** The cost is the share of object i, plus what does not depend on its place. *)
  Lemma cost_without c i : (i < n)%nat ->
    2 * cost P c = 2 * share c i + total n (except i (fun a =>
      total n (except i (fun j => ind (together c a j) * w P a j)) + 2 * (ind (negb (inside c a)) * p P a))).
  Proof.
    intros Hi. rewrite twice_cost, (total_except n i) by assumption. unfold share.
    match goal with |- _ + ?rest = _ + ?others => enough (rest = load P c i + others) by lia end.
    unfold load at 2. rewrite <- total_add. apply total_ext. intros a Ha. unfold except at 1 2.
    destruct (Nat.eqb_spec a i) as [->|N]; [rewrite (w_self W) by assumption; lia|].
    unfold load. rewrite (total_except n i), (together_sym c a i), (w_sym W a i) by assumption. lia.
  Qed.

  Lemma move_cost c i place : (i < n)%nat ->
    share (move c i place) i <= share c i -> cost P (move c i place) <= cost P c.
  Proof.
    intros Hi H. enough (2 * cost P (move c i place) <= 2 * cost P c) by lia.
    rewrite !(cost_without _ i Hi). apply Z.add_le_mono; [lia|].
    apply Z.eq_le_incl, total_ext. intros a _. unfold except. destruct (Nat.eqb_spec a i); auto.
    unfold inside, together. rewrite move_other by assumption. f_equal.
    apply total_ext. intros j _. destruct (Nat.eqb_spec j i); auto. now rewrite move_other.
  Qed.

  Lemma move_valid c i place : valid P c -> (forall a, place = Some a -> (a < clusters P)%nat) ->
    valid P (move c i place).
  Proof. intros V H j a. unfold move. destruct (j =? i)%nat; eauto. Qed.

  Lemma leaving_is_cheap c above i : valid P c -> obeys c above -> (i < n)%nat -> inside c i = true ->
    p P i <= total n (least_pull P (marked n puts_in above) (marked n puts_out above) i) ->
    share (move c i None) i <= share c i.
  Proof.
    intros V O Hi Hc H. unfold share. rewrite Hc. unfold inside, load at 1, together.
    rewrite move_self, total_zero by reflexivity. simpl. enough (p P i <= load P c i) by lia.
    rewrite H. apply total_le. intros j Hj. unfold least_pull. destruct (_ && _) eqn:E.
    - split_checks. rewrite (together_one P), Hc, (marked_in n c above j) by (auto; lia). simpl. lia.
    - destruct (_ || _) eqn:Out; [destruct (together c i j); simpl; lia|].
      apply orb_false_elim in Out as [_ Out%negb_false_iff%(marked_out n c above j O)].
      unfold together, inside in *. now destruct (c i), (c j).
  Qed.

  Lemma joining_is_cheap c above i : valid P c -> obeys c above -> (i < n)%nat -> inside c i = false ->
    total n (most_pull P (marked n puts_in above) (marked n puts_out above) i) / k P <= p P i ->
    exists a, (a < clusters P)%nat /\ share (move c i (Some a)) i <= share c i.
  Proof.
    intros V O Hi Hc H. pose proof (k_positive W). set (S := total n _) in H.
    destruct (some_below_mean (clusters P) (fun a => load P (move c i (Some a)) i) S) as (a & Ha & L).
    - simpl. lia.
    - unfold load. rewrite total_swap. apply total_le. intros j Hj. unfold most_pull.
      rewrite total_scale_r. destruct (Nat.eq_dec j i) as [->|N].
      { rewrite (w_self W) by assumption. repeat destruct (get _ _); lia. }
      pose proof (marked_out n c above j O) as Out. pose proof (marked_in n c above j O) as Inn. unfold inside in Out, Inn.
      destruct (c j) as [b|] eqn:E.
      + rewrite (total_ext _ _ (fun a => ind (b =? a)%nat * 1)), total_pick_in.
        * repeat destruct (get _ _); lia.
        * apply (V j b Hj E).
        * intros a _. unfold together. rewrite move_self, move_other, E, Nat.eqb_sym by assumption. lia.
      + rewrite total_zero; [repeat destruct (get _ _); lia|].
        intros a _. unfold together. now rewrite move_self, move_other, E.
    - exists a. split; auto. simpl in L. rewrite Z2Nat.id in L by lia.
      unfold share. rewrite Hc. unfold inside. rewrite move_self.
      replace (load P c i) with 0; [simpl; lia|]. symmetry. apply total_zero. intros j _.
      unfold together, inside in *. now destruct (c i).
  Qed.

  Lemma heavy_is_inside c i : sized P (ruled P) c -> (i < n)%nat ->
    is_at_most (max_outliers (ruled P)) (mass (ruled P) i) = false -> inside c i = true.
  Proof.
    intros [Cap _] Hi Heavy. destruct (inside c i) eqn:E; [reflexivity|]. unfold outlier_size in Cap.
    rewrite <- total_sum, (total_except _ i), E in Cap by assumption.
    match type of Cap with at_most _ (_ + ?others) => assert (0 <= others) end.
    { apply total_nonneg. intros j ?%(m_nonneg W). unfold except. now destruct (j =? i)%nat, (inside c j). }
    destruct (max_outliers _); cbn [at_most is_at_most] in *; lia.
  Qed.

  Lemma is_dominated_sound target above d :
    is_dominated P above d = true -> closed P target (d :: above) -> closed P target above.
  Proof.
    intros H C c V S O. destruct (holds c d) eqn:D; [auto using obeys_cons|].
    destruct d as [i|i| |]; try discriminate; unfold is_dominated in H; simpl in D;
      destruct (limited _) eqn:Free; try discriminate; split_checks;
      rewrite ?negb_true_iff, ?negb_false_iff, ?Nat.ltb_lt, ?Z.leb_le in *.
    - now rewrite heavy_is_inside in D.
    - destruct (joining_is_cheap c above i) as (a & ? & ?); auto.
      rewrite <- (move_cost c i (Some a)) by assumption. apply C; [apply move_valid; [|intros ? [= <-]]; assumption | now apply unlimited_sized |].
      apply obeys_cons; [|apply (move_obeys n); auto]. simpl. unfold inside. now rewrite move_self.
    - rewrite <- (move_cost c i None) by eauto using leaving_is_cheap. apply C; [now apply move_valid | now apply unlimited_sized |].
      apply obeys_cons; [|apply (move_obeys n); auto]. simpl. unfold inside. now rewrite move_self.
  Qed.

  Lemma all_dominated_sound target ds : forall above,
    all_dominated P above ds = true -> closed P target (rev_append ds above) -> closed P target above.
  Proof. induction ds; simpl; intros; split_checks; eauto using is_dominated_sound. Qed.
End Sound.
