package solvers_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/minsum/minsum/internal/papertest"
	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/solvers"
	"github.com/minsum/minsum/solvers/bc"
	"github.com/minsum/minsum/solvers/uc"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify"
	"github.com/minsum/minsum/verify/smt"
)

var paperAlgorithms = []solvers.Algorithm{solvers.PD, solvers.LP, solvers.UC, solvers.BC, solvers.PTAS, solvers.Star}

func TestPaperAlgorithmsAreCertified(t *testing.T) {
	for _, algorithm := range paperAlgorithms {
		papertest.ForAll(t, 60, 7, papertest.FewPenalties, func(in *spec.Instance) error {
			c, err := solvers.Solve(t.Context(), in, solvers.Options{Algorithm: algorithm})
			if err != nil {
				return err
			}
			if optimum, _ := testkit.Optimum(in); c.LowerBound > optimum {
				return fmt.Errorf("%s: bound %d, optimum %d", algorithm, c.LowerBound, optimum)
			}
			return verify.Check(t.Context(), in, c)
		})
	}
}

func TestPaperAlgorithmsAreWithinTwiceZ3(t *testing.T) {
	for k, algorithms := range map[int][]solvers.Algorithm{
		1: {solvers.PD, solvers.LP, solvers.UC, solvers.PTAS, solvers.Star},
		2: {solvers.Star},
		3: {solvers.Star},
	} {
		build := papertest.FewPenalties
		if k > 1 {
			build = func(rng *rand.Rand, n int) *spec.Instance { return papertest.Metric(rng, n, k) }
		}
		papertest.ForAll(t, 25, 10-k, build, func(in *spec.Instance) error {
			_, optimum, err := smt.Solver{}.Optimum(t.Context(), in, nil)
			if err != nil {
				return err
			}
			for _, algorithm := range algorithms {
				c := testkit.Must(solvers.Solve(t.Context(), in, solvers.Options{Algorithm: algorithm}))
				if c.LowerBound > optimum || c.Cost < optimum || c.Cost > 2*optimum {
					return fmt.Errorf("%s: bound %d, optimum %d, cost %d", algorithm, c.LowerBound, optimum, c.Cost)
				}
			}
			return nil
		})
	}
}

func TestPaperLabelsAreUnpolished(t *testing.T) {
	in := testkit.Plane(papertest.Rand(1), 200, 1, 0.5)
	own := testkit.Must(uc.Solve(t.Context(), in, uc.Options{}))
	c := testkit.Must(solvers.Solve(t.Context(), in, solvers.Options{Algorithm: solvers.UC}))
	if !slices.Equal(c.Labels, own.Labels) || c.LowerBound < c.Cost/2 {
		t.Fatalf("cost %d and bound %d, but UC's own cost is %d", c.Cost, c.LowerBound, own.Cost)
	}
}

func TestPaperAlgorithmsSayWhenCutShort(t *testing.T) {
	in := testkit.Plane(papertest.Rand(1), 30, 1, 0.3)
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	for _, algorithm := range paperAlgorithms {
		for _, ctx := range []context.Context{t.Context(), ended} {
			var stage string
			c, err := solvers.Solve(ctx, in, solvers.Options{Algorithm: algorithm, Progress: func(p solvers.Progress) { stage = p.Stage }})
			if err != nil || (stage == solvers.StageCutShort) != (ctx == ended) {
				t.Fatalf("%s: stage %q, error %v", algorithm, stage, err)
			}
			if err := verify.Check(t.Context(), in, c); err != nil {
				t.Errorf("%s: %v", algorithm, err)
			}
		}
	}
}

func TestPaperConditionsAreNamed(t *testing.T) {
	plane := testkit.Plane(papertest.Rand(1), 40, 1, 0.3)
	nine := []int64{1, 2, 3, 4, 5, 6, 7, 8, 9}
	for _, test := range []struct {
		algorithms string
		in         *spec.Instance
		scheme     solvers.SchemeOptions
		want       string
	}{
		{"pd lp uc bc ptas", testkit.Plane(papertest.Rand(1), 5, 2, 0.3), solvers.SchemeOptions{}, "k = 1, but k is 2"},
		{"uc bc ptas star", papertest.NonMetric(), solvers.SchemeOptions{}, "w(1,2) = 5 exceeds"},
		{"uc bc ptas", papertest.Line(1, nine, nine), solvers.SchemeOptions{}, "equal penalties"},
		{"bc ptas", papertest.Line(1, []int64{0, 1}, []int64{1, 0}), solvers.SchemeOptions{}, "object 1 has penalty 0"},
		{"bc ptas", plane, solvers.SchemeOptions{Epsilon: 1}, "epsilon"},
		{"bc ptas", plane, solvers.SchemeOptions{Epsilon: -0.1}, "epsilon"},
		{"bc ptas", plane, solvers.SchemeOptions{Epsilon: 1e-9}, "epsilon"},
		{"ptas", plane, solvers.SchemeOptions{Epsilon: 0.25}, "epsilon"},
		{"bc ptas", plane, solvers.SchemeOptions{Mode: "quick"}, "no mode"},
		{"bc ptas", plane, solvers.SchemeOptions{Sample: 31}, "at most 30 draws"},
		{"bc ptas", plane, solvers.SchemeOptions{Sample: -1}, "negative"},
		{"bc ptas", plane, solvers.SchemeOptions{Mode: bc.Printed}, "steps, past the limit"},
		{"bc ptas", plane, solvers.SchemeOptions{Mode: bc.Printed, Sample: 3}, "own sample size"},
		{"bc ptas", plane, solvers.SchemeOptions{Mode: bc.Guided}, "known optimum"},
		{"bc ptas", plane, solvers.SchemeOptions{Guide: make([]int, 40)}, "only in the guided mode"},
	} {
		for algorithm := range strings.FieldsSeq(test.algorithms) {
			c, err := solvers.Solve(t.Context(), test.in, solvers.Options{Algorithm: solvers.Algorithm(algorithm), Scheme: test.scheme})
			if c != nil || !errors.Is(err, spec.ErrCondition) || !strings.Contains(err.Error(), test.want) {
				t.Errorf("%s: got %v, want %q", algorithm, err, test.want)
			}
			if _, found := errors.AsType[*spec.TriangleError](err); found != strings.Contains(test.want, "exceeds") {
				t.Errorf("%s: the triangle is lost or spurious in %v", algorithm, err)
			}
		}
	}
}

func TestDeadlineLimitsThePrintedMode(t *testing.T) {
	in := testkit.Plane(papertest.Rand(1), 20, 1, 0.3)
	ctx, cancel := context.WithTimeout(t.Context(), 1000*time.Millisecond)
	defer cancel()
	_, err := solvers.Solve(ctx, in, solvers.Options{Algorithm: solvers.BC, Scheme: solvers.SchemeOptions{Mode: bc.Printed}})
	if !errors.Is(err, spec.ErrCondition) || !strings.Contains(err.Error(), "limit of 10^9.0 steps") {
		t.Fatalf("got %v", err)
	}
}
