package sdp

import (
	"context"
	"iter"
	"slices"

	"github.com/minsum/minsum/solvers/internal/bound/cuts"
	"github.com/minsum/minsum/solvers/internal/bound/mesh"
	"github.com/minsum/minsum/solvers/internal/bound/node"
	"github.com/minsum/minsum/solvers/internal/numeric/kernel"
	"github.com/minsum/minsum/solvers/internal/numeric/parallel"
)

// formula evaluates the smoothed bound and its gradient, and holds what the last
// evaluation computed.
type formula struct {
	*model
	layout *variables
	limits *limits
	board  *cuts.Board
	cells  *cells // nil unless the board's groups are cells

	// The vectors per object, summed per group, and packed for the kernel.
	vectors, summed, packed []float32
	origin                  []float32

	fractional         bool // the shares and the board hold a fractional clustering
	costs              []float64
	shares, halfShares []float32
	paired             []float32 // per group: the sum of its negative reduced weights

	allTiles []int32
	// These list tiles by the first row of a panel.
	watched      [][]int32 // those that may hold a slope; nil for all
	sloped       [][]int32 // those that do, in the last evaluation with a gradient
	slopedCounts []int     // how many do, in any evaluation
	margin       float32   // above 0 while an evaluation reads all tiles, to choose those to watch
	// With cells, the slopes on those tiles, by rows; nil if there is no room.
	kept    [][]float32
	plain   bool // there are no cuts, and will be none
	workers []worker
}

// worker is one thread's scratch space.
type worker struct {
	tiles            []int32
	panel            kernel.Panel
	half, slopes     []float32
	least, product   []float32
	blended, columns []float32
	summed           []bool // per tile: whether the columns hold any sums
	runs             []node.Range
	weights          []int64
}

// newFormula puts the cuts on the cells of the mesh, or on the groups if it is nil.
func newFormula(m *model, over *mesh.Mesh) *formula {
	floats := func(count int) []float32 { return make([]float32, count) }
	f := &formula{
		model: m, vectors: floats(m.stride * m.rank), summed: floats(m.stride * m.rank), packed: floats(m.stride * m.rank), origin: floats(m.rank),
		costs: make([]float64, m.count), halfShares: floats(m.stride), paired: floats(m.count), sloped: make([][]int32, m.count), slopedCounts: make([]int, m.count),
	}
	bandCells := 0
	if over == nil {
		f.board = cuts.NewBoard(m.sizes[:m.count], m.node.K, m.threads)
		f.shares, f.board.Stars = f.board.Shares, !m.node.Spatial()
	} else {
		f.cells = newCells(m, over)
		f.board, f.shares = f.cells.board, floats(m.stride)
		for _, ofBand := range f.cells.ofBand {
			bandCells = max(bandCells, len(ofBand))
		}
	}
	if f.limits = newLimits(m, f.byCells()); f.limits.pricesSizes() {
		f.limits.slopes = floats(m.stride * m.stride)
	}
	f.layout = &variables{model: m, limits: f.limits, board: f.board}
	for tile := range m.stride / kernel.Width {
		f.allTiles = append(f.allTiles, int32(tile))
	}
	for range m.threads {
		f.workers = append(f.workers, worker{
			half: floats(kernel.Rows * m.stride), slopes: floats(kernel.Rows * m.stride),
			least: floats(len(f.allTiles)), product: floats(kernel.Rows * m.rank),
			blended: floats(kernel.Width * f.board.Stride), columns: floats(bandCells * m.stride), weights: make([]int64, m.count),
			summed: make([]bool, len(f.allTiles)),
		})
	}
	return f
}

func (f *formula) byCells() bool { return f.cells != nil }

func (f *formula) pricesCells() bool { return f.byCells() && !f.plain }

// eachBand shares out the bands. With cells, it stops when the context ends.
func (f *formula) eachBand(ctx context.Context, work func(w *worker, band int)) {
	parallel.For(f.threads, len(f.bands), func(worker, band int) {
		if !f.byCells() || ctx.Err() == nil {
			work(&f.workers[worker], band)
		}
	})
}

// aim points the worker's kernel at a panel of the priced half-weights.
func (f *formula) aim(w *worker, panel node.Range, tiles []int32, s *smoothing) *kernel.Panel {
	w.panel = kernel.Panel{
		Rank: f.rank, Stride: f.stride, Half: w.half, Slopes: w.slopes, Left: f.vectors[panel.First*f.rank:], Packed: f.packed,
		Sizes: f.sizes, Smoothing: float32(s.pair), Offset: float32(s.pair * (1 - s.pull) / 2),
	}
	if f.byCells() {
		f.cells.readPanel(w, panel, tiles, !f.plain)
	} else {
		w.panel.Half = f.board.Priced[panel.First*f.stride:]
	}
	return &w.panel
}

