#!/bin/sh
# Fails if a program written against the released Go API could stop compiling.
set -eu

release=4d6af09735ad1c51ed07fbf81871bf883948a8b8
apidiff=golang.org/x/exp/cmd/apidiff@v0.0.0-20261121134650-e1094eeca1b5
module=$(go list -m)

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
GOBIN="$work" go install "$apidiff"
git cat-file -e "$release" 2>/dev/null || git fetch -q --unshallow
git archive --prefix=release/ "$release" | tar -x -C "$work"
(cd "$work/release" && "$work/apidiff" -m -w "$work/api" "$module" 2>"$work/log") || { cat "$work/log"; exit 1; }
"$work/apidiff" -m -incompatible "$work/api" "$module" >"$work/breaks" 2>"$work/log" || { cat "$work/log"; exit 1; }
if [ -s "$work/breaks" ]; then
	cat "$work/breaks"
	exit 1
fi
echo "ok: the API of the release is whole"
