(** The instance as the rules hold it, and facts about clusterings. *)
From Minsum Require Export Checker.Sums Checker.InstanceFile Checker.Certificate.

(** An [instance] whose k is an integer, as k may be too large to count to. Its
    weights and penalties are those that are paid. [lowest] is the floor. *)
Record input := {
  objects : nat; k : Z; w : nat -> nat -> Z; p : nat -> Z;
  ruled : rules; signed : bool; plain : bool; lowest : Z
}.

Definition posed (P : input) : instance :=
  {| size := objects P; clusters := Z.to_nat (k P); weight := w P; penalty := p P |}.
Coercion posed : input >-> instance.

(** A square table is stored if it has at most this many rows. *)
Definition most_tabulated : Z := 2048.

(** What the proof tree relies on. No weight or penalty needs a sign. *)
Record coherent (P : input) : Prop := {
  k_positive : 1 <= k P;
  w_sym : forall i j, (i < objects P)%nat -> (j < objects P)%nat -> w P i j = w P j i;
  w_self : forall i, (i < objects P)%nat -> w P i i = 0;
  m_nonneg : forall i, (i < objects P)%nat -> 0 <= mass (ruled P) i
}.
Arguments k_positive {P}.
Arguments w_sym {P}.
Arguments w_self {P}.
Arguments m_nonneg {P}.

Definition limited (R : rules) : bool :=
  match max_size R, max_outliers R with None, None => 0 <? min_size R | _, _ => true end.

Lemma unlimited_sized (P : input) c : coherent P -> limited (ruled P) = false -> sized P (ruled P) c.
Proof.
  intros W. unfold limited, sized. destruct (max_size _), (max_outliers _); try easy. intros L. repeat split.
  transitivity 0; [lia|]. unfold cluster_size. rewrite <- total_sum. apply total_nonneg.
  intros i ?%(m_nonneg W). now destruct (has_label _ _ _).
Qed.

Definition is_at_most (limit : option Z) (x : Z) : bool := match limit with Some most => x <=? most | None => true end.

Definition is_decision (n : nat) (d : decision Z) : bool :=
  let is_object := within 0 (Z.of_nat n - 1) in
  match d with
  | Inside i | Outside i => is_object i
  | Together i j | Apart i j => is_object i && is_object j && negb (i =? j)
  end.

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
Lemma twice_cost (P : input) c : coherent P ->
  2 * cost P c = total (objects P) (fun i => load P c i + 2 * (ind (negb (inside c i)) * p P i)).
Proof.
  intros W. rewrite total_add, total_scale. unfold cost, load. rewrite Z.mul_add_distr_l. simpl. f_equal.
  - assert (H : forall n, (n <= objects P)%nat ->
      2 * sum n (fun i => sum i (fun j => if together c i j then w P i j else 0)) =
      total n (fun i => total n (fun j => ind (together c i j) * w P i j))); [|now apply H].
    induction n; intros; [reflexivity|]. simpl.
    erewrite (total_ext (S n)) by (intros; apply total_S).
    rewrite total_add, !total_S, <- IHn, <- (total_sum n (fun j => if together c n j then _ else _)) by lia.
    rewrite (w_self W n) by lia.
    rewrite (total_ext n (fun i => ind (together c i n) * w P i n) (fun j => ind (together c n j) * w P n j)).
    + rewrite (total_ext n (fun j => if together c n j then _ else _) (fun j => ind (together c n j) * w P n j)); [lia|].
      intros. destruct (together c n i); simpl; lia.
    + intros. rewrite together_sym. f_equal. apply (w_sym W); lia.
  - f_equal. rewrite <- total_sum. apply total_ext. intros. unfold inside. destruct (c i); simpl; lia.
Qed.

Section WellFormed.
  Context {P : input} (W : well_formed P).
  Lemma w_nonneg i j : (i < objects P)%nat -> (j < objects P)%nat -> 0 <= w P i j.
  Proof. apply (weight_nonneg P W). Qed.
  Lemma p_nonneg i : (i < objects P)%nat -> 0 <= p P i.
  Proof. apply (penalty_nonneg P W). Qed.
End WellFormed.

(** The sum of f over all weights and penalties. *)
Definition over_amounts (n : nat) (w : nat -> nat -> Z) (p : nat -> Z) (f : Z -> Z) : Z :=
  total n (fun i => total i (fun j => f (w i j)) + f (p i)).

Lemma cost_range (I : instance) c :
  over_amounts (size I) (weight I) (penalty I) (Z.min 0) <= cost I c <= over_amounts (size I) (weight I) (penalty I) (Z.max 0).
Proof.
  unfold cost, over_amounts. rewrite <- !total_sum, <- total_add.
  split; apply total_le; intros i _; rewrite <- total_sum; apply Z.add_le_mono;
    try (apply total_le; intros j _; destruct (together c i j); lia); destruct (c i); lia.
Qed.
