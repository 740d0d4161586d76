(** How the checker becomes OCaml. Everything in this file is trusted: each line
    says that a piece of OCaml computes what a Coq definition does, or raises an
    exception, which ends the run without a verdict. [Big] is Zarith's [Z]. *)
From Coq Require Import Extraction ExtrOcamlBasic.
From Minsum Require Import Checker.Tables.

Unset Extraction AutoInline.

(** Every amount is an integer of any size. *)
Extract Inductive positive => "Big.t"
  ["(fun p -> Big.succ (Big.add p p))" "(fun p -> Big.add p p)" "Big.one"]
  "(fun odd even one p -> if Big.equal p Big.one then one () else (if Big.is_odd p then odd else even) (Big.shift_right p 1))".
Extract Inductive Z => "Big.t" ["Big.zero" "" "Big.neg"]
  "(fun zero pos neg a -> if Big.sign a = 0 then zero () else (if Big.sign a > 0 then pos else neg) (Big.abs a))".
Extract Inlined Constant Z.add => "Big.add".
Extract Inlined Constant Z.sub => "Big.sub".
Extract Inlined Constant Z.mul => "Big.mul".
Extract Inlined Constant Z.opp => "Big.neg".
Extract Inlined Constant Z.abs => "Big.abs".
Extract Inlined Constant Z.min => "Big.min".
Extract Inlined Constant Z.max => "Big.max".
Extract Inlined Constant Z.eqb => "Big.equal".
Extract Inlined Constant Z.leb => "Big.leq".
Extract Inlined Constant Z.ltb => "Big.lt".
Extract Constant Z.div => "fun a b -> if Big.sign b = 0 then Big.zero else Big.fdiv a b".
Extract Constant Z.div2 => "fun a -> Big.shift_right a 1".
Extract Constant Z.shiftl =>
  "fun a s -> let s = Big.to_int s in if s < 0 then Big.shift_right a (-s) else Big.shift_left a s".
Extract Constant Z.sqrt_up => "fun a -> if Big.sign a > 0 then Big.succ (Big.sqrt (Big.pred a)) else Big.zero".

(** A [nat] is a length or a position in what was read, so it fits a machine word. *)
Extract Inductive nat => "int" ["0" "Stdlib.succ"] "(fun zero succ n -> if n = 0 then zero () else succ (n - 1))".
Extract Inlined Constant Init.Nat.add => "(+)".
Extract Inlined Constant Init.Nat.mul => "( * )".
Extract Inlined Constant Nat.eqb => "(Stdlib.( = ) : int -> int -> bool)".
Extract Inlined Constant Nat.ltb => "(Stdlib.( < ) : int -> int -> bool)".
Extract Inlined Constant Nat.min => "Int.min".
Extract Inlined Constant Nat.max => "Int.max".
Extract Inlined Constant Z.of_nat => "Big.of_int".
Extract Constant Init.Nat.sub => "fun a b -> Int.max 0 (a - b)".
Extract Constant Z.to_nat => "fun a -> Int.max 0 (Big.to_int a)".

(** A table is an array, which is never changed once made. *)
Extract Inductive table => "array" ["(fun (n, f) -> Array.init n f)"].
Extract Inlined Constant count => "Array.length".
Extract Inlined Constant get => "Array.get".
Extract Constant buckets =>
  "fun n keyed -> let a = Array.make n [] in Stdlib.List.iter (fun (i, v) -> a.(i) <- v :: a.(i)) keyed; a".
