(** Why landmarks work: blended distances, and drawing one object for each landmark. *)
From Minsum Require Export Checker.Input.

(** * Vectors *)

Definition inner (dim : nat) (u v : nat -> Z) : Z := total dim (fun d => u d * v d).
Definition square (dim : nat) (u : nat -> Z) : Z := inner dim u u.

Lemma square_nonneg dim u : 0 <= square dim u.
Proof. apply total_nonneg. intros. nia. Qed.

Lemma square_sum dim a b u v :
  square dim (fun d => a * u d + b * v d) = a * a * square dim u + 2 * a * b * inner dim u v + b * b * square dim v.
Proof. unfold square, inner. by_terms dim. Qed.

Lemma square_ext dim u v : (forall d, u d * u d = v d * v d) -> square dim u = square dim v.
Proof. intros. now apply total_ext. Qed.

(** The length of u is at most a. *)
Definition short (dim : nat) (u : nat -> Z) (a : Z) : Prop := 0 <= a /\ square dim u <= a * a.

Lemma sqrt_up_covers x : 0 <= x -> x <= Z.sqrt_up x * Z.sqrt_up x.
Proof. intros H. apply (Z.sqrt_sqrt_up_spec x H). Qed.

Lemma short_root dim u a : Z.sqrt_up (square dim u) <= a -> short dim u a.
Proof.
  pose proof (sqrt_up_covers _ (square_nonneg dim u)). pose proof (Z.sqrt_up_nonneg (square dim u)). split; nia.
Qed.

Lemma short_ext dim u v a : (forall d, u d * u d = v d * v d) -> short dim u a -> short dim v a.
Proof. intros E. unfold short. now rewrite (square_ext dim u v E). Qed.

Lemma short_sides dim u a : total dim (fun d => Z.abs (u d)) <= a -> short dim u a.
Proof.
  assert (H : short dim u (total dim (fun d => Z.abs (u d)))); [|destruct H; split; nia].
  unfold short, square, inner. by_terms dim.
Qed.

Lemma inner_short dim u v a b : short dim u a -> short dim v b -> inner dim u v <= a * b.
Proof.
  intros [A U] [B V]. pose proof (square_nonneg dim u). pose proof (square_nonneg dim v).
  pose proof (fun s t => square_nonneg dim (fun d => s * u d + t * v d)) as S.
  destruct (Z_le_dec (inner dim u v) (a * b)); [assumption|]. set (I := inner dim u v) in *.
  assert (0 <= a * b) by nia. assert (square dim u * square dim v <= a * b * (a * b)) by nia.
  destruct (Z.eq_dec (square dim v) 0) as [E|].
  - specialize (S 1 (- square dim u - 1)). rewrite square_sum, E in S. fold I in S. nia.
  - specialize (S (square dim v) (- I)). rewrite square_sum in S. fold I in S.
    assert (I * I <= square dim u * square dim v) by (apply (Z.mul_le_mono_pos_l _ _ (square dim v)); lia). nia.
Qed.

Lemma short_sum dim u v a b : short dim u a -> short dim v b -> short dim (fun d => u d + v d) (a + b).
Proof.
  intros U V. pose proof (inner_short _ _ _ _ _ U V). destruct U, V. split; [lia|].
  rewrite (square_ext _ _ (fun d => 1 * u d + 1 * v d)), square_sum; lia.
Qed.

(** * The blend of a lowered distance *)

