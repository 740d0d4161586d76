package star

import (
	"cmp"
	"context"
	"slices"
)

// The bound gives each object a price π(u), from 0 to its penalty. Any solution
// then costs Σπ, plus p(u) − π(u) for each outlier, plus for each star its star
// cost less its members' prices. That last term is at least the star's net
// cost: the sum of the l smallest l·w(v,u) − π(u). Net costs do not depend on
// the other stars, so they rule out most choices without a transportation problem.

// pricedStar is a star with its net cost.
type pricedStar struct {
	star
	net int64
	rim int64 // the largest of the l terms of net
}

func starsOf(priced []pricedStar) []star {
	stars := make([]star, len(priced))
	for i, p := range priced {
		stars[i] = p.star
	}
	return stars
}

func byNet(a, b pricedStar) int {
	return cmp.Or(cmp.Compare(a.net, b.net), a.centre-b.centre, a.size-b.size)
}

// pricer finds the net costs of the stars around one centre at a time.
type pricer struct {
	*search
	prices  []int64
	dearest []int64 // dearest[l] sums the l highest prices

	row, keys []int64
	nearest   []int64 // nearest[l] sums the l smallest w(v,u)
	floor     []int64 // floor[l] is at most the net cost of size l
}

func (s *search) newPricer(prices []int64) *pricer {
	p := &pricer{
		search: s, prices: prices, dearest: make([]int64, s.n+1),
		row: make([]int64, s.n), keys: make([]int64, s.n), nearest: make([]int64, s.n+1), floor: make([]int64, s.n+1),
	}
	copy(p.keys, prices)
	slices.Sort(p.keys)
	for l := range s.n {
		p.dearest[l+1] = p.dearest[l] + p.keys[s.n-1-l]
	}
	return p
}

// scan visits the stars around a centre that could be part of an improvement
// and have a net cost of at most limit. Each visit returns the limit from then on.
func (p *pricer) scan(ctx context.Context, centre int, limit int64, visit func(pricedStar) int64) error {
	largest := p.load(centre)
	for size := 1; size <= largest; size++ {
		if p.floor[size] > limit {
			continue
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		p.raiseFloors(size, largest)
		if p.floor[size] <= limit {
			limit = visit(pricedStar{star{centre, size}, p.floor[size], p.keys[size-1]})
		}
	}
	return ctx.Err()
}

// load turns to a new centre, and returns the largest size at which its star
// cost alone can be within the target. Up to there no sum can overflow.
func (p *pricer) load(centre int) int {
	p.weights.Span(centre, 0, p.row)
	copy(p.keys, p.row)
	slices.Sort(p.keys)
	for size := 1; size <= p.n; size++ {
		p.nearest[size] = p.nearest[size-1] + p.keys[size-1]
		if p.nearest[size] > p.target()/int64(size) {
			return size - 1
		}
		p.floor[size] = int64(size)*p.nearest[size] - p.dearest[size]
	}
	return p.n
}

// raiseFloors makes the floor of one size exact. It raises those of the larger
// sizes too: their members pay the same keys, and (l − size)·w(v,u) on top.
func (p *pricer) raiseFloors(size, largest int) {
	for u, weight := range p.row {
		p.keys[u] = int64(size)*weight - p.prices[u]
	}
	slices.Sort(p.keys)
	var sum int64
	for t, key := range p.keys[:largest] {
		sum += key
		if l := t + 1; l >= size {
			p.floor[l] = max(p.floor[l], sum+int64(l-size)*p.nearest[l])
		}
	}
}

// cheapestStars returns the stars of least total net cost, at most k of them,
// with distinct centres, cheapest first.
func (s *search) cheapestStars(ctx context.Context, prices []int64) ([]pricedStar, error) {
	p := s.newPricer(prices)
	var cheapest []pricedStar
	for centre := range s.n {
		limit := int64(-1)
		if len(cheapest) == s.k {
			limit = cheapest[s.k-1].net - 1
		}
		var found pricedStar
		err := p.scan(ctx, centre, limit, func(better pricedStar) int64 {
			found = better
			return better.net - 1
		})
		if found.size > 0 {
			at, _ := slices.BinarySearchFunc(cheapest, found, byNet)
			cheapest = slices.Insert(cheapest, at, found)
			cheapest = cheapest[:min(len(cheapest), s.k)]
		}
		if err != nil {
			return cheapest, err
		}
	}
	return cheapest, nil
}

func sum(amounts []int64) int64 {
	var total int64
	for _, amount := range amounts {
		total += amount
	}
	return total
}

func netCost(stars []pricedStar) int64 {
	var total int64
	for _, star := range stars {
		total += star.net
	}
	return total
}
