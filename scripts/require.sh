#!/bin/sh
# Installs the named programs that are not on PATH, or says exactly how.
# Write PROGRAM=PACKAGE for one whose package has another name.
set -eu

missing=
for program in "$@"; do
	command -v "${program%=*}" >/dev/null || missing="$missing ${program#*=}"
done
[ -n "$missing" ] || exit 0

has() { command -v "$1" >/dev/null; }

# sudo -n fails instead of waiting for a password.
as_root() {
	if [ "$(id -u)" = 0 ]; then "$@"; else has sudo && sudo -n "$@"; fi
}

echo "Installing:$missing" >&2
# shellcheck disable=SC2086 # $missing is a list of words
if has apt-get; then
	how="sudo apt-get update && sudo apt-get install$missing"
	# One unreachable source fails the update, but need not stop the install.
	as_root apt-get update -qq || true
	as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing || true
elif has brew; then
	how="brew install$missing"
	brew install $missing || true
elif has dnf; then
	how="sudo dnf install$missing"
	as_root dnf install -y $missing || true
else
	how="your package manager (Z3's own builds are at https://github.com/Z3Prover/z3/releases)"
fi

for program in "$@"; do
	program=${program%=*}
	has "$program" && continue
	echo "The tests need $program on PATH, and it could not be installed from here." >&2
	echo "Install it with: $how" >&2
	exit 1
done
