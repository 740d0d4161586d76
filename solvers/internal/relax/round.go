package relax

import (
	"context"
	"math"

	"github.com/minsum/minsum/solvers/internal/kernel"
	"github.com/minsum/minsum/solvers/internal/mesh"
	"github.com/minsum/minsum/solvers/internal/node"
	"github.com/minsum/minsum/spec"
)

// Certify rounds the current point to integers, and evaluates it exactly.
func (r *Relaxation) Certify(ctx context.Context) (*node.Value, error) {
	r.unpack(r.variables)
	cuts := r.pricedCuts()
	m := &spec.Multipliers{Shift: r.shift(cuts)}
	if r.byCells() {
		m.Cells, m.CellWeights = r.cells.mesh.Flat()
	}
	scale := math.Ldexp(r.unit, m.Shift)
	r.Watch(ctx, r.roundingMargin(scale))
	m.Origin, m.Vectors = roundAll(r.origin, math.Sqrt(scale)), roundAll(r.summed[:r.count*r.rank], math.Sqrt(scale))
	for _, set := range cuts {
		rounded := spec.Cuts{Plus: set.plus, Minus: set.minus, Offset: set.offset, Groups: set.groups}
		for _, price := range set.prices {
			rounded.Prices = append(rounded.Prices, int64(math.Round(float64(price)*scale)))
		}
		m.Cuts = append(m.Cuts, rounded)
	}
	return r.node.Evaluate(ctx, m, r.near, r.threads)
}

// roundingMargin is more than float32, and rounding at that scale, can lower a
// reduced weight. The pairs above it need no exact evaluation.
func (r *Relaxation) roundingMargin(scale float64) float64 {
	var longest float32
	for g := range r.count {
		vector := r.vectors[g*r.rank:][:r.rank]
		longest = max(longest, kernel.Dot(vector, vector))
	}
	return 0.01 + (mesh.MaxParts*mesh.Whole+float64(r.rank))/scale + math.Sqrt(float64(longest)*float64(r.rank)/scale)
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
	if r.byCells() {
		prices *= mesh.MaxParts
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

// near returns the groups in the tiles that are watched for g.
func (r *Relaxation) near(g int) []node.Range {
	runs := tileRuns(nil, r.watched[g-g%kernel.Rows])
	if last := len(runs) - 1; last >= 0 {
		runs[last].End = min(runs[last].End, r.count)
	}
	return runs
}
