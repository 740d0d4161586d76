(** Every linear program of the repaired scheme has an answer that is accepted.
    Both players of its saddle point follow their slopes, and the means of their
    positions close the gap. This shows existence only: the steps are tiny. *)
From Minsum Require Export Paper.Lemmas.Scheme.

(** One step of length 1/L within [0, top], and its regret against y. *)
Definition descend (L top x slope : Z) : Z := Z.max 0 (Z.min top (x - slope / L)).

Lemma regret L G top x y slope : 0 < L -> top <= L * L -> 0 <= x <= top -> 0 <= y <= top ->
  Z.abs slope <= L * L * G ->
  2 * slope * (x - y) + L * (descend L top x slope - y) ^ 2 <= L * (x - y) ^ 2 + L ^ 3 * (G ^ 2 + 2).
Proof.
  intros HL Ht Hx Hy Hs. unfold descend.
  pose proof (Z.div_mod slope L ltac:(lia)) as E. pose proof (Z.mod_pos_bound slope L HL) as R.
  assert (Q : - (L * G) <= slope / L <= L * G) by (split; [apply Z.div_le_lower_bound|apply Z.div_le_upper_bound]; lia).
  set (q := slope / L) in *. set (r := slope mod L) in *. clearbody q r. subst slope. clear Hs.
  assert (S : q * q <= (L * G) * (L * G)) by (clear - Q; generalize dependent (L * G); intros; nia).
  assert (C : (Z.max 0 (Z.min top (x - q)) - y) ^ 2 <= (x - q - y) ^ 2).
  { rewrite !Z.pow_2_r, <- Z.abs_square, <- (Z.abs_square (x - q - y)). apply Z.square_le_mono_nonneg; lia. }
  assert (r * (x - y) <= L * (L * L)).
  { transitivity (r * (L * L)); [apply Z.mul_le_mono_nonneg_l|apply Z.mul_le_mono_nonneg_r]; lia. }
  set (next := Z.max 0 _) in *. clearbody next. clear Hx Hy Ht Q R.
  apply (Z.mul_le_mono_nonneg_l _ _ L) in S, C; lia.
Qed.

