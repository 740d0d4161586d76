(** The reductions whose weights may be negative. *)
From Minsum Require Export Paper.Reductions Paper.Lemmas.Costs.

Definition in_parts (part : nat -> nat) : clustering := fun v => Some (part v).
Definition side_number (side : set) (v : nat) : nat := if side v then 0%nat else 1%nat.

Lemma cost_in_parts n k w part : cost (signed_instance n k w) (in_parts part) = inside n w part.
Proof.
  unfold cost, together, in_parts. cbn [signed_instance size weight]. termwise n i. rewrite Z.add_0_r. termwise i j.
  destruct (Nat.eqb_spec i j); [lia|reflexivity].
Qed.

(** One penalty outweighs whatever the outliers do to the pairs. *)
Lemma inside_le_cost n k w c part : (forall i label, (i < n)%nat -> c i = Some label -> part i = label) ->
  inside n w part <= cost (signed_instance n k w) c.
Proof.
  intros agree. pose proof (count_range n (outliers c)) as range.
  destruct (Z.eq_dec (count n (outliers c)) 0) as [none|some].
  - rewrite (cost_ext _ c (in_parts part)), cost_in_parts; [lia|]. intros i Hi.
    pose proof (count_zero _ _ i none Hi) as member. specialize (agree i). unfold outliers, complement, members, in_parts in *.
    destruct (c i); [|discriminate]. now rewrite (agree _ Hi eq_refl).
  - unfold cost. cbn [signed_instance size weight penalty]. set (A := pairs n _).
    assert (0 <= A) by (pairwise n i j; lia).
    set (paid := sum n _). set (fined := sum n _).
    assert (inside n w part <= paid + A).
    { pairwise n i j. destruct (Nat.eqb_spec i j), (together c i j), (part i =? part j)%nat; lia. }
    assert (fined = (A + 1) * count n (outliers c)); [|nia].
    termwise n i. unfold outliers, complement, members. destruct (c i); cbn [negb]; lia.
Qed.

Lemma inside_divided n w g part : common_divisor n w g -> inside n w part = g * inside n (divided w g) part.
Proof.
  intros [positive divides]. pairwise n i j. unfold divided. destruct (divides i j) as [q ->]; [lia|].
  rewrite Z.div_mul by lia. destruct (_ =? _)%nat; lia.
Qed.

Lemma inside_sides G side : inside (vertices G) (edge_weight G) (side_number side) = total_weight G - cut G side.
Proof. pairwise (vertices G) i j. unfold side_number. destruct (side i), (side j); cbn; lia. Qed.

Lemma two_clusters_valid I side : clusters I = 2%nat -> valid I (two_clusters side).
Proof. intros K i label _ [= <-]. destruct (side i); lia. Qed.

Lemma sides_le_cost n w c : valid (signed_instance n 2 w) c ->
  inside n w (side_number (max_cut_back c)) <= cost (signed_instance n 2 w) c.
Proof.
  intros V. apply inside_le_cost. intros i label Hi E. specialize (V i label Hi E). cbn in V.
  unfold side_number, max_cut_back. rewrite E. destruct label; lia.
Qed.

Section MaxCut.
  Variable G : weighted_graph.
  Local Notation I := (max_cut_instance G).

  Lemma max_cut_well_formed : well_weighted G -> well_formed I.
  Proof.
    intros W. split; cbn [max_cut_instance signed_instance size clusters weight penalty]; auto; intros.
    - destruct (i =? j)%nat; [lia|now apply W].
    - rewrite Nat.eqb_sym. destruct (j =? i)%nat; [lia|now apply W].
    - now rewrite Nat.eqb_refl.
    - apply Z.add_nonneg_nonneg; [|lia]. pairwise (vertices G) u v. lia.
  Qed.

  Lemma max_cut_forward side : valid I (two_clusters side) /\ cost I (two_clusters side) = total_weight G - cut G side.
  Proof. split; [now apply two_clusters_valid|]. rewrite <- inside_sides. apply (cost_in_parts _ _ _ (side_number side)). Qed.

  Lemma max_cut_backward c : valid I c -> total_weight G - cost I c <= cut G (max_cut_back c).
  Proof. intros V%sides_le_cost. rewrite inside_sides in V. unfold max_cut_instance. lia. Qed.

  Lemma max_cut_optimum c : optimal I c ->
    maximum_cut G (max_cut_back c) /\ cut G (max_cut_back c) = total_weight G - cost I c.
  Proof.
    intros [L%max_cut_backward O].
    assert (most : forall side, cut G side <= total_weight G - cost I c).
    { intros side. destruct (max_cut_forward side) as [V%O E]. lia. }
    pose proof (most (max_cut_back c)). split; [intros other; specialize (most other)|]; lia.
  Qed.
