package relax

import (
	"context"
	"iter"

	"github.com/minsum/minsum/solvers/internal/kernel"
	"github.com/minsum/minsum/solvers/internal/node"
	"github.com/minsum/minsum/solvers/internal/parallel"
)

// workspace holds what one evaluation of the formula computes.
type workspace struct {
	// The vectors per object, summed per group, and packed for the kernel.
	vectors, summed, packed []float32
	origin                  []float32
	priceUnit               float32
	priceScales             []float32

	fractional         bool // the shares and the board hold a fractional clustering
	costs              []float64
	shares, halfShares []float32
	noWeights          []float32 // the half-weights of a board of cells

	allTiles []int32
	// These list tiles by the first row of a panel.
	watched [][]int32 // those that may hold a slope; nil for all
	sloped  [][]int32 // those that do
	workers []worker
}

// worker is one thread's scratch space.
type worker struct {
	panel            kernel.Panel
	half, slopes     []float32
	least, product   []float32
	blended, columns []float32
	runs             []node.Range
	weights          []int64
}

func (r *Relaxation) newWorkspace() workspace {
	floats := func(count int) []float32 { return make([]float32, count) }
	w := workspace{
		vectors: floats(r.stride * r.rank), summed: floats(r.stride * r.rank), packed: floats(r.stride * r.rank), origin: floats(r.rank),
		costs: make([]float64, r.count), shares: r.board.shares, halfShares: floats(r.stride), sloped: make([][]int32, r.count),
	}
	for tile := range r.stride / kernel.Width {
		w.allTiles = append(w.allTiles, int32(tile))
	}
	bandCells := 0
	if r.byCells() {
		w.shares, w.noWeights = floats(r.stride), floats(len(r.board.priced))
		for _, ofBand := range r.cells.ofBand {
			bandCells = max(bandCells, len(ofBand))
		}
	}
	for range r.threads {
		w.workers = append(w.workers, worker{
			half: floats(kernel.Rows * r.stride), slopes: floats(kernel.Rows * r.stride),
			least: floats(len(w.allTiles)), product: floats(kernel.Rows * r.rank),
			blended: floats(kernel.Width * r.board.stride), columns: floats(bandCells * r.stride), weights: make([]int64, r.count),
		})
	}
	return w
}

// eachBand shares out the bands. With cells, it stops when the context ends.
func (r *Relaxation) eachBand(ctx context.Context, work func(w *worker, band int)) {
	parallel.For(r.threads, len(r.bands), func(worker, band int) {
		if !r.byCells() || ctx.Err() == nil {
			work(&r.workers[worker], band)
		}
	})
}

// panels cuts a band into as many rows as the kernels take at a time.
func (r *Relaxation) panels(band int) iter.Seq[node.Range] {
	return func(yield func(node.Range) bool) {
		for first, end := r.bands[band].First, r.bands[band].End; first < end; first += kernel.Rows {
			if !yield(node.Range{First: first, End: min(first+kernel.Rows, end)}) {
				return
			}
		}
	}
}

// aim points the worker's kernel at a panel of the priced half-weights.
func (r *Relaxation) aim(w *worker, panel node.Range, tiles []int32, s *smoothing) *kernel.Panel {
	w.panel = kernel.Panel{
		Rank: r.rank, Stride: r.stride, Half: w.half, Slopes: w.slopes, Left: r.vectors[panel.First*r.rank:], Packed: r.packed,
		Sizes: r.sizes, Smoothing: float32(s.pair), Offset: float32(s.pair * (1 - s.pull) / 2),
	}
	if r.byCells() {
		r.readPanel(w, panel, tiles)
	} else {
		w.panel.Half = r.board.priced[panel.First*r.stride:]
	}
	return &w.panel
}

func (r *Relaxation) tilesOf(panel node.Range) []int32 {
	if r.watched == nil {
		return r.allTiles
	}
	return r.watched[panel.First]
}

// prepare lays out the variables for the kernels, and returns the part of the
// formula that belongs to no group.
func (r *Relaxation) prepare(variables []float32, s *smoothing) float64 {
	r.unpack(variables)
	half := r.half
	if r.byCells() {
		half = r.noWeights
	} else if s.centred != nil {
		half = s.centred
	}
	constant := r.board.applyCuts(r.cuts, half, variables[r.pricesAt():], r.priceScales)
	if r.byCells() {
		r.spreadPrices()
	}
	for _, entry := range r.origin {
		constant -= float64(r.node.K) * float64(entry) * float64(entry)
	}
	return constant
}