func (f *formula) tilesOf(panel node.Range) []int32 {
	if f.watched == nil || f.margin > 0 {
		return f.allTiles
	}
	return f.watched[panel.First]
}

// unpack lays out the vectors in the forms that the kernels read.
func (f *formula) unpack(values []float32) {
	for g := range f.count {
		scaled, vector := values[g*f.rank:][:f.rank], f.vectors[g*f.rank:][:f.rank]
		kernel.Combine(vector, f.layout.vectorScale(g), scaled, 0, scaled)
		kernel.Combine(f.summed[g*f.rank:][:f.rank], f.sizes[g], vector, 0, vector)
		packed := f.packed[g/kernel.Width*kernel.Width*f.rank+g%kernel.Width:]
		for d, entry := range vector {
			packed[d*kernel.Width] = entry
		}
	}
	origin := values[f.layout.originAt():]
	kernel.Combine(f.origin, f.layout.originScale(), origin, 0, origin)
	f.limits.unpack(values[f.layout.limitsAt():])
}

// prepare lays out the values for the kernels, and returns the part of the
// formula that belongs to no group.
func (f *formula) prepare(values []float32, s *smoothing) float64 {
	f.unpack(values)
	half := f.half
	if f.byCells() {
		half = f.cells.noWeights
	} else if s.centred != nil {
		half = s.centred
	}
	var constant float64
	if !f.plain {
		constant = f.board.Apply(half, values[f.layout.pricesAt():], f.layout.priceScales)
	}
	if f.pricesCells() {
		f.cells.spreadPrices(f.workers, f.watched == nil || f.margin > 0)
	}
	for _, entry := range f.origin {
		constant -= float64(f.node.K) * float64(entry) * float64(entry)
	}
	return constant - float64(f.limits.outlier)*float64(f.limits.room)
}

// evaluate returns the smoothed formula at the values. With a gradient to
// fill in, it also leaves the fractional clustering in the shares and on the board.
func (f *formula) evaluate(ctx context.Context, values, gradient []float32, s *smoothing) float64 {
	value := f.prepare(values, s)
	f.eachBand(ctx, func(w *worker, band int) {
		for panel := range f.panels(ctx, band) {
			f.priceRows(w, panel, s, gradient != nil)
		}
	})
	for _, cost := range f.costs {
		value += cost
	}
	if gradient == nil {
		return value
	}
	if f.limits.gradient(f.shares, gradient[f.layout.limitsAt():]); f.limits.pricesSizes() {
		f.limits.symmetrise(f.board.Slopes, f.shares)
	}
	f.eachBand(ctx, func(w *worker, band int) {
		for panel := range f.panels(ctx, band) {
			f.vectorGradient(w, panel, s, gradient)
		}
		if f.pricesCells() {
			f.cells.sumBand(w, band)
		}
	})
	if f.pricesCells() {
		f.cells.averageShares(f.shares)
		f.cells.averageSlopes()
	}
	f.originGradient(gradient[f.layout.originAt():f.layout.limitsAt()])
	f.board.Gradient(f.layout.priceScales, gradient[f.layout.pricesAt():])
	f.fractional = true
	return value
}

// priceRows finds the smoothed cost of each group of a panel.
func (f *formula) priceRows(w *worker, panel node.Range, s *smoothing, keepSlopes bool) {
	first, tiles := panel.First, f.tilesOf(panel)
	p := f.aim(w, panel, tiles, s)
	if keepSlopes && !f.byCells() {
		p.Slopes = f.board.Slopes[first*f.stride:]
	}
	if f.limits.pricesSizes() {
		if f.limits.chargeRows(f.board.Priced, panel); keepSlopes {
			p.Slopes = f.limits.slopes[first*f.stride:]
		}
	}
	sums := p.RowPass(tiles, w.least)
	if f.margin > 0 {
		// Lists of nearly all tiles would take gigabytes, and save next to nothing.
		w.tiles, f.watched[first] = tilesBelow(w.tiles[:0], tiles, w.least, f.margin), tiles
		if 10*len(w.tiles) < 9*len(tiles) {
			f.watched[first] = slices.Clone(w.tiles)
		}
	}
	w.tiles = tilesBelow(w.tiles[:0], tiles, w.least, 0)
	if f.limits.pricesSizes() { // a pair may have a slope in its other row alone
		w.tiles = append(w.tiles[:0], tiles...)
	}
	if f.slopedCounts[first] = len(w.tiles); keepSlopes {
		f.sloped[first] = append(f.sloped[first][:0], w.tiles...)
	}
	if keepSlopes && f.kept != nil {
		f.kept[first] = f.kept[first][:0]
		for slopes := range f.slopedRuns(w, first) {
			f.kept[first] = append(f.kept[first], slopes...)
		}
	}
	for g := first; g < panel.End; g++ {
		vector, size := f.vectors[g*f.rank:][:f.rank], float64(f.sizes[g])
		own, _ := f.limits.terms(g)
		in := float64(sums[g-first]) + float64(own) + float64(f.cutCost(g)) -
			size*float64(kernel.Dot(vector, vector)) - 2*float64(kernel.Dot(f.origin, vector))
		cost, share := s.choose(g, in, f.penalties[g]+float64(f.limits.outlier*f.limits.densities[g]))
		f.paired[g] = sums[g-first]
		if f.costs[g] = size * cost; keepSlopes {
			f.shares[g], f.halfShares[g] = share, share/2
		}
	}
}

