(** The checker. *)
From Minsum Require Export Checker.Landmarks Checker.Dual.

Inductive verdict := Accepted | NoInstance | BadLabels | BadCost | BadStar | BadDual | BadRatio | BadBound | BadProof.

Definition check_input (data : weights) (P : input) (cert : certificate) : verdict :=
  if negb (is_clustering P cert) then BadLabels else
  if negb (labels_cost P cert =? claimed_cost cert) then BadCost else
  if negb (within 0 (claimed_cost cert) (claimed_bound cert)) then BadBound else
  if negb (match star cert with Some s => star_holds P cert s | None => true end) then BadStar else
  match match dual cert with
        | Some d => dual_halves P cert d
        | None => if claims_factor_two cert then None else Some 0
        end with
  | None => BadDual
  | Some value =>
      if claims_factor_two cert && (value <? claimed_cost cert) then BadRatio else
      match proof cert with
      | [] => if claimed_bound cert <=? (value + 1) / 2 then Accepted else BadBound
      | steps => if steps_hold data P (claimed_bound cert) steps then Accepted else BadProof
      end
  end.

Definition check (file : instance_file) (cert : certificate) : verdict :=
  if is_instance file then check_input (file_weights file) (input_of file) cert else NoInstance.

Definition claims_hold (I : instance) (cert : certificate) : Prop :=
  valid I (clustering_of cert) /\ cost I (clustering_of cert) = claimed_cost cert /\
  lower_bound I (claimed_bound cert) /\
  (claims_factor_two cert = true -> forall c, valid I c -> claimed_cost cert <= 2 * cost I c).

Lemma check_input_sound data (P : input) cert :
  well_formed P -> measures data P -> check_input data P cert = Accepted -> claims_hold P cert.
Proof.
  intros W Data. unfold check_input. destruct (is_clustering P cert) eqn:L; [|easy].
  rewrite labels_cost_eq. destruct (Z.eqb_spec (cost P (clustering_of cert)) (claimed_cost cert)); [|easy].
  cbn [negb]. do 2 (destruct (negb _); [easy|]).
  destruct (match dual cert with Some _ => _ | None => _ end) as [value|] eqn:D; [|easy].
  assert (Value : forall c, valid P c -> value <= 2 * cost P c).
  { intros c V. destruct (dual cert); [eauto using dual_halves_sound|].
    pose proof (cost_nonneg W c). destruct (claims_factor_two cert); inversion D. lia. }
  destruct (_ && _) eqn:R; [easy|]. intros H. repeat split; auto using is_clustering_sound.
  - destruct (proof cert).
    + destruct (_ <=? _) eqn:B in H; [|easy]. intros c ?%Value. pose proof (Z.mul_div_le (value + 1) 2 eq_refl). lia.
    + destruct (steps_hold _ _ _ _) eqn:B in H; [eauto using steps_hold_sound | easy].
  - intros F c ?%Value. rewrite F in R. lia.
Qed.

Lemma check_claims file cert : check file cert = Accepted ->
  well_formed (instance_of file) /\ claims_hold (instance_of file) cert.
Proof.
  unfold check. destruct (is_instance file) eqn:W; [|easy]. pose proof (input_measures file W). apply is_instance_sound in W.
  rewrite <- input_of_posed in *. eauto using check_input_sound.
Qed.
