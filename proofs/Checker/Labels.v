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
