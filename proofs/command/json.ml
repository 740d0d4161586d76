(* A strict reader of JSON. *)

exception Unreadable of string

let fail format = Printf.ksprintf (fun cause -> raise (Unreadable cause)) format

type t =
  | Null
  | Bool of bool
  | Integer of Z.t
  | Decimal of Z.t * int * Z.t (* the digits, how many follow the point, and the exponent *)
  | Text of string
  | List of t array
  | Object of (string * t) array

let most_depth = 17
let most_token = 1 lsl 16
let most_values = 1 lsl 27
let most_bytes = 1 lsl 30

(* Reads the one value of a file, which may be a pipe. If [goes_on] holds of that
   value, it stops at the line feed after it. *)
let parse goes_on file =
  let ahead = ref ' ' and ended = ref false and bytes = ref 0 and line = ref 1 and values = ref 0 in
  let fault cause = fail "line %d: %s" !line cause in
  let current () = !ahead in
  let advance () =
    if !ahead = '\n' then incr line;
    incr bytes;
    if !bytes > most_bytes then fail "the JSON is larger than 1 GiB";
    ahead := try input_char file with End_of_file -> ended := true; '\000' in
  let take c = current () = c && (advance (); true) in
  let rec peek () = match current () with ' ' | '\t' | '\r' | '\n' -> advance (); peek () | c -> c in
  let accept c = peek () = c && take c in
  let expect c = if not (accept c) then fault (Printf.sprintf "JSON needs %C here" c) in
  let token = Buffer.create 16 in
  let keep c = Buffer.add_char token c; if Buffer.length token > most_token then fault "a value is too long" in
  let digits () =
    Buffer.clear token;
    while current () >= '0' && current () <= '9' do keep (current ()); advance () done;
    if Buffer.length token = 0 then fault "JSON needs a value or a digit here";
    Buffer.contents token in
  let number () =
    let signed negative digits = if negative then Z.neg (Z.of_string digits) else Z.of_string digits in
    let negative = take '-' in
    let whole = if take '0' then "0" else digits () in
    let fraction = if take '.' then digits () else "" in
    let value = signed negative (whole ^ fraction) in
    if take 'e' || take 'E' then
      let negative = not (take '+') && take '-' in
      Decimal (value, String.length fraction, signed negative (digits ()))
    else if fraction = "" then Integer value
    else Decimal (value, String.length fraction, Z.zero) in
  let next () = let c = current () in if c < ' ' then fault "a string is not closed"; advance (); c in
  let hex () =
    match String.index_opt "0123456789abcdef" (Char.lowercase_ascii (next ())) with
    | Some digit -> digit
    | None -> fault "an escape needs four hexadecimal digits" in
  let escaped () =
    match next () with
    | ('"' | '\\' | '/') as c -> c
    | 'b' -> '\b' | 'f' -> '\012' | 'n' -> '\n' | 'r' -> '\r' | 't' -> '\t'
    | 'u' ->
        let code = ref 0 in
        for _ = 1 to 4 do code := (16 * !code) + hex () done;
        Char.chr (min !code 255) (* every string that matters is ASCII *)
    | _ -> fault "JSON has no such escape" in
  let string () =
    expect '"';
    Buffer.clear token;
    while not (take '"') do keep (if take '\\' then escaped () else next ()) done;
    Buffer.contents token in
  let word spelling meaning =
    String.iter (fun c -> if not (take c) then fault "JSON needs a value here") spelling;
    meaning in
  let sequence closing item =
    advance ();
    let rec more found = if accept closing then found else (expect ','; more (item () :: found)) in
    if accept closing then [||] else Array.of_list (List.rev (more [ item () ])) in
  let rec value depth =
    incr values;
    if depth > most_depth then fault "the JSON is nested too deeply";
    if !values > most_values then fault "the file holds too many values";
    match peek () with
    | '[' -> List (sequence ']' (fun () -> value (depth + 1)))
    | '{' -> Object (sequence '}' (fun () -> let key = string () in expect ':'; (key, value (depth + 1))))
    | '"' -> Text (string ())
    | 't' -> word "true" (Bool true)
    | 'f' -> word "false" (Bool false)
    | 'n' -> word "null" Null
    | _ -> number () in
  advance ();
  if take '\x1f' then fail "unpack this file with gunzip first";
  if take '\xef' then ignore (word "\xbb\xbf" Null);
  let whole = value 0 in
  if goes_on whole then (if current () <> '\n' then fault "a line feed must follow the object, and then the steps")
  else if peek () <> '\000' || not !ended then fault "JSON needs the end of the file here";
  whole

(* Each function below takes one kind of value, and refuses the rest. *)

let bool = function Bool b -> b | _ -> fail "this is not true or false"
let text = function Text s -> s | _ -> fail "this is not a string"
let int64 = function Integer z when Z.fits_int64 z -> z | _ -> fail "this is not a whole number of 64 bits"
let int32 = function Integer z when Z.fits_int32 z -> z | _ -> fail "this is not a whole number of 32 bits"

let list item = function
  | Null -> [||]
  | List items -> Array.mapi (fun i v -> try item v with Unreadable cause -> fail "entry %d: %s" i cause) items
  | _ -> fail "this is not an array"

let members = function Object members -> members | _ -> fail "this is not an object"

(* An object in which each key is one of the known, and comes once. *)
let fields known value =
  let add seen (key, v) =
    if not (List.mem key known) then fail "unknown key %S" (String.sub key 0 (min 40 (String.length key)));
    if List.mem_assoc key seen then fail "the key %S appears twice" key;
    (key, v) :: seen in
  Array.fold_left add [] (members value)

let maybe fields key read =
  try Option.map read (List.assoc_opt key fields) with Unreadable cause -> fail "%s: %s" key cause

let optional fields key read default = Option.value (maybe fields key read) ~default
let required fields key read = match maybe fields key read with Some v -> v | None -> fail "the key %S is missing" key