Section Solvable.
  Variables (I : instance) (p : Z) (m : nat) (T : list nat).
  Hypothesis UM : uniform_metric I p.
  Local Notation n := (size I).
  Local Notation t := (Z.of_nat (length T)).
  Local Notation e := (estimate I m T).

  Let top D v := if near I p m T v then D else 0.
  Let boxed D x := forall v, (v < n)%nat -> 0 <= x v <= top D v.
  Let slope_x D u v := D * (e v - 2 * t * p) + t * pull I u v.
  Let slope_u D x v := D * e v - t * pull I x v.

  (** How much x and u, over D, lose against the replies y and z, over B. *)
  Let loss B D x u y z :=
    sum n (fun v => B * (x v * (e v - 2 * t * p) + u v * e v) - z v * slope_u D x v - y v * slope_x D u v).

  Lemma own_loss D x u : loss D D x u x u = 0.
  Proof.
    transitivity (t * (sum n (fun v => u v * pull I x v) - sum n (fun v => x v * pull I u v))).
    - termwise n v. unfold slope_x, slope_u. lia.
    - rewrite (pull_sym I p UM). lia.
  Qed.

  Lemma slopes_bounded : exists G, forall D x v, 0 <= D -> boxed D x -> (v < n)%nat ->
    Z.abs (slope_x D x v) <= D * G /\ Z.abs (slope_u D x v) <= D * G.
  Proof.
    pose (g v := Z.abs (e v - 2 * t * p) + Z.abs (e v) + Z.abs (t * sum n (weight I v))).
    exists (sum n g). intros D x v HD box Hv.
    assert (G : D * g v <= D * sum n g) by (apply Z.mul_le_mono_nonneg_l, term_le_sum; auto; intros; unfold g; lia).
    assert (P : 0 <= t * pull I x v <= D * (t * sum n (weight I v))).
    { split; termwise n u; specialize (box u ltac:(auto)); unfold top in box.
      all: pose proof (weight_nonneg I (uniform_well_formed I p UM) v u Hv ltac:(auto)).
      - repeat apply Z.mul_nonneg_nonneg; lia.
      - assert (0 <= t * weight I v u * (D - x u)); [|lia]. destruct (near I p m T u); repeat apply Z.mul_nonneg_nonneg; lia. }
    unfold g at 1 in G. rewrite <- (Z.abs_eq D) in G at 1 by auto. rewrite !Z.mul_add_distr_l, <- !Z.abs_mul in G.
    unfold slope_x, slope_u. lia.
  Qed.

  Lemma play : exists G, forall L, 0 < L -> forall k, let B := L * L in let D := Z.of_nat k * B in
    exists x u X U, boxed B x /\ boxed B u /\ boxed D X /\ boxed D U /\
      forall y z, boxed B y -> boxed B z ->
        2 * loss B D X U y z + L * sum n (fun v => (x v - y v) ^ 2 + (u v - z v) ^ 2) <=
        2 * (L * (B * B) + Z.of_nat k * (L ^ 3 * (G ^ 2 + 2))) * Z.of_nat n.
  Proof.
    destruct slopes_bounded as [G bounded]. exists G. intros L HL k B. cbv zeta.
    assert (HB : forall v, 0 <= top B v <= B) by (intros; unfold top, B; destruct (near I p m T v); nia).
    induction k as [|k (x & u & X & U & Bx & Bu & BX & BU & IH)].
    - exists (fun _ => 0), (fun _ => 0), (fun _ => 0), (fun _ => 0).
      repeat split; try apply HB; try (unfold top; destruct (near I p m T v)); try lia.
      intros y z By Bz. termwise n v. unfold slope_x, slope_u. replace (pull I _ v) with 0 by (termwise n i; lia).
      specialize (By v ltac:(auto)). specialize (Bz v ltac:(auto)). specialize (HB v).
      assert (S : y v * y v + z v * z v <= B * B + B * B) by (apply Z.add_le_mono; apply Z.square_le_mono_nonneg; lia).
      apply (Z.mul_le_mono_nonneg_l _ _ L) in S; lia.
    - exists (fun v => descend L (top B v) (x v) (slope_x B u v)), (fun v => descend L (top B v) (u v) (slope_u B x v)),
        (fun v => X v + x v), (fun v => U v + u v).
      split; [|split; [|split; [|split]]].
      1,2: intros v _; specialize (HB v); unfold descend; lia.
      1,2: intros v Hv; specialize (Bx v Hv); specialize (Bu v Hv); specialize (BX v Hv); specialize (BU v Hv).
      1,2: unfold top in *; destruct (near I p m T v); lia.
      intros y z By Bz. specialize (IH y z By Bz).
      transitivity (2 * loss B (Z.of_nat k * B) X U y z + L * sum n (fun v => (x v - y v) ^ 2 + (u v - z v) ^ 2) +
                    2 * (L ^ 3 * (G ^ 2 + 2)) * Z.of_nat n + 2 * loss B B x u x u); [|rewrite own_loss; lia].
      termwise n v. assert (Hv : (v < n)%nat) by auto. specialize (HB v).
      pose proof (regret L G (top B v) (x v) (y v) _ HL (proj2 HB) (Bx v Hv) (By v Hv) (proj1 (bounded B u v ltac:(lia) Bu Hv))) as Rx.
      pose proof (regret L G (top B v) (u v) (z v) _ HL (proj2 HB) (Bu v Hv) (Bz v Hv) (proj2 (bounded B x v ltac:(lia) Bx Hv))) as Ru.
      set (x' := descend _ _ (x v) _) in *. set (u' := descend _ _ (u v) _) in *. clearbody x' u' B. clear - Rx Ru.
      assert (linear : forall a b, pull I (fun v => a v + b v) v = pull I a v + pull I b v) by (intros; termwise n i; lia).
      unfold slope_x, slope_u in *. rewrite !linear. lia.
  Qed.

  Lemma solvable : 0 < p -> 0 < t -> exists a, accepted I p m T a = true.
  Proof.
    intros Hp Ht. destruct play as [G played]. pose (L := 2 * (G ^ 2 + 3)). assert (HL : 0 < L) by (unfold L; nia).
    destruct (played L HL (Z.to_nat (L * L))) as (x & u & X & U & _ & _ & BX & BU & bound). clear played.
    assert (HB : 0 < L * L) by now apply Z.mul_pos_pos. rewrite Z2Nat.id in * by lia.
    assert (cube : 2 * (L * (L * L * (L * L)) + L * L * (L ^ 3 * (G ^ 2 + 2))) = L * L * (L * L * (L * L))) by (unfold L; ring).
    rewrite cube in bound. clear cube. clearbody L. set (B := L * L) in *. clearbody B.
    assert (HD : 0 < B * B) by now apply Z.mul_pos_pos. set (D := B * B) in *. clearbody D.
    exists {| denominator := D; point := X; dual := U |}. unfold accepted. cbn [denominator point dual].
    assert (box : forall x, boxed D x -> in_box I p m T D x = true).
    { intros w H. apply forallb_forall. intros v Hv%in_objects%H. unfold top in Hv. lia. }
    rewrite !box, !andb_true_r, andb_true_iff, Z.leb_le by auto. split; [lia|]. clear box.
    assert (low : loss D D X U X U <= D * (surrogate I p m T D X - surrogate_bound I p m T D U)).
    { termwise n v. specialize (BX v ltac:(auto)). specialize (BU v ltac:(auto)). unfold top in *.
      destruct (near I p m T v); [|replace (X v) with 0 by lia; replace (U v) with 0; lia].
      replace (t * pull I X v - D * e v) with (- slope_u D X v) by (unfold slope_u; lia). fold (slope_x D U v).
      generalize (slope_u D X v) (slope_x D U v). intros a b.
      assert (- U v * a <= D * Z.max 0 (- a)) by (clear - BU; nia). assert (D * Z.min 0 b <= X v * b) by (clear - BX; nia). lia. }
    pose (reply slope v := if slope v <? 0 then top B v else 0).
    assert (replies : forall slope, boxed B (reply slope)).
    { intros slope v _. unfold reply, top. destruct (slope v <? 0), (near I p m T v); lia. }
    specialize (bound _ _ (replies (slope_x D U)) (replies (slope_u D X))).
    replace (loss B D _ _ _ _) with (B * (surrogate I p m T D X - surrogate_bound I p m T D U)) in bound.
    2: { clear bound low. termwise n v. specialize (BX v ltac:(auto)). specialize (BU v ltac:(auto)). unfold reply, top in *.
         replace (t * pull I X v - D * e v) with (- slope_u D X v) by (unfold slope_u; lia). fold (slope_x D U v).
         generalize (slope_u D X v) (slope_x D U v). intros a b. destruct (near I p m T v).
         - destruct (Z.ltb_spec a 0), (Z.ltb_spec b 0), (Z.max_spec 0 (- a)) as [[? ->]|[? ->]], (Z.min_spec 0 b) as [[? ->]|[? ->]]; nia.
         - replace (X v) with 0 by lia. replace (U v) with 0 by lia. destruct (a <? 0), (b <? 0); lia. }
    rewrite own_loss in low. set (gap := surrogate _ _ _ _ _ _ - _) in *. clearbody gap.
    assert (S : 0 <= L * sum n (fun v => (x v - reply (slope_x D U) v) ^ 2 + (u v - reply (slope_u D X) v) ^ 2)).
    { termwise n v. apply Z.mul_nonneg_nonneg; [lia|]. rewrite !Z.pow_2_r. apply Z.add_nonneg_nonneg; apply Z.square_nonneg. }
    assert (small : 2 * gap <= D * Z.of_nat n) by (apply (Z.mul_le_mono_pos_l _ _ B); lia).
    assert (range : 0 <= 2 * gap <= D * Z.of_nat n * p) by (clear - low small HD Hp; nia).
    clear - range Ht. generalize dependent (D * Z.of_nat n * p). intros s range.
    assert ((2 * gap) * (2 * gap) <= s * s) by (apply Z.square_le_mono_nonneg; lia). nia.
  Qed.
