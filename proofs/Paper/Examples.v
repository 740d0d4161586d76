(** Cases that meet the hypotheses of Theorems.v, so that none is vacuous. *)
From Coq Require Import QArith.
From Minsum Require Import Paper.Theorems Paper.Lemmas.Duality Paper.Lemmas.Counterexample.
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
