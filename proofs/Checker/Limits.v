(** The limits of docs/certificates.md. No proof needs them. They are here so
    that this checker gives the verdicts of the one that works in 64 bits. *)
From Minsum Require Import Checker.Tables.

Definition unbounded := Z.shiftl 1 61.
Definition most_excess := Z.shiftl 1 60.
Definition most_shift := 62.
Definition most_rank := 128.
Definition most_origin_total := Z.shiftl 1 38.
Definition most_vector_entry := Z.shiftl 1 21.
Definition most_row_total := Z.shiftl 1 59.
Definition most_cut_size := 64.
Definition most_cut_total := Z.shiftl 1 51.
Definition most_cells_per_group := 16.
Definition most_cell_weight := 255.
Definition most_landmarks := 32768.
Definition most_blend := 16.
Definition most_reach := Z.shiftl 1 26.
Definition most_least := Z.shiftl 1 30.
Definition most_mass := Z.shiftl 1 40.
Definition most_depth := 10000.
Definition most_fixing_groups := 4096.

Global Opaque unbounded most_excess.
