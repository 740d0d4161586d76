(** A case that meets the hypotheses of Theorems.v, so that none is vacuous. *)
From Coq Require Import QArith Lia.
From Minsum Require Import Scheme.Theorems Paper.Lemmas.Costs.
Open Scope Z_scope.

(** Five objects on a line, with two clusters and five different penalties. *)
Definition line : instance :=
  let place v := nth v [0; 1; 5; 7; 12] 0 in
  {| size := 5; clusters := 2; weight u v := Z.abs (place u - place v); penalty v := 8 - Z.of_nat v |}.

Example line_well_formed : well_formed line.
Proof. split; cbn [line size clusters weight penalty]; intros; lia. Qed.

Example line_metric : metric line.
Proof. intros i j l _ _ _. cbn [line weight]. lia. Qed.

Example one_draw : within line (ratio 2 1 10) (scheme line 1 10) /\ (ratio 2 1 10 == 34641 # 10000)%Q.
Proof. split; [now apply (repaired_scheme line 1 10 1 line_well_formed line_metric)|reflexivity]. Qed.

Example within_a_half : within line (1 + (1 # 2)) (scheme line (Pos.to_nat (8 * 8)) (3 * 8)).
Proof. now apply (repaired_epsilon line (1 # 2) 8 line_well_formed line_metric). Qed.

(** At the right guess, the descent finds both pairs and the outlier. *)
Example right_guess :
  let G j := if (j =? 0)%nat then Build_sketch 0 2 1 [1%nat] else Build_sketch 2 2 2 [3%nat] in
  map (answer line 1 1 G) (objects line) = [Some 0; Some 0; Some 1; Some 1; None]%nat.
Proof. now vm_compute. Qed.

(** An optimum, and a program with a feasible point, as [repaired_value] and
    [repaired_descent] ask for. *)
Example a_program : exists best G, optimal line best /\ In G (guesses line 1 10) /\ feasible line 10 G 1 (point best).
Proof.
  destruct (optimum_exists line) as [best Best].
  destruct (repaired_value line 1 10 1 best line_well_formed line_metric) as (G & listed & Feasible & _); try easy.
  now exists best, G.
Qed.
