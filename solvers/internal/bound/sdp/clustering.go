package sdp

import (
	"github.com/minsum/minsum/solvers/internal/bound/node"
	"github.com/minsum/minsum/spec"
)

// Clustering rounds the fractional clustering of a dense node to a label per group: each
// goes to the cluster that it is most with. It fails if that breaks a decision.
func (a *Ascent) Clustering() (labels []int, cost int64, ok bool) {
	// A group that is less with every cluster so far starts another. This is under a
	// half, as the first ones are small.
	const newCluster = 0.4
	nd := a.formula.node
	labels, cost = make([]int, len(nd.Groups)), nd.Paid
	var clusters [][]int
	for g, group := range nd.Groups {
		if !group.In && a.formula.shares[g] < 0.5 {
			labels[g], cost = spec.Outlier, cost+group.Penalty
			continue
		}
		closest, mostWith := 0, float32(-1)
		for c, members := range clusters {
			var with float32
			for _, h := range members {
				with += a.formula.board.Together(g, h) / float32(len(members))
			}
			if with > mostWith {
				closest, mostWith = c, with
			}
		}
		if mostWith < newCluster && len(clusters) < nd.K {
			closest, clusters = len(clusters), append(clusters, nil)
		}
		for _, h := range clusters[closest] {
			if nd.Weight(g, h) == node.Apart {
				return nil, 0, false
			}
			cost += nd.Weight(g, h)
		}
		labels[g], clusters[closest] = closest, append(clusters[closest], g)
	}
	return labels, cost, true
}
