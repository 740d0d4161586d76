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
// went: to a group of that node, or [Gone] or [Settled]. When k is 1, the
// choices must be In or Out. Otherwise the node must be dense.
func (nd *Node) Apply(ctx context.Context, choices []Choice) (child *Node, moved []int, err error) {
	child = &Node{K: nd.K, Paid: nd.Paid, groupOf: slices.Clone(nd.groupOf)}
	if moved, err = child.regroup(nd, choices); err != nil {
		return nil, nil, err
	}
	for i, g := range child.groupOf {
		if g >= 0 {
			child.groupOf[i] = int32(moved[g])
		}
	}
	if nd.K == 1 {
		err = child.settle(ctx, nd, moved)
	} else {
		err = child.contract(nd, moved, choices)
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
	for _, c := range choices {
		switch c.Relation {
		case spec.In:
			groups[c.G].In = true
		case spec.Out:
			out[c.G] = true
		case spec.Together:
			groups[c.G].In, groups[c.H].In = true, true
			kept, merged := min(first[c.G], first[c.H]), max(first[c.G], first[c.H])
			for g := merged; g < m && kept != merged; g++ {
				if first[g] == merged {
					first[g] = kept
				}
			}
		case spec.Apart:
		}
	}
	moved := make([]int, m)
	for g, group := range groups {
		switch {
		case out[g] && group.In:
			return nil, ErrContradiction
		case out[g]:
			moved[g] = Gone
			nd.Paid += group.Penalty
		case group.In && nd.K == 1:
			moved[g] = Settled
		case first[g] == g:
			moved[g], nd.Groups = len(nd.Groups), append(nd.Groups, group)
		default:
			moved[g] = moved[first[g]]
			whole := &nd.Groups[moved[g]]
			whole.Leader, whole.Size = min(whole.Leader, group.Leader), whole.Size+group.Size
		}
	}
	return moved, nil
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
func (nd *Node) settle(ctx context.Context, parent *Node, moved []int) error {
	toSettled, scratch := make([]int64, len(moved)), make([]int64, len(moved))
	var kept []int
	for g, to := range moved {
		if err := ctx.Err(); err != nil {
			return err
		}
		if to >= 0 {
			kept = append(kept, g)
		}
		if to == Settled {
			nd.Paid += toSettled[g]
			for h, w := range parent.Span(g, 0, scratch) {
				toSettled[h] += w
			}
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
	return nd.contract(parent, moved, nil)
}
