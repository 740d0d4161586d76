package cuts

import (
	"slices"

	"github.com/minsum/minsum/solvers/internal/bound/node"
)

// Carry restates cuts on the groups of a child node, given where each of the
// parent's groups went. It drops those that no longer say anything.
func Carry(sets []Set, moved []int) []Set {
	p := &pool{}
	for _, set := range sets {
		for c, price := range set.Prices {
			if s, groups := carryCut(set.Shape, set.At(c), moved); len(groups) >= 2 {
				p.add(s, groups, price)
			}
		}
	}
	return p.sets
}

// carryCut restates a cut on the new groups. It returns no groups if two of
// the same sign have merged, since a cut counts each group once.
func carryCut(s Shape, groups []int32, moved []int) (Shape, []int32) {
	var plus, minus []int32
	offset := s.Offset
	for position, g := range groups {
		same, opposite := &plus, &minus
		if s.sign(position) < 0 {
			same, opposite = opposite, same
		}
		switch to := int32(moved[g]); {
		case to == node.Gone:
		case to == node.Settled:
			offset += int(s.sign(position))
		case slices.Contains(*same, to):
			return s, nil
		case slices.Contains(*opposite, to):
			*opposite = slices.DeleteFunc(*opposite, func(h int32) bool { return h == to })
		default:
			*same = append(*same, to)
		}
	}
	// Putting 1−t for t gives the same inequality.
	if len(minus) > len(plus) || len(minus) == len(plus) && offset > 0 {
		plus, minus, offset = minus, plus, 1-offset
	}
	// With one sign only, t must be able to pass both 0 and 1 to say anything.
	if len(minus) == 0 && (offset >= 0 || offset+len(plus) < 1) {
		return s, nil
	}
	return Shape{Plus: len(plus), Minus: len(minus), Offset: offset}, append(plus, minus...)
}
