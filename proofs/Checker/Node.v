(** A path reduces the problem to one on groups, plus an amount that every
    clustering of the node pays. *)
From Minsum Require Export Checker.Groups.

Record node := {
  groups : nat;
  group : nat -> option nat;                (* of an object *)
  joint : nat -> nat -> Z;                  (* W(g,h) *)
  left_out : nat -> Z;                      (* p(g) *)
  known_in : nat -> bool;
  kept_from : nat -> list (nat * unit);     (* the groups that g is apart from *)
  bulk : nat -> Z;                          (* m(g) *)
  mass_out : Z;                             (* of the objects decided out *)
  complete : bool;                          (* each object is out, settled or in a group *)
  paid : Z                                  (* P *)
}.

Definition apart_groups (gr : grouping) (d : decision nat) : list (nat * (nat * unit)) :=
  match d with
  | Apart i j =>
      match (group_of gr).[i], (group_of gr).[j] with
      | Some g, Some h => [(g, (h, tt)); (h, (g, tt))]
      | _, _ => []
      end
  | _ => []
  end.

Definition splits_group (settled : nat -> bool) (gr : grouping) (d : decision nat) : bool :=
  match d with
  | Apart i j =>
      match (group_of gr).[i], (group_of gr).[j] with
      | Some g, Some h => (g =? h)%nat && negb (i =? j)%nat
      | _, _ => settled i && settled j
      end
  | _ => false
  end.

Section Node.
  (** If [settles] is set, the objects known to be in are settled in the one cluster. *)
  Context (P : input) (is_in is_out : table bool) (settles : bool) (settled : nat -> bool) (gr : grouping).
  Local Notation n := (objects P).
  Local Notation G := (count (head gr)).

  Definition weights_to_settled : table Z :=
    let listed := gather n (fun j => if settled j then [j] else []) in
    tabulate n (fun i => over listed (w P i)).

  Definition between (members : table (list nat)) (g h : nat) : Z :=
    over members.[g] (fun i => over members.[h] (fun j => w P i j)).

  (** In or out, an object pays the lesser of its penalty and its weight to the settled. *)
  Definition certain (to_settled : table Z) (i : nat) : Z :=
    if settles then Z.min to_settled.[i] (p P i) else to_settled.[i].

  Definition twice_paid_by (to_settled : table Z) (i : nat) : Z :=
    if is_out.[i] then 2 * p P i
    else if settled i then to_settled.[i]
    else 2 * certain to_settled i.

  Definition node_with (above : path) : node :=
    let members := members_of n gr in
    let to_settled := weights_to_settled in
    let apart := buckets G (expand above (apart_groups gr)) in
    let bulks := tabulate G (fun g => over members.[g] (mass (ruled P))) in
    {| groups := G;
       group := get (group_of gr);
       joint := fun g h => between members g h;
       left_out := fun g => over members.[g] (fun i => p P i - certain to_settled i);
       known_in := fun g => is_in.[(head gr).[g]];
       kept_from := get apart;
       bulk := get bulks;
       mass_out := total n (fun i => ind is_out.[i] * mass (ruled P) i);
       complete := every n (fun i => is_out.[i] || settled i || grouped gr i);
       paid := (total n (twice_paid_by to_settled) + total G (fun g => between members g g)) / 2 |}.
End Node.

(** [None] if the path contradicts itself. *)
Definition node_of (P : input) (above : path) : option node :=
  let n := objects P in
  let is_in := marked n puts_in above in
  let is_out := marked n puts_out above in
  let settles := (k P =? 1) && negb (signed P) && negb (limited (ruled P)) in
  let settled i := (i <? n)%nat && is_in.[i] && settles in
  let gr := grouping_of n (fun i => negb is_out.[i] && negb (settled i)) above in
  if every n (fun i => negb (is_in.[i] && is_out.[i])) && negb (existsb (splits_group settled gr) above)
  then Some (node_with P is_in is_out settles settled gr above)
  else None.

Definition twice_group_cost (nd : node) (cl : clustering) : Z :=
  total (groups nd) (fun g =>
    total (groups nd) (except g (fun h => ind (together cl g h) * joint nd g h)) +
    2 * (ind (negb (inside cl g)) * left_out nd g)).

