(** The lower-bound formula on one node, with its rounding. *)
From Minsum Require Export Checker.Sizes Checker.Limits.

Record evaluated := {
  in_cost : table Z;
  out_cost : table Z;
  reduced : nat -> table Z;   (* r(g,h), for h other than g *)
  shortfall : Z
}.

Definition scale (s x : Z) : Z := Z.min (Z.shiftl x s) unbounded.

(** Entry g is the term of g with itself. *)
Definition reduced_row (nd : node) (s : Z) (t : term) (g : nat) : table Z :=
  let priced := pairs t g in
  let apart := buckets (groups nd) (kept_from nd g) in
  tabulate (groups nd) (fun h =>
    if (h =? g)%nat then priced h else
    match apart.[h] with
    | [] => Z.div2 (scale s (joint nd g h)) + priced h
    | _ => unbounded
    end).

(** What the limit on outliers leaves to the groups. *)
Definition spare (P : input) (nd : node) : Z := match max_outliers (ruled P) with Some most => most - mass_out nd | None => 0 end.

(** [mu] is the price of the outliers. Fixing reads the rows again, so it has them kept. *)
Definition evaluate (P : input) (target : Z) (nd : node) (s mu : Z) (t : term) (keep : bool) : evaluated :=
  let G := groups nd in
  let rows := cached keep G (reduced_row nd s t) in
  let ins := tabulate G (fun g =>
    let row := rows g in
    alone t g + total G (fun h => if (h =? g)%nat then row.[h] else Z.min row.[h] 0)) in
  let outs := tabulate G (fun g => (if known_in nd g then unbounded else scale s (left_out nd g)) + mu * bulk nd g) in
  {| in_cost := ins; out_cost := outs; reduced := rows;
     shortfall := Z.shiftl (target - 1 - paid nd) s + 1 + k P * refund t + mu * spare P nd -
       total G (fun g => Z.min ins.[g] outs.[g]) |}.

(** What a clustering pays beyond the cheaper side of each group, and the
    cheaper state of each pair. *)
Definition side_surplus (b : evaluated) (cl : clustering) (g : nat) : Z :=
  (if inside cl g then (in_cost b).[g] else (out_cost b).[g]) - Z.min (in_cost b).[g] (out_cost b).[g].

Definition pair_surplus (b : evaluated) (cl : clustering) (g h : nat) : Z :=
  if inside cl g && negb (h =? g)%nat
  then ind (together cl g h) * (reduced b g).[h] - Z.min (reduced b g).[h] 0
  else 0.

Definition surplus (G : nat) (b : evaluated) (cl : clustering) : Z :=
  total G (fun g => side_surplus b cl g + total G (pair_surplus b cl g)).

Lemma side_surplus_nonneg b cl g : 0 <= side_surplus b cl g.
Proof. unfold side_surplus. destruct (inside cl g); lia. Qed.

Lemma pair_surplus_nonneg b cl g h : 0 <= pair_surplus b cl g h.
Proof. unfold pair_surplus. destruct (_ && _), (together cl g h); simpl; lia. Qed.

Lemma surplus_nonneg G b cl : 0 <= surplus G b cl.
Proof.
  apply total_nonneg. intros. auto using Z.add_nonneg_nonneg, side_surplus_nonneg, total_nonneg, pair_surplus_nonneg.
Qed.

Lemma shift_is_ratio s : exists up down, 0 < up /\ 0 < down /\ forall x, Z.shiftl x s = up * x / down.
Proof.
  destruct (Z_le_dec 0 s); [exists (2 ^ s), 1 | exists 1, (2 ^ (- s))];
    repeat split; try (apply Z.pow_pos_nonneg; lia); intros x.
  - rewrite Z.shiftl_mul_pow2, Z.div_1_r; lia.
  - rewrite Z.shiftl_div_pow2, Z.mul_1_l; lia.
Qed.

