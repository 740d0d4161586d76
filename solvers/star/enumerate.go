package star

import (
	"cmp"
	"context"
	"slices"
)

// enumeration is the paper's loop over centres and sizes. It leaves out only
// choices whose bound is above the target.
type enumeration struct {
	*search
	candidates []pricedStar // by net cost
	outside    []int64      // outside[m] sums the m smallest p(u) − π(u)
	chosen     []pricedStar
	row, least []int64
}

// enumerate finds the least star cost, whatever the prices: good ones only save time.
func (s *search) enumerate(ctx context.Context, prices []int64) error {
	cheapest, err := s.cheapestStars(ctx, prices)
	if err != nil {
		return err
	}
	e := &enumeration{search: s, outside: make([]int64, s.n+1), row: make([]int64, s.n), least: make([]int64, s.n)}
	limit := s.target() - sum(prices) - netCost(cheapest[:min(len(cheapest), s.k-1)])
	p := s.newPricer(prices)
	for centre := range s.n {
		err := p.scan(ctx, centre, limit, func(candidate pricedStar) int64 {
			e.candidates = append(e.candidates, candidate)
			return limit
		})
		if err != nil {
			return err
		}
	}
	slices.SortFunc(e.candidates, byNet)

	for u, price := range prices {
		e.outside[u+1] = s.penalties[u] - price
	}
	slices.Sort(e.outside)
	for m := range s.n {
		e.outside[m+1] += e.outside[m]
	}
	return cmp.Or(e.extend(ctx, len(e.candidates), s.n, sum(prices)), ctx.Err())
}

// extend tries the stars chosen so far, and then adds each of the first count
// candidates in turn. So the choices among the cheapest candidates come first.
// The bound is Σπ plus the net costs of the chosen stars.
func (e *enumeration) extend(ctx context.Context, count, outliers int, bound int64) error {
	if bound+e.outside[outliers] <= e.target() && e.jointBound() <= e.target() {
		e.try(ctx, starsOf(e.chosen))
	}
	depth := len(e.chosen)
	if depth == e.k || count == 0 {
		return nil
	}
	// No further star lowers the bound by more than the first candidate does.
	others := int64(e.k-depth-1) * min(0, e.candidates[0].net)
	for t, next := range e.candidates[:count] {
		if bound+next.net+others > e.target() {
			break
		}
		if next.size > outliers || slices.ContainsFunc(e.chosen, func(p pricedStar) bool { return p.centre == next.centre }) {
			continue
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		e.chosen = append(e.chosen, next)
		if err := e.extend(ctx, t, outliers-next.size, bound+next.net); err != nil {
			return err
		}
		e.chosen = e.chosen[:depth]
	}
	return nil
}

// jointBound sees what net costs cannot: that the chosen stars want the same
// objects. Each star sells its places at a fixed rebate, and each object takes
// its cheapest place whatever the sizes. Any rebates give a true bound.
func (e *enumeration) jointBound() int64 {
	var rebates int64
	least, ceiling := e.least, e.ceiling()
	copy(least, e.penalties)
	for _, star := range e.chosen {
		size, rebate := int64(star.size), max(-ceiling, min(star.rim, ceiling))
		rebates += size * rebate
		e.weights.Span(star.centre, 0, e.row)
		for u, weight := range e.row[:len(least)] {
			least[u] = min(least[u], size*weight-rebate)
		}
	}
	return sum(least) + rebates
}
