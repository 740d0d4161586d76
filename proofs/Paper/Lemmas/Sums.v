(** Finite sums, and a tactic that compares them term by term. *)
From Coq Require Export Lia.
From Minsum Require Export Paper.Notation.

Lemma sum_le n f g : (forall i, (i < n)%nat -> f i <= g i) -> sum n f <= sum n g.
Proof. induction n; intros H; cbn [sum]; [lia|]. apply Z.add_le_mono; auto. Qed.

Lemma sum_ext n f g : (forall i, (i < n)%nat -> f i = g i) -> sum n f = sum n g.
Proof. induction n; intros H; cbn [sum]; [lia|]. f_equal; auto. Qed.

Lemma sum_const n c : sum n (fun _ => c) = Z.of_nat n * c.
Proof. induction n; cbn [sum]; lia. Qed.

Lemma gather_zero n : 0 = sum n (fun _ => 0).
Proof. rewrite sum_const; lia. Qed.

Lemma gather_add n a b f g : a = sum n f -> b = sum n g -> a + b = sum n (fun i => f i + g i).
Proof. intros -> ->. induction n; cbn [sum]; lia. Qed.

Lemma gather_sub n a b f g : a = sum n f -> b = sum n g -> a - b = sum n (fun i => f i - g i).
Proof. intros -> ->. induction n; cbn [sum]; lia. Qed.

Lemma gather_scale n c b g : b = sum n g -> c * b = sum n (fun i => c * g i).
Proof. intros ->. induction n; cbn [sum]; lia. Qed.

Lemma gather_size n : Z.of_nat n = sum n (fun _ => 1).
Proof. rewrite sum_const; lia. Qed.

Lemma gather_le n a b f g :
  a = sum n f -> b = sum n g -> (forall i, (i < n)%nat -> f i <= g i) -> a <= b.
Proof. intros -> ->. apply sum_le. Qed.

Lemma gather_eq n a b f g :
  a = sum n f -> b = sum n g -> (forall i, (i < n)%nat -> f i = g i) -> a = b.
Proof. intros -> ->. apply sum_ext. Qed.

Ltac gather :=
  lazymatch goal with
  | |- 0 = _ => apply gather_zero
  | |- _ + _ = _ => eapply gather_add; gather
  | |- _ - _ = _ => eapply gather_sub; gather
  | |- _ * _ = _ => eapply gather_scale; gather
  | |- Z.of_nat _ = _ => apply gather_size
  | |- sum _ _ = _ => reflexivity
  | |- ?defined = ?gathered => let body := eval red in defined in change (body = gathered); gather
  end.

(** Both sides are linear in sums up to n, each the right factor of its product. *)
Tactic Notation "termwise" constr(n) ident(i) :=
  lazymatch goal with
  | |- _ <= _ => eapply (gather_le n)
  | |- _ = _ => eapply (gather_eq n)
  end; [gather | gather | intros i ?; cbv beta].

Tactic Notation "pairwise" constr(n) ident(i) ident(j) := termwise n i; termwise i j.

Lemma sum_swap n m (f : nat -> nat -> Z) :
  sum n (fun i => sum m (f i)) = sum m (fun j => sum n (fun i => f i j)).
Proof. induction n; cbn [sum]; [|rewrite IHn]; termwise m j; reflexivity. Qed.

Lemma sum_single n v f : (v < n)%nat -> sum n (fun i => if (i =? v)%nat then f i else 0) = f v.
Proof.
  induction n; intros H; [lia|]. cbn [sum]. destruct (Nat.eqb_spec n v) as [->|].
  - replace (sum v _) with 0; [lia|]. termwise v i. destruct (Nat.eqb_spec i v); lia.
  - rewrite IHn; lia.
Qed.

Lemma term_le_sum n v f : (v < n)%nat -> (forall i, (i < n)%nat -> 0 <= f i) -> f v <= sum n f.
Proof.
  intros Hv H. rewrite <- (sum_single n v f Hv). termwise n i.
  destruct (i =? v)%nat; auto; lia.
Qed.

Lemma term_le_pairs n u v f :
  (v < u < n)%nat -> (forall i j, (j < i < n)%nat -> 0 <= f i j) -> f u v <= pairs n f.
Proof.
  intros Huv H. transitivity (sum u (f u)).
  - apply term_le_sum; intros; try apply H; lia.
  - apply (term_le_sum n u (fun i => sum i (f i))); [lia|]. intros i Hi. termwise i j. apply H; lia.
Qed.

Lemma square_pairs n f : (forall i, (i < n)%nat -> f i i = 0) ->
  sum n (fun i => sum n (f i)) = pairs n (fun i j => f i j + f j i).
Proof.
  unfold pairs. induction n; intros H; [reflexivity|]. cbn [sum]. rewrite <- IHn, H by auto.
  rewrite Z.add_0_r. termwise n i. lia.
Qed.

Lemma pairs_swap n m (f : nat -> nat -> nat -> Z) :
  sum m (fun a => pairs n (f a)) = pairs n (fun i j => sum m (fun a => f a i j)).
Proof. unfold pairs. rewrite sum_swap. termwise n i. apply sum_swap. Qed.

Lemma count_range n A : 0 <= count n A <= Z.of_nat n.
Proof. split; termwise n i; destruct (A i); lia. Qed.