// cutCost returns what the cuts add to the cost in a cluster of an object of g.
func (f *formula) cutCost(g int) float32 {
	if f.plain {
		return 0
	}
	if f.byCells() {
		return f.cells.cutCost(g)
	}
	return f.board.Costs[g] * f.board.InverseSizes[g]
}

// slopedRuns visits the stretches of the worker's slopes that a panel has any in.
func (f *formula) slopedRuns(w *worker, first int) iter.Seq[[]float32] {
	w.runs = tileRuns(w.runs[:0], f.sloped[first])
	return func(yield func([]float32) bool) {
		for row := range kernel.Rows {
			for _, run := range w.runs {
				if !yield(w.slopes[row*f.stride:][run.First:run.End]) {
					return
				}
			}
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

func (f *formula) vectorGradient(w *worker, panel node.Range, s *smoothing, gradient []float32) {
	first, tiles := panel.First, f.sloped[panel.First]
	var p *kernel.Panel
	switch {
	case f.kept != nil:
		p = f.aim(w, panel, nil, s)
		rest := f.kept[first]
		for slopes := range f.slopedRuns(w, first) {
			rest = rest[copy(slopes, rest):]
		}
	case f.byCells():
		p = f.aim(w, panel, tiles, s)
		p.RowPass(tiles, w.least) // too many slopes to keep, so they are found again
	default:
		p = f.aim(w, panel, tiles, s)
		p.Slopes = f.board.Slopes[first*f.stride:]
	}
	p.Gather(tiles, f.halfShares[first:], f.halfShares, f.summed, w.product)
	if f.pricesCells() {
		f.cells.addSlopes(w, panel, f.shares)
	}
	for g := first; g < panel.End; g++ {
		slope, factor := gradient[g*f.rank:][:f.rank], -2*f.sizes[g]*f.layout.vectorScale(g)
		kernel.Combine(slope, 1, f.origin, 1, f.summed[g*f.rank:])
		kernel.Combine(slope, factor*f.shares[g], slope, factor, w.product[(g-first)*f.rank:])
	}
}

func (f *formula) originGradient(slope []float32) {
	if f.node.Ample { // the origin stays at 0
		clear(slope)
		return
	}
	factor := -2 * f.layout.originScale()
	kernel.Combine(slope, factor*float32(f.node.K), f.origin, 0, f.origin)
	for g, share := range f.shares[:f.count] {
		kernel.Combine(slope, 1, slope, factor*share, f.summed[g*f.rank:])
	}
}

// watch returns the formula's value without smoothing. It limits later evaluations
// to the tiles with a reduced weight below the margin. Groups are ordered so that
// most tiles hold only distant pairs. Without cells it keeps them all, since a cut
// can move any one weight far.
func (f *formula) watch(ctx context.Context, margin float64) float64 {
	if !f.byCells() {
		return f.evaluate(ctx, f.layout.values, nil, &unsmoothed)
	}
	f.watched, f.margin = make([][]int32, f.count), float32(margin)
	value := f.evaluate(ctx, f.layout.values, nil, &unsmoothed)
	if f.margin = 0; f.pricesCells() {
		f.cells.watch(f.watched)
	}
	// The smoothing is taken to give slopes to a third of the tiles that are only watched.
	tiles := 0
	for first, ofPanel := range f.watched {
		tiles += len(ofPanel) + 2*f.slopedCounts[first]
	}
	const mostKept = 150_000_000 // in 600 MB
	if tiles/3 > mostKept/(kernel.Rows*kernel.Width) {
		f.kept = nil
	} else if f.kept == nil {
		f.kept = make([][]float32, f.count)
	}
	return value
}
