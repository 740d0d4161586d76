package sdp

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/minsum/minsum/solvers/internal/bound/cuts"
	"github.com/minsum/minsum/solvers/internal/bound/mesh"
	"github.com/minsum/minsum/solvers/internal/bound/node"
	"github.com/minsum/minsum/solvers/internal/numeric/kernel"
	"github.com/minsum/minsum/solvers/internal/numeric/parallel"
	"github.com/minsum/minsum/spec"
)

// claim is certify for a node that is too large to evaluate exactly twice. It
// moves to the rounded point, and allows for every error of its value in floats.
func (f *formula) claim(ctx context.Context) (*node.Value, error) {
	v := f.layout
	triangular := f.rank > spec.MaxRank
	if triangular {
		f.rotateToTriangle()
	}
	f.unpack(v.values)
	priced := v.pricedCuts()
	m := &spec.Multipliers{Shift: f.shift(priced), Triangular: triangular}
	scale := math.Ldexp(f.unit, m.Shift)
	root := math.Sqrt(scale)
	m.Cells, _ = f.cells.mesh.Flat()
	m.CellWeights = f.cells.listed
	m.Origin, m.Vectors, m.Cuts = roundAll(f.origin, root), roundAll(f.summed[:f.count*f.rank], root), cuts.Round(priced, scale)
	if f.limits.round(m, scale); f.limits.capped {
		f.limits.load(v.values[v.limitsAt():], limitPrices{outlier: float32(float64(m.OutlierPrice) / scale * f.node.MeanMass)})
	}
	for t, entry := range m.Vectors {
		v.values[t] = float32(float64(entry) / root / float64(f.sizes[t/f.rank]*v.vectorScale(t/f.rank)))
	}
	for d, entry := range m.Origin {
		v.values[v.originAt()+d] = float32(float64(entry) / root / float64(v.originScale()))
	}
	value := f.watch(ctx, watchMargin+LeastWidth)
	return f.node.Claim(m, (value-f.floatError(priced)-f.floorLoss(priced, scale))*scale), ctx.Err()
}

// floatError is more than the last evaluation can be too high. Each term is
// within a few hundred roundings, except a row's sum, which has one for each tile.
func (f *formula) floatError(priced []cuts.Set) float64 {
	origin := float64(kernel.Dot(f.origin, f.origin))
	terms, rows := float64(f.node.K)*origin+float64(f.limits.outlier*f.limits.room), 0.0
	for _, set := range priced {
		for _, price := range set.Prices {
			terms += float64(price) * float64(f.node.K*set.Offset*(set.Offset-1)+set.Size()*set.Size())
		}
	}
	for g := range f.count {
		vector, size := f.vectors[g*f.rank:][:f.rank], float64(f.sizes[g])
		square := float64(kernel.Dot(vector, vector))
		terms += size*(size*square+2*math.Sqrt(origin*square)) + math.Abs(f.costs[g])
		rows -= size * float64(f.paired[g]) * float64(len(f.watched[g-g%kernel.Rows])+f.rank)
	}
	return (terms*float64(f.rank+16) + 2*rows) * 0x1p-24
}

// floorLoss is more than the checker's floors, and the rounding of the prices,
// can take from the value.
func (f *formula) floorLoss(priced []cuts.Set, scale float64) float64 {
	var heaviest int32
	for weights := range slices.Chunk(f.cells.listed, mesh.MaxParts) {
		var sum int32
		for _, weight := range weights {
			sum += weight
		}
		heaviest = max(heaviest, sum)
	}
	perPair, total := 2/scale, 0.0
	for _, set := range priced {
		perPair = float64(2+mesh.MaxParts*heaviest) / scale
		total += float64(len(set.Prices)*(f.node.K*set.Offset*(set.Offset-1)+set.Size()*(set.Size()+2*spec.MaxCutSize))) / scale
	}
	if f.node.Counts != nil {
		perPair += 1 / f.unit
	}
	// An unwatched pair is far above 0, unless its groups are so light that the
	// floors outweigh that.
	lightest := float64(slices.Min(f.sizes[:f.count]))
	for g := range f.count {
		pairs := len(f.watched[g-g%kernel.Rows]) * kernel.Width
		if float64(f.sizes[g])*lightest*watchMargin < perPair {
			pairs = f.count
		}
		total += float64(pairs+2) * perPair
	}
	return total
}

// rotateToTriangle turns all vectors alike, so that the group with leader g has
// only its first g+1 entries.
func (f *formula) rotateToTriangle() {
	values, rank := f.layout.values, f.rank
	first := mat.NewDense(rank, rank, nil)
	for g, group := range f.node.Groups {
		for d := 0; d < rank && group.Leader < rank; d++ {
			first.Set(d, group.Leader, float64(values[g*rank+d]))
		}
	}
	var factors mat.QR
	var rotation mat.Dense
	factors.Factorize(first)
	factors.QTo(&rotation)
	axes := make([]float32, rank*rank)
	for t := range axes {
		axes[t] = float32(rotation.At(t%rank, t/rank))
	}
	turned := parallel.Scratch[float32](f.threads, rank)
	parallel.For(f.threads, f.count+1, func(worker, g int) {
		vector := values[g*rank:][:rank] // the last is the origin
		for d := range vector {
			turned[worker][d] = kernel.Dot(vector, axes[d*rank:])
		}
		if copy(vector, turned[worker]); g < f.count {
			clear(vector[min(f.node.Groups[g].Leader+1, rank):])
		}
	})
}
