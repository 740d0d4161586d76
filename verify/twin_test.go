package verify

import (
	"math/big"
	"slices"

	"github.com/minsum/minsum/spec"
)

// twin is the formula of docs/certificates.md, term by term, in integers that
// cannot overflow. It shares no code with the checker.
type twin struct {
	in   *spec.Instance
	path []spec.Decision
	m    *spec.Multipliers

	groups        [][]int
	paid, massOut int64
	inCost, out   []*big.Int
	reduced       [][]*big.Int
	contradictory bool
}

var infinity = big.NewInt(1 << 61)

func sum(terms ...*big.Int) *big.Int {
	total := new(big.Int)
	for _, term := range terms {
		total.Add(total, term)
	}
	return total
}

func times(factor int64, x *big.Int) *big.Int { return new(big.Int).Mul(big.NewInt(factor), x) }

func least(values ...*big.Int) *big.Int { return slices.MinFunc(values, (*big.Int).Cmp) }

// scaled returns ⌊value·2^shift⌋.
func scaled(value int64, shift int) *big.Int {
	x := new(big.Int).Lsh(big.NewInt(value), uint(shift+64))
	return x.Rsh(x, 64)
}

func obeys(labels []int, decisions ...spec.Decision) bool {
	return !slices.ContainsFunc(decisions, func(d spec.Decision) bool {
		in := labels[d.I] != spec.Outlier
		together := in && labels[d.I] == labels[d.J]
		return ![...]bool{spec.In: in, spec.Out: !in, spec.Together: together, spec.Apart: !together}[d.Relation]
	})
}

func (tw *twin) says(relation spec.Relation, these, those []int) bool {
	return slices.ContainsFunc(tw.path, func(d spec.Decision) bool {
		i, j := int(d.I), int(d.J)
		if relation == spec.In || relation == spec.Out {
			return d.Relation == relation && slices.Contains(these, i)
		}
		return d.Relation == relation &&
			(slices.Contains(these, i) && slices.Contains(those, j) || slices.Contains(these, j) && slices.Contains(those, i))
	})
}

func (tw *twin) weight(these, those []int) (total int64) {
	for _, i := range these {
		for _, j := range those {
			total += tw.in.Weight(i, j)
		}
	}
	return total
}

// newTwin finds the groups. A group that must be in has a nil penalty.
func newTwin(in *spec.Instance, path []spec.Decision) (tw *twin, penalties []*int64) {
	tw = &twin{in: in, path: path}
	var all, settled []int
	settles := in.K() == 1 && !in.Signed() && !in.Rules().Limits()
	for i := range in.N() {
		all = append(all, i)
	}
	isIn := func(these ...int) bool { return tw.says(spec.In, these, nil) || tw.says(spec.Together, these, all) }
	for i := range all {
		group := []int{i}
		for range all {
			for j := range all {
				if !slices.Contains(group, j) && tw.says(spec.Together, group, []int{j}) {
					group = append(group, j)
				}
			}
		}
		slices.Sort(group)
		switch {
		case tw.says(spec.Out, []int{i}, nil):
			tw.paid, tw.massOut = tw.paid+in.Penalty(i), tw.massOut+in.Mass(i)
			tw.contradictory = tw.contradictory || isIn(i)
		case settles && isIn(i):
			settled = append(settled, i)
		case group[0] == i:
			tw.groups = append(tw.groups, group)
			tw.paid += tw.weight(group, group) / 2
			tw.contradictory = tw.contradictory || tw.says(spec.Apart, group, group)
		}
	}
	tw.paid += tw.weight(settled, settled) / 2
	tw.contradictory = tw.contradictory || tw.says(spec.Apart, settled, settled) || tw.crowded(isIn)
	penalties = make([]*int64, len(tw.groups))
	for g, group := range tw.groups {
		var certain int64
		if settles {
			certain = min(tw.weight(group, settled), in.Penalty(group[0]))
		}
		if tw.paid += certain; !isIn(group...) {
			penalties[g] = new(in.Penalty(group[0]) - certain)
		}
	}
	return tw, penalties
}

// slack is what the vectors and the cuts subtract from a cluster of these groups.
func (tw *twin) slack(cluster ...int) *big.Int {
	total, rank := new(big.Int), len(tw.m.Origin)
	for column, entry := range tw.m.Origin {
		x := int64(entry)
		for _, g := range cluster {
			if !tw.m.Triangular {
				x += int64(tw.m.Vectors[g*rank+column])
			} else if corner := min(g, rank); column <= g {
				x += int64(tw.m.Vectors[corner*(corner+1)/2+(g-corner)*rank+column])
			}
		}
		total.Add(total, times(x, big.NewInt(x)))
	}
	if len(tw.m.Cells) > 0 {
		return sum(total, tw.cutSlack()) // byCells has the rest
	}
	return sum(total, tw.cutSlack(cluster...))
}

// cutSlack is what the cuts subtract from a cluster of these groups or cells.
func (tw *twin) cutSlack(cluster ...int) *big.Int {
	total := new(big.Int)
	for _, cuts := range tw.m.Cuts {
		for c, groups := range slices.Collect(slices.Chunk(cuts.Groups, cuts.Plus+cuts.Minus)) {
			t := int64(cuts.Offset)
			for _, g := range cluster {
				if slices.Contains(groups[:cuts.Plus], int32(g)) {
					t++
				} else if slices.Contains(groups, int32(g)) {
					t--
				}
			}
			total.Add(total, times(t*(t-1), big.NewInt(cuts.Prices[c])))
		}
	}
	return total
}

