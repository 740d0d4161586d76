(** The checks of Dual.v and Labels.v say what the paper means by a maximal dual,
    an optimal point of the LP, and the star cost. *)
From Minsum Require Import Paper.Lemmas.Duality Paper.Lemmas.Moves.
From Minsum Require Import Checker.Check.
Import Paper.Relaxation(shortfall, rounded).

(** What [check] has tested, apart from the bound. *)
Record passed (P : input) (cert : certificate) : Prop := {
  labels_passed : is_clustering P cert = true;
  cost_passed : cost P (clustering_of cert) = claimed_cost cert;
  star_passed : forall s, star cert = Some s -> star_holds P cert s = true;
  dual_passed : match dual cert with
                | Some d => exists value, dual_halves P cert d = Some value
                | None => claims_factor_two cert = false
                end
}.

Lemma accepted_input file cert : check file cert = Accepted ->
  dual cert <> None \/ primal_dual cert = true \/ count (relaxation cert) <> O \/ star cert <> None ->
  is_plain file = true /\ infeasible cert = false /\
  exists P : input, well_formed P /\ instance_of file = P /\ passed P cert.
Proof.
  intros H Claim. destruct (check_claims _ _ H) as [W _]. destruct (check_paper _ _ H) as (Plain & Feasible & A).
  { unfold has_paper_claims, claims_factor_two, is_empty. rewrite <- Nat.eqb_neq in Claim.
    destruct (dual cert), (star cert), (primal_dual cert), (_ =? _)%nat; intuition congruence. }
  do 2 (split; [assumption|]). apply plain_well_formed in W; [|assumption].
  pose proof (input_of_posed file) as E. rewrite Plain in E. rewrite <- E in *. clear E H Claim.
  set (P := input_of file) in *. exists P. do 2 (split; [easy|]). revert A. unfold check_answer.
  destruct (is_clustering P cert) eqn:labelled; [|easy]. destruct (obeys_rules _ _); [|easy].
  rewrite labels_cost_eq. destruct (Z.eqb_spec (cost P (clustering_of cert)) (claimed_cost cert)); [|easy].
  cbn [negb]. destruct (negb _); [easy|]. destruct (negb _) eqn:starred; [easy|]. intros A. split; auto.
  - intros s E. rewrite E in starred. now apply negb_false_iff.
  - destruct (dual cert) as [d|]; [destruct (dual_halves P cert d); [eauto|easy]|now destruct (claims_factor_two cert)].
Qed.

Lemma label_range P cert i : is_clustering P cert = true -> (i < objects P)%nat -> -1 <= (labels cert).[i] < k P.
Proof.
  intros [N%Nat.eqb_eq range]%andb_prop Hi. rewrite <- N in Hi. apply (all_spec _ _ range), within_spec in Hi. lia.
Qed.

(** * The dual that the rows hold is the one that the certificate denotes *)

Lemma find_only {A} (listed : nat -> A) (wanted : A -> bool) (f : A -> Z) m :
  (forall s t, (s < t < m)%nat -> wanted (listed s) = true -> wanted (listed t) = false) ->
  sum m (fun t => if wanted (listed t) then f (listed t) else 0) =
  match find wanted (map listed (seq 0 m)) with Some e => f e | None => 0 end.
Proof.
  intros only. destruct (find _ _) as [e|] eqn:found.
  - apply find_some in found as [(s & <- & Hs%in_seq)%in_map_iff hit].
    rewrite <- (sum_single m s (fun t => f (listed t))) by lia. termwise m t.
    destruct (Nat.eqb_spec t s) as [->|other]; [now rewrite hit|]. destruct (wanted (listed t)) eqn:also; [|reflexivity].
    destruct (Nat.lt_ge_cases s t); [rewrite (only s t) in also|rewrite (only t s) in hit]; easy || lia.
  - termwise m t. rewrite (find_none _ _ found); [reflexivity|]. apply in_map, in_seq. lia.
Qed.

Lemma places_rise n listed : pairs_in_order n listed = true -> forall s t, (s < t < count listed)%nat ->
  pair_i listed.[s] * n + pair_j listed.[s] < pair_i listed.[t] * n + pair_j listed.[t].
