package forge

import (
	"slices"

	"github.com/minsum/minsum/fuzz/internal/choice"
	"github.com/minsum/minsum/spec"
)

// Dual returns a certificate with a dual grown as PD would grow it, whatever k
// is, but with a few slips. It claims all that the dual would prove.
func Dual(in *spec.Instance, choose *choice.Source) *spec.Certificate {
	slip := func(value int64) int64 {
		if !choose.OneIn(4 * (1 + in.N())) {
			return value
		}
		return choice.Among(choose, value+1, value-1, value+2, -2, choice.Among(choose, extremes...))
	}
	c := &spec.Certificate{Dual: &spec.Dual{}}
	slack := make([]int64, in.N())
	for i := range slack {
		slack[i] = slip(2 * in.Penalty(i))
	}
	if choose.OneIn(3) {
		for range in.N() {
			c.Dual.FullUntil = append(c.Dual.FullUntil, slip(choose.UpTo(int64(in.N()*in.N()))))
		}
	}
	var value int64
	for _, pair := range pairsOf(in.N()) {
		i, j := pair[0], pair[1]
		z := halvesOf(in, c.Dual, i, j)
		if grown := slip(max(0, min(2*in.Weight(i, j), slack[i], slack[j]))); grown != z && !choose.OneIn(16) {
			z = grown
			c.Dual.Pairs = append(c.Dual.Pairs, spec.DualPair{I: int(slip(int64(i))), J: j, Halves: z})
		}
		value, slack[i], slack[j] = value+z, slack[i]-z, slack[j]-z
	}
	if c.PrimalDual = !choose.OneIn(3); c.PrimalDual {
		for _, left := range slack {
			c.Labels = append(c.Labels, int(min(max(slip(left), 0), 1))-1)
		}
	} else {
		for _, y := range bestRelaxation(in) {
			c.Relaxation = append(c.Relaxation, int(slip(int64(y))))
		}
		c.Labels = rounding(c.Relaxation)
	}
	Readdress(in, c)
	c.LowerBound = min((value+1)/2, c.Cost)
	return c
}

// Star returns a certificate with some clustering and its star cost, which is
// summed in 64 bits and so may have wrapped round.
func Star(in *spec.Instance, choose *choice.Source) *spec.Certificate {
	c := &spec.Certificate{Labels: slices.Clone(choice.Among(choose, clusterings(in)...).labels), Star: &spec.Star{}}
	for range min(in.K(), in.N()) {
		c.Star.Centres = append(c.Star.Centres, choose.Index(in.N()))
	}
	c.Star.Cost = starCost(in, c.Labels, c.Star.Centres).Int64()
	Readdress(in, c)
	return c
}
