(** Fixing: a clustering that breaks the decision has so much surplus that it
    reaches the target. *)
From Minsum Require Export Checker.Formula.

Definition capped (x : Z) : Z := Z.min (Z.max x 0) most_excess.

Section Rise.
  Context (G : nat) (b : evaluated).

  Definition excess_in g := capped ((in_cost b).[g] - (out_cost b).[g]).
  Definition excess_out g := capped ((out_cost b).[g] - (in_cost b).[g]).

  (** Paid by g, if it is in a cluster, for its state with h. *)
  Definition excess_pair g h (with_it : bool) :=
    let r := (reduced b g).[h] in capped (if with_it then r else - r).

  Definition excess_link g h with_it := excess_pair g h with_it + excess_pair h g with_it.

  (** The least that a third group l adds, over the places open to it. *)
  Definition beside_out g l := Z.min (excess_out l) (excess_in l + excess_pair l g false).

  Definition beside_in g l :=
    Z.min (excess_in l + Z.min (excess_link g l false) (excess_link g l true))
          (excess_out l + excess_pair g l false).

  Definition beside_both g h with_it l :=
    let links := Z.min (excess_link g l false + excess_link h l false)
      (Z.min (excess_link g l true + excess_link h l with_it) (excess_link g l with_it + excess_link h l true)) in
    Z.min (excess_in l + links) (excess_out l + excess_pair g l false + excess_pair h l false).

  Definition rise_out g := capped (excess_out g + total G (except g (beside_out g))).
  Definition rise_in g := capped (excess_in g + total G (except g (beside_in g))).
  Definition rise_both g h with_it :=
    capped (excess_in g + excess_in h + excess_link g h with_it +
            total G (except h (except g (beside_both g h with_it)))).
End Rise.

Definition is_fixed (nd : node) (b : evaluated) (d : decision nat) : bool :=
  let G := groups nd in
  let one i rise := match group nd i with Some g => shortfall b <=? rise g | None => false end in
  let two i j rise :=
    match group nd i, group nd j with
    | Some g, Some h => negb (g =? h)%nat && (shortfall b <=? rise g h)
    | _, _ => false
    end in
  match d with
  | Inside i => one i (rise_out G b)
  | Outside i => one i (rise_in G b)
  | Together i j => two i j (fun g h => Z.min (Z.min (rise_out G b g) (rise_out G b h)) (rise_both G b g h false))
  | Apart i j => two i j (fun g h => rise_both G b g h true)
  end.

Lemma capped_le x y : x <= y -> 0 <= y -> capped x <= y.
Proof. unfold capped. lia. Qed.