// evaluate returns the smoothed formula at the variables. With a gradient to
// fill in, it also leaves the fractional clustering in the workspace.
func (r *Relaxation) evaluate(ctx context.Context, variables, gradient []float32, s *smoothing) float64 {
	value := r.prepare(variables, s)
	r.eachBand(ctx, func(w *worker, band int) {
		for panel := range r.panels(band) {
			r.priceRows(w, panel, s, gradient != nil)
		}
	})
	for _, cost := range r.costs {
		value += cost
	}
	if gradient == nil {
		return value
	}
	r.eachBand(ctx, func(w *worker, band int) {
		for panel := range r.panels(band) {
			r.vectorGradient(w, panel, s, gradient)
		}
		if r.byCells() {
			r.sumBand(w, band)
		}
	})
	if r.byCells() {
		r.averageShares()
		r.averageSlopes()
	}
	r.originGradient(gradient[r.originAt():r.pricesAt()])
	r.board.cutGradient(r.cuts, r.priceScales, gradient[r.pricesAt():])
	r.fractional = true
	return value
}

// priceRows finds the smoothed cost of each group of a panel.
func (r *Relaxation) priceRows(w *worker, panel node.Range, s *smoothing, keepSlopes bool) {
	first, tiles := panel.First, r.tilesOf(panel)
	p := r.aim(w, panel, tiles, s)
	if keepSlopes && !r.byCells() {
		p.Slopes = r.board.slopes[first*r.stride:]
	}
	sums := p.RowPass(tiles, w.least)
	r.sloped[first] = tilesBelow(r.sloped[first][:0], tiles, w.least, 0)
	for g := first; g < panel.End; g++ {
		vector, size := r.vectors[g*r.rank:][:r.rank], float64(r.sizes[g])
		in := float64(sums[g-first]) + float64(r.cutCost(g)) -
			size*float64(kernel.Dot(vector, vector)) - 2*float64(kernel.Dot(r.origin, vector))
		cost, share := s.choose(g, in, r.penalties[g])
		if r.costs[g] = size * cost; keepSlopes {
			r.shares[g], r.halfShares[g] = share, share/2
		}
	}
}

func tilesBelow(dst, tiles []int32, least []float32, limit float32) []int32 {
	for t, tile := range tiles {
		if least[t] < limit {
			dst = append(dst, tile)
		}
	}
	return dst
}

func (r *Relaxation) vectorGradient(w *worker, panel node.Range, s *smoothing, gradient []float32) {
	first, tiles := panel.First, r.sloped[panel.First]
	p := r.aim(w, panel, tiles, s)
	if r.byCells() {
		p.RowPass(tiles, w.least) // too many slopes to keep, so they are found again
	} else {
		p.Slopes = r.board.slopes[first*r.stride:]
	}
	p.Gather(tiles, r.halfShares[first:], r.halfShares, r.summed, w.product)
	if r.byCells() {
		r.addSlopes(w, panel)
	}
	for g := first; g < panel.End; g++ {
		slope, factor := gradient[g*r.rank:][:r.rank], -2*r.sizes[g]*r.vectorScale(g)
		kernel.Combine(slope, 1, r.origin, 1, r.summed[g*r.rank:])
		kernel.Combine(slope, factor*r.shares[g], slope, factor, w.product[(g-first)*r.rank:])
	}
}

func (r *Relaxation) originGradient(slope []float32) {
	factor := -2 * r.originScale()
	kernel.Combine(slope, factor*float32(r.node.K), r.origin, 0, r.origin)
	for g, share := range r.shares[:r.count] {
		kernel.Combine(slope, 1, slope, factor*share, r.summed[g*r.rank:])
	}
}

// Watch limits later evaluations to the tiles with a reduced weight below the
// margin. Groups are ordered so that most tiles hold only distant pairs. Without
// cells it keeps them all, since a cut can move any one weight far.
func (r *Relaxation) Watch(ctx context.Context, margin float64) {
	if !r.byCells() {
		return
	}
	r.prepare(r.variables, &unsmoothed)
	watched := make([][]int32, r.count)
	r.eachBand(ctx, func(w *worker, band int) {
		for panel := range r.panels(band) {
			r.aim(w, panel, r.allTiles, &unsmoothed).RowPass(r.allTiles, w.least)
			watched[panel.First] = tilesBelow(nil, r.allTiles, w.least, float32(margin))
		}
	})
	r.watched = watched
}

// unsmoothed is narrow enough to make no difference in float32.
var unsmoothed = smoothing{pair: 1e-9, group: 1e-9}

// Estimate returns about the bound that the current point proves.
func (r *Relaxation) Estimate(ctx context.Context) float64 {
	return float64(r.node.Paid) + r.unit*r.evaluate(ctx, r.variables, nil, &unsmoothed)
}
