package relax

import (
	"context"
	"math"

	"github.com/minsum/minsum/solvers/internal/kernel"
	"github.com/minsum/minsum/solvers/internal/node"
	"github.com/minsum/minsum/spec"
)

// Certify rounds the current point to integers, and evaluates it exactly.
func (r *Relaxation) Certify(ctx context.Context) (*node.Value, error) {
	r.Watch(ctx, 0.01) // far more than float32 and the rounding can move a reduced weight
	r.unpack(r.variables)
	cuts := r.pricedCuts()
	m := &spec.Multipliers{Shift: r.shift(cuts)}
	scale := math.Ldexp(r.unit, m.Shift)
	m.Origin, m.Vectors = roundAll(r.origin, math.Sqrt(scale)), roundAll(r.summed[:r.count*r.rank], math.Sqrt(scale))
	for _, set := range cuts {
		rounded := spec.Cuts{Plus: set.plus, Minus: set.minus, Offset: set.offset, Groups: set.groups}
		for _, price := range set.prices {
			rounded.Prices = append(rounded.Prices, int64(math.Round(float64(price)*scale)))
		}
		m.Cuts = append(m.Cuts, rounded)
	}
	return r.node.Evaluate(ctx, m, func(g int) []node.Range { return r.ranges(r.watched[g/kernel.Rows]) }, r.threads)
}

// shift returns the finest scale at which the multipliers keep to their limits.
func (r *Relaxation) shift(cuts []cutSet) int {
	// A unit of 2^32 loses nothing that float32 had, and keeps the numbers short.
	scale := 0x1p32
	for g := range r.count {
		vector := r.summed[g*r.rank:][:r.rank]
		room := min(spec.MaxVectorEntry*spec.MaxVectorEntry, spec.MaxRowTotal/float64(r.count))
		scale = min(scale, room/float64(kernel.Dot(vector, vector)))
	}
	scale = min(scale, 0x1p62/float64(kernel.Dot(r.origin, r.origin)))
	var prices float64
	for _, set := range cuts {
		for _, price := range set.prices {
			prices += float64(price)
		}
	}
	scale = min(scale, spec.MaxCutTotal/prices)
	// The factor leaves room for rounding.
	return int(min(max(math.Floor(math.Log2(0.9*scale/r.unit)), -spec.MaxShift), spec.MaxShift))
}

func roundAll(values []float32, factor float64) []int32 {
	rounded := make([]int32, len(values))
	for t, value := range values {
		rounded[t] = int32(math.Round(float64(value) * factor))
	}
	return rounded
}

// ranges joins neighbouring tiles into ranges of groups.
func (r *Relaxation) ranges(tiles []int32) []node.Range {
	var ranges []node.Range
	for _, tile := range tiles {
		first := int(tile) * kernel.Width
		if len(ranges) == 0 || ranges[len(ranges)-1].End != first {
			ranges = append(ranges, node.Range{First: first})
		}
		ranges[len(ranges)-1].End = min(first+kernel.Width, r.count)
	}
	return ranges
}
