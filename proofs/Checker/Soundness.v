(** What acceptance means, for instances and certificates of every size.
    [instance_of] is in InstanceFile.v, and [clustering_of] in Certificate.v. *)
From Minsum Require Import Problem Checker.InstanceFile Checker.Certificate Checker.Check.

(** The labels are a clustering of the claimed cost, and none costs less than
    the claimed bound. *)
Theorem check_sound : forall file cert, check file cert = Accepted ->
  let I := instance_of file in
  well_formed I /\
  valid I (clustering_of cert) /\
  cost I (clustering_of cert) = claimed_cost cert /\
  lower_bound I (claimed_bound cert).
Proof. intros file cert (? & ? & ? & ? & _)%check_claims. auto. Qed.

Theorem check_optimal : forall file cert, check file cert = Accepted ->
  claimed_bound cert = claimed_cost cert -> optimal (instance_of file) (clustering_of cert).
Proof. intros file cert (_ & ? & Cost & ?)%check_sound E. split; now rewrite ?Cost, <- ?E. Qed.

(** Labels that are claimed to be PD's answer, or the LP's, cost at most twice the optimum. *)
Theorem check_factor_two : forall file cert, check file cert = Accepted ->
  primal_dual cert = true \/ count (relaxation cert) <> O ->
  let I := instance_of file in
  forall c, valid I c -> cost I (clustering_of cert) <= 2 * cost I c.
Proof.
  intros file cert (_ & _ & E & _ & H)%check_claims Claim I. unfold I. rewrite E. apply H.
  unfold claims_factor_two, is_empty. destruct Claim as [->| ->%Nat.eqb_neq]; auto using orb_true_r.
Qed.
