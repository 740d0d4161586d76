package report

import (
	"slices"

	"github.com/minsum/minsum/spec"
)

// LeavesOutAGroup reports whether a fifth of the outliers, and at least five, form
// a compact group. Its members lie as densely as most clustered objects do, or else
// about as near as those of a cluster, and twice as near to each other as to any cluster.
func (c Clustering) LeavesOutAGroup() bool {
	const leastCompany, sampled, tried = 4, 2000, 100
	everyone := make([]int, len(c.Labels))
	for i := range everyone {
		everyone[i] = i
	}
	var outliers, clustered []int
	for _, i := range sample(everyone, sampled) {
		if c.Labels[i] == spec.Outlier {
			outliers = append(outliers, i)
		} else {
			clustered = append(clustered, i)
		}
	}
	company := max(leastCompany, len(outliers)/5)
	if len(outliers) <= company || len(clustered) <= company {
		return len(outliers) > company
	}
	var usual, spreads []float64
	for _, i := range sample(clustered, tried) {
		usual = append(usual, c.nthNearest(i, clustered, company))
	}
	for _, cl := range c.clusters() {
		if len(cl.members) > 1 {
			spreads = append(spreads, c.spread(sample(cl.members, references)))
		}
	}
	slices.Sort(usual)
	slices.Sort(spreads)
	dense := 0
	for _, i := range sample(outliers, tried) {
		own := c.nthNearest(i, outliers, company)
		if own <= usual[len(usual)*3/4] {
			dense++
		}
		if dense > leastCompany || spreads != nil && own <= 2*spreads[len(spreads)/2] && 4*own <= c.nthNearest(i, clustered, 1) {
			return true
		}
	}
	return false
}

// nthNearest returns the squared length from an object to the nth nearest of some others.
func (c Clustering) nthNearest(i int, others []int, nth int) float64 {
	squares := make([]float64, 0, len(others))
	for at, j := range others {
		if j != i {
			squares = append(squares, c.meanSquare(i, others[at:at+1]))
		}
	}
	slices.Sort(squares)
	return squares[nth-1]
}
