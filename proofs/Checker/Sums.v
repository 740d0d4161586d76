(** What the proofs know of the loops in Tables.v. *)
From Minsum Require Export Problem Rules Checker.Tables.

Definition ind (b : bool) : Z := if b then 1 else 0.

Lemma ind_range b : 0 <= ind b <= 1.
Proof. destruct b; simpl; lia. Qed.

(** Splits each hypothesis [a && b = true]. *)
Ltac split_checks :=
  repeat match goal with H : _ && _ = true |- _ => apply andb_prop in H; destruct H end.

Lemma within_spec low high x : within low high x = true -> low <= x <= high.
Proof. unfold within. lia. Qed.

Lemma every_spec n f : every n f = true -> forall i, (i < n)%nat -> f i = true.
Proof.
  induction n; simpl; intros H i Hi; [lia|]. split_checks.
  destruct (Nat.eq_dec i n); [congruence | apply IHn; auto; lia].
Qed.

Lemma every_true n f : (forall i, (i < n)%nat -> f i = true) -> every n f = true.
Proof. induction n; simpl; intros H; [|rewrite H, IHn]; auto. Qed.

Lemma every_false n f : every n f = false -> exists i, f i = false.
Proof. induction n; simpl; [discriminate|]. destruct (f n) eqn:E; eauto. Qed.

Lemma all_spec {A} (t : table A) f : all t f = true -> forall i, (i < count t)%nat -> f t.[i] = true.
Proof. apply (every_spec _ (fun i => f t.[i])). Qed.

Lemma cached_eq {A} keep n (f : nat -> A) : cached keep n f = f.
Proof. now destruct keep. Qed.

Lemma length_of_eq {A} (l : list A) : length_of l = length l.
Proof. apply fold_left_length. Qed.

(** * Sums over a range *)

Lemma total_sum n f : total n f = sum n f.
Proof.
  assert (H : forall a, total_onto n f a = sum n f + a).
  { induction n; simpl; intros; [|rewrite IHn]; lia. }
  unfold total. rewrite H. lia.
Qed.

Lemma total_O f : total 0 f = 0.
Proof. reflexivity. Qed.

Lemma total_S n f : total (S n) f = total n f + f n.
Proof. now rewrite !total_sum. Qed.

Arguments total : simpl never.
Ltac by_terms n := induction n; rewrite ?total_O, ?total_S; try lia.

Lemma total_le n f g : (forall i, (i < n)%nat -> f i <= g i) -> total n f <= total n g.
Proof. by_terms n. intros H. apply Z.add_le_mono; auto. Qed.

Lemma total_ext n f g : (forall i, (i < n)%nat -> f i = g i) -> total n f = total n g.
Proof. by_terms n. intros H. f_equal; auto. Qed.

Lemma total_add n f g : total n (fun i => f i + g i) = total n f + total n g.
Proof. by_terms n. Qed.

Lemma total_scale n c f : total n (fun i => c * f i) = c * total n f.
Proof. by_terms n. Qed.

Lemma total_scale_r n c f : total n (fun i => f i * c) = total n f * c.
Proof. by_terms n. Qed.

Lemma total_const n c : total n (fun _ => c) = Z.of_nat n * c.
Proof. by_terms n. Qed.

Lemma total_zero n f : (forall i, (i < n)%nat -> f i = 0) -> total n f = 0.
Proof. intros H. rewrite (total_ext _ _ _ H), total_const. lia. Qed.

Lemma total_nonneg n f : (forall i, (i < n)%nat -> 0 <= f i) -> 0 <= total n f.
Proof. intros H. apply total_le in H. rewrite total_const in H. lia. Qed.

Lemma total_swap n m (f : nat -> nat -> Z) :
  total n (fun i => total m (fun j => f i j)) = total m (fun j => total n (fun i => f i j)).
Proof.
  induction n; [symmetry; now apply total_zero|].
  rewrite total_S, IHn, <- total_add. apply total_ext. intros. now rewrite total_S.
