package local

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/minsum/minsum/solvers/internal/budget"
	"github.com/minsum/minsum/spec"
)

const (
	// penaltySample is the most objects on which a penalty is tuned exactly.
	penaltySample = 3000
	// penaltyRounds limits how often a fresh search tests the penalty.
	penaltyRounds = 6
)

// Penalty searches for one penalty at which a good clustering into k clusters
// leaves out about the given share of the objects. The count of outliers can
// jump as the penalty changes, so the share is not always reached. When the
// context ends, it returns the nearest so far. It ignores [Options.Start].
func Penalty(ctx context.Context, weights *spec.Weights, k int, share float64, o Options) (int64, error) {
	if !(share >= 0 && share <= 1) {
		return 0, fmt.Errorf("the share of outliers is %v, but must be between 0 and 1", share)
	}
	n := weights.N()
	highest := (spec.MaxTotal - weights.Total()) / int64(max(n, 1))
	if k < 1 {
		return 0, fmt.Errorf("k is %d, but must be at least 1", k)
	}
	if k >= n {
		return min(1, highest), nil
	}
	s, err := newSearch(testInstance(weights, k, 0), o)
	if err != nil {
		return 0, err
	}
	if n > max(penaltySample, perCluster*k) || s.large {
		return s.penaltyBySamples(ctx, share, highest)
	}

	wanted := int(math.Round(share * float64(n)))
	penalty, nearest, leastMiss := min(typicalPenalty(weights, k), highest), int64(0), math.MaxInt
	o.Start, o.Starts = nil, 4
	for round := range penaltyRounds {
		s.in = testInstance(weights, k, penalty)
		if o.Start, _, err = Search(ctx, s.in, o); err != nil {
			return 0, err
		}
		if miss := distance(countOutliers(o.Start), wanted); miss < leastMiss {
			nearest, leastMiss = penalty, miss
		}
		if leastMiss <= wanted/25 || round == penaltyRounds-1 || ctx.Err() != nil {
			break
		}
		if penalty, o.Start, err = s.tune(ctx, o.Start, wanted, highest); err != nil {
			return 0, err
		}
	}
	return nearest, nil
}

// testInstance takes a k and a penalty that are known to be within the limits.
func testInstance(weights *spec.Weights, k int, penalty int64) *spec.Instance {
	in, _ := spec.New(weights, k, spec.Uniform(weights.N(), penalty), 0)
	return in
}

// penaltyBySamples searches as [Search] will, but stops at a smaller sample. It
// then follows that clustering to the penalty that reaches the share, and tests
// whether a fresh search finds a cheaper one there. Its first round is brief.
func (s search) penaltyBySamples(ctx context.Context, share float64, highest int64) (int64, error) {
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
		return 0, err
	}
	wanted, each := int(math.Round(share*float64(len(objects)))), float64(len(order))/float64(len(objects))
	limited := func(penalty float64) int64 { return min(int64(min(penalty, spec.MaxTotal)), highest) }
	penalty := limited(float64(typicalPenalty(few, k)) * float64(len(order)) / float64(few.N()))
	var kept *rough
	var low, high tangent
	for round, starts := 0, 2; round < penaltyRounds && (kept == nil || ctx.Err() == nil); round, starts = round+1, defaultStarts {
		s.in = testInstance(weights, k, penalty)
		part, cancel := budget.Part(ctx, 2)
		found, err := s.searchSamples(part, order, starts, len(objects))
		if cancel(); err != nil {
			return 0, err
		}
		// Without a first clustering there would be nothing to go by.
		pricing := ctx
		if kept == nil {
			pricing = context.WithoutCancel(ctx)
		}
		if len(found.objects) < len(objects) {
			found.labels = s.extend(ctx, found, objects, s.threads)
		}
		r := s.newRough(pricing, objects, found.labels, s.threads)
		if r == nil {
			break
		}
		if r.descend(ctx); kept != nil && (distance(countOutliers(r.labels), wanted) <= wanted/12 || r.clustering().cost >= kept.clustering().cost+kept.clustering().cost/200) {
			break
		}
		if at := (tangent{float64(r.prices[0][0]), float64(r.clustering().cost), float64(countOutliers(r.labels))}); at.outliers > float64(wanted) {
			low = at
		} else {
			high = at
		}
		penalty, kept = limited(each*bracketed(r.reach(ctx, wanted), low, high)), r
	}
	return penalty, nil
}

// tangent is a clustering's cost at a penalty. Its outliers are the slope.
type tangent struct{ penalty, cost, outliers float64 }

// bracketed keeps a proposal well between a penalty that left out too many and one
// that left out too few. A proposal outside shows that the share lies in a jump
// between two clusterings, so the answer is where they cost the same.
func bracketed(proposal float64, low, high tangent) float64 {
	inset := (high.penalty - low.penalty) / 8
	if low.penalty == 0 || inset <= 0 || low.penalty+inset < proposal && proposal < high.penalty-inset {
		return proposal
	}
	crossing := (high.cost - high.outliers*high.penalty - low.cost + low.outliers*low.penalty) / (low.outliers - high.outliers)
	return min(max(crossing, low.penalty), high.penalty)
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

// typicalPenalty is the median weight from an object to its n/k nearest.
func typicalPenalty(weights *spec.Weights, k int) int64 {
	n := weights.N()
	row, sums := make([]int64, n), make([]int64, min(n, 15))
	for t := range sums {
		weights.Span(t*n/len(sums), 0, row)
		slices.Sort(row)
		for _, w := range row[:max(2, n/k)] {
			sums[t] += w
		}
	}
	slices.Sort(sums)
	return max(1, sums[len(sums)/2])
}

// tune bisects on the penalty, following it with descents from the clustering.
func (s search) tune(ctx context.Context, labels []int, wanted int, highest int64) (int64, []int, error) {
	in := s.in
	lv, err := s.newLevel(firstIntegers(in.N()))
	if err != nil {
		return 0, nil, err
	}
	base, trial := newState(lv), newState(lv)
	best, leastMiss := in.Penalty(0), distance(countOutliers(labels), wanted)
	if !base.adopt(ctx, labels, 1) {
		return best, labels, nil
	}
	trial.copyFrom(base)
	low, high := int64(0), highest+1
	for penalty := best; leastMiss > 0 && high-low > 1+low/1000 && ctx.Err() == nil; {
		if countOutliers(trial.labels) > wanted {
			low, penalty = penalty, min(2*penalty+1, penalty+(high-penalty)/2)
		} else {
			high, penalty = penalty, low+(penalty-low)/2
		}
		copy(lv.penalties, spec.Uniform(in.N(), penalty))
		trial.copyFrom(base)
		trial.descend(ctx)
		if miss := distance(countOutliers(trial.labels), wanted); miss < leastMiss {
			best, leastMiss, labels = penalty, miss, slices.Clone(trial.labels)
		}
	}
	return best, labels, nil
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
