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

let parse text =
  let at = ref (if String.starts_with ~prefix:"\xef\xbb\xbf" text then 3 else 0) and values = ref 0 in
  let fault cause =
    let line = String.fold_left (fun n c -> if c = '\n' then n + 1 else n) 1 (String.sub text 0 !at) in
    fail "line %d: %s" line cause in
  let current () = if !at < String.length text then text.[!at] else '\000' in
  let take c = current () = c && (incr at; true) in
  let rec peek () = match current () with ' ' | '\t' | '\r' | '\n' -> incr at; peek () | c -> c in
  let accept c = peek () = c && take c in
  let expect c = if not (accept c) then fault (Printf.sprintf "JSON needs %C here" c) in
  let since start =
    if !at - start > most_token then fault "a value is too long";
    String.sub text start (!at - start) in
  let digits () =
    let start = !at in
    while current () >= '0' && current () <= '9' do incr at done;
    if !at = start then fault "JSON needs a value or a digit here";
    since start in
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
  let next () = let c = current () in if c < ' ' then fault "a string is not closed"; incr at; c in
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
    let found = Buffer.create 16 in
    while not (take '"') do
      Buffer.add_char found (if take '\\' then escaped () else next ());
      if Buffer.length found > most_token then fault "a value is too long"
    done;
    Buffer.contents found in
  let word spelling meaning =
    String.iter (fun c -> if not (take c) then fault "JSON needs a value here") spelling;
    meaning in
  let sequence closing item =
    incr at;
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
  let whole = value 0 in
  ignore (peek ());
  if !at < String.length text then fault "JSON needs the end of the file here";
  whole

(* Reads to the end, so that the file may be a pipe. *)
let read path =
  let file = open_in_bin path and text = Buffer.create 4096 in
  (try
     while Buffer.length text <= most_bytes do Buffer.add_channel text file 4096 done;
     fail "the file is larger than 1 GiB"
   with End_of_file -> close_in file);
  if Buffer.length text > 1 && Buffer.sub text 0 2 = "\x1f\x8b" then fail "unpack this file with gunzip first";
  parse (Buffer.contents text)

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
