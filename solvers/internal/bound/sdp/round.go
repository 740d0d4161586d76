package sdp

import (
	"context"
	"math"
	"slices"

	"github.com/minsum/minsum/solvers/internal/bound/cuts"
	"github.com/minsum/minsum/solvers/internal/bound/mesh"
	"github.com/minsum/minsum/solvers/internal/bound/node"
	"github.com/minsum/minsum/solvers/internal/numeric/kernel"
	"github.com/minsum/minsum/spec"
)

// certify rounds the current point to integers, and evaluates it exactly.
func (f *formula) certify(ctx context.Context) (*node.Value, error) {
	f.unpack(f.layout.values)
	priced := f.layout.pricedCuts()
	m := &spec.Multipliers{Shift: f.shift(priced)}
	if f.byCells() {
		m.Cells, _ = f.cells.mesh.Flat()
		m.CellWeights = f.cells.listed
	}
	scale := math.Ldexp(f.unit, m.Shift)
	if f.byCells() {
		f.watch(ctx, f.roundingMargin(scale))
	}
	m.Origin, m.Vectors = roundAll(f.origin, math.Sqrt(scale)), roundAll(f.summed[:f.count*f.rank], math.Sqrt(scale))
	m.Cuts = cuts.Round(priced, scale)
	f.limits.round(m, scale)
	return f.node.Evaluate(ctx, m, f.near, f.threads)
}

// roundingMargin is more than float32, and rounding at that scale, can lower a
// reduced weight. The pairs above it need no exact evaluation.
func (f *formula) roundingMargin(scale float64) float64 {
	var longest float32
	for g := range f.count {
		vector := f.vectors[g*f.rank:][:f.rank]
		longest = max(longest, kernel.Dot(vector, vector))
	}
	heaviest, lightest := float64(mesh.Whole), float64(min(slices.Min(f.sizes[:f.count]), 1))
	if !f.node.Even() {
		heaviest = mesh.MaxParts * spec.MaxCellWeight
	}
	scale *= lightest * lightest
	return 0.01 + (mesh.MaxParts*heaviest+float64(f.rank))/scale + math.Sqrt(float64(longest)*float64(f.rank)/scale)
}

// shift returns the finest scale at which the multipliers keep to their limits.
func (f *formula) shift(priced []cuts.Set) int {
	// A unit of 2^32 loses nothing that float32 had, and keeps the numbers short.
	scale := 0x1p32
	for g := range f.count {
		vector := f.summed[g*f.rank:][:f.rank]
		room := min(spec.MaxVectorEntry*spec.MaxVectorEntry, spec.MaxRowTotal/float64(f.count))
		if f.node.Rough && f.node.Counts == nil {
			room = 1 << 31 // the checker multiplies such vectors twice as fast
		}
		scale = min(scale, room/float64(kernel.Dot(vector, vector)))
	}
	scale = min(scale, 0x1p62/float64(kernel.Dot(f.origin, f.origin)))
	prices := cuts.Total(priced)
	if f.byCells() {
		prices *= mesh.MaxParts
	}
	scale = min(scale, spec.MaxCutTotal/prices, f.limits.finestScale())
	// The factor leaves room for rounding.
	return int(min(max(math.Floor(math.Log2(0.9*scale/f.unit)), -spec.MaxShift), float64(f.node.FinestShift())))
}

func roundAll(values []float32, factor float64) []int32 {
	rounded := make([]int32, len(values))
	for t, value := range values {
		rounded[t] = int32(math.Round(float64(value) * factor))
	}
	return rounded
}

// near returns the groups in the tiles that are watched for g.
func (f *formula) near(g int) []node.Range {
	runs := tileRuns(nil, f.watched[g-g%kernel.Rows])
	if last := len(runs) - 1; last >= 0 {
		runs[last].End = min(runs[last].End, f.count)
	}
	return runs
}
