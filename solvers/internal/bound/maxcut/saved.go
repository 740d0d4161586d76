package maxcut

import (
	"fmt"

	"github.com/minsum/minsum/solvers/internal/graph"
	"github.com/minsum/minsum/spec"
)

// Under returns the node of a path that a search of the same graph has taken.
func Under(g *graph.Graph, path []spec.Decision) (*Node, error) {
	nd := Root(g)
	for _, d := range path {
		if d.Relation == spec.In {
			continue
		}
		a, b := nd.places[d.I], nd.places[d.J]
		if d.Relation == spec.Out || a.at == b.at || nd.leaders[d.I] != nd.firsts[a.at] || nd.leaders[d.J] != nd.firsts[b.at] {
			return nil, fmt.Errorf("no search of this graph takes the decision %q there", d)
		}
		side := int32(1)
		if d.Relation == spec.Apart {
			side = -1
		}
		nd = nd.contract(pair{kept: min(a.at, b.at), merged: max(a.at, b.at)}, side)
	}
	return nd, nil
}

// Saved is a [Rest] in flat lists, for encoding. Places and pairs take two entries
// each, and a cut takes its size and then its literals.
type Saved struct {
	Firsts, Leaders, Places, Parted, Branch []int32
	Vectors, Prices                         []float32
	Cuts                                    []uint16
}

// Save returns all that the children need, but the graph.
func (r *Rest) Save() Saved {
	s := Saved{Firsts: r.node.firsts, Leaders: r.node.leaders, Vectors: r.point.vectors}
	for _, p := range r.node.places {
		s.Places = append(s.Places, p.at, p.side)
	}
	for _, p := range r.node.parted {
		s.Parted = append(s.Parted, p.kept, p.merged)
	}
	if r.branch != nil {
		s.Branch = []int32{r.branch.kept, r.branch.merged}
	}
	for _, c := range r.point.cuts {
		s.Prices, s.Cuts = append(s.Prices, c.price), append(s.Cuts, c.size)
		for _, l := range c.members() {
			s.Cuts = append(s.Cuts, uint16(l))
		}
	}
	return s
}

// Restore undoes [Rest.Save].
func (s Saved) Restore(g *graph.Graph) *Rest {
	r := &Rest{node: &Node{graph: g, firsts: s.Firsts, leaders: s.Leaders}, point: &Point{vectors: s.Vectors, cuts: make([]pricedCut, len(s.Prices))}}
	for t := 0; t < len(s.Places); t += 2 {
		r.node.places = append(r.node.places, place{at: s.Places[t], side: s.Places[t+1]})
	}
	for t := 0; t < len(s.Parted); t += 2 {
		r.node.parted = append(r.node.parted, pair{kept: s.Parted[t], merged: s.Parted[t+1]})
	}
	if s.Branch != nil {
		r.branch = &pair{kept: s.Branch[0], merged: s.Branch[1]}
	}
	listed := s.Cuts
	for t, price := range s.Prices {
		c := &r.point.cuts[t]
		c.price, c.size = price, listed[0]
		for at, l := range listed[1:][:c.size] {
			c.literals[at] = literal(l)
		}
		listed = listed[1+c.size:]
	}
	return r
}

// Bytes returns about how much memory it holds.
func (r *Rest) Bytes() int {
	return 16*len(r.node.places) + 4*cap(r.point.vectors) + 20*cap(r.point.cuts)
}