// byCells returns what cuts on cells add to the cost of g alone, and of g with h.
func (tw *twin) byCells(g, h int) (alone, pair *big.Int) {
	alone, pair = new(big.Int), new(big.Int)
	cells, weights := tw.m.Cells, tw.m.CellWeights
	mass := func(cell int32) *big.Int {
		total := new(big.Int)
		for t := range cells {
			if cells[t] == cell {
				total.Add(total, big.NewInt(int64(weights[t])))
			}
		}
		return total
	}
	for s, a := range cells {
		if s*len(tw.groups)/len(cells) != g {
			continue
		}
		one := sum(tw.cutSlack(), times(-1, tw.cutSlack(int(a))))
		alone.Add(alone, times(int64(weights[s]), one.Div(one, mass(a))))
		for t, b := range cells {
			if t*len(tw.groups)/len(cells) != h || a == b {
				continue
			}
			twice := sum(tw.cutSlack(int(a)), tw.cutSlack(int(b)), times(-1, sum(tw.cutSlack(), tw.cutSlack(int(a), int(b)))))
			twice = times(int64(weights[s]), twice)
			pair.Add(pair, times(int64(weights[t]), twice.Div(twice, times(2, new(big.Int).Mul(mass(a), mass(b))))))
		}
	}
	return alone, pair
}

// evaluate returns the formula's value. As slack is quadratic, its terms for
// one group and for a pair are its first and second differences.
func (tw *twin) evaluate(m *spec.Multipliers, penalties []*int64) *big.Int {
	tw.m = m
	total := times(-int64(tw.in.K()), sum(big.NewInt(m.ClusterPrice), tw.slack()))
	if most := tw.in.Rules().MaxOutliers; most != nil {
		total.Sub(total, times(m.OutlierPrice, big.NewInt(*most-tw.massOut)))
	}
	for g, group := range tw.groups {
		radius := new(big.Int)
		if len(m.Radii) > 0 {
			radius.SetInt64(m.Radii[g])
		}
		var bySize, row []*big.Int
		in := sum(tw.slack(), times(-1, tw.slack(g)), sum(tw.byCells(g, g)), tw.bySizes(g, g))
		for h, other := range tw.groups {
			bySize = append(bySize, sum(new(big.Int).Div(big.NewInt(m.ClusterPrice), big.NewInt(int64(h+1))), times(int64(h), radius)))
			reduced := infinity
			if h == g {
				reduced = new(big.Int)
			} else if !tw.says(spec.Apart, group, other) {
				pair := sum(tw.slack(g, h), tw.slack(), times(-1, sum(tw.slack(g), tw.slack(h))))
				reduced = sum(least(scaled(tw.weight(group, other), m.Shift), infinity), times(-2, radius), times(-1, pair))
				_, byCells := tw.byCells(g, h)
				reduced = sum(reduced.Rsh(reduced, 1), byCells, tw.bySizes(g, g, h), times(-1, tw.bySizes(g, g)))
			}
			row, in = append(row, reduced), sum(in, least(reduced, new(big.Int)))
		}
		in, out := sum(in, least(bySize...)), infinity
		if penalties[g] != nil {
			out = least(scaled(*penalties[g], m.Shift), infinity)
		}
		out = sum(out, times(m.OutlierPrice, big.NewInt(tw.mass(group...))))
		tw.reduced, tw.inCost, tw.out = append(tw.reduced, row), append(tw.inCost, in), append(tw.out, out)
		total.Add(total, least(in, out))
	}
	return total
}

// excess is what group g pays above its share of the formula for its side, if h
// is g, or else for its state with h.
func (tw *twin) excess(labels map[int]int, g, h int) *big.Int {
	paid, other := tw.inCost[g], tw.out[g]
	chosen := labels[g] != spec.Outlier
	if h != g && !chosen {
		return new(big.Int)
	} else if h != g {
		paid, other, chosen = tw.reduced[g][h], new(big.Int), labels[g] == labels[h]
	}
	if !chosen {
		paid, other = other, paid
	}
	return sum(paid, times(-1, least(paid, other)))
}

// risePinned lets each other group take its best label against the pinned ones.
func (tw *twin) risePinned(labels map[int]int) *big.Int {
	total := new(big.Int)
	var pinned []int
	for g := range labels {
		pinned = append(pinned, g)
		for h := range labels {
			total.Add(total, tw.excess(labels, g, h))
		}
	}
	for l := range tw.groups {
		if slices.Contains(pinned, l) {
			continue
		}
		var choices []*big.Int
		for _, labels[l] = range []int{spec.Outlier, 0, 1, 2} {
			choice := tw.excess(labels, l, l)
			for _, g := range pinned {
				choice = sum(choice, tw.excess(labels, g, l), tw.excess(labels, l, g))
			}
			choices = append(choices, choice)
		}
		total.Add(total, least(choices...))
	}
	return least(total, big.NewInt(1<<60))
}

// rise is how far breaking the relation between groups g and h lifts the formula.
func (tw *twin) rise(relation spec.Relation, g, h int) *big.Int {
	switch relation {
	case spec.In:
		return tw.risePinned(map[int]int{g: spec.Outlier})
	case spec.Out:
		return tw.risePinned(map[int]int{g: 0})
	case spec.Apart:
		return tw.risePinned(map[int]int{g: 0, h: 0})
	default:
		return least(tw.rise(spec.In, g, 0), tw.rise(spec.In, h, 0), tw.risePinned(map[int]int{g: 0, h: 1}))
	}
}
