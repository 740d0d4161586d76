(** What acceptance means, for instances and certificates of every size.
    [instance_of] is in InstanceFile.v, and [clustering_of], [dual_of] and
    [centre_of] in Certificate.v. Examples.v meets the hypotheses. *)
From Minsum Require Import Paper.Algorithms Paper.Relaxation Checker.Tables Checker.InstanceFile Checker.Certificate.
From Minsum Require Checker.Check Checker.PaperClaims.
Import Check(check, verdict(..), check_claims).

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
  unfold Dual.claims_factor_two, is_empty. destruct Claim as [->| ->%Nat.eqb_neq]; auto using orb_true_r.
Qed.

(** * The paper's own claims

    Their words are those of Paper/Relaxation.v and Paper/Algorithms.v. Values
    of the linear programs are in halves, which is the 2 in each statement. *)

(** A dual is feasible, for the program of one cluster. *)
Theorem check_dual : forall file cert d, check file cert = Accepted -> dual cert = Some d ->
  let I := instance_of file in
  clusters I = 1%nat /\ dual_feasible I 2 (dual_of I d).
Proof. intros file cert d (P & W & -> & A)%PaperClaims.accepted_input. now apply (PaperClaims.accepted_dual P cert). Qed.

(** Labels that are claimed to be PD's answer leave out exactly the tight objects
    of a dual in which no value can rise. *)
Theorem check_maximal : forall file cert, check file cert = Accepted -> primal_dual cert = true ->
  let I := instance_of file in
  exists d, dual cert = Some d /\ maximal I 2 (dual_of I d) /\
    forall i, (i < size I)%nat -> clustering_of cert i = untight I 2 (dual_of I d) i.
Proof. intros file cert (P & W & -> & A)%PaperClaims.accepted_input. now apply (PaperClaims.accepted_maximal P cert). Qed.

(** A relaxation is half-integral, no point of the linear program has a lower
    value, and the labels are its rounding. *)
Theorem check_relaxation : forall file cert, check file cert = Accepted -> count (relaxation cert) <> O ->
  let I := instance_of file in
  let y := get (relaxation cert) in
  clusters I = 1%nat /\ half_integral I 2 (shortfall 2 y) y /\ primal_optimal I 2 (shortfall 2 y) y /\
  forall i, (i < size I)%nat -> clustering_of cert i = rounded y i.
Proof. intros file cert (P & W & -> & A)%PaperClaims.accepted_input. now apply (PaperClaims.accepted_relaxation P cert). Qed.

(** Each cluster in use has an object for its centre, the star cost is the one
    claimed, and the labels cost no more. It need not be the least star cost. *)
Theorem check_star : forall file cert s, check file cert = Accepted -> star cert = Some s ->
  let I := instance_of file in
  let c := clustering_of cert in
  (forall i label, (i < size I)%nat -> c i = Some label -> (centre_of s label < size I)%nat) /\
  Algorithms.star_cost I c (centre_of s) = star_cost s /\ cost I c <= star_cost s.
Proof. intros file cert s (P & W & -> & A)%PaperClaims.accepted_input. now apply (PaperClaims.accepted_star P cert). Qed.
