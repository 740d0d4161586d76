(* SHA-256, as in FIPS 180-4. *)

let word x = x land 0xffffffff
let rotate x n = word ((x lsr n) lor (x lsl (32 - n)))

(* The first 32 bits of the fraction of a root of each of the first primes. *)
let roots degree count =
  let prime = ref Z.one in
  Array.init count (fun _ ->
      prime := Z.nextprime !prime;
      word (Z.to_int (Z.root (Z.shift_left !prime (32 * degree)) degree)))

let constants = roots 3 64

let compress state block =
  let w = Array.make 64 0 and v = Array.copy state in
  for t = 0 to 63 do
    let mix x a b c = rotate x a lxor rotate x b lxor c in
    w.(t) <-
      word (if t < 16 then Int32.to_int (Bytes.get_int32_be block (4 * t))
            else w.(t - 16) + mix w.(t - 15) 7 18 (w.(t - 15) lsr 3) + w.(t - 7) + mix w.(t - 2) 17 19 (w.(t - 2) lsr 10));
    let a = v.(0) and e = v.(4) in
    let first = v.(7) + mix e 6 11 (rotate e 25) + ((e land v.(5)) lxor (lnot e land v.(6))) + constants.(t) + w.(t) in
    let second = mix a 2 13 (rotate a 22) + ((a land v.(1)) lxor (a land v.(2)) lxor (v.(1) land v.(2))) in
    for i = 7 downto 1 do v.(i) <- v.(i - 1) done;
    v.(4) <- word (v.(4) + first);
    v.(0) <- word (first + second)
  done;
  Array.iteri (fun i x -> state.(i) <- word (state.(i) + x)) v

(* The digest, in hexadecimal, of the bytes that [write] passes to its argument. *)
let digest write =
  let state = roots 2 8 and block = Bytes.create 64 and length = ref 0 in
  let add byte =
    Bytes.set_uint8 block (!length mod 64) (byte land 255);
    incr length;
    if !length mod 64 = 0 then compress state block in
  write add;
  let bits = 8 * !length in
  add 0x80;
  while !length mod 64 <> 56 do add 0 done;
  for i = 7 downto 0 do add (bits lsr (8 * i)) done;
  String.concat "" (List.map (Printf.sprintf "%08x") (Array.to_list state))
