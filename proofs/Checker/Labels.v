(** The labels: that they are a clustering, its cost, and its star cost. *)
From Minsum Require Export Checker.Input.

Definition is_outlier (cert : certificate) (i : nat) : bool := (labels cert).[i] <? 0.

Definition is_clustering (P : input) (cert : certificate) : bool :=
  (count (labels cert) =? objects P)%nat && all (labels cert) (within (-1) (k P - 1)).

Lemma is_clustering_sound P cert : is_clustering P cert = true -> valid P (clustering_of cert).
Proof.
  intros [N%Nat.eqb_eq H]%andb_prop i a Hi. simpl in *. rewrite <- N in Hi.
  apply (all_spec _ _ H), within_spec in Hi. unfold clustering_of.
  destruct (Z.ltb_spec (labels cert).[i] 0); intros [=]. lia.
Qed.

Definition labels_cost (P : input) (cert : certificate) : Z :=
  let label := labels cert in
  total (objects P) (fun i =>
    if is_outlier cert i then p P i else total i (fun j => if label.[i] =? label.[j] then w P i j else 0)).

Lemma labels_cost_eq P cert : labels_cost P cert = cost P (clustering_of cert).
Proof.
  unfold cost. rewrite <- !total_sum, <- total_add. apply total_ext. intros i _. rewrite <- total_sum.
  unfold is_outlier, together, clustering_of. simpl. destruct (Z.ltb_spec (labels cert).[i] 0).
  - rewrite total_const. lia.
  - rewrite Z.add_0_r. apply total_ext. intros j _.
    destruct (Z.ltb_spec (labels cert).[j] 0), (Z.eqb_spec (labels cert).[i] (labels cert).[j]); try lia;
      destruct (Nat.eqb_spec (Z.to_nat (labels cert).[i]) (Z.to_nat (labels cert).[j])); lia.
Qed.

Definition star_holds (P : input) (cert : certificate) (s : star_claim) : bool :=
  let label := labels cert in
  let centre := centres s in
  let spoke i :=
    total (objects P) (fun j => if label.[i] =? label.[j] then 1 else 0) *
    w P (Z.to_nat centre.[Z.to_nat label.[i]]) i in
  (entries centre <=? k P) && all centre (within 0 (Z.of_nat (objects P) - 1)) &&
  all label (fun a => a <? entries centre) &&
  (total (objects P) (fun i => if is_outlier cert i then p P i else spoke i) =? star_cost s) &&
  (claimed_cost cert <=? star_cost s).

(** * The rules *)

Definition size_where (P : input) (x : nat -> bool) : Z := total (objects P) (fun i => if x i then mass (ruled P) i else 0).

(** As k may be too large to count to, only the clusters in use are tried. *)
Definition obeys_rules (P : input) (c : clustering) : bool :=
  let R := ruled P in
  let n := objects P in
  forallb (holds c) (links R) &&
  is_at_most (max_outliers R) (size_where P (fun i => negb (inside c i))) &&
  ((min_size R <=? 0) || (k P <=? Z.of_nat n) && every (Z.to_nat (k P)) (fun a => min_size R <=? size_where P (has_label c a))) &&
  match max_size R with
  | None => true
  | Some most => (0 <=? most) && every n (fun i => match c i with Some a => size_where P (has_label c a) <=? most | None => true end)
  end.

Lemma obeys_rules_sound (P : input) c : coherent P -> valid P c -> obeys_rules P c = true -> allowed P (ruled P) c.
Proof.
  intros W V [[[Links Cap]%andb_prop Least]%andb_prop Most]%andb_prop. split; [assumption|].
  split; [|exact (proj1 (forallb_forall _ _) Links)]. split.
  - unfold outlier_size. rewrite <- total_sum, (total_ext _ _ (fun i => if negb (inside c i) then mass (ruled P) i else 0)).
    + destruct (max_outliers _); [now apply Z.leb_le | easy].
    + intros i _. now destruct (inside c i).
  - intros a Ha. unfold cluster_size. rewrite <- total_sum. change (total _ _) with (size_where P (has_label c a)). split.
    + apply orb_prop in Least as [?|[_ Least]%andb_prop]; [|apply Z.leb_le, (every_spec _ _ Least a Ha)].
      transitivity 0; [lia|]. apply total_nonneg. intros i ?%(m_nonneg W). now destruct (has_label c a i).
    + destruct (max_size _) as [most|]; [|easy]. apply andb_prop in Most as [? Most]. cbn [at_most].
      destruct (Z_le_dec (size_where P (has_label c a)) most) as [|Over]; [assumption|].
      unfold size_where. rewrite total_zero; [lia|]. intros i Hi%(every_spec _ _ Most). unfold has_label at 1.
      destruct (c i) as [b|]; [|reflexivity]. destruct (Nat.eqb_spec b a) as [->|]; lia.
Qed.