End MaxCut.

Section Bisection.
  Variable G : weighted_graph.
  Local Notation n := (vertices G).
  Local Notation I := (Rules.charged (bisection_instance G) (bisection_rules n)).
  Local Notation in_halves := (Rules.allowed (bisection_instance G) (bisection_rules n)).

  Lemma bisection_cost side : cut G side = total_weight G + cost I (two_clusters side).
  Proof.
    unfold cost, together, two_clusters. cbn [Rules.charged bisection_instance bisection_rules Rules.mass Rules.radius size weight].
    termwise n i. rewrite Z.add_0_r. termwise i j. destruct (Nat.eqb_spec i j), (side i), (side j); cbn [xorb Nat.eqb]; lia.
  Qed.

  Lemma bisection_forward side : half n side ->
    in_halves (two_clusters side) /\ cut G side = total_weight G + cost I (two_clusters side).
  Proof.
    intros H. split; [|apply bisection_cost]. split; [now apply two_clusters_valid|]. split; [|intros ? []].
    split; [change (count n nobody <= 0); now rewrite count_nobody|].
    intros label L. change (half n (cluster (two_clusters side) label)). unfold half in *. destruct label as [|[|label]]; [| |cbn in L; lia].
    - replace (count n (cluster _ _)) with (count n side); [exact H|].
      termwise n i. unfold cluster, two_clusters. now destruct (side i).
    - replace (count n (cluster _ _)) with (Z.of_nat n - count n side); [Z.div_mod_to_equations; lia|].
      termwise n i. unfold cluster, two_clusters. now destruct (side i).
  Qed.

  Lemma bisection_backward c : in_halves c ->
    half n (max_cut_back c) /\ cut G (max_cut_back c) = total_weight G + cost I c.
  Proof.
    intros (V & [cap sizes] & _). change (over n everyone (fun i => if members c i then 0 else 1) <= 0) in cap.
    replace (over _ _ _) with (count n (outliers c)) in cap by (termwise n i; unfold outliers, complement; now destruct (members c i)). split.
    - unfold half. replace (count n (max_cut_back c)) with (count n (cluster c 0)); [apply (sizes 0%nat); cbn; lia|].
      termwise n i. unfold cluster, max_cut_back. now destruct (c i) as [[|]|].
    - rewrite bisection_cost. f_equal. apply cost_ext. intros i Hi. pose proof (count_range n (outliers c)).
      assert (member : outliers c i = false) by (apply (count_zero n); [lia|exact Hi]).
      specialize (V i). unfold outliers, complement, members, two_clusters, max_cut_back in *.
      destruct (c i) as [[|[|label]]|]; try easy. specialize (V _ Hi eq_refl). cbn in V. lia.
  Qed.

  Lemma bisection_optimum c : in_halves c -> (forall other, in_halves other -> cost I c <= cost I other) ->
    forall side, half n side -> cut G (max_cut_back c) <= cut G side.
  Proof. intros [_ E]%bisection_backward O side [L%O F]%bisection_forward. lia. Qed.
End Bisection.

(** If a solution's loss and a clustering's cost bound each other, the optima meet. *)
Lemma optima_meet {A} I (loss : A -> Z) g back c : 0 < g ->
  (forall a, exists c, valid I c /\ loss a = g * cost I c) -> loss back <= g * cost I c -> optimal I c ->
  loss back = g * cost I c /\ forall a, loss back <= loss a.
Proof.
  intros positive forward backward [_ O].
  assert (least : forall a, g * cost I c <= loss a) by (intros a; destruct (forward a) as (other & L%O & ->); nia).
  pose proof (least back). split; [|intros a; specialize (least a)]; lia.
Qed.

