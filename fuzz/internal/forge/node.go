package forge

import (
	"cmp"
	"slices"

	"github.com/minsum/minsum/spec"
)

type clustering struct {
	labels []int
	cost   int64
}

// clusterings lists all that obey the rules, cheapest first.
func clusterings(in *spec.Instance) []clustering {
	var all []clustering
	var extend func(labels []int, used int)
	extend = func(labels []int, used int) {
		if len(labels) == in.N() {
			if allowed(in, labels) {
				all = append(all, clustering{slices.Clone(labels), costOf(in, labels)})
			}
			return
		}
		for label := spec.Outlier; label < min(used+1, in.K()); label++ {
			extend(append(labels, label), max(used, label+1))
		}
	}
	extend(make([]int, 0, in.N()), 0)
	slices.SortStableFunc(all, func(a, b clustering) int { return cmp.Compare(a.cost, b.cost) })
	return all
}

func (c clustering) obeys(d spec.Decision) bool {
	holds := c.labels[d.I] != spec.Outlier
	if d.Relation >= spec.Together {
		holds = holds && c.labels[d.I] == c.labels[d.J]
	}
	return holds == (d.Relation == spec.In || d.Relation == spec.Together)
}

// node is a place in a proof tree, with the clusterings that it stands for.
type node struct {
	in      *spec.Instance
	path    []spec.Decision
	members []clustering // cheapest first
}

func root(in *spec.Instance) node {
	return node{in: in, path: in.Rules().Links, members: clusterings(in)}
}

func (nd node) child(d spec.Decision) node {
	members := slices.DeleteFunc(slices.Clone(nd.members), func(c clustering) bool { return !c.obeys(d) })
	return node{nd.in, append(slices.Clip(nd.path), d), members}
}

func (nd node) decided(relation spec.Relation, i int) bool {
	return slices.ContainsFunc(nd.path, func(d spec.Decision) bool {
		implied := relation == spec.In && d.Relation == spec.Together && (int(d.I) == i || int(d.J) == i)
		return implied || d.Relation == relation && int(d.I) == i
	})
}

// groups returns the groups as [spec.Multipliers] defines them, and the cost
// that the decisions have settled.
func (nd node) groups() (groups [][]int, paid int64) {
	first := make([]int, nd.in.N())
	for i := range first {
		first[i] = i
	}
	merge := func(i, j int) {
		kept, lost := min(first[i], first[j]), max(first[i], first[j])
		for l := range first {
			if first[l] == lost {
				first[l] = kept
			}
		}
	}
	for _, d := range nd.path {
		if d.Relation == spec.Together {
			merge(int(d.I), int(d.J))
		}
	}
	settled := nd.settled()
	for i := range first {
		g := slices.IndexFunc(groups, func(group []int) bool { return group[0] == first[i] })
		switch {
		case nd.decided(spec.Out, i):
			paid += nd.in.Penalty(i)
		case slices.Contains(settled, i):
			paid += nd.between(settled[:slices.Index(settled, i)], []int{i})
		case g < 0:
			paid += nd.certain(i)
			groups = append(groups, []int{i})
		default:
			paid += nd.between(groups[g], []int{i})
			groups[g] = append(groups[g], i)
		}
	}
	return groups, paid
}

func (nd node) settles() bool {
	return nd.in.K() == 1 && !nd.in.Signed() && !nd.in.Rules().Limits()
}

// settled lists the objects that are known to be in the only cluster.
func (nd node) settled() (objects []int) {
	for i := range nd.in.N() {
		if nd.settles() && nd.decided(spec.In, i) {
			objects = append(objects, i)
		}
	}
	return objects
}

// certain is what an object that is not settled pays, whether in or out.
func (nd node) certain(i int) int64 {
	if !nd.settles() {
		return 0
	}
	return min(nd.in.Penalty(i), nd.between(nd.settled(), []int{i}))
}

func (nd node) between(group, other []int) (weight int64) {
	for _, i := range group {
		for _, j := range other {
			weight += nd.in.Weight(i, j)
		}
	}
	return weight
}

func (nd node) keptApart(group, other []int) bool {
	return slices.ContainsFunc(nd.path, func(d spec.Decision) bool {
		i, j := int(d.I), int(d.J)
		return d.Relation == spec.Apart &&
			(slices.Contains(group, i) && slices.Contains(other, j) || slices.Contains(group, j) && slices.Contains(other, i))
	})
}
