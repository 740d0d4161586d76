package search

import (
	"context"
	"slices"

	"github.com/minsum/minsum/internal/binding"
	"github.com/minsum/minsum/internal/prepare"
	"github.com/minsum/minsum/internal/prepare/grid"
	"github.com/minsum/minsum/solvers/local"
	"github.com/minsum/minsum/spec"
)

// Share returns the share of outliers to choose a penalty for, or nil if the data
// keeps its own.
func Share(data *prepare.Dataset, asked *float64) *float64 {
	switch {
	case data.Weights.N() == 0:
		return nil
	case asked != nil:
		return new(*asked)
	case data.Penalties == nil:
		return new(binding.DefaultOutliers)
	}
	return nil
}

// Price gives the data a penalty for a share of outliers. It is part of the problem,
// so the context must not end at the time limit.
func Price(ctx context.Context, data *prepare.Dataset, share float64, o local.Options) (*prepare.Dataset, local.Tuning, error) {
	if data.Rules.None() && !data.Weights.Signed() {
		chosen, err := penalty(ctx, data.Weights, data.K, share, o)
		return data.WithPenalty(chosen.Penalty), chosen, err
	}
	if share == 0 {
		priced, err := data.WithoutOutliers(ctx)
		return priced, local.Tuning{}, err
	}
	in, err := data.Unpriced()
	if err != nil {
		return nil, local.Tuning{}, err
	}
	o.Masses = data.Rules.Masses
	chosen, err := local.Tune(ctx, in.Weights(), data.K, share, o)
	// Below 0, leaving out one object loosens the hold on the next, until none is left.
	return data.WithPenalty(roundedUp(max(0, chosen.Penalty)/data.MassUnit(), 10_000)), local.Tuning{}, err
}

// penalty is short enough to retype.
func penalty(ctx context.Context, weights *spec.Weights, k int, share float64, o local.Options) (chosen local.Tuning, err error) {
	highest := (spec.MaxTotal - weights.Total()) / int64(max(1, weights.N()))
	if share == 0 {
		chosen.Penalty = min(keepingAll(weights, k), highest)
	} else {
		chosen, err = local.Tune(ctx, weights, k, share, o)
	}
	if short := roundedUp(chosen.Penalty, 10_000); short <= highest {
		chosen.Penalty = short
	}
	return chosen, err
}

// keepingAll returns a penalty above what the cheapest of k clusters can ask of
// any object, so that no search is needed, however short the time.
func keepingAll(weights *spec.Weights, k int) int64 {
	if bounds := grid.BoundsByConstants(weights); bounds != nil {
		return slices.Max(bounds)/int64(k) + 1
	}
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
