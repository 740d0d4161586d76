(** The checker. *)
From Minsum Require Export Checker.Landmarks Checker.Dual.

Inductive verdict :=
  Accepted | NoInstance | NotPlain | BadLabels | BadRule | BadCost | BadStar | BadDual | BadRatio | BadBound | BadProof.

Definition has_paper_claims (cert : certificate) : bool :=
  claims_factor_two cert || match dual cert, star cert with None, None => false | _, _ => true end.

Definition check_answer (data : weights) (P : input) (cert : certificate) : verdict :=
  if negb (is_clustering P cert) then BadLabels else
  if negb (obeys_rules P (clustering_of cert)) then BadRule else
  if negb (labels_cost P cert =? claimed_cost cert) then BadCost else
  if negb (within (lowest P) (claimed_cost cert) (claimed_bound cert)) then BadBound else
  if negb (match star cert with Some s => star_holds P cert s | None => true end) then BadStar else
  match match dual cert with
        | Some d => dual_halves P cert d
        | None => if claims_factor_two cert then None else Some (2 * lowest P)
        end with
  | None => BadDual
  | Some value =>
      if claims_factor_two cert && (value <? claimed_cost cert) then BadRatio else
      match proof cert with
      | Done => if claimed_bound cert <=? (value + 1) / 2 then Accepted else BadBound
      | listed => if steps_hold data P (claimed_bound cert) listed then Accepted else BadProof
      end
  end.

(** The proof must show that every clustering costs more than any can. *)
Definition check_infeasible (data : weights) (P : input) (cert : certificate) : verdict :=
  if is_empty (labels cert) && (claimed_cost cert =? 0) && (claimed_bound cert =? 0) &&
     steps_hold data P (over_amounts (objects P) (w P) (p P) (Z.max 0) + 1) (proof cert)
  then Accepted else BadProof.

Definition check (file : instance_file) (cert : certificate) : verdict :=
  if negb (is_instance file) then NoInstance else
  if has_paper_claims cert && (infeasible cert || negb (is_plain file)) then NotPlain else
  (if infeasible cert then check_infeasible else check_answer) (file_weights file) (input_of file) cert.

Definition claims_hold (P : input) (cert : certificate) : Prop :=
  allowed P (ruled P) (clustering_of cert) /\ cost P (clustering_of cert) = claimed_cost cert /\
  bounds P (claimed_bound cert) /\
  (claims_factor_two cert = true -> forall c, valid P c -> claimed_cost cert <= 2 * cost P c).

Section Sound.
  Context (data : weights) (P : input) (cert : certificate) (W : coherent P).
  Context (Plain : plain P = true -> well_formed P /\ measures data P).

  Lemma check_answer_sound : (forall c, lowest P <= cost P c) -> check_answer data P cert = Accepted -> claims_hold P cert.
  Proof.
    intros Floor. unfold check_answer. destruct (is_clustering P cert) eqn:L; [|easy]. destruct (obeys_rules _ _) eqn:O; [|easy].
    rewrite labels_cost_eq. destruct (Z.eqb_spec (cost P (clustering_of cert)) (claimed_cost cert)); [|easy].
    cbn [negb]. do 2 (destruct (negb _); [easy|]).
    destruct (match dual cert with Some _ => _ | None => _ end) as [value|] eqn:D; [|easy].
    assert (Value : forall c, valid P c -> value <= 2 * cost P c).
    { intros c V. destruct (dual cert); [eauto using dual_halves_sound|].
      pose proof (Floor c). destruct (claims_factor_two cert); inversion D. lia. }
    destruct (_ && _) eqn:R; [easy|]. intros H. split; [auto using obeys_rules_sound, is_clustering_sound|]. repeat split; auto.
    - destruct (proof cert).
      + destruct (_ <=? _) eqn:B in H; [|easy]. intros c [?%Value _]. pose proof (Z.mul_div_le (value + 1) 2 eq_refl). lia.
      + destruct (steps_hold _ _ _ _) eqn:B in H; [eauto using steps_hold_sound | easy].
    - intros F c ?%Value. rewrite F in R. lia.
  Qed.

  Lemma check_infeasible_sound : check_infeasible data P cert = Accepted -> forall c, ~ allowed P (ruled P) c.
  Proof.
    unfold check_infeasible. destruct (_ && _) eqn:H; [|easy]. apply andb_prop in H as [_ H].
    intros _ c A%(steps_hold_sound _ _ _ _ W Plain H). pose proof (proj2 (cost_range P c)) as Most.
    cbn [posed size weight penalty] in Most. lia.
  Qed.
End Sound.

Lemma check_claims file cert : check file cert = Accepted ->
  is_instance file = true /\
  if infeasible cert then forall c, ~ allowed (instance_of file) (rules_of file) c else claims_hold (input_of file) cert.
Proof.
  unfold check. destruct (is_instance file) eqn:W; [|easy]. cbn [negb]. destruct (_ && _); [easy|]. intros H. split; [easy|].
  assert (Plain : is_plain file = true -> well_formed (input_of file) /\ measures (file_weights file) (input_of file)).
  { intros E. split; [rewrite input_of_posed, E; now apply plain_well_formed | now apply input_measures]. }
  destruct (infeasible cert).
  - exact (check_infeasible_sound _ _ _ (input_coherent file W) Plain H).
  - exact (check_answer_sound _ _ _ (input_coherent file W) Plain (input_floor file W) H).
Qed.

Lemma check_paper file cert : check file cert = Accepted -> has_paper_claims cert = true ->
  is_plain file = true /\ infeasible cert = false /\ check_answer (file_weights file) (input_of file) cert = Accepted.
Proof. unfold check. intros H E. rewrite E in H. now destruct (is_instance file), (infeasible cert), (is_plain file). Qed.
