package fuzz

import (
	"flag"
	"testing"
	"time"

	"github.com/minsum/minsum/fuzz/internal/choice"
)

// Go kills a fuzz worker that spends 10 s on one input, and reports that as a
// failure. The metamorphic properties call the solver several more times.
const workerPatience = time.Second

// Test fails tb with the shrunk counterexample if [Run] finds one, or if it
// decides too few cases.
func Test(tb testing.TB, solver Solver, o Options) {
	tb.Helper()
	j, err := newJudge(solver, o)
	if err != nil {
		tb.Fatalf("%v", err)
		return
	}
	j.test(tb, o)
}

func (j *judge) test(tb testing.TB, o Options) {
	tb.Helper()
	summary, err := j.search(tb.Context(), newSchedule(o, false))
	if err != nil {
		tb.Fatalf("after %d cases of seed %d: %v", summary.Cases, o.Seed, err)
		return
	}
	if summary.GaveUpAt != 0 {
		tb.Logf("the solver gave up at %d objects, so the cases were kept smaller", summary.GaveUpAt)
	}
	tb.Logf("passed %d cases of up to %d objects, and left %d undecided; the worst score was %.6g, on %.1000s",
		summary.Cases, summary.LargestPassed, summary.Undecided, summary.WorstScore, summary.Worst)
}

// Fuzz is the whole body of a native fuzz target. It runs [Test], and then
// decodes the fuzzer's bytes into cases: those of the corpus under go test, and
// new ones under go test -fuzz. There, a case that has taken a second skips its
// remaining metamorphic properties, to keep within Go's limit for one input.
func Fuzz(f *testing.F, solver Solver, o Options) {
	f.Helper()
	j, err := newJudge(solver, o)
	if err != nil {
		f.Fatal(err)
	}
	if isFuzzWorker() {
		j.patience = workerPatience
	} else {
		j.test(f, o) // one judge, so that both share one chance of a false alarm
	}
	j.askedObjects, j.Domain = 0, o.Domain
	choose := choice.Random(o.Seed)
	for family := range o.Domain.families() {
		seed := []byte{byte(family)}
		for range 100 {
			seed = append(seed, byte(choose.Index(256)))
		}
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if _, failure := j.try(t.Context(), o.Domain.Decode(data)); failure != nil {
			t.Fatal(j.shrunk(t.Context(), failure))
		}
	})
}

// isFuzzWorker reports a child process of go test -fuzz, whose parent has run
// the seeded cases already.
func isFuzzWorker() bool {
	worker := flag.Lookup("test.fuzzworker")
	return worker != nil && worker.Value.String() == "true"
}
