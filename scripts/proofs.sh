#!/bin/sh
# Installs Coq and OCaml's big integers where they are missing, and makes the
# given targets of proofs/Makefile on every core.
set -eu
cd "$(dirname "$0")/.."

# Debian's coq brings Zarith's runtime alone, which is not enough to link against.
ready() {
	command -v coq_makefile && ocamlfind ocamlopt -version && test -f "$(ocamlfind query zarith)/zarith.cmxa"
} >/dev/null 2>&1

# sudo -n fails instead of waiting for a password.
as_root() {
	if [ "$(id -u)" = 0 ]; then "$@"; else sudo -n "$@"; fi
}

packages="coq libzarith-ocaml-dev ocaml-findlib"
if ! ready && command -v apt-get >/dev/null; then
	echo "Installing: $packages" >&2
	as_root apt-get update -qq || true
	# shellcheck disable=SC2086 # $packages is a list of words
	as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $packages || true
fi
if ! ready; then
	echo "The proofs need Coq 8.16, ocamlfind and Zarith, which could not be installed from here." >&2
	echo "On Debian: sudo apt-get update && sudo apt-get install $packages" >&2
	exit 1
fi

exec make --no-print-directory -C proofs -j "$(getconf _NPROCESSORS_ONLN)" "$@"
