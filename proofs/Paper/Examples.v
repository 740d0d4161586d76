(** Cases that meet the hypotheses of Theorems.v and Steps.v, so that none is vacuous. *)
From Coq Require Import QArith.
From Minsum Require Import Paper.Theorems Paper.Steps.
From Minsum Require Import Paper.Lemmas.Asides Paper.Lemmas.Duality Paper.Lemmas.Counterexample.
Open Scope Z_scope.

Definition path : graph := {| order := 3; edge u v := ((u =? S v) || (v =? S u))%nat |}.

Example path_undirected : undirected path.
Proof. intros u v _ _. apply orb_comm. Qed.

Example weighted : well_weighted {| vertices := 3; edge_weight u v := Z.of_nat (u + v) |}.
Proof. intros u v _ _. cbn [edge_weight]. lia. Qed.

(** Theorem 4.4 with eps = 1/25, where its ratio is below 2. *)
Example few_outliers : let I := one_far 30 in let best := one_cluster (fun v => 0 <? v)%nat in
  uniform_metric I 1 /\ optimal I best /\ (inject_Z (count 30 (outliers best)) < (1 # 25) * 30)%Q.
Proof.
  pose proof (one_far_metric 30) as UM. split; [exact UM|split; [split|reflexivity]]; [now apply valid_one_cluster|].
  intros c V. pose proof (dual_le_cost _ (uniform_well_formed _ _ UM) eq_refl 1 (fun i j => if (i + j =? 1)%nat then 1 else 0) c) as L.
  rewrite Z.mul_1_l in L. apply L; auto. split.
  - intros [|[|i]] [|[|j]] _ _; cbn; lia.
  - intros [|[|i]] _; now vm_compute.
Qed.

(** Theorem 4.2 with eps = 1/5: at a penalty of 0, nobody is clustered. *)
Example small_cluster : let I := {| size := 5; clusters := 1; weight := weight (one_far 5); penalty _ := 0 |} in
  uniform_metric I 0 /\ optimal I (one_cluster nobody) /\
  (inject_Z (count 5 (members (one_cluster nobody))) < (1 # 5) * 5)%Q.
Proof.
  intros I. destruct (one_far_metric 5) as [[] M _ _ _].
  assert (WF : well_formed I) by now split. split; [now split|split; [split|reflexivity]]; [discriminate|].
  intros c _. exact (cost_nonneg I WF c).
Qed.

(** The vertex of the program at which every object is in the cluster. *)
Example vertex I : basic I 1 (fun _ _ => 1) (fun _ => 0).
Proof.
  split; [split; intros; lia|]. intros s dx dy Hs [Y X] [Y' X'].
  assert (E : forall i, (i < size I)%nat -> dy i = 0) by (intros i Hi; specialize (Y i Hi); specialize (Y' i Hi); lia).
  split; auto. intros i j Hij. specialize (X i j Hij). specialize (X' i j Hij). rewrite !E in * by lia. lia.
Qed.

(** * Steps.v

    Its cases are on the paper's example, with five objects in each half. *)
Definition halves := two_halves 5.
Definition A := first_half 5.

Ltac each_object v :=
  let listed := fresh in assert (listed : In v (seq 0 10)) by (apply in_seq; split; [apply Nat.le_0_l|assumption]);
  repeat destruct listed as [<-|listed]; [..|destruct listed].

Example halves_uniform : uniform_metric halves 4.
Proof.
  split; [apply two_halves_well_formed; lia| |easy..]. intros i j l _ _ _. cbn [halves two_halves weight].
  destruct (Nat.eqb_spec i j), (Nat.eqb_spec i l), (Nat.eqb_spec l j); subst; try easy;
    repeat destruct (first_half 5 _); easy.
Qed.

Example A_optimal : optimal halves (one_cluster A).
Proof. apply example_optima; [lia|now vm_compute]. Qed.

(** Every object meets assumption (15), and every member bears at most p. *)
Example all_are_near v : (v < 10)%nat -> reach halves v A <= (if A v then 1 else 2) * 4.
Proof. intros Hv. each_object v; now vm_compute. Qed.

(** The other hypotheses of Lemmas 4.6 and 4.7 at eps = 1/3, and of (20) at r = 2. *)
Example large_enough : 0 < between halves A everyone /\ 0 < between halves everyone everyone /\
  ((1 # 3) * 10 <= inject_Z (count 10 A))%Q /\ (2 <= 162 * (1 # 3) ^ 4)%Q /\
  2 * 2 <= count 10 (complement A) /\ length (subsets 5 (filter everyone (objects halves))) = 252%nat.
Proof. now vm_compute. Qed.

(** A tie lets the objects nearest to 0 exchange 4 for 5. *)
Example an_exchange : let C := add 5 (first_half 4) in
  central halves A 0 /\ nearest halves 0 (count 10 A) C /\
  filter (without A C) (objects halves) = [4%nat] /\ filter (without C A) (objects halves) = [5%nat].
Proof.
  repeat split; [cbn; lia|now vm_compute|]. intros x y Hx Hy. each_object x; each_object y; now vm_compute.
Qed.

(** Lemma 4.3 at eps = 1/5 needs few outliers, and a cluster that costs something. *)
Example nearly_all : let best := first_half 9 in
  central halves best 0 /\ nearest halves 0 (count 10 best) best /\
  (inject_Z (count 10 (complement best)) < (1 # 5) * 10)%Q /\ 0 < between halves best best.
Proof.
  repeat split; [cbn; lia|now vm_compute|]. intros x y Hx Hy. each_object x; each_object y; now vm_compute.
Qed.

(** Object 0 is sure, 9 is dropped, and the rest are dealt into two parts. A high
    estimate of object 4 makes BC take 6 in its place. *)
Definition misled : run := {|
  parts := 2;
  stage v := nth v [0; 2; 1; 2; 1; 2; 1; 2; 1; 3]%nat 0%nat;
  estimated v := nth v [3; 4; 4; 4; 6; 5; 5; 5; 5; 7] 0;
  unit := 1;
  taken := add 6 (first_half 4)
|}.

Example misled_guesses_right : guesses_right halves A misled /\ missed A misled 1 4%nat = true.
Proof.
  split; [split|]; try reflexivity.
  - intros v Hv. each_object v; easy.
  - intros v Hv. each_object v; cbn; easy || lia.
  - intros [|[|[|j]]] range; cbn in range; try lia; reflexivity.
  - intros j x y _ Hx Hy <-. each_object x; each_object y; now vm_compute.
Qed.

(** Remark 4.13 at eps = 1/5 and p = 2: one object of six is clustered. *)
Example unequal : let I := {| size := 6; clusters := 1; weight u v := if (u =? v)%nat then 0 else 9; penalty v := if (v =? 0)%nat then 2 else 1 |} in
  let best := one_cluster (first_half 1) in
  well_formed I /\ optimal I best /\ (inject_Z (count 6 (members best)) < (1 # 5) * 6)%Q.
Proof.
  intros I best. split; [|split; [split; [now apply valid_one_cluster|]|reflexivity]].
  - split; cbn [I size clusters weight penalty]; intros; rewrite ?Nat.eqb_refl, ?(Nat.eqb_sym j); try destruct (_ =? _)%nat; lia.
  - intros c (listed & member & same)%all_clusterings_complete. rewrite <- (cost_ext I listed c same). apply Z.leb_le.
    clear same. revert listed member. apply forallb_forall. now vm_compute.
Qed.
