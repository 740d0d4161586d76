(** What acceptance means, for instances and certificates of every size.
    [allowed] and [charged] are in Rules.v; [instance_of], [rules_of] and
    [is_plain] in InstanceFile.v; and [clustering_of], [dual_of] and [centre_of]
    in Certificate.v. Examples.v meets the hypotheses. *)
From Minsum Require Import Paper.Algorithms Paper.Relaxation Rules Checker.Tables Checker.InstanceFile Checker.Certificate.
From Minsum Require Checker.Check Checker.PaperClaims.
Import Check(check, verdict(..), check_claims).

(** The labels are a clustering that obeys the rules and has the claimed cost, and
    none that obeys them costs less than the claimed bound. Or else, if that is
    the claim, no clustering obeys them. Weights and penalties have any sign. *)
Theorem check_sound : forall file cert, check file cert = Accepted ->
  let I := instance_of file in
  let R := rules_of file in
  if infeasible cert then forall c, ~ allowed I R c
  else allowed I R (clustering_of cert) /\
       cost (charged I R) (clustering_of cert) = claimed_cost cert /\
       forall c, allowed I R c -> claimed_bound cert <= cost (charged I R) c.
Proof.
  intros file cert [_ H]%check_claims. cbv zeta. destruct (infeasible cert); [assumption|].
  destruct H as (Allowed & Cost & Bound & _). rewrite <- Reading.input_cost. split; [exact Allowed|]. split; [exact Cost|].
  intros c A. rewrite <- Reading.input_cost. exact (Bound c A).
Qed.

Theorem check_optimal : forall file cert, check file cert = Accepted ->
  infeasible cert = false -> claimed_bound cert = claimed_cost cert ->
  let I := instance_of file in
  let R := rules_of file in
  allowed I R (clustering_of cert) /\
  forall c, allowed I R c -> cost (charged I R) (clustering_of cert) <= cost (charged I R) c.
Proof. intros file cert H%check_sound F E. rewrite F, E in H. destruct H as (? & Cost & ?). cbv zeta. now rewrite Cost. Qed.

(** With no rule and nothing negative, the claims are those of Problem.v. *)
Theorem check_plain : forall file cert, check file cert = Accepted -> is_plain file = true ->
  let I := instance_of file in
  well_formed I /\
  valid I (clustering_of cert) /\
  cost I (clustering_of cert) = claimed_cost cert /\
  lower_bound I (claimed_bound cert) /\
  infeasible cert = false.
Proof.
  intros file cert [W H]%check_claims Plain. pose proof (fun c => Reading.plain_allowed file W c Plain) as Free.
  destruct (infeasible cert); [now destruct (H (fun _ => None)); apply Free|].
  destruct H as ([V _] & Cost & Bound & _). pose proof (Reading.input_of_posed file) as E. rewrite Plain in E.
  split; [now apply Reading.plain_well_formed|]. split; [exact V|]. split; [now rewrite <- E|]. split; [|reflexivity].
  intros c A%Free. rewrite <- E. exact (Bound c A).
Qed.

(** * The paper's own claims

    Their words are those of Paper/Relaxation.v and Paper/Algorithms.v. Values
    of the linear programs are in halves, which is the 2 in each statement. *)

(** They are accepted only for the paper's own problem. *)
Theorem check_paper_claims : forall file cert, check file cert = Accepted ->
  dual cert <> None \/ primal_dual cert = true \/ count (relaxation cert) <> O \/ star cert <> None ->
  is_plain file = true.
Proof. intros file cert H Claim. now apply (PaperClaims.accepted_input file cert). Qed.

(** Labels that are claimed to be PD's answer, or the LP's, cost at most twice the optimum. *)
Theorem check_factor_two : forall file cert, check file cert = Accepted ->
  primal_dual cert = true \/ count (relaxation cert) <> O ->
  let I := instance_of file in
  forall c, valid I c -> cost I (clustering_of cert) <= 2 * cost I c.
Proof.
  intros file cert A Claim I. destruct (PaperClaims.accepted_input _ _ A) as (Plain & F & _); [tauto|].
  apply check_claims in A as [_ A]. rewrite F in A. destruct A as (_ & E & _ & H).
  rewrite Reading.input_of_posed, Plain in E, H. unfold I. rewrite E. apply H.
  unfold Dual.claims_factor_two, is_empty. destruct Claim as [->| ->%Nat.eqb_neq]; auto using orb_true_r.
Qed.

(** A dual is feasible, for the program of one cluster. *)
Theorem check_dual : forall file cert d, check file cert = Accepted -> dual cert = Some d ->
  let I := instance_of file in
  clusters I = 1%nat /\ dual_feasible I 2 (dual_of I d).
Proof.
  intros file cert d H Claim. destruct (PaperClaims.accepted_input _ _ H) as (_ & _ & P & W & -> & A); [rewrite ?Claim; intuition discriminate|].
  now apply (PaperClaims.accepted_dual P cert).
Qed.

(** Labels that are claimed to be PD's answer leave out exactly the tight objects
    of a dual in which no value can rise. *)
Theorem check_maximal : forall file cert, check file cert = Accepted -> primal_dual cert = true ->
  let I := instance_of file in
  exists d, dual cert = Some d /\ maximal I 2 (dual_of I d) /\
    forall i, (i < size I)%nat -> clustering_of cert i = untight I 2 (dual_of I d) i.
Proof.
  intros file cert H Claim. destruct (PaperClaims.accepted_input _ _ H) as (_ & _ & P & W & -> & A); [rewrite ?Claim; intuition discriminate|].
  now apply (PaperClaims.accepted_maximal P cert).
Qed.

(** A relaxation is half-integral, no point of the linear program has a lower
    value, and the labels are its rounding. *)
Theorem check_relaxation : forall file cert, check file cert = Accepted -> count (relaxation cert) <> O ->
  let I := instance_of file in
  let y := get (relaxation cert) in
  clusters I = 1%nat /\ half_integral I 2 (shortfall 2 y) y /\ primal_optimal I 2 (shortfall 2 y) y /\
  forall i, (i < size I)%nat -> clustering_of cert i = rounded y i.
Proof.
  intros file cert H Claim. destruct (PaperClaims.accepted_input _ _ H) as (_ & _ & P & W & -> & A); [rewrite ?Claim; intuition discriminate|].
  now apply (PaperClaims.accepted_relaxation P cert).
Qed.

(** Each cluster in use has an object for its centre, the star cost is the one
    claimed, and the labels cost no more. It need not be the least star cost. *)
Theorem check_star : forall file cert s, check file cert = Accepted -> star cert = Some s ->
  let I := instance_of file in
  let c := clustering_of cert in
  (forall i label, (i < size I)%nat -> c i = Some label -> (centre_of s label < size I)%nat) /\
  Algorithms.star_cost I c (centre_of s) = star_cost s /\ cost I c <= star_cost s.
Proof.
  intros file cert s H Claim. destruct (PaperClaims.accepted_input _ _ H) as (_ & _ & P & W & -> & A); [rewrite ?Claim; intuition discriminate|].
  now apply (PaperClaims.accepted_star P cert).
Qed.
