package node

import (
	"fmt"

	"github.com/minsum/minsum/spec"
)

// Choices restates, on this node's groups, a path that a search has taken from it.
func (nd *Node) Choices(path []spec.Decision) (choices []Choice, err error) {
	for _, d := range path {
		c := Choice{Relation: d.Relation, G: int(nd.groupOf[d.I])}
		if d.Relation == spec.Together || d.Relation == spec.Apart {
			c.H = int(nd.groupOf[d.J])
		}
		if min(c.G, c.H) < 0 {
			return nil, fmt.Errorf("no search of this instance takes the decision %q", d)
		}
		choices = append(choices, c)
	}
	return choices, nil
}

// Saved is a dense node, less its terms, for encoding.
type Saved struct {
	Paid, MassOut  int64
	Groups         []Group
	Parted, Barred []bool
	GroupOf        []int32
	Weights        []int64 // below the diagonal
}

// Save needs a dense node.
func (nd *Node) Save() Saved {
	s := Saved{Paid: nd.Paid, MassOut: nd.massOut, Groups: nd.Groups, GroupOf: nd.groupOf}
	for g, group := range nd.Groups {
		s.Parted, s.Barred = append(s.Parted, group.parted), append(s.Barred, group.barred)
		s.Weights = append(s.Weights, nd.table[g*len(nd.Groups):][:g]...)
	}
	return s
}

// Restore undoes [Node.Save].
func (s Saved) Restore(terms Terms) *Node {
	nd := &Node{Terms: terms, Paid: s.Paid, massOut: s.MassOut, Groups: s.Groups, groupOf: s.GroupOf}
	for g := range nd.Groups {
		nd.Groups[g].parted, nd.Groups[g].barred = s.Parted[g], s.Barred[g]
	}
	nd.tabulate(func(g, h int) int64 { return s.Weights[g*(g-1)/2+h] })
	return nd
}

// Bytes returns about how much memory it holds.
func (nd *Node) Bytes() int { return 4*len(nd.groupOf) + 48*len(nd.Groups) + 8*len(nd.table) }
