(** From an instance file to the input of the rules. *)
From Minsum Require Export Checker.Input Checker.Limits.

Definition is_signed (file : instance_file) : bool :=
  let R := rules_of file in
  (0 <? radius R) || has_negative_weight file ||
  negb (every (count (file_penalties file)) (fun i => 0 <=? mass R i * (file_penalties file).[i])).

Definition input_of (file : instance_file) : input :=
  let n := count (file_penalties file) in
  let R := rules_of file in
  let plain := is_plain file in
  let stated := file_weight (file_weights file) in
  let weight := if plain then stated else fun i j => if (i =? j)%nat then 0 else mass R i * mass R j * (stated i j - radius R) in
  let p := if plain then get (file_penalties file) else fun i => mass R i * (file_penalties file).[i] in
  let w := if Z.of_nat n <=? most_tabulated
           then let rows := tabulate n (fun i => tabulate n (weight i)) in fun i j => rows.[i].[j]
           else weight in
  let signed := is_signed file in
  {| objects := n; k := file_k file; w := w; p := p; ruled := R; signed := signed; plain := plain;
     lowest := if signed then over_amounts n w p (Z.min 0) else 0 |}.

Lemma input_of_posed file :
  posed (input_of file) = if is_plain file then instance_of file else charged (instance_of file) (rules_of file).
Proof. unfold input_of. cbv zeta. now destruct (_ <=? _), (is_plain file). Qed.

Definition are_rules (n : nat) (r : rule_lists) : bool :=
  within 0 unbounded (file_radius r) &&
  (within 0 most_mass (file_min_size r) && (total (count (file_masses r)) (get (file_masses r)) <=? most_mass)) &&
  match file_max_size r with Some most => within 1 most_mass most | None => true end &&
  match file_max_outliers r with Some most => within 0 most_mass most | None => true end &&
  all (file_links r) (is_decision n) &&
  (is_empty (file_masses r) || (count (file_masses r) =? n)%nat && all (file_masses r) (Z.leb 0)).

Definition is_instance (file : instance_file) : bool :=
  let n := count (file_penalties file) in
  (1 <=? file_k file) && are_rules n (file_rules file) &&
  match file_weights file with
  | Matrix rows => (count rows =? n)%nat && every n (fun i => count rows.[i] =? n - S i)%nat
  | Points _ points => (count points =? n)%nat && all points (fun a => count a =? count points.[0])%nat
  end.

Lemma measure_nonneg kind a b : 0 <= measure kind a b.
Proof.
  destruct kind; simpl; auto using Distances.arc_nonneg, Distances.gapped_nonneg;
    try apply Z.sqrt_up_nonneg; try (apply total_nonneg; intros; nia).
  generalize (Z.le_refl 0). generalize 0 at 2 4.
  induction (count a); simpl; intros; [|apply IHn]; lia.
Qed.

Lemma file_weight_sym data i j : file_weight data i j = file_weight data j i.
Proof. unfold file_weight. destruct (Nat.ltb_spec i j), (Nat.ltb_spec j i); lia. Qed.

Lemma file_weight_self data i : file_weight data i i = 0.
Proof. unfold file_weight. now rewrite Nat.ltb_irrefl. Qed.

Lemma cost_ext I J c : size I = size J -> (forall i j, weight I i j = weight J i j) -> (forall i, penalty I i = penalty J i) ->
  cost I c = cost J c.
Proof.
  intros N Weights Penalties. unfold cost. rewrite N, <- !total_sum. f_equal; apply total_ext; intros i _; [|now rewrite Penalties].
  rewrite <- !total_sum. apply total_ext. intros. now rewrite Weights.
Qed.

