package local

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/minsum/minsum/solvers/internal/budget"
	"github.com/minsum/minsum/solvers/internal/numeric/order"
	"github.com/minsum/minsum/solvers/internal/numeric/parallel"
)

const (
	// finest is the largest sample that is searched. Extending an even sample of
	// this size loses about a ten-thousandth of the cost.
	finest = 1 << 15
	// roughRefinement is the most by which a rough sample outnumbers the one before.
	roughRefinement = 3
	// carried, over a sample's size, is how many clusterings go on to it.
	carried = 40_000
)

// sorted lists the objects in an order from which even samples can be taken.
func (s search) sorted(ctx context.Context) []int {
	objects := rand.New(rand.NewPCG(s.seed, 0)).Perm(s.in.N())
	ctx, cancel := budget.Part(ctx, 4)
	defer cancel()
	order.Sort(ctx, s.in.Weights(), objects)
	return objects
}

// searchSamples returns a clustering of a sample, which is smaller if time runs
// short. It makes no pass over all pairs.
func (s search) searchSamples(ctx context.Context, order []int) (clustering, error) {
	k := s.in.K()
	size := min(len(order), max(coarsest, perCluster*k))
	lv, err := s.newLevel(evenly(order, size))
	if err != nil {
		return clustering{}, err
	}
	first, cancel := budget.Part(ctx, 2)
	defer cancel()
	population := s.start(first, lv)
	for most := min(finest, len(order), 2*maxSums/k); size < most && ctx.Err() == nil; {
		if size *= roughRefinement; 4*size > 3*most {
			size = most
		}
		refined := s.refineRoughly(ctx, population[:min(len(population), max(1, carried/size))], evenly(order, size))
		if len(refined) == 0 {
			break
		}
		population = refined
	}
	return population[0], nil
}

// refineRoughly carries the clusterings over to a larger sample, as time allows.
func (s search) refineRoughly(ctx context.Context, population []clustering, objects []int) []clustering {
	refined, inner := make([]clustering, len(population)), max(1, s.threads/len(population))
	parallel.For(s.threads, len(population), func(_, index int) {
		if ctx.Err() != nil {
			return
		}
		if r := s.newRough(ctx, objects, s.extend(ctx, population[index], objects, inner), inner); r != nil {
			r.descend(ctx)
			refined[index] = r.clustering()
		}
	})
	return ranked(slices.DeleteFunc(refined, func(c clustering) bool { return c.labels == nil }))
}

// searchLarge returns a label for each object.
func (s search) searchLarge(ctx context.Context) ([]int, error) {
	order := s.sorted(ctx)
	best, err := s.searchSamples(ctx, order)
	if err != nil {
		return nil, err
	}
	if held, better := s.holdShare(ctx, best); better {
		best = held
	}
	return s.labelAll(ctx, best, order), nil
}

// labelAll gives a label to each object, from a clustering of a sample or of all.
func (s search) labelAll(ctx context.Context, c clustering, all []int) []int {
	objects := c.objects
	if len(objects) < len(all) {
		objects, c.labels = all, s.extend(ctx, c, all, s.threads)
	}
	labels := make([]int, len(all))
	for t, i := range objects {
		labels[i] = c.labels[t]
	}
	return labels
}
