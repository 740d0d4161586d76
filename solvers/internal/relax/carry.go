package relax

import (
	"slices"

	"github.com/minsum/minsum/solvers/internal/kernel"
	"github.com/minsum/minsum/solvers/internal/node"
)

// Carry returns the point of the child node that stands for p on its parent.
// moved says where each of the parent's groups went.
func (p *Point) Carry(parent, child *node.Node, moved []int) *Point {
	count, rank := len(child.Groups), p.rank
	carried := &Point{unit: p.unit, rank: rank, vectors: make([]float32, count*rank), origin: slices.Clone(p.origin)}
	parts := make([]float32, len(moved)) // how much of its new group each old one is
	for g, to := range moved {
		vector := p.vectors[g*rank:][:rank]
		switch to {
		case node.Gone:
		case node.Settled:
			kernel.Combine(carried.origin, 1, carried.origin, 1, vector)
		default:
			parts[g] = float32(parent.Groups[g].Size) / float32(child.Groups[to].Size)
			mean := carried.vectors[to*rank:][:rank]
			kernel.Combine(mean, 1, mean, parts[g], vector)
		}
	}

	pool := &cutPool{}
	for _, set := range p.cuts {
		for c, price := range set.prices {
			if s, groups := carryCut(set.shape, set.at(c), moved); len(groups) >= 2 {
				pool.add(s, groups, price)
			}
		}
	}
	carried.cuts = pool.sets

	if p.together != nil {
		from, to := kernel.Pad(len(moved)), kernel.Pad(count)
		carried.shares, carried.together = make([]float32, to), make([]float32, to*to)
		for g, part := range parts {
			if part == 0 {
				continue
			}
			carried.shares[moved[g]] += part * p.shares[g]
			for h, other := range parts {
				if other > 0 && moved[h] != moved[g] {
					carried.together[moved[g]*to+moved[h]] += part * other * p.together[g*from+h]
				}
			}
		}
	}
	return carried
}

// carryCut restates a cut on the new groups. It returns no groups if two of
// the same sign have merged, since a cut counts each group once.
func carryCut(s shape, groups []int32, moved []int) (shape, []int32) {
	var plus, minus []int32
	offset := s.offset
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
	return shape{plus: len(plus), minus: len(minus), offset: offset}, append(plus, minus...)
}
