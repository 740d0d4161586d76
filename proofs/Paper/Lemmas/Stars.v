(** The factor 2 for k clusters. *)
From Coq Require Import QArith.
From Minsum Require Export Paper.Lemmas.Costs.
Open Scope Z_scope.

Lemma unused_object n (taken : list nat) : (length taken < n)%nat -> exists v, (v < n)%nat /\ ~ In v taken.
Proof.
  intros L. destruct (Forall_Exists_dec (fun v => In v taken) (fun v => in_dec Nat.eq_dec v taken) (seq 0 n)) as [all|some].
  - rewrite Forall_forall in all. apply NoDup_incl_length in all; [|apply seq_NoDup]. rewrite seq_length in all. lia.
  - apply Exists_exists in some as (v & Hv%in_seq & ?). exists v. split; [lia|auto].
Qed.

Section Stars.
  Variable I : instance.
  Local Notation n := (size I).
  Local Notation k := (clusters I).

  Lemma cost_by_cluster c : well_formed I -> valid I c ->
    2 * cost I c = sum k (fun a => between I (cluster c a) (cluster c a)) + 2 * over n (outliers c) (penalty I).
  Proof.
    intros WF V. rewrite cost_split, Z.mul_add_distr_l. f_equal.
    transitivity (2 * sum k (fun a => pairs n (fun i j => if cluster c a i && cluster c a j then weight I i j else 0))).
    - f_equal. rewrite pairs_swap. pairwise n i j. unfold together, cluster. destruct (c i) as [own|] eqn:E; [|now termwise k a].
      etransitivity; [symmetry; apply (sum_single k own (fun _ => _)), (V i); auto|]. termwise k a.
      rewrite (Nat.eqb_sym own a). destruct (Nat.eqb_spec a own) as [->|]; auto. destruct (c j); auto. now rewrite Nat.eqb_sym.
    - termwise k a. now rewrite between_pairs.
  Qed.

  (** The labels below j get a centre each: a central member, or else an object
      that is no other label's centre, be that an earlier or a later one. *)
  Lemma central_centres c : (k <= n)%nat -> exists centre, distinct_centres I centre /\
    forall a, (a < k)%nat -> count n (cluster c a) * reach I (centre a) (cluster c a) <= between I (cluster c a) (cluster c a).
  Proof.
    intros K. pose (used a := 0 < count n (cluster c a)).
    pose (central (centre : nat -> nat) a := (centre a < n)%nat /\ cluster c a (centre a) = true /\
            reach I (centre a) (cluster c a) * count n (cluster c a) <= between I (cluster c a) (cluster c a)).
    assert (chosen : forall j, exists centre, forall a, (a < j)%nat -> used a -> central centre a).
    { induction j as [|j [centre H]]; [now exists id|].
      destruct (Z_lt_le_dec 0 (count n (cluster c j))) as [(z & Hz)%central_member|].
      - exists (update centre j z). intros a Ha U. unfold central, update. destruct (Nat.eqb_spec a j) as [->|]; auto. apply H; auto; lia.
      - exists centre. intros a Ha U. apply H; auto. unfold used in U. destruct (Nat.eq_dec a j); subst; lia. }
    assert (spread : forall j, (j <= k)%nat -> exists centre, (forall a, (a < k)%nat -> used a -> central centre a) /\
              forall a, (a < j)%nat -> (centre a < n)%nat /\ forall b, (b < k)%nat -> b <> a -> used b \/ (b < j)%nat -> centre a <> centre b).
    { induction j; intros J; [destruct (chosen k) as [centre H]; now exists centre|].
      destruct IHj as (centre & H & D); [lia|]. destruct (Z_lt_le_dec 0 (count n (cluster c j))) as [U|U].
      - exists centre. split; auto. intros a Ha. destruct (Nat.eq_dec a j) as [->|].
        + destruct (H j J U) as (R & Cj & _). split; auto. intros b Hb ? [Ub|] E.
          * destruct (H b Hb Ub) as (_ & Cb & _). rewrite <- E in Cb. unfold cluster in Cj, Cb.
            destruct (c (centre j)); [rewrite Nat.eqb_eq in *; lia|discriminate].
          * apply (proj2 (D b ltac:(lia)) j); auto.
        + destruct (D a) as [R N]; [lia|]. split; auto. intros b Hb ? Ub. apply N; auto.
          destruct (Nat.eq_dec b j) as [->|]; auto. destruct Ub; auto. right; lia.
      - destruct (unused_object n (map centre (seq 0 j ++ seq (S j) (k - S j)))) as (v & Hv & new).
        { rewrite map_length, app_length, !seq_length. lia. }
        assert (fresh : forall b, (b < k)%nat -> b <> j -> v <> centre b).
        { intros b ? ? ->. apply new, in_map. rewrite in_app_iff, !in_seq. lia. }
        exists (update centre j v). unfold central, update. split.
        + intros a Ha Ua. destruct (Nat.eqb_spec a j) as [->|]; [unfold used in Ua; lia|now apply H].
        + intros a Ha. destruct (Nat.eqb_spec a j) as [->|]; (split; [try apply D; lia|]).
          all: intros b Hb ? Ub; destruct (Nat.eqb_spec b j); try lia; auto.
          * apply not_eq_sym, fresh; lia.
          * apply D; try lia. destruct Ub; auto. right; lia. }
    destruct (spread k (le_n k)) as (centre & H & D). exists centre. split.
    - intros a Ha. destruct (D a Ha) as [R N]. split; auto. intros b Hb. apply N; try right; lia.
    - intros a Ha. destruct (Z_lt_le_dec 0 (count n (cluster c a))) as [U|U]; [destruct (H a Ha U); lia|].
      pose proof (count_range n (cluster c a)). replace (count n (cluster c a)) with 0 by lia. rewrite Z.mul_0_l.
      termwise n i. now rewrite (count_zero n (cluster c a) i) by lia.
  Qed.

  Lemma least_star_within c centre : well_formed I -> metric I -> (k <= n)%nat -> least_star I c centre -> within I 2 c.
  Proof.
    intros WF M K (V & D & least). apply within_fraction; auto. intros other Vo.
    destruct (central_centres other K) as (centre' & D' & central). specialize (least other centre' Vo D').
    pose proof (cost_by_cluster c WF V). pose proof (cost_by_cluster other WF Vo).
    pose proof (penalties_nonneg I WF (outliers other)). apply sum_le in central. unfold star_cost in least.
    assert (sum k (fun a => between I (cluster c a) (cluster c a)) <=
            2 * sum k (fun a => count n (cluster c a) * reach I (centre a) (cluster c a))); [|lia].
    termwise k a. apply star_above; auto. now apply D.
  Qed.

  Lemma star_cost_ext c c' centre centre' :
    (forall i, (i < n)%nat -> c i = c' i) -> (forall a, (a < k)%nat -> centre a = centre' a) ->
    star_cost I c centre = star_cost I c' centre'.
  Proof.
    intros C E. unfold star_cost, cluster, outliers, complement, members. f_equal.
    - apply sum_ext. intros a Ha. rewrite E by auto. f_equal; termwise n i; now rewrite C.
    - termwise n i. now rewrite C.
  Qed.

  Lemma star_is_least : (k <= n)%nat -> least_star I (fst (star I)) (snd (star I)).
  Proof.
    intros K. unfold star.
    destruct (cheapest_spec (fun s => star_cost I (fst s) (snd s)) (list_prod (all_clusterings I) (all_centres I))
                (fun _ => None, fun a => a)) as [member least].
    destruct (cheapest _ _ _) as [c centre]. cbn [fst snd] in *. apply and_assoc.
    split.
    - destruct member as [[= <- <-]|[V%all_clusterings_valid [R D]%filter_In]%in_prod_iff].
      + split; [discriminate|]. intros a Ha. split; intros; lia.
      + split; auto. intros a Ha. split.
        * apply in_map_iff in R as (l & <- & Hl). eapply in_objects, tuples_sound; eauto.
        * intros b Hb. rewrite forallb_forall in D. specialize (D a ltac:(apply in_seq; lia)).
          rewrite forallb_forall in D. apply Nat.eqb_neq, negb_true_iff, D, in_seq. lia.
    - intros c' centre' (c'' & Hc & C)%all_clusterings_complete D.
      destruct (tuples_complete (objects I) k centre' 0%nat) as (l & Hl & E); [intros; now apply in_objects, D|].
      rewrite <- (star_cost_ext _ _ _ _ C E). apply (least (_, _)). right. apply in_prod; auto.
      apply filter_In. split; [apply in_map_iff; eauto|].
      apply forallb_forall. intros a Ha%in_seq. apply forallb_forall. intros b Hb%in_seq.
      rewrite !E by lia. apply negb_true_iff, Nat.eqb_neq, D; lia.
  Qed.
End Stars.
