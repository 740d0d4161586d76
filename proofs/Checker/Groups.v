(** The groups of a path: the objects that [Together] links, numbered in the
    order of their first objects. *)
From Minsum Require Export Checker.Decisions.

(** Each object's leader is the first that it is known to be with. *)
Definition merge (leader : table nat) (d : decision nat) : table nat :=
  match d with
  | Together i j =>
      let a := leader.[i] in
      let b := leader.[j] in
      if (a =? b)%nat then leader
      else tabulate (count leader) (fun x => if (leader.[x] =? Nat.max a b)%nat then Nat.min a b else leader.[x])
  | _ => leader
  end.

Record grouping := { head : table nat; group_of : table (option nat) }.

(** Only the objects that stay get a group. *)
Definition grouping_of (n : nat) (stays : nat -> bool) (above : path) : grouping :=
  let leader := fold_left merge above (tabulate n (fun i => i)) in
  let heads := gather n (fun i => if stays i && (leader.[i] =? i)%nat then [i] else []) in
  let head := tabulate (length_of heads) (fun g => nth g heads O) in
  let headed := buckets n (gather (count head) (fun g => [(head.[g], g)])) in
  {| head := head; group_of := tabulate n (fun i => if stays i then hd_error headed.[leader.[i]] else None) |}.

Definition members_of (n : nat) (gr : grouping) : table (list nat) :=
  buckets (count (head gr)) (gather n (fun i => match (group_of gr).[i] with Some g => [(g, i)] | None => [] end)).

(** The same object, or two in one cluster. *)
Definition linked (c : clustering) (i j : nat) : Prop := c i = c j /\ (i = j \/ c i <> None).

Lemma linked_sym c i j : linked c i j -> linked c j i.
Proof. unfold linked. intuition congruence. Qed.

Lemma linked_trans c i j l : linked c i j -> linked c j l -> linked c i l.
Proof. unfold linked. intros [? [|]] [? [|]]; split; try congruence; (left + right); congruence. Qed.

Lemma leaders_linked c above : obeys c above -> forall leader,
  (forall x, linked c leader.[x] x) -> forall x, linked c (fold_left merge above leader).[x] x.
Proof.
  induction above as [|d above IH]; simpl; intros O leader L; auto.
  apply IH; [intros e ?; apply O; now right|]. specialize (O d (or_introl eq_refl)).
  destruct d; simpl; auto. destruct (_ =? _)%nat; auto. intros x. simpl.
  destruct (Nat.eqb_spec leader.[x] (Nat.max leader.[i] leader.[j])) as [E|]; auto.
  assert (A : linked c leader.[i] leader.[j]).
  { apply linked_trans with i, linked_trans with j; auto using linked_sym.
    apply together_spec in O. unfold linked. tauto. }
  apply linked_trans with leader.[x]; auto. rewrite E.
  destruct (Nat.le_ge_cases leader.[i] leader.[j]);
    [rewrite Nat.min_l, Nat.max_r | rewrite Nat.min_r, Nat.max_l]; auto using linked_sym.
Qed.

Record groups_fit (n : nat) (stays : nat -> bool) (gr : grouping) (c : clustering) : Prop := {
  head_range : forall g, (g < count (head gr))%nat -> ((head gr).[g] < n)%nat;
  group_spec : forall i g, (group_of gr).[i] = Some g ->
    (g < count (head gr))%nat /\ stays i = true /\ linked c (head gr).[g] i
}.

Lemma grouping_fits n stays above c : obeys c above -> groups_fit n stays (grouping_of n stays above) c.
Proof.
  intros O. split; simpl.
  - intros g H. rewrite length_of_eq in H. apply (nth_In _ 0%nat), in_gather in H as (i & ? & H).
    destruct (_ && _) in H; simpl in H; lia.
  - intros i g. destruct (stays i); [|discriminate]. intros H.
    assert (Hd : forall l, hd_error l = Some g -> In g l) by (intros [|] [=]; now left).
    apply Hd, in_buckets, in_gather in H as (g' & ? & [[= E ->]|[]]). rewrite E.
    split; [assumption|]. split; [reflexivity|]. apply leaders_linked; auto. split; auto.
Qed.

Lemma in_members n gr g i : In i (members_of n gr).[g] -> (i < n)%nat /\ (group_of gr).[i] = Some g.
Proof.
  intros (j & ? & H)%in_buckets%in_gather. destruct (group_of gr).[j] eqn:E; [|easy].
  now destruct H as [[= <- <-]|[]].
Qed.

Definition grouped (gr : grouping) (i : nat) : bool := if (group_of gr).[i] then true else false.

Lemma total_members {n stays gr c} : groups_fit n stays gr c -> forall f,
  total (count (head gr)) (fun g => over (members_of n gr).[g] f) = total n (fun i => ind (grouped gr i) * f i).
Proof.
  intros F f. unfold members_of. rewrite (total_buckets _ _ (fun _ => f)), over_gather.
  apply total_ext. intros i _. unfold grouped. destruct (group_of gr).[i] eqn:E; [|reflexivity].
  apply (group_spec _ _ _ _ F) in E as [E%Nat.ltb_lt _]. rewrite over_cons, over_nil. cbn [fst snd]. rewrite E. lia.
Qed.
