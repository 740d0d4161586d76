package minsum

import (
	"context"
	"fmt"
	"strconv"

	"github.com/minsum/minsum/solvers"
	"github.com/minsum/minsum/solvers/local"
	"github.com/minsum/minsum/spec"
)

// shareToReach returns the share of outliers to choose a penalty for, or nil if
// the problem keeps its own.
func (p *Problem) shareToReach(asked *float64) *float64 {
	switch {
	case p.N() == 0:
		return nil
	case asked != nil:
		return new(*asked)
	case p.data.Penalties == nil:
		return new(DefaultOutliers)
	}
	return nil
}

// settle returns the problem with a penalty, and its instance. The search for
// a penalty takes at most a sixth of the time left.
func (p *Problem) settle(ctx context.Context, o SearchOptions) (*Problem, *spec.Instance, error) {
	if share := p.shareToReach(o.Outliers); share != nil {
		ctx, cancel := o.aimed(ctx)
		defer cancel()
		ctx, cancel = partOf(ctx, 6)
		defer cancel()
		o.Progress.stage("choosing a penalty")
		chosen, err := choosePenalty(ctx, p.data.Weights, p.K(), *share, o.forSolvers())
		if err != nil {
			return nil, nil, fmt.Errorf("%s: choosing a penalty: %w", p.source, err)
		}
		p = p.with(p.data.WithPenalty(chosen.Penalty))
		p.outliers, p.tuning = share, chosen
	}
	in, err := p.Instance()
	return p, in, err
}

// choosePenalty finds a penalty for a share that is short enough to retype.
func choosePenalty(ctx context.Context, weights *spec.Weights, k int, share float64, o solvers.Options) (chosen local.Tuning, err error) {
	highest := (spec.MaxTotal - weights.Total()) / int64(max(1, weights.N()))
	if share == 0 {
		chosen.Penalty = min(keepingAll(weights, k), highest)
	} else {
		chosen, err = local.Tune(ctx, weights, k, share, local.Options{Seed: o.Seed, Threads: o.Threads})
	}
	if short := roundedUp(chosen.Penalty, 10_000); short <= highest {
		chosen.Penalty = short
	}
	return chosen, err
}

// keepingAll returns a penalty above what the cheapest of k clusters can ask of
// any object, so that no search is needed, however short the time.
func keepingAll(weights *spec.Weights, k int) int64 {
	row := make([]int64, weights.N())
	var most int64
	for i := range row {
		weights.Span(i, 0, row)
		var sum, farthest int64
		for _, w := range row {
			sum, farthest = sum+w, max(farthest, w)
		}
		if weights.KnownMetric() && farthest <= spec.MaxTotal/int64(len(row)) {
			// Every object reaches the others by way of this one.
			return (sum+farthest*int64(len(row)))/int64(k) + 1
		}
		most = max(most, sum)
	}
	return most/int64(k) + 1
}

// roundedUp keeps the leading digits of a number that stay below a power of ten.
func roundedUp(number, power int64) int64 {
	scale := int64(1)
	for number/scale >= power {
		scale *= 10
	}
	return (number + scale - 1) / scale * scale
}

func percent(share float64) string { return strconv.FormatFloat(100*share, 'g', 12, 64) + "%" }
