(** Limits on sizes and on the outliers: the nodes that they leave empty, and
    their prices in the formula. *)
From Minsum Require Export Checker.Node Checker.Terms.

Definition mass_of_groups (nd : node) (x : nat -> bool) : Z := total (groups nd) (fun g => ind (x g) * bulk nd g).

(** False if the limits leave the node no clustering. *)
Definition has_room (P : input) (nd : node) : bool :=
  let R := ruled P in
  let staying := mass_of_groups nd (fun _ => true) in
  is_at_most (max_outliers R) (mass_out nd) &&
  match max_size R with
  | None => true
  | Some most =>
      every (groups nd) (fun g => negb (known_in nd g) || (bulk nd g <=? most)) &&
      (mass_of_groups nd (known_in nd) <=? k P * most) &&
      is_at_most (max_outliers R) (staying + mass_out nd - k P * most)
  end &&
  ((min_size R <=? 0) || (k P * min_size R <=? staying) && (k P <=? Z.of_nat (groups nd))).

(** The groups in x are a cluster within the limits. *)
Definition within_sizes (P : input) (nd : node) (x : nat -> bool) : Prop :=
  (0 < min_size (ruled P) -> min_size (ruled P) <= mass_of_groups nd x) /\
  at_most (max_size (ruled P)) (mass_of_groups nd x).

Lemma some_member P nd x : within_sizes P nd x -> 0 < min_size (ruled P) -> 1 <= total (groups nd) (fun g => ind (x g)).
Proof.
  intros [Least _] Pos. specialize (Least Pos). assert (H : 0 < mass_of_groups nd x) by lia. revert H.
  unfold mass_of_groups. clear. induction (groups nd) as [|G IH]; [easy|]. rewrite !total_S.
  assert (0 <= total G (fun g => ind (x g))) by (apply total_nonneg; intros; apply ind_range).
  destruct (x G); cbn [ind]; lia.
Qed.

Section Room.
  Context (P : input) (W : coherent P) (nd : node) (c cl : clustering) (R : reduces P nd c cl).
  Local Notation G := (groups nd).

  Lemma clusters_within a : (a < clusters P)%nat -> within_sizes P nd (has_label cl a).
  Proof. apply (group_sizes _ _ _ _ R). Qed.

  Lemma over_clusters f :
    total (clusters P) (fun a => total G (fun g => ind (has_label cl a g) * f g)) = total G (fun g => ind (inside cl g) * f g).
  Proof.
    rewrite total_swap. apply total_ext. intros g Hg. unfold has_label, inside. destruct (cl g) as [a|] eqn:E.
    - rewrite (total_pick_in _ a (fun _ => f g)) by apply (group_valid _ _ _ _ R g a Hg E). cbn [ind]. lia.
    - now rewrite total_zero.
  Qed.

  Lemma for_each_cluster x : total (clusters P) (fun _ => x) = k P * x.
  Proof. pose proof (k_positive W). rewrite total_const. cbn [posed clusters]. now rewrite Z2Nat.id by lia. Qed.

  Lemma more_groups x y : (forall g, x g = true -> y g = true) -> mass_of_groups nd x <= mass_of_groups nd y.
  Proof.
    intros H. apply total_le. intros g _. pose proof (bulk_nonneg _ _ _ _ R g). specialize (H g).
    destruct (x g), (y g); cbn [ind]; lia.
  Qed.

  Lemma has_room_sound : has_room P nd = true.
  Proof.
    pose proof (group_outliers _ _ _ _ R) as Cap. fold (mass_of_groups nd (fun g => negb (inside cl g))) in Cap.
    assert (Split : mass_of_groups nd (fun _ => true) = mass_of_groups nd (inside cl) + mass_of_groups nd (fun g => negb (inside cl g))).
    { unfold mass_of_groups. rewrite <- total_add. apply total_ext. intros g _. destruct (inside cl g); cbn [ind negb]; lia. }
    assert (Out : 0 <= mass_of_groups nd (fun g => negb (inside cl g))).
    { rewrite <- (more_groups (fun _ => false)) by easy. now apply total_nonneg. }
    unfold has_room. cbv zeta. rewrite !andb_true_iff. repeat split.
    - destruct (max_outliers _); cbn [is_at_most at_most] in *; lia.
    - destruct (max_size _) as [most|] eqn:U; [|reflexivity].
      assert (Each : forall a, (a < clusters P)%nat -> mass_of_groups nd (has_label cl a) <= most).
      { intros a [_ H]%clusters_within. now rewrite U in H. }
      assert (All : mass_of_groups nd (inside cl) <= k P * most).
      { unfold mass_of_groups. rewrite <- over_clusters, <- for_each_cluster. apply total_le, Each. }
      pose proof (more_groups _ _ (known_in_holds _ _ _ _ R)). rewrite !andb_true_iff. repeat split; [|lia|].
      + apply every_true. intros g Hg. destruct (known_in nd g) eqn:K; [|reflexivity].
        apply (known_in_holds _ _ _ _ R) in K. unfold inside in K. destruct (cl g) as [a|] eqn:E; [|easy].
        apply Z.leb_le. rewrite <- (Each a (group_valid _ _ _ _ R g a Hg E)), <- (more_groups (Nat.eqb g)).
        * unfold mass_of_groups. now rewrite total_pick_in.
        * intros h <-%Nat.eqb_eq. unfold has_label. rewrite E. apply Nat.eqb_refl.
      + destruct (max_outliers _); cbn [is_at_most at_most] in *; lia.
    - destruct (Z.leb_spec (min_size (ruled P)) 0) as [|Pos]; [reflexivity|]. apply andb_true_intro. split; apply Z.leb_le.
      + enough (k P * min_size (ruled P) <= mass_of_groups nd (inside cl)) by lia.
        unfold mass_of_groups. rewrite <- over_clusters, <- for_each_cluster. apply total_le. intros a [H _]%clusters_within. auto.
      + rewrite <- (Z.mul_1_r (k P)), <- (Z.mul_1_r (Z.of_nat G)), <- for_each_cluster, <- total_const.
        transitivity (total G (fun g => ind (inside cl g) * 1)); [|apply total_le; intros g _; now destruct (inside cl g)].
        rewrite <- over_clusters. apply total_le. intros a H%clusters_within. rewrite total_scale_r.
        pose proof (some_member _ _ _ H Pos). lia.
  Qed.
End Room.

(** Each group g of a cluster of mass M adds [price g] times M - [limit]. *)
Definition limit_term (nd : node) (price : nat -> Z) (limit : Z) : term := {|
  alone := fun g => - price g * limit;
  pairs := fun g => let a := price g in fun h => a * bulk nd h;
  refund := 0
|}.

Lemma limit_term_sound nd price limit x :
  (forall g, (g < groups nd)%nat -> price g * (mass_of_groups nd x - limit) <= 0) ->
  sound_at (groups nd) (limit_term nd price limit) x.
Proof.
  intros H. unfold sound_at, charge. cbn [limit_term alone pairs refund].
  rewrite <- (total_zero (groups nd) (fun _ => 0)) by reflexivity. apply total_le. intros g Hg%H.
  rewrite (total_ext _ _ (fun h => price g * (ind (x h) * bulk nd h))), total_scale by lia.
  unfold mass_of_groups in Hg. destruct (x g); cbn [ind]; lia.
Qed.