Lemma count_complement n A : count n A + count n (complement A) = Z.of_nat n.
Proof. termwise n i. unfold complement. destruct (A i); reflexivity. Qed.

Lemma count_nobody n : count n nobody = 0.
Proof. termwise n i. reflexivity. Qed.

Lemma count_zero n A i : count n A = 0 -> (i < n)%nat -> A i = false.
Proof.
  intros H Hi. assert (L : (if A i then 1 else 0) <= count n A).
  { apply (term_le_sum n i (fun i => if A i then 1 else 0)); auto. intros j _. destruct (A j); lia. }
  destruct (A i); [lia|reflexivity].
Qed.

Lemma over_add n v A f : (v < n)%nat -> A v = false -> over n (add v A) f = over n A f + f v.
Proof.
  intros Hv HA. rewrite <- (sum_single n v f Hv). termwise n i. unfold add.
  destruct (Nat.eqb_spec i v) as [->|]; [rewrite HA|]; cbn [orb]; lia.
Qed.

Lemma over_swap n A B (f : nat -> nat -> Z) :
  over n A (fun a => over n B (f a)) = over n B (fun b => over n A (fun a => f a b)).
Proof.
  transitivity (sum n (fun a => sum n (fun b => if A a && B b then f a b else 0))).
  - termwise n a. destruct (A a); termwise n b; reflexivity.
  - rewrite sum_swap. termwise n b. destruct (B b); termwise n a; destruct (A a); reflexivity.
Qed.

Lemma least_member n (A : set) f :
  0 < count n A -> exists v, (v < n)%nat /\ A v = true /\ forall u, (u < n)%nat -> A u = true -> f v <= f u.
Proof.
  induction n; [easy|]. change (count (S n) A) with (count n A + if A n then 1 else 0). intros H.
  assert (last : forall u, (u < S n)%nat -> (u < n)%nat \/ u = n) by lia.
  destruct (Z_lt_le_dec 0 (count n A)) as [some|none].
  - destruct (IHn some) as (v & Hv & Av & least).
    destruct (A n) eqn:An; [destruct (Z_lt_le_dec (f n) (f v)); [exists n|exists v]|exists v].
    all: repeat split; auto; intros u [Hu| ->]%last Au; try specialize (least u Hu Au); try lia; congruence.
  - exists n. destruct (A n) eqn:An; [|lia]. repeat split; auto. intros u [Hu| ->]%last Au; [|lia].
    pose proof (count_range n A). rewrite (count_zero n A u) in Au by lia. discriminate.
Qed.

Lemma below_average n (A : set) f :
  0 < count n A -> exists v, (v < n)%nat /\ A v = true /\ f v * count n A <= over n A f.
Proof.
  intros H. destruct (least_member n A f H) as (v & Hv & Av & least). exists v. repeat split; auto.
  termwise n u. specialize (least u). destruct (A u); [rewrite Z.mul_1_r; auto|lia].
Qed.

Lemma cheapest_spec {A} (price : A -> Z) rest : forall first,
  In (cheapest price first rest) (first :: rest) /\
  forall a, In a (first :: rest) -> price (cheapest price first rest) <= price a.
Proof.
  unfold cheapest. induction rest as [|b rest IH]; intros first; cbn [fold_left].
  - split; [now left|]. intros a [<-|[]]. lia.
  - destruct (Z.ltb_spec (price b) (price first));
      [destruct (IH b) as [member least]|destruct (IH first) as [member least]].
    all: split; [cbn [In] in *; tauto|]; pose proof (least _ (or_introl eq_refl)).
    all: intros a [<-|[<-|Ha]]; try lia; apply least; now right.
Qed.

Lemma in_tuples {A} (choices : list A) n : forall l,
  In l (tuples n choices) <-> length l = n /\ incl l choices.
Proof.
  induction n; intros l; cbn [tuples].
  - split; [intros [<-|[]]; easy|]. destruct l; [now left|easy].
  - rewrite in_flat_map. split.
    + intros (a & Ha & (r & <- & [<- Hr]%IHn)%in_map_iff). auto using incl_cons.
    + destruct l as [|a r]; [easy|]. intros [[= Hn] [Ha Hr]%incl_cons_inv].
      exists a. split; auto. apply in_map, IHn. auto.
Qed.

Lemma tuples_complete {A} (choices : list A) n f default :
  (forall i, (i < n)%nat -> In (f i) choices) ->
  exists l, In l (tuples n choices) /\ forall i, (i < n)%nat -> nth i l default = f i.
Proof.
  intros H. exists (map f (seq 0 n)). split.
  - apply in_tuples. rewrite map_length, seq_length. split; auto.
    intros a (i & <- & Hi%in_seq)%in_map_iff. apply H; lia.
  - intros i Hi. rewrite (nth_indep _ default (f 0%nat)) by now rewrite map_length, seq_length.
    now rewrite map_nth, seq_nth.
Qed.

Lemma tuples_sound {A} (choices : list A) n l i default :
  In l (tuples n choices) -> (i < n)%nat -> In (nth i l default) choices.
Proof. intros [<- H]%in_tuples Hi. now apply H, nth_In. Qed.

Lemma in_objects I v : In v (objects I) <-> (v < size I)%nat.
Proof. unfold objects. rewrite in_seq. lia. Qed.
