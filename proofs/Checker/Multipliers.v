(** From the flat lists of a step's [bound] to one sound term. *)
From Minsum Require Export Checker.Cells Checker.Formula.

Definition nothing {A} (none : A) : table A := tabulate 0 (fun _ => none).

Definition no_multipliers : multipliers :=
  let z := nothing 0 in
  {| shift := 0; cluster_price := 0; radii := z; upper_prices := z; lower_prices := z; outlier_price := 0;
     origin := z; triangular := false; vectors := z; cells := z; cell_weights := z; cuts := nothing (Build_shape 0 0 0 z z) |}.

(** * Sizes *)

Definition row_room (G : nat) : Z := most_row_total / Z.max (Z.of_nat G) 1.

Definition per_group (G : nat) (room : Z) (values : table Z) : bool :=
  (is_empty values || (count values =? G)%nat) && all values (within 0 room).

Definition or_zero (values : table Z) (g : nat) : Z := if is_empty values then 0 else values.[g].

Lemma or_zero_nonneg G room values g : per_group G room values = true -> (g < G)%nat -> 0 <= or_zero values g.
Proof.
  intros [N H]%andb_prop Hg. unfold or_zero. destruct (is_empty values); [easy|]. apply Nat.eqb_eq in N.
  apply (within_spec 0 room), (all_spec _ _ H). lia.
Qed.

(** A least size leaves no cluster empty, so the price may then be negative. *)
Definition sizes_of (P : input) (G : nat) (m : multipliers) : option term :=
  if within (if 0 <? min_size (ruled P) then - most_row_total else 0) most_row_total (cluster_price m) &&
     per_group G (row_room G) (radii m)
  then Some (size_term G (cluster_price m) (or_zero (radii m)))
  else None.

Lemma sizes_of_sound P nd m t x : sizes_of P (groups nd) m = Some t -> within_sizes P nd x -> sound_at (groups nd) t x.
Proof.
  unfold sizes_of. destruct (_ && _) eqn:H; intros [= <-] X. apply andb_prop in H as [H%within_spec _].
  apply size_term_sound. destruct (Z.ltb_spec 0 (min_size (ruled P))); [right; eauto using some_member | now left].
Qed.

(** * Prices on the rules *)

Definition or_else (limit : option Z) : Z := match limit with Some most => most | None => 0 end.

Definition rule_room (P : input) : Z :=
  let R := ruled P in
  most_row_total / Z.max (Z.max (total (objects P) (mass R)) (min_size R)) (Z.max (or_else (max_size R)) 1).

Definition prices_fit (P : input) (G : nat) (m : multipliers) : bool :=
  let R := ruled P in
  let room := rule_room P in
  within 0 room (outlier_price m) && (if max_outliers R then true else outlier_price m =? 0) &&
  (per_group G room (upper_prices m) && (if max_size R then true else is_empty (upper_prices m))) &&
  (per_group G room (lower_prices m) && ((0 <? min_size R) || is_empty (lower_prices m))).

(** Without prices on sizes, no work is spent on them. *)
Definition with_limits (P : input) (nd : node) (m : multipliers) (t : term) : term :=
  if is_empty (upper_prices m) && is_empty (lower_prices m) then t else
  add_terms t (add_terms (limit_term nd (or_zero (upper_prices m)) (or_else (max_size (ruled P))))
                         (limit_term nd (fun g => - or_zero (lower_prices m) g) (min_size (ruled P)))).

Lemma with_limits_sound P nd m t x : prices_fit P (groups nd) m = true -> within_sizes P nd x ->
  sound_at (groups nd) t x -> sound_at (groups nd) (with_limits P nd m t) x.
Proof.
  intros [[_ [Upper HasMost]%andb_prop]%andb_prop [Lower HasLeast]%andb_prop]%andb_prop [Least Most] T.
  unfold with_limits. destruct (_ && _); [assumption|].
  apply add_terms_sound, add_terms_sound; [assumption|..]; apply limit_term_sound; intros g Hg.
  - pose proof (or_zero_nonneg _ _ _ g Upper Hg). destruct (max_size _); [cbn [at_most or_else] in *; nia|].
    unfold or_zero. now rewrite HasMost.
  - pose proof (or_zero_nonneg _ _ _ g Lower Hg). apply orb_prop in HasLeast as [Pos%Z.ltb_lt%Least|E]; [nia|].
    unfold or_zero. now rewrite E.
Qed.

(** * Vectors *)

Definition vector_length (m : multipliers) (g : nat) : nat :=
  if triangular m then Nat.min (S g) (count (origin m)) else count (origin m).

(** The sum of the lengths of the first g vectors. *)
Definition vector_start (m : multipliers) (g : nat) : Z :=
  let rank := entries (origin m) in
  let short := if triangular m then Z.min (Z.of_nat g) rank else 0 in
  short * (short + 1) / 2 + (Z.of_nat g - short) * rank.

Definition vectors_of (G : nat) (m : multipliers) : option term :=
  if (triangular m || (entries (origin m) <=? most_rank)) &&
     (total (count (origin m)) (fun t => Z.abs (origin m).[t]) <=? most_origin_total) &&
     (entries (vectors m) =? vector_start m G) && all (vectors m) (within (- most_vector_entry) most_vector_entry)
  then
    let b := tabulate G (fun g =>
      let start := Z.to_nat (vector_start m g) in
      tabulate (vector_length m g) (fun t => (vectors m).[start + t])) in
    if all b (fun v => dot v v <=? row_room G) then Some (vector_term (origin m) b) else None
  else None.

Lemma vectors_of_sound G m t : vectors_of G m = Some t -> sound_term G t.
Proof.
  unfold vectors_of. destruct (_ && _); [|easy]. destruct (all _ _); intros [= <-].
  apply vector_term_sound. intros g. cbn [get count]. unfold vector_length. destruct (triangular m); lia.
Qed.

(** * Cuts and cells *)

Definition shape_fits (M : nat) (s : shape) : bool :=
  let size := plus s + minus s in
  (0 <=? plus s) && (0 <=? minus s) && within 1 most_cut_size size &&
  within (- most_cut_size) most_cut_size (offset s) &&
  (entries (cut_groups s) =? size * entries (prices s)) && all (cut_groups s) (within 0 (Z.of_nat M - 1)).

Definition cuts_of_shape (s : shape) : list cut :=
  let size := Z.to_nat (plus s + minus s) in
  let positive := Z.to_nat (plus s) in
  gather (count (prices s)) (fun c =>
    [{| cut_price := (prices s).[c]; cut_offset := offset s;
        cut_members := gather size (fun t => [(Z.to_nat (cut_groups s).[c * size + t], (t <? positive)%nat)]) |}]).

Fixpoint distinct (ms : list (nat * bool)) : bool :=
  match ms with
  | [] => true
  | m :: rest => negb (existsb (fun other => fst other =? fst m)%nat rest) && distinct rest
  end.

Definition whole_cuts_of (M : nat) (room : Z) (m : multipliers) : option term :=
  if all (cuts m) (shape_fits M) then
    let listed := gather (count (cuts m)) (fun s => cuts_of_shape (cuts m).[s]) in
    if forallb (fun c => (0 <=? cut_price c) && distinct (cut_members c)) listed && (over listed cut_price <=? room)
    then Some (cut_term M listed) else None
  else None.

Lemma whole_cuts_of_sound M room m t : whole_cuts_of M room m = Some t -> sound_by_chance M t.
Proof.
  unfold whole_cuts_of. destruct (all _ _); [|easy]. destruct (_ && _) eqn:H; intros [= <-]. split_checks.
  apply cut_term_sound. intros c Hc. rewrite forallb_forall in H. apply H in Hc. lia.
Qed.

Definition cuts_of (G : nat) (m : multipliers) : option term :=
  if is_empty (cells m) && is_empty (cell_weights m) then whole_cuts_of G most_cut_total m else
  let each := entries (cells m) / Z.of_nat G in
  if within 1 most_cells_per_group each && (entries (cells m) =? each * Z.of_nat G) &&
     (count (cell_weights m) =? count (cells m))%nat && all (cells m) (within 0 (Z.of_nat G - 1))
  then
    let L := Z.to_nat each in
    let M := S (Z.to_nat (fold (count (cells m)) (fun t => Z.max (cells m).[t]) 0)) in
    let parts := tabulate G (fun g =>
      gather L (fun t => [(Z.to_nat (cells m).[g * L + t], (cell_weights m).[g * L + t])])) in
    if all parts (forallb (fun a => (fst a <? M)%nat && within 0 most_cell_weight (snd a))) &&
       all (masses M parts) (Z.ltb 0)
    then option_map (cell_term M parts) (whole_cuts_of M (most_cut_total / each) m)
    else None
  else None.

Lemma cuts_of_sound G m t : cuts_of G m = Some t -> sound_term G t.
Proof.
  unfold cuts_of. destruct (_ && _); [eauto using sound_for_certain, whole_cuts_of_sound|].
  destruct (_ && _); [|easy]. set (M := S _). set (parts := tabulate G _).
  destruct (_ && _) eqn:H; [|easy]. destruct (whole_cuts_of _ _ _) eqn:C; intros [= <-]. split_checks.
  apply (cell_term_sound M parts); [| |eauto using whole_cuts_of_sound].
  - intros g a Hg Ha. apply (all_spec _ _ H) in Hg. rewrite forallb_forall in Hg.
    apply Hg, andb_prop in Ha as [?%Nat.ltb_lt ?%within_spec]. tauto.
  - intros A HA. now apply Z.ltb_lt, (all_spec _ _ H0).
Qed.

(** [None] if the multipliers break a limit. *)
Definition term_of (P : input) (nd : node) (m : multipliers) : option term :=
  let G := groups nd in
  if within (- most_shift) most_shift (shift m) && (scale (shift m) (- lowest P) <=? most_row_total) && prices_fit P G m then
    match sizes_of P G m, vectors_of G m, cuts_of G m with
    | Some a, Some b, Some c => Some (with_limits P nd m (add_terms a (add_terms b c)))
    | _, _, _ => None
    end
  else None.

Theorem term_of_sound P nd m t : term_of P nd m = Some t ->
  (forall x, within_sizes P nd x -> sound_at (groups nd) t x) /\
  0 <= outlier_price m /\ (max_outliers (ruled P) = None -> outlier_price m = 0).
Proof.
  unfold term_of. destruct (_ && _) eqn:Fit; [|easy]. apply andb_prop in Fit as [_ Fit].
  destruct (sizes_of _ _ m) eqn:A, (vectors_of (groups nd) m) eqn:B, (cuts_of (groups nd) m) eqn:C; intros [= <-]. split.
  - intros x X. apply with_limits_sound, add_terms_sound, add_terms_sound; eauto using sizes_of_sound.
    + exact (vectors_of_sound _ _ _ B x).
    + exact (cuts_of_sound _ _ _ C x).
  - apply andb_prop in Fit as [[[Range%within_spec Capped]%andb_prop _]%andb_prop _]. split; [lia|].
    intros E. rewrite E in Capped. lia.
Qed.