Section File.
  Context (file : instance_file).
  Local Notation n := (count (file_penalties file)).
  Local Notation I := (instance_of file).
  Local Notation R := (rules_of file).
  Local Notation P := (input_of file).

  Lemma plain_rules : is_plain file = true ->
    radius R = 0 /\ (forall i, mass R i = 1) /\ limited R = false /\ links R = [].
  Proof.
    unfold is_plain, limited. cbn [rules_of radius mass min_size max_size max_outliers links]. intros H. split_checks.
    destruct (is_empty (file_masses _)), (file_max_size (file_rules file)), (file_max_outliers (file_rules file)); try discriminate. repeat split; try lia.
    destruct (decisions_of _) as [|d] eqn:E; [reflexivity|]. assert (D : In d (decisions_of (file_links (file_rules file)))) by (rewrite E; now left).
    apply in_gather in D as (i & ? & _). match goal with H : is_empty _ = true |- _ => apply Nat.eqb_eq in H end. lia.
  Qed.

  Lemma input_weight i j : w P i j = weight (charged I R) i j.
  Proof.
    change (w P i j) with (weight P i j). rewrite input_of_posed. destruct (is_plain file) eqn:Plain; [|reflexivity].
    destruct (plain_rules Plain) as (Radius & Mass & _). cbn [charged weight instance_of]. rewrite Radius, !Mass.
    destruct (Nat.eqb_spec i j) as [->|]; [apply file_weight_self | lia].
  Qed.

  Lemma input_penalty i : p P i = penalty (charged I R) i.
  Proof.
    change (p P i) with (penalty P i). rewrite input_of_posed. destruct (is_plain file) eqn:Plain; [|reflexivity].
    destruct (plain_rules Plain) as (_ & Mass & _). cbn [charged penalty]. rewrite Mass. lia.
  Qed.

  Lemma input_cost c : cost P c = cost (charged I R) c.
  Proof. apply cost_ext; [reflexivity | apply input_weight | apply input_penalty]. Qed.

  Context (Instance : is_instance file = true).

  Lemma file_rules_fit : 0 <= radius R /\ forall i, (i < n)%nat -> 0 <= mass R i.
  Proof.
    pose proof Instance as [[_ [[[[[?%within_spec _]%andb_prop _]%andb_prop _]%andb_prop _]%andb_prop Masses]%andb_prop]%andb_prop _]%andb_prop.
    cbn [rules_of radius max_size mass]. split; [lia|].
    intros i Hi. destruct (is_empty _); [lia|]. apply andb_prop in Masses as [N%Nat.eqb_eq Masses].
    apply Z.leb_le, (all_spec _ _ Masses). lia.
  Qed.

  Lemma input_coherent : coherent P.
  Proof.
    split; intros; rewrite ?input_weight; cbn [charged weight instance_of].
    - pose proof Instance as [[? _]%andb_prop _]%andb_prop. now apply Z.leb_le.
    - rewrite Nat.eqb_sym, file_weight_sym. destruct (j =? i)%nat; lia.
    - now rewrite Nat.eqb_refl.
    - now apply file_rules_fit.
  Qed.

  Lemma stated_nonneg i j : has_negative_weight file = false -> (i < n)%nat -> (j < n)%nat -> 0 <= weight I i j.
  Proof.
    unfold has_negative_weight. intros Signs Hi Hj. pose proof Instance as [_ Shape]%andb_prop.
    assert (U : forall i j, (i < j < n)%nat -> 0 <= upper_weight (file_weights file) i j).
    { intros a b ?. destruct (file_weights file); [|apply measure_nonneg]. apply negb_false_iff in Signs.
      apply andb_prop in Shape as [N%Nat.eqb_eq Rows]. apply every_spec with (i := a), Nat.eqb_eq in Rows; [|lia].
      apply Z.leb_le, (all_spec _ _ (all_spec _ _ Signs a ltac:(lia))). lia. }
    cbn [instance_of weight]. unfold file_weight. destruct (Nat.ltb_spec i j), (Nat.ltb_spec j i); try apply U; lia.
  Qed.

  Lemma plain_well_formed : is_plain file = true -> well_formed I.
  Proof.
    intros [[_ Signs%negb_true_iff]%andb_prop Penalties]%andb_prop. pose proof (k_positive input_coherent) as K. split; intros.
    - cbn in *. lia.
    - now apply stated_nonneg.
    - apply file_weight_sym.
    - apply file_weight_self.
    - now apply Z.leb_le, (all_spec _ _ Penalties).
  Qed.

  Lemma plain_allowed c : is_plain file = true -> valid I c -> allowed I R c.
  Proof.
    intros (_ & _ & Free & Links)%plain_rules V. split; [assumption|]. rewrite Links. split; [|easy].
    exact (unlimited_sized P c input_coherent Free).
  Qed.

  Lemma input_floor c : lowest P <= cost P c.
  Proof.
    rewrite <- (proj1 (cost_range P c)). change (lowest P) with (if is_signed file then over_amounts n (w P) (p P) (Z.min 0) else 0).
    destruct (is_signed file) eqn:S; [reflexivity|]. destruct file_rules_fit as [? Mass].
    apply orb_false_elim in S as [[? Signs]%orb_false_elim Penalties%negb_false_iff].
    apply total_nonneg. intros i Hi. change (i < n)%nat in Hi. apply Z.add_nonneg_nonneg.
    - apply total_nonneg. intros j Hj. apply Z.min_glb; [easy|]. change (0 <= w P i j). rewrite input_weight. cbn [charged weight].
      pose proof (stated_nonneg i j Signs Hi ltac:(lia)). destruct (i =? j)%nat; [easy|].
      repeat apply Z.mul_nonneg_nonneg; try apply Mass; lia.
    - apply Z.min_glb; [easy|]. change (0 <= p P i). rewrite input_penalty. apply Z.leb_le, (every_spec _ _ Penalties _ Hi).
  Qed.
End File.
