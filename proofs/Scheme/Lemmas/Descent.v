(** The descent answers the linear program. A clustering c is also a point of
    the dual, whose value is the cost of c less half of what the objects could
    each gain by moving. Every move lowers a potential by its gain, so the gains
    cannot stay large. *)
From Minsum Require Export Scheme.Algorithm Paper.Lemmas.Moves.

Section Descent.
  Variables (I : instance) (t : nat) (r : positive) (G : guess).
  Hypothesis WF : well_formed I.
  Local Notation n := (size I).
  Local Notation k := (clusters I).
  Local Notation expected := (expected I t r G).
  Local Notation price := (price I t r G).
  Local Notation start := (start I t r G).

  Let scale_nonneg : 0 <= scale t r.
  Proof. unfold scale, resolution. lia. Qed.

  Lemma in_places v j : In (Some j) (places I r G v) <-> (j < k)%nat /\ candidate I r G j v = true.
  Proof.
    unfold places. cbn [In]. rewrite in_map_iff. setoid_rewrite filter_In. setoid_rewrite in_seq. split.
    - intros [[=]|(i & [= ->] & ? & ?)]. split; [lia|assumption].
    - intros [? ?]. right. exists j. repeat split; auto. lia.
  Qed.

  Definition allowed (c : clustering) : Prop := forall v, (v < n)%nat -> In (c v) (places I r G v).

  Lemma allowed_valid c : allowed c -> valid I c.
  Proof. intros A v j Hv%A E. rewrite E in Hv. now apply in_places in Hv. Qed.

  Lemma start_spec v : In (start v) (places I r G v) /\ forall a, In a (places I r G v) -> expected v (start v) <= expected v a.
  Proof.
    unfold Algorithm.start. destruct (cheapest_spec (expected v) (places I r G v) None) as [member least].
    split; [destruct member as [<-|]; [now left|assumption]|]. intros a Ha. apply least. now right.
  Qed.

  Lemma start_allowed : allowed start.
  Proof. intros v _. apply start_spec. Qed.

  Definition gain (c : clustering) : Z := - change I t r G c (best_move I t r G c).

  Lemma gain_spec c : 0 <= gain c /\
    (0 < gain c -> let (v, a) := best_move I t r G c in (v < n)%nat /\ In a (places I r G v)) /\
    forall v a, (v < n)%nat -> In a (places I r G v) -> price c v (c v) - gain c <= price c v a.
  Proof.
    unfold gain, best_move. set (moves := flat_map _ _).
    destruct (cheapest_spec (change I t r G c) moves (0%nat, c 0%nat)) as [member least]. repeat split.
    - specialize (least _ (or_introl eq_refl)). cbn [change] in least. lia.
    - destruct member as [<-|(v & Hv%in_objects & (a & <- & Ha)%in_map_iff)%in_flat_map]; [cbn [change]; lia|auto].
    - intros v a Hv%in_objects Ha. assert (listed : In (v, a) moves) by (apply in_flat_map; eauto using in_map).
      specialize (least _ (or_intror listed)). cbn [change] in least. lia.
  Qed.

  Definition potential (c : clustering) : Z := scale t r * cost I c + sum n (fun v => expected v (c v)).

  Lemma potential_update c v a : (v < n)%nat -> potential (update c v a) = potential c + change I t r G c (v, a).
  Proof. intros Hv. unfold potential, change, Algorithm.price. rewrite cost_update, (sum_update I expected) by assumption. lia. Qed.

  Lemma potential_floor c : allowed c -> sum n (fun v => expected v (start v)) <= potential c.
  Proof.
    intros A. pose proof (cost_nonneg I WF c). unfold potential.
    enough (sum n (fun v => expected v (start v)) <= sum n (fun v => expected v (c v))) by nia.
    termwise n v. now apply start_spec, A.
  Qed.

  Lemma move_allowed c : allowed c -> 0 < gain c ->
    let moved := update c (fst (best_move I t r G c)) (snd (best_move I t r G c)) in
    allowed moved /\ potential moved = potential c - gain c.
  Proof.
    intros A listed%gain_spec. unfold gain. destruct (best_move I t r G c) as [v a], listed as [Hv Ha]. cbn [fst snd]. split.
    - intros u Hu. unfold update. destruct (Nat.eqb_spec u v) as [->|other]; auto.
    - rewrite potential_update by assumption. lia.
  Qed.

  Lemma descend_valid moves : forall c, allowed c -> valid I (descend I t r G moves c).
  Proof.
    induction moves as [|moves IH]; intros c A; cbn [descend]; [now apply allowed_valid|].
    destruct (Z.ltb_spec (change I t r G c (best_move I t r G c)) 0); [|now apply allowed_valid].
    cbn [cheapest fold_left]. destruct (_ <? _); [apply IH, move_allowed; unfold gain; auto; lia|now apply allowed_valid].
  Qed.

  Section Point.
    Variables (D : Z) (x : nat -> nat -> Z).
    Hypothesis Feasible : feasible I r G D x.

    (** An object gains no more by spreading itself as x does than by its best move. *)
    Lemma spread_price c v : (v < n)%nat ->
      D * (price c v (c v) - gain c) <= (D - sum k (fun j => x j v)) * price c v None + sum k (fun j => x j v * price c v (Some j)).
    Proof.
      intros Hv. destruct (proj2 Feasible v Hv) as [at_most shares]. destruct (gain_spec c) as (_ & _ & least).
      pose proof (least v None Hv (or_introl eq_refl)) as out. set (floor := price c v (c v) - gain c) in *.
      enough (floor * sum k (fun j => x j v) <= sum k (fun j => x j v * price c v (Some j))) by nia.
      termwise k j. destruct (shares j) as [nonneg closed]; [assumption|].
      destruct (candidate I r G j v) eqn:open; [|rewrite closed; lia].
      rewrite Z.mul_comm. apply Z.mul_le_mono_nonneg_l, least, in_places; auto.
    Qed.

    Lemma reach_by_pull C y : sum n (fun v => y v * reach I v C) = over n C (pull I y).
    Proof.
      transitivity (sum n (fun v => sum n (fun u => if C u then weight I u v * y v else 0))).
      - termwise n v. termwise n u. rewrite (weight_sym I WF u v) by assumption. destruct (C u); lia.
      - rewrite sum_swap. termwise n u. destruct (C u); [reflexivity|now termwise n v].
    Qed.

    (** Weak duality, with c as the dual point. *)
    Lemma cost_by_gain c : allowed c ->
      2 * D * scale t r * cost I c - scaled_value I t r G D x <= D * Z.of_nat n * gain c.
    Proof.
      intros A. pose proof (allowed_valid c A) as V. pose (e j := estimate I t r (G j)).
      pose (forfeits := sum n (fun v => penalty I v * (D - sum k (fun j => x j v)))).
      assert (replies : D * scale t r * (2 * cost I c) + D * sum k (fun j => over n (cluster c j) (e j)) - D * gain c * Z.of_nat n <=
                        2 * scale t r * forfeits + sum k (fun j => sum n (fun v => x j v * price c v (Some j)))).
      { rewrite cost_by_burdens by assumption. unfold over. rewrite !(sum_swap k). termwise n v.
        rewrite (sum_own_cluster I c v (fun j => e j v)) by assumption. pose proof (spread_price c v ltac:(assumption)) as reply.
        unfold Algorithm.price at 1 2 in reply. unfold e. destruct (c v); cbn [Algorithm.expected burden forfeit] in *; lia. }
      unfold scaled_value. fold forfeits. set (terms := sum k (fun j => over n (candidate I r G j) _)).
      enough (sum k (fun j => sum n (fun v => x j v * price c v (Some j))) <= terms + D * sum k (fun j => over n (cluster c j) (e j))) by lia.
      termwise k j. transitivity (sum n (fun v => x j v * e j v) + scale t r * sum n (fun v => x j v * reach I v (cluster c j))).
      { termwise n v. unfold Algorithm.price, e. cbn [Algorithm.expected burden]. lia. }
      rewrite reach_by_pull. termwise n v. unfold e.
      destruct (proj2 (proj2 Feasible v ltac:(assumption)) j) as [_ closed]; [assumption|].
      destruct (candidate I r G j v) eqn:open; [destruct (cluster c j v); lia|]. rewrite closed by reflexivity.
      destruct (cluster_spec c j v) as [own|]; [|lia].
      specialize (A v ltac:(assumption)). rewrite own in A. apply in_places in A as [_ ?]. congruence.
    Qed.

    Lemma descend_near moves : forall c, allowed c ->
      Z.of_nat moves * (2 * D * scale t r * cost I (descend I t r G moves c) - scaled_value I t r G D x) <=
      D * Z.of_nat n * (potential c - sum n (fun v => expected v (start v))).
    Proof.
      pose proof (proj1 Feasible) as HD. assert (weights : 0 <= D * Z.of_nat n /\ 0 <= 2 * D * scale t r) by nia.
      induction moves as [|moves IH]; intros c A; pose proof (potential_floor c A) as floor.
      { apply Z.mul_nonneg_nonneg; lia. }
      pose proof (cost_by_gain c A) as here. cbn [descend].
      destruct (Z.ltb_spec (change I t r G c (best_move I t r G c)) 0) as [gains|stable].
      - destruct (move_allowed c A) as [later%IH falls]; [unfold gain; lia|]. rewrite falls in later.
        set (rest := descend _ _ _ _ _ _) in *. destruct (cheapest_spec (cost I) [rest] c) as [_ least].
        pose proof (least c (or_introl eq_refl)) as le_here. pose proof (least rest (or_intror (or_introl eq_refl))) as le_later.
        apply (Z.mul_le_mono_nonneg_l _ _ (2 * D * scale t r)) in le_here, le_later; try lia.
        apply (Z.mul_le_mono_nonneg_l _ _ (Z.of_nat moves)) in le_later; lia.
      - replace (gain c) with 0 in here by (pose proof (proj1 (gain_spec c)); unfold gain in *; lia).
        transitivity 0; [apply Z.mul_nonneg_nonpos|apply Z.mul_nonneg_nonneg]; lia.
    Qed.

    Lemma answer_near :
      7 * resolution r * Z.of_nat n * (2 * D * scale t r * cost I (answer I t r G) - scaled_value I t r G D x) <=
      D * scale t r * cost I start.
    Proof.
      pose proof (descend_near (most_moves I r) start start_allowed) as near. fold (answer I t r G) in near.
      unfold most_moves in near at 1. unfold potential in near. rewrite Z2Nat.id in near by (unfold resolution; nia).
      destruct (Z.eq_dec (Z.of_nat n) 0) as [->|occupied].
      - rewrite Z.mul_0_r. pose proof (proj1 Feasible). pose proof (cost_nonneg I WF start). repeat apply Z.mul_nonneg_nonneg; lia.
      - apply (Z.mul_le_mono_pos_l _ _ (Z.of_nat n)); [lia|]. unfold answer in *. lia.
    Qed.
  End Point.

  Lemma answer_valid : valid I (answer I t r G).
  Proof. apply descend_valid, start_allowed. Qed.
End Descent.
