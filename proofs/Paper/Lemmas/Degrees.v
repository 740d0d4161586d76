(** Bounds on the degrees that a metric sample is drawn by. *)
From Minsum Require Export Paper.Lemmas.Costs.

Lemma count_everyone n : count n everyone = Z.of_nat n.
Proof. now termwise n v. Qed.

Section Degrees.
  Variable I : instance.
  Hypothesis WF : well_formed I.
  Local Notation n := (size I).

  Lemma reach_le_degree v A : (v < n)%nat -> reach I v A <= reach I v everyone.
  Proof. intros Hv. termwise n u. cbn [everyone]. destruct (A u); [lia|now apply WF]. Qed.

  Lemma degrees_le_all A : between I A everyone <= 2 * pairs n (weight I).
  Proof.
    transitivity (between I everyone everyone); [|now rewrite between_pairs].
    termwise n v. cbn [everyone]. destruct (A v); [lia|now apply reach_nonneg].
  Qed.

  Hypothesis M : metric I.

  Lemma least_degree u : (u < n)%nat -> between I everyone everyone <= 2 * (Z.of_nat n - 1) * reach I u everyone.
  Proof.
    intros Hu. set (d := reach I u everyone).
    enough (between I everyone everyone + 2 * d <= Z.of_nat n * d + d * Z.of_nat n) by lia.
    termwise n a. cbn [everyone]. rewrite Z.mul_1_r, (Z.mul_comm (Z.of_nat n)).
    rewrite <- (sum_single n a (weight I u)) at 1 by assumption. termwise n b. cbn [everyone].
    destruct (Nat.eqb_spec b a) as [->|other]; [rewrite (weight_self I WF) by assumption; lia|].
    pose proof (M a b u). rewrite (weight_sym I WF u a) by assumption. lia.
  Qed.

  Lemma share_of_degrees C : count n C * between I everyone everyone <= 2 * Z.of_nat n * between I C everyone.
  Proof. pose proof (three_sets I WF M everyone everyone C) as three. rewrite count_everyone, (between_sym I WF _ C) in three. lia. Qed.

  Lemma degrees_le_one U u : (u < n)%nat -> between I U everyone <= (count n U + Z.of_nat n) * reach I u everyone.
  Proof.
    intros Hu. pose proof (through_centre I WF M u U everyone Hu) as through. rewrite count_everyone in through.
    pose proof (reach_le_degree u U Hu). nia.
  Qed.
End Degrees.
