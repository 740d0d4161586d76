(** The instance as the rules hold it, and facts about clusterings. *)
From Minsum Require Export Checker.Sums Checker.InstanceFile Checker.Certificate.

(** An [instance] whose k is an integer, as k may be too large to count to. *)
Record input := { objects : nat; k : Z; w : nat -> nat -> Z; p : nat -> Z }.

Definition posed (P : input) : instance :=
  {| size := objects P; clusters := Z.to_nat (k P); weight := w P; penalty := p P |}.
Coercion posed : input >-> instance.

(** A square table is stored if it has at most this many rows. *)
Definition most_tabulated : Z := 2048.

Definition input_of (file : instance_file) : input :=
  let n := count (file_penalties file) in
  let weight := file_weight (file_weights file) in
  {| objects := n; k := file_k file; p := get (file_penalties file);
     w := if Z.of_nat n <=? most_tabulated
          then let rows := tabulate n (fun i => tabulate n (weight i)) in fun i j => rows.[i].[j]
          else weight |}.

Lemma input_of_posed file : posed (input_of file) = instance_of file.
Proof. unfold input_of. now destruct (_ <=? _). Qed.

Definition is_instance (file : instance_file) : bool :=
  let n := count (file_penalties file) in
  (1 <=? file_k file) && all (file_penalties file) (Z.leb 0) &&
  match file_weights file with
  | Matrix rows =>
      (count rows =? n)%nat &&
      every n (fun i => (count rows.[i] =? n - S i)%nat && all rows.[i] (Z.leb 0))
  | Points _ points => (count points =? n)%nat && all points (fun a => count a =? count points.[0])%nat
  end.

Lemma measure_nonneg kind a b : 0 <= measure kind a b.
Proof.
  destruct kind; simpl; try apply Z.sqrt_up_nonneg; try (apply total_nonneg; intros; nia).
  generalize (Z.le_refl 0). generalize 0 at 2 4.
  induction (count a); simpl; intros; [|apply IHn]; lia.
Qed.

Lemma is_instance_sound file : is_instance file = true -> well_formed (instance_of file).
Proof.
  unfold is_instance. intros H. split_checks.
  assert (U : forall i j, (i < j < count (file_penalties file))%nat -> 0 <= upper_weight (file_weights file) i j).
  { intros i j ?. destruct (file_weights file); [|apply measure_nonneg]. split_checks.
    apply every_spec with (i := i) in H3; [|lia]. split_checks.
    apply Nat.eqb_eq in H3. apply Z.leb_le, (all_spec _ _ H4). lia. }
  split; simpl; unfold file_weight; intros.
  - lia.
  - destruct (Nat.ltb_spec i j), (Nat.ltb_spec j i); try apply U; lia.
  - destruct (Nat.ltb_spec i j), (Nat.ltb_spec j i); lia.
  - now rewrite Nat.ltb_irrefl.
  - now apply Z.leb_le, (all_spec _ _ H1).
Qed.

Definition inside (c : clustering) (i : nat) : bool := if c i then true else false.

Lemma together_sym c i j : together c i j = together c j i.
Proof. unfold together. destruct (c i), (c j); auto using Nat.eqb_sym. Qed.

Lemma together_spec c i j : together c i j = true <-> c i = c j /\ c i <> None.
Proof. unfold together. destruct (c i), (c j); rewrite ?Nat.eqb_eq; intuition congruence. Qed.

Lemma together_one (P : input) c i j : valid P c -> k P = 1 -> (i < objects P)%nat -> (j < objects P)%nat ->
  together c i j = inside c i && inside c j.
Proof.
  intros V K Hi Hj. pose proof (fun a => V i a Hi) as A. pose proof (fun a => V j a Hj) as B.
  unfold together, inside. destruct (c i), (c j); auto.
  specialize (A _ eq_refl). specialize (B _ eq_refl). simpl in *. apply Nat.eqb_eq. lia.
Qed.

Definition load (P : input) (c : clustering) (i : nat) : Z :=
  total (objects P) (fun j => ind (together c i j) * w P i j).

(** Twice the cost is a sum over ordered pairs, which is easier to work with. *)
Lemma twice_cost (P : input) c : well_formed P ->
  2 * cost P c = total (objects P) (fun i => load P c i + 2 * (ind (negb (inside c i)) * p P i)).
Proof.
  intros W. rewrite total_add, total_scale. unfold cost, load. rewrite Z.mul_add_distr_l. simpl. f_equal.
  - assert (H : forall n, (n <= objects P)%nat ->
      2 * sum n (fun i => sum i (fun j => if together c i j then w P i j else 0)) =
      total n (fun i => total n (fun j => ind (together c i j) * w P i j))); [|now apply H].
    induction n; intros; [reflexivity|]. simpl.
    erewrite (total_ext (S n)) by (intros; apply total_S).
    rewrite total_add, !total_S, <- IHn, <- (total_sum n (fun j => if together c n j then _ else _)) by lia.
    rewrite (weight_self P W n : _ -> w P n n = 0) by (simpl; lia).
    rewrite (total_ext n (fun i => ind (together c i n) * w P i n) (fun j => ind (together c n j) * w P n j)).
    + rewrite (total_ext n (fun j => if together c n j then _ else _) (fun j => ind (together c n j) * w P n j)); [lia|].
      intros. destruct (together c n i); simpl; lia.
    + intros. rewrite together_sym. f_equal. apply (weight_sym P W); simpl; lia.
  - f_equal. rewrite <- total_sum. apply total_ext. intros. unfold inside. destruct (c i); simpl; lia.
Qed.

Section WellFormed.
  Context {P : input} (W : well_formed P).
  Lemma k_positive : 1 <= k P.
  Proof. pose proof (some_cluster P W). simpl in *. lia. Qed.
  Lemma w_nonneg i j : (i < objects P)%nat -> (j < objects P)%nat -> 0 <= w P i j.
  Proof. apply (weight_nonneg P W). Qed.
  Lemma w_sym i j : (i < objects P)%nat -> (j < objects P)%nat -> w P i j = w P j i.
  Proof. apply (weight_sym P W). Qed.
  Lemma w_self i : (i < objects P)%nat -> w P i i = 0.
  Proof. apply (weight_self P W). Qed.
  Lemma p_nonneg i : (i < objects P)%nat -> 0 <= p P i.
  Proof. apply (penalty_nonneg P W). Qed.

  Lemma load_nonneg c i : (i < objects P)%nat -> 0 <= load P c i.
  Proof.
    intros. apply total_nonneg. intros. apply Z.mul_nonneg_nonneg; [apply ind_range | now apply w_nonneg].
  Qed.

  Lemma cost_nonneg c : 0 <= cost P c.
  Proof.
    enough (0 <= 2 * cost P c) by lia. rewrite twice_cost by exact W. apply total_nonneg. intros i Hi.
    pose proof (load_nonneg c i Hi). pose proof (p_nonneg i Hi). destruct (inside c i); simpl; lia.
  Qed.
End WellFormed.
