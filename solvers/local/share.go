package local

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/minsum/minsum/solvers/internal/numeric/parallel"
	"github.com/minsum/minsum/spec"
)

const (
	// fewOutliers is the count in a sample from which chance seldom moves it by a tenth.
	fewOutliers = 300
	// leastHeld is the fewest objects for which a dearer clustering may hold the share.
	// On fewer, the tree would put the cheaper one back.
	leastHeld = 3001
	// shareSurcharge is how much dearer it may be. That all shows in the gap.
	shareSurcharge = 0.02
)

// target is a count of outliers, with the counts that pass for it: those within a
// fifth, or within one object.
type target struct{ wanted, least, most int }

func newTarget(share float64, objects int) target {
	wanted := float64(share * float64(objects)) // the conversion forbids a fused multiply-add
	slack := max(1, wanted/5)
	return target{wanted: int(math.Round(wanted)), least: int(math.Ceil(wanted - slack)), most: int(wanted + slack)}
}

func (t target) reachedBy(out int) bool { return t.least <= out && out <= t.most }

// priceTail returns the penalty for a share that is too small to show in the sample.
// It prices many more objects on a few of the sample's, and the dearest on them all.
func (t tuner) priceTail(ctx context.Context, sample clustering) (int64, error) {
	objects := t.shuffled[:int(min(float64(t.in.N()), 2*fewOutliers/t.share))]
	wanted := newTarget(t.share, len(objects)).wanted
	witnesses := max(2, 2*passWork/t.weightWork()/len(objects)/t.in.K())
	objects, _, err := t.dearest(ctx, sample, objects, witnesses)
	if err != nil {
		return 0, err
	}
	_, prices, err := t.dearest(ctx, sample, objects[:min(len(objects), 4*wanted+100)], len(sample.objects))
	if err != nil {
		return 0, err
	}
	low, high := prices[min(wanted, len(prices)-1)], math.Inf(1)
	if wanted > 0 {
		high = prices[wanted-1]
	}
	penalty := min((low+high)/2, low+math.Abs(low)) * float64(t.in.N()) / float64(len(sample.objects))
	return t.bounded(penalty), nil
}

// dearest sorts the objects by the price of their cheapest cluster in the sample,
// which it judges by at most that many members of each.
func (t tuner) dearest(ctx context.Context, sample clustering, objects []int, most int) (sorted []int, prices []float64, err error) {
	clusters := members(sample.objects, sample.labels, t.in.K())
	var witnesses []int
	for _, cluster := range clusters {
		witnesses = append(witnesses, evenly(cluster, min(len(cluster), most))...)
	}
	// Weights are read fastest to a run of objects, so the witnesses are copied into one.
	weights, first := t.in.Weights(), len(witnesses)
	read := func(u int, row []int64) {
		for c, witness := range witnesses {
			row[c] = weights.At(objects[u], witness)
		}
	}
	if weights.Distance() != "" {
		if weights, err = weights.Select(slices.Concat(witnesses, objects)); err != nil {
			return nil, nil, err
		}
		read = func(u int, row []int64) { weights.Span(first+u, 0, row) }
	}
	cheapest, rows := slices.Repeat([]float64{math.Inf(1)}, len(objects)), parallel.Scratch[int64](t.threads, first)
	parallel.For(t.threads, len(objects), func(worker, u int) {
		if ctx.Err() != nil {
			return
		}
		row := rows[worker]
		read(u, row)
		for _, cluster := range clusters {
			var sum int64
			kept := min(len(cluster), most)
			for _, w := range row[:kept] {
				sum += w
			}
			cheapest[u], row = min(cheapest[u], float64(sum)*float64(len(cluster))/float64(max(kept, 1))), row[kept:]
		}
	})
	order := firstIntegers(len(objects))
	slices.SortFunc(order, func(u, v int) int { return cmp.Or(cmp.Compare(cheapest[v], cheapest[u]), u-v) })
	for _, u := range order {
		sorted, prices = append(sorted, objects[u]), append(prices, cheapest[u])
	}
	return sorted, prices, nil
}

func (t Tuning) reachedBy(c clustering) bool {
	return newTarget(t.share, len(c.labels)).reachedBy(countOutliers(c.labels))
}

// holdShare offers the tuning's clustering in place of one that misses the share,
// unless it is much dearer. That is for a share that lies in a jump, where the
// cheapest clustering misses it at every penalty.
func (s search) holdShare(ctx context.Context, found clustering) (held clustering, better bool) {
	t := s.tuning
	if t.weights == nil || s.in.N() < leastHeld || t.reachedBy(found) {
		return held, false
	}
	if held = t.sample; len(found.objects) > len(held.objects) {
		if refined := s.refine(ctx, []clustering{held}, found.objects); len(refined) > 0 {
			held = refined[0]
		}
	}
	growth := float64(len(found.objects)) / float64(len(held.objects))
	return held, t.reachedBy(held) && float64(held.cost)*growth*growth <= (1+shareSurcharge)*float64(found.cost)
}

func countOutliers(labels []int) (count int) {
	for _, label := range labels {
		if label == spec.Outlier {
			count++
		}
	}
	return count
}

func distance(a, b int) int { return max(a-b, b-a) }
