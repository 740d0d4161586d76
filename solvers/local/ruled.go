package local

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/minsum/minsum/solvers/internal/budget"
	"github.com/minsum/minsum/solvers/internal/numeric/cloud"
	"github.com/minsum/minsum/solvers/internal/numeric/order"
	"github.com/minsum/minsum/solvers/internal/numeric/parallel"
	"github.com/minsum/minsum/spec"
)

// ErrNoneFound says that [Search] has met no clustering that obeys the rules. There may still be one.
var ErrNoneFound = errors.New("the local search found no clustering that obeys the rules")

const (
	// mostPrices limits the prices of a search under rules to 1 GB: k for each object.
	mostPrices = 1 << 27
	// ruledWork is about how many weights or prices one chain of kicks may read.
	ruledWork = 150_000_000
	// mostRepriced is the most objects whose prices follow each move exactly.
	mostRepriced = 1 << 15
)

// needsRules reports whether an instance is beyond the plain search, whose moves are all
// free, and whose kicks suppose that all k clusters are wanted.
func needsRules(in *spec.Instance) bool {
	return in.Rules().Forbids() || in.Signed() && (in.K() > in.N()/4 || in.K() > 32)
}

// searchUnderRules returns labels that obey the rules. Given labels, if any, need not.
func (s search) searchUnderRules(ctx context.Context, given []int) ([]int, error) {
	in, n := s.in, s.in.N()
	k := min(in.K(), max(n, 1))
	if !in.Rules().Limits() {
		k = min(k, max(1, maxSums/max(n, 1))) // a search for more would never end
	} else if int64(k)*int64(n) > mostPrices {
		return nil, fmt.Errorf("%w: under limits on sizes or outliers, n·k is %d·%d, past the limit of %d", spec.ErrCondition, n, k, mostPrices)
	}
	whole := newUnits(in, k)
	if whole == nil {
		return nil, ErrNoneFound
	}
	if alone := whole.byObject(firstIntegers(len(whole.members)), n); in.K() >= len(whole.members) && !in.Signed() && in.Obeys(alone) == nil {
		return alone, nil // only the pairs that must pay do
	}
	var best *placement
	if len(whole.members) <= tabulated && n <= budget.MostExact {
		whole.tabulate(in.Weights(), 1)
		best = s.runChains(ctx, whole, whole.byUnit(given))
	} else {
		best = s.placeBySample(ctx, whole, given)
	}
	if labels := whole.byObject(best.labels, n); in.Obeys(labels) == nil {
		return labels, nil
	}
	return nil, ErrNoneFound
}

// runChains returns the best of several runs of kicks on units whose weights are stored.
func (s search) runChains(ctx context.Context, u *units, given []int) *placement {
	n := len(u.members)
	if n == 0 {
		return newPlacement(u)
	}
	found := make([]*placement, starts)
	parallel.For(s.threads, starts, func(_, index int) {
		if index > 0 && ctx.Err() != nil {
			return
		}
		rng := rand.New(rand.NewPCG(s.seed, uint64(index)))
		best, trial := newPlacement(u), newPlacement(u)
		if index == 0 && given != nil {
			best.load(given)
		} else {
			best.seed(rng)
		}
		best.descend(ctx, rng)
		for kicks := 20 + min(n, 12*u.k); kicks > 0 && best.work+trial.work < ruledWork && ctx.Err() == nil; kicks-- {
			trial.copyFrom(best)
			trial.kick(rng)
			if trial.descend(ctx, rng); trial.compare(best) <= 0 {
				best, trial = trial, best
			}
		}
		found[index] = best
	})
	return slices.MinFunc(slices.DeleteFunc(found, func(p *placement) bool { return p == nil }), (*placement).compare)
}

// placeBySample searches a sample, which has no links, and prices the units by its clusters.
// It then works out their true prices, if they are few enough and there is time.
func (s search) placeBySample(ctx context.Context, whole *units, given []int) *placement {
	in, rng := s.in, rand.New(rand.NewPCG(s.seed, starts))
	early, cancel := budget.Part(ctx, 2)
	defer cancel()
	objects := evenly(order.ByCluster(early, in.Stated().Weights(), make([]int, in.N())), min(in.N(), max(coarsest, min(perCluster*whole.k, tabulated))))
	labels := s.runChains(early, whole.sample(in, objects), nil).labels
	if given != nil && in.Obeys(given) == nil {
		objects, labels = firstIntegers(in.N()), given
	}
	c, p := cloud.Paid(in), newPlacement(whole)
	// The second time, the sample is of the first result, and far larger.
	for round, most := range []int{coarsest, 16 * coarsest} {
		if round > 0 && (ctx.Err() != nil || in.N() <= mostRepriced) {
			break
		}
		p.estimate(c, in, objects, labels, 1+most/whole.k, s.threads)
		p.descend(ctx, rng)
		all := whole.byObject(p.labels, in.N())
		objects, labels = order.ByCluster(ctx, in.Stated().Weights(), all), make([]int, len(all))
		for t, i := range objects {
			labels[t] = all[i]
		}
	}
	if in.N() > mostRepriced {
		return p
	}
	whole.readOnDemand(c)
	exact := newPlacement(whole)
	for u := 0; u < len(p.labels) && ctx.Err() == nil; u++ {
		exact.move(u, p.labels[u])
	}
	if ctx.Err() != nil {
		return p
	}
	exact.descend(ctx, rng)
	if p.breach() < exact.breach() {
		return p
	}
	return exact
}
