package local

import (
	"context"
	"math"
	"slices"

	"github.com/minsum/minsum/solvers/internal/budget"
	"github.com/minsum/minsum/spec"
)

// shareSurcharge is how much more a clustering may cost for reaching the share.
// It all shows in the gap.
const shareSurcharge = 0.02

// tuneOnSamples searches as [Search] will, but stops at a smaller sample, and
// follows that clustering to the penalty that reaches the share. It goes on while
// a fresh search there leads to a better one. Its first round is brief.
func (s search) tuneOnSamples(ctx context.Context, share float64, highest int64) (Tuning, error) {
	weights, k := s.in.Weights(), s.in.K()
	s.large = true
	order := s.sorted(ctx)
	size := coarsest * roughRefinement
	if s.cloud.Quick() {
		size *= roughRefinement
	}
	objects := evenly(order, min(len(order), max(size, perCluster*k)))
	few, err := weights.Select(evenly(order, min(len(order), max(coarsest, perCluster*k))))
	if err != nil {
		return Tuning{}, err
	}
	wanted, each := int(math.Round(share*float64(len(objects)))), float64(len(order))/float64(len(objects))
	limited := func(penalty float64) int64 { return min(int64(min(penalty, spec.MaxTotal)), highest) }
	best := Tuning{weights: weights, k: k, share: share, Penalty: limited(float64(typicalPenalty(few, k)) * float64(len(order)) / float64(few.N()))}
	leastInside := math.Inf(1)
	for round, starts := 0, 2; round < penaltyRounds && (round == 0 || ctx.Err() == nil); round, starts = round+1, defaultStarts {
		s.in = testInstance(weights, k, best.Penalty)
		part, cancel := budget.Part(ctx, 2)
		found, err := s.searchSamples(part, order, starts, len(objects))
		if cancel(); err != nil {
			return Tuning{}, err
		}
		// Without a first clustering there would be nothing to go by.
		pricing := ctx
		if round == 0 {
			pricing = context.WithoutCancel(ctx)
		}
		if len(found.objects) < len(objects) {
			found.labels = s.extend(ctx, found, objects, s.threads)
		}
		r := s.newRough(pricing, objects, found.labels, s.threads)
		if r == nil {
			break
		}
		r.descend(ctx)
		stable := best.reachedBy(r.labels)
		penalty, sample := r.reach(ctx, wanted), r.clustering()
		// This is about what its clusters would cost with just that many left out.
		inside := float64(sample.cost) - penalty*float64(wanted)
		if best.reachedBy(best.sample.labels) && (inside >= leastInside || !best.reachedBy(sample.labels)) {
			break
		}
		if best.Penalty, best.sample, leastInside = limited(each*penalty), sample, inside; stable && round > 0 {
			break
		}
	}
	return best, nil
}

// reach returns about the penalty at which that many stay out, and moves there.
func (r *rough) reach(ctx context.Context, wanted int) float64 {
	const steps = 30
	cheapest := make([]float32, len(r.labels))
	for step := 0; ; step++ {
		for t := range cheapest {
			cheapest[t] = math.MaxFloat32
			for _, prices := range r.prices[1:] {
				cheapest[t] = min(cheapest[t], prices[t])
			}
		}
		slices.Sort(cheapest)
		out, last := countOutliers(r.labels), len(cheapest)-1
		if step > 0 && (distance(out, wanted) <= wanted/50 || step == steps || ctx.Err() != nil) {
			return float64(r.prices[0][0])
		}
		// Prices grow with the objects that are in.
		aim := cheapest[max(last-wanted, 0)]
		if kept := float32(len(cheapest) - out); kept > 0 {
			aim *= float32(len(cheapest)-wanted) / kept
		}
		if step > 0 {
			aim = (aim + r.prices[0][0]) / 2
		}
		for t := range r.prices[0] {
			r.prices[0][t] = max(aim, 1)
		}
		r.descend(ctx)
	}
}

// reachedBy allows a sixth of the share, as a sample's may differ from that of all.
func (t Tuning) reachedBy(labels []int) bool {
	wanted := t.share * float64(len(labels))
	return len(labels) > 0 && math.Abs(float64(countOutliers(labels))-wanted) <= max(1, wanted/6)
}

// holdShare offers the tuning's clustering in place of one that misses the share,
// unless it is much dearer. That is for a share that lies in a jump, where the
// cheapest clustering misses it at every penalty.
func (s search) holdShare(ctx context.Context, found clustering) (held clustering, better bool) {
	t := s.tuning
	if t.reachedBy(found.labels) || !t.reachedBy(t.sample.labels) {
		return held, false
	}
	if held = t.sample; len(found.objects) > len(held.objects) {
		if refined := s.refineRoughly(ctx, []clustering{held}, found.objects); len(refined) > 0 && t.reachedBy(refined[0].labels) {
			held = refined[0]
		}
	}
	growth := float64(len(found.objects)) / float64(len(held.objects))
	return held, float64(held.cost)*growth*growth <= (1+shareSurcharge)*float64(found.cost)
}
