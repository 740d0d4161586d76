package sdp

import (
	"math"
	"slices"

	"github.com/minsum/minsum/solvers/internal/bound/node"
	"github.com/minsum/minsum/solvers/internal/numeric/kernel"
	"github.com/minsum/minsum/solvers/internal/numeric/parallel"
	"github.com/minsum/minsum/spec"
)

// limitPrices are α and β per object of each group, and μ. A list is nil if that limit
// has no price.
type limitPrices struct {
	upper, lower []float32
	outlier      float32
}

// limits prices a node's limits on sizes and on the outliers. Masses are in units of
// the mean.
type limits struct {
	limitPrices
	*model
	capped bool
	// equal says that all sizes are. Then α − β is one price of any sign, kept as α.
	equal bool

	densities, masses []float32 // per group: the mass of one of its objects, and of all
	least, most, room float32
	// slopes are those of each group's own row, which prices on sizes make unlike its column.
	slopes []float32
}

// newLimits prices sizes only with cuts on a node's own groups.
func newLimits(m *model, byCells bool) *limits {
	nd, floats := m.node, func() []float32 { return make([]float32, m.stride) }
	perMass := func(mass int64) float32 { return float32(float64(mass) / nd.MeanMass) }
	l := &limits{model: m, capped: nd.Rules.MaxOutliers != nil, least: perMass(nd.Rules.MinSize), most: perMass(nd.Rules.MaxSize)}
	l.densities, l.masses = floats(), floats()
	for g, group := range nd.Groups {
		l.densities[g] = perMass(group.Mass) / float32(group.Size)
		l.masses[g] = l.densities[g] * m.sizes[g]
	}
	if l.capped {
		l.room = perMass(nd.Room())
	}
	if byCells || nd.Sampled {
		return l
	}
	if nd.Rules.MaxSize != 0 {
		l.upper, l.equal = floats(), nd.Rules.MinSize == nd.Rules.MaxSize
	}
	if nd.Rules.MinSize != 0 && !l.equal {
		l.lower = floats()
	}
	return l
}

func (l *limits) pricesSizes() bool { return l.upper != nil || l.lower != nil }

// variables returns how many the optimiser has for these prices, and how many of those,
// at the front, may be negative.
func (l *limits) variables() (count, free int) {
	if count = len(l.upper) + len(l.lower); l.capped {
		count += kernel.Width
	}
	if l.equal {
		free = len(l.upper)
	}
	return count, free
}

// split returns the parts of such variables.
func (l *limits) split(values []float32) (upper, lower, outlier []float32) {
	count, _ := l.variables()
	return values[:len(l.upper)], values[len(l.upper):][:len(l.lower)], values[len(l.upper)+len(l.lower) : count]
}

// sizeScale and outlierScale even out the curvature, as those of the vectors do.
func (l *limits) sizeScale(g int) float32 { return float32(math.Sqrt(float64(l.inverseSizes[g]))) }
func (l *limits) outlierScale() float32   { return float32(math.Sqrt(l.perCluster / l.clusters)) }

// load sets the variables, which are 0, from any prices that a point has.
func (l *limits) load(values []float32, from limitPrices) {
	upper, lower, outlier := l.split(values)
	for g := range l.count {
		if len(upper) > 0 && from.upper != nil {
			upper[g] = from.upper[g] / l.sizeScale(g)
		}
		if len(lower) > 0 && from.lower != nil {
			lower[g] = from.lower[g] / l.sizeScale(g)
		}
	}
	if l.capped {
		outlier[0] = from.outlier / l.outlierScale()
	}
}

// unpack sets the prices from the variables.
func (l *limits) unpack(values []float32) {
	upper, lower, outlier := l.split(values)
	for g := range upper {
		l.upper[g] = upper[g] * l.sizeScale(g)
	}
	for g := range lower {
		l.lower[g] = lower[g] * l.sizeScale(g)
	}
	if l.capped {
		l.outlier = outlier[0] * l.outlierScale()
	}
}

// terms returns what the prices on sizes add to the cost in a cluster of an object of g,
// and to its half-weights for each unit of the other's mass.
func (l *limits) terms(g int) (own, perMass float32) {
	if l.upper != nil {
		own, perMass = l.upper[g]*(l.masses[g]-l.most), l.upper[g]
	}
	if l.lower != nil {
		own, perMass = own+l.lower[g]*(l.least-l.masses[g]), perMass-l.lower[g]
	}
	return own, perMass
}

