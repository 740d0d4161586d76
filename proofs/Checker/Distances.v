(** The two distances that take constants. Division rounds down. *)
From Minsum Require Import Checker.Tables.

Definition length_up (dimension : nat) (side : nat -> Z) : Z :=
  Z.sqrt_up (total dimension (fun d => let s := side d in s * s)).

(** Fractions count 2^-20. The coefficients, highest first, are those of a
    polynomial in x^2 that is near arcsin(x)/x - 1. *)
Definition whole : Z := 1048576.
Definition fine : Z := 2199023255552. (* 2^41 *)
Definition arcsine : list Z := [96840; -19951; 61324; 76965; 174824].

Definition bend (radius chord : Z) : Z :=
  let c := Z.min chord (2 * radius) in
  let x := c * (fine * whole / radius) / fine in
  let square := x * x / (4 * whole) in
  c + c * fold_left (fun excess coefficient => (excess + coefficient) * square / whole) arcsine 0 / whole.

(** Past a quarter of the way round, an arc is half a circle less the arc to the
    opposite point. *)
Definition arc (radius : Z) (a b : table Z) : Z :=
  let chord := length_up (count a) (fun d => a.[d] - b.[d]) in
  Z.max chord (Z.min (2 * chord)
    (if 70 * chord <=? 99 * radius then bend radius chord
     else 355 * radius / 113 - bend radius (length_up (count a) (fun d => a.[d] + b.[d])))).

(** A negative coordinate is a gap. The mean of the other sides is rounded up. *)
Definition gapped (widest stand_in : Z) (a b : table Z) : Z :=
  let over_shared f := total (count a) (fun d => if (0 <=? a.[d]) && (0 <=? b.[d]) then f d else 0) in
  let shared := over_shared (fun _ => 1) in
  let sum := over_shared (fun d => Z.min (Z.abs (a.[d] - b.[d])) widest) in
  Z.max 0 (if shared =? 0 then stand_in else (sum + shared - 1) / shared).

Lemma arc_nonneg radius a b : 0 <= arc radius a b.
Proof. apply Z.max_le_iff. left. apply Z.sqrt_up_nonneg. Qed.

Lemma gapped_nonneg widest stand_in a b : 0 <= gapped widest stand_in a b.
Proof. apply Z.le_max_l. Qed.
