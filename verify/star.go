package verify

import (
	"math/big"

	"github.com/minsum/minsum/spec"
)

// checkStar recomputes the star cost of the labels, and confirms that it is at
// least their cost. It does not confirm that no other star costs less.
func checkStar(in *spec.Instance, c *spec.Certificate) error {
	centres := c.Star.Centres
	if len(centres) > in.K() {
		return reject("star", "there are %d centres, but k is %d", len(centres), in.K())
	}
	for cluster, centre := range centres {
		if centre < 0 || centre >= in.N() {
			return reject("star", "the centre of cluster %d is %d, which is not among the %d objects", cluster, centre, in.N())
		}
	}
	var penalties int64
	sizes, spokes := make([]int64, len(centres)), make([]int64, len(centres))
	for i, label := range c.Labels {
		switch {
		case label == spec.Outlier:
			penalties += in.Penalty(i)
		case label >= len(centres):
			return reject("star", "object %d is in cluster %d, which has no centre", i, label)
		default:
			sizes[label]++
			spokes[label] += in.Weight(centres[label], i)
		}
	}
	// A sum of spokes is a sum of distinct pairs, but its product may overflow.
	total := big.NewInt(penalties)
	for cluster, size := range sizes {
		product := big.NewInt(size)
		total.Add(total, product.Mul(product, big.NewInt(spokes[cluster])))
	}
	if total.Cmp(big.NewInt(c.Star.Cost)) != 0 {
		return reject("star-cost", "the star cost is %v units, not %d", total, c.Star.Cost)
	}
	if c.Cost > c.Star.Cost {
		return reject("star-metric", "the cost of %d units exceeds the star cost of %d, which no metric allows", c.Cost, c.Star.Cost)
	}
	return nil
}
