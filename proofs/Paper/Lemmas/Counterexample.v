(** The space in which Lemma 4.6 fails is a metric. *)
From Minsum Require Export Paper.Sampling Paper.Lemmas.Sums.
Open Scope Z_scope.

Lemma one_far_metric n : uniform_metric (one_far n) 1.
Proof.
  repeat split; unfold metric; cbn [one_far size clusters weight penalty]; intros; repeat destruct (_ =? 0)%nat; cbn; lia.
Qed.
