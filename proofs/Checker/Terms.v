(** The formula subtracts quantities that no cluster makes negative. Each is a
    [term]: the refund, less an amount for each member and each ordered pair. *)
From Minsum Require Export Checker.Input.

(** [pairs t g] may do the work for the whole of row g at once. *)
Record term := { alone : nat -> Z; pairs : nat -> nat -> Z; refund : Z }.

(** The cluster is the groups in x. The pair of a group with itself counts. *)
Definition charge (G : nat) (t : term) (x : nat -> bool) : Z :=
  total G (fun g => ind (x g) * (alone t g + total G (fun h => ind (x h) * pairs t g h))).

Definition sound_at (G : nat) (t : term) (x : nat -> bool) : Prop := charge G t x <= refund t.
Definition sound_term (G : nat) (t : term) : Prop := forall x, charge G t x <= refund t.

Definition add_terms (s t : term) : term := {|
  alone := fun g => alone s g + alone t g;
  pairs := fun g => let a := pairs s g in let b := pairs t g in fun h => a h + b h;
  refund := refund s + refund t
|}.

Lemma add_terms_sound G s t x : sound_at G s x -> sound_at G t x -> sound_at G (add_terms s t) x.
Proof.
  unfold sound_at. intros S T. simpl. rewrite <- (Z.add_le_mono _ _ _ _ S T). unfold charge. rewrite <- total_add.
  apply total_le. intros g _. simpl. erewrite total_ext by (intros; apply Z.mul_add_distr_l).
  rewrite total_add. lia.
Qed.

(** All k clusters together are charged at most k refunds. *)
Lemma all_clusters G t k (cl : clustering) : (forall a, (a < k)%nat -> sound_at G t (has_label cl a)) ->
  (forall g a, (g < G)%nat -> cl g = Some a -> (a < k)%nat) ->
  total G (fun g => ind (inside cl g) * (alone t g + total G (fun h => ind (together cl g h) * pairs t g h)))
  <= Z.of_nat k * refund t.
Proof.
  intros S V.
  rewrite <- total_const, <- (total_le k _ _ S). unfold charge. rewrite (total_swap k).
  apply total_le. intros g Hg. unfold inside, together, has_label. destruct (cl g) as [a|] eqn:E.
  - rewrite total_pick_in by eauto. simpl. rewrite Z.mul_1_l. apply Z.add_le_mono_l, total_le.
    intros h _. destruct (cl h); [rewrite Nat.eqb_sym|]; lia.
  - now rewrite (total_zero k).
Qed.

(** * The cluster price and the radii *)

Definition size_term (G : nat) (price : Z) (radius : nat -> Z) : term :=
  let shares := tabulate G (fun others => price / Z.of_nat (S others)) in
  {| alone := fun g =>
       let r := radius g in
       r + fold G (fun others least => Z.min (shares.[others] + Z.of_nat others * r) least) price;
     pairs := fun g => let r := - radius g in fun _ => r;
     refund := price |}.

Lemma fold_min_le n f : forall a, let least := fold n (fun i least => Z.min (f i) least) a in
  least <= a /\ forall i, (i < n)%nat -> least <= f i.
Proof.
  induction n; simpl in *; intros a; [split; lia|]. destruct (IHn (Z.min (f n) a)) as [A B].
  split; [lia|]. intros i ?. destruct (Nat.eq_dec i n) as [->|]; [|apply B]; lia.
Qed.

Lemma size_term_sound G price radius x :
  0 <= price \/ 1 <= total G (fun g => ind (x g)) -> sound_at G (size_term G price radius) x.
