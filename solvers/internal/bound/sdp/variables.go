package sdp

import (
	"math"
	"slices"

	"github.com/minsum/minsum/solvers/internal/bound/cuts"
	"github.com/minsum/minsum/solvers/internal/numeric/kernel"
)

// variables is the flat vector that the optimiser sees: the groups' vectors, the
// origin, and the prices of the limits and of the cuts. Each part is scaled so that the formula
// curves about equally along all of them, which stands in for a preconditioner.
type variables struct {
	*model
	values []float32

	limits      *limits
	cuts        []cuts.Set
	board       *cuts.Board // whose groups they name
	priceUnit   float32
	priceScales []float32 // per cut
}

func (v *variables) originAt() int { return v.count * v.rank }
func (v *variables) limitsAt() int { return (v.count + 1) * v.rank }

func (v *variables) pricesAt() int {
	count, _ := v.limits.variables()
	return v.limitsAt() + count
}

func (v *variables) vectorScale(g int) float32 {
	return float32(math.Sqrt(float64(v.inverseSizes[g])))
}

// originScale is low because the origin meets every group.
func (v *variables) originScale() float32 {
	return float32(math.Sqrt(v.perCluster/float64(v.node.K)) / 2)
}

// priceScale grows with the pairs of objects over which a price is spread.
func (v *variables) priceScale(groups []int32) float32 {
	var sum, squares float32
	for _, g := range groups {
		inverse := v.board.InverseSizes[g]
		sum, squares = sum+inverse, squares+inverse*inverse
	}
	return v.priceUnit / float32(math.Sqrt(float64(max(sum*sum-squares, 1e-12))))
}

// damping shortens a direction's vectors along the origin. Each cluster's vectors
// sum to about minus the origin, so a move that way shifts all of a row's reduced
// weights alike, and the formula curves far more along it than across it.
func (v *variables) damping() func(direction []float32) {
	const kept = 0.02 // from 0.01 to 0.03 do alike
	axis := slices.Clone(v.values[v.originAt():v.limitsAt()])
	square := kernel.Dot(axis, axis)
	if cuts.Small(v.count) || !(square > 1e-20) {
		return nil
	}
	return func(direction []float32) {
		for vector := range slices.Chunk(direction[:v.limitsAt()], v.rank) {
			kernel.Combine(vector, 1, vector, (kept-1)*kernel.Dot(vector, axis)/square, axis)
		}
	}
}

// load sets the variables from a point.
func (v *variables) load(p *Point) {
	v.values = make([]float32, v.pricesAt())
	for g := range v.count {
		vector := p.vectors[g*v.rank:][:v.rank]
		kernel.Combine(v.values[g*v.rank:][:v.rank], 1/v.vectorScale(g), vector, 0, vector)
	}
	kernel.Combine(v.values[v.originAt():v.limitsAt()], 1/v.originScale(), p.origin, 0, p.origin)
	v.limits.load(v.values[v.limitsAt():], p.limits)
	v.priceUnit = 1
	v.setCuts(p.cuts)
}

// setCuts replaces the cuts and their prices.
func (v *variables) setCuts(sets []cuts.Set) {
	v.cuts = sets
	v.board.Use(sets)
	v.priceScales, v.values = v.priceScales[:0], v.values[:v.pricesAt()]
	for _, set := range sets {
		for c, price := range set.Prices {
			scale := v.priceScale(set.At(c))
			v.priceScales, v.values = append(v.priceScales, scale), append(v.values, price/scale)
		}
	}
	for len(v.values)%kernel.Width != 0 {
		v.values = append(v.values, 0)
	}
}

// pricedCuts returns a copy of the cuts whose price is now above 0.
func (v *variables) pricedCuts() []cuts.Set {
	var sets []cuts.Set
	prices, scales := v.values[v.pricesAt():], v.priceScales
	for _, set := range v.cuts {
		priced := cuts.Set{Shape: set.Shape}
		for c := range set.Prices {
			if prices[c] > 0 {
				priced.Groups, priced.Prices = append(priced.Groups, set.At(c)...), append(priced.Prices, prices[c]*scales[c])
			}
		}
		if prices, scales = prices[len(set.Prices):], scales[len(set.Prices):]; len(priced.Prices) > 0 {
			sets = append(sets, priced)
		}
	}
	return sets
}

// suitWidth scales the prices anew, for a smoothing of that width.
func (v *variables) suitWidth(width float64) {
	// A price meets only a few pairs. Damping lengthens the steps, so with it the scale is less.
	scale := 0.6
	if cuts.Small(v.count) {
		scale = 2
	}
	unit := float32(scale * math.Sqrt(width*v.perCluster))
	factor, prices := unit/v.priceUnit, v.values[v.pricesAt():]
	for c := range v.priceScales {
		v.priceScales[c] *= factor
		prices[c] /= factor
	}
	v.priceUnit = unit
}
