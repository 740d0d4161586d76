(** Decisions, and what a path of them says of each object. *)
From Minsum Require Export Checker.Input.

Definition path := list (decision nat).

Lemma obeys_cons c d above : holds c d = true -> obeys c above -> obeys c (d :: above).
Proof. intros ? ? e [<-|]; auto. Qed.

(** What a step of the proof shows: its node has no clustering below the target. *)
Definition closed (P : input) (target : Z) (above : path) : Prop :=
  forall c, valid P c -> sized P (ruled P) c -> obeys c above -> target <= cost P c.

Definition opposite (d : decision nat) : decision nat :=
  match d with
  | Inside i => Outside i
  | Outside i => Inside i
  | Together i j => Apart i j
  | Apart i j => Together i j
  end.

Lemma holds_opposite c d : holds c (opposite d) = negb (holds c d).
Proof. destruct d; simpl; now rewrite ?negb_involutive. Qed.

(** The objects that a decision puts in, puts out, or keeps from another. *)
Definition puts_in (d : decision nat) := match d with Inside i => [i] | Together i j => [i; j] | _ => [] end.
Definition puts_out (d : decision nat) := match d with Outside i => [i] | _ => [] end.
Definition parts (d : decision nat) := match d with Apart i j => [i; j] | _ => [] end.

Definition marked (n : nat) (names : decision nat -> list nat) (above : path) : table bool :=
  let found := buckets n (expand above (fun d => map (fun i => (i, tt)) (names d))) in
  tabulate n (fun i => match found.[i] with [] => false | _ => true end).

Lemma marked_spec n names above i :
  (marked n names above).[i] = true <-> exists d, In d above /\ In i (names d).
Proof.
  unfold marked. cbn [get]. set (keyed := expand _ _). transitivity (In tt (buckets n keyed).[i]).
  - destruct (buckets n keyed).[i] as [|[]]; simpl; intuition.
  - unfold keyed. rewrite in_buckets, in_expand. split; intros (d & ? & H0); exists d; split; auto.
    + apply in_map_iff in H0 as (j & E & ?). congruence.
    + now apply (in_map (fun i => (i, tt))).
Qed.

Global Opaque marked.

Lemma marked_in n c above i : obeys c above -> (marked n puts_in above).[i] = true -> inside c i = true.
Proof.
  intros O (d & D%O & H)%marked_spec. destruct d; simpl in *; intuition subst; auto;
    apply together_spec in D as [E N]; unfold inside; rewrite <- ?E; now destruct (c _).
Qed.

Lemma marked_out n c above i : obeys c above -> (marked n puts_out above).[i] = true -> inside c i = false.
Proof.
  intros O (d & D%O & H)%marked_spec. destruct d; simpl in *; intuition subst. now apply negb_true_iff.
Qed.
