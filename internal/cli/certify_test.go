package cli

import (
	"path/filepath"
	"slices"
	"testing"
)

// poorLabels cost 16 on twoPairs, which is twice the optimum.
const poorLabels = "0\n0\n-1\n-1\n-1\n"

func certifyPairs(t *testing.T, labels string, flags ...string) []string {
	t.Helper()
	return append([]string{"certify", tempFile(t, "data.csv", twoPairs), tempFile(t, "labels", labels), "-k", "2", "--penalty", "5"}, flags...)
}

func TestCertifyReportsTheGivenClustering(t *testing.T) {
	certificate := filepath.Join(t.TempDir(), "proof.json")
	args := certifyPairs(t, poorLabels, "--certificate", certificate)
	got := answerOf(t, exitDone, args...)
	if got.Cost != "16" || got.BetterCost != "8" || got.Gap < 0.5 || got.Status != "bounded" || !slices.Equal(got.Labels, []int{0, 0, -1, -1, -1}) {
		t.Errorf("got %+v", got)
	}
	if verified := answerOf(t, exitDone, "verify", args[1], certificate, "-k", "2", "--penalty", "5"); verified.Cost != "16" || verified.LowerBound != got.LowerBound {
		t.Errorf("the certificate holds %+v", verified)
	}
	run(t, args...).expect(t, exitDone, "found one that costs 8")
	if got := answerOf(t, exitDone, certifyPairs(t, `{"labels": [1, 1, 0, 0, -1]}`)...); got.Cost != "8" || got.BetterCost != "" {
		t.Errorf("got %+v", got)
	}
}

func TestCertifyRefusesUnfitLabels(t *testing.T) {
	run(t, certifyPairs(t, "0\n1\n2\n2\n2\n")...).expect(t, exitRejected, "3 clusters, but k is 2")
	run(t, certifyPairs(t, "0\n1\n")...).expect(t, exitBadInput, "labels")
}

func TestRatioIsComparedExactly(t *testing.T) {
	for ratio, want := range map[string]int{
		"2": exitDone, "4/2": exitDone, "1e3": exitDone, "1.9999999999999999999999": exitRejected, "1": exitRejected,
		"0.5": exitBadInput, "two": exitBadInput, "1e999999999": exitBadInput, "2/0": exitBadInput,
	} {
		run(t, certifyPairs(t, poorLabels, "--z3", "--ratio", ratio)...).expect(t, want)
	}
	run(t, certifyPairs(t, poorLabels, "--ratio", "100")...).expect(t, exitDone, "proved, by the checked bound")
	run(t, certifyPairs(t, poorLabels, "--ratio", "1.9")...).expect(t, exitRejected, "disproved, by a clustering that costs 8")
}

func TestRatioAgainstAnOptimumOfZero(t *testing.T) {
	args := certifyPairs(t, poorLabels, "-k", "5", "--ratio", "1e100")
	run(t, args...).expect(t, exitRejected, "infinite")
	if got := answerOf(t, exitRejected, args...); got.Optimum != "0" || got.Ratio != 0 || got.RatioVerdict != "disproved" {
		t.Errorf("got %+v", got)
	}
	run(t, certifyPairs(t, "0\n1\n2\n3\n4\n", "-k", "5", "--ratio", "1")...).expect(t, exitDone, "proved optimal")
}

func TestRatioLeftOpen(t *testing.T) {
	file, labels := scatteredFile(t, 300), filepath.Join(t.TempDir(), "labels.csv")
	run(t, "solve", file, "-k", "7", "--penalty", "9", "--algorithm", "local", "--labels", labels).expect(t, exitDone)
	got := answerOf(t, exitUndecided, "certify", file, labels, "-k", "7", "--penalty", "9", "--ratio", "1.02", "--time-limit", "1ns")
	if got.RatioVerdict != "undecided" {
		t.Errorf("got %+v", got)
	}
}

func TestSearchGoesPastTheGapWhileTheRatioIsOpen(t *testing.T) {
	run(t, certifyPairs(t, poorLabels, "--gap", "100%", "--ratio", "2")...).expect(t, exitDone, "proved, by the checked bound")
}
