package verify

import (
	"context"

	"github.com/minsum/minsum/spec"
)

// checkPaperClaims checks the dual, PD, the relaxation and the star cost, where
// the certificate claims them, and returns the lower bound that the dual proves.
// The labels and the cost must have been checked. docs/certificates.md proves
// each rule.
func checkPaperClaims(ctx context.Context, in *spec.Instance, c *spec.Certificate) (int64, error) {
	if c.Star != nil {
		if err := checkStar(in, c); err != nil {
			return 0, err
		}
	}
	if c.Dual == nil {
		if c.PrimalDual || len(c.Relaxation) > 0 {
			return 0, reject("dual", "a claim about PD or the relaxation needs a dual, but there is none")
		}
		return 0, nil
	}
	dual, err := checkDual(ctx, in, c.Dual, c.Labels)
	if err == nil && c.PrimalDual {
		err = checkPrimalDual(in, c, dual)
	}
	if err == nil && len(c.Relaxation) > 0 {
		err = checkRelaxation(ctx, in, c, dual)
	}
	if err != nil {
		return 0, err
	}
	return (dual.value + 1) / 2, nil
}

// feasibleDual describes a dual that has passed checkDual. Amounts are in half
// units. As z ≤ w, none exceeds twice [spec.MaxTotal].
type feasibleDual struct {
	value  int64
	load   []int64        // the sum of z over the pairs of each object
	unpaid *spec.DualPair // the first pair inside the cluster with z < w, if any
}

// checkDual confirms the constraints of the LP dual, in one pass over the pairs.
func checkDual(ctx context.Context, in *spec.Instance, dual *spec.Dual, labels []int) (*feasibleDual, error) {
	if err := checkDualForm(in, dual); err != nil {
		return nil, err
	}
	n := in.N()
	found := &feasibleDual{load: make([]int64, n)}
	fullUntil, listed := dual.FullUntil, dual.Pairs
	if len(fullUntil) == 0 {
		fullUntil = make([]int64, n)
	}
	weights, z := make([]int64, n), make([]int64, n)
	for i := range n {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		in.Weights().Span(i, i+1, weights[i+1:])
		listed = fillDualRow(z, i, weights, fullUntil, listed)
		found.addRow(i, z, weights, labels)
		if found.load[i] > 2*in.Penalty(i) {
			return nil, reject("dual-penalty", "z sums to %d halves at object %d, above its penalty of %d", found.load[i], i, in.Penalty(i))
		}
	}
	return found, nil
}

// fillDualRow sets z[j] for each j > i, and returns the pairs listed for later rows.
func fillDualRow(z []int64, i int, weights, fullUntil []int64, listed []spec.DualPair) []spec.DualPair {
	start := int64(i) * int64(len(z))
	for j := i + 1; j < len(z); j++ {
		z[j] = 0
		if start+int64(j) < min(fullUntil[i], fullUntil[j]) {
			z[j] = 2 * weights[j]
		}
	}
	for ; len(listed) > 0 && listed[0].I == i; listed = listed[1:] {
		z[listed[0].J] = listed[0].Halves
	}
	return listed
}

func (d *feasibleDual) addRow(i int, z, weights []int64, labels []int) {
	var sum int64
	load, watching := d.load, d.unpaid == nil && labels[i] != spec.Outlier
	for j := i + 1; j < len(z); j++ {
		sum += z[j]
		load[j] += z[j]
		if watching && z[j] < 2*weights[j] && labels[j] != spec.Outlier {
			d.unpaid, watching = &spec.DualPair{I: i, J: j, Halves: z[j]}, false
		}
	}
	d.value += sum
	load[i] += sum
}

// checkDualForm confirms that the dual gives each pair one value from 0 to w.
func checkDualForm(in *spec.Instance, dual *spec.Dual) error {
	if in.K() != 1 {
		return reject("dual", "the dual is a bound only for k = 1, but k is %d", in.K())
	}
	if len(dual.FullUntil) != 0 && len(dual.FullUntil) != in.N() {
		return reject("dual", "full_until has %d entries for %d objects", len(dual.FullUntil), in.N())
	}
	var previous spec.DualPair
	for _, pair := range dual.Pairs {
		if pair.I < 0 || pair.I >= pair.J || pair.J >= in.N() {
			return reject("dual", "(%d,%d) is not a pair i < j of the %d objects", pair.I, pair.J, in.N())
		}
		if pair.I < previous.I || pair.I == previous.I && pair.J <= previous.J {
			return reject("dual", "pair (%d,%d) is repeated or out of order", pair.I, pair.J)
		}
		if weight := in.Weight(pair.I, pair.J); pair.Halves < 0 || pair.Halves > 2*weight {
			return reject("dual-weight", "z(%d,%d) is %d halves, not between 0 and the weight %d", pair.I, pair.J, pair.Halves, weight)
		}
		previous = pair
	}
	return nil
}
