package verify_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"testing"

	"github.com/minsum/minsum/internal/papertest"
	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/solvers/lp"
	"github.com/minsum/minsum/solvers/pd"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify"
)

// forgery edits a true certificate. The checker must then name the rule and
// the offender, or accept if there is no rule.
type forgery struct {
	name, rule, offender string
	edit                 func(c *spec.Certificate)
}

// checkForgeries gives each forgery an honest cost, so that only the paper's rules can object.
func checkForgeries(t *testing.T, in *spec.Instance, honest func() spec.Certificate, forgeries []forgery) {
	t.Helper()
	for _, f := range append(forgeries, forgery{name: "unedited", edit: func(*spec.Certificate) {}}) {
		c := honest()
		f.edit(&c)
		c.Instance, c.Cost = in.Hash(), testkit.Must(in.Cost(c.Labels))
		expect(t, f.name, verify.Check(t.Context(), in, &c), f.rule, f.offender)
	}
}

// fourOnALine has w(0,1) = 1, w(0,2) = 3, w(0,3) = 9, w(1,2) = 2, w(1,3) = 8 and w(2,3) = 6.
func fourOnALine(k int) *spec.Instance {
	return papertest.Line(k, []int64{0, 1, 3, 9}, []int64{20, 20, 20, 5})
}

// scannedDual is PD's answer to fourOnALine: z is full among the first three, and z(0,3) = 5.
func scannedDual() spec.Certificate {
	return spec.Certificate{
		Labels: []int{0, 0, 0, spec.Outlier}, LowerBound: 11,
		Dual: &spec.Dual{FullUntil: []int64{16, 16, 16, 3}, Pairs: []spec.DualPair{{I: 0, J: 3, Halves: 10}}},
	}
}

func listing(pairs ...spec.DualPair) func(*spec.Certificate) {
	return func(c *spec.Certificate) { c.Dual.Pairs = pairs }
}

func dualPair(i, j int, halves int64) spec.DualPair { return spec.DualPair{I: i, J: j, Halves: halves} }

func TestDualRules(t *testing.T) {
	checkForgeries(t, fourOnALine(1), scannedDual, []forgery{
		{"no dual", "bound", "", func(c *spec.Certificate) { c.Dual = nil }},
		{"half a unit short rounds up", "", "", listing(dualPair(0, 3, 9))},
		{"a unit short", "bound", "beyond 10", listing(dualPair(0, 3, 8))},
		{"a listed pair overrides a full one", "bound", "beyond 10", listing(dualPair(0, 1, 0), dualPair(0, 3, 10))},
		{"listed in full", "", "", listing(dualPair(0, 1, 2), dualPair(0, 3, 10))},
		{"no full pairs", "bound", "beyond 5", func(c *spec.Certificate) { c.Dual.FullUntil = nil }},
		{"full just far enough", "", "", func(c *spec.Certificate) { c.Dual.FullUntil[1] = 7 }},
		{"full one short at the first end", "bound", "beyond 9", func(c *spec.Certificate) { c.Dual.FullUntil[1] = 6 }},
		{"full one short at the second end", "bound", "beyond 9", func(c *spec.Certificate) { c.Dual.FullUntil[2] = 6 }},
		{"extreme positions", "", "", func(c *spec.Certificate) { c.Dual.FullUntil[0], c.Dual.FullUntil[3] = math.MaxInt64, math.MinInt64 }},
		{"too few positions", "dual", "3 entries", func(c *spec.Certificate) { c.Dual.FullUntil = c.Dual.FullUntil[:3] }},
		{"too many positions", "dual", "5 entries", func(c *spec.Certificate) { c.Dual.FullUntil = append(c.Dual.FullUntil, 0) }},
		{"half a unit past a penalty", "dual-penalty", "object 3", listing(dualPair(0, 3, 11))},
		{"past a penalty in two pairs", "dual-penalty", "object 3", listing(dualPair(0, 3, 10), dualPair(2, 3, 1))},
		{"past a penalty in full pairs", "dual-penalty", "object 3", func(c *spec.Certificate) { c.Dual.FullUntil[3] = 8 }},
		{"half a unit past a weight", "dual-weight", "z(0,1)", listing(dualPair(0, 1, 3))},
		{"negative", "dual-weight", "z(0,1)", listing(dualPair(0, 1, -1))},
		{"huge", "dual-weight", "z(1,2)", listing(dualPair(1, 2, math.MaxInt64))},
		{"repeated", "dual", "(0,3)", listing(dualPair(0, 3, 5), dualPair(0, 3, 5))},
		{"columns out of order", "dual", "(0,1)", listing(dualPair(0, 3, 10), dualPair(0, 1, 2))},
		{"rows out of order", "dual", "(0,3)", listing(dualPair(1, 2, 4), dualPair(0, 3, 10))},
		{"reversed", "dual", "(3,0)", listing(dualPair(3, 0, 10))},
		{"a loop", "dual", "(1,1)", listing(dualPair(1, 1, 0))},
		{"before the first object", "dual", "(-1,2) is not a pair", listing(dualPair(-1, 2, 0))},
		{"past the last object", "dual", "(0,4)", listing(dualPair(0, 4, 0))},
	})
}

