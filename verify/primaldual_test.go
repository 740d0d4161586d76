package verify_test

import (
	"testing"

	"github.com/minsum/minsum/internal/papertest"
	"github.com/minsum/minsum/spec"
)

func TestPrimalDualRules(t *testing.T) {
	checkForgeries(t, fourOnALine(1), func() spec.Certificate {
		c := scannedDual()
		c.PrimalDual, c.LowerBound = true, 0
		return c
	}, []forgery{
		{"no dual", "dual", "needs a dual", func(c *spec.Certificate) { c.Dual = nil }},
		{"an infeasible dual", "dual-penalty", "object 3", listing(dualPair(0, 3, 11))},
		{"a tight member", "pd-tight", "object 3 is tight", func(c *spec.Certificate) { c.Labels[3] = 0 }},
		{"a slack outlier", "pd-tight", "object 1 is an outlier", func(c *spec.Certificate) { c.Labels[1] = spec.Outlier }},
		{"an outlier half a unit from tight", "pd-tight", "object 3", listing(dualPair(0, 3, 9))},
		{"a listed pair that can grow", "pd-maximal", "z(0,2)", listing(dualPair(0, 2, 5), dualPair(0, 3, 10))},
		{"unlisted pairs that can grow", "pd-maximal", "z(0,2)", func(c *spec.Certificate) { c.Dual.FullUntil[2] = 0 }},
		{"the first of two in a row", "pd-maximal", "z(0,1)", listing(dualPair(0, 1, 1), dualPair(0, 2, 5), dualPair(0, 3, 10))},
		{"another maximal dual", "", "", listing(dualPair(1, 3, 3), dualPair(2, 3, 7))},
	})
}

func TestPrimalDualAtExactlyTwice(t *testing.T) {
	checkForgeries(t, papertest.Line(1, []int64{0, 1, 1}, []int64{1, 1, 1}), func() spec.Certificate {
		return spec.Certificate{
			Labels: []int{spec.Outlier, spec.Outlier, 0}, LowerBound: 1, PrimalDual: true,
			Dual: &spec.Dual{Pairs: []spec.DualPair{dualPair(0, 1, 2)}},
		}
	}, nil)
}
