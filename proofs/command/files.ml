(* The two files of docs/certificates.md, as the records that the checker takes. *)

open Json
open Verified
module Z = Big

let distances = [ ("euclidean", Euclidean); ("manhattan", Manhattan); ("chebyshev", Chebyshev); ("sqeuclidean", SqEuclidean) ]

(* The distance of that name, if it takes those constants and fits the points. *)
let distance name constants points =
  let in_cube radius point = Array.length point = 3 && Array.for_all (fun x -> Z.leq (Z.abs x) radius) point in
  match (name, constants) with
  | "arc", [| radius |] when Z.sign radius > 0 && Array.for_all (in_cube radius) points -> Arc radius
  | "gapped", [| widest; stand_in |] when Z.sign widest > 0 && Z.sign stand_in >= 0 -> Gapped (widest, stand_in)
  | _, [||] when List.mem_assoc name distances -> List.assoc name distances
  | _ -> fail "the distance is unknown, or does not fit its constants or the points"

let constants_of file =
  match file.file_weights with
  | Points (_, [||]) -> [||]
  | Points (Arc radius, _) -> [| radius |]
  | Points (Gapped (widest, stand_in), _) -> [| widest; stand_in |]
  | _ -> [||]

let most_precision = 300

let decision json =
  let number word =
    let signed = word <> "" && (word.[0] = '+' || word.[0] = '-') in
    let digits = if signed then String.sub word 1 (String.length word - 1) else word in
    if digits = "" || not (String.for_all (fun c -> c >= '0' && c <= '9') digits) then fail "an object is not a number";
    int32 (Integer (if word.[0] = '-' then Z.neg (Z.of_string digits) else Z.of_string digits)) in
  match String.split_on_char ' ' (text json) with
  | [ "in"; i ] -> Inside (number i)
  | [ "out"; i ] -> Outside (number i)
  | [ "together"; i; j ] -> Together (number i, number j)
  | [ "apart"; i; j ] -> Apart (number i, number j)
  | _ -> fail "a decision is in I, out I, together I J or apart I J"

let rule_lists json =
  let f = fields [ "radius"; "masses"; "min_size"; "max_size"; "max_outliers"; "links" ] json in
  { file_radius = optional f "radius" int64 Z.zero; file_masses = optional f "masses" (list int64) [||];
    file_min_size = optional f "min_size" int64 Z.zero; file_max_size = maybe f "max_size" int64;
    file_max_outliers = maybe f "max_outliers" int64; file_links = optional f "links" (list decision) [||] }

let no_rule_lists = rule_lists (Object [||])

let link_numbers = function
  | Inside i -> [| Z.zero; i; Z.zero |]
  | Outside i -> [| Z.one; i; Z.zero |]
  | Together (i, j) -> [| Z.of_int 2; i; j |]
  | Apart (i, j) -> [| Z.of_int 3; i; j |]

let hash file precision name =
  "sha256:" ^ Sha256.digest (fun add ->
      let number z = for i = 0 to 7 do add (Z.to_int (Z.extract z (8 * i) 8)) done in
      let word = String.iter (fun c -> add (Char.code c)) in
      let r = file.file_rules in
      if r <> no_rule_lists then (
        word "rules:v1";
        Array.iter number
          [| r.file_radius; r.file_min_size; Option.value r.file_max_size ~default:Z.zero;
             Option.value r.file_max_outliers ~default:Z.minus_one;
             Z.of_int (Array.length r.file_masses); Z.of_int (Array.length r.file_links) |];
        Array.iter number r.file_masses;
        Array.iter (fun link -> Array.iter number (link_numbers link)) r.file_links);
      Array.iter number [| Z.of_int (Array.length file.file_penalties); file.file_k; precision |];
      Array.iter number file.file_penalties;
      match file.file_weights with
      | Points (_, [||]) -> word "matrix"
      | Points (_, points) ->
          word name; Array.iter number (constants_of file);
          number (Z.of_int (Array.length points.(0))); Array.iter (Array.iter number) points
      | Matrix rows -> word "matrix"; Array.iter (Array.iter number) rows)

(* The instance, its precision and its hash. *)
let instance json =
  let f = fields [ "format"; "version"; "k"; "precision"; "penalties"; "rules"; "weights"; "distance"; "constants"; "points" ] json in
  if required f "format" text <> "minsum-instance" then fail "the format is not minsum-instance";
  let version = Z.to_int (required f "version" int32) in
  if version <> 1 && version <> 2 then fail "this program reads only instances of versions 1 and 2";
  let precision = required f "precision" int64 and name = optional f "distance" text "" in
  if Z.gt (Z.abs precision) (Z.of_int most_precision) then fail "the precision is past the limit of ±%d" most_precision;
  let rows key = optional f key (function Null -> None | v -> Some (list (list int64) v)) None in
  let constants = optional f "constants" (function Null -> None | v -> Some (list int64 v)) None in
  let file_weights =
    match (rows "weights", rows "points") with
    | Some weights, None when name = "" && constants = None -> Matrix weights
    | None, Some points -> Points (distance name (Option.value constants ~default:[||]) points, points)
    | _ -> fail "an instance has either weights, or points and a known distance" in
  let file = { file_k = required f "k" int64; file_penalties = required f "penalties" (list int64); file_weights;
               file_rules = optional f "rules" rule_lists no_rule_lists } in
  if not (is_instance file) then fail "k is below 1, a rule is out of range, or a list has the wrong length";
  if version = 1 && (List.mem_assoc "rules" f || constants <> None || not (is_plain file)) then
    fail "rules, constants, or a negative weight or penalty, need version 2";
  (file, Z.to_int precision, hash file precision name)

