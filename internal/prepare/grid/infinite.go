package grid

import (
	"context"
	"slices"

	"github.com/minsum/minsum/internal/decimal"
	"github.com/minsum/minsum/spec"
)

// Prohibit sets units[i] wherever stated[i] is infinite, and marks those objects.
// It returns nil if there are none, and [spec.ErrOverflow] if they do not fit.
//
// Each gets more than its positive weights to all other objects together. Moving it from
// the outliers into any cluster then lowers the cost, so no optimum leaves it
// out, and the optimum is that of the infinite penalty. They all get the same
// amount if that fits, as some algorithms need one penalty for all.
func Prohibit(ctx context.Context, w *spec.Weights, stated []decimal.Number, units []int64) ([]bool, error) {
	if !slices.Contains(stated, decimal.Infinity) {
		return nil, nil
	}
	bounds, err := rowBounds(ctx, w)
	if err != nil {
		return nil, err
	}
	infinite := make([]bool, len(stated))
	for i, penalty := range stated {
		infinite[i] = penalty == decimal.Infinity
	}
	for _, least := range []int64{slices.Max(bounds), 0} {
		room := spec.MaxTotal - w.Total()
		for i := 0; i < len(units) && room >= 0; i++ {
			if infinite[i] {
				units[i] = max(least, bounds[i]) + 1
			}
			room -= size(units[i])
		}
		if room >= 0 {
			return infinite, nil
		}
	}
	return nil, spec.ErrOverflow
}

// rowBounds returns at least the sum of each object's weights, and at most w.Total.
func rowBounds(ctx context.Context, w *spec.Weights) ([]int64, error) {
	if w.KnownMetric() {
		return boundsByDetour(w), nil
	}
	if bounds := BoundsByConstants(w); bounds != nil {
		return bounds, nil
	}
	sums, row := make([]int64, w.N()), make([]int64, w.N())
	for i := range sums {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		w.Span(i, 0, row[:i])
		for j, weight := range row[:i] {
			sums[i] += max(weight, 0)
			sums[j] += max(weight, 0)
		}
	}
	return sums, nil
}

// BoundsByConstants returns at least the sum of each object's weights, in linear
// time. It returns nil unless the distance has constants.
func BoundsByConstants(w *spec.Weights) []int64 {
	switch w.Distance() {
	case spec.Gapped:
		return spec.Uniform(w.N(), int64(w.N()-1)*slices.Max(w.Constants()))
	case spec.Arc:
		points := make([][]int64, w.N())
		for i := range points {
			points[i] = w.Point(i)
		}
		chords, _ := spec.Points(points, spec.Euclidean) // their total is half that of the arcs
		bounds := boundsByDetour(chords)
		for i := range bounds {
			bounds[i] *= 2
		}
		return bounds
	}
	return nil
}

// boundsByDetour takes linear time in a metric, where no weight exceeds the way
// through a hub. It tries three hubs, in case one is far from all the rest.
func boundsByDetour(w *spec.Weights) []int64 {
	n := w.N()
	bounds, row := spec.Uniform(n, w.Total()), make([]int64, n)
	for _, hub := range []int{0, n / 2, n - 1} {
		w.Span(hub, 0, row)
		var onward int64
		for _, weight := range row {
			onward += weight
		}
		// Object i goes to the hub n−1 times, and on to each object but itself.
		for i, weight := range row {
			if trips := int64(max(0, n-2)); weight <= spec.MaxTotal/max(1, trips) {
				bounds[i] = min(bounds[i], trips*weight+onward)
			}
		}
	}
	return bounds
}
