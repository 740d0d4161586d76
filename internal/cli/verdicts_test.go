package cli

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"
)

const stops = "../../examples/stops.csv"

func TestExitCode0MeansTheUsersOwnProblem(t *testing.T) {
	odd := tempFile(t, "it's odd.csv", "\"x, east\",y $(z)\n0,1\n1,5\n10,2\n12,9\n100,3\n")
	for _, c := range []struct {
		file          string
		solved, posed []string
	}{
		{stops, []string{"-k", "80", "--penalty", "0"}, nil},
		{stops, []string{"-k", "3", "--penalty", "0"}, []string{"-k", "3"}},
		{stops, []string{"-k", "3", "--penalty", "55", "--columns", "east_km"}, []string{"-k", "3", "--penalty", "55"}},
		{stops, []string{"-k", "3", "--penalty", "100", "--precision", "-2"}, []string{"-k", "3", "--penalty", "100"}},
		{stops, []string{"-k", "3", "--penalty", "55", "--precision", "2"}, []string{"-k", "3", "--penalty", "55"}},
		{odd, []string{"--penalty", "9", "--columns", `"x, east"`}, []string{"--penalty", "9"}},
		{odd, []string{"--penalty-column", "y $(z)"}, nil},
	} {
		_, certificate := solveAndVerify(t, c.file, append(c.solved, "--algorithm", "local")...)
		posed := append([]string{"verify", c.file, certificate}, c.posed...)
		got := answerOf(t, exitUndecided, posed...)
		run(t, argumentsOf(got.Command)...).expect(t, exitDone)
		run(t, posed...).expect(t, exitUndecided, got.Command+"\n")
		run(t, append(posed, "--strict")...).expect(t, exitRejected)
		run(t, append(posed, "--as-certified")...).expect(t, exitDone)
		run(t, append([]string{"verify", c.file, tampered(t, certificate, "cost", "1e6")}, c.posed...)...).expect(t, exitRejected)
	}
}

func TestAnyPenaltyThatReachesTheShareWillDo(t *testing.T) {
	file := scatteredFile(t, 400)
	for seed := range 3 {
		_, certificate := solveAndVerify(t, file, "-k", "3", "--algorithm", "local", "--seed", fmt.Sprint(seed))
		run(t, "verify", file, certificate, "-k", "3").expect(t, exitDone)
		run(t, "verify", file, certificate, "-k", "3", "--outliers", "5%", "--strict").expect(t, exitDone)
		run(t, "verify", file, certificate, "-k", "3", "--outliers", "10%").expect(t, exitRejected, "--penalty")
	}
}

func TestTheCommandStatesAPenaltyThatMissedItsShare(t *testing.T) {
	file := tempFile(t, "twins.csv", "x\n"+strings.Repeat("0\n1\n", 30))
	solved, certificate := solveAndVerify(t, file, "-k", "2")
	if !strings.Contains(solved.Verify, "--penalty") {
		t.Errorf("got %s", solved.Verify)
	}
	run(t, "verify", file, certificate, "-k", "2").expect(t, exitUndecided)
}

func TestAFinerPrecisionIsNoDeparture(t *testing.T) {
	_, certificate := solveAndVerify(t, stops, "-k", "3", "--penalty", "55", "--precision", "8", "--algorithm", "local")
	run(t, "verify", stops, certificate, "-k", "3", "--penalty", "55", "--strict").expect(t, exitDone)

	whole := tempFile(t, "whole.json", `{"k": 1, "weights": [[0, 1000000001], [1000000001, 0]], "penalty": 2000000000}`)
	_, certificate = solveAndVerify(t, whole, "--precision", "-1")
	run(t, "verify", whole, certificate).expect(t, exitRejected, "--precision -1")
}

var placeholders = "x\n0.10\n0.11\n0.12\n0.40\n0.41\n0.42\n" + strings.Repeat("999999999\n", 10)

func TestPlaceholdersDoNotRoundTheRestAway(t *testing.T) {
	file := tempFile(t, "data.csv", placeholders)
	merged := tempFile(t, "merged.csv", strings.Repeat("0\n", 6)+strings.Repeat("1\n", 10))
	for distance, want := range map[string][2]string{"euclidean": {"0.08", "2.78"}, "sqeuclidean": {"0.0012", "0.8124"}} {
		flags := []string{"-k", "3", "--penalty", "5", "--distance", distance}
		if got, _ := solveAndVerify(t, file, append(flags, "--gap", "0")...); string(got.Cost) != want[0] || got.LowerBound != got.Cost {
			t.Errorf("%s: got %+v", distance, got)
		}
		if got := answerOf(t, exitRejected, append([]string{"certify", file, merged, "--ratio", "1"}, flags...)...); string(got.Cost) != want[1] {
			t.Errorf("%s: the merged labels cost %s", distance, got.Cost)
		}
	}
	all := tempFile(t, "all.csv", strings.Repeat("0\n", 16))
	run(t, "certify", file, all, "-k", "3", "--penalty", "5", "--distance", "sqeuclidean").expect(t, exitBadInput, "rows 1 and 7", "999999999")
}

func TestARangeThatNoGridHoldsIsRefusedByItsValues(t *testing.T) {
	var content strings.Builder
	content.WriteString("x\n")
	rng := rand.New(rand.NewPCG(1, 2))
	for i := range 10_002 {
		fmt.Fprintf(&content, "%d.%09d\n", i%5*100_000_000, rng.IntN(1e9))
	}
	file, certificate := tempFile(t, "data.csv", content.String()), filepath.Join(t.TempDir(), "proof.json")
	run(t, "solve", file, "-k", "5", "--penalty", "1e5", "--algorithm", "local", "--certificate", certificate).expect(t, exitBadInput, "400000001", "--precision")
}
