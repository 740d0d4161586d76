package local

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/minsum/minsum/spec"
)

// chain is one run of iterated local search: kick, descend, keep if no worse.
type chain struct {
	best, trial *state
	rng         *rand.Rand
	distances   []int64
}

// seed starts each cluster at one object, far from the earlier ones.
func (c *chain) seed(ctx context.Context) {
	s, n := c.best, len(c.best.labels)
	nearest := slices.Repeat([]int64{math.MaxInt64}, n)
	for cluster := range s.k {
		centre := c.rng.IntN(n)
		for range 2 {
			if rival := c.rng.IntN(n); nearest[rival] > nearest[centre] {
				centre = rival
			}
		}
		s.move(centre, cluster)
		for j, w := range s.row(centre, s.scratch) {
			nearest[j] = min(nearest[j], w)
		}
	}
	// Nearest first, so that each cluster grows outward from its centre.
	order := c.rng.Perm(n)
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(nearest[i], nearest[j]) })
	for _, i := range order {
		// With stored weights this is quick, and far better than no clusters.
		if s.table == nil && ctx.Err() != nil {
			return
		}
		if cluster := s.alternative(i, spec.Outlier); s.labels[i] == spec.Outlier && s.price(i, cluster) < s.penalties[i] {
			s.move(i, cluster)
		}
	}
}

func (c *chain) run(ctx context.Context, kicks int) {
	c.best.descend(ctx)
	if kicks > 0 {
		c.trial = newState(c.best.level)
	}
	for ; kicks > 0 && (c.best.cost > 0 || c.best.signed) && ctx.Err() == nil; kicks-- {
		c.trial.copyFrom(c.best)
		c.kick()
		c.trial.descend(ctx)
		if c.trial.cost <= c.best.cost {
			c.best, c.trial = c.trial, c.best
		}
	}
}

// kick either moves a whole cluster to a new site, or hands a small
// neighbourhood over to its next-best place.
func (c *chain) kick() {
	s := c.trial
	centre, typical := c.rng.IntN(len(s.labels)), 1+len(s.labels)/s.k
	if c.rng.IntN(2) == 0 {
		c.gather(centre, 1+c.rng.IntN(1+typical/3), s.alternative(centre, s.labels[centre]))
		return
	}
	cluster := c.rng.IntN(s.k)
	for i, label := range s.labels {
		if label == cluster {
			s.move(i, s.alternative(i, cluster))
		}
	}
	c.gather(centre, 1+typical/4+c.rng.IntN(1+typical/3), cluster)
}

// gather gives the label to the count objects nearest to the centre.
func (c *chain) gather(centre, count, label int) {
	s := c.trial
	c.distances = append(c.distances[:0], s.row(centre, s.scratch)...)
	radius := slices.Sorted(slices.Values(c.distances))[min(count, len(s.labels))-1]
	s.move(centre, label)
	offset := c.rng.IntN(len(s.labels)) // breaks ties in no fixed order
	for t := range s.labels {
		i := (t + offset) % len(s.labels)
		if count > 1 && i != centre && c.distances[i] <= radius {
			s.move(i, label)
			count--
		}
	}
}
