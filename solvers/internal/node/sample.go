package node

import "github.com/minsum/minsum/spec"

// Sample returns a small likeness of a node of single objects, in which each of
// the kept groups stands for that many objects. It serves to guess multipliers,
// and its bounds say nothing of the node's.
func (nd *Node) Sample(kept, sizes []int) (*Node, error) {
	sample := &Node{K: nd.K, Sampled: true}
	for t, g := range kept {
		sample.Groups = append(sample.Groups, nd.Groups[g])
		sample.Groups[t].Size = sizes[t]
	}
	if nd.Dense() {
		sample.tabulate(func(g, h int) int64 { return nd.Weight(kept[g], kept[h]) })
		return sample, nil
	}
	return sample, sample.selectWeights(nd.weights, kept)
}

// SampledCost returns what a sample makes of the cost of a clustering.
func (nd *Node) SampledCost(labels []int) (cost float64) {
	for g, group := range nd.Groups {
		label := labels[group.Leader]
		if label == spec.Outlier {
			cost += float64(group.Size) * float64(group.Penalty)
			continue
		}
		for h, other := range nd.Groups[:g] {
			if labels[other.Leader] == label {
				cost += float64(group.Size*other.Size) * float64(nd.Weight(g, h))
			}
		}
	}
	return cost
}