Proof.
  intros Hp. unfold sound_at, charge. cbn [size_term alone pairs refund get]. set (l := total G (fun g => ind (x g))) in *.
  assert (Hl : l <= Z.of_nat G * 1) by (rewrite <- total_const; apply total_le; intros; apply ind_range).
  transitivity (total G (fun g => ind (x g) * (price / l))).
  - apply total_le. intros g Hg. rewrite total_scale_r. fold l. destruct (x g) eqn:X; cbn [ind]; [|lia].
    assert (1 <= l).
    { unfold l. rewrite (total_except G g), X by assumption. apply (Z.add_le_mono_l 0 _ 1), total_nonneg.
      intros h _. unfold except. destruct (h =? g)%nat; [lia | apply ind_range]. }
    destruct (fold_min_le G (fun o => price / Z.of_nat (S o) + Z.of_nat o * radius g) price) as [_ B].
    specialize (B (Z.to_nat (l - 1)) ltac:(lia)). cbv beta in B.
    replace (Z.of_nat (S (Z.to_nat (l - 1)))) with l in B by lia. rewrite Z2Nat.id in B by lia. lia.
  - rewrite total_scale_r. fold l. assert (0 <= l) by (apply total_nonneg; intros; apply ind_range).
    destruct (Z.eq_dec l 0) as [E|]; [rewrite E|apply Z.mul_div_le]; lia.
Qed.

(** * The vectors *)

(** Most of the checker's time goes here, so it has a loop of its own. *)
Fixpoint dot_onto (n : nat) (a b : table Z) (found : Z) : Z :=
  match n with O => found | S t => dot_onto t a b (a.[t] * b.[t] + found) end.

(** A vector that is cut short goes on with zeros. *)
Definition dot (a b : table Z) : Z := dot_onto (Nat.min (count a) (count b)) a b 0.

Lemma dot_total a b : dot a b = total (Nat.min (count a) (count b)) (fun t => a.[t] * b.[t]).
Proof. unfold dot, total. generalize 0. induction (Nat.min _ _); simpl; auto. Qed.

Definition vector_term (b0 : table Z) (b : table (table Z)) : term := {|
  alone := fun g => - 2 * dot b0 b.[g];
  pairs := fun g h => - dot b.[g] b.[h];
  refund := dot b0 b0
|}.

Definition padded (a : table Z) (t : nat) : Z := if (t <? count a)%nat then a.[t] else 0.

Lemma dot_padded rank a b : (count a <= rank)%nat -> dot a b = total rank (fun t => padded a t * padded b t).
Proof.
  intros H. rewrite dot_total. set (m := Nat.min _ _). assert (M : (m <= rank)%nat) by lia. clear H.
  unfold padded. induction M; [apply total_ext; intros t ? | rewrite total_S, <- IHM; set (t := m0)];
    destruct (Nat.ltb_spec t (count a)), (Nat.ltb_spec t (count b)); lia.
Qed.

Lemma vector_term_sound G b0 b : (forall g, (count b.[g] <= count b0)%nat) -> sound_term G (vector_term b0 b).
Proof.
  intros H x. unfold charge. simpl. set (R := count b0).
  set (s t := total G (fun g => ind (x g) * padded b.[g] t)).
  assert (Linear : forall a, (count a <= R)%nat ->
    total G (fun h => ind (x h) * dot a b.[h]) = total R (fun t => padded a t * s t)).
  { intros a Ha. erewrite total_ext by (intros; rewrite (dot_padded R), <- total_scale by exact Ha; reflexivity).
    rewrite total_swap. apply total_ext. intros t _. unfold s. rewrite <- total_scale. apply total_ext. lia. }
  set (v := tabulate R (fun t => - 2 * padded b0 t - s t)).
  assert (Pv : forall t, (t < R)%nat -> padded v t = - 2 * padded b0 t - s t).
  { intros t Ht%Nat.ltb_lt. unfold padded at 1. simpl. now rewrite Ht. }
  rewrite (total_ext G _ (fun g => ind (x g) * dot v b.[g])).
  - rewrite Linear, (dot_padded R) by reflexivity. apply total_le. intros t Ht. rewrite Pv by assumption.
    pose proof (Z.square_nonneg (padded b0 t + s t)). lia.
  - intros g _. f_equal. rewrite (total_ext G _ (fun h => -1 * (ind (x h) * dot b.[g] b.[h]))) by lia.
    rewrite total_scale, Linear, !(dot_padded R), <- !total_scale, <- total_add by (apply H || reflexivity).
    apply total_ext. intros t Ht. rewrite Pv by assumption. lia.
Qed.
