package maxcut

import (
	"slices"

	"github.com/minsum/minsum/solvers/internal/graph"
	"github.com/minsum/minsum/spec"
)

// Node is a graph in which some objects are decided together or apart. With two
// clusters, either decision contracts two vertices into one, so a vertex is a
// set of objects, each on the side of its first object or opposite.
type Node struct {
	graph  *graph.Graph
	firsts []int32 // per vertex, in increasing order
	places []place // per object

	// A certificate merges only what is together, and needs these.
	leaders []int32 // per object: the first of its group
	parted  []pair  // the objects decided apart, in the order of the decisions
}

// place is a vertex or a group, and a side of it: 1 or −1.
type place struct{ at, side int32 }

// pair is two vertices or objects. Contraction keeps the lower.
type pair struct{ kept, merged int32 }

// Root returns the node with no decisions.
func Root(g *graph.Graph) *Node {
	nd := &Node{graph: g}
	for i := range int32(len(g.Edges)) {
		nd.firsts, nd.places = append(nd.firsts, i), append(nd.places, place{at: i, side: 1})
	}
	nd.leaders = nd.firsts
	return nd
}

// Vertices returns how many vertices are left.
func (nd *Node) Vertices() int { return len(nd.firsts) }

// move says where a vertex goes when the pair is contracted with that side.
func (p pair) move(vertex, side int32) place {
	switch {
	case vertex == p.merged:
		return place{at: p.kept, side: side}
	case vertex > p.merged:
		vertex--
	}
	return place{at: vertex, side: 1}
}

// contract puts the merged vertex on that side of the kept one.
func (nd *Node) contract(p pair, side int32) *Node {
	child := &Node{
		graph: nd.graph, firsts: slices.Delete(slices.Clone(nd.firsts), int(p.merged), int(p.merged)+1),
		leaders: slices.Clone(nd.leaders), parted: nd.parted,
	}
	kept, merged := nd.firsts[p.kept], nd.firsts[p.merged]
	for i, was := range nd.places {
		to := p.move(was.at, side)
		child.places = append(child.places, place{at: to.at, side: to.side * was.side})
		if side > 0 && nd.leaders[i] == merged {
			child.leaders[i] = kept
		}
	}
	if side < 0 {
		child.parted = append(slices.Clip(nd.parted), pair{kept: kept, merged: merged})
	}
	return child
}

// contraction is a graph on places: sides s of its vertices cost
// (twiceConstant + Σ weight·s·s over its pairs) / 2. Weights may be negative.
type contraction struct {
	edges         [][]graph.Edge
	twiceConstant int64
}

func (nd *Node) contraction() contraction {
	count := nd.Vertices()
	members := make([][]int32, count)
	for i, p := range nd.places {
		members[p.at] = append(members[p.at], int32(i))
	}
	c, row := contraction{edges: make([][]graph.Edge, count), twiceConstant: nd.graph.Total}, make([]int64, count)
	scratch := make([]graph.Edge, count)
	for v := range count {
		for _, i := range members[v] {
			nd.addRow(row, i, nd.places)
		}
		c.twiceConstant += row[v] / 2
		row[v] = 0
		// Each weight is written, and a zero then overwritten, as a branch on it would be mispredicted.
		listed := 0
		for u, w := range row {
			scratch[listed] = graph.Edge{To: int32(u), Weight: w}
			listed += int(uint64(w|-w) >> 63)
		}
		c.edges[v] = slices.Clone(scratch[:listed])
		clear(row)
	}
	return c
}

// addRow adds object i's weights to the row, by the places and sides of both ends.
func (nd *Node) addRow(row []int64, i int32, places []place) {
	for _, e := range nd.graph.Edges[i] {
		row[places[e.To].at] += int64(places[i].side*places[e.To].side) * e.Weight
	}
}

// labels turns a side per vertex into a cluster per object.
func (nd *Node) labels(sides []int64) []int {
	labels := make([]int, len(nd.places))
	for i, p := range nd.places {
		labels[i] = int(1-sides[p.at]*int64(p.side)) / 2
	}
	return labels
}

// decision states a tie in terms of objects.
func (nd *Node) decision(t tie) spec.Decision {
	d := spec.Decision{Relation: spec.Together, I: nd.firsts[t.kept], J: nd.firsts[t.merged]}
	if t.side < 0 {
		return d.Opposite()
	}
	return d
}

// Rest is a node with the point to go on from, and perhaps a pair to split it on.
type Rest struct {
	node   *Node
	point  *Point
	branch *pair
}

// follow restates a tie of an earlier node on this one's vertices.
func (r *Rest) follow(earlier *Node, t tie) tie {
	a, b := r.node.places[earlier.firsts[t.kept]], r.node.places[earlier.firsts[t.merged]]
	return tie{pair: pair{kept: min(a.at, b.at), merged: max(a.at, b.at)}, side: t.side * a.side * b.side}
}

// contract applies ties in turn. Each must then be between the first groups of two vertices.
func (r *Rest) contract(ties []tie) {
	earlier := r.node
	for _, t := range ties {
		t = r.follow(earlier, t)
		r.node = r.node.contract(t.pair, t.side)
	}
	r.point = r.point.carry(earlier, r.node)
}

// Branch returns what holds in the first of two children, or nil if there is only one.
func (r *Rest) Branch() *spec.Decision {
	if r.branch == nil {
		return nil
	}
	return new(r.node.decision(tie{pair: *r.branch, side: 1}))
}

// Child returns child 0 or 1, and the point that stands for the parent's.
func (r *Rest) Child(index int) (*Node, *Point) {
	if r.branch == nil {
		return r.node, r.point
	}
	child := r.node.contract(*r.branch, int32(1-2*index))
	return child, r.point.carry(r.node, child)
}
