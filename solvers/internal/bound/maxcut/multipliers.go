package maxcut

import (
	"cmp"
	"slices"

	"github.com/minsum/minsum/spec"
)

// multipliers states r on the groups of a certificate. A vertex's vector and
// cuts go to the group of its first object.
func (nd *Node) multipliers(r *rounded) *spec.Multipliers {
	m := &spec.Multipliers{Shift: r.shift, Origin: r.origin, Triangular: true}
	m.Vectors = make([]int32, 0, len(r.origin)*(len(r.origin)+1)/2+len(r.origin)*len(nd.parted))
	groups, count := make([]place, len(nd.leaders)), 0
	for i, leader := range nd.leaders {
		if int(leader) != i {
			groups[i] = groups[leader]
			continue
		}
		groups[i] = place{at: int32(count), side: 1}
		count++
		start := len(m.Vectors)
		m.Vectors = append(m.Vectors, make([]int32, min(count, len(r.origin)))...)
		if v := nd.places[i].at; nd.firsts[v] == leader {
			copy(m.Vectors[start:], r.factor[v][:v+1])
		}
	}
	for t, c := range r.cuts {
		members := make([]place, 0, longestCut)
		for _, l := range c.members() {
			members = append(members, place{at: groups[nd.firsts[l.vertex()]].at, side: int32(l.sign())})
		}
		addCut(m, members, r.prices[t])
	}
	nd.foldParted(m, groups, count)
	return m
}

// foldParted does in a certificate what contraction does for a pair that is
// apart. Every triangle on such a pair is tight, so at no cost its price moves a
// weight from one of the two to the other, with the opposite sign.
func (nd *Node) foldParted(m *spec.Multipliers, groups []place, count int) {
	places, row := slices.Clone(groups), make([]int64, count)
	for _, p := range nd.parted {
		kept, merged := groups[p.kept].at, groups[p.merged].at
		clear(row)
		for i := range places {
			if places[i].at == merged {
				nd.addRow(row, int32(i), places)
			}
		}
		row[kept], row[merged] = 0, 0
		for third, w := range row {
			if side := int64(cmp.Compare(w, 0)); side != 0 {
				addCut(m, []place{{kept, 1}, {merged, 1}, {int32(third), int32(side)}}, side*w<<(m.Shift-1))
			}
		}
		for i, was := range places {
			if was.at == merged {
				places[i] = place{at: kept, side: -was.side}
			}
		}
	}
}

// addCut lists a cut on groups, with the offset that treats both clusters alike.
func addCut(m *spec.Multipliers, members []place, price int64) {
	var excess int32
	for _, member := range members {
		excess += member.side
	}
	major := int32(cmp.Compare(excess, 0))
	plus := (len(members) + int(major*excess)) / 2
	minus := len(members) - plus
	at := slices.IndexFunc(m.Cuts, func(c spec.Cuts) bool { return c.Plus == plus && c.Minus == minus })
	if at < 0 {
		at, m.Cuts = len(m.Cuts), append(m.Cuts, spec.Cuts{Plus: plus, Minus: minus, Offset: (1 - plus + minus) / 2})
	}
	shape := &m.Cuts[at]
	for _, side := range [...]int32{major, -major} {
		for _, member := range members {
			if member.side == side {
				shape.Groups = append(shape.Groups, member.at)
			}
		}
	}
	shape.Prices = append(shape.Prices, price)
}
