package local

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/minsum/minsum/spec"
)

const (
	// penaltySample is the most objects on which a penalty is tuned exactly.
	penaltySample = 3000
	// penaltyRounds limits how often a fresh search tests the penalty.
	penaltyRounds = 6
)

// Tuning is a penalty for a share of outliers, with what its search has learnt.
type Tuning struct {
	Penalty int64

	weights *spec.Weights
	k       int
	share   float64
	sample  clustering // leaves out that share at this penalty; empty on a small instance
}

// Penalty returns the penalty that [Tune] finds.
func Penalty(ctx context.Context, weights *spec.Weights, k int, share float64, o Options) (int64, error) {
	t, err := Tune(ctx, weights, k, share, o)
	return t.Penalty, err
}

// Tune searches for one penalty at which a good clustering into k clusters
// leaves out about the given share of the objects. The count of outliers can
// jump as the penalty changes, so the share is not always reached. When the
// context ends, it returns the nearest so far. It ignores [Options.Start].
func Tune(ctx context.Context, weights *spec.Weights, k int, share float64, o Options) (Tuning, error) {
	if !(share >= 0 && share <= 1) {
		return Tuning{}, fmt.Errorf("the share of outliers is %v, but must be between 0 and 1", share)
	}
	n := weights.N()
	highest := (spec.MaxTotal - weights.Total()) / int64(max(n, 1))
	if k < 1 {
		return Tuning{}, fmt.Errorf("k is %d, but must be at least 1", k)
	}
	if k >= n {
		return Tuning{Penalty: min(1, highest)}, nil
	}
	s, err := newSearch(testInstance(weights, k, 0), o)
	if err != nil {
		return Tuning{}, err
	}
	if n > max(penaltySample, perCluster*k) || s.large {
		return s.tuneOnSamples(ctx, share, highest)
	}

	wanted := int(math.Round(share * float64(n)))
	penalty, nearest, leastMiss := min(typicalPenalty(weights, k), highest), int64(0), math.MaxInt
	o.Start, o.Starts = nil, 4
	for round := range penaltyRounds {
		s.in = testInstance(weights, k, penalty)
		if o.Start, _, err = Search(ctx, s.in, o); err != nil {
			return Tuning{}, err
		}
		if miss := distance(countOutliers(o.Start), wanted); miss < leastMiss {
			nearest, leastMiss = penalty, miss
		}
		if leastMiss <= wanted/25 || round == penaltyRounds-1 || ctx.Err() != nil {
			break
		}
		if penalty, o.Start, err = s.bisect(ctx, o.Start, wanted, highest); err != nil {
			return Tuning{}, err
		}
	}
	return Tuning{Penalty: nearest}, nil
}

// testInstance takes a k and a penalty that are known to be within the limits.
func testInstance(weights *spec.Weights, k int, penalty int64) *spec.Instance {
	in, _ := spec.New(weights, k, spec.Uniform(weights.N(), penalty), 0)
	return in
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

// bisect halves the range of the penalty, following it with descents from the clustering.
func (s search) bisect(ctx context.Context, labels []int, wanted int, highest int64) (int64, []int, error) {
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
