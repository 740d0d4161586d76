package smt

import (
	"context"
	"math/rand/v2"

	"github.com/minsum/minsum/spec"
)

const restarts = 200

// guess tries to beat a clustering by local search from random starts. It only
// saves queries: no verdict depends on it.
func guess(ctx context.Context, in *spec.Instance, best []int, bestCost int64) ([]int, int64) {
	random := rand.New(rand.NewPCG(1, 1))
	for try := 0; try < restarts && ctx.Err() == nil; try++ {
		labels := make([]int, in.N())
		for i := range labels {
			labels[i] = random.IntN(min(in.K(), in.N())+1) - 1
		}
		settle(in, labels)
		if cost, err := in.Cost(labels); err == nil && cost < bestCost {
			best, bestCost = spec.Renumber(labels), cost
		}
	}
	return best, bestCost
}

// settle moves one object at a time while that lowers the cost and obeys the
// rules, and returns the change in cost.
func settle(in *spec.Instance, labels []int) (change int64) {
	prices := make([]int64, min(in.K(), in.N())+1) // by label + 1
	for moved := true; moved; {
		moved = false
		for i := range labels {
			clear(prices)
			for j, label := range labels {
				prices[label+1] += in.Weight(i, j)
			}
			prices[spec.Outlier+1] = in.Penalty(i)
			for place, price := range prices {
				before := labels[i]
				if price >= prices[before+1] {
					continue
				}
				if labels[i] = place - 1; in.Obeys(labels) != nil {
					labels[i] = before
				} else {
					change, moved = change+price-prices[before+1], true
				}
			}
		}
	}
	return change
}