Section Sound.
  Context (G : nat) (b : evaluated) (cl : clustering).
  Local Notation side := (side_surplus b cl).
  Local Notation pair := (pair_surplus b cl).

  Lemma side_covers g : (if inside cl g then excess_in b g else excess_out b g) <= side g.
  Proof. unfold side_surplus. destruct (inside cl g); apply capped_le; lia. Qed.

  Lemma pair_covers g h : h <> g -> (if inside cl g then excess_pair b g h (together cl g h) else 0) <= pair g h.
  Proof.
    intros N%Nat.eqb_neq. unfold pair_surplus, excess_pair. rewrite N.
    destruct (inside cl g), (together cl g h); simpl; try apply capped_le; lia.
  Qed.

  Lemma except_nonneg g f : (forall i, 0 <= f i) -> forall i, 0 <= except g f i.
  Proof. intros H i. unfold except. now destruct (i =? g)%nat. Qed.

  (** No surplus is counted twice. *)
  Lemma pin_one g f : (g < G)%nat -> (forall l, l <> g -> f l <= side l + pair g l + pair l g) ->
    side g + total G (except g f) <= surplus G b cl.
  Proof.
    intros Hg H. unfold surplus. rewrite (total_except G g (fun _ => _ + _)), <- Z.add_assoc, <- total_add by assumption.
    apply Z.add_le_mono_l, total_le. intros l _. unfold except.
    destruct (Nat.eqb_spec l g) as [|N%H]; [pose proof (pair_surplus_nonneg b cl g l); lia|].
    rewrite (total_except G g) by assumption.
    assert (0 <= total G (except g (pair l))) by auto using total_nonneg, except_nonneg, pair_surplus_nonneg. lia.
  Qed.

  Lemma pin_two g h f : (g < G)%nat -> (h < G)%nat -> h <> g ->
    (forall l, l <> g -> l <> h -> f l <= side l + pair g l + pair l g + pair h l + pair l h) ->
    side g + side h + pair g h + pair h g + total G (except h (except g f)) <= surplus G b cl.
  Proof.
    intros Hg Hh N%Nat.eqb_neq H. set (others f := total G (except h (except g f))).
    assert (Split : forall f, total G f = f g + f h + others f).
    { intros e. rewrite (total_except G g e), (total_except G h (except g e)) by assumption.
      unfold except at 1, others. rewrite N. lia. }
    unfold surplus. rewrite (Split (fun _ => _ + _)), (Split (pair g)), (Split (pair h)).
    pose proof (pair_surplus_nonneg b cl g g). pose proof (pair_surplus_nonneg b cl h h). fold (others f).
    enough (others f <= others (pair g) + others (pair h) + others (fun l => side l + total G (pair l))) by lia.
    unfold others. rewrite <- !total_add. apply total_le. intros l _. unfold except.
    destruct (Nat.eqb_spec l h) as [|A], (Nat.eqb_spec l g) as [|B]; try lia. specialize (H l B A). rewrite Split.
    assert (0 <= others (pair l)) by (unfold others; auto using total_nonneg, except_nonneg, pair_surplus_nonneg). lia.
  Qed.

  (** Goes through the places of the groups in the goal. *)
  Ltac by_places :=
    unfold inside, together;
    repeat match goal with |- context [cl ?g] => destruct (cl g) end; try discriminate;
    repeat match goal with |- context [Nat.eqb ?x ?y] => destruct (Nat.eqb_spec x y); subst; try congruence end.

  Lemma rise_out_sound g : (g < G)%nat -> inside cl g = false -> rise_out G b g <= surplus G b cl.
  Proof.
    intros Hg E. apply capped_le; [|apply surplus_nonneg]. rewrite <- (pin_one g (beside_out b g) Hg).
    - pose proof (side_covers g) as H. rewrite E in H. lia.
    - intros l N. generalize E (side_covers l) (pair_covers g l N) (pair_covers l g (not_eq_sym N)).
      unfold beside_out. by_places; lia.
  Qed.

  Lemma rise_in_sound g : (g < G)%nat -> inside cl g = true -> rise_in G b g <= surplus G b cl.
  Proof.
    intros Hg E. apply capped_le; [|apply surplus_nonneg]. rewrite <- (pin_one g (beside_in b g) Hg).
    - pose proof (side_covers g) as H. rewrite E in H. lia.
    - intros l N. generalize E (side_covers l) (pair_covers g l N) (pair_covers l g (not_eq_sym N)).
      unfold beside_in, excess_link. by_places; lia.
  Qed.

  Lemma rise_both_sound g h : (g < G)%nat -> (h < G)%nat -> h <> g -> inside cl g = true -> inside cl h = true ->
    rise_both G b g h (together cl g h) <= surplus G b cl.
  Proof.
    intros Hg Hh N Eg Eh. apply capped_le; [|apply surplus_nonneg].
    rewrite <- (pin_two g h (beside_both b g h (together cl g h)) Hg Hh N).
    - generalize (side_covers g) (side_covers h) (pair_covers g h N) (pair_covers h g (not_eq_sym N)).
      rewrite Eg, Eh, (together_sym cl h g). unfold excess_link. lia.
    - intros l A B. generalize Eg Eh (side_covers l) (pair_covers g l A) (pair_covers l g (not_eq_sym A))
        (pair_covers h l B) (pair_covers l h (not_eq_sym B)).
      unfold beside_both, excess_link. by_places; lia.
  Qed.
End Sound.

Theorem is_fixed_sound P nd c cl b d : reduces P nd c cl -> surplus (groups nd) b cl < shortfall b ->
  is_fixed nd b d = true -> holds c d = true.
Proof.
  intros R Cheap. pose proof (group_label _ _ _ _ R) as L.
  pose proof (rise_out_sound (groups nd) b cl) as Out. pose proof (rise_in_sound (groups nd) b cl) as Inn.
  destruct d as [i|i|i j|i j]; cbn [is_fixed holds];
    (destruct (group nd i) as [g|] eqn:Gi; [apply L in Gi as [Hg Ei] | easy]).
  1, 2: replace (inside c i) with (inside cl g) by (unfold inside; now rewrite Ei);
    specialize (Out g Hg); specialize (Inn g Hg); destruct (inside cl g); lia.
  all: destruct (group nd j) as [h|] eqn:Gj; [apply L in Gj as [Hh Ej] | easy].
  all: replace (together c i j) with (together cl g h) by (unfold together; now rewrite Ei, Ej).
  all: destruct (Nat.eqb_spec g h) as [|N]; [easy|].
  all: generalize (rise_both_sound _ b cl g h Hg Hh (not_eq_sym N)) (Out g Hg) (Out h Hh); clear - Cheap.
  all: unfold inside, together; destruct (cl g), (cl h); try destruct (_ =? _)%nat; lia.
Qed.