Section Qubo.
  Variables (Q : weighted_graph) (g : Z).
  Local Notation n := (vertices Q).
  Local Notation I := (qubo_instance Q g).
  Hypothesis Sym : symmetric Q.

  Lemma over_degrees x : over n x (degree_of Q) = over n x (fun v => edge_weight Q v v) +
    pairs n (fun u v => (if x u then edge_weight Q u v else 0) + (if x v then edge_weight Q u v else 0)).
  Proof.
    set (off u v := if (v =? u)%nat then 0 else if x u then edge_weight Q u v else 0).
    replace (pairs n _) with (sum n (fun u => sum n (off u))).
    - termwise n u. unfold off. destruct (x u).
      + rewrite <- (sum_single n u (edge_weight Q u)) by assumption. termwise n v. destruct (v =? u)%nat; lia.
      + cbn [Z.add]. termwise n v. now destruct (v =? u)%nat.
    - rewrite square_pairs by (intros; unfold off; now rewrite Nat.eqb_refl). pairwise n u v. unfold off.
      rewrite (Sym v u) by lia. destruct (Nat.eqb_spec u v), (Nat.eqb_spec v u); lia.
  Qed.

  Lemma qubo_inside side x : (forall v, (v < n)%nat -> x v = eqb (side v) (side n)) ->
    inside (S n) (qubo_weight Q) (side_number side) = 2 * quadratic Q x + total_weight Q.
  Proof.
    intros X. change (inside (S n) ?w ?part) with (inside n w part + sum n (fun v => if (part n =? part v)%nat then w n v else 0)).
    replace (sum n _) with (over n x (fun v => edge_weight Q v v) + over n x (degree_of Q)).
    - rewrite over_degrees. unfold quadratic. set (linear := over n x _). set (ends := pairs n _). set (products := pairs n _).
      enough (inside n (qubo_weight Q) (side_number side) + ends = 2 * products + total_weight Q) by lia.
      pairwise n u v. unfold qubo_weight, side_number. rewrite !X by lia.
      destruct (Nat.eqb_spec u n) as [|_], (Nat.eqb_spec v n) as [|_]; try lia. destruct (side u), (side v), (side n); cbn [eqb andb Nat.eqb]; lia.
    - termwise n v. unfold qubo_weight, side_number. rewrite Nat.eqb_refl, X by lia. destruct (side v), (side n); cbn [eqb Nat.eqb]; lia.
  Qed.

  Hypothesis D : common_divisor (S n) (qubo_weight Q) g.

  Lemma qubo_forward x : exists c, valid I c /\ 2 * quadratic Q x + total_weight Q = g * cost I c.
  Proof.
    exists (in_parts (side_number (add n x))). split; [now apply two_clusters_valid|].
    unfold qubo_instance. rewrite cost_in_parts, <- inside_divided by exact D. symmetry. apply qubo_inside.
    intros v Hv. unfold add. rewrite Nat.eqb_refl. destruct (Nat.eqb_spec v n); [lia|now destruct (x v)].
  Qed.

  Lemma qubo_backward c : valid I c -> 2 * quadratic Q (qubo_back Q c) + total_weight Q <= g * cost I c.
  Proof.
    intros V%sides_le_cost. rewrite <- (qubo_inside (max_cut_back c)), (inside_divided _ _ g) by easy.
    apply Z.mul_le_mono_pos_l; [apply D|exact V].
  Qed.

  Lemma qubo_reduces :
    (forall x, exists c, valid I c /\ 2 * quadratic Q x = g * cost I c - total_weight Q) /\
    (forall c, valid I c -> 2 * quadratic Q (qubo_back Q c) <= g * cost I c - total_weight Q) /\
    (forall c, optimal I c -> 2 * quadratic Q (qubo_back Q c) = g * cost I c - total_weight Q /\
       forall x, quadratic Q (qubo_back Q c) <= quadratic Q x).
  Proof.
    split; [|split].
    - intros x. destruct (qubo_forward x) as (c & V & E). exists c. split; [exact V|lia].
    - intros c L%qubo_backward. lia.
    - intros c O. destruct (optima_meet I _ g (qubo_back Q c) c (proj1 D) qubo_forward (qubo_backward c (proj1 O)) O) as [E L].
      split; [|intros x; specialize (L x)]; lia.
  Qed.
End Qubo.

(** Name each part after its first vertex. *)
Lemma few_parts n part : exists first : nat -> nat, (forall v, (v < n)%nat -> (first v < n)%nat) /\
  forall u v, (u < n)%nat -> (v < n)%nat -> (first u =? first v)%nat = (part u =? part v)%nat.
Proof.
  set (named p := match find (fun u => part u =? p)%nat (seq 0 n) with Some u => u | None => 0%nat end).
  assert (found : forall v, (v < n)%nat -> (named (part v) < n)%nat /\ part (named (part v)) = part v).
  { intros v Hv. unfold named. destruct (find _ _) eqn:E.
    - apply find_some in E as [L%in_seq E%Nat.eqb_eq]. lia.
    - apply find_none with (x := v) in E; [now rewrite Nat.eqb_refl in E|apply in_seq; lia]. }
  exists (fun v => named (part v)). split; [apply found|]. intros u v [_ U]%found [_ V]%found.
  destruct (Nat.eqb_spec (part u) (part v)) as [->|]; [apply Nat.eqb_refl|]. apply Nat.eqb_neq. congruence.
