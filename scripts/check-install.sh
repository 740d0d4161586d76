#!/bin/sh
# Tries the last commit as a new user would: from a fresh clone, outside the
# checkout, and with nothing on PATH, so no Z3.
set -eu

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
git clone -q "file://$(git rev-parse --show-toplevel)" "$work/clone"
cd "$work"

make -s -C clone install BINDIR="$work/installed"
make -s -C clone dist VERSION=trial PLATFORMS="$(go env GOOS)/$(go env GOARCH)"
mkdir unpacked
tar -xzf clone/dist/*.tar.gz -C unpacked --strip-components 1
cp clone/examples/stops.csv .

mkdir module
cp clone/scripts/testdata/outside*.go module
(
	cd module
	go mod init example.com/outside 2>/dev/null
	go mod edit -require github.com/minsum/minsum@v0.0.0 -replace github.com/minsum/minsum=../clone
	cp ../clone/go.sum .
	CGO_ENABLED=0 go test -trimpath -mod=mod .
	CGO_ENABLED=0 go build -trimpath -o ../outside .
)

rm -rf clone
for minsum in installed/minsum unpacked/minsum; do
	rm -f proof.json report.html
	env PATH=/nonexistent "$minsum" solve stops.csv -k 3 --certificate proof.json --report report.html >solved
	env PATH=/nonexistent "$minsum" verify stops.csv proof.json -k 3 >verified
	grep -q mill-farm solved
	grep -q mill-farm report.html
	grep -q 'Verdict *verified' verified
	"$minsum" solve stops.csv -k 3 --penalty 55 --certificate proof.json --instance instance.json >solved
	"$minsum" solve stops.csv -k 3 --penalty 55 --standardize --certificate forged.json >solved
	./outside stops.csv proof.json >own.json
	"$minsum-check" instance.json own.json
	if ./outside stops.csv forged.json 2>refused || "$minsum-check" instance.json forged.json >>refused; then exit 1; fi
	test "$(grep -c rejected refused)" = 2
	echo "ok: $minsum"
done
test "$(unpacked/minsum --version)" = "minsum trial"
