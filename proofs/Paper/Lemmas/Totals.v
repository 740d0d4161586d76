(** Sums over lists. *)
From Coq Require Import Permutation.
From Minsum Require Export Paper.Lemmas.Sums.

Lemma total_cons {A} (f : A -> Z) a T : total f (a :: T) = f a + total f T.
Proof. reflexivity. Qed.

Lemma total_app {A} (f : A -> Z) T T' : total f (T ++ T') = total f T + total f T'.
Proof. unfold total. induction T; cbn [fold_right app]; lia. Qed.

Lemma total_map {A B} (f : B -> Z) (g : A -> B) T : total f (map g T) = total (fun a => f (g a)) T.
Proof. unfold total. induction T; cbn [fold_right map]; lia. Qed.

Lemma total_add {A} (f g : A -> Z) T : total (fun a => f a + g a) T = total f T + total g T.
Proof. unfold total. induction T; cbn [fold_right]; lia. Qed.

Lemma total_const {A} c (T : list A) : total (fun _ => c) T = Z.of_nat (length T) * c.
Proof. unfold total. induction T; cbn [fold_right length]; lia. Qed.

Lemma total_le {A} (f g : A -> Z) T : (forall a, In a T -> f a <= g a) -> total f T <= total g T.
Proof. induction T; intros below; [easy|]. rewrite !total_cons. apply Z.add_le_mono; auto with datatypes. Qed.

Lemma total_ext {A} (f g : A -> Z) T : (forall a, In a T -> f a = g a) -> total f T = total g T.
Proof. intros same. apply Z.le_antisymm; apply total_le; intros a ->%same; lia. Qed.

Lemma total_filter n A f : total f (filter A (seq 0 n)) = over n A f.
Proof.
  induction n; [reflexivity|]. rewrite seq_S, filter_app, total_app, IHn. unfold over. cbn [sum filter Nat.add].
  destruct (A n); cbn [total fold_right]; lia.
Qed.

Lemma total_permutation {A} (f : A -> Z) T T' : Permutation T T' -> total f T = total f T'.
Proof. unfold total. induction 1; cbn [fold_right]; lia. Qed.

Lemma total_affine {A} (f : A -> Z) a b T :
  total (fun u => a * f u + b) T = a * total f T + b * Z.of_nat (length T).
Proof. unfold total. induction T; cbn [fold_right length]; lia. Qed.

Lemma total_scale {A} (f : A -> Z) a T : total (fun u => a * f u) T = a * total f T.
Proof. unfold total. induction T; cbn [fold_right]; lia. Qed.

Lemma total_bounded {A} (f : A -> Z) B T :
  (forall u, In u T -> - B <= f u <= B) -> - (Z.of_nat (length T) * B) <= total f T <= Z.of_nat (length T) * B.
Proof.
  unfold total. induction T as [|u T IH]; intros bounded; cbn [fold_right length]; [lia|].
  pose proof (bounded u (or_introl eq_refl)). specialize (IH (fun u Hu => bounded u (or_intror Hu))). lia.
Qed.