Qed.

(** With a cluster for each vertex, a clustering is any partition. [value] is what the source seeks. *)
Lemma parts_reduce G w g scale offset value : common_divisor (vertices G) w g -> 0 < scale ->
  (forall part, value part = - scale * inside (vertices G) w part - offset) ->
  let I := signed_instance (vertices G) (Nat.max 1 (vertices G)) (divided w g) in
  (forall part, exists c, valid I c /\ value part = - scale * g * cost I c - offset) /\
  (forall c, valid I c -> - scale * g * cost I c - offset <= value (partition_back G c)) /\
  (forall c, optimal I c -> value (partition_back G c) = - scale * g * cost I c - offset /\
     forall part, value part <= value (partition_back G c)).
Proof.
  intros D positive Value I. set (n := vertices G) in *.
  assert (forward : forall part, exists c, valid I c /\ inside n w part = g * cost I c).
  { intros part. destruct (few_parts n part) as (first & few & same). exists (in_parts first). split.
    - intros i label L%few [= <-]. cbn [I signed_instance clusters]. lia.
    - unfold I. rewrite cost_in_parts, <- inside_divided by exact D. pairwise n u v. rewrite same by lia. reflexivity. }
  assert (backward : forall c, inside n w (partition_back G c) <= g * cost I c).
  { intros c. rewrite (inside_divided _ _ g) by exact D. apply Z.mul_le_mono_pos_l; [apply D|].
    apply inside_le_cost. unfold partition_back. now intros i label _ ->. }
  split; [|split].
  - intros part. destruct (forward part) as (c & V & E). exists c. split; [exact V|]. rewrite Value, E. lia.
  - intros c _. rewrite Value. specialize (backward c). nia.
  - intros c O. destruct (optima_meet I _ g _ c (proj1 D) forward (backward c) O) as [E L].
    split; [rewrite Value, E; lia|]. intros part. rewrite !Value. specialize (L part). nia.
Qed.

Lemma partition_reduces G g : common_divisor (vertices G) (partition_weight G) g ->
  let I := partition_instance G g in let value := inside (vertices G) (edge_weight G) in
  (forall part, exists c, valid I c /\ value part = - g * cost I c) /\
  (forall c, valid I c -> - g * cost I c <= value (partition_back G c)) /\
  (forall c, optimal I c -> value (partition_back G c) = - g * cost I c /\
     forall part, value part <= value (partition_back G c)).
Proof.
  intros D I value. destruct (parts_reduce G _ g 1 0 value D) as (forward & backward & optimum); [lia| |].
  { intros part. unfold value. pairwise (vertices G) u v. unfold partition_weight. destruct (_ =? _)%nat; lia. }
  change (signed_instance _ _ _) with I in *. split; [|split].
  - intros part. destruct (forward part) as (c & V & E). exists c. split; [exact V|lia].
  - intros c L%backward. lia.
  - intros c [E L]%optimum. split; [lia|exact L].
Qed.

Lemma modularity_inside G part : symmetric G -> loopless G ->
  scaled_modularity G part = - 2 * inside (vertices G) (modularity_weight G) part - squared_degrees G.
Proof.
  intros Sym L. set (n := vertices G).
  set (off u v := if (v =? u)%nat then 0 else if (part u =? part v)%nat then - modularity_weight G u v else 0).
  replace (- 2 * _) with (sum n (fun u => sum n (off u))).
  - unfold scaled_modularity. fold n. termwise n u.
    rewrite <- (sum_single n u (fun v => degree_of G v * degree_of G v)) by assumption. termwise n v.
    unfold off, modularity_weight. fold n. destruct (Nat.eqb_spec v u) as [->|]; [rewrite Nat.eqb_refl, L by assumption|destruct (_ =? _)%nat]; lia.
  - rewrite square_pairs by (intros; unfold off; now rewrite Nat.eqb_refl). pairwise n u v. unfold off, modularity_weight.
    rewrite (Sym v u), (Nat.eqb_sym (part v)) by (fold n; lia).
    destruct (Nat.eqb_spec u v), (Nat.eqb_spec v u), (part u =? part v)%nat; lia.
Qed.

Definition modularity_reduces G g (Sym : symmetric G) (L : loopless G) D :=
  parts_reduce G (modularity_weight G) g 2 _ _ D eq_refl (fun part => modularity_inside G part Sym L).