Qed.

Lemma total_pick n j f : total n (fun i => ind (j =? i)%nat * f i) = ind (j <? n)%nat * f j.
Proof.
  induction n; [reflexivity|]. rewrite total_S, IHn.
  destruct (Nat.eqb_spec j n), (Nat.ltb_spec j n), (Nat.ltb_spec j (S n)); subst; cbn [ind]; lia.
Qed.

Lemma total_pick_in n j f : (j < n)%nat -> total n (fun i => ind (j =? i)%nat * f i) = f j.
Proof. intros H. rewrite total_pick, (proj2 (Nat.ltb_lt _ _) H). apply Z.mul_1_l. Qed.

Definition except (g : nat) (f : nat -> Z) (i : nat) : Z := if (i =? g)%nat then 0 else f i.

Lemma total_except n g f : (g < n)%nat -> total n f = f g + total n (except g f).
Proof.
  intros H. rewrite <- (total_pick_in n g f H), <- total_add. apply total_ext. intros i _.
  unfold except. rewrite (Nat.eqb_sym g). destruct (i =? g)%nat; cbn [ind]; lia.
Qed.

(** * Sums over a list *)

Lemma over_nil {A} (f : A -> Z) : over [] f = 0.
Proof. reflexivity. Qed.

Lemma over_cons {A} (x : A) l f : over (x :: l) f = f x + over l f.
Proof.
  assert (H : forall a, over_onto l f a = over_onto l f 0 + a).
  { induction l as [|y l IH]; simpl; intros; [|rewrite IH, (IH (f y + 0))]; lia. }
  unfold over. simpl. rewrite H. lia.
Qed.

Arguments over : simpl never.
Ltac by_members l := induction l; cbn [app map rev]; rewrite ?over_nil, ?over_cons; try lia.

Lemma over_le {A} (l : list A) f g : (forall x, In x l -> f x <= g x) -> over l f <= over l g.
Proof. by_members l. intros H. apply Z.add_le_mono; auto with datatypes. Qed.

Lemma over_ext {A} (l : list A) f g : (forall x, In x l -> f x = g x) -> over l f = over l g.
Proof. by_members l. intros H. f_equal; auto with datatypes. Qed.

Lemma over_add {A} (l : list A) f g : over l (fun x => f x + g x) = over l f + over l g.
Proof. by_members l. Qed.

Lemma over_scale {A} (l : list A) c f : over l (fun x => c * f x) = c * over l f.
Proof. by_members l. Qed.

Lemma over_app {A} (l m : list A) f : over (l ++ m) f = over l f + over m f.
Proof. by_members l. Qed.

Lemma over_rev {A} (l : list A) f : over (rev l) f = over l f.
Proof. by_members l. rewrite over_app, over_cons, over_nil. lia. Qed.

Lemma over_map {A B} (l : list A) (h : A -> B) f : over (map h l) f = over l (fun x => f (h x)).
Proof. by_members l. Qed.

Lemma total_over {A} n (l : list A) (f : nat -> A -> Z) :
  total n (fun i => over l (f i)) = over l (fun x => total n (fun i => f i x)).
Proof.
  induction l; [now apply total_zero|].
  rewrite over_cons, <- IHl, <- total_add. apply total_ext. intros. apply over_cons.
Qed.

Lemma over_gather {A} n (h : nat -> list A) f : over (gather n h) f = total n (fun i => over (h i) f).
Proof.
  unfold gather. rewrite <- (Z.add_0_r (total _ _)), <- (over_nil f). generalize (@nil A).
  induction n; intros l; [reflexivity|].
  cbn [fold]. rewrite IHn, total_S, rev_append_rev, over_app, over_rev. lia.
Qed.

Lemma in_gather {A} n (h : nat -> list A) x :
  In x (gather n h) -> exists i, (i < n)%nat /\ In x (h i).