Proof.
  intros [_ rising]%andb_prop s t. induction t as [|t IH]; [lia|]. intros range.
  pose proof (every_spec _ _ rising t ltac:(lia)) as next. apply Z.ltb_lt in next.
  destruct (Nat.eq_dec s t) as [->|]; lia.
Qed.

Lemma dual_row_denotes (P : input) d u v : pairs_in_order (Z.of_nat (objects P)) (dual_pairs d) = true ->
  (dual_row P (full_until d) (changes P d) u).[v] = dual_of P d u v.
Proof.
  intros ordered. unfold dual_of. cbn [posed size weight]. fold (unlisted P (full_until d) u v). set (wanted e := _ && _).
  cbn [dual_row get]. unfold changes. rewrite tally_eq, over_buckets, over_gather, total_sum.
  rewrite (sum_ext _ _ (fun t => if wanted (dual_pairs d).[t] then halves (dual_pairs d).[t] - unlisted P (full_until d) u v else 0)).
  - rewrite (find_only (get (dual_pairs d)) wanted (fun e => halves e - unlisted P (full_until d) u v)); [destruct (find _ _); lia|].
    intros s t range%(places_rise _ _ ordered) [low%Z.eqb_eq high%Z.eqb_eq]%andb_prop.
    apply not_true_is_false. intros [low'%Z.eqb_eq high'%Z.eqb_eq]%andb_prop. rewrite low, high, low', high' in range. lia.
  - intros t Ht. apply andb_prop in ordered as [inside _]. apply (all_spec _ _ inside) in Ht. set (e := _.[t]) in *.
    apply andb_prop in Ht as [[nonneg%Z.leb_le below%Z.ltb_lt]%andb_prop _]. rewrite !over_cons, over_nil. cbn [fst snd]. unfold wanted.
    assert (symmetric : unlisted P (full_until d) v u = unlisted P (full_until d) u v).
    { unfold unlisted. now rewrite (Nat.min_comm v), (Nat.max_comm v), Z.min_comm. }
    destruct (Nat.eqb_spec (Z.to_nat (pair_i e)) u) as [iu|], (Nat.eqb_spec (Z.to_nat (pair_j e)) v) as [jv|],
      (Nat.eqb_spec (Z.to_nat (pair_j e)) u) as [ju|], (Nat.eqb_spec (Z.to_nat (pair_i e)) v) as [iv|]; try lia;
      destruct (Z.eqb_spec (pair_i e) (Z.of_nat (Nat.min u v))), (Z.eqb_spec (pair_j e) (Z.of_nat (Nat.max u v))); cbn [ind andb]; try lia.
    + rewrite iu, jv. lia.
    + rewrite ju, iv. lia.
Qed.

