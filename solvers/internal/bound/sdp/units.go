package sdp

import (
	"math"

	"github.com/minsum/minsum/solvers/internal/bound/node"
	"github.com/minsum/minsum/spec"
)

// measure sets a point's unit and its number of clusters, from a clustering of the
// instance and its cost.
func (p *Point) measure(nd *node.Node, labels []int, cost int64) {
	var objects float64
	for g := range nd.Groups {
		objects += nd.Count(g)
	}
	if p.clusters = float64(nd.K); !nd.Signed && !nd.Ample {
		p.unit = 2 * float64(max(cost-nd.Paid, 1)) * float64(nd.K) / (objects * objects)
		return
	}
	// The cost says little of the size of signed weights, and K little of the clusters.
	const sampled = 300
	var pairs, inside, all, weight float64
	for g := 0; g < len(nd.Groups); g += 1 + len(nd.Groups)/sampled {
		label := labels[nd.Groups[g].Leader]
		for h, other := range nd.Groups {
			w, count := nd.Weight(g, h), nd.Count(g)*nd.Count(h)
			if all += count; label == spec.Outlier || label != labels[other.Leader] {
				continue
			}
			if inside += count; h != g && w != node.Apart {
				pairs, weight = pairs+count, weight+count*math.Abs(nd.PerPair(w, g, h))
			}
		}
	}
	if p.clusters = min(all/inside, objects); weight > 0 {
		p.unit = weight / pairs
	} else {
		p.unit = max(math.Abs(float64(cost-nd.Paid)), 1) / objects
	}
}
