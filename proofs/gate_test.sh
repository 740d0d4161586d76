#!/bin/sh
# Shows that gate.sh passes a proof and fails each way of assuming one.
set -eu

gate=$PWD/gate.sh
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT
cd "$scratch"
echo Minsum.Trial.claim >Theorems.txt

# expect MESSAGE SOURCE
expect() {
	echo "$2" >Trial.v
	coqc -w none -Q . Minsum Trial.v
	sh "$gate" >printed 2>&1 && status=passed || status=failed
	echo "$status: $(tail -n 1 printed)" | grep -q "$1" && return
	echo "gate_test: wanted \"$1\" for: $2" >&2
	cat printed >&2
	exit 1
}

expect 'passed.* 1 main' 'Theorem claim : True. Proof. exact I. Qed.'
expect 'failed.*assume something' 'Theorem claim : False. Admitted.'
expect 'failed.*assume something' 'Axiom claim : False.'
expect 'failed.*assume something' 'Parameter unused : nat. Definition claim := I.'
expect 'failed.*rests on' 'Hypothesis hidden : False. Definition claim := hidden.'
expect 'failed.*does not exist' 'Definition other := I.'
expect 'failed.*steer extraction' 'Require Extraction. Definition claim := 1. Extract Constant claim => "2".'
expect 'failed.*coqchk finds' 'Require Coq.Logic.Classical_Prop. Definition claim := I.'