Section Dual.
  Variables (P : input) (cert : certificate).
  Hypotheses (W : well_formed P) (Passed : passed P cert).
  Local Notation n := (objects P).

  (** What [dual_halves] has tested, in terms of the dual z. *)
  Record dual_tested (z : nat -> nat -> Z) : Prop := {
    one_cluster_only : k P = 1;
    feasible : dual_feasible P 2 z;
    as_pd : primal_dual cert = true -> forall i, (i < n)%nat ->
      tight P 2 z i = is_outlier cert i /\
      (is_outlier cert i = false -> forall j, (j < i)%nat -> is_outlier cert j = true \/ z i j = 2 * w P i j);
    as_lp : count (relaxation cert) <> O -> relaxation_holds P cert (sum n (fun i => sum n (z i)) / 2) = true
  }.

  Lemma dual_is_tested d : dual cert = Some d -> dual_tested (dual_of P d).
  Proof.
    intros E. pose proof (dual_passed _ _ Passed) as held. rewrite E in held. destruct held as [value held].
    unfold dual_halves in held. destruct (_ && _) eqn:shape in held; [|easy]. destruct (_ && _) eqn:rows in held; [clear held|easy].
    apply andb_prop in shape as [[K%Z.eqb_eq _]%andb_prop ordered]. apply andb_prop in rows as [[rows pd]%andb_prop lp].
    pose proof (fun u v => dual_row_denotes P d u v ordered) as denotes.
    assert (loads : forall i, total n (get (dual_row P (full_until d) (changes P d) i)) = sum n (dual_of P d i)).
    { intros i. rewrite total_sum. now apply sum_ext. }
    split; [assumption|split|..].
    - intros i j Hi Hj. rewrite <- !denotes. split; [apply dual_row_sym|].
      apply (all_spec _ _ rows), andb_prop in Hi as [range _]. apply within_spec, (every_spec _ _ range _ Hj).
    - intros i [_ load%Z.leb_le]%(all_spec _ _ rows)%andb_prop. now rewrite <- loads.
    - intros claimed i Hi. rewrite claimed in pd. apply (all_spec _ _ pd), andb_prop in Hi as [_ row].
      rewrite loads in row. change (_ =? 2 * p P i) with (tight P 2 (dual_of P d) i) in row.
      destruct (tight _ _ _ i); [now rewrite row|]. apply andb_prop in row as [->%negb_true_iff full]. split; [reflexivity|].
      intros _ j [out|equal%Z.eqb_eq]%(every_spec _ _ full)%orb_prop; rewrite <- denotes; auto.
    - intros claimed%Nat.eqb_neq. unfold is_empty in lp. rewrite claimed, total_sum in lp.
      now rewrite <- (sum_ext n _ _ (fun i _ => loads i)).
  Qed.

  Lemma some_dual : claims_factor_two cert = true -> exists d, dual cert = Some d.
  Proof. pose proof (dual_passed _ _ Passed). destruct (dual cert); [eauto|congruence]. Qed.

  Lemma labels_of_one_cluster i : k P = 1 -> (i < n)%nat -> clustering_of cert i = if is_outlier cert i then None else Some O.
  Proof.
    intros K range%(label_range P cert i (labels_passed _ _ Passed)). unfold clustering_of, is_outlier.
    destruct (Z.ltb_spec (labels cert).[i] 0); [reflexivity|f_equal; lia].
  Qed.

  Lemma accepted_dual d : dual cert = Some d -> clusters P = 1%nat /\ dual_feasible P 2 (dual_of P d).
  Proof. intros [K Feasible _ _]%dual_is_tested. split; [cbn; lia|assumption]. Qed.

  Lemma accepted_maximal : primal_dual cert = true -> exists d, dual cert = Some d /\ maximal P 2 (dual_of P d) /\
    forall i, (i < n)%nat -> clustering_of cert i = untight P 2 (dual_of P d) i.
  Proof.
    intros claimed. destruct some_dual as [d E]; [unfold claims_factor_two; now rewrite claimed|].
    destruct (dual_is_tested d E) as [K Feasible rows _]. specialize (rows claimed).
    exists d. split; [assumption|split; [split; [assumption|]|]].
    - intros i j range. cbn [posed size] in range. destruct (rows i ltac:(lia)) as [-> full], (rows j ltac:(lia)) as [-> _].
      destruct (is_outlier cert i); [auto|]. destruct (full eq_refl j); auto. lia.
    - intros i Hi. unfold untight, one_cluster, complement. rewrite labels_of_one_cluster, (proj1 (rows i Hi)) by assumption.
      now destruct (is_outlier cert i).
  Qed.

  Lemma accepted_relaxation : count (relaxation cert) <> O -> let y := get (relaxation cert) in
    clusters P = 1%nat /\ half_integral P 2 (shortfall 2 y) y /\ primal_optimal P 2 (shortfall 2 y) y /\
    forall i, (i < n)%nat -> clustering_of cert i = rounded y i.
  Proof.
    intros claimed y. destruct some_dual as [d E].
    { unfold claims_factor_two, is_empty. apply Nat.eqb_neq in claimed as ->. apply orb_true_r. }
    destruct (dual_is_tested d E) as [K Feasible _ held]. apply held, andb_prop in claimed as [[_ rounds]%andb_prop equal%Z.eqb_eq].
    assert (range : forall i, (i < n)%nat -> if is_outlier cert i then 1 <= y i <= 2 else y i = 0).
    { intros i row%(every_spec _ _ rounds). destruct (is_outlier cert i); [now apply within_spec|now apply Z.eqb_eq]. }
    assert (halves : forall i, (i < n)%nat -> 0 <= y i <= 2) by (intros i ?%range; destruct (is_outlier cert i); lia).
    assert (no_gap : primal_value P (shortfall 2 y) y = dual_value P (dual_of P d)).
    { pose proof (Duality.charge P W 2 _ (fun _ => 1) Feasible) as twice. cbn [posed size] in twice.
      rewrite (sum_ext n _ (fun i => sum n (dual_of P d i))) in twice by (intros; lia).
      replace (Notation.pairs n _) with (dual_value P (dual_of P d) * 2) in twice by (rewrite Z.mul_comm; unfold dual_value; cbn [posed size]; now pairwise n i j).
      rewrite twice, Z.div_mul, total_sum in equal by lia. rewrite <- equal. unfold primal_value. cbn [posed size weight penalty].
      termwise n i. rewrite total_sum, Z.add_comm. f_equal; [apply Z.mul_comm|]. termwise i j. apply Z.mul_comm. }
    split; [cbn; lia|split; [|split; [split|]]]; unfold half_integral, primal_feasible, shortfall; cbn [posed size].
    - split; [intros i ?%halves; lia|]. intros i j ?. pose proof (halves i). pose proof (halves j). lia.
    - split; [intros i ?%halves|]; lia.
    - intros D x' y' _ other. pose proof (Duality.weak_duality P W 2 D _ x' y' Feasible other). fold (shortfall 2 y). lia.
    - intros i Hi. rewrite labels_of_one_cluster by assumption. apply range in Hi. unfold rounded, one_cluster.
      destruct (is_outlier cert i), (Z.eqb_spec (y i) 0); reflexivity || lia.
  Qed.
