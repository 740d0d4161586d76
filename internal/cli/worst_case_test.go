package cli

import (
	"path/filepath"
	"testing"
)

func TestWorstCaseGivesAnInstanceThatSolveConfirms(t *testing.T) {
	saved := filepath.Join(t.TempDir(), "worst.json")
	got := decodeJSON[worstCaseJSON](t, run(t, "worst-case", "pd", "-n", "3", "--json", "--instance", saved).expect(t, exitDone))
	if got.Ratio != "2" || !got.Exact || !got.Attained || got.Paths == 0 {
		t.Errorf("got %+v", got)
	}
	for algorithm, cost := range map[string]int64{"pd": got.Cost, "exact": got.Optimum} {
		if solved := decodeJSON[struct{ Cost int64 }](t, run(t, "solve", saved, "--algorithm", algorithm, "--json")); solved.Cost != cost {
			t.Errorf("%s costs %d, want %d", algorithm, solved.Cost, cost)
		}
	}
	run(t, "worst-case", "uc", "-n", "4").expect(t, exitDone, "exactly 1", "any metric and one penalty")
}

func TestWorstCaseClaimsNoMoreThanItFinished(t *testing.T) {
	run(t, "worst-case", "pd", "-n", "7", "--time-limit", "100ms").expect(t, exitUndecided, "lower bound")
	run(t, "worst-case", "pd", "-k", "2").expect(t, exitBadInput, "needs k = 1")
	run(t, "worst-case", "uc", "-n", "8").expect(t, exitBadInput, "from 1 to 7")
	run(t, "worst-case", "lp").expect(t, exitBadInput, "unknown algorithm")
}
