package grid

import (
	"hash/maphash"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/minsum/minsum/internal/decimal"
	"github.com/minsum/minsum/spec"
)

// pair stands for count pairs of objects, at the distance of i and j in the
// user's numbers.
type pair struct {
	i, j            int
	distance, count float64
}

// distinct stands for the count objects that have the same coordinates.
type distinct struct{ object, count int }

// drawPairs lists the distinct objects in a fixed random order, and pairs that
// stand for all pairs. Repeated values, such as a placeholder, can thus neither
// crowd the others out of the sample nor be missed by it.
func (p *problem) drawPairs() {
	n, seed := len(p.Kept), maphash.MakeSeed()
	places := make(map[uint64]int, n)
	for i := range n {
		key := uint64(i)
		if p.Coordinates != nil {
			key = 0
		}
		for _, column := range p.Coordinates {
			key = key*31 + maphash.Comparable(seed, column[i])
		}
		if _, seen := places[key]; !seen {
			places[key], p.distinct = len(p.distinct), append(p.distinct, distinct{object: i})
		}
		p.distinct[places[key]].count++
	}
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(p.distinct), func(i, j int) { p.distinct[i], p.distinct[j] = p.distinct[j], p.distinct[i] })

	size := max(128, int(768/math.Sqrt(float64(max(2, len(p.Coordinates))))))
	stride := (len(p.distinct) + size - 1) / size
	var sample []distinct
	for place, d := range p.distinct {
		if d.count*size > n {
			sample = append(sample, d)
		} else if place%stride == 0 {
			sample = append(sample, distinct{d.object, d.count * stride})
		}
	}
	p.sampled, p.pairs = stride > 1, make([]pair, 0, len(sample)*len(sample)/2)
	for place, a := range sample {
		for _, b := range sample[:place] {
			i, j := min(a.object, b.object), max(a.object, b.object)
			p.pairs = append(p.pairs, pair{i, j, p.exact(i, j), float64(a.count) * float64(b.count)})
		}
	}
}

// exact returns the distance of objects i < j in the user's numbers, to 14 digits.
func (p *problem) exact(i, j int) float64 {
	switch {
	case p.Measured != nil:
		return p.Measured(i, j)
	case p.Formula != nil:
		return float64(p.Formula(i, j))
	case p.Coordinates == nil:
		return math.Abs(p.Triangle[j][i].Float())
	}
	p.sides = p.sides[:0]
	for _, column := range p.Coordinates {
		p.sides = append(p.sides, decimal.Difference(column[i], column[j]))
	}
	return Length(p.sides, p.distance)
}

// Length returns the distance of two points from the differences of their
// coordinates. Only a square can overflow, and none above 0 becomes 0.
func Length(sides []float64, distance spec.Distance) float64 {
	var longest, sum, squares float64
	for _, side := range sides {
		longest, sum = max(longest, math.Abs(side)), sum+math.Abs(side)
	}
	if distance == spec.Manhattan {
		return sum
	}
	if distance == spec.Chebyshev || longest == 0 {
		return longest
	}
	for _, side := range sides {
		squares += float64((side / longest) * (side / longest)) // the conversion forbids a fused multiply-add
	}
	if distance == spec.SquaredEuclidean {
		return max(longest*longest*squares, math.SmallestNonzeroFloat64)
	}
	return longest * math.Sqrt(squares)
}

// estimateOptimum returns two amounts in the user's numbers. The optimum is
// likely to be above the first, and above the second even if the penalty that is
// yet to be chosen leaves out the farthest objects.
//
// Among any k+1 objects, one is left out or two share a cluster. So over random
// choices of them, the mean of the least such payment, times the number of
// objects or pairs that it stands for, is a lower bound.
func (p *problem) estimateOptimum() (likely, wary float64) {
	const draws, mostObjects, work = 64, 1500, 1 << 20
	n, size := len(p.distinct), min(p.k+1, mostObjects)
	if n <= p.k {
		return 0, 0
	}
	objects := float64(n) / float64(p.k+1)
	pairs := objects * float64(n-1) / float64(p.k) * float64(size) / float64(p.k+1) * float64(size) / float64(p.k+1)
	rng, order := rand.New(rand.NewPCG(2, 2)), slices.Clone(p.distinct[:min(n, draws*size)])
	var payments []float64
	count := min(draws, 1+work/(size*size*max(1, len(p.Coordinates))))
	for range count {
		least := math.MaxFloat64
		for a := range size {
			b := a + rng.IntN(len(order)-a)
			order[a], order[b] = order[b], order[a]
			i := order[a].object
			if p.Penalties != nil && !p.Penalties[i].IsZero() {
				least = min(least, p.Penalties[i].Float()*objects)
			}
			for _, other := range order[:a] {
				least = min(least, p.exact(min(i, other.object), max(i, other.object))*pairs)
			}
		}
		if likely += least / float64(count); least > 0 {
			payments = append(payments, least)
		}
	}
	if slices.Sort(payments); payments == nil {
		return 0, 0
	}
	return likely, min(likely, payments[len(payments)/4])
}
