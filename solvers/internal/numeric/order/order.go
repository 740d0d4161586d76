// Package order lists objects so that neighbours in the list tend to be near each
// other. It needs weights only, not coordinates. If a context ends, the order is
// only rougher.
package order

import (
	"cmp"
	"context"
	"slices"

	"github.com/minsum/minsum/spec"
)

// ByCluster lists the objects, one or more, cluster by cluster, with the outliers last, and sorts
// each by repeated halving. Every tenth is then a far more even sample than a random tenth.
func ByCluster(ctx context.Context, weights *spec.Weights, labels []int) []int {
	clusters := make([][]int, slices.Max(labels)+2)
	for i, label := range labels {
		clusters[label+1] = append(clusters[label+1], i)
	}
	keys := make([]int64, len(labels))
	for _, members := range clusters {
		halve(ctx, weights, members, keys)
	}
	slices.Reverse(clusters)
	return slices.Concat(clusters...)
}

// halve sorts objects along the line between two distant ones, and recurses.
func halve(ctx context.Context, weights *spec.Weights, objects []int, keys []int64) {
	if len(objects) <= 4 || ctx.Err() != nil {
		return
	}
	// In a large set, the farthest of a few is far enough, and seldom a stray.
	const whole, tried = 512, 16
	candidates := objects
	if len(objects) > whole {
		candidates = make([]int, tried)
		for t := range candidates {
			candidates[t] = objects[t*len(objects)/tried]
		}
	}
	farthest := func(from int) int {
		return slices.MaxFunc(candidates, func(i, j int) int { return cmp.Compare(weights.At(from, i), weights.At(from, j)) })
	}
	end := farthest(objects[0])
	start := farthest(end)
	for _, i := range objects {
		keys[i] = weights.At(start, i) - weights.At(end, i)
	}
	slices.SortFunc(objects, func(i, j int) int { return cmp.Or(cmp.Compare(keys[i], keys[j]), i-j) })
	halve(ctx, weights, objects[:len(objects)/2], keys)
	halve(ctx, weights, objects[len(objects)/2:], keys)
}
