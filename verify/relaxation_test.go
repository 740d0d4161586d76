package verify_test

import (
	"math"
	"testing"

	"github.com/minsum/minsum/internal/papertest"
	"github.com/minsum/minsum/spec"
)

func relaxing(halves ...int) func(*spec.Certificate) {
	return func(c *spec.Certificate) { c.Relaxation = halves }
}

func TestRelaxationRules(t *testing.T) {
	checkForgeries(t, fourOnALine(1), func() spec.Certificate {
		c := scannedDual()
		c.Relaxation, c.LowerBound = []int{0, 0, 0, 2}, 0
		return c
	}, []forgery{
		{"no dual", "dual", "needs a dual", func(c *spec.Certificate) { c.Dual = nil }},
		{"an infeasible dual of the same value", "dual-weight", "z(0,1)", listing(dualPair(0, 1, 3), dualPair(0, 3, 9))},
		{"a dual half a unit short", "lp-optimal", "22 halves, but the dual is worth 21", listing(dualPair(0, 3, 9))},
		{"a dearer point", "lp-optimal", "40 halves", relaxing(0, 0, 0, 1)},
		{"too few values", "lp", "3 values", relaxing(0, 0, 0)},
		{"too many values", "lp", "5 values", relaxing(0, 0, 0, 2, 0)},
		{"negative", "lp", "y(1)", relaxing(0, -1, 0, 2)},
		{"above one", "lp", "y(3)", relaxing(0, 0, 0, 3)},
		{"huge", "lp", "y(3)", relaxing(0, 0, 0, math.MaxInt)},
		{"a half kept in", "lp-rounding", "object 2", relaxing(0, 0, 1, 2)},
		{"a zero left out", "lp-rounding", "object 0", func(c *spec.Certificate) { c.Labels[0] = spec.Outlier }},
		{"a false claim of PD beside it", "pd-maximal", "z(0,1)", func(c *spec.Certificate) { c.PrimalDual, c.Dual.FullUntil[1] = true, 0 }},
	})
}

// The optimum of a triangle is y = ½ throughout, and its value is not an integer.
func TestRelaxationOfATriangle(t *testing.T) {
	checkForgeries(t, papertest.Formula(3, 1, func(int, int) int64 { return 9 }), func() spec.Certificate {
		return spec.Certificate{
			Labels: []int{spec.Outlier, spec.Outlier, spec.Outlier}, LowerBound: 2, Relaxation: []int{1, 1, 1},
			Dual: &spec.Dual{Pairs: []spec.DualPair{dualPair(0, 1, 1), dualPair(0, 2, 1), dualPair(1, 2, 1)}},
		}
	}, []forgery{
		{"a pair covered twice earns nothing", "lp-optimal", "6 halves", relaxing(2, 2, 2)},
		{"a bound past the value rounded up", "bound", "beyond 2", func(c *spec.Certificate) { c.LowerBound = 3 }},
	})
}

func TestRelaxationOfOneObject(t *testing.T) {
	checkForgeries(t, papertest.Line(1, []int64{0}, []int64{1}), func() spec.Certificate {
		return spec.Certificate{Labels: []int{0}, Relaxation: []int{0}, Dual: &spec.Dual{}}
	}, []forgery{
		{"no dual", "dual", "needs a dual", func(c *spec.Certificate) { c.Dual = nil }},
		{"kept in", "lp-rounding", "object 0", relaxing(2)},
	})
}