func TestDualIsCheckedAtTheFirstEndOfAPair(t *testing.T) {
	in := papertest.Line(1, []int64{0, 9}, []int64{1, 9})
	checkForgeries(t, in, func() spec.Certificate {
		return spec.Certificate{Labels: []int{0, 0}, Dual: &spec.Dual{Pairs: []spec.DualPair{dualPair(0, 1, 2)}}}
	}, []forgery{{"past the penalty", "dual-penalty", "object 0", listing(dualPair(0, 1, 3))}})
}

func TestDualNeedsOneCluster(t *testing.T) {
	checkForgeries(t, fourOnALine(2), func() spec.Certificate { return spec.Certificate{Labels: scannedDual().Labels} }, []forgery{
		{"a bound above the optimum of 6", "dual", "k is 2", func(c *spec.Certificate) { *c = scannedDual() }},
	})
}

func TestDualAtTheOverflowLimit(t *testing.T) {
	const third = spec.MaxTotal / 3
	in := testkit.Must(spec.FromMatrix([][]int64{{0, third}, {third, 0}}, 1, []int64{third, third}))
	for _, c := range []*spec.Certificate{testkit.Must(pd.Solve(t.Context(), in)), testkit.Must(lp.Solve(t.Context(), in))} {
		if err := verify.Check(t.Context(), in, c); err != nil || c.LowerBound != third {
			t.Errorf("bound %d: %v", c.LowerBound, err)
		}
	}
}

func TestStoppedCheckOfADualIsUndecided(t *testing.T) {
	in := fourOnALine(1)
	c := testkit.Must(lp.Solve(t.Context(), in))
	for rows := range papertest.Polls(func(ctx context.Context) { _ = verify.Check(ctx, in, c) }) {
		if err := verify.Check(papertest.EndsAfter(rows), in, c); !errors.Is(err, context.Canceled) {
			t.Errorf("after %d rows: %v", rows, err)
		}
	}
	c.Relaxation = nil
	if err := verify.Check(papertest.EndsAfter(in.N()+1), in, c); !errors.Is(err, context.Canceled) {
		t.Errorf("with the dual alone: %v", err)
	}
}

// plainDual evaluates a dual from its definition, in halves.
func plainDual(in *spec.Instance, dual *spec.Dual) (value int64, feasible bool) {
	listed := map[[2]int]int64{}
	for _, pair := range dual.Pairs {
		listed[[2]int{pair.I, pair.J}] = pair.Halves
	}
	for u := range in.N() {
		var load int64
		for v := range in.N() {
			i, j := min(u, v), max(u, v)
			z, found := listed[[2]int{i, j}]
			if position := int64(i*in.N() + j); !found && position < dual.FullUntil[i] && position < dual.FullUntil[j] {
				z = 2 * in.Weight(i, j)
			}
			if load += z; z < 0 || z > 2*in.Weight(i, j) || load > 2*in.Penalty(u) {
				return 0, false
			}
			if u < v {
				value += z
			}
		}
	}
	return value, true
}

func TestDualMatchesItsDefinition(t *testing.T) {
	rng, verdicts := papertest.Rand(1), map[bool]int{}
	papertest.ForAll(t, 3000, 6, papertest.General, func(in *spec.Instance) error {
		c := testkit.Must(lp.Solve(t.Context(), in))
		c.Relaxation = nil
		if n := in.N(); len(c.Dual.Pairs) > 0 && rng.IntN(2) == 0 {
			c.Dual.Pairs[rng.IntN(len(c.Dual.Pairs))].Halves += rng.Int64N(5) - 2
		} else if n > 0 {
			c.Dual.FullUntil[rng.IntN(n)] = rng.Int64N(int64(n * n))
		}
		value, feasible := plainDual(in, c.Dual)
		c.LowerBound = (value+1)/2 + rng.Int64N(2)
		accepted := verify.Check(t.Context(), in, c) == nil
		verdicts[accepted]++
		if optimum, _ := testkit.Optimum(in); accepted != (feasible && c.LowerBound <= (value+1)/2) || accepted && c.LowerBound > optimum {
			return fmt.Errorf("accepted is %t for %+v with bound %d, and the optimum is %d", accepted, c.Dual, c.LowerBound, optimum)
		}
		return nil
	})
	if min(verdicts[true], verdicts[false]) < 500 {
		t.Errorf("the verdicts are lopsided: %v", verdicts)
	}
}
