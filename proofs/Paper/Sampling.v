(** The metric sample of Definition 4.1, and the estimate of Lemma 4.6. *)
From Coq Require Import QArith Qabs.
From Minsum Require Export Paper.Notation.
Open Scope Q_scope.

Section Sample.
  Variables (I : instance) (U : set) (t : nat).
  Let everyone : set := fun _ => true.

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

  Definition chance_accurate (v : nat) (eps : Q) : Q :=
    expectation (fun T => if Qle_bool (error v T) (eps * inject_Z (reach I v U)) then 1 else 0).
End Sample.

(** Object 0 is at distance 1 from the rest, which coincide. *)
Definition one_far (n : nat) : instance := {|
  size := n;
  clusters := 1;
  weight i j := if xorb (i =? 0)%nat (j =? 0)%nat then 1%Z else 0%Z;
  penalty _ := 1%Z
|}.
