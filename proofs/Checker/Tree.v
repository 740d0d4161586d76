(** The proof tree, walked depth first. *)
From Minsum Require Export Checker.Dominance Checker.Multipliers Checker.Fixing.

(** Checks a step's [bound]: it closes a leaf, or justifies the fixed decisions. *)
Definition bound_holds (P : input) (target : Z) (above : path) (m : multipliers) (fixes : path) (leaf : bool) : bool :=
  match node_of P above with
  | None => true
  | Some nd =>
      let keep := match fixes with [] => false | _ => true end in
      complete nd && if negb (has_room P nd) then true else
      (negb keep || (Z.of_nat (groups nd) <=? most_fixing_groups)) &&
      match term_of P nd m with
      | None => false
      | Some t =>
          let b := evaluate P target nd (shift m) (outlier_price m) t keep in
          (negb leaf || (shortfall b <=? 0)) && forallb (is_fixed nd b) fixes
      end
  end.

Lemma bound_holds_sound (P : input) target above m fixes leaf :
  coherent P -> bound_holds P target above m fixes leaf = true ->
  (leaf = false -> closed P target (rev_append fixes above)) -> closed P target above.
Proof.
  intros W H C c V Sized O. destruct (Z_lt_le_dec (cost P c) target) as [Cheap|]; auto.
  destruct (node_of_sound P above c W V Sized O) as (nd & cl & E & R). unfold bound_holds in H. rewrite E in H.
  apply andb_prop in H as [Complete H]. specialize (R Complete). rewrite (has_room_sound P W nd c cl R) in H.
  apply andb_prop in H as [_ H]. destruct (term_of _ _ _) as [t|] eqn:T; [|easy]. apply term_of_sound in T as (T & ? & ?).
  set (b := evaluate _ _ _ _ _ _ _) in H. apply andb_prop in H as [Leaf Fixed].
  assert (S : surplus (groups nd) b cl < shortfall b) by now apply evaluate_sound with c.
  destruct leaf; [pose proof (surplus_nonneg (groups nd) b cl); lia|].
  apply C; auto. intros d. rewrite rev_append_rev, in_app_iff, <- in_rev. intros [D|]; auto.
  rewrite forallb_forall in Fixed. eauto using is_fixed_sound.
Qed.

(** The paths of a step's children, or [None] if the step is not justified. *)
Definition children (P : input) (target : Z) (above : path) (s : step) : option (list path) :=
  let fits := is_decision (objects P) in
  if all (dominated s) fits && all (fixed s) fits && match branch s with Some d => fits d | None => true end then
    let ds := decisions_of (dominated s) in
    let fixes := decisions_of (fixed s) in
    let here := rev_append ds above in
    let below := rev_append fixes here in
    let bounded leaf :=
      bound_holds P target here (match bound s with Some m => m | None => no_multipliers end) fixes leaf in
    if all_dominated P above ds then
      match branch s, fixes with
      | Some d, _ =>
          if match bound s, fixes with None, [] => true | _, _ => bounded false end
          then Some [decision_of d :: below; opposite (decision_of d) :: below] else None
      | None, [] => if bounded true then Some [] else None
      | None, _ => if bounded false then Some [below] else None
      end
    else None
  else None.

Lemma closed_by_cases P target d above :
  closed P target (d :: above) -> closed P target (opposite d :: above) -> closed P target above.
Proof.
  intros A B c V S O. destruct (holds c d) eqn:E; [apply A | apply B]; auto; apply obeys_cons; auto.
  now rewrite holds_opposite, E.
Qed.

Lemma children_sound (P : input) target above s next : coherent P ->
  children P target above s = Some next -> Forall (closed P target) next -> closed P target above.
Proof.
  intros W. unfold children. destruct (_ && _); [|easy]. destruct (all_dominated _ _ _) eqn:D; [|easy].
  intros H C. apply (all_dominated_sound P W _ _ _ D). clear D.
  destruct (branch s), (bound s), (decisions_of (fixed s)); try destruct (bound_holds _ _ _ _ _ _) eqn:B;
    try discriminate; injection H as <-; rewrite ?Forall_cons_iff in C;
    try (apply (bound_holds_sound _ _ _ _ _ _ W B); try discriminate; intros _);
    intuition eauto using closed_by_cases.
Qed.

Definition within_depth (P : input) (open : list path) : bool :=
  match open with
  | [] => true
  | above :: waiting =>
      let n := Z.of_nat (objects P) in
      (Z.of_nat (length_of waiting) <=? most_depth) &&
      (Z.of_nat (length_of above) <=? n * n + most_depth + Z.of_nat (length_of (links (ruled P))))
  end.

Definition may_follow (rest : steps) : bool :=
  match rest with Next s _ => if landmarks s then false else true | Done => true end.

(** Each step takes the first open node, and opens its children. Only the first may have landmarks. *)
Fixpoint walk (P : input) (target : Z) (listed : steps) (open : list path) : bool :=
  match listed, open with
  | Done, [] => true
  | Next s later, above :: waiting =>
      match children P target above s with
      | Some next =>
          let open := next ++ waiting in
          let rest := later tt in
          (within_depth P open && may_follow rest) && walk P target rest open
      | None => false
      end
  | _, _ => false
  end.

Lemma walk_sound (P : input) target listed : coherent P ->
  forall open, walk P target listed open = true -> Forall (closed P target) open.
Proof.
  intros W. induction listed as [|s later IH]; intros [|above waiting]; simpl; try easy.
  destruct (children _ _ _ _) eqn:C; [|easy]. intros [_ [? ?]%IH%Forall_app]%andb_prop.
  eauto using children_sound.
Qed.

(** The links are the first decisions of the root's path. *)
Definition proof_holds (P : input) (target : Z) (listed : steps) : bool := walk P target listed [links (ruled P)].

Definition bounds (P : input) (target : Z) : Prop := forall c, allowed P (ruled P) c -> target <= cost P c.

Theorem proof_holds_sound (P : input) target steps :
  coherent P -> proof_holds P target steps = true -> bounds P target.
Proof. intros W H%walk_sound%Forall_inv c (V & S & O); auto. Qed.
