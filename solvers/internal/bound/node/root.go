package node

import (
	"context"
	"math/bits"

	"github.com/minsum/minsum/solvers/internal/numeric/cloud"
	"github.com/minsum/minsum/spec"
)

// leastSize keeps an object of next to no mass within the reach of float32.
const leastSize = 0.02

// Terms are what all nodes of an instance share.
type Terms struct {
	// K is the number of clusters, or of objects if that is less.
	K int
	// Ample says that the clusters never run out, so a price on them can only lose.
	Ample bool
	// Depth is minus the instance's floor.
	Depth int64
	// Signed says that a weight or a penalty may be negative.
	Signed      bool
	signedPairs bool // before the radius
	// Rules are the instance's. MeanMass is that of an object, or 1 if TotalMass is 0.
	Rules     spec.Rules
	TotalMass int64
	MeanMass  float64
}

func newTerms(in *spec.Instance) Terms {
	t := Terms{
		K: min(in.K(), max(in.N(), 1)), Ample: in.K() >= in.N() && in.K() > 1, Depth: -in.Floor(),
		Signed: in.Signed(), signedPairs: in.Stated().Weights().Signed(), Rules: in.Rules(), MeanMass: 1,
	}
	for i := range in.N() {
		t.TotalMass += in.Mass(i)
	}
	if t.TotalMass > 0 {
		t.MeanMass = float64(t.TotalMass) / float64(in.N())
	}
	return t
}

// Settles reports whether an object that is known to be in leaves the node.
func (t *Terms) Settles() bool { return t.K == 1 && !t.Signed && !t.Rules.Limits() }

// Spatial reports whether the weights may be distances, less any radius.
func (t *Terms) Spatial() bool { return !t.signedPairs }

// FinestShift returns the largest shift at which the negative amounts keep to their limit.
func (t *Terms) FinestShift() int {
	if t.Depth == 0 {
		return spec.MaxShift
	}
	return bits.Len64(spec.MaxRowTotal-1) - bits.Len64(uint64(t.Depth))
}

// Leaders returns the first object of each of the root's groups, and the objects that links
// put out, in order. The links must not contradict each other.
func Leaders(in *spec.Instance) (leaders, out []int) {
	whole := &Node{Terms: newTerms(in), Groups: make([]Group, in.N())}
	for i := range whole.Groups {
		whole.Groups[i].Leader = i
	}
	var choices []Choice
	for _, link := range whole.Rules.Links {
		choices = append(choices, Choice{Relation: link.Relation, G: int(link.I), H: int(link.J)})
	}
	root := &Node{Terms: whole.Terms}
	moved, _ := root.regroup(whole, choices)
	for _, group := range root.Groups {
		leaders = append(leaders, group.Leader)
	}
	for i, to := range moved {
		if to == Gone {
			out = append(out, i)
		}
	}
	return leaders, out
}

// Root returns the whole instance as a node, with its objects in that order and its
// links decided. A rough node works out its bounds in floats. It fails with
// [ErrContradiction] if the rules plainly leave no clustering.
func Root(ctx context.Context, in *spec.Instance, order []int, rough bool) (*Node, error) {
	nd := &Node{Terms: newTerms(in), Rough: rough, Groups: make([]Group, len(order)), groupOf: make([]int32, len(order))}
	if nd.Rules.MinSize > 0 && in.K() > in.N() {
		return nil, ErrContradiction
	}
	for g, i := range order {
		size := max(float64(in.Mass(i))/nd.MeanMass, leastSize)
		nd.Groups[g], nd.groupOf[i] = Group{Leader: i, Size: size, Mass: in.Mass(i), Penalty: in.Penalty(i)}, int32(g)
	}
	if !nd.fits() {
		return nil, ErrContradiction
	}
	var c *cloud.Cloud
	if rough || len(order) > MaxDense {
		c = cloud.Paid(in)
	}
	if err := nd.selectWeights(in.Weights(), c, order); err != nil || len(nd.Rules.Links) == 0 {
		return nd, err
	}
	var choices []Choice
	for _, link := range nd.Rules.Links {
		choices = append(choices, Choice{Relation: link.Relation, G: int(nd.groupOf[link.I]), H: int(nd.groupOf[link.J])})
	}
	nd, _, err := nd.Apply(ctx, choices)
	return nd, err
}