Section Blend.
  Context (dim L : nat) (Q : Z) (HQ : 0 < Q).

  (** Part t has the share [f t] and lies at [a t] from the object. *)
  Record blend_fits (f : nat -> Z) (a : nat -> nat -> Z) (spread drift : Z) : Prop := {
    share_nonneg : forall t, (t < L)%nat -> 0 <= f t;
    share_whole : total L f = Q;
    spread_covers : total L (fun t => f t * square dim (a t)) <= Q * spread;
    drift_covers : short dim (fun d => total L (fun t => f t * a t d)) (Q * drift)
  }.

  Lemma inner_total (f : nat -> Z) a v :
    total L (fun t => f t * inner dim (a t) v) = inner dim (fun d => total L (fun t => f t * a t d)) v.
  Proof.
    unfold inner. erewrite total_ext by (intros; symmetry; apply total_scale). rewrite total_swap.
    apply total_ext. intros. rewrite <- total_scale_r. apply total_ext. lia.
  Qed.

  Lemma inner_sym u v : inner dim u v = inner dim v u.
  Proof. apply total_ext. lia. Qed.

  Lemma mean_square f a s e v : blend_fits f a s e ->
    total L (fun t => f t * square dim (fun d => a t d + v d)) <=
    Q * s + 2 * inner dim (fun d => total L (fun t => f t * a t d)) v + Q * square dim v.
  Proof.
    intros [_ W S _]. rewrite <- inner_total.
    rewrite (total_ext L _ (fun t => f t * square dim (a t) + 2 * (f t * inner dim (a t) v) + f t * square dim v)).
    - rewrite !total_add, total_scale, total_scale_r, W. lia.
    - intros t _. rewrite (square_ext _ _ (fun d => 1 * a t d + 1 * v d)), square_sum; lia.
  Qed.

  Context (f g : nat -> Z) (a b : nat -> nat -> Z) (s1 s2 e1 e2 : Z).
  Context (F : blend_fits f a s1 e1) (G : blend_fits g b s2 e2).
  Context (v : nat -> Z) (d0 : Z) (V : short dim v d0).

  Definition mean2 (h : nat -> nat -> Z) : Z := total L (fun t => f t * total L (fun u => g u * h t u)).

  Lemma mean2_le h h' : (forall t u, (t < L)%nat -> (u < L)%nat -> h t u <= h' t u) -> mean2 h <= mean2 h'.
  Proof.
    intros H. apply total_le. intros t Ht. apply Z.mul_le_mono_nonneg_l; [now apply F|].
    apply total_le. intros u Hu. apply Z.mul_le_mono_nonneg_l; [now apply G | auto].
  Qed.

  Lemma mean2_linear x y h : mean2 (fun t u => x * h t u + y) = x * mean2 h + Q * Q * y.
  Proof.
    unfold mean2. rewrite (total_ext L _ (fun t => x * (f t * total L (fun u => g u * h t u)) + f t * (Q * y))).
    - rewrite total_add, total_scale, total_scale_r, (share_whole _ _ _ _ F). lia.
    - intros t _. rewrite (total_ext L _ (fun u => x * (g u * h t u) + g u * y)) by lia.
      rewrite total_add, total_scale, total_scale_r, (share_whole _ _ _ _ G). lia.
  Qed.

  (** From part t of the first object to part u of the second. *)
  Definition across (t u : nat) : Z := square dim (fun d => b u d + (v d - a t d)).

  Lemma mean_across : mean2 across <= Q * Q * ((d0 + e1 + e2) * (d0 + e1 + e2) + s1 + s2).
  Proof.
    set (A d := total L (fun t => f t * a t d)). set (B d := total L (fun u => g u * b u d)).
    pose proof (drift_covers _ _ _ _ F : short dim A _) as DA. pose proof (drift_covers _ _ _ _ G : short dim B _) as DB.
    set (B' d := - B d). set (v' d := - v d).
    assert (DB' : short dim B' (Q * e2)) by (apply (short_ext _ B); [unfold B'; lia | exact DB]).
    assert (V' : short dim v' d0) by (apply (short_ext _ v); [unfold v'; lia | exact V]).
    transitivity (total L (fun t => f t * (Q * s2 + 2 * inner dim B v) + 2 * (f t * inner dim (a t) B') +
      Q * (f t * square dim (fun d => a t d + v' d)))).
    - apply total_le. intros t Ht. unfold across.
      pose proof (mean_square g b s2 e2 (fun d => v d - a t d) G) as H. fold B in H.
      replace (inner dim B _) with (inner dim B v + inner dim (a t) B') in H
        by (unfold inner, B'; rewrite <- total_add; apply total_ext; lia).
      rewrite (square_ext _ (fun d => v d - a t d) (fun d => a t d + v' d)) in H by (unfold v'; lia).
      apply (Z.mul_le_mono_nonneg_l _ _ _ (share_nonneg _ _ _ _ F t Ht)) in H. lia.
    - rewrite !total_add, !total_scale, total_scale_r, inner_total, (share_whole _ _ _ _ F). fold A.
      pose proof (mean_square f a s1 e1 v' F) as H. fold A in H.
      pose proof (inner_short _ _ _ _ _ DA V'). pose proof (inner_short _ _ _ _ _ DB V) as BV.
      pose proof (inner_short _ _ _ _ _ DA DB'). destruct V' as [_ V'].
      apply (Z.mul_le_mono_pos_l _ _ Q HQ) in V', BV.
      assert (H' : total L (fun t => f t * square dim (fun d => a t d + v' d)) <= Q * s1 + 2 * (Q * e1 * d0) + Q * (d0 * d0)) by lia.
      apply (Z.mul_le_mono_pos_l _ _ Q HQ) in H'.
      pose proof (Z.square_nonneg (Q * e1)). pose proof (Z.square_nonneg (Q * e2)). lia.
  Qed.

  (** Each pair of parts has a distance [far], rounded down, and loses both
      drifts and an amount c that covers both spreads at some length up to d0. *)
  Theorem blended_below (far lowered : nat -> nat -> Z) :
    (forall t u, (t < L)%nat -> (u < L)%nat -> far t u * far t u <= across t u /\
      exists least c, 0 <= least <= d0 /\ 0 <= c /\ s1 + s2 <= c * (2 * least + c) /\
        lowered t u <= far t u - e1 - e2 - c) ->
    mean2 lowered <= Q * Q * d0.
  Proof.
    intros H. pose proof mean_across as M. set (u0 := d0 + e1 + e2) in *.
    assert (S : forall f a s e, blend_fits f a s e -> 0 <= s /\ 0 <= e).
    { intros f' a' s e [N _ S [E _]]. split; [|nia]. enough (0 <= Q * s) by nia. rewrite <- S.
      apply total_nonneg. auto using Z.mul_nonneg_nonneg, square_nonneg. }
    destruct (S _ _ _ _ F), (S _ _ _ _ G), V as [? _]. clear S. assert (d0 <= u0) by (unfold u0; lia).
    set (r := Z.sqrt_up (u0 * u0 + s1 + s2)). assert (R : u0 * u0 + s1 + s2 <= r * r) by (apply sqrt_up_covers; nia).
    assert (R0 : 0 <= r) by apply Z.sqrt_up_nonneg. assert (QQ : 0 < Q * Q) by nia.
    apply (Z.mul_le_mono_pos_l _ _ _ QQ) in R.
    assert (Far : mean2 far <= Q * Q * r).
    { destruct (Z.eq_dec r 0) as [E|].
      - rewrite (mean2_le far across); [rewrite E in *; lia|]. intros t u Ht Hu. destruct (H t u Ht Hu). nia.
      - assert (K : mean2 (fun t u => 2 * r * far t u + - (r * r)) <= mean2 across).
        { apply mean2_le. intros t u Ht Hu. destruct (H t u Ht Hu). pose proof (Z.square_nonneg (far t u - r)). lia. }
        rewrite mean2_linear in K. apply (Z.mul_le_mono_pos_l _ _ (2 * r)); lia. }
    rewrite (mean2_le _ (fun t u => 1 * far t u + (d0 - r))), mean2_linear; [lia|].
    intros t u Ht Hu. destruct (H t u Ht Hu) as (_ & least & c & ? & ? & ? & ?).
    enough (r <= u0 + c) by (unfold u0 in *; lia). apply Z.sqrt_up_le_square; nia.
  Qed.
End Blend.

(** * Drawing an object for each landmark *)

Lemma cheapest n (f x : nat -> Z) : (forall i, (i < n)%nat -> 0 <= f i) -> (0 < n)%nat ->
  exists j, (j < n)%nat /\ total n f * x j <= total n (fun i => f i * x i).
Proof.
  intros F N. assert (exists j, (j < n)%nat /\ forall i, (i < n)%nat -> x j <= x i) as (j & J & Least).
  { clear F. induction N as [|n N (j & J & Least)]; [exists O; split; [|intros []]; lia|].
    destruct (Z_le_dec (x j) (x n)); [exists j | exists n]; (split; [lia|]); intros i Hi;
      (destruct (Nat.eq_dec i n) as [->|]; [|specialize (Least i)]; lia). }
  exists j. split; [exact J|]. rewrite <- total_scale_r. apply total_le. auto using Z.mul_le_mono_nonneg_l.
Qed.

Section Draw.
  (** Landmark A pays [own A i] for drawing object i, and [pair A B i j] if B draws j. *)
  Context (n M : nat) (own : nat -> nat -> Z) (pair : nat -> nat -> nat -> nat -> Z).
  Context (No_loop : forall A i j, pair A A i j = 0) (N : (0 < n)%nat).

  Definition against (f : nat -> nat -> Z) (x : nat -> nat -> Z) : Z :=
    total M (fun A => total n (fun i => f A i * x A i)).

  Definition expected (f : nat -> nat -> Z) : Z :=
    against f (fun A i => own A i + against f (fun B j => pair A B i j)).

  Definition redraw (f : nat -> nat -> Z) (C : nat) (g : nat -> Z) (A : nat) : nat -> Z :=
    if (A =? C)%nat then g else f A.

  Lemma against_ext f x y : (forall A i, x A i = y A i) -> against f x = against f y.
  Proof. intros H. apply total_ext. intros. apply total_ext. intros. now rewrite H. Qed.

  Lemma against_add f x y : against f (fun A i => x A i + y A i) = against f x + against f y.
  Proof. unfold against. rewrite <- total_add. apply total_ext. intros. rewrite <- total_add. apply total_ext. lia. Qed.

  Lemma against_total f (g : nat -> Z) x :
    against f (fun A i => total n (fun j => g j * x A i j)) = total n (fun j => g j * against f (fun A i => x A i j)).
  Proof.
    unfold against. symmetry. erewrite total_ext by (intros; symmetry; apply total_scale). rewrite total_swap.
    apply total_ext. intros A _. erewrite total_ext by (intros; symmetry; apply total_scale). rewrite total_swap.
    apply total_ext. intros i _. rewrite <- total_scale. apply total_ext. lia.
  Qed.

  Lemma against_redraw f C g x : (C < M)%nat ->
    against (redraw f C g) x = against f x + total n (fun i => (g i - f C i) * x C i).
  Proof.
    intros HC. unfold against. rewrite <- (total_pick_in M C (fun _ => total n (fun i => (g i - f C i) * x C i)) HC), <- total_add.
    apply total_ext. intros A _. unfold redraw. rewrite (Nat.eqb_sym C). destruct (Nat.eqb_spec A C) as [->|]; cbn [ind]; [|lia].
    rewrite Z.mul_1_l, <- total_add. apply total_ext. lia.
  Qed.

  (** The expected cost is linear in one landmark's chances. *)
  Lemma expected_redraw f C : (C < M)%nat -> exists x, forall g,
    expected (redraw f C g) = expected f + total n (fun i => (g i - f C i) * x i).
  Proof.
    intros HC. exists (fun i => own C i + against f (fun B j => pair C B i j) + against f (fun A j => pair A C j i)).
    intros g. unfold expected.
    rewrite (against_ext _ _ (fun A i => own A i + against f (fun B j => pair A B i j) +
      total n (fun j => (g j - f C j) * pair A C i j))) by (intros; rewrite against_redraw by exact HC; lia).
    rewrite against_redraw, against_add, against_total, <- Z.add_assoc, <- total_add by exact HC. f_equal.
    apply total_ext. intros i _. rewrite (total_zero n (fun j => _ * pair C C i j)); [lia|]. intros. rewrite No_loop. lia.
  Qed.

  Context (f : nat -> nat -> Z) (F : forall A i, (i < n)%nat -> 0 <= f A i).

  Lemma draw_some m : (m <= M)%nat -> exists (drawn : nat -> nat) g, expected g <= expected f /\ forall A,
    (drawn A < n)%nat /\ g A = if (A <? m)%nat then fun i => ind (drawn A =? i)%nat * total n (f A) else f A.
  Proof.
    induction m as [|C IH]; intros HC; [exists (fun _ => O), f; split; [lia | auto]|].
    destruct IH as (drawn & g & Less & G); [lia|]. destruct (expected_redraw g C HC) as [x X].
    destruct (cheapest n (f C) x (F C) N) as (j & J & Cheap).
    exists (fun A => if (A =? C)%nat then j else drawn A), (redraw g C (fun i => ind (j =? i)%nat * total n (f C))). split.
    - rewrite X, (proj2 (G C)), Nat.ltb_irrefl.
      rewrite (total_ext n _ (fun i => ind (j =? i)%nat * (total n (f C) * x i) + -1 * (f C i * x i))) by lia.
      rewrite total_add, total_pick_in, total_scale by exact J. lia.
    - intros A. unfold redraw. destruct (G A) as [? ->].
      destruct (Nat.eqb_spec A C), (Nat.ltb_spec A C), (Nat.ltb_spec A (S C)); subst; auto; lia.
  Qed.

  (** Some draw costs no more than the mean. *)
  Theorem draw_all : exists drawn : nat -> nat, (forall A, (drawn A < n)%nat) /\
    total M (fun A => total n (f A) * (own A (drawn A) + total M (fun B => total n (f B) * pair A B (drawn A) (drawn B))))
    <= expected f.
  Proof.
    destruct (draw_some M (le_n M)) as (drawn & g & Less & G). exists drawn. split; [apply G|]. rewrite <- Less.
    assert (E : forall x, against g x = total M (fun A => total n (f A) * x A (drawn A))).
    { intros x. apply total_ext. intros A HA%Nat.ltb_lt. destruct (G A) as [D ->]. rewrite HA.
      rewrite <- (total_pick_in n (drawn A) (fun i => total n (f A) * x A i) D). apply total_ext. lia. }
    unfold expected. rewrite E. apply total_le. intros A _. now rewrite E.
  Qed.
End Draw.
