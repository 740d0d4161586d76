(** Some sample of a narrow set estimates every object's weight to it well.
    The sample is built one draw at a time, each no worse than a random one. *)
From Coq Require Import Permutation.
From Minsum Require Export Paper.Repaired Paper.Lemmas.Costs.

Definition total (f : nat -> Z) (T : list nat) : Z := fold_right (fun u rest => f u + rest) 0 T.

Lemma total_permutation f T T' : Permutation T T' -> total f T = total f T'.
Proof. unfold total. induction 1; cbn [fold_right]; lia. Qed.

Lemma in_samples t n v T : In (v :: T) (samples (S t) n) <-> (v < n)%nat /\ In T (samples t (S v)).
Proof.
  cbn [samples]. rewrite in_flat_map. split.
  - intros (u & Hu%in_seq & (T' & [= -> ->] & ?)%in_map_iff). split; [lia|auto].
  - intros [? ?]. exists v. split; [apply in_seq; lia|now apply in_map].
Qed.

Lemma samples_length t : forall n T, In T (samples t n) -> length T = t.
Proof.
  induction t; intros n T; [now intros [<-|[]]|].
  intros (v & _ & (T' & <- & H%IHt)%in_map_iff)%in_flat_map. cbn. lia.
Qed.

Lemma samples_insert t : forall n T u, In T (samples t n) -> (u < n)%nat ->
  exists T', In T' (samples (S t) n) /\ Permutation (u :: T) T'.
Proof.
  induction t; intros n T u HT Hu.
  - destruct HT as [<-|[]]. exists [u]. rewrite in_samples. cbn. auto.
  - destruct T as [|v T]; [now apply samples_length in HT|]. apply in_samples in HT as [Hv HT].
    destruct (le_lt_dec v u).
    + exists (u :: v :: T). rewrite !in_samples. repeat split; auto. lia.
    + destruct (IHt (S v) T u HT) as (T' & ? & ?); [lia|]. exists (v :: T'). rewrite in_samples.
      repeat split; auto. rewrite perm_swap. auto.
Qed.

(** Terms of mean 0, at most 2p apart, have variance at most p^2. *)
Lemma variance n A d p shift : 0 < count n A -> over n A d = 0 ->
  (forall u v, (u < n)%nat -> (v < n)%nat -> A u = true -> A v = true -> d u - d v <= 2 * p) ->
  over n A (fun u => (shift + d u) ^ 2) <= (shift ^ 2 + p ^ 2) * count n A.
Proof.
  intros some mean range. destruct (least_member n A d some) as (low & Hl & Al & least).
  pose (middle := d low + p).
  transitivity ((shift ^ 2 + p ^ 2) * count n A + (2 * shift + 2 * middle) * over n A d); [|rewrite mean; lia].
  termwise n u. specialize (least u). specialize (range u low). destruct (A u); [|lia].
  assert (0 <= (d u - d low) * (2 * p - (d u - d low))) by (apply Z.mul_nonneg_nonneg; intuition lia).
  pose proof (Z.square_nonneg middle). unfold middle in *. lia.
Qed.

Section Sample.
  Variables (n : nat) (A : set) (d : nat -> nat -> Z) (p : Z).
  Hypothesis some : 0 < count n A.
  Hypothesis mean : forall v, (v < n)%nat -> over n A (d v) = 0.
  Hypothesis range : forall v a b, (v < n)%nat -> (a < n)%nat -> (b < n)%nat ->
    A a = true -> A b = true -> d v a - d v b <= 2 * p.

  Lemma good_sample shift t : exists T, In T (samples t n) /\ (forall u, In u T -> (u < n)%nat /\ A u = true) /\
    sum n (fun v => (shift + total (d v) T) ^ 2) <= (shift ^ 2 + Z.of_nat t * p ^ 2) * Z.of_nat n.
  Proof.
    induction t as [|t (T & HT & inside & L)].
    { exists []. split; [now left|split; [easy|]]. termwise n v. cbn [total fold_right]. lia. }
    pose (after u := sum n (fun v => (shift + total (d v) T + d v u) ^ 2)).
    destruct (below_average n A after some) as (u & Hu & Au & average).
    destruct (samples_insert t n T u HT Hu) as (T' & HT' & P). exists T'. split; [auto|split].
    { intros x [<-|]%(Permutation_in _ (Permutation_sym P)); auto. }
    replace (sum n _) with (after u).
    2: { termwise n v. rewrite <- (total_permutation _ _ _ P). unfold total. cbn [fold_right]. lia. }
    assert (over n A after <= count n A * (sum n (fun v => (shift + total (d v) T) ^ 2) + p ^ 2 * Z.of_nat n)).
    { change (over n A after) with (over n A (fun u => over n (fun _ => true) (fun v => (shift + total (d v) T + d v u) ^ 2))).
      rewrite over_swap. termwise n v. rewrite (variance n A (d v) p); auto. lia. }
    assert (after u <= sum n (fun v => (shift + total (d v) T) ^ 2) + p ^ 2 * Z.of_nat n); [|lia].
    apply (Z.mul_le_mono_pos_r _ _ (count n A)); lia.
  Qed.
End Sample.
