(** Landmarks put a smaller instance in the place of Euclidean points. *)
From Minsum Require Export Checker.Tree Checker.Blends Checker.Reading.

Definition whole_blend : Z := 1024.

(** What the objects that blend one landmark have in common. *)
Record mark := { mark_mass : Z; least_penalty : Z; reach : Z; spread : Z; drift_of : Z }.

Definition lowered (a b : mark) (squared : Z) : Z :=
  let far := Z.max (Z.sqrt_up squared - 1) 0 in
  let least := Z.min (Z.max (far - reach a - reach b) 0) most_least in
  far - drift_of a - drift_of b - (Z.sqrt_up (least * least + spread a + spread b) - least).

Definition highest {A} (l : list A) (f : A -> Z) (start : Z) : Z := fold_left (fun most e => Z.max most (f e)) l start.

Lemma highest_spec {A} (l : list A) f : forall start,
  start <= highest l f start /\ forall e, In e l -> f e <= highest l f start.
Proof.
  induction l as [|e l IH]; simpl; intros; [easy|]. destruct (IH (Z.max start (f e))) as [? ?].
  split; [lia|]. intros e' [<-|]; [lia | auto].
Qed.

Section Rule.
  (** Object i is at [x i] and landmark A at [y A]. Part t of i is [share i t] of landmark [part i t]. *)
  Context (P : input) (dim M L : nat) (x y : nat -> nat -> Z) (part : nat -> nat -> nat) (share : nat -> nat -> Z).
  Local Notation n := (objects P).
  Local Notation Q := whole_blend.

  Definition arm (i t d : nat) : Z := y (part i t) d - x i d.
  Definition spread_at (i : nat) : Z := (total L (fun t => share i t * square dim (arm i t)) + Q - 1) / Q.
  Definition drift_at (i : nat) : Z := (total dim (fun d => Z.abs (total L (fun t => share i t * arm i t d))) + Q - 1) / Q.

  Definition users : table (list (nat * nat)) := buckets M (gather n (fun i => gather L (fun t => [(part i t, (i, t))]))).

  Definition mark_of (using_it : list (nat * nat)) : mark := {|
    mark_mass := over using_it (fun e => share (fst e) (snd e));
    least_penalty := match using_it with [] => 0 | e :: _ => - highest using_it (fun e => - p P (fst e)) (- p P (fst e)) end;
    reach := highest using_it (fun e => Z.sqrt_up (square dim (arm (fst e) (snd e)))) 0;
    spread := highest using_it (fun e => spread_at (fst e)) 0;
    drift_of := highest using_it (fun e => drift_at (fst e)) 0 |}.

  Definition all_marks : table mark := let found := users in tabulate M (fun A => mark_of found.[A]).

  Definition blends_fit : bool :=
    every n (fun i => (total L (share i) =? Q) && every L (fun t =>
      (part i t <? M)%nat && (0 <=? share i t) && (square dim (arm i t) <=? most_reach * most_reach))).

  Definition between_marks (marks : table mark) (A B : nat) : Z :=
    lowered marks.[A] marks.[B] (square dim (fun d => y B d - y A d)).

  Definition joined (marks : table mark) (A B : nat) : Z :=
    mark_mass marks.[A] * mark_mass marks.[B] * between_marks marks A B / (Q * Q).

  Definition smaller (marks : table mark) : input := {|
    objects := M; k := k P;
    w := fun A B => if (A =? B)%nat then 0 else Z.max (joined marks A B) 0;
    p := fun A => Z.max (mark_mass marks.[A] * least_penalty marks.[A] / Q) 0;
    ruled := no_rules; signed := false; plain := true; lowest := 0 |}.

  Definition deficit (marks : table mark) : Z := total M (fun A => total (S A) (fun B => Z.max (- joined marks A B) 0)).

  Definition marks_hold (target : Z) (steps : steps) : bool :=
    blends_fit &&
    let marks := all_marks in
    all marks (fun a => 0 <? mark_mass a) && proof_holds (smaller marks) (target + deficit marks) steps.

  Context (Coherent : coherent P) (W : well_formed P) (Fit : blends_fit = true) (N : (0 < n)%nat).
  Context (Points : forall i j, (i < n)%nat -> (j < n)%nat -> short dim (fun d => x j d - x i d) (w P i j)).
  Local Notation marks := all_marks.
  Local Notation m A := (mark_mass marks.[A]).
  Local Notation V := (between_marks marks).

  Lemma part_fits i t : (i < n)%nat -> (t < L)%nat -> (part i t < M)%nat /\ 0 <= share i t /\ total L (share i) = Q.
  Proof.
    intros Hi Ht. apply (every_spec _ _ Fit), andb_prop in Hi as [? E]. apply (every_spec _ _ E) in Ht.
    split_checks. split; [now apply Nat.ltb_lt | lia].
  Qed.

  Lemma over_users A f :
    over users.[A] f = total n (fun i => total L (fun t => ind (part i t =? A)%nat * f (i, t))).
  Proof.
    unfold users. rewrite over_buckets, over_gather. apply total_ext. intros i _. rewrite over_gather.
    apply total_ext. intros. rewrite over_cons, over_nil. apply Z.add_0_r.
  Qed.

  Lemma in_users i t : (i < n)%nat -> (t < L)%nat -> In (i, t) users.[part i t].
  Proof. intros. apply in_buckets. apply gather_in with i; auto. apply gather_in with t; simpl; auto. Qed.

  Lemma mark_covers i t : (i < n)%nat -> (t < L)%nat -> let a := marks.[part i t] in
    least_penalty a <= p P i /\ short dim (arm i t) (reach a) /\ spread_at i <= spread a /\ drift_at i <= drift_of a.
  Proof.
    intros Hi Ht. pose proof (in_users i t Hi Ht) as U. cbn [all_marks get mark_of least_penalty reach spread drift_of].
    pose proof (fun f s => proj2 (highest_spec _ f s) _ U) as H. split; [|split; [|split]].
    - destruct users.[part i t] as [|e]; [easy|]. specialize (H (fun e => - p P (fst e)) (- p P (fst e))). cbn [fst] in H. lia.
    - apply short_root, (H (fun e => Z.sqrt_up (square dim (arm (fst e) (snd e))))).
    - apply (H (fun e => spread_at (fst e))).
    - apply (H (fun e => drift_at (fst e))).
  Qed.

  Lemma round_up a : a <= Q * ((a + Q - 1) / Q).
  Proof. unfold Q. Z.div_mod_to_equations. lia. Qed.

  Lemma own_blend i : (i < n)%nat -> blend_fits dim L Q (share i) (arm i) (spread_at i) (drift_at i).
  Proof.
    intros Hi. split; [intros; now apply part_fits | | apply round_up | apply short_sides, round_up].
    apply (every_spec _ _ Fit) in Hi. lia.
  Qed.

  Lemma pair_below i j : (i < n)%nat -> (j < n)%nat ->
    mean2 L (share i) (share j) (fun t u => V (part i t) (part j u)) <= Q * Q * w P i j.
  Proof.
    intros Hi Hj. pose (gap t u d := y (part j u) d - y (part i t) d).
    apply (blended_below dim L Q eq_refl _ _ _ _ _ _ _ _ (own_blend i Hi) (own_blend j Hj) _ _ (Points i j Hi Hj)
      (fun t u => Z.max (Z.sqrt_up (square dim (gap t u)) - 1) 0)).
    intros t u Ht Hu. unfold between_marks, lowered. fold (gap t u).
    destruct (mark_covers i t Hi Ht) as (_ & RA & SA & DA), (mark_covers j u Hj Hu) as (_ & RB & SB & DB).
    set (a := marks.[part i t]) in *. set (b := marks.[part j u]) in *. set (far := Z.max (Z.sqrt_up _ - 1) 0).
    assert (Far : far * far <= square dim (gap t u)).
    { pose proof (square_nonneg dim (gap t u)). destruct (Z.eq_dec far 0) as [->|]; [lia|].
      apply Z.lt_le_incl, Z.sqrt_up_lt_square; lia. }
    split; [unfold across; rewrite (square_ext _ _ (gap t u)); [exact Far | unfold gap, arm; lia]|].
    assert (RA' : short dim (fun d => - arm i t d) (reach a)) by (apply (short_ext _ (arm i t)); [lia | exact RA]).
    destruct (short_sum _ _ _ _ _ (short_sum _ _ _ _ _ (Points i j Hi Hj) RA') RB) as [Pos Way].
    rewrite (square_ext _ _ (gap t u)) in Way by (unfold gap, arm; lia).
    assert (far <= w P i j + reach a + reach b) by (apply Z.square_le_simpl_nonneg; lia).
    pose proof (w_nonneg W i j Hi Hj). assert (0 <= most_least) by easy. set (least := Z.min _ _).
    assert (0 <= spread a /\ 0 <= spread b) as [? ?] by (split; apply highest_spec).
    assert (Least : 0 <= least <= w P i j) by lia. clearbody least far a b. clear - Least SA SB DA DB H2 H3.
    pose proof (sqrt_up_covers (least * least + spread a + spread b) ltac:(nia)).
    pose proof (Z.sqrt_up_nonneg (least * least + spread a + spread b)). set (r := Z.sqrt_up _) in *.
    assert (least <= r) by (apply Z.square_le_simpl_nonneg; lia). exists least, (r - least). lia.
  Qed.

  Definition chances (A i : nat) : Z := total L (fun t => ind (part i t =? A)%nat * share i t).

  Lemma chances_nonneg A i : (i < n)%nat -> 0 <= chances A i.
  Proof. intros. apply total_nonneg. intros. apply Z.mul_nonneg_nonneg; [apply ind_range | now apply part_fits]. Qed.

  Lemma chances_total A : total n (chances A) = m A.
  Proof. symmetry. apply over_users. Qed.

  Lemma against_chances h : against n M chances h = total n (fun i => total L (fun t => share i t * h (part i t) i)).
  Proof.
    unfold against, chances. rewrite total_swap. apply total_ext. intros i Hi.
    erewrite total_ext by (intros; symmetry; apply total_scale_r). rewrite total_swap. apply total_ext. intros t Ht.
    rewrite <- (total_pick_in M (part i t) (fun A => share i t * h A i)) by now apply part_fits. apply total_ext. lia.
  Qed.

  Lemma against_le h h' : (forall A i, h A i <= h' A i) -> against n M chances h <= against n M chances h'.
  Proof. intros H. apply total_le. intros. apply total_le. auto using Z.mul_le_mono_nonneg_l, chances_nonneg. Qed.

  Lemma against_const h : against n M chances (fun A _ => h A) = total M (fun A => m A * h A).
  Proof. apply total_ext. intros. now rewrite total_scale_r, chances_total. Qed.

  Lemma mass_nonneg A : 0 <= m A.
  Proof. rewrite <- chances_total. apply total_nonneg, chances_nonneg. Qed.

  Lemma between_sym A B : V A B = V B A.
  Proof.
    unfold between_marks. rewrite (square_ext _ _ (fun d => y A d - y B d)) by lia.
    generalize marks.[A] marks.[B] (square dim (fun d => y A d - y B d)). intros a b s. unfold lowered.
    set (far := Z.max (Z.sqrt_up s - 1) 0). replace (far - reach b - reach a) with (far - reach a - reach b) by lia.
    rewrite (Z.add_shuffle0 _ (spread b)). lia.
  Qed.

  Lemma joined_sym A B : joined marks A B = joined marks B A.
  Proof. unfold joined. now rewrite between_sym, (Z.mul_comm (m A)). Qed.

  Lemma smaller_coherent : coherent (smaller marks).
  Proof.
    split; cbn [smaller w ruled no_rules mass]; intros.
    - apply (k_positive Coherent).
    - now rewrite Nat.eqb_sym, joined_sym.
    - now rewrite Nat.eqb_refl.
    - lia.
  Qed.

  Lemma deficit_covers :
    total M (fun A => m A * total M (fun B => m B * Z.max (- V A B) 0)) <= 2 * (Q * Q) * deficit marks.
  Proof.
    unfold deficit. set (h A B := Z.max (- joined marks A B) 0).
    assert (Half : forall M', total M' (fun A => total M' (h A)) <= 2 * total M' (fun A => total (S A) (h A))).
    { induction M' as [|C IH]; [easy|]. erewrite (total_ext (S C)) by (intros; apply total_S).
      rewrite total_add, !total_S, (total_ext C (fun A => h A C) (h C)) by (intros; unfold h; now rewrite joined_sym).
      assert (0 <= h C C) by apply Z.le_max_r. lia. }
    specialize (Half M). transitivity (Q * Q * total M (fun A => total M (h A))); [|unfold Q, h in *; lia].
    rewrite <- total_scale. apply total_le. intros A _. rewrite <- !total_scale. apply total_le. intros B _.
    unfold h, joined. pose proof (Z.mul_div_le (m A * m B * V A B) (Q * Q) eq_refl).
    destruct (Z.max_spec (- V A B) 0) as [[_ ->]|[_ ->]]; unfold Q in *; lia.
  Qed.

  Section Clustering.
    Context (c : clustering).
    Let own A i := 2 * Q * (ind (negb (inside c i)) * Z.max (least_penalty marks.[A]) 0).
    Let pair A B i j := if (A =? B)%nat then 0 else ind (together c i j) * Z.max (V A B) 0.

    Lemma mean_below : expected n M own pair chances <= Q * Q * (2 * cost P c + 2 * deficit marks).
    Proof.
      unfold expected. rewrite (against_le _ (fun A i => own A i +
        against n M chances (fun B j => ind (together c i j) * V A B) + total M (fun B => m B * Z.max (- V A B) 0))).
      2: { intros A i. rewrite <- against_const, <- Z.add_assoc, <- against_add by exact N. apply Z.add_le_mono_l, against_le.
           intros B j. unfold pair. generalize (V A B). destruct (A =? B)%nat, (together c i j); cbn [ind]; lia. }
      rewrite against_add, against_const by exact N. pose proof deficit_covers as D.
      enough (against n M chances (fun A i => own A i + against n M chances (fun B j => ind (together c i j) * V A B))
        <= Q * Q * (2 * cost P c)) by lia.
      rewrite twice_cost, against_chances, <- total_scale by exact Coherent. apply total_le. intros i Hi.
      erewrite total_ext by (intros; apply Z.mul_add_distr_l). rewrite total_add, Z.add_comm, Z.mul_add_distr_l. apply Z.add_le_mono.
      - erewrite total_ext by (intros; rewrite against_chances, <- total_scale; reflexivity).
        unfold load. rewrite total_swap, <- total_scale. apply total_le. intros j Hj.
        destruct (together c i j); cbn [ind].
        + rewrite Z.mul_1_l, <- (pair_below i j Hi Hj). apply total_le. intros t _.
          apply Z.eq_le_incl. f_equal. apply total_ext. intros. now rewrite Z.mul_1_l.
        + rewrite total_zero; [lia|]. intros. rewrite total_zero; lia.
      - transitivity (total L (fun t => share i t * (2 * Q * (ind (negb (inside c i)) * p P i)))).
        + apply total_le. intros t Ht. apply Z.mul_le_mono_nonneg_l; [now apply part_fits|].
          destruct (mark_covers i t Hi Ht) as [H _]. pose proof (p_nonneg W i Hi). unfold own, Q.
          destruct (inside c i); cbn [negb ind]; lia.
        + rewrite total_scale_r, (share_whole _ _ _ _ _ _ _ (own_blend i Hi)). lia.
    Qed.

    Lemma floor_below a b D : 0 <= a -> 0 < D -> D * Z.max (a * b / D) 0 <= a * Z.max b 0.
    Proof. intros ? HD. pose proof (Z.mul_div_le (a * b) D HD). destruct (Z.max_spec (a * b / D) 0) as [[_ ->]|[_ ->]]; nia. Qed.

    (** Each landmark takes the label of the object that it draws. *)
    Theorem some_draw : valid P c -> exists cl, valid (smaller marks) cl /\ cost (smaller marks) cl <= cost P c + deficit marks.
    Proof.
      intros Valid. destruct (draw_all n M own pair) with (f := chances) as (drawn & Drawn & Less);
        [intros; unfold pair; now rewrite Nat.eqb_refl | exact N | exact chances_nonneg |].
      exists (fun A => c (drawn A)). split; [intros A a _; apply Valid, Drawn|]. rewrite mean_below in Less.
      enough (Q * Q * (2 * cost (smaller marks) (fun A => c (drawn A))) <= Q * Q * (2 * cost P c + 2 * deficit marks))
        by (unfold Q in *; lia).
      rewrite <- Less, twice_cost, <- total_scale by exact smaller_coherent. apply total_le. intros A _.
      unfold load. cbn [smaller objects w p]. rewrite chances_total, !Z.mul_add_distr_l, Z.add_comm. apply Z.add_le_mono.
      - pose proof (floor_below (m A) (least_penalty marks.[A]) Q (mass_nonneg A) eq_refl).
        unfold own, inside. destruct (c (drawn A)); cbn [negb ind]; unfold Q in *; lia.
      - rewrite <- !total_scale. apply total_le. intros B _. rewrite chances_total. unfold pair, joined.
        change (together _ A B) with (together c (drawn A) (drawn B)).
        pose proof (floor_below _ (V A B) (Q * Q) (Z.mul_nonneg_nonneg _ _ (mass_nonneg A) (mass_nonneg B)) eq_refl).
        destruct (A =? B)%nat, (together c _ _); cbn [ind]; lia.
    Qed.
  End Clustering.

  Lemma smaller_bounds target : bounds (smaller marks) (target + deficit marks) -> bounds P target.
  Proof.
    intros H c [(cl & Valid & ?)%some_draw _]. enough (target + deficit marks <= cost (smaller marks) cl) by lia.
    apply H. split; [assumption|]. split; [exact (unlimited_sized _ cl smaller_coherent eq_refl) | easy].
  Qed.
End Rule.

(** * From the flat lists *)

Definition landmarks_hold (points : table (table Z)) (P : input) (l : landmark_lists) (target : Z) (steps : steps) : bool :=
  (0 <? objects P)%nat &&
  let dim := count points.[0] in
  let M := entries (landmark_points l) / Z.of_nat dim in
  let L := entries (blends l) / Z.of_nat (objects P) in
  (0 <? dim)%nat && (entries (landmark_points l) =? M * Z.of_nat dim) && (M <=? most_landmarks) &&
  (entries (blends l) =? L * Z.of_nat (objects P)) && (L <=? most_blend) &&
  (count (blend_shares l) =? count (blends l))%nat && all (blends l) (within 0 (M - 1)) &&
  let each := Z.to_nat L in
  marks_hold P dim (Z.to_nat M) each (fun i d => points.[i].[d]) (fun A d => (landmark_points l).[A * dim + d])
    (fun i t => Z.to_nat (blends l).[i * each + t]) (fun i t => (blend_shares l).[i * each + t]) target steps.

Definition at_least_euclidean (kind : distance) : bool := match kind with Euclidean | Arc _ => true | _ => false end.

Lemma above_euclidean kind a b : at_least_euclidean kind = true -> measure Euclidean a b <= measure kind a b.
Proof.
  destruct kind; try easy; intros _; try reflexivity. eapply Z.le_trans; [|apply Z.le_max_l].
  apply Z.sqrt_up_le_mono, total_le. intros. cbv zeta. rewrite Z.abs_square. lia.
Qed.

Definition steps_hold (data : weights) (P : input) (target : Z) (steps : steps) : bool :=
  match steps with
  | Done => false
  | Next first _ =>
      match landmarks first, data with
      | None, _ => proof_holds P target steps
      | Some l, Points kind points => at_least_euclidean kind && (plain P && landmarks_hold points P l target steps)
      | _, _ => false
      end
  end.

(** If the data are such points, no weight is below their Euclidean distance. *)
Definition measures (data : weights) (P : input) : Prop :=
  forall kind points, data = Points kind points -> at_least_euclidean kind = true ->
  forall i j, (i < objects P)%nat -> (j < objects P)%nat ->
    short (count points.[0]) (fun d => points.[j].[d] - points.[i].[d]) (w P i j).

Lemma input_measures file : is_instance file = true -> is_plain file = true -> measures (file_weights file) (input_of file).
Proof.
  intros H Plain kind points E Kind i j Hi Hj. unfold is_instance in H. rewrite E in H. split_checks. apply Nat.eqb_eq in H0.
  change (w (input_of file) i j) with (weight (input_of file) i j). rewrite input_of_posed, Plain. clear Plain H2. simpl in *. rewrite E, <- H0 in *.
  apply (all_spec _ _ H1), Nat.eqb_eq in Hi, Hj. apply short_root. unfold file_weight, upper_weight.
  destruct (Nat.ltb_spec i j); [|destruct (Nat.ltb_spec j i)].
  1, 2: rewrite <- (above_euclidean _ _ _ Kind); unfold measure; rewrite ?Hi, ?Hj.
  1, 2: apply Z.sqrt_up_le_mono, total_le; intros; rewrite Z.abs_square; lia.
  replace j with i by lia. unfold square, inner. rewrite total_zero; [easy | lia].
Qed.

Theorem steps_hold_sound data (P : input) target steps :
  coherent P -> (plain P = true -> well_formed P /\ measures data P) ->
  steps_hold data P target steps = true -> bounds P target.
Proof.
  intros Coherent Plain. destruct steps as [|first rest]; [easy|]. intros H. unfold steps_hold in H.
  destruct (landmarks first); [|eauto using proof_holds_sound]. destruct data as [|kind points]; [easy|].
  apply andb_prop in H as [Kind H].
  apply andb_prop in H as [[W Data]%Plain H].
  apply andb_prop in H as [N%Nat.ltb_lt [_ [Fit [_ H]%andb_prop]%andb_prop]%andb_prop].
  apply proof_holds_sound in H; [|now apply smaller_coherent].
  exact (smaller_bounds _ _ _ _ _ _ _ _ Coherent W Fit N (Data _ _ eq_refl Kind) _ H).
Qed.
