(** Cuts on cells: each cell draws one of its groups by weight. *)
From Minsum Require Export Checker.Cuts.

(** Entry g of [parts] lists the cells of group g, each with its weight. *)
Definition masses (M : nat) (parts : table (list (nat * Z))) : table Z :=
  tally M (gather (count parts) (get parts)).

(** Turns a term on M cells into one on the groups. *)
Definition cell_term (M : nat) (parts : table (list (nat * Z))) (t : term) : term :=
  let mass := masses M parts in
  let row_of := cached (Z.of_nat M <=? most_tabulated) M (pairs t) in
  {| alone := fun g => over parts.[g] (fun a => snd a * (alone t (fst a) / mass.[fst a]));
     pairs := fun g =>
       let rows := map (fun a => (a, row_of (fst a))) parts.[g] in
       let per_weight := tabulate M (fun B =>
         over rows (fun '(a, row) => snd a * row B / (mass.[fst a] * mass.[B]))) in
       fun h => over parts.[h] (fun b => snd b * per_weight.[fst b]);
     refund := refund t |}.

Lemma common_multiple M (m : nat -> Z) : (forall A, (A < M)%nat -> 0 < m A) ->
  exists D u, 0 < D /\ forall A, (A < M)%nat -> 0 < u A /\ D = m A * u A.
Proof.
  induction M; intros H; [exists 1, m; split; lia|]. destruct IHM as (D & u & HD & U); auto.
  pose proof (H M (le_n _)). exists (D * m M), (fun A => if (A =? M)%nat then D else u A * m M). split; [nia|].
  intros A ?. destruct (Nat.eqb_spec A M) as [->|]; [lia|]. destruct (U A) as [? ->]; [lia | nia].
Qed.

Lemma floor_times x m u : 0 < m -> 0 < u -> m * u * (x / m) <= u * x.
Proof. intros Hm Hu. pose proof (Z.mul_div_le x m Hm). nia. Qed.

Section Sound.
  Context (M : nat) (parts : table (list (nat * Z))) (t : term).
  Local Notation G := (count parts).
  Local Notation mass := (masses M parts).
  Context (Parts : forall g a, (g < G)%nat -> In a parts.[g] -> (fst a < M)%nat /\ 0 <= snd a).
  Context (Mass : forall A, (A < M)%nat -> 0 < mass.[A]).

  Section Cluster.
    Context (x : nat -> bool) (D : Z) (u : nat -> Z) (U : forall A, (A < M)%nat -> 0 < u A /\ D = mass.[A] * u A).

    (** D times the chance that cell A draws a group of the cluster. *)
    Definition chance (A : nat) : Z :=
      u A * total G (fun g => ind (x g) * over parts.[g] (fun a => ind (fst a =? A)%nat * snd a)).

    Lemma chance_range A : (A < M)%nat -> 0 <= chance A <= D.
    Proof.
      intros [Hu ->]%U. unfold chance, masses. rewrite tally_eq, over_gather, (Z.mul_comm _ (u A)).
      assert (H : forall g, (g < G)%nat -> 0 * over parts.[g] snd <= over parts.[g] (fun a => ind (fst a =? A)%nat * snd a)).
      { intros g Hg. rewrite <- over_scale. apply over_le. intros a [_ ?]%(Parts g _ Hg). destruct (_ =? _)%nat; simpl; lia. }
      split; [apply Z.mul_nonneg_nonneg, total_nonneg | apply Z.mul_le_mono_nonneg_l, total_le]; try lia;
        intros g ?%H; destruct (x g); simpl; lia.
    Qed.

    Lemma by_groups f : total M (fun A => chance A * f A) =
      total G (fun g => ind (x g) * over parts.[g] (fun a => snd a * u (fst a) * f (fst a))).
    Proof.
      unfold chance. erewrite total_ext by (intros; rewrite <- total_scale, <- total_scale_r; reflexivity).
      rewrite total_swap. apply total_ext. intros g Hg.
      rewrite (total_ext M _ (fun A => ind (x g) * over parts.[g] (fun a => ind (fst a =? A)%nat * (snd a * u A * f A)))).
      - rewrite total_scale, total_over. f_equal. apply over_ext. intros a [? _]%(Parts g _ Hg).
        now rewrite total_pick_in.
      - intros A _. transitivity (ind (x g) * (u A * f A * over parts.[g] (fun a => ind (fst a =? A)%nat * snd a))); [ring|].
        f_equal. rewrite <- over_scale. apply over_ext. intros. ring.
    Qed.

    Lemma alone_rounds_down g : (g < G)%nat -> 0 < D ->
      D * alone (cell_term M parts t) g <= over parts.[g] (fun a => snd a * u (fst a) * alone t (fst a)).
    Proof.
      intros Hg HD. cbn [cell_term alone]. rewrite <- over_scale. apply over_le. intros a [HA Hw]%(Parts g _ Hg).
      destruct (U _ HA) as [Hu E]. pose proof (floor_times (alone t (fst a)) _ _ (Mass _ HA) Hu) as H.
      rewrite <- E in H. apply (Z.mul_le_mono_nonneg_l _ _ _ Hw) in H. lia.
    Qed.

    Lemma pair_rounds_down g B : (g < G)%nat -> (B < M)%nat ->
      D * D * over parts.[g] (fun a => snd a * pairs t (fst a) B / (mass.[fst a] * mass.[B])) <=
      u B * over parts.[g] (fun a => snd a * u (fst a) * pairs t (fst a) B).
    Proof.
      intros Hg HB. rewrite <- !over_scale. apply over_le. intros a [HA _]%(Parts g _ Hg).
      destruct (U _ HA) as [UA EA], (U _ HB) as [UB EB].
      replace (D * D) with (mass.[fst a] * mass.[B] * (u (fst a) * u B)) by (rewrite EA at 1; rewrite EB; ring).
      rewrite floor_times by auto using Z.mul_pos_pos. lia.
    Qed.

    Lemma row_rounds_down g : (g < G)%nat ->
      D * D * total G (fun h => ind (x h) * pairs (cell_term M parts t) g h) <=
      over parts.[g] (fun a => snd a * u (fst a) * total M (fun B => chance B * pairs t (fst a) B)).
    Proof.
      intros Hg.
      transitivity (total M (fun B => chance B * over parts.[g] (fun a => snd a * u (fst a) * pairs t (fst a) B))).
      - rewrite by_groups, <- total_scale. apply total_le. intros h Hh. rewrite Z.mul_shuffle3.
        apply Z.mul_le_mono_nonneg_l; [apply ind_range|]. cbn [cell_term pairs get]. rewrite cached_eq.
        rewrite <- over_scale. apply over_le. intros b [HB Hw]%(Parts h _ Hh). rewrite over_map.
        rewrite Z.mul_shuffle3, <- (Z.mul_assoc (snd b)). now apply Z.mul_le_mono_nonneg_l, pair_rounds_down.
      - erewrite total_ext by (intros; symmetry; apply over_scale). rewrite total_over.
        apply over_le. intros a _. rewrite <- total_scale. apply total_le. lia.
    Qed.
  End Cluster.

  Lemma cell_term_sound : sound_by_chance M t -> sound_term G (cell_term M parts t).
  Proof.
    intros S x. destruct (common_multiple M (get mass) Mass) as (D & u & HD & U).
    apply (Z.mul_le_mono_pos_l _ _ (D * D)); [nia|]. cbn [cell_term refund].
    rewrite <- (S D (chance x u) HD (chance_range x D u U)), by_groups. unfold charge.
    rewrite <- total_scale. apply total_le. intros g Hg. rewrite Z.mul_shuffle3.
    apply Z.mul_le_mono_nonneg_l; [apply ind_range|].
    erewrite over_ext by (intros; rewrite Z.mul_add_distr_l, Z.mul_shuffle3; reflexivity).
    rewrite over_add, over_scale, Z.mul_add_distr_l, <- Z.mul_assoc. apply Z.add_le_mono.
    - apply Z.mul_le_mono_nonneg_l; [lia | now apply alone_rounds_down].
    - now apply row_rounds_down.
  Qed.
End Sound.
