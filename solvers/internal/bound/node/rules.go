package node

import (
	"cmp"
	"slices"

	"github.com/minsum/minsum/spec"
)

// fits reports false if the masses alone show that no clustering keeps to the limits.
func (nd *Node) fits() bool {
	rules, k := nd.Rules, int64(nd.K)
	var left, in, heaviest int64
	for _, group := range nd.Groups {
		if left += group.Mass; group.In {
			in, heaviest = in+group.Mass, max(heaviest, group.Mass)
		}
	}
	if rules.MaxOutliers != nil {
		if in = max(in, left-nd.Room()); nd.Room() < 0 {
			return false
		}
	}
	// With ample clusters, K may be fewer than there are.
	if rules.MaxSize != 0 && (heaviest > rules.MaxSize || !nd.Ample && k <= (in-1)/rules.MaxSize) {
		return false
	}
	return rules.MinSize == 0 || k <= min(left/rules.MinSize, int64(len(nd.Groups)))
}

// Room returns the mass that may still be left out. There must be a cap.
func (nd *Node) Room() int64 { return *nd.Rules.MaxOutliers - nd.massOut }

// Barred returns a group that is apart from a settled object, and so must be out. Until
// it is, the node has no bound.
func (nd *Node) Barred() (g int, found bool) {
	g = slices.IndexFunc(nd.Groups, func(group Group) bool { return group.barred })
	return g, g >= 0 && nd.Dense()
}

// ByDifficulty lists the groups of a dense node, with those first that are apart from
// most others, and then the heaviest.
func (nd *Node) ByDifficulty() []int {
	order, degrees := make([]int, len(nd.Groups)), make([]int, len(nd.Groups))
	for g, group := range nd.Groups {
		order[g] = g
		for h := 0; h < len(order) && group.parted; h++ {
			if nd.Weight(g, h) == Apart {
				degrees[g]++
			}
		}
	}
	slices.SortStableFunc(order, func(g, h int) int {
		return cmp.Or(degrees[h]-degrees[g], cmp.Compare(nd.Groups[h].Mass, nd.Groups[g].Mass))
	})
	return order
}

// Refute returns multipliers that show the node to have no clustering, or nil. It
// finds more than K groups that are in and all apart, and, in a node that is decided,
// a group that is too light.
func (nd *Node) Refute() *Value {
	// At the coarsest shift any cost is below 1, and each negative amount is −1. The
	// square of the length outweighs those, and K times it is within the limit on an entry.
	length := int32(min(spec.MaxVectorEntry/nd.K, MaxDense))
	m := &spec.Multipliers{Shift: -spec.MaxShift}
	if !nd.Dense() {
		return nil
	}
	var crowd []int
	for _, g := range nd.ByDifficulty() {
		if nd.Groups[g].In && !slices.ContainsFunc(crowd, func(h int) bool { return nd.Weight(g, h) != Apart }) {
			crowd = append(crowd, g)
		}
	}
	light := slices.IndexFunc(nd.Groups, func(group Group) bool { return group.Mass < nd.Rules.MinSize })
	switch {
	case len(crowd) > nd.K:
		// These make the formula length²·K·crowd·(crowd − K).
		m.Origin, m.Vectors = []int32{int32(len(crowd)) * length}, make([]int32, len(nd.Groups))
		for _, g := range crowd {
			m.Vectors[g] = int32(-nd.K) * length
		}
	case light >= 0 && len(crowd) == len(nd.Groups):
		m.Lower = make([]int64, len(nd.Groups))
		m.Lower[light] = 1
	default:
		return nil
	}
	return nd.Claim(m, 1)
}
