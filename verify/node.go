package verify

import (
	"context"

	"github.com/minsum/minsum/spec"
)

// status is what a list of decisions says of each object.
type status struct {
	in, out  []bool
	hasApart []bool
}

func newStatus(n int, path []spec.Decision) status {
	s := status{in: make([]bool, n), out: make([]bool, n), hasApart: make([]bool, n)}
	for _, d := range path {
		switch d.Relation {
		case spec.In:
			s.in[d.I] = true
		case spec.Out:
			s.out[d.I] = true
		case spec.Together:
			s.in[d.I], s.in[d.J] = true, true
		case spec.Apart:
			s.hasApart[d.I], s.hasApart[d.J] = true, true
		}
	}
	return s
}

// node is the problem that remains under a list of decisions. Objects that must
// share a cluster act as one group. Those whose place is known are gone.
type node struct {
	instance *spec.Instance
	status
	masses
	groupOf []int   // noGroup for an object that is gone
	members [][]int // per group, in increasing order
	apart   [][]int // per group, the groups that it may not join
	penalty []int64 // per group, what leaving it out adds to paid
	paid    int64   // what every clustering of the node pays
}

const noGroup = -1

// newNode reports false if the decisions contradict each other or the limits on
// sizes, or if the context has ended.
func newNode(ctx context.Context, in *spec.Instance, path []spec.Decision) (*node, bool) {
	nd := &node{instance: in, status: newStatus(in.N(), path), groupOf: make([]int, in.N())}
	settles := in.K() == 1 && !in.Signed() && !in.Rules().Limits()
	var settled []int // the objects known to be in the one cluster
	for i, leader := range leaders(in.N(), path) {
		switch {
		case nd.out[i] && nd.in[i], ctx.Err() != nil:
			return nil, false
		case nd.out[i]:
			nd.groupOf[i] = noGroup
			nd.paid += in.Penalty(i)
		case nd.in[i] && settles:
			nd.paid += weightTo(in, i, settled)
			nd.groupOf[i], settled = noGroup, append(settled, i)
		case leader == i:
			nd.groupOf[i], nd.members = len(nd.members), append(nd.members, []int{i})
		default:
			g := nd.groupOf[leader]
			nd.paid += weightTo(in, i, nd.members[g])
			nd.groupOf[i], nd.members[g] = g, append(nd.members[g], i)
		}
	}
	for _, members := range nd.members {
		if ctx.Err() != nil {
			return nil, false
		}
		var certain int64
		if settles { // in or out, an object pays the lesser of these two
			certain = min(weightTo(in, members[0], settled), in.Penalty(members[0]))
		}
		nd.paid += certain
		nd.penalty = append(nd.penalty, in.Penalty(members[0])-certain)
	}
	nd.apart = make([][]int, len(nd.members))
	for _, d := range path {
		g, h := nd.groupOf[d.I], nd.groupOf[d.J]
		switch {
		case d.Relation != spec.Apart:
		case g == h && nd.in[d.I] && nd.in[d.J]: // one group, or both settled
			return nil, false
		case g != noGroup && h != noGroup:
			nd.apart[g], nd.apart[h] = append(nd.apart[g], h), append(nd.apart[h], g)
		}
	}
	return nd, nd.fits()
}

func weightTo(in *spec.Instance, i int, others []int) (sum int64) {
	for _, j := range others {
		sum += in.Weight(i, j)
	}
	return sum
}

// leaders returns, for each object, an earlier one that it must be with, or
// itself if there is none.
func leaders(n int, path []spec.Decision) []int {
	leader := make([]int, n)
	for i := range leader {
		leader[i] = i
	}
	find := func(i int) int {
		for leader[i] != i {
			leader[i] = leader[leader[i]]
			i = leader[i]
		}
		return i
	}
	for _, d := range path {
		if d.Relation == spec.Together {
			a, b := find(int(d.I)), find(int(d.J))
			leader[max(a, b)] = min(a, b)
		}
	}
	return leader
}