Proof.
  assert (H : forall l, In x (fold n (fun i => rev_append (h i)) l) ->
    In x l \/ exists i, (i < n)%nat /\ In x (h i)).
  { induction n; simpl; intros l H; auto. apply IHn in H.
    rewrite rev_append_rev, in_app_iff, <- in_rev in H. destruct H as [[|]|(i & ? & ?)]; eauto 6. }
  intros G. now destruct (H _ G).
Qed.

Lemma gather_in {A} n (h : nat -> list A) x i : (i < n)%nat -> In x (h i) -> In x (gather n h).
Proof.
  intros Hi Hx. assert (H : forall l, In x l \/ (i < n)%nat -> In x (fold n (fun i => rev_append (h i)) l)); [|now apply H; right].
  clear Hi. induction n; simpl; intros l H; [now destruct H|]. apply IHn. rewrite rev_append_rev, in_app_iff, <- in_rev.
  destruct H; [auto|]. destruct (Nat.eq_dec i n) as [<-|]; [auto | lia].
Qed.

Lemma expand_eq {A B} (l : list A) (h : A -> list B) : expand l h = rev (flat_map h l).
Proof.
  unfold expand. rewrite <- (app_nil_r (rev _)). generalize (@nil B).
  induction l; simpl; intros; auto. now rewrite IHl, rev_append_rev, rev_app_distr, app_assoc.
Qed.

Lemma over_expand {A B} l (h : A -> list B) f : over (expand l h) f = over l (fun x => over (h x) f).
Proof.
  rewrite expand_eq, over_rev. induction l; [reflexivity|].
  cbn [flat_map]. now rewrite over_app, over_cons, IHl.
Qed.

Lemma in_expand {A B} l (h : A -> list B) y : In y (expand l h) <-> exists x, In x l /\ In y (h x).
Proof. now rewrite expand_eq, <- in_rev, in_flat_map. Qed.

(** * Buckets *)

Lemma in_buckets {A} n (l : list (nat * A)) i v : In v (buckets n l).[i] <-> In (i, v) l.
Proof.
  simpl. rewrite <- in_rev, in_map_iff. split.
  - intros ([j u] & <- & H). apply filter_In in H as [H E]. apply Nat.eqb_eq in E. now subst.
  - exists (i, v). rewrite filter_In. simpl. now rewrite Nat.eqb_refl.
Qed.

Lemma over_buckets {A} n (l : list (nat * A)) i f :
  over (buckets n l).[i] f = over l (fun e => ind (fst e =? i)%nat * f (snd e)).
Proof.
  cbn [buckets get]. rewrite over_rev, over_map. induction l; [reflexivity|].
  cbn [filter]. rewrite over_cons, <- IHl. destruct (fst a =? i)%nat; rewrite ?over_cons; cbn [ind]; lia.
Qed.

Lemma total_buckets {A} n (l : list (nat * A)) (f : nat -> A -> Z) :
  total n (fun i => over (buckets n l).[i] (f i)) =
  over l (fun e => ind (fst e <? n)%nat * f (fst e) (snd e)).
Proof.
  erewrite total_ext by (intros; apply over_buckets). rewrite total_over.
  apply over_ext. intros e _. apply (total_pick n (fst e) (fun i => f i (snd e))).
Qed.

Lemma tally_eq n l i : (tally n l).[i] = over l (fun e => ind (fst e =? i)%nat * snd e).
Proof. apply (over_buckets n l i (fun v => v)). Qed.

Lemma total_tally n l y :
  total n (fun i => y i * (tally n l).[i]) = over l (fun e => ind (fst e <? n)%nat * (y (fst e) * snd e)).
Proof.
  rewrite <- (total_buckets n l (fun i v => y i * v)). apply total_ext. intros.
  now rewrite (over_scale _ (y i) (fun v => v)).
Qed.

Global Opaque buckets tally gather expand.
Global Arguments Z.mul : simpl never.
Global Arguments Z.add : simpl never.
Global Arguments Z.sub : simpl never.