// chargeRows adds the prices on sizes to the rows of a panel of half-weights.
func (l *limits) chargeRows(half []float32, panel node.Range) {
	for g := panel.First; g < panel.End; g++ {
		_, perMass := l.terms(g)
		row := half[g*l.stride:][:l.stride]
		kernel.Combine(row, 1, row, perMass, l.densities)
	}
}

// gradient sets the slope along each variable, which is by how much its limit is passed.
func (l *limits) gradient(shares, gradient []float32) {
	upper, lower, outlier := l.split(gradient)
	clear(upper)
	clear(lower)
	clear(outlier)
	out := -float64(l.room)
	for g, share := range shares[:l.count] {
		if out += float64((1 - share) * l.masses[g]); !l.pricesSizes() {
			continue
		}
		size := l.masses[g] + kernel.Dot(l.masses, l.slopes[g*l.stride:])
		factor := l.sizes[g] * share * l.sizeScale(g)
		if len(upper) > 0 {
			upper[g] = factor * (size - l.most)
		}
		if len(lower) > 0 {
			lower[g] = factor * (l.least - size)
		}
	}
	if l.capped {
		outlier[0] = float32(out) * l.outlierScale()
	}
}

// symmetrise sets both entries of each pair to the mean of its two slopes, weighted by
// their groups' shares, since both rows pay for the same product of vectors.
func (l *limits) symmetrise(dst, shares []float32) {
	parallel.For(l.threads, l.stride/kernel.Width, func(_, band int) {
		for first := 0; first <= band*kernel.Width; first += kernel.Width {
			others := (*[kernel.Width]float32)(shares[first:])
			for g := band * kernel.Width; g < (band+1)*kernel.Width; g++ {
				row, mean := (*[kernel.Width]float32)(l.slopes[g*l.stride+first:]), (*[kernel.Width]float32)(dst[g*l.stride+first:])
				for t, other := range others {
					at := (first+t)*l.stride + g
					slope := l.slopes[at]
					if slope != row[t] {
						slope += (row[t] - slope) * shares[g] / (shares[g] + other + 1e-9)
					}
					mean[t], dst[at] = slope, slope
				}
			}
		}
	})
}

func (p limitPrices) clone() limitPrices {
	return limitPrices{upper: slices.Clone(p.upper), lower: slices.Clone(p.lower), outlier: p.outlier}
}

// carry gives each of count new groups the mean of its parts' prices.
func (p limitPrices) carry(moved []int, parts []float32, count int) limitPrices {
	mean := func(prices []float32) []float32 {
		if prices == nil {
			return nil
		}
		means := make([]float32, count)
		for g, to := range moved {
			if to >= 0 {
				means[to] += parts[g] * prices[g]
			}
		}
		return means
	}
	return limitPrices{upper: mean(p.upper), lower: mean(p.lower), outlier: p.outlier}
}

// finestScale returns the largest at which the prices keep to a certificate's limit.
func (l *limits) finestScale() float64 {
	highest, total := float64(l.outlier), float64(l.node.Rules.MaxSize+l.node.Rules.MinSize+l.node.TotalMass)
	for g, size := range l.sizes[:l.count] {
		_, perMass := l.terms(g)
		highest = max(highest, math.Abs(float64(perMass*size)))
	}
	return spec.MaxRowTotal / max(total, 1) / (highest / l.node.MeanMass)
}

// round writes the prices at that scale. Of α and β, it keeps only their difference.
func (l *limits) round(m *spec.Multipliers, scale float64) {
	scale /= l.node.MeanMass
	m.OutlierPrice = int64(float64(l.outlier) * scale)
	if l.upper != nil {
		m.Upper = make([]int64, l.count)
	}
	if l.lower != nil || l.equal {
		m.Lower = make([]int64, l.count)
	}
	for g, size := range l.sizes[:l.count] {
		_, perMass := l.terms(g)
		if price := int64(math.Round(float64(perMass*size) * scale)); price > 0 {
			m.Upper[g] = price
		} else if price < 0 {
			m.Lower[g] = -price
		}
	}
}
