(** The lists of Guesses.v hold what they should, and are short. *)
From Coq Require Import Permutation.
From Minsum Require Export Scheme.Guesses Paper.Lemmas.Costs.

Lemma multisets_cons {A} t (a : A) later :
  multisets (S t) (a :: later) = map (cons a) (multisets t (a :: later)) ++ multisets (S t) later.
Proof. reflexivity. Qed.

Lemma multisets_complete t : forall (choices T : list nat), length T = t -> incl T choices ->
  exists T', In T' (multisets t choices) /\ Permutation T T'.
Proof.
  induction t as [|t shorter]; [intros choices [|] [=] _; exists []; cbn; auto|].
  induction choices as [|a later without]; intros T size inside.
  { apply incl_l_nil in inside as ->. discriminate. }
  rewrite multisets_cons. destruct (in_dec Nat.eq_dec a T) as [(front & back & ->)%in_split|absent].
  - destruct (shorter (a :: later) (front ++ back)) as (T' & listed & same).
    + rewrite app_length in *. cbn in size. lia.
    + intros u Hu. apply inside. rewrite in_app_iff in *. cbn. tauto.
    + exists (a :: T'). split; [now apply in_or_app, or_introl, in_map|]. now rewrite <- Permutation_middle, same.
  - destruct (without T size) as (T' & listed & same); [|eauto using in_or_app].
    intros u Hu. now destruct (inside u Hu) as [->|].
Qed.

Local Notation "# l" := (Z.of_nat (length l)) (at level 9).

Lemma multisets_few {A} t : forall choices : list A, #(multisets t choices) <= #choices ^ Z.of_nat t.
Proof.
  induction t as [|t shorter]; [easy|]. intros choices. rewrite Nat2Z.inj_succ, Z.pow_succ_r by lia.
  induction choices as [|a later without]; [easy|].
  rewrite multisets_cons, app_length, map_length. specialize (shorter (a :: later)).
  assert (#later ^ Z.of_nat t <= #(a :: later) ^ Z.of_nat t) by (apply Z.pow_le_mono_l; cbn [length]; lia).
  cbn [length] in *. nia.
Qed.

Lemma flat_map_few {A B} (f : A -> list B) l most : (forall a, In a l -> #(f a) <= most) -> #(flat_map f l) <= #l * most.
Proof.
  induction l as [|a l IH]; intros few; [easy|]. cbn [flat_map length]. rewrite app_length.
  pose proof (few a (or_introl eq_refl)). specialize (IH (fun a Ha => few a (or_intror Ha))). lia.
Qed.

Lemma filter_few {A} (keep : A -> bool) l : #(filter keep l) <= #l.
Proof. induction l as [|a l]; cbn [filter]; [|destruct (keep a)]; cbn [length]; lia. Qed.

Lemma tuples_few {A} k (choices : list A) : #(tuples k choices) <= #choices ^ Z.of_nat k.
Proof.
  induction k; [easy|]. rewrite Nat2Z.inj_succ, Z.pow_succ_r by lia.
  apply flat_map_few. intros a _. now rewrite map_length.
Qed.

(** If each of k places can be filled well, one tuple fills them all well. *)
Lemma tuples_choice {A} (choices : list A) default k : forall good : nat -> A -> Prop,
  (forall j, (j < k)%nat -> exists a, In a choices /\ good j a) ->
  exists l, In l (tuples k choices) /\ forall j, (j < k)%nat -> good j (nth j l default).
Proof.
  induction k; intros good each; [exists []; split; [now left|easy]|].
  destruct (each 0%nat) as (a & Ha & first); [lia|].
  destruct (IHk (fun j => good (S j))) as (l & Hl & rest); [intros; apply each; lia|].
  exists (a :: l). split; [apply in_flat_map; eauto using in_map|]. intros [|j] Hj; [assumption|apply rest; lia].
Qed.

Section Grid.
  Variable r : positive.

  Lemma stretch_range s : 0 <= s -> s <= stretch r s /\ Z.pos r * (stretch r s - s) <= s.
  Proof.
    intros Hs. unfold stretch. pose proof (Z.div_pos s (Z.pos r)). pose proof (Z.mul_div_le s (Z.pos r)). lia.
  Qed.

  Let covered points first S := exists s, In s (grid_from r points first) /\ 0 <= s <= S /\ S <= stretch r s.

  (** Each step is longer than low/r, so S is met or the grid has come far. *)
  Lemma grid_advances S low rest steps : 0 <= low -> forall first, low <= first <= S ->
    (forall later, first + Z.of_nat steps * (low / Z.pos r + 1) <= later <= S -> covered rest later S) ->
    covered (steps + rest) first S.
  Proof.
    intros Hlow. induction steps as [|steps IH]; intros first range beyond; [apply beyond; lia|].
    destruct (Z_le_gt_dec S (stretch r first)); [exists first; split; [now left|lia]|].
    pose proof (Z.div_le_mono low first (Z.pos r)). pose proof (stretch_range first).
    destruct (IH (stretch r first + 1)) as (s & listed & near); [lia| |exists s; split; [now right|assumption]].
    intros later Hlater. apply beyond. unfold stretch in *. lia.
  Qed.

  Lemma grid_doubles S rounds : forall first, 0 <= first <= S -> S < 2 ^ Z.of_nat rounds * (first + 1) ->
    covered (rounds * Pos.to_nat r + 1) first S.
  Proof.
    induction rounds as [|rounds IH]; intros first range below.
    { exists first. pose proof (stretch_range first). split; [now left|lia]. }
    rewrite Nat2Z.inj_succ, Z.pow_succ_r in below by lia. cbn [Nat.mul]. rewrite <- Nat.add_assoc.
    apply (grid_advances S first); try lia. intros later far. rewrite positive_nat_Z in far.
    pose proof (Z.mul_succ_div_gt first (Z.pos r) eq_refl).
    assert (doubled : 2 * (first + 1) <= later + 1) by lia.
    apply IH; [lia|]. apply (Z.mul_le_mono_nonneg_l _ _ (2 ^ Z.of_nat rounds)) in doubled; lia.
  Qed.

  Lemma grid_covers S limit : 0 <= S <= limit -> exists s, In s (grid r limit) /\ 0 <= s <= S /\ S <= stretch r s.
  Proof.
    intros range. pose proof (Z.log2_nonneg limit).
    destruct (grid_doubles S (Z.to_nat (Z.log2 limit + 1)) 0) as (s & listed & near); [lia| |].
    - rewrite Z2Nat.id by lia. destruct (Z.eq_dec limit 0) as [->|]; [cbn; lia|].
      pose proof (Z.log2_spec limit). unfold Z.succ in *. lia.
    - exists s. split; [|assumption]. apply filter_In. split; [|lia].
      replace (Z.to_nat _) with (Z.to_nat (Z.log2 limit + 1) * Pos.to_nat r + 1)%nat; [assumption|unfold grid_size; nia].
  Qed.

  Lemma grid_few limit most : limit <= most -> #(grid r limit) <= grid_size r most.
  Proof.
    intros below%Z.log2_le_mono. unfold grid. rewrite filter_few.
    assert (size : forall points first, length (grid_from r points first) = points) by (induction points; cbn; auto).
    rewrite size. pose proof (Z.log2_nonneg limit). unfold grid_size. nia.
  Qed.
End Grid.

Lemma guesses_few I t r : well_formed I ->
  #(guesses I t r) <=
  ((Z.of_nat (size I) + 1) ^ (Z.of_nat t + 2) * grid_size r (between I everyone everyone)) ^ Z.of_nat (clusters I).
Proof.
  intros WF. set (n := Z.of_nat (size I)). set (points := grid_size _ _). set (draws := (n + 1) ^ Z.of_nat t).
  assert (some_point : 0 < points) by (pose proof (Z.log2_nonneg (between I everyone everyone)); unfold points, grid_size; nia).
  assert (some_draw : 0 < draws) by (apply Z.pow_pos_nonneg; lia).
  assert (few_samples : forall z s, #(samples I t r z s) <= draws).
  { intros z s. unfold samples. destruct (s =? 0); [cbn [length]; lia|]. rewrite multisets_few.
    apply Z.pow_le_mono_l. split; [lia|]. rewrite filter_few. unfold objects. rewrite seq_length. lia. }
  assert (few_sketches : #(sketches I t r) <= n * (n * (points * draws)) + 1).
  { unfold sketches. cbn [length]. rewrite Nat2Z.inj_succ. apply Z.add_le_mono_r.
    rewrite (flat_map_few _ _ (n * (points * draws))); [unfold objects; now rewrite seq_length|]. intros z Hz%in_objects.
    rewrite (flat_map_few _ _ (points * draws)); [now rewrite map_length, seq_length|]. intros m _.
    rewrite (flat_map_few _ _ draws) by (intros; now rewrite map_length).
    apply Z.mul_le_mono_nonneg_r, grid_few; [lia|]. destruct (m =? 1); [now apply between_nonneg|].
    apply (term_le_sum (size I) z (fun v => reach I v everyone)); auto using reach_nonneg. }
  unfold guesses. rewrite filter_few, map_length, tuples_few. apply Z.pow_le_mono_l. split; [lia|].
  rewrite Z.pow_add_r by lia. fold draws. assert (0 < points * draws) by nia.
  assert (0 <= n * (points * draws)) by (apply Z.mul_nonneg_nonneg; lia). lia.
Qed.
