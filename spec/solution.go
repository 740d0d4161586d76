package spec

import (
	"context"
	"fmt"
	"runtime"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
)

// Outlier is the label of an object that is left out. Clusters count from 0.
const Outlier = -1

// Cost returns the cost of a clustering, given as one label per object. It
// fails if there are too many or too few labels, if one is outside -1..k-1, or
// if they break a rule.
func (in *Instance) Cost(labels []int) (int64, error) {
	return in.CostContext(context.Background(), labels)
}

// CostContext is [Instance.Cost], which takes O(n²) time, for a caller who may
// want to stop it. It then returns the context's error.
func (in *Instance) CostContext(ctx context.Context, labels []int) (int64, error) {
	if len(labels) != in.N() {
		return 0, fmt.Errorf("there are %d labels for %d objects", len(labels), in.N())
	}
	var cost atomic.Int64
	clusters := map[int][]int{}
	for i, label := range labels {
		if label < Outlier || label >= in.k {
			return 0, fmt.Errorf("object %d has label %d, outside -1..%d", i, label, in.k-1)
		}
		if label == Outlier {
			cost.Add(in.penalties[i])
		} else {
			clusters[label] = append(clusters[label], i)
		}
	}
	if err := in.Obeys(labels); err != nil {
		return 0, err
	}
	for _, members := range clusters {
		if err := in.weights.addWithin(ctx, members, &cost); err != nil {
			return 0, err
		}
	}
	return cost.Load(), nil
}

// addWithin adds the weights among the members to the sum. A large cluster takes
// all cores, and tiles of members that stay in the cache.
func (w *Weights) addWithin(ctx context.Context, members []int, sum *atomic.Int64) error {
	const tile = 512
	span := func(t, from int, dst []int64) {
		for u := range dst {
			dst[u] = w.At(members[t], members[from+u])
		}
	}
	if w.points != nil {
		span = w.points.gather(members).span
	} else if w.base != nil && w.base.points != nil {
		gathered := w.base.points.gather(members)
		span = func(t, from int, dst []int64) {
			gathered.span(t, from, dst)
			for u, weight := range dst {
				dst[u] = w.adjust(members[t], members[from+u], weight)
			}
		}
	}
	workers := min(runtime.GOMAXPROCS(0), 1+len(members)/tile)
	work := func(worker int) {
		row, found := make([]int64, min(tile, len(members))), int64(0)
		for first := worker * tile; first < len(members); first += workers * tile {
			for t := first; t < len(members) && ctx.Err() == nil; t++ {
				earlier := row[:min(tile, t-first)]
				span(t, first, earlier)
				for _, weight := range earlier {
					found += weight
				}
			}
		}
		sum.Add(found)
	}
	var running sync.WaitGroup
	for worker := 1; worker < workers; worker++ {
		running.Go(func() { work(worker) })
	}
	work(0)
	running.Wait()
	return ctx.Err()
}

// Renumber returns the same clustering with its clusters numbered from 0 in
// order of first appearance.
func Renumber(labels []int) []int {
	numbers := map[int]int{Outlier: Outlier}
	renumbered := make([]int, len(labels))
	for i, label := range labels {
		if _, seen := numbers[label]; !seen {
			numbers[label] = len(numbers) - 1
		}
		renumbered[i] = numbers[label]
	}
	return renumbered
}

// Gap returns (cost − bound) / cost, and 0 when the cost is 0. It is for
// display: a clustering is proved optimal only when the two integers are equal.
func Gap(cost, bound int64) float64 {
	if cost == 0 {
		return 0
	}
	return float64(cost-bound) / float64(cost)
}

// Decimal writes units × 10^-precision exactly, with no exponent and no
// trailing zeros after the point.
func Decimal(units int64, precision int) string {
	digits, negative := strings.CutPrefix(strconv.FormatInt(units, 10), "-")
	switch {
	case units == 0:
	case precision <= 0:
		digits += strings.Repeat("0", -precision)
	default:
		digits = strings.Repeat("0", max(0, precision+1-len(digits))) + digits
		point := len(digits) - precision
		digits = strings.TrimSuffix(digits[:point]+"."+strings.TrimRight(digits[point:], "0"), ".")
	}
	if negative {
		return "-" + digits
	}
	return digits
}
