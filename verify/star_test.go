package verify_test

import (
	"testing"

	"github.com/minsum/minsum/internal/papertest"
	"github.com/minsum/minsum/spec"
)

func claimingStar(cost int64, centres ...int) func(*spec.Certificate) {
	return func(c *spec.Certificate) { c.Star = &spec.Star{Centres: centres, Cost: cost} }
}

func labelled(labels ...int) func() spec.Certificate {
	return func() spec.Certificate { return spec.Certificate{Labels: labels} }
}

func TestStarRules(t *testing.T) {
	checkForgeries(t, fourOnALine(2), labelled(0, 0, 1, spec.Outlier), []forgery{
		{"centres inside", "", "", claimingStar(7, 0, 2)},
		{"centres outside", "", "", claimingStar(2*17+3+5, 3, 0)},
		{"understated", "star-cost", "is 7 units, not 6", claimingStar(6, 0, 2)},
		{"overstated", "star-cost", "is 7 units, not 8", claimingStar(8, 0, 2)},
		{"other centres", "star-cost", "is 9 units", claimingStar(7, 0, 1)},
		{"a missing centre", "star", "object 2", claimingStar(7, 0)},
		{"too many centres", "star", "3 centres", claimingStar(7, 0, 2, 3)},
		{"before the first object", "star", "cluster 1 is -1", claimingStar(7, 0, -1)},
		{"past the last object", "star", "cluster 0 is 4", claimingStar(7, 4, 2)},
	})
}

func TestStarCostMustCoverTheCost(t *testing.T) {
	checkForgeries(t, papertest.NonMetric(), labelled(0, 0, 0), []forgery{
		{"through the short cut", "star-metric", "5 units exceeds the star cost of 0", claimingStar(0, 0)},
		{"from one end", "", "", claimingStar(15, 1)},
	})
	checkForgeries(t, fourOnALine(1), labelled(0, spec.Outlier, spec.Outlier, spec.Outlier), []forgery{
		{"equal to the cost", "", "", claimingStar(45, 0)},
	})
}

// Sixteen members at 2^56 from their centre have a star cost of 2^64.
func TestStarCostDoesNotWrapAround(t *testing.T) {
	in := papertest.Formula(17, 0, func(_, j int) int64 { return int64(j/16) << 56 })
	checkForgeries(t, in, labelled(append(make([]int, 16), spec.Outlier)...), []forgery{
		{"wrapped to zero", "star-cost", "18446744073709551616", claimingStar(0, 16)},
	})
}
