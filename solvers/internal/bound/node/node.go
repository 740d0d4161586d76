// Package node is the solver's exact view of a subproblem: what remains of an
// instance once some objects are decided in, out, together or apart.
//
// The checker derives the same subproblems with code of its own.
package node

import (
	"context"
	"math"

	"github.com/minsum/minsum/solvers/internal/numeric/cloud"
	"github.com/minsum/minsum/spec"
)

const (
	// MaxDense is the most groups for which a node stores all its weights.
	MaxDense = 2500
	// Apart is the weight between groups that may not share a cluster.
	Apart = math.MaxInt64
)

// Gone and Settled replace the group of an object whose place is known: out,
// or, when k is 1, in the cluster.
const (
	Gone    = -1
	Settled = -2
)

// Group is a set of objects that must share a cluster, or one free object.
type Group struct {
	Leader int // its first object
	// Size is about how many objects of the mean mass it is worth, and Mass is exact.
	Size    float64
	Mass    int64
	In      bool // it may not be left out
	Penalty int64

	// It has been decided apart from some object, and from a settled one.
	parted, barred bool
}

// Node is an instance on groups, plus a cost that is already certain.
type Node struct {
	Terms
	Paid   int64
	Groups []Group
	// Sampled says that the weights are those of one pair of objects, not sums.
	Sampled bool
	// Counts, if set, says how many objects each group stands for.
	Counts []float32
	// Rough says that its bounds are worked out in floats, with a margin.
	Rough bool
	// Row is set unless the node is dense. It is [cloud.Columns.Fill] on groups.
	Row func(dst []float32, g, from int, factor float32)
	// RowAmong is set for landmarks, whose weights are below their distances. It returns the Row of some groups alone.
	RowAmong func(kept []int) func(dst []float32, g, from int, factor float32)

	groupOf []int32 // per object
	massOut int64
	// A large node reads its weights on demand, and only those of one object for each group.
	// The followers are the others.
	followers int
	table     []int64
	weights   *spec.Weights // of the groups, if they are points
	cloud     *cloud.Cloud
	objects   []int // per group: its number in the cloud
	columns   *cloud.Columns
}

// Choice is a decision on groups G and H. H is unused for In and Out.
type Choice struct {
	Relation spec.Relation
	G, H     int
}

// Opposite returns the choice that holds exactly when c does not.
func (c Choice) Opposite() Choice {
	c.Relation = spec.Decision{Relation: c.Relation}.Opposite().Relation
	return c
}

// selectWeights needs the cloud of the weights, unless the node is to be dense.
func (nd *Node) selectWeights(from *spec.Weights, c *cloud.Cloud, objects []int) (err error) {
	if len(objects) <= MaxDense && !nd.Rough && nd.followers == 0 {
		nd.tabulate(func(g, h int) int64 { return from.At(objects[g], objects[h]) })
		return nil
	}
	if nd.readOnDemand(c, objects); from.Distance() != "" && !nd.Rough {
		nd.weights, err = from.Select(objects)
	}
	return err
}

func (nd *Node) tabulate(weight func(g, h int) int64) {
	m := len(nd.Groups)
	nd.table = make([]int64, m*m)
	for g := range m {
		for h := range g {
			nd.table[g*m+h] = weight(g, h)
			nd.table[h*m+g] = nd.table[g*m+h]
		}
	}
}

// Dense reports whether the node stores its weights, and so can hold any choice.
func (nd *Node) Dense() bool { return nd.cloud == nil }

// Decided reports whether no choice is left: all groups are in, and all apart.
func (nd *Node) Decided() bool {
	for g, group := range nd.Groups {
		if !group.In {
			return false
		}
		for h := range g {
			if nd.Weight(g, h) != Apart {
				return false
			}
		}
	}
	return true
}

// Span returns g's weights to the groups from and after, as many as scratch
// holds. The result is read-only, and may or may not be scratch.
func (nd *Node) Span(g, from int, scratch []int64) []int64 {
	if nd.Dense() {
		return nd.table[g*len(nd.Groups)+from:][:len(scratch)]
	}
	if nd.weights != nil {
		nd.weights.Span(g, from, scratch)
		return scratch
	}
	for t := range scratch {
		scratch[t] = nd.Weight(g, from+t)
	}
	return scratch
}

// Weight returns the weight between two groups.
func (nd *Node) Weight(g, h int) int64 {
	if nd.Dense() {
		return nd.table[g*len(nd.Groups)+h]
	}
	return nd.cloud.Weights().At(nd.objects[g], nd.objects[h])
}

// Decision states a choice in terms of objects, as a certificate does.
func (nd *Node) Decision(c Choice) spec.Decision {
	d := spec.Decision{Relation: c.Relation, I: int32(nd.Groups[c.G].Leader)}
	if c.Relation == spec.Together || c.Relation == spec.Apart {
		d.J = int32(nd.Groups[c.H].Leader)
	}
	return d
}

// Decisions applies [Node.Decision] to each choice.
func (nd *Node) Decisions(choices []Choice) []spec.Decision {
	var decisions []spec.Decision
	for _, c := range choices {
		decisions = append(decisions, nd.Decision(c))
	}
	return decisions
}

// Labels turns one label per group into one per object.
func (nd *Node) Labels(groupLabels []int) []int {
	labels := make([]int, len(nd.groupOf))
	for i, g := range nd.groupOf {
		switch g {
		case Gone:
			labels[i] = spec.Outlier
		case Settled:
			labels[i] = 0
		default:
			labels[i] = groupLabels[g]
		}
	}
	return labels
}

// Dominated returns choices that some cheapest clustering obeys, for k = 1: an
// object is out if that costs nothing more, and in if it can afford everyone
// who is left. Each choice may enable others. Under a cap, for any k, an object is in
// if it alone would pass that. A rough node takes none.
func (nd *Node) Dominated(ctx context.Context) []Choice {
	m := len(nd.Groups)
	var choices []Choice
	if most := nd.Rules.MaxOutliers; most != nil && nd.Dense() {
		for g, group := range nd.Groups {
			if !group.In && group.Mass > *most {
				choices = append(choices, Choice{Relation: spec.In, G: g})
			}
		}
	}
	if !nd.Settles() || nd.Rough {
		return choices
	}
	certain, possible, scratch := make([]int64, m), make([]int64, m), make([]int64, m)
	for g := 0; g < m && ctx.Err() == nil; g++ {
		for h, w := range nd.Span(g, 0, scratch[:g]) {
			possible[g] += w
			possible[h] += w
		}
	}
	decided := make([]bool, m)
	for found := -1; found < len(choices); {
		found = len(choices)
		for g, group := range nd.Groups {
			switch {
			case decided[g] || ctx.Err() != nil:
			case group.Penalty <= certain[g]:
				choices, decided[g] = append(choices, Choice{Relation: spec.Out, G: g}), true
				for h, w := range nd.Span(g, 0, scratch) {
					possible[h] -= w
				}
			case possible[g] <= group.Penalty && !group.parted: // else the sum means nothing
				choices, decided[g] = append(choices, Choice{Relation: spec.In, G: g}), true
				for h, w := range nd.Span(g, 0, scratch) {
					certain[h] += w
				}
			}
		}
	}
	return choices
}
