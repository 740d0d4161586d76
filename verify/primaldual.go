package verify

import "github.com/minsum/minsum/spec"

// checkPrimalDual confirms that the labels are algorithm PD's answer to the
// dual, and the conclusion of Claim 3.1.
func checkPrimalDual(in *spec.Instance, c *spec.Certificate, dual *feasibleDual) error {
	for i, label := range c.Labels {
		tight := dual.load[i] == 2*in.Penalty(i)
		if tight && label != spec.Outlier {
			return reject("pd-tight", "object %d is tight, but is not an outlier", i)
		}
		if !tight && label == spec.Outlier {
			return reject("pd-tight", "object %d is an outlier, but z sums to only %d halves of its penalty of %d", i, dual.load[i], in.Penalty(i))
		}
	}
	// The cluster is now the objects with slack, so only its pairs could grow.
	if pair := dual.unpaid; pair != nil {
		return reject("pd-maximal", "z(%d,%d) can grow: it is %d halves of the weight %d, and neither end is tight",
			pair.I, pair.J, pair.Halves, in.Weight(pair.I, pair.J))
	}
	return checkFactorTwo(c, dual)
}

// checkFactorTwo confirms that the cost is at most twice the dual's value. The
// rules of PD imply it, and so do those of the relaxation: checking it as well
// means that the ratio does not rest on those proofs.
func checkFactorTwo(c *spec.Certificate, dual *feasibleDual) error {
	if c.Cost > dual.value {
		return reject("ratio", "the cost of %d units is more than twice the dual's %d halves", c.Cost, dual.value)
	}
	return nil
}
