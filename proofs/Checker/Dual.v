(** The dual of the LP for k = 1, and the claims of PD and of the relaxation.
    Amounts are in halves. *)
From Minsum Require Export Checker.Labels.

Definition pairs_in_order (n : Z) (listed : table dual_pair) : bool :=
  let place t := pair_i listed.[t] * n + pair_j listed.[t] in
  all listed (fun e => (0 <=? pair_i e) && (pair_i e <? pair_j e) && (pair_j e <? n)) &&
  every (count listed - 1) (fun t => place t <? place (S t)).

(** The value of a pair that is not listed. *)
Definition unlisted (P : input) (until : table Z) (i j : nat) : Z :=
  if negb (is_empty until) &&
     (Z.of_nat (Nat.min i j) * Z.of_nat (objects P) + Z.of_nat (Nat.max i j) <? Z.min until.[i] until.[j])
  then 2 * w P (Nat.min i j) (Nat.max i j) else 0.

(** Each listed pair changes that value, in the rows of both its ends. *)
Definition changes (P : input) (d : lp_dual) : table (list (nat * Z)) :=
  buckets (objects P) (gather (count (dual_pairs d)) (fun t =>
    let e := (dual_pairs d).[t] in
    let i := Z.to_nat (pair_i e) in
    let j := Z.to_nat (pair_j e) in
    let change := halves e - unlisted P (full_until d) i j in
    [(i, (j, change)); (j, (i, change))])).

Definition dual_row (P : input) (until : table Z) (changed : table (list (nat * Z))) (i : nat) : table Z :=
  let change := tally (objects P) changed.[i] in
  tabulate (objects P) (fun j => unlisted P until i j + change.[j]).

Record row_summary := { row_feasible : bool; row_load : Z; row_as_pd : bool }.

Definition summarise (P : input) (cert : certificate) (i : nat) (z : table Z) : row_summary :=
  let n := objects P in
  let carried := total n (get z) in
  {| row_feasible := every n (fun j => within 0 (2 * w P i j) z.[j]) && (carried <=? 2 * p P i);
     row_load := carried;
     row_as_pd := primal_dual cert &&
       if carried =? 2 * p P i then is_outlier cert i
       else negb (is_outlier cert i) && every i (fun j => is_outlier cert j || (z.[j] =? 2 * w P i j)) |}.

Definition relaxation_holds (P : input) (cert : certificate) (value : Z) : bool :=
  let n := objects P in
  let y := relaxation cert in
  (count y =? n)%nat && every n (fun i => if is_outlier cert i then within 1 2 y.[i] else y.[i] =? 0) &&
  (total n (fun i => y.[i] * p P i + total i (fun j => Z.max 0 (2 - y.[i] - y.[j]) * w P i j)) =? value).

Definition claims_factor_two (cert : certificate) : bool := primal_dual cert || negb (is_empty (relaxation cert)).

(** Twice the dual's value, or [None] if it or a claim about it fails. *)
Definition dual_halves (P : input) (cert : certificate) (d : lp_dual) : option Z :=
  let n := objects P in
  if (k P =? 1) && (is_empty (full_until d) || (count (full_until d) =? n)%nat) &&
     pairs_in_order (Z.of_nat n) (dual_pairs d)
  then
    let changed := changes P d in
    let rows := tabulate n (fun i => summarise P cert i (dual_row P (full_until d) changed i)) in
    let value := total n (fun i => row_load rows.[i]) / 2 in
    if all rows row_feasible && (negb (primal_dual cert) || all rows row_as_pd) &&
       (is_empty (relaxation cert) || relaxation_holds P cert value)
    then Some value else None
  else None.

Lemma dual_row_sym P d i j :
  (dual_row P (full_until d) (changes P d) i).[j] = (dual_row P (full_until d) (changes P d) j).[i].
Proof.
  cbn [dual_row get]. f_equal.
  - unfold unlisted. now rewrite (Nat.min_comm i), (Nat.max_comm i), Z.min_comm.
  - unfold changes. rewrite !tally_eq, !over_buckets, !over_gather. apply total_ext. intros t _.
    rewrite !over_cons, !over_nil. cbn [fst snd]. ring.
Qed.

(** A pair in the cluster pays its weight, and any other has an outlier at one end. *)
Lemma weak_duality (P : input) c (z : nat -> nat -> Z) : coherent P -> valid P c -> k P = 1 ->
  let n := objects P in
  (forall i j, z i j = z j i) ->
  (forall i j, (i < n)%nat -> (j < n)%nat -> 0 <= z i j <= 2 * w P i j) ->
  (forall i, (i < n)%nat -> total n (z i) <= 2 * p P i) ->
  total n (fun i => total n (z i)) <= 2 * (2 * cost P c).
Proof.
  intros W V K n Sym Range Load. set (out i := ind (negb (inside c i))).
  assert (A : total n (fun i => total n (z i)) <=
    total n (fun i => 2 * load P c i + out i * total n (z i) + total n (fun j => out j * z j i))).
  { apply total_le. intros i Hi. unfold load. rewrite <- !total_scale, <- !total_add. apply total_le. intros j Hj.
    specialize (Range i j Hi Hj). rewrite (together_one P), (Sym j i) by assumption.
    unfold out. destruct (inside c i), (inside c j); simpl; lia. }
  rewrite A, total_add, total_swap, <- total_add, twice_cost, <- total_scale by assumption.
  apply total_le. intros i ?%Load. rewrite (total_scale n (out i) (z i)).
  unfold out. destruct (inside c i); simpl; lia.
Qed.

Theorem dual_halves_sound (P : input) cert d value c : coherent P -> valid P c ->
  dual_halves P cert d = Some value -> value <= 2 * cost P c.
Proof.
  intros W V. unfold dual_halves. destruct (_ && _) eqn:A; [|easy].
  destruct (all _ row_feasible) eqn:B; [|easy]. destruct (true && _ && _); intros [= <-].
  assert (K : k P = 1) by (split_checks; lia). pose proof (all_spec _ _ B) as Rows.
  apply Z.div_le_upper_bound; [easy|].
  apply (weak_duality P c (fun i => get (dual_row P (full_until d) (changes P d) i))); auto using dual_row_sym.
  - intros i j [H _]%Rows%andb_prop Hj. apply within_spec, (every_spec _ _ H _ Hj).
  - intros i [_ H]%Rows%andb_prop. now apply Z.leb_le.
Qed.
