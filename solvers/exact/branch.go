package exact

import (
	"math"

	"github.com/minsum/minsum/solvers/internal/bound/node"
	"github.com/minsum/minsum/solvers/internal/bound/sdp"
	"github.com/minsum/minsum/solvers/internal/tuning"
	"github.com/minsum/minsum/spec"
)

// chooseBranch returns the open choice on which the fractional clustering is
// least sure, so that both children must move far from it. Branching on pairs
// rather than on labels leaves no symmetry between the clusters.
func chooseBranch(nd *node.Node, p *sdp.Point) node.Choice {
	var best node.Choice
	highest := math.Inf(-1)
	consider := func(c node.Choice, score float64) {
		if score > highest {
			best, highest = c, score
		}
	}
	for g, group := range nd.Groups {
		if !group.In {
			consider(node.Choice{Relation: spec.In, G: g}, doubt(p.Share(g)))
		}
		for h := 0; h < g && nd.K > 1; h++ {
			if nd.Weight(g, h) == node.Apart {
				continue
			}
			score := doubt(p.Together(g, h))
			if score > tuning.LeastDoubt {
				score *= reach(nd, p, g, h)
			}
			consider(node.Choice{Relation: spec.Together, G: g, H: h}, score)
		}
	}
	return best
}

func doubt(fraction float32) float64 { return float64(fraction * (1 - fraction)) }

// reach measures how many others a choice on the pair would disturb: joining
// it, those who are with one of the two; parting it, those who are with both.
func reach(nd *node.Node, p *sdp.Point, g, h int) float64 {
	var withOne, withBoth float32
	for l, other := range nd.Groups {
		withG, withH := p.Together(g, l), p.Together(h, l)
		switch l {
		case g:
			withG = p.Share(g)
		case h:
			withH = p.Share(h)
		}
		withOne += float32(other.Size) * max(withG-withH, withH-withG)
		withBoth += float32(other.Size) * min(withG, withH)
	}
	return float64(withOne * withBoth)
}

// round turns the fractional clustering into a true one: the surest groups go
// first, each to the cluster that it is most with.
func round(nd *node.Node, a *sdp.Ascent) (clustering, bool) {
	labels, cost := make([]int, len(nd.Groups)), nd.Paid
	var clusters [][]int
	for g, group := range nd.Groups {
		if !group.In && a.Share(g) < 0.5 {
			labels[g], cost = spec.Outlier, cost+group.Penalty
			continue
		}
		closest, mostWith := 0, float32(-1)
		for c, members := range clusters {
			var with float32
			for _, h := range members {
				with += a.Together(g, h) / float32(len(members))
			}
			if with > mostWith {
				closest, mostWith = c, with
			}
		}
		if mostWith < tuning.NewCluster && len(clusters) < nd.K {
			closest, clusters = len(clusters), append(clusters, nil)
		}
		for _, h := range clusters[closest] {
			if nd.Weight(g, h) == node.Apart {
				return clustering{}, false
			}
			cost += nd.Weight(g, h)
		}
		labels[g], clusters[closest] = closest, append(clusters[closest], g)
	}
	return clustering{labels: nd.Labels(labels), cost: cost}, true
}
