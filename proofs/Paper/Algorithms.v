(** Section 4: algorithm UC, and the algorithm for k clusters. *)
From Minsum Require Export Paper.Notation.

(** The cheapest of the empty cluster and the candidates. *)
Definition best_cluster (I : instance) (candidates : list set) : clustering :=
  cheapest (cost I) (one_cluster nobody) (map one_cluster candidates).

(** * UC (Figure 3) *)

(** The l objects nearest to v. Ties go to the lower index. *)
Fixpoint ball (I : instance) (v l : nat) : set :=
  match l with
  | O => nobody
  | S fewer =>
    let inner := ball I v fewer in
    match filter (complement inner) (objects I) with
    | [] => inner
    | first :: rest => add (cheapest (weight I v) first rest) inner
    end
  end.

Definition balls (I : instance) : list set :=
  flat_map (fun v => map (ball I v) (seq 0 (S (size I)))) (objects I).

Definition uc (I : instance) : clustering := best_cluster I (balls I).

(** * Stars (section 4.1) *)

(** A cluster S with centre v pays |S| w(v,S), and each outlier its penalty. *)
Definition star_cost (I : instance) (c : clustering) (centre : nat -> nat) : Z :=
  sum (clusters I) (fun label =>
    count (size I) (cluster c label) * reach I (centre label) (cluster c label)) +
  over (size I) (outliers c) (penalty I).

Definition distinct_centres (I : instance) (centre : nat -> nat) : Prop :=
  forall a, (a < clusters I)%nat ->
    (centre a < size I)%nat /\ forall b, (b < a)%nat -> centre a <> centre b.

(** What the algorithm returns, however it searches and breaks ties. A cluster
    may be empty, and need not hold its centre. *)
Definition least_star (I : instance) (c : clustering) (centre : nat -> nat) : Prop :=
  valid I c /\ distinct_centres I centre /\
  forall c' centre', valid I c' -> distinct_centres I centre' ->
    star_cost I c centre <= star_cost I c' centre'.

(** One such search, by enumeration. It needs k <= n. *)
Definition all_clusterings (I : instance) : list clustering :=
  map (fun labels i => nth i labels None) (tuples (size I) (None :: map Some (seq 0 (clusters I)))).

Definition all_centres (I : instance) : list (nat -> nat) :=
  filter
    (fun centre => forallb (fun a => forallb (fun b => negb (centre a =? centre b)%nat) (seq 0 a))
                           (seq 0 (clusters I)))
    (map (fun centres a => nth a centres 0%nat) (tuples (clusters I) (objects I))).

Definition star (I : instance) : clustering * (nat -> nat) :=
  cheapest (fun s => star_cost I (fst s) (snd s)) (fun _ => None, fun a => a)
           (list_prod (all_clusterings I) (all_centres I)).
