#!/bin/sh
# Fails unless the compiled library in the current folder assumes nothing: no
# source admits or postulates anything, each theorem that a Theorems.txt names is
# closed under the global context, and coqchk accepts every compiled file.
set -eu

fail() {
	echo "proofs: $1" >&2
	exit 1
}

forbidden='Admitted|admit|give_up|Axioms?|Parameters?|Conjectures?|Admit Obligations|bypass_check|Unset (Guard|Positivity|Universe) Checking'
if grep -rnwE --include='*.v' "$forbidden" . >&2; then
	fail "the lines above assume something"
fi

# A directive elsewhere could change the extracted checker unseen.
if grep -rnwE --include='*.v' --exclude=Extraction.v 'Extract|Extraction (Inline|Implicit|Language)|Extr[A-Z][A-Za-z0-9]*' . >&2; then
	fail "the lines above steer extraction outside Extraction.v"
fi

theorems=$(find . -name Theorems.txt -exec sed 's/#.*//' {} +)
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT
count=0
for theorem in $theorems; do
	echo "Require ${theorem%.*}. Print Assumptions $theorem."
	count=$((count + 1))
done >"$scratch/Gate.v"

coqc -Q . Minsum "$scratch/Gate.v" >"$scratch/printed" || fail "a Theorems.txt names a theorem that does not exist"
closed='Closed under the global context'
if [ "$(grep -cx "$closed" "$scratch/printed")" != "$count" ]; then
	grep -vx "$closed" "$scratch/printed" >&2
	fail "a main theorem rests on the assumptions above"
fi

# coqchk reads the compiled files again, with no tactic or plugin in the way.
modules=$(find . -name '*.v' -not -path './_build/*' | sed 's/^\./Minsum/; s/\.v$//; y|/|.|')
# shellcheck disable=SC2086 # $modules is a list of words
coqchk -silent -o -Q . Minsum $modules >"$scratch/checked" 2>&1 || {
	cat "$scratch/checked" >&2
	fail "coqchk rejects a compiled file"
}
if [ "$(grep -c ': <none>$' "$scratch/checked")" != 4 ]; then
	cat "$scratch/checked" >&2
	fail "coqchk finds an axiom or a check switched off"
fi
echo "proofs: $count main theorems, none with an assumption, and coqchk agrees"
