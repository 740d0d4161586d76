(** The metric sample of Definition 4.1, the estimate of Lemma 4.6, BC's random
    parts, and two instances that show what samples can miss. *)
From Coq Require Import QArith Qabs.
From Minsum Require Export Paper.Notation.
Open Scope Q_scope.

Section Sample.
  Variables (I : instance) (U : set) (t : nat).

  (** d_u and D_U. *)
  Definition degree (u : nat) : Q := inject_Z (reach I u everyone).
  Definition total_degree : Q := inject_Z (between I U everyone).

  Definition add_up (terms : list Q) : Q := fold_right (fun a rest => Qred (a + rest)) 0 terms.

  (** The mean of f over t independent draws from U, each u with chance d_u/D_U. *)
  Definition expectation (f : list nat -> Q) : Q :=
    add_up (map (fun T => fold_right (fun u rest => degree u / total_degree * rest) (f T) T)
                (tuples t (filter U (objects I)))).

  (** |w(v,U) - e_v|. *)
  Definition error (v : nat) (T : list nat) : Q :=
    Qabs (inject_Z (reach I v U) -
          total_degree / inject_Z (Z.of_nat t) * add_up (map (fun u => inject_Z (weight I v u) / degree u) T)).

  Definition chance (event : list nat -> bool) : Q := expectation (fun T => if event T then 1 else 0).

  Definition chance_accurate (v : nat) (eps : Q) : Q :=
    chance (fun T => Qle_bool (error v T) (eps * inject_Z (reach I v U))).
End Sample.

(** |T n C|, repeats counted. *)
Definition landed (C : set) (T : list nat) : Z := total (fun u => if C u then 1 else 0)%Z T.

(** Every way to choose so many entries of a list. When BC deals its doubtful
    objects into parts at random, a part is each of these equally often, and so
    is a union of parts. *)
Fixpoint subsets {A} (size : nat) (listed : list A) : list (list A) :=
  match size, listed with
  | O, _ => [[]]
  | S _, [] => []
  | S fewer, a :: later => map (cons a) (subsets fewer later) ++ subsets size later
  end.

(** The weight of the pairs of a list that have one end in C and one outside. *)
Definition crossing (I : instance) (C : set) (listed : list nat) : Z :=
  total (fun x => total (fun y => if C x && negb (C y) then weight I x y else 0%Z) listed) listed.

(** Object 0 is at distance 1 from the rest, which coincide. *)
Definition one_far (n : nat) : instance := {|
  size := n;
  clusters := 1;
  weight i j := if xorb (i =? 0)%nat (j =? 0)%nat then 1%Z else 0%Z;
  penalty _ := 1%Z
|}.

(** The example of section 4. A is the first_half m objects and B the last m. Objects
    of B are 2 apart, and all others 1. *)
Definition first_half (m : nat) : set := fun v => (v <? m)%nat.
Definition two_halves (m : nat) : instance := {|
  size := m + m;
  clusters := 1;
  weight i j := if (i =? j)%nat then 0%Z else if first_half m i || first_half m j then 1%Z else 2%Z;
  penalty _ := (Z.of_nat m - 1)%Z
|}.
