package node

import (
	"github.com/minsum/minsum/solvers/internal/numeric/kernel"
	"github.com/minsum/minsum/spec"
)

// Sample returns a small likeness of a node of single objects, in which each of
// the kept groups stands for that many objects. It serves to guess multipliers,
// and its bounds say nothing of the node's.
func (nd *Node) Sample(kept []int, masses []float32) (*Node, error) {
	sample := &Node{Terms: nd.Terms, Sampled: true, Counts: masses, massOut: nd.massOut}
	for _, g := range kept {
		sample.Groups = append(sample.Groups, nd.Groups[g])
	}
	if nd.RowAmong != nil {
		return sample, sample.selectLandmarks(nd, kept)
	}
	if nd.Dense() || len(kept) <= MaxDense {
		sample.tabulate(func(g, h int) int64 {
			w := nd.Weight(kept[g], kept[h])
			if w == Apart || nd.Groups[kept[g]].Size*nd.Groups[kept[h]].Size == 1 {
				return w
			}
			return int64(min(max(nd.PerPair(w, kept[g], kept[h]), -spec.MaxTotal), spec.MaxTotal))
		})
		return sample, nil
	}
	return sample, sample.selectGroups(nd, kept)
}

// selectGroups takes the weights among some groups of a node that is not dense.
func (nd *Node) selectGroups(from *Node, kept []int) error {
	objects := make([]int, len(kept))
	for t, g := range kept {
		objects[t] = from.objects[g]
	}
	return nd.selectWeights(from.cloud.Weights(), from.cloud, objects)
}

// selectLandmarks takes the weights among some landmarks. Multipliers that were learnt on their
// distances would ask too much of near pairs.
func (nd *Node) selectLandmarks(from *Node, kept []int) error {
	fill := from.RowAmong(kept)
	if len(kept) > MaxDense {
		err := nd.selectGroups(from, kept)
		nd.Row = fill
		return err
	}
	row := make([]float32, kernel.Pad(len(kept)))
	nd.tabulate(func(g, h int) int64 {
		if h == 0 {
			fill(row, g, 0, 1)
		}
		return int64(row[h])
	})
	return nil
}

// SampledCost returns what a sample makes of the cost of a clustering.
func (nd *Node) SampledCost(labels []int) (cost float64) {
	for g, group := range nd.Groups {
		label := labels[group.Leader]
		if label == spec.Outlier {
			cost += nd.Count(g) * float64(group.Penalty) / group.Size
			continue
		}
		for h, other := range nd.Groups[:g] {
			if labels[other.Leader] == label {
				w := float64(nd.Weight(g, h))
				if !nd.Dense() {
					w /= group.Size * other.Size
				}
				cost += nd.Count(g) * nd.Count(h) * w
			}
		}
	}
	return cost
}
