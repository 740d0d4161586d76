package node

// Sample returns a small likeness of a node that is not dense: every step-th
// group, with its penalty cut in proportion. It serves to guess multipliers,
// and its bounds say nothing of the node's.
func (nd *Node) Sample(step int) (*Node, error) {
	sample := &Node{K: nd.K}
	var kept []int
	for g := 0; g < len(nd.Groups); g += step {
		group := nd.Groups[g]
		group.Penalty /= int64(step)
		sample.Groups, kept = append(sample.Groups, group), append(kept, g)
	}
	return sample, sample.selectWeights(nd.weights, kept)
}