(** The clustering c of the objects is the clustering cl of the groups. *)
Record reduces (P : input) (nd : node) (c cl : clustering) : Prop := {
  group_valid : forall g a, (g < groups nd)%nat -> cl g = Some a -> (a < clusters P)%nat;
  group_label : forall i g, group nd i = Some g -> (g < groups nd)%nat /\ c i = cl g;
  known_in_holds : forall g, known_in nd g = true -> inside cl g = true;
  kept_from_holds : forall g h, In (h, tt) (kept_from nd g) -> together cl g h = false;
  bulk_nonneg : forall g, 0 <= bulk nd g;
  group_sizes : forall a, (a < clusters P)%nat ->
    let M := total (groups nd) (fun g => ind (has_label cl a g) * bulk nd g) in
    (0 < min_size (ruled P) -> min_size (ruled P) <= M) /\ at_most (max_size (ruled P)) M;
  group_outliers :
    at_most (max_outliers (ruled P)) (mass_out nd + total (groups nd) (fun g => ind (negb (inside cl g)) * bulk nd g));
  cost_splits : 2 * paid nd + twice_group_cost nd cl <= 2 * cost P c
}.

Section Sound.
  Context (P : input) (W : coherent P) (is_in is_out : table bool) (settles : bool) (settled : nat -> bool).
  Context (gr : grouping) (c : clustering) (V : valid P c) (S : sized P (ruled P) c).
  Local Notation n := (objects P).
  Local Notation G := (count (head gr)).
  Local Notation members := (members_of n gr).
  Local Notation to_settled := (weights_to_settled P settled).
  Context (F : groups_fit n (fun i => negb is_out.[i] && negb (settled i)) gr c).
  Context (In_holds : forall i, is_in.[i] = true -> inside c i = true).
  Context (Out_holds : forall i, is_out.[i] = true -> inside c i = false).
  Context (Settled : forall i, settled i = true -> inside c i = true /\ k P = 1).
  Context (Unlimited : forall i, settled i = true -> limited (ruled P) = false).
  Context (Complete : forall i, (i < n)%nat -> is_out.[i] || settled i || grouped gr i = true).

  Let cl : clustering := fun g => c (head gr).[g].
  Let m i := ind (grouped gr i).

  Lemma label_of i g : (group_of gr).[i] = Some g -> c i = cl g.
  Proof. intros (_ & _ & E & _)%(group_spec _ _ _ _ F). now symmetry. Qed.

  Lemma same_group i j g : (group_of gr).[i] = Some g -> (group_of gr).[j] = Some g -> i <> j ->
    together c i j = true.
  Proof.
    intros (_ & _ & A)%(group_spec _ _ _ _ F) (_ & _ & B)%(group_spec _ _ _ _ F) N.
    apply together_spec. destruct (linked_trans _ _ _ _ (linked_sym _ _ _ A) B). tauto.
  Qed.

  Lemma grouped_stays i : grouped gr i = true -> is_out.[i] = false /\ settled i = false.
  Proof.
    unfold grouped. destruct (group_of gr).[i] eqn:E; [|easy].
    apply (group_spec _ _ _ _ F) in E as (_ & E & _). now destruct is_out.[i], (settled i).
  Qed.

  Lemma to_settled_eq i : to_settled.[i] = total n (fun j => ind (settled j) * w P i j).
  Proof.
    simpl. rewrite over_gather. apply total_ext. intros j _.
    destruct (settled j); rewrite ?over_cons, over_nil; simpl; lia.
  Qed.

  (** What i pays for its pairs with grouped objects: if it is grouped, and if it is settled. *)
  Let as_grouped i := m i * total n (fun j => m j * (ind (together c i j) * w P i j)).
  Let as_settled i := ind (settled i) * total n (fun j => m j * ind (inside c j) * w P i j).

  Lemma pairs_of_groups :
    total G (fun g => between P members g g +
      total G (except g (fun h => ind (together cl g h) * between P members g h))) <= total n as_grouped.
  Proof.
    unfold as_grouped, m. rewrite <- (total_members F). apply total_le. intros g Hg.
    erewrite over_ext by (intros; symmetry; apply (total_members F)).
    rewrite <- total_over, (total_except G g (fun h => over _ _)) by assumption. apply Z.add_le_mono.
    - apply over_le. intros i [Hi Gi]%in_members. apply over_le. intros j [Hj Gj]%in_members.
      destruct (Nat.eq_dec i j) as [->|]; [rewrite (w_self W) | rewrite (same_group i j g)]; simpl; auto; lia.
    - apply total_le. intros h _. unfold except, between. destruct (h =? g)%nat; [lia|].
      rewrite <- over_scale. apply over_le. intros i [_ Gi]%in_members.
      rewrite <- over_scale. apply over_le. intros j [_ Gj]%in_members.
      unfold together. rewrite (label_of i g), (label_of j h) by assumption. lia.
  Qed.

  Lemma over_labels (test : option nat -> bool) f :
    total G (fun g => ind (test (cl g)) * over members.[g] f) = total n (fun i => m i * (ind (test (c i)) * f i)).
  Proof.
    unfold m. rewrite <- (total_members F). apply total_ext. intros g _. rewrite <- over_scale.
    apply over_ext. intros i [_ Gi]%in_members. now rewrite (label_of i g).
  Qed.

  Lemma penalties_of_groups f :
    total G (fun g => ind (negb (inside cl g)) * over members.[g] f) =
    total n (fun i => m i * (ind (negb (inside c i)) * f i)).
  Proof. exact (over_labels (fun label => negb (if label then true else false)) f). Qed.

  Lemma cluster_of_groups a : limited (ruled P) = true ->
    total G (fun g => ind (has_label cl a g) * over members.[g] (mass (ruled P))) = cluster_size P (ruled P) c a.
  Proof.
    intros L. etransitivity; [exact (over_labels (fun label => match label with Some b => (b =? a)%nat | None => false end) _)|].
    unfold cluster_size. rewrite <- total_sum. apply total_ext. intros i Hi. generalize (Complete i Hi) (Unlimited i) (Out_holds i).
    unfold m, has_label, inside. rewrite L. clear.
    destruct is_out.[i], (settled i), (grouped gr i), (c i) as [b|]; try destruct (b =? a)%nat; cbn [ind orb]; lia.
  Qed.

  Lemma outliers_of_groups :
    total n (fun i => ind is_out.[i] * mass (ruled P) i) +
    total G (fun g => ind (negb (inside cl g)) * over members.[g] (mass (ruled P))) = outlier_size P (ruled P) c.
  Proof.
    unfold outlier_size. rewrite penalties_of_groups, <- total_add, <- total_sum. apply total_ext. intros i Hi.
    generalize (Complete i Hi) (grouped_stays i) (Settled i) (Out_holds i). unfold m. clear.
    destruct is_out.[i], (settled i), (grouped gr i), (inside c i); cbn [ind orb negb]; lia.
  Qed.

  Lemma settled_from_both_ends : total n as_settled = total n (fun i => m i * ind (inside c i) * to_settled.[i]).
  Proof.
    unfold as_settled. erewrite total_ext by (intros; symmetry; apply total_scale). rewrite total_swap.
    apply total_ext. intros i Hi. rewrite to_settled_eq, <- total_scale.
    apply total_ext. intros j Hj. rewrite (w_sym W j i) by assumption. lia.
  Qed.

  Lemma load_covers i : (i < n)%nat ->
    as_grouped i + as_settled i + (ind (settled i) + m i * ind (inside c i)) * to_settled.[i] <= load P c i.
  Proof.
    intros Hi. unfold as_grouped, as_settled, load, m.
    rewrite to_settled_eq, <- !total_scale, <- !total_add. apply total_le. intros j Hj.
    assert (Gone : forall l, (l < n)%nat -> settled l = false -> grouped gr l = false -> inside c l = false).
    { intros l Hl%Complete A B. rewrite A, B, !orb_false_r in Hl. auto. }
    assert (Both : together c i j = true -> inside c i = true /\ inside c j = true).
    { unfold together, inside. now destruct (c i), (c j). }
    pose proof (Gone i Hi) as Oi. pose proof (Gone j Hj) as Oj. pose proof (fun K => together_one P c i j V K Hi Hj) as One.
    pose proof (grouped_stays i) as Gi. pose proof (grouped_stays j) as Gj.
    pose proof (Settled i) as Si. pose proof (Settled j) as Sj. clear - Oi Oj Both One Gi Gj Si Sj.
    destruct (settled i), (settled j), (grouped gr i), (grouped gr j);
      try (now destruct Gi); try (now destruct Gj); clear Gi Gj;
      try (destruct (Si eq_refl) as [Ei K]); try (destruct (Sj eq_refl) as [Ej K']); clear Si Sj;
      try rewrite One by assumption; clear One;
      destruct (inside c i), (inside c j), (together c i j); try discriminate; simpl; lia.
  Qed.

  Lemma object_pays i : (i < n)%nat ->
    twice_paid_by P is_out settles settled to_settled i + as_grouped i + as_settled i +
      2 * (m i * (ind (negb (inside c i)) * (p P i - certain P settles to_settled i))) <=
    load P c i + 2 * (ind (negb (inside c i)) * p P i) + m i * ind (inside c i) * to_settled.[i].
  Proof.
    intros Hi. generalize (load_covers i Hi) (Complete i Hi) (grouped_stays i) (Settled i) (Out_holds i).
    unfold twice_paid_by, certain, m. generalize (as_grouped i) (as_settled i) to_settled.[i]. clear.
    destruct settles, is_out.[i], (settled i), (grouped gr i), (inside c i); simpl; lia.
  Qed.

  Lemma node_with_sound above : obeys c above -> reduces P (node_with P is_in is_out settles settled gr above) c cl.
  Proof.
    intros O. split.
    - intros g a Hg. apply V, (head_range _ _ _ _ F), Hg.
    - intros i g E. split; [apply (group_spec _ _ _ _ F _ _ E) | now apply label_of].
    - intros g. apply In_holds.
    - intros g h H. cbn [node_with kept_from] in H. rewrite in_buckets, in_expand in H.
      destruct H as (d & D%O & H). destruct d as [| | |i j]; try easy. simpl in H, D.
      destruct (group_of gr).[i] eqn:Gi, (group_of gr).[j] eqn:Gj; try easy.
      apply negb_true_iff in D. unfold together in D. rewrite (label_of _ _ Gi), (label_of _ _ Gj) in D.
      destruct H as [[= <- <-]|[[= <- <-]|[]]]; [|rewrite together_sym]; exact D.
    - intros g. cbn [node_with bulk get]. rewrite <- (over_le _ (fun _ => 0 * 0)), over_scale; [lia|].
      intros i [Hi _]%in_members. now apply (m_nonneg W).
    - intros a Ha. cbn [node_with groups bulk get]. case_eq (limited (ruled P)); intros L.
      + rewrite cluster_of_groups by assumption. now destruct (proj2 S a Ha).
      + unfold limited in L. destruct (max_size (ruled P)), (max_outliers (ruled P)); try discriminate. split; [lia | easy].
    - cbn [node_with groups bulk mass_out get]. rewrite outliers_of_groups. apply S.
    - unfold twice_group_cost. cbn [node_with groups joint left_out paid].
      rewrite twice_cost, total_add, total_scale, penalties_of_groups by assumption.
      pose proof pairs_of_groups as A. rewrite total_add in A.
      pose proof (total_le _ _ _ object_pays) as B. rewrite !total_add, !total_scale in B.
      rewrite total_add, total_scale. pose proof settled_from_both_ends as C.
      match goal with |- 2 * (?x / 2) + _ <= _ => pose proof (Z.mul_div_le x 2 eq_refl) end. lia.
  Qed.

  Lemma splits_group_sound d : (forall i, settled i = true -> (i < n)%nat) -> holds c d = true -> splits_group settled gr d = false.
  Proof.
    intros Range. destruct d as [| | |i j]; auto. simpl. intros D%negb_true_iff.
    assert (settled i && settled j = false).
    { apply not_true_is_false. intros [A B]%andb_prop. destruct (Settled i A) as [Ei K], (Settled j B) as [Ej _].
      now rewrite (together_one P), Ei, Ej in D by auto. }
    destruct (group_of gr).[i] as [g|] eqn:Gi, (group_of gr).[j] as [h|] eqn:Gj; auto.
    destruct (Nat.eqb_spec g h) as [<-|], (Nat.eqb_spec i j); auto. now rewrite (same_group i j g) in D.
  Qed.
End Sound.

(** Every node is complete, but to test that is shorter than to prove it. *)
Theorem node_of_sound (P : input) above c : coherent P -> valid P c -> sized P (ruled P) c -> obeys c above ->
  exists nd cl, node_of P above = Some nd /\ (complete nd = true -> reduces P nd c cl).
Proof.
  intros W V S O. unfold node_of. set (n := objects P). set (gr := grouping_of _ _ _).
  assert (F : groups_fit n _ gr c) by (apply grouping_fits, O).
  pose proof (fun i => marked_in n c above i O) as Hin. pose proof (fun i => marked_out n c above i O) as Hout.
  destruct (every _ _) eqn:E.
  2: { apply every_false in E as (i & [A%Hin B%Hout]%negb_false_iff%andb_prop). congruence. }
  destruct (existsb _ _) eqn:X.
  { apply existsb_exists in X as (d & D%O & X). rewrite (splits_group_sound P _ _ gr c V F) in X; [easy| | |exact D].
    - intros i [[_ A%Hin]%andb_prop B]%andb_prop. split; [assumption | lia].
    - intros i [[?%Nat.ltb_lt _]%andb_prop _]%andb_prop. assumption. }
  do 2 eexists. split; [reflexivity|]. intros Complete. apply node_with_sound; auto.
  - intros i [[_ A%Hin]%andb_prop B]%andb_prop. split; [assumption | lia].
  - intros i [_ [_ ?%negb_true_iff]%andb_prop]%andb_prop. assumption.
  - exact (every_spec _ _ Complete).
Qed.
