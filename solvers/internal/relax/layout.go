package relax

import (
	"math"

	"github.com/minsum/minsum/solvers/internal/kernel"
)

// The optimiser sees one flat vector: the groups' vectors, the origin, and the
// prices of the cuts. Each part is scaled so that the formula curves about
// equally along all of them, which stands in for a preconditioner.

func (r *Relaxation) originAt() int { return r.count * r.rank }
func (r *Relaxation) pricesAt() int { return (r.count + 1) * r.rank }

func (r *Relaxation) vectorScale(g int) float32 {
	return float32(math.Sqrt(float64(r.inverseSizes[g])))
}

func (r *Relaxation) originScale() float32 {
	return float32(0.5 * math.Sqrt(r.perCluster/float64(r.node.K)))
}

// priceScale grows with the pairs of objects over which a price is spread.
func (r *Relaxation) priceScale(groups []int32) float32 {
	var sum, squares float32
	for _, g := range groups {
		inverse := r.board.inverseSizes[g]
		sum, squares = sum+inverse, squares+inverse*inverse
	}
	return r.priceUnit / float32(math.Sqrt(float64(max(sum*sum-squares, 1e-12))))
}

// Load sets the variables from a point.
func (r *Relaxation) Load(p *Point) {
	r.variables = make([]float32, r.pricesAt())
	for g := range r.count {
		vector := p.vectors[g*r.rank:][:r.rank]
		kernel.Combine(r.variables[g*r.rank:][:r.rank], 1/r.vectorScale(g), vector, 0, vector)
	}
	kernel.Combine(r.variables[r.originAt():], 1/r.originScale(), p.origin, 0, p.origin)
	r.priceUnit, r.watched = 1, nil
	r.setCuts(p.cuts)
	if p.together != nil {
		copy(r.shares, p.shares)
		copy(r.board.slopes, p.together)
		r.fractional = true
	}
}

// setCuts replaces the cuts and their prices.
func (r *Relaxation) setCuts(sets []cutSet) {
	r.cuts, r.priceScales, r.variables = sets, r.priceScales[:0], r.variables[:r.pricesAt()]
	for _, set := range sets {
		for c, price := range set.prices {
			scale := r.priceScale(set.at(c))
			r.priceScales, r.variables = append(r.priceScales, scale), append(r.variables, price/scale)
		}
	}
	for len(r.variables)%kernel.Width != 0 {
		r.variables = append(r.variables, 0)
	}
}

// pricedCuts returns a copy of the cuts whose price is now above 0.
func (r *Relaxation) pricedCuts() []cutSet {
	var sets []cutSet
	prices, scales := r.variables[r.pricesAt():], r.priceScales
	for _, set := range r.cuts {
		priced := cutSet{shape: set.shape}
		for c := range set.prices {
			if prices[c] > 0 {
				priced.groups, priced.prices = append(priced.groups, set.at(c)...), append(priced.prices, prices[c]*scales[c])
			}
		}
		if prices, scales = prices[len(set.prices):], scales[len(set.prices):]; len(priced.prices) > 0 {
			sets = append(sets, priced)
		}
	}
	return sets
}

// unpack lays out the vectors in the forms that the kernels read.
func (r *Relaxation) unpack(variables []float32) {
	for g := range r.count {
		scaled, vector := variables[g*r.rank:][:r.rank], r.vectors[g*r.rank:][:r.rank]
		kernel.Combine(vector, r.vectorScale(g), scaled, 0, scaled)
		kernel.Combine(r.summed[g*r.rank:][:r.rank], r.sizes[g], vector, 0, vector)
		packed := r.packed[g/kernel.Width*kernel.Width*r.rank+g%kernel.Width:]
		for d, entry := range vector {
			packed[d*kernel.Width] = entry
		}
	}
	origin := variables[r.originAt():]
	kernel.Combine(r.origin, r.originScale(), origin, 0, origin)
}