let shape json =
  let f = fields [ "plus"; "minus"; "offset"; "groups"; "prices" ] json in
  { plus = required f "plus" int64; minus = required f "minus" int64; offset = required f "offset" int64;
    cut_groups = required f "groups" (list int32); prices = required f "prices" (list int64) }

(* The keys that came with version [first], if the file is no older. *)
let since first version keys = if version < first then [] else keys

let multipliers version json =
  let first_keys = [ "shift"; "cluster_price"; "radii"; "origin"; "vectors"; "cells"; "cell_weights"; "cuts" ] in
  let f = fields (first_keys @ since 2 version [ "triangular" ] @ since 3 version [ "upper"; "lower"; "outlier_price" ]) json in
  let listed key item = optional f key (list item) [||] in
  { shift = required f "shift" int64; cluster_price = optional f "cluster_price" int64 Z.zero;
    radii = listed "radii" int64; origin = listed "origin" int32; triangular = optional f "triangular" bool false;
    vectors = listed "vectors" int32; cells = listed "cells" int32; cell_weights = listed "cell_weights" int32;
    cuts = listed "cuts" shape; upper_prices = listed "upper" int64; lower_prices = listed "lower" int64;
    outlier_price = optional f "outlier_price" int64 Z.zero }

let landmark_lists json =
  let f = fields [ "points"; "blends"; "shares" ] json in
  { landmark_points = required f "points" (list int64); blends = required f "blends" (list int32);
    blend_shares = required f "shares" (list int32) }

let step version json =
  let f = fields (since 2 version [ "landmarks" ] @ [ "dominated"; "bound"; "fixed"; "branch" ]) json in
  { landmarks = maybe f "landmarks" landmark_lists;
    dominated = optional f "dominated" (list decision) [||]; bound = maybe f "bound" (multipliers version);
    fixed = optional f "fixed" (list decision) [||]; branch = maybe f "branch" decision }

let dual_pair json =
  let f = fields [ "i"; "j"; "halves" ] json in
  { pair_i = required f "i" int64; pair_j = required f "j" int64; halves = required f "halves" int64 }

let lp_dual json =
  let f = fields [ "full_until"; "pairs" ] json in
  { full_until = optional f "full_until" (list int64) [||]; dual_pairs = optional f "pairs" (list dual_pair) [||] }

let star_claim json =
  let f = fields [ "centres"; "cost" ] json in
  { centres = required f "centres" (list int64); star_cost = required f "cost" int64 }

let ten_to = Z.pow (Z.of_int 10)

(* An amount in the instance's units, or None if it is not a whole number of them. *)
let rec units precision = function
  | Integer digits -> units precision (Decimal (digits, 0, Z.zero))
  | Decimal (_, _, exponent) when Z.lt exponent (Z.of_int (-32768)) || Z.gt exponent (Z.of_int 32767) -> None
  | Decimal (digits, places, exponent) ->
      let power = Z.to_int exponent - places + precision in
      let whole, rest = Z.div_rem (Z.mul digits (ten_to (max power 0))) (ten_to (max (-power) 0)) in
      if Z.sign rest = 0 then Some whole else None
  | _ -> fail "this is not a number"

let dropped = Z.of_int (-2)

let is_long json = Array.mem ("version", Integer (Z.of_int 4)) (members json)

(* The version, the hash that the certificate names, and its claims unless an amount is off the grid. *)
let certificate precision file json =
  let f = fields [ "version"; "problem"; "instance"; "rounded"; "infeasible"; "cost"; "lower_bound"; "labels";
                   "primal_dual"; "relaxation"; "star"; "dual"; "proof" ] json in
  let version = Z.to_int (required f "version" int32) in
  if version < 1 || version > 4 then fail "this program reads only certificates of versions 1 to 4";
  if version < 3 && List.mem_assoc "infeasible" f then fail "the key infeasible needs version 3";
  let infeasible = optional f "infeasible" bool false in
  let answer key read none =
    if not infeasible then required f key read
    else if List.mem_assoc key f then fail "an infeasible certificate has no labels, cost or lower bound"
    else none in
  let amount key = answer key (units precision) (Some Z.zero) in
  ignore (required f "problem" members, maybe f "rounded" bool);
  let rows = Array.to_seq (answer "labels" (list int64) [||]) in
  let labels = Array.of_seq (Seq.filter (fun label -> not (Z.equal label dropped)) rows)
  and proof =
    match (version, optional f "proof" (list (step version)) [||]) with
    | 4, [||] -> (match Packed.steps file with Done -> fail "the proof has no steps" | steps -> steps)
    | 4, _ -> fail "in version 4 the steps follow the object, which has no proof"
    | _, listed -> Array.fold_right (fun s rest -> Next (s, fun () -> rest)) listed Done
  and dual = maybe f "dual" lp_dual
  and primal_dual = optional f "primal_dual" bool false
  and relaxation = optional f "relaxation" (list int64) [||]
  and star = maybe f "star" star_claim in
  ( version,
    required f "instance" text,
    match (amount "cost", amount "lower_bound") with
    | Some claimed_cost, Some claimed_bound ->
        Some { infeasible; labels; claimed_cost; claimed_bound; proof; dual; primal_dual; relaxation; star }
    | _ -> None )
