package tree

import (
	"math"

	"github.com/minsum/minsum/solvers/internal/bound/node"
	"github.com/minsum/minsum/solvers/internal/bound/sdp"
	"github.com/minsum/minsum/spec"
)

// leastDoubt spares the work of scoring a pair that is all but settled.
const leastDoubt = 0.01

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
		for h := 0; h < g && !nd.Settles(); h++ {
			if nd.Weight(g, h) == node.Apart {
				continue
			}
			score := doubt(p.Together(g, h))
			if score > leastDoubt {
				score *= reach(nd, p, g, h)
			}
			consider(node.Choice{Relation: spec.Together, G: g, H: h}, score)
		}
	}
	return best
}

// chooseByRules is chooseBranch where no clustering is known, and costs do not matter. It
// places the most difficult groups first.
func chooseByRules(nd *node.Node) node.Choice {
	order := nd.ByDifficulty()
	for t, g := range order {
		if !nd.Groups[g].In {
			return node.Choice{Relation: spec.In, G: g}
		}
		for _, h := range order[:t] {
			if nd.Weight(g, h) != node.Apart {
				return node.Choice{Relation: spec.Together, G: g, H: h}
			}
		}
	}
	panic("tree: a decided node has no branch")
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