Section Sound.
  Context (P : input) (nd : node) (c cl : clustering) (R : reduces P nd c cl).
  Context (target s mu : Z) (t : term) (keep : bool).
  Context (up down : Z) (Down : 0 < down) (Ratio : forall x, Z.shiftl x s = up * x / down).
  Local Notation G := (groups nd).
  Let b := evaluate P target nd s mu t keep.

  Lemma scale_rounds_down x : down * scale s x <= up * x.
  Proof.
    rewrite <- (Z.mul_div_le (up * x) down Down), <- Ratio. apply Z.mul_le_mono_pos_l, Z.le_min_l. exact Down.
  Qed.

  Lemma pair_rounds_down g h :
    2 * down * (ind (together cl g h) * ((reduced_row nd s t g).[h] - pairs t g h)) <=
    up * except g (fun h => ind (together cl g h) * joint nd g h) h.
  Proof.
    unfold except. cbn [reduced_row get]. destruct (h =? g)%nat; [lia|].
    destruct (buckets _ _).[h] as [|[]] eqn:E.
    - pose proof (scale_rounds_down (joint nd g h)). set (x := scale s _) in *.
      assert (2 * Z.div2 x <= x) by (rewrite Z.div2_div; now apply Z.mul_div_le).
      destruct (together cl g h); simpl; nia.
    - rewrite (kept_from_holds _ _ _ _ R g h); [simpl; lia|]. apply (in_buckets G). rewrite E. now left.
  Qed.

  Lemma group_rounds_down g :
    2 * down * (side_surplus b cl g + total G (pair_surplus b cl g) + Z.min (in_cost b).[g] (out_cost b).[g] +
      - mu * (ind (negb (inside cl g)) * bulk nd g) +
      -1 * (ind (inside cl g) * (alone t g + total G (fun h => ind (together cl g h) * pairs t g h)))) <=
    up * (total G (except g (fun h => ind (together cl g h) * joint nd g h)) +
      2 * (ind (negb (inside cl g)) * left_out nd g)).
  Proof.
    unfold side_surplus, pair_surplus. generalize (Z.min (in_cost b).[g] (out_cost b).[g]). intros least.
    cbn [b evaluate in_cost out_cost reduced get]. rewrite cached_eq.
    destruct (inside cl g) eqn:E; cbn [andb negb ind].
    - pose proof (total_le G _ _ (fun h _ => pair_rounds_down g h)) as H. rewrite !total_scale in H.
      rewrite !Z.mul_0_l, !Z.mul_0_r, !Z.add_0_r, <- H. apply Z.mul_le_mono_pos_l; [lia|].
      match goal with |- _ + total G ?A - _ + total G ?B + _ + _ * (_ * (_ + total G ?C)) <= total G ?D =>
        enough (total G A + total G B <= total G C + total G D) by lia end.
      rewrite <- !total_add. apply total_le. intros h _. destruct (Nat.eqb_spec h g) as [->|]; cbn [negb]; [|lia].
      replace (together cl g g) with true; [cbn [ind]; lia|].
      unfold together, inside in *. destruct (cl g); now rewrite ?Nat.eqb_refl.
    - destruct (known_in nd g) eqn:K; [apply (known_in_holds _ _ _ _ R) in K; congruence|].
      rewrite total_const, (total_zero G (except _ _)); [pose proof (scale_rounds_down (left_out nd g)); lia|].
      intros h _. unfold except, together, inside in *. now destruct (cl g), (h =? g)%nat.
  Qed.
End Sound.

(** A clustering below the target has too little surplus to cover the shortfall. *)
Theorem evaluate_sound (P : input) nd c cl target s mu t keep :
  coherent P -> reduces P nd c cl -> (forall x, within_sizes P nd x -> sound_at (groups nd) t x) ->
  0 <= mu -> (max_outliers (ruled P) = None -> mu = 0) -> cost P c < target ->
  let b := evaluate P target nd s mu t keep in surplus (groups nd) b cl < shortfall b.
Proof.
  intros W R T Mu Capped Cheap b. destruct (shift_is_ratio s) as (up & down & Up & Down & Ratio).
  assert (Cap : mu * total (groups nd) (fun g => ind (negb (inside cl g)) * bulk nd g) <= mu * spare P nd).
  { pose proof (group_outliers _ _ _ _ R) as H. unfold spare. destruct (max_outliers _); [|now rewrite Capped].
    apply Z.mul_le_mono_nonneg_l; cbn [at_most] in H; lia. }
  pose proof (all_clusters _ _ _ cl (fun a H => T _ (clusters_within P nd c cl R a H)) (group_valid _ _ _ _ R)) as A.
  pose proof (k_positive W). cbn [posed clusters] in A. rewrite Z2Nat.id in A by lia.
  pose proof (total_le (groups nd) _ _ (fun g _ => group_rounds_down P nd c cl R target s mu t keep up down Down Ratio g)) as B.
  fold b in B. rewrite !total_scale, 3 total_add, !total_scale in B.
  fold (surplus (groups nd) b cl) (twice_group_cost nd cl) in B. pose proof (cost_splits _ _ _ _ R) as C.
  change (shortfall b) with (Z.shiftl (target - 1 - paid nd) s + 1 + k P * refund t + mu * spare P nd -
    total (groups nd) (fun g => Z.min (in_cost b).[g] (out_cost b).[g])).
  match type of B with _ * ?x <= _ => enough (x <= Z.shiftl (target - 1 - paid nd) s) by lia end.
  rewrite Ratio. apply Z.div_le_lower_bound; [exact Down|].
  assert (L : twice_group_cost nd cl <= 2 * (target - 1 - paid nd)) by lia.
  apply (Z.mul_le_mono_pos_l _ _ _ Up) in L. lia.
Qed.
