package worst

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/minsum/minsum/internal/worst/cone"
	"github.com/minsum/minsum/solvers"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify"
)

// PaperAlgorithms lists those that [FindInPaper] takes.
var PaperAlgorithms = []string{string(solvers.PD), string(solvers.UC), string(solvers.Star)}

// SuitedTo narrows a class to the instances that an algorithm of the paper is meant for.
func (c Class) SuitedTo(name string) Class {
	c.Metric = c.Metric || name != string(solvers.PD)
	c.UniformPenalty = c.UniformPenalty || name == string(solvers.UC)
	return c
}

// FindInPaper is [Find] for an algorithm of the paper, on the part of the class
// that is suited to it. Each example is confirmed with the ordinary solver.
func FindInPaper(ctx context.Context, class Class, name string) (*Result, error) {
	algorithm, s := solvers.Algorithm(name), &search{Class: class.SuitedTo(name)}
	switch {
	case !slices.Contains(PaperAlgorithms, name):
		return nil, fmt.Errorf("unknown algorithm %q: use one of %v", name, PaperAlgorithms)
	case class.K != 1 && algorithm != solvers.Star:
		return nil, fmt.Errorf("%s needs k = 1, but k is %d", name, class.K)
	}
	s.solve = func(ctx context.Context, point []int64) ([]int, error) {
		in, err := s.instance(point)
		if err != nil {
			return nil, err
		}
		c, err := solvers.Solve(ctx, in, solvers.Options{Algorithm: algorithm, Threads: 1})
		if err == nil {
			err = cmp.Or(ctx.Err(), verify.Check(ctx, in, c)) // a run that was cut short is not the algorithm's
		}
		if err != nil {
			return nil, err
		}
		return c.Labels, nil
	}
	return s.find(ctx, func(all region) error {
		switch algorithm {
		case solvers.PD:
			return s.explore(ctx, all, []Procedure{s.Procedure(primalDual)})
		case solvers.UC:
			return s.explore(ctx, all, s.balls())
		}
		return s.exploreStars(ctx, all)
	})
}

func primalDual(weights [][]Number, slack []Number, _ int) []int {
	labels := make([]int, len(slack))
	for i := range slack {
		for j := i + 1; j < len(slack); j++ {
			paid := slack[i].Min(slack[j]).Min(weights[i][j])
			slack[i], slack[j] = slack[i].Sub(paid), slack[j].Sub(paid)
		}
		if !(Number{}).Less(slack[i]) {
			labels[i] = spec.Outlier
		}
	}
	return labels
}

// balls has a procedure for each offer of UC. The balls of no object, of one and
// of all cost the same round any centre.
func (c Class) balls() (procedures []Procedure) {
	for size := range c.N + 1 {
		for centre := range c.N {
			if centre == 0 || size > 1 && size < c.N {
				procedures = append(procedures, func(r *Run) ([]int, error) { return c.ball(r, centre, size), nil })
			}
		}
	}
	return procedures
}

// ball selects the nearest objects, or the farthest if those are fewer, so as to
// compare little. Ties go to the lower index. An object at distance 0 may stand in
// for the centre, as in a metric that changes no cost.
func (c Class) ball(r *Run, centre, size int) []int {
	labels := slices.Repeat([]int{spec.Outlier}, c.N)
	if size == 0 {
		return labels
	}
	distance := c.weights(r, centre)
	var others []int
	for v := range c.N {
		if v != centre {
			others = append(others, v)
		}
	}
	labels[centre] = 0
	for wanted := size - 1; wanted > 0 && wanted < len(others); {
		taking, extreme := 2*wanted <= len(others), 0
		for at := 1; at < len(others); at++ {
			if distance[others[at]].Less(distance[others[extreme]]) == taking {
				extreme = at
			}
		}
		if taking {
			labels[others[extreme]], wanted, size = 0, wanted-1, size-1
		}
		others = slices.Delete(others, extreme, extreme+1)
	}
	for _, v := range others[:size-1] {
		labels[v] = 0
	}
	return labels
}

// starChoice is a clustering, and its star cost for some centres.
type starChoice struct {
	labels []int
	cost   []int64
}

// exploreStars takes each choice of clusters and centres in turn to have the
// least star cost. That covers every way to break ties.
func (s *search) exploreStars(ctx context.Context, all region) error {
	var choices []starChoice
	for _, labels := range s.rivals {
		s.eachStarCost(labels, nil, func(cost []int64) { choices = append(choices, starChoice{labels, cost}) })
	}
	for _, chosen := range choices {
		r := all
		for _, other := range choices {
			if !slices.Equal(other.cost, chosen.cost) {
				r.ties = append(r.ties, cone.Inequality{Form: s.Combine(1, other.cost, -1, chosen.cost)})
			}
		}
		var err error
		if r.Cone, err = all.With(r.ties...); r.Cone != nil {
			err = s.offer(ctx, r, chosen.labels, nil)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// eachStarCost gives the remaining clusters distinct centres, which need not be members.
func (c Class) eachStarCost(labels, centres []int, visit func([]int64)) {
	if len(centres) <= slices.Max(labels) {
		for centre := range c.N {
			if !slices.Contains(centres, centre) {
				c.eachStarCost(labels, append(centres, centre), visit)
			}
		}
		return
	}
	cost, sizes := c.form(), make([]int64, len(centres))
	for _, label := range labels {
		if label != spec.Outlier {
			sizes[label]++
		}
	}
	for v, label := range labels {
		if label == spec.Outlier {
			cost[c.penalty(v)]++
		} else if centres[label] != v {
			cost[pair(v, centres[label])] += sizes[label]
		}
	}
	visit(cost)
}
