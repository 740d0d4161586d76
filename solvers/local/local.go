// Package local finds good clusterings for any k and any weights, by iterated
// local search from several starts. It proves nothing about them.
//
// Large instances are searched on a sample first, and the best results
// are carried over to ever larger samples, so no n×n matrix is needed.
package local

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/minsum/minsum/solvers/internal/budget"
	"github.com/minsum/minsum/solvers/internal/numeric/cloud"
	"github.com/minsum/minsum/solvers/internal/numeric/parallel"
	"github.com/minsum/minsum/spec"
)

const (
	// maxSums limits the sums that the search keeps: k for each object of a sample.
	maxSums       = 1 << 25
	defaultStarts = 8
)

// Options steer [Search]. The zero value is ready to use.
type Options struct {
	// Seed picks the random starts. The thread count does not change them.
	Seed uint64
	// Threads limits the threads used; 0 means all.
	Threads int
	// Starts is the number of independent starts; 0 means 8.
	Starts int
	// Start is an optional clustering. The result never costs more.
	Start []int
	// Tuning, if it is from [Tune] on the same weights and k, and gave the instance
	// its penalty, lets the search go on from its clustering. On over 3,000 objects,
	// one that reaches the share is preferred to one that is up to 2% cheaper.
	Tuning Tuning
}

// clustering is a result on one level.
type clustering struct {
	*level
	labels []int
	cost   int64
}

// Search returns the cheapest clustering that it finds, and its cost. When the
// context ends, it returns the best so far. It fails if Start is not a
// clustering, or with [spec.ErrCondition] if k < n and min(n, 20·k)·k is above 2^25.
func Search(ctx context.Context, in *spec.Instance, o Options) (labels []int, cost int64, err error) {
	if t := o.Tuning; t.weights != in.Weights() || t.k != in.K() {
		o.Tuning = Tuning{}
	} else if o.Start == nil && len(t.sample.labels) == in.N() {
		o.Start = t.sample.labels
	}
	if o.Start != nil {
		if cost, err = in.Cost(o.Start); err != nil {
			return nil, 0, fmt.Errorf("the clustering to start from: %w", err)
		}
		labels = spec.Renumber(o.Start)
	}
	if in.K() >= in.N() {
		return firstIntegers(in.N()), 0, nil
	}
	if err := checkSums(in); err != nil {
		return nil, 0, err
	}
	s := search{in: in, large: budget.Large(in.Weights()), tuning: o.Tuning, starts: cmp.Or(max(o.Starts, 0), defaultStarts), seed: o.Seed, threads: parallel.Threads(o.Threads)}
	if s.large || in.N() > coarsest {
		s.cloud = cloud.New(in.Weights())
	}
	best, err := s.run(ctx, clustering{labels: labels, cost: cost})
	if err != nil {
		return nil, 0, err
	}
	var allOut int64
	for i := range in.N() {
		allOut += in.Penalty(i)
	}
	if allOut < best.cost {
		return slices.Repeat([]int{spec.Outlier}, in.N()), allOut, nil
	}
	return spec.Renumber(best.labels), best.cost, nil
}

type search struct {
	in      *spec.Instance
	cloud   *cloud.Cloud
	large   bool // exact weights are read only for the final cost
	tuning  Tuning
	starts  int
	seed    uint64
	threads int
}

func checkSums(in *spec.Instance) error {
	if size := min(in.N(), perCluster*in.K()); int64(size)*int64(in.K()) > maxSums {
		return fmt.Errorf("%w: min(n, %d·k)·k is %d·%d, past the limit of %d", spec.ErrCondition, perCluster, size, in.K(), maxSums)
	}
	return nil
}

// run returns the best clustering, which is no worse than any that is given.
func (s search) run(ctx context.Context, given clustering) (best clustering, err error) {
	if s.large {
		if best.labels, err = s.searchLarge(ctx); err == nil {
			best.cost, err = cloud.Cost(s.in, best.labels, s.threads)
		}
	} else {
		best, err = s.searchLevels(ctx, given)
	}
	if given.labels != nil && given.cost <= best.cost {
		best = given
	}
	return best, err
}

// searchLevels also improves on the given clustering, if there is one.
func (s search) searchLevels(ctx context.Context, given clustering) (clustering, error) {
	levels, err := s.newLevels()
	if err != nil {
		return clustering{}, err
	}
	population := s.start(ctx, levels[0])
	for _, lv := range levels[1:] {
		population = s.refine(ctx, population, lv)
	}
	best := population[0]
	if given.level = best.level; given.labels != nil {
		if polished, ok := s.improve(ctx, given, 0, 0, s.threads); ok && polished.cost <= best.cost {
			best = polished
		}
	}
	if held, better := s.holdShare(ctx, best); better {
		best.labels = s.labelAll(ctx, held, best.objects)
		best.cost = best.level.cost(best.labels)
	}
	return best, nil
}

func (s search) newChain(lv *level, index int) *chain {
	stream := uint64(len(lv.objects))<<32 | uint64(index)
	return &chain{best: newState(lv), rng: rand.New(rand.NewPCG(s.seed, stream))}
}

// kicks grows with the number of clusters to place, up to a budget of work.
func kicks(lv *level) int { return min(4+min(len(lv.objects)/4, 12)*lv.k, 300_000_000/kickWork(lv)) }

// kickWork is about how many stored weights a kick and its descent read.
func kickWork(lv *level) int {
	n := len(lv.objects)
	work := n * (4*n/lv.k + 10*lv.k)
	if lv.table == nil {
		work *= 4
	}
	return work
}

func (s search) start(ctx context.Context, lv *level) []clustering {
	population := make([]clustering, s.starts)
	parallel.For(s.threads, s.starts, func(_, index int) {
		if s.large && index >= s.threads && ctx.Err() != nil {
			return
		}
		c := s.newChain(lv, index)
		c.seed(ctx)
		c.run(ctx, kicks(lv))
		population[index] = clustering{level: lv, labels: c.best.labels, cost: c.best.cost}
	})
	return ranked(slices.DeleteFunc(population, func(c clustering) bool { return c.labels == nil }))
}

// refine carries the best of the population over to a larger level.
func (s search) refine(ctx context.Context, population []clustering, lv *level) []clustering {
	n := len(lv.objects)
	refined := make([]clustering, min(len(population), max(1, 32_000/n)))
	inner := max(1, s.threads/len(refined))
	parallel.For(s.threads, len(refined), func(_, index int) {
		extended := clustering{level: lv, labels: s.extend(ctx, population[index], lv.objects, inner)}
		var ok bool
		if refined[index], ok = s.improve(ctx, extended, index, kicks(lv), inner); !ok {
			extended.cost = lv.cost(extended.labels)
			refined[index] = extended
		}
	})
	return ranked(refined)
}

// improve runs a chain from the clustering, unless the context ends too soon.
func (s search) improve(ctx context.Context, from clustering, index, kicks, threads int) (clustering, bool) {
	c := s.newChain(from.level, index)
	if !c.best.adopt(ctx, from.labels, threads) {
		return clustering{}, false
	}
	c.run(ctx, kicks)
	return clustering{level: from.level, labels: c.best.labels, cost: c.best.cost}, true
}

// ranked sorts by cost, and drops repeats.
func ranked(population []clustering) []clustering {
	slices.SortStableFunc(population, func(a, b clustering) int { return cmp.Compare(a.cost, b.cost) })
	return slices.CompactFunc(population, func(a, b clustering) bool { return a.cost == b.cost })
}

func firstIntegers(n int) []int {
	integers := make([]int, n)
	for i := range integers {
		integers[i] = i
	}
	return integers
}
