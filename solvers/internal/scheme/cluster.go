package scheme

import (
	"context"
	"slices"
)

// Cluster is a set C of objects, with its true cost.
type Cluster struct {
	// Distance holds w(v,C) for every object v.
	Distance []int64

	search *Search
	member []bool
	cost   int64
}

// Empty returns a new cluster with no members.
func (s *Search) Empty() *Cluster {
	c := &Cluster{search: s, Distance: make([]int64, s.In.N()), member: make([]bool, s.In.N())}
	for v := range c.member {
		c.cost += s.In.Penalty(v)
	}
	return c
}

// Clone returns an independent copy.
func (c *Cluster) Clone() *Cluster {
	return &Cluster{search: c.search, Distance: slices.Clone(c.Distance), member: slices.Clone(c.member), cost: c.cost}
}

// Add puts in objects that are not yet members, in O(n) time each.
func (c *Cluster) Add(ctx context.Context, objects []int) error {
	for _, v := range objects {
		if err := ctx.Err(); err != nil {
			return err
		}
		c.Toggle(v)
	}
	return nil
}

// Toggle adds v, or removes it if it is a member.
func (c *Cluster) Toggle(v int) {
	c.cost = c.toggledCost(v)
	c.member[v] = !c.member[v]
	row := c.search.Row(v)
	distance := c.Distance[:len(row)]
	if c.member[v] {
		for u, weight := range row {
			distance[u] += weight
		}
		return
	}
	for u, weight := range row {
		distance[u] -= weight
	}
}

func (c *Cluster) toggledCost(v int) int64 {
	if c.member[v] {
		return c.cost - c.Distance[v] + c.search.In.Penalty(v)
	}
	return c.cost + c.Distance[v] - c.search.In.Penalty(v)
}

// Offer makes the cluster the search's answer if it is the cheapest so far.
func (c *Cluster) Offer() { c.offerWith(c.cost, nil) }

// OfferToggled offers the cluster with v toggled, without changing it.
func (c *Cluster) OfferToggled(v int) { c.offerWith(c.toggledCost(v), []int{v}) }

func (c *Cluster) offerWith(cost int64, toggled []int) {
	s := c.search
	if cost >= s.bestCost {
		return
	}
	s.bestCost = cost
	copy(s.best, c.member)
	for _, v := range toggled {
		s.best[v] = !s.best[v]
	}
}

// EachExtension visits every cluster that adds to c one prefix of each list,
// empty prefixes included. It leaves c as it was, and so must visit.
func (c *Cluster) EachExtension(ctx context.Context, lists [][]int, visit func(*Cluster) error) error {
	if len(lists) == 0 {
		return visit(c)
	}
	err := c.EachExtension(ctx, lists[1:], visit)
	if err != nil || len(lists[0]) == 0 {
		return err
	}
	grown := c.Clone()
	for t := 0; t < len(lists[0]) && err == nil; t++ {
		if err = grown.Add(ctx, lists[0][t:t+1]); err == nil {
			err = grown.EachExtension(ctx, lists[1:], visit)
		}
	}
	return err
}

// OfferPrefixes offers every cluster made of one prefix of each list. The
// prefixes of the longest list are scored in constant time each.
func (s *Search) OfferPrefixes(ctx context.Context, lists [][]int) error {
	lists = slices.Clone(lists)
	slices.SortStableFunc(lists, func(a, b []int) int { return len(a) - len(b) })
	others, longest := lists[:len(lists)-1], lists[len(lists)-1]
	steps, err := s.prefixSteps(ctx, longest)
	if err != nil {
		return err
	}
	return s.Empty().EachExtension(ctx, others, func(c *Cluster) error {
		cost, least, length := c.cost, c.cost, 0
		for t, step := range steps {
			if cost += step + c.Distance[longest[t]]; cost < least {
				least, length = cost, t+1
			}
		}
		c.offerWith(least, longest[:length])
		return nil
	})
}

// prefixSteps returns the change in cost as each object joins those before it.
// It stops once their weight alone matches the best cost so far.
func (s *Search) prefixSteps(ctx context.Context, list []int) ([]int64, error) {
	steps := make([]int64, 0, len(list))
	var inside int64
	for t := 0; t < len(list) && inside < s.bestCost; t++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		var distance int64
		row := s.Row(list[t])
		for _, u := range list[:t] {
			distance += row[u]
		}
		inside += distance
		steps = append(steps, distance-s.In.Penalty(list[t]))
	}
	return steps, nil
}

// PrefixWork bounds the work of OfferPrefixes on one list per penalty value.
func (s *Search) PrefixWork() Work {
	n := float64(s.In.N())
	if n == 0 {
		return 0
	}
	extensions := 1 / float64(slices.Max(s.ClassSizes)+1)
	for _, size := range s.ClassSizes {
		extensions *= float64(size + 1)
	}
	return Steps(n*n/2 + 2*n*extensions)
}
