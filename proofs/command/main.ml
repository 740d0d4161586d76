(* The command minsum-check-verified. *)

open Verified
module Z = Big

let accepted, rejected, unreadable, undecided = (0, 1, 2, 3)

let usage = {|usage: minsum-check-verified INSTANCE CERTIFICATE
Exits with 0 if accepted, 1 if rejected, 2 if a file is unreadable, 3 if there is no verdict.
"minsum export FILE --to instance" writes an INSTANCE.|}

let reading path use =
  try use (open_in_bin path) with
  | Json.Unreadable cause -> Json.fail "%s: %s" path cause
  | Sys_error cause when String.starts_with ~prefix:path cause -> Json.fail "%s" cause
  | Sys_error cause -> Json.fail "%s: %s" path cause

(* An amount in the user's units. *)
let rec decimal units precision =
  if Z.sign units < 0 then "-" ^ decimal (Z.neg units) precision
  else if precision <= 0 then Z.to_string (Z.mul units (Files.ten_to (-precision)))
  else if Z.divisible units (Z.of_int 10) then decimal (Z.div units (Z.of_int 10)) (precision - 1)
  else
    let whole, part = Z.div_rem units (Files.ten_to precision) in
    Z.to_string whole ^ "." ^ Z.format (Printf.sprintf "%%0%dd" precision) part

let judge instance_path certificate_path =
  let file, precision, hash = reading instance_path (fun text -> Files.instance (Json.parse (fun _ -> false) text)) in
  let reject cause = (rejected, "rejected: " ^ cause) in
  reading certificate_path @@ fun text ->
  match Files.certificate precision text (Json.parse Files.is_long text) with
  | _, _, None -> reject "the cost or the lower bound is not a whole number of the instance's units"
  | version, _, _ when version < 3 && (not (is_plain file) || Files.constants_of file <> [||]) ->
      reject "rules, negative numbers and constants need version 3"
  | _, named, _ when named <> hash -> reject "the certificate is for other data, k, penalties or rules"
  | _, _, Some cert -> (
      match check file cert with
      | Accepted when cert.infeasible ->
          ( accepted,
            Printf.sprintf "accepted: for %d objects and k = %s, no clustering obeys the rules"
              (Array.length file.file_penalties) (Z.to_string file.file_k) )
      | Accepted ->
          ( accepted,
            Printf.sprintf "accepted: for %d objects and k = %s, the labels cost %s, and no clustering costs less than %s"
              (Array.length file.file_penalties) (Z.to_string file.file_k) (decimal cert.claimed_cost precision)
              (decimal cert.claimed_bound precision) )
      | NoInstance -> reject "the instance is malformed"
      | NotPlain -> reject "a dual, PD, the LP and a star cost need labels, no rules and nothing negative"
      | BadRule -> reject "the labels break a rule"
      | BadLabels -> reject "a label is missing or out of range"
      | BadCost -> reject "the labels have another cost"
      | BadStar -> reject "the star cost is malformed, wrong or below the cost"
      | BadDual -> reject "the dual is missing, malformed or infeasible, or the claim about PD or the LP is false"
      | BadRatio -> reject "the cost is more than twice the dual"
      | BadBound -> reject "the lower bound is below the floor, above the cost, or unproved"
      | BadProof -> reject "the proof does not establish the claim")

let () =
  (* Rows are short-lived, and the files live to the end, so collect seldom. *)
  Gc.set { (Gc.get ()) with space_overhead = 400 };
  let code, verdict =
    match Sys.argv with
    | [| _; instance; certificate |] -> (
        try judge instance certificate with
        | Json.Unreadable cause -> (unreadable, "unreadable: " ^ cause)
        | other -> (undecided, "undecided: " ^ Printexc.to_string other))
    | _ -> (unreadable, usage) in
  (if code = unreadable then prerr_endline else print_endline) verdict;
  exit code
