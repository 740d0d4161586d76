package local

import (
	"context"
	"slices"

	"github.com/minsum/minsum/solvers/internal/budget"
	"github.com/minsum/minsum/solvers/internal/numeric/cloud"
	"github.com/minsum/minsum/solvers/internal/numeric/order"
	"github.com/minsum/minsum/solvers/internal/numeric/parallel"
)

const (
	// finest is the largest sample that is searched. Extending an even sample of
	// this size loses about a ten-thousandth of the cost.
	finest = 1 << 15
	// refinement is the most by which a sample outnumbers the one before.
	refinement = 3
	// carried, over a sample's size, is how many clusterings go on to it.
	carried = 40_000
)

// searchSamples starts on a sample, unless the objects are few, and carries the best
// clusterings over to ever larger ones, as time allows. It makes no pass over all pairs.
func (s search) searchSamples(ctx context.Context) (clustering, error) {
	size, all, first := s.sampleSize(coarsest), firstIntegers(s.in.N()), ctx
	if size < len(all) {
		sorting, cancel := budget.Part(ctx, 4)
		defer cancel()
		all = order.ByCluster(sorting, s.in.Stated().Weights(), make([]int, len(all)))
		first, cancel = budget.Part(ctx, 2)
		defer cancel()
	}
	lv, err := s.newLevel(evenly(all, size))
	if err != nil {
		return clustering{}, err
	}
	population := s.start(first, lv)
	for most := min(finest, len(all), 2*maxSums/s.in.K()); size < most && ctx.Err() == nil; {
		if size *= refinement; 4*size > 3*most {
			size = most
		}
		refined := s.refine(ctx, population[:min(len(population), max(1, carried/size))], evenly(all, size))
		if len(refined) == 0 {
			break
		}
		population = refined
	}
	return population[0], nil
}

// complete returns a clustering of all objects, in their order and with its exact cost.
func (s search) complete(ctx context.Context, c clustering) clustering {
	whole := clustering{objects: firstIntegers(s.in.N()), labels: make([]int, s.in.N())}
	if len(c.objects) < s.in.N() {
		c.objects, c.labels = whole.objects, s.extend(ctx, c, whole.objects, s.threads)
	}
	for t, i := range c.objects {
		whole.labels[i] = c.labels[t]
	}
	whole.cost, _ = cloud.Cost(s.in, whole.labels, s.threads) // the search's own labels are valid
	return whole
}

// refine carries the clusterings over to a larger sample, as time allows.
func (s search) refine(ctx context.Context, population []clustering, objects []int) []clustering {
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
