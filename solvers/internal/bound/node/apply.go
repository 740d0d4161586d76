package node

import (
	"context"
	"errors"
	"slices"

	"github.com/minsum/minsum/spec"
)

// ErrContradiction reports choices that no clustering obeys.
var ErrContradiction = errors.New("the choices contradict each other")

// Apply returns the node that remains under the choices, and where each group
// went: to a group of that node, or [Gone] or [Settled]. A node that is not dense
// forgets which groups are apart, so its child may have more clusterings than it should.
func (nd *Node) Apply(ctx context.Context, choices []Choice) (child *Node, moved []int, err error) {
	child = &Node{Terms: nd.Terms, Paid: nd.Paid, Rough: nd.Rough, massOut: nd.massOut, groupOf: slices.Clone(nd.groupOf)}
	if moved, err = child.regroup(nd, choices); err != nil {
		return nil, nil, err
	}
	for i, g := range child.groupOf {
		if g >= 0 {
			child.groupOf[i] = int32(moved[g])
		}
	}
	switch {
	case !child.fits():
		err = ErrContradiction
	case nd.Settles():
		err = child.settle(ctx, nd, moved, choices)
	case nd.Dense():
		err = child.contract(nd, moved, choices)
	default:
		err = child.follow(ctx, nd, moved)
	}
	return child, moved, err
}

// regroup fills in the groups, and pays for those that are out.
func (nd *Node) regroup(parent *Node, choices []Choice) ([]int, error) {
	m := len(parent.Groups)
	groups, out, first := slices.Clone(parent.Groups), make([]bool, m), make([]int, m)
	for g := range first {
		first[g] = g
	}
	find := func(g int) int {
		for first[g] != g {
			first[g] = first[first[g]]
			g = first[g]
		}
		return g
	}
	for _, c := range choices {
		switch c.Relation {
		case spec.In:
			groups[c.G].In = true
		case spec.Out:
			out[c.G] = true
		case spec.Together:
			groups[c.G].In, groups[c.H].In = true, true
			g, h := find(c.G), find(c.H)
			first[max(g, h)] = min(g, h)
		case spec.Apart:
			groups[c.G].parted, groups[c.H].parted = true, true
		}
	}
	moved := make([]int, m)
	for g, group := range groups {
		switch {
		case (out[g] || group.barred) && group.In:
			return nil, ErrContradiction
		case out[g]:
			moved[g] = Gone
			nd.Paid, nd.massOut = nd.Paid+group.Penalty, nd.massOut+group.Mass
		case group.In && nd.Settles():
			moved[g] = Settled
		case find(g) == g:
			moved[g], nd.Groups = len(nd.Groups), append(nd.Groups, group)
		default:
			moved[g] = moved[find(g)]
			whole := &nd.Groups[moved[g]]
			whole.Leader, whole.Mass, whole.parted = min(whole.Leader, group.Leader), whole.Mass+group.Mass, whole.parted || group.parted
			if parent.Dense() {
				whole.Size += group.Size
			}
		}
	}
	for _, c := range choices {
		if c.Relation == spec.Apart && moved[c.G] == moved[c.H] && moved[c.G] != Gone {
			return nil, ErrContradiction
		}
	}
	return moved, nil
}

// follow is contract for a parent that is not dense. Each group keeps the weights of
// its first part. The others, its followers, pay now for what they share it with, and
// for every negative weight, so that the groups' true weights can only raise a bound.
func (nd *Node) follow(ctx context.Context, parent *Node, moved []int) error {
	var kept []int
	parts, leads, scratch := make([][]int, len(nd.Groups)), make([]bool, len(moved)), make([]int64, len(moved))
	for g, to := range moved {
		if leads[g] = to == len(kept); leads[g] {
			kept = append(kept, g)
		}
	}
	for g, to := range moved {
		if err := ctx.Err(); err != nil {
			return err
		} else if to == Gone {
			continue
		}
		for _, h := range parts[to] {
			nd.Paid += parent.Weight(g, h)
		}
		if parts[to] = append(parts[to], g); leads[g] {
			continue
		}
		if nd.followers++; nd.Signed {
			for h, w := range parent.Span(g, 0, scratch) {
				if moved[h] != Gone && moved[h] != to && (leads[h] || h < g) {
					nd.Paid += min(w, 0)
				}
			}
		}
	}
	return nd.selectGroups(parent, kept)
}

// contract sums the parent's weights over the new groups.
func (nd *Node) contract(parent *Node, moved []int, choices []Choice) error {
	m := len(nd.Groups)
	nd.table = make([]int64, m*m)
	add := func(g, h int, w int64) {
		if g < 0 || h < 0 {
			return
		}
		sum := int64(Apart)
		if w != Apart && nd.table[g*m+h] != Apart {
			sum = nd.table[g*m+h] + w
		}
		nd.table[g*m+h], nd.table[h*m+g] = sum, sum
	}
	for g := range moved {
		for h := range g {
			add(moved[g], moved[h], parent.Weight(g, h))
		}
	}
	for _, c := range choices {
		if c.Relation == spec.Apart {
			add(moved[c.G], moved[c.H], Apart)
		}
	}
	for g := range m {
		if nd.table[g*m+g] == Apart {
			return ErrContradiction
		}
		nd.Paid += nd.table[g*m+g]
		nd.table[g*m+g] = 0
	}
	return nil
}

// settle pays for the objects that joined the one cluster. Each other object
// pays now the lesser of its weight to them and its penalty.
func (nd *Node) settle(ctx context.Context, parent *Node, moved []int, choices []Choice) error {
	toSettled, scratch := make([]int64, len(moved)), make([]int64, len(moved))
	var kept []int
	for g, to := range moved {
		if err := ctx.Err(); err != nil {
			return err
		}
		if to >= 0 {
			kept = append(kept, g)
		}
		if to != Settled {
			continue
		}
		nd.Paid += toSettled[g]
		for h, w := range parent.Span(g, 0, scratch) {
			switch {
			case w != Apart:
				toSettled[h] += w
			case moved[h] == Settled:
				return ErrContradiction
			case moved[h] >= 0:
				nd.Groups[moved[h]].barred = true
			}
		}
	}
	for _, c := range choices {
		// A settled object's place is below any other.
		if other := max(moved[c.G], moved[c.H]); c.Relation == spec.Apart && min(moved[c.G], moved[c.H]) == Settled && other >= 0 {
			nd.Groups[other].barred = true
		}
	}
	for g, was := range kept {
		certain := min(toSettled[was], nd.Groups[g].Penalty)
		nd.Paid += certain
		nd.Groups[g].Penalty -= certain
	}
	if !parent.Dense() {
		return nd.selectGroups(parent, kept)
	}
	return nd.contract(parent, moved, choices)
}