End Solvable.

Lemma repaired_returns I p t : uniform_metric I p -> 0 < p -> (0 < t)%nat -> exists solver c, repaired I p t solver = Some c.
Proof.
  intros UM Hp Ht.
  assert (all : forall l, (forall m T, In (m, T) l -> length T = t) ->
            exists solver, forall m T, In (m, T) l -> accepted I p m T (solver m T) = true).
  { induction l as [|[m T] l IH]; intros lengths; [now exists (fun _ _ => Build_answer 0 (fun _ => 0) (fun _ => 0))|].
    destruct IH as [solver H]; [intros m' T' ?; apply (lengths m'); now right|].
    destruct (solvable I p m T UM Hp) as [a Ha]; [rewrite (lengths m T) by (now left); lia|].
    exists (fun m' T' => if accepted I p m' T' a then a else solver m' T').
    intros m' T' [[= <- <-]|]; [now rewrite Ha|]. destruct (accepted I p m' T' a) eqn:E; auto. }
  destruct (all (guesses I p t)) as [solver H].
  - intros m T (m' & _ & (T' & [= _ ->] & [HT _]%filter_In)%in_map_iff)%in_flat_map. exact (samples_length _ _ _ HT).
  - exists solver. unfold repaired. rewrite (proj2 (forallb_forall _ _)); [eauto|]. intros [m T]. apply H.
Qed.
