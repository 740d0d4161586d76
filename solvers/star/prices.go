package star

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/minsum/minsum/spec"
)

const (
	// patience is the number of steps without a better bound that halves the step.
	patience = 12
	// leastStep ends the search for prices.
	leastStep = 1.0 / 256
)

// choosePrices raises the bound by subgradient ascent: an object's price rises
// if none of the cheapest stars wants it, and falls if several do. Floats only
// propose prices here. The bound itself is always computed in integers.
func (s *search) choosePrices(ctx context.Context) ([]int64, error) {
	wanted := s.marginalCosts()
	var best []int64
	highest, step, stalled := int64(math.MinInt64), 1.0, 0
	// The enumeration grows with n and k, and so does the effort worth spending here.
	for range s.n * (s.k - 1) * (s.k - 1) {
		prices := s.clamp(wanted)
		cheapest, err := s.cheapestStars(ctx, prices)
		if err != nil {
			return nil, err
		}
		bound := sum(prices) + netCost(cheapest)
		if bound > highest {
			best, highest, stalled = prices, bound, 0
			if err := s.descend(ctx, starsOf(cheapest)); err != nil {
				return nil, err
			}
		} else if stalled++; stalled == patience {
			step, stalled = step/2, 0
		}
		slopes, norm := s.slopes(prices, cheapest)
		if highest > s.target() || step < leastStep || norm == 0 {
			break
		}
		for u, slope := range slopes {
			wanted[u] = float64(prices[u]) + step*float64(s.best.cost-bound)/norm*slope
		}
	}
	return best, nil
}

// marginalCosts estimates what each object adds to the best solution.
func (s *search) marginalCosts() []float64 {
	costs := make([]float64, s.n)
	for u := range costs {
		costs[u] = math.Inf(1)
	}
	for cluster, star := range s.best.stars {
		var spokes float64
		for u, label := range s.best.labels {
			if label == cluster {
				spokes += float64(s.weights.At(star.centre, u))
			}
		}
		for u := range costs {
			costs[u] = min(costs[u], spokes+float64(star.size)*float64(s.weights.At(star.centre, u)))
		}
	}
	return costs
}

// ceiling limits a price or a rebate, so that k·n of them cannot overflow.
func (s *search) ceiling() int64 { return spec.MaxTotal / int64(s.k) / int64(s.n) / 2 }

// clamp returns valid prices.
func (s *search) clamp(wanted []float64) []int64 {
	ceiling := float64(s.ceiling())
	prices := make([]int64, s.n)
	for u, price := range wanted {
		prices[u] = min(int64(max(0, min(price, ceiling))), s.penalties[u])
	}
	return prices
}

// slopes returns the subgradient of the bound, and its squared length.
func (s *search) slopes(prices []int64, cheapest []pricedStar) (slopes []float64, norm float64) {
	slopes = slices.Repeat([]float64{1}, s.n)
	keys, order := make([]int64, s.n), make([]int, s.n)
	for _, star := range cheapest {
		s.weights.Span(star.centre, 0, keys)
		for u, weight := range keys {
			keys[u], order[u] = int64(star.size)*weight-prices[u], u
		}
		slices.SortFunc(order, func(u, v int) int { return cmp.Or(cmp.Compare(keys[u], keys[v]), u-v) })
		for _, u := range order[:star.size] {
			slopes[u]--
		}
	}
	for u, slope := range slopes {
		if slope > 0 && prices[u] == s.penalties[u] {
			slopes[u] = 0
		}
		norm += slopes[u] * slopes[u]
	}
	return slopes, norm
}
