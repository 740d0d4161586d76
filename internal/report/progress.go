package report

import (
	"cmp"
	"fmt"
	"time"

	"github.com/minsum/minsum/solvers"
)

// Progress describes a stage, and the best cost so far unless that is 0.
func Progress(stage string, cost, gap float64) string {
	if cost == 0 {
		return stage
	}
	digits := 2
	if gap > 0.99 {
		digits = 3 // two would need an exponent
	}
	return fmt.Sprintf("%s: cost %.7g, gap about %.*g%%", stage, cost, digits, 100*gap)
}

// Outlook describes a search that has branched. The time left is 0 if it is unknown.
func Outlook(best, bound string, open int, left time.Duration) string {
	text := fmt.Sprintf("best %s, bound %s, open branches: %d", best, bound, open)
	const day = 24 * time.Hour
	switch {
	case left == 0:
		return text + ", time left unknown"
	case left < 100*time.Second:
		return fmt.Sprintf("%s, about %.0f s left", text, max(left.Seconds(), 1))
	case left < 100*time.Minute:
		return fmt.Sprintf("%s, about %.0f min left", text, left.Minutes())
	case left < 2*day:
		return fmt.Sprintf("%s, about %.0f hours left", text, left.Hours())
	case left < 365*day:
		return fmt.Sprintf("%s, about %d days left", text, left/day)
	}
	return text + ", over a year left"
}

var stopTexts = map[solvers.Stop]string{
	solvers.Unfinished:  "before the algorithm finished, so only the gap above is guaranteed",
	solvers.Interrupted: "by an interrupt",
	solvers.OutOfTime:   "at the time limit; a longer `time_limit` may narrow the gap",
	solvers.Stalled:     "early, as the bound no longer gains, and the gap is too wide or the problem too large to close by branching",
	solvers.ProofLimit:  "at the limit on the size of the proof",
	solvers.DiskFailed:  "early, as the disk took no more of the proof",
}

// Stopped ends a sentence that begins "the search stopped".
func Stopped(stop solvers.Stop) string { return cmp.Or(stopTexts[stop], "before its goal") }

// StopFacts says why a search ended short of its goal, if it did.
func StopFacts(stop solvers.Stop) []Fact {
	if stop == "" {
		return nil
	}
	return []Fact{fact("Stopped", "%s", Stopped(stop))}
}
