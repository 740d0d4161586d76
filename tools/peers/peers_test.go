package main

import (
	"bytes"
	"flag"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/solvers"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/tools/internal/cases"
	"github.com/minsum/minsum/verify"
	"github.com/minsum/minsum/verify/smt"
)

func (p peer) require(t *testing.T) {
	t.Helper()
	switch {
	case p.installed():
	case p.program == "z3":
		t.Fatal(smt.ErrNotInstalled)
	default:
		t.Skipf("%s is not on PATH; conda-forge has it", p.program)
	}
}

func (p peer) solveInstance(t *testing.T, in *spec.Instance, limit time.Duration) outcome {
	t.Helper()
	var model bytes.Buffer
	if _, err := p.format.Write(&model, in); err != nil {
		t.Fatal(err)
	}
	result, err := p.solve(t.Context(), model.Bytes(), limit)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func proved(cost float64) cases.Claim {
	return cases.Claim{N: 9, K: 2, Cost: cost, LowerBound: cost, Status: "optimal"}
}

func TestEachPeerSolvesItsModelOrIsStopped(t *testing.T) {
	for _, p := range []peer{scip, highs, z3} {
		t.Run(p.title, func(t *testing.T) {
			p.require(t)
			rng := rand.New(rand.NewPCG(1, 2))
			for trial := range 9 {
				in := testkit.Plane(rng, 1+trial, 1+trial%3, 0.25)
				in = testkit.Must(spec.New(in.Weights(), in.K(), in.Penalties(), trial/3*2))
				optimum, _ := testkit.Optimum(in)
				want := float64(optimum) / math.Pow10(in.Precision())
				if got := p.solveInstance(t, in, time.Minute); !got.solved || got.contradicts(proved(want)) {
					t.Errorf("trial %d: got %+v, want %v", trial, got, want)
				}
			}
			const limit = 100 * time.Millisecond
			if got := p.solveInstance(t, testkit.Plane(rng, 80, 4, 0.25), limit); got != (outcome{time: limit}) {
				t.Errorf("a hard instance gave %+v", got)
			}
		})
	}
}

var instances = flag.Int("instances", 4, "how many instances of Exact to compare with SCIP")

func TestExactAgreesWithSCIP(t *testing.T) {
	scip.require(t)
	finished := 0
	for trial := range *instances {
		rng := rand.New(rand.NewPCG(uint64(trial), 3))
		k := 1 + trial%3
		n := []int{24, 14, 12}[k-1] + rng.IntN([]int{13, 6, 4}[k-1])
		in := testkit.Plane(rng, n, k, 0.25)
		if trial%2 == 1 {
			penalties := in.Penalties()
			for i, p := range penalties {
				penalties[i] = p/2 + rng.Int64N(p)
			}
			in = testkit.Must(spec.New(testkit.Must(spec.Formula(n, func(int, int) int64 { return rng.Int64N(1e6) })), k, penalties, 0))
		}
		c := testkit.Must(solvers.Solve(t.Context(), in, solvers.Options{Algorithm: solvers.Exact}))
		if err := verify.Check(t.Context(), in, c); err != nil || c.LowerBound != c.Cost {
			t.Fatalf("trial %d: got [%d, %d], and the error %v", trial, c.LowerBound, c.Cost, err)
		}
		theirs := scip.solveInstance(t, in, time.Minute)
		if theirs.contradicts(proved(float64(c.Cost))) {
			t.Errorf("trial %d: the optimum is %d, but SCIP gives %v", trial, c.Cost, theirs.optimum)
		}
		if theirs.solved {
			finished++
		}
	}
	if t.Logf("SCIP finished %d of %d", finished, *instances); finished == 0 {
		t.Error("nothing was compared")
	}
}

func TestOnlyAProvedOptimumIsRead(t *testing.T) {
	for output, p := range map[string]peer{
		"SCIP Status : solving was interrupted [gap limit reached]\nPrimal Bound : +5e+00": scip,
		"Status  Time limit reached\n  Primal bound  5":                                    highs,
		"unknown\n(objectives\n (cost 5)\n)":                                               z3,
		"sat\n(objectives\n (cost 5)\n)\n(error \"late\")":                                 z3,
	} {
		if value, err := p.parse(output); err == nil {
			t.Errorf("read %v from %q", value, output)
		}
	}
}

func TestContradictions(t *testing.T) {
	ours := cases.Claim{LowerBound: 90, Cost: 100}
	for optimum, want := range map[float64]bool{89.99: true, 90: false, 100.00001: false, 100.01: true, math.NaN(): true} {
		if got := (outcome{solved: true, optimum: optimum}).contradicts(ours); got != want {
			t.Errorf("%v: got %v", optimum, got)
		}
	}
}

func TestTable(t *testing.T) {
	const limit = time.Minute
	ours := func(claim cases.Claim) cases.Result {
		return cases.Result{Claim: claim, Solve: cases.Usage{Time: 750 * time.Millisecond}, Verify: cases.Usage{Time: 250 * time.Millisecond}}
	}
	stopped := outcome{time: limit}
	rows := []row{
		{"easy", ours(proved(1)), []outcome{{time: time.Second / 2, solved: true}, stopped}},
		{"medium", ours(proved(2.5)), []outcome{{time: 9 * time.Second, solved: true}, {time: 3600 * time.Millisecond, solved: true}}},
		{"hard", ours(proved(3)), []outcome{stopped, stopped}},
		{"open", ours(cases.Claim{N: 9, K: 2, Cost: 4, Gap: 0.25}), []outcome{stopped, stopped}},
	}
	var got strings.Builder
	printHeader(&got, []peer{scip, z3})
	for _, r := range rows {
		r.print(&got, limit)
	}
	printSummary(&got, rows, limit)
	const want = `| Case | n | k | Cost | minsum solve + verify | SCIP | Z3 | Speed-up |
|---|--:|--:|--:|--:|--:|--:|--:|
| easy | 9 | 2 | 1 | 1 s | 0.5 s | > 60 s | 0.5× |
| medium | 9 | 2 | 2.5 | 1 s | 9 s | 3.6 s | 3.6× |
| hard | 9 | 2 | 3 | 1 s | > 60 s | > 60 s | > 60.0× |
| open | 9 | 2 | 4 | 1 s, gap 25% | > 60 s | > 60 s | none finished |

minsum is slower than the best peer on 1 of 4 cases. The best peer needs over 0.5 s on 3, where the geometric mean of the speed-up is 6.0×. A timeout counts as 60 s.
`
	if diff := cmp.Diff(want, got.String()); diff != "" {
		t.Error(diff)
	}
}