End Dual.

(** * The star cost *)

Lemma star_cost_by_objects I c centre : valid I c ->
  Algorithms.star_cost I c centre =
  sum (size I) (fun i => match c i with
                         | Some label => Notation.count (size I) (cluster c label) * weight I (centre label) i
                         | None => penalty I i
                         end).
Proof.
  intros V. unfold Algorithms.star_cost. pose (spoke a i := Notation.count (size I) (cluster c a) * weight I (centre a) i).
  rewrite (sum_ext _ _ (fun a => sum (size I) (fun i => if cluster c a i then spoke a i else 0))).
  - rewrite sum_swap. termwise (size I) i. rewrite (sum_own_cluster I c i (fun a => spoke a i)) by assumption.
    unfold outliers, complement, members, spoke. destruct (c i); cbn [negb]; lia.
  - intros a _. termwise (size I) i. unfold spoke. destruct (cluster c a i); lia.
Qed.

Lemma accepted_star (P : input) cert s : passed P cert -> star cert = Some s ->
  let c := clustering_of cert in
  (forall i label, (i < objects P)%nat -> c i = Some label -> (centre_of s label < objects P)%nat) /\
  Algorithms.star_cost P c (centre_of s) = star_cost s /\ cost P c <= star_cost s.
Proof.
  intros [labelled costed held _] E c. apply held in E.
  apply andb_prop in E as [[[[_ inside]%andb_prop named]%andb_prop equal%Z.eqb_eq]%andb_prop above%Z.leb_le].
  split; [|split; [|unfold c; lia]].
  - intros i label Hi. apply andb_prop in labelled as [N%Nat.eqb_eq _]. rewrite <- N in Hi.
    apply (all_spec _ _ named), Z.ltb_lt in Hi. unfold c, clustering_of, entries, centre_of in *.
    destruct (Z.ltb_spec (labels cert).[i] 0); intros [= <-].
    pose proof (within_spec _ _ _ (all_spec _ _ inside (Z.to_nat (labels cert).[i]) ltac:(lia))). lia.
  - rewrite star_cost_by_objects, <- equal, total_sum by now apply is_clustering_sound. apply sum_ext. intros i _.
    unfold c at 1. unfold clustering_of, is_outlier. destruct (Z.ltb_spec (labels cert).[i] 0); [reflexivity|].
    f_equal. rewrite total_sum. apply sum_ext. intros j _. unfold cluster, c, clustering_of.
    destruct (Z.ltb_spec (labels cert).[j] 0), (Z.eqb_spec (labels cert).[i] (labels cert).[j]); try lia;
      destruct (Nat.eqb_spec (Z.to_nat (labels cert).[j]) (Z.to_nat (labels cert).[i])); lia.
Qed.
