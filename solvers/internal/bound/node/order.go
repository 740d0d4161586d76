package node

import (
	"cmp"
	"slices"

	"github.com/minsum/minsum/spec"
)

// Order lists the objects so that neighbours in the list tend to be near each
// other: cluster by cluster, and within each by repeated halving. It needs
// weights only, not coordinates.
func Order(weights *spec.Weights, labels []int) []int {
	order := make([]int, len(labels))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int { return labels[j] - labels[i] })
	keys := make([]int64, len(labels))
	for rest := order; len(rest) > 0; {
		size := 1
		for size < len(rest) && labels[rest[size]] == labels[rest[0]] {
			size++
		}
		halve(weights, rest[:size], keys)
		rest = rest[size:]
	}
	return order
}

// halve sorts objects along the line between two distant ones, and recurses.
func halve(weights *spec.Weights, objects []int, keys []int64) {
	if len(objects) <= 4 {
		return
	}
	farthest := func(from int) int {
		return slices.MaxFunc(objects, func(i, j int) int { return cmp.Compare(weights.At(from, i), weights.At(from, j)) })
	}
	end := farthest(objects[0])
	start := farthest(end)
	for _, i := range objects {
		keys[i] = weights.At(start, i) - weights.At(end, i)
	}
	slices.SortFunc(objects, func(i, j int) int { return cmp.Or(cmp.Compare(keys[i], keys[j]), i-j) })
	halve(weights, objects[:len(objects)/2], keys)
	halve(weights, objects[len(objects)/2:], keys)
}
