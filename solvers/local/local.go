// Package local finds good clusterings for any k and any weights, by iterated
// local search from several starts. It proves nothing about them.
// Under rules, its clusterings obey them.
//
// Large instances are searched on a sample first, and the best results
// are carried over to ever larger samples, so no n×n matrix is needed.
package local

import (
	"cmp"
	"context"
	"errors"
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
	maxSums = 1 << 25
	starts  = 8
)

// Options steer [Search]. The zero value is ready to use.
type Options struct {
	// Seed picks the random starts. The thread count does not change them.
	Seed uint64
	// Threads limits the threads used; 0 means all.
	Threads int
	// Start is an optional clustering. The result never costs more, unless Start breaks
	// a rule: it is then only a hint.
	Start []int
	// Tuning, if it is from [Tune] on the same weights and k, and gave the instance
	// its penalty, lets the search go on from its clustering. On over 3,000 objects,
	// one that reaches the share is preferred to one that is up to 2% cheaper.
	Tuning Tuning
	// Masses is for [Tune], if the weights are those that pairs pay under masses.
	Masses []int64
}

// clustering is a result on some objects, or on all.
type clustering struct {
	objects, labels []int
	cost            int64
}

// Search returns the cheapest clustering that it finds, and its cost. When the
// context ends, it returns the best so far. It fails if Start is not a
// clustering, or with [spec.ErrCondition] if k < n and min(n, 20·k)·k is above 2^25.
// The labels obey the rules, or else it fails with [ErrNoneFound].
func Search(ctx context.Context, in *spec.Instance, o Options) (labels []int, cost int64, err error) {
	if t := o.Tuning; t.weights != in.Weights() || t.k != in.K() {
		o.Tuning = Tuning{}
	} else if o.Start == nil && len(t.sample.labels) == in.N() {
		o.Start = t.sample.labels
	}
	var given []int
	if o.Start != nil {
		if cost, err = in.Cost(o.Start); err != nil && !errors.Is(err, spec.ErrRule) {
			return nil, 0, fmt.Errorf("the clustering to start from: %w", err)
		}
		if given = spec.Renumber(o.Start); err == nil {
			labels = given
		}
	}
	if apart := firstIntegers(in.N()); in.K() >= in.N() && !in.Signed() && in.Obeys(apart) == nil {
		return apart, 0, nil
	}
	s := search{in: in, tuning: o.Tuning, seed: o.Seed, threads: parallel.Threads(o.Threads)}
	best, err := s.find(ctx, given)
	if labels != nil && (errors.Is(err, ErrNoneFound) || err == nil && cost <= best.cost) {
		best, err = clustering{labels: labels, cost: cost}, nil
	}
	if err != nil {
		return nil, 0, err
	}
	allOut := slices.Repeat([]int{spec.Outlier}, in.N())
	if cost, err := in.Cost(allOut); err == nil && cost < best.cost {
		return allOut, cost, nil
	}
	return spec.Renumber(best.labels), best.cost, nil
}

// find runs the search that suits the instance.
func (s search) find(ctx context.Context, given []int) (best clustering, err error) {
	if needsRules(s.in) {
		if best.labels, err = s.searchUnderRules(ctx, given); err == nil {
			best.cost, err = cloud.Cost(s.in, best.labels, s.threads)
		}
		return best, err
	}
	if err := checkSums(s.in); err != nil {
		return best, err
	}
	if s.in.N() > coarsest {
		s.cloud = cloud.Paid(s.in)
	}
	return s.run(ctx, given)
}

type search struct {
	in      *spec.Instance
	cloud   *cloud.Cloud // nil if the objects are few
	tuning  Tuning
	seed    uint64
	threads int
}

func checkSums(in *spec.Instance) error {
	if size := min(in.N(), perCluster*in.K()); int64(size)*int64(in.K()) > maxSums {
		return fmt.Errorf("%w: min(n, %d·k)·k is %d·%d, past the limit of %d", spec.ErrCondition, perCluster, size, in.K(), maxSums)
	}
	return nil
}

// run returns a clustering of all objects, with its exact cost. Unless a pass over all
// pairs is too dear, it also descends from the given labels, if there are any.
func (s search) run(ctx context.Context, given []int) (best clustering, err error) {
	if best, err = s.searchSamples(ctx); err != nil {
		return best, err
	}
	exact, sampled := !budget.Large(s.in.Stated().Weights()), s.sampleSize(coarsest) < s.in.N()
	if exact && sampled {
		best = s.complete(ctx, best)
		best = s.polish(ctx, best, best.labels, 2)
	}
	if exact && given != nil {
		best = s.polish(ctx, best, given, 0)
	}
	if held, holds := s.holdShare(ctx, best); holds {
		return s.complete(ctx, held), nil
	}
	if !exact && sampled {
		best = s.complete(ctx, best)
	}
	return best, nil
}

// polish descends from labels for all objects, and runs so many chains from there. It
// returns the best of their results and the rival.
func (s search) polish(ctx context.Context, rival clustering, labels []int, chains int) clustering {
	lv, _ := s.newLevel(rival.objects) // only a sample can fail
	settled, found := newState(lv), make([]clustering, chains)
	settled.load(ctx, labels)
	settled.descend(ctx)
	parallel.For(s.threads, chains, func(_, index int) {
		c := s.newChain(lv, index)
		c.best.copyFrom(settled)
		c.run(ctx, kicks(lv))
		found[index] = c.best.clustering()
	})
	return ranked(slices.Concat(found, []clustering{settled.clustering(), rival}))[0]
}

// sampleSize takes all the objects where that is hardly more.
func (s search) sampleSize(size int) int {
	if size = max(size, perCluster*s.in.K()); 3*size > 2*s.in.N() {
		return s.in.N()
	}
	return size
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
	population := make([]clustering, starts)
	parallel.For(s.threads, starts, func(_, index int) {
		if s.cloud != nil && index >= s.threads && ctx.Err() != nil {
			return
		}
		c := s.newChain(lv, index)
		c.seed(ctx)
		c.run(ctx, kicks(lv))
		population[index] = c.best.clustering()
	})
	return ranked(slices.DeleteFunc(population, func(c clustering) bool { return c.labels == nil }))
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
