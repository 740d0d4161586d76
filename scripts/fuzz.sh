#!/bin/sh
# Runs every native fuzz target of the module in turn, and fails if any does.
# Usage: fuzz.sh TIME [REGEXP], where REGEXP selects by "package target".
set -eu
go=${GO:-go}
time=$1

# Assigned first, so that a package that does not build stops the run.
listing=$("$go" test -list '^Fuzz' ./...) || { echo "$listing"; exit 1; }
targets=$(echo "$listing" |
	awk '/^Fuzz/ { names[n++] = $1 } /^ok/ { for (i = 0; i < n; i++) print $2, names[i]; n = 0 }' |
	grep -E -e "${2:-.}") || { echo "no fuzz target matches ${2:-}" >&2; exit 1; }

failed=
while read -r package target; do
	echo "== $package $target"
	# Go would spend up to a minute shrinking each input that adds coverage.
	"$go" test -run '^$' -fuzz "^$target\$" -fuzztime "$time" -fuzzminimizetime 100x "$package" </dev/null ||
		failed="$failed $package.$target"
done <<END
$targets
END

if [ -n "$failed" ]; then
	echo "failed:$failed" >&2
	exit 1
fi
echo "all $(echo "$targets" | grep -c .) targets passed"
