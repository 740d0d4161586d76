(** Cuts: t (t-1) is not negative for an integer t, nor is its mean when each
    member of the cut is in the cluster by chance. *)
From Minsum Require Export Checker.Terms.

(** A member is a group or cell, with [true] for the sign +1. *)
Record cut := { cut_price : Z; cut_offset : Z; cut_members : list (nat * bool) }.

Definition signed (positive : bool) (x : Z) : Z := if positive then x else - x.

Definition own_part (c : cut) (positive : bool) : Z :=
  - cut_price c * (signed positive (2 * cut_offset c - 1) + 1).

(** The first entry cancels the pair of member A with itself. *)
Definition pair_parts (A : nat) (c : cut) (positive : bool) : list (nat * Z) :=
  let price := signed positive (cut_price c) in
  (A, cut_price c) :: map (fun m => (fst m, signed (negb (snd m)) price)) (cut_members c).

(** The term of the cuts on M groups or cells. *)
Definition cut_term (M : nat) (listed : list cut) : term :=
  let naming := buckets M (expand listed (fun c => map (fun m => (fst m, (c, snd m))) (cut_members c))) in
  {| alone := fun A => over naming.[A] (fun e => own_part (fst e) (snd e));
     pairs := fun A => let row := tally M (expand naming.[A] (fun e => pair_parts A (fst e) (snd e))) in
                       fun B => row.[B];
     refund := over listed (fun c => cut_price c * (cut_offset c * (cut_offset c - 1))) |}.

(** The term is sound when A is in the cluster with chance Y A / D. *)
Definition sound_by_chance (M : nat) (t : term) : Prop :=
  forall D Y, 0 < D -> (forall A, (A < M)%nat -> 0 <= Y A <= D) ->
  total M (fun A => Y A * (D * alone t A + total M (fun B => Y B * pairs t A B))) <= D * D * refund t.

Lemma sound_for_certain M t : sound_by_chance M t -> sound_term M t.
Proof.
  intros H x. specialize (H 1 (fun g => ind (x g)) eq_refl (fun g _ => ind_range (x g))).
  rewrite !Z.mul_1_l in H. rewrite <- H. apply total_le. lia.
Qed.

Section Chance.
  Context (D : Z) (Y : nat -> Z) (HD : 0 < D) (HY : forall A, 0 <= Y A <= D).

  Definition drift (ms : list (nat * bool)) : Z := over ms (fun m => signed (snd m) (Y (fst m))).
  Definition variance (ms : list (nat * bool)) : Z := over ms (fun m => Y (fst m) * (D - Y (fst m))).

  (** D * D times the mean of t (t-1). *)
  Definition mean (ms : list (nat * bool)) (o : Z) : Z :=
    (o * D + drift ms) * (o * D + drift ms - D) + variance ms.

  Lemma mean_nonneg ms : forall o, 0 <= mean ms o.
  Proof.
    induction ms as [|[A s] ms IH]; intros o.
    - replace (mean [] o) with (D * D * (o * (o - 1))) by (unfold mean, drift, variance; rewrite !over_nil; ring).
      apply Z.mul_nonneg_nonneg; nia.
    - apply (Z.mul_nonneg_cancel_l D); [exact HD|].
      replace (D * _) with (Y A * mean ms (o + signed s 1) + (D - Y A) * mean ms o).
      + specialize (HY A). apply Z.add_nonneg_nonneg; apply Z.mul_nonneg_nonneg; auto; lia.
      + unfold mean, drift, variance. rewrite !over_cons. destruct s; cbn [signed fst snd]; ring.
  Qed.

  Lemma pair_parts_sum A c s :
    over (pair_parts A c s) (fun e => Y (fst e) * snd e) = cut_price c * (Y A - signed s (drift (cut_members c))).
  Proof.
    unfold pair_parts, drift. rewrite over_cons, over_map.
    rewrite (over_ext _ _ (fun m => - signed s (cut_price c) * signed (snd m) (Y (fst m)))), over_scale.
    - destruct s; simpl; ring.
    - intros [B []] _; simpl; ring.
  Qed.

  Lemma one_cut c : 0 <= cut_price c ->
    over (cut_members c) (fun m => Y (fst m) *
      (D * own_part c (snd m) + cut_price c * (Y (fst m) - signed (snd m) (drift (cut_members c)))))
    <= D * D * (cut_price c * (cut_offset c * (cut_offset c - 1))).
  Proof.
    intros Hp. pose proof (Z.mul_nonneg_nonneg _ _ Hp (mean_nonneg (cut_members c) (cut_offset c))) as H.
    rewrite (over_ext _ _ (fun m =>
      - cut_price c * (D * (2 * cut_offset c - 1) + drift (cut_members c)) * signed (snd m) (Y (fst m)) +
      - cut_price c * (Y (fst m) * (D - Y (fst m))))).
    - rewrite over_add, !over_scale. fold (drift (cut_members c)) (variance (cut_members c)). unfold mean in H. lia.
    - intros [A []] _; unfold own_part; simpl; ring.
  Qed.
End Chance.

Lemma cut_term_sound M listed : (forall c, In c listed -> 0 <= cut_price c) -> sound_by_chance M (cut_term M listed).
Proof.
  intros Hp D Y0 HD HY0. set (Y A := ind (A <? M)%nat * Y0 A).
  assert (HY : forall A, 0 <= Y A <= D).
  { intros A. unfold Y. destruct (Nat.ltb_spec A M) as [H%HY0|]; simpl; lia. }
  cbn [cut_term alone pairs refund]. set (keyed := expand listed _).
  set (part A (e : cut * bool) :=
    D * own_part (fst e) (snd e) + cut_price (fst e) * (Y A - signed (snd e) (drift Y (cut_members (fst e))))).
  rewrite (total_ext M _ (fun A => over (buckets M keyed).[A] (fun e => Y0 A * part A e))).
  - rewrite total_buckets. unfold keyed. rewrite over_expand, <- over_scale. apply over_le. intros c Hc.
    rewrite <- (one_cut D Y HD HY c (Hp c Hc)), over_map. apply over_le. intros m _.
    cbn [fst snd]. now rewrite Z.mul_assoc.
  - intros A _. rewrite total_tally, over_expand, over_scale, <- (over_scale _ D), <- over_add. f_equal.
    apply over_ext. intros e _. unfold part. f_equal. rewrite <- pair_parts_sum.
    apply over_ext. intros. apply Z.mul_assoc.
Qed.
