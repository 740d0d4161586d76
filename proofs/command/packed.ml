(* The steps of a long proof, which docs/certificates.md defines. *)

open Verified
module Z = Big

let most_bytes, most_numbers, block_length, most_quotient = (1 lsl 27, 1 lsl 26, 32, 31)
let require holds = if not holds then Json.fail "the record of a step is malformed, or too large"

let step record =
  let at = ref 0 and size = 8 * String.length record and room = ref most_numbers in
  let bit () = require (!at < size); incr at; (Char.code record.[(!at - 1) lsr 3] lsr ((!at - 1) land 7)) land 1 in
  let take count = let value = ref 0 in for place = 0 to count - 1 do value := !value lor (bit () lsl place) done; !value in
  let wide () =
    let count = take 32 and low = ref 0 and zeros = ref 0 and signs = ref 0 in
    require (count <= min !room (size - !at));
    room := !room - count;
    Array.init count (fun t ->
        if t mod block_length = 0 then (low := take 6; zeros := take 6; signs := take 1);
        let quotient = ref 0 in
        while bit () = 0 do incr quotient done;
        require (!quotient <= most_quotient && Z.numbits (Z.of_int !quotient) + !low + !zeros <= 62);
        let magnitude = ((!quotient lsl !low) lor take !low) lsl !zeros in
        Z.of_int (if take !signs = 1 then -magnitude else magnitude)) in
  let fitting list = require (Array.for_all Z.fits_int32 list); list in
  let narrow () = fitting (wide ()) in
  let decisions () =
    let list = narrow () in
    require (Array.length list mod 3 = 0);
    Array.init (Array.length list / 3) (fun t ->
        let relation = Z.to_int list.(3 * t) and i = list.((3 * t) + 1) and j = list.((3 * t) + 2) in
        require (relation >= 0 && relation <= 3 && (relation >= 2 || Z.sign j = 0));
        match relation with 0 -> Inside i | 1 -> Outside i | 2 -> Together (i, j) | _ -> Apart (i, j)) in
  let shape () =
    let head = narrow () in let prices = wide () in let gaps = narrow () in
    require (Array.length head = 3);
    let plus = Z.to_int head.(0) and count = Array.length prices and groups = Array.copy gaps in
    let size = plus + Z.to_int head.(1) in
    require (size * count = Array.length gaps);
    for t = 0 to Array.length gaps - 1 do
      let reference =
        if t = 0 then Z.zero else if t mod size = 0 then groups.(t - size) else if t mod size = plus then Z.zero else groups.(t - 1) in
      groups.(t) <- Z.add gaps.((t mod size * count) + (t / size)) reference
    done;
    { plus = head.(0); minus = head.(1); offset = head.(2); cut_groups = fitting groups; prices } in
  let rec shapes found = if bit () = 1 then shapes (shape () :: found) else Array.of_list (Stdlib.List.rev found) in
  let multipliers () =
    let shifts = narrow () in let prices = wide () in let triangular = bit () = 1 in
    require (Array.length shifts = 1 && Array.length prices = 2);
    let radii = wide () in let upper_prices = wide () in let lower_prices = wide () in
    let origin = narrow () in let vectors = narrow () in let cells = narrow () in let cell_weights = narrow () in
    { shift = shifts.(0); cluster_price = prices.(0); outlier_price = prices.(1); triangular; radii; upper_prices;
      lower_prices; origin; vectors; cells; cell_weights; cuts = shapes [] } in
  let landmark_lists () =
    let landmark_points = wide () in let blends = narrow () in { landmark_points; blends; blend_shares = narrow () } in
  let maybe read = if bit () = 1 then Some (read ()) else None in
  let dominated = decisions () in let fixed = decisions () in let branches = decisions () in
  let landmarks = maybe landmark_lists in let bound = maybe multipliers in
  require (Array.length branches <= 1 && size - !at < 8 && take (size - !at) = 0);
  { landmarks; dominated; bound; fixed; branch = (if Array.length branches = 1 then Some branches.(0) else None) }

(* The checker takes [later] for a function, so it fails rather than give a second, different answer. *)
let rec steps file =
  let bytes count = try really_input_string file count with End_of_file -> Json.fail "the file is cut short" in
  let length = Int32.to_int (String.get_int32_le (bytes 4) 0) and asked = ref false in
  let later () = if !asked then failwith "a step was asked for twice"; asked := true; steps file in
  require (length >= 0 && length <= most_bytes);
  if length > 0 then Next (step (bytes length), later)
  else match input_char file with _ -> Json.fail "more follows the end of the proof" | exception End_of_file -> Done
