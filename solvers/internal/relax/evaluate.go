package relax

import (
	"context"

	"github.com/minsum/minsum/solvers/internal/kernel"
	"github.com/minsum/minsum/solvers/internal/parallel"
)

// workspace holds what one evaluation of the formula computes.
type workspace struct {
	// The vectors per object, summed per group, and packed for the kernel.
	vectors, summed, packed []float32
	origin                  []float32
	priceUnit               float32
	priceScales             []float32

	priced     []float32 // dense nodes: the half-weights with the cuts applied
	charges    []float32 // dense nodes: scratch for that, 0 between uses
	slopes     []float32 // dense nodes: how far each pair is together
	fractional bool      // shares and slopes hold a fractional clustering

	cutCosts           []float32 // per group: what the cuts add to its cost in a cluster
	costs              []float64
	shares, halfShares []float32

	allTiles []int32
	watched  [][]int32 // per panel: the tiles that may hold a slope; nil for all
	sloped   [][]int32 // per panel: the tiles that do
	workers  []worker
}

// worker is one thread's scratch space.
type worker struct {
	panel          kernel.Panel
	half, slopes   []float32
	least, product []float32
	weights        []int64
}

func (r *Relaxation) newWorkspace() workspace {
	floats := func(count int) []float32 { return make([]float32, count) }
	w := workspace{
		vectors: floats(r.stride * r.rank), summed: floats(r.stride * r.rank), packed: floats(r.stride * r.rank), origin: floats(r.rank),
		cutCosts: floats(r.stride), costs: make([]float64, r.count), shares: floats(r.stride), halfShares: floats(r.stride),
		sloped: make([][]int32, (r.count+kernel.Rows-1)/kernel.Rows),
	}
	for tile := range r.stride / kernel.Width {
		w.allTiles = append(w.allTiles, int32(tile))
	}
	if r.node.Dense() {
		w.priced, w.charges, w.slopes = floats(r.stride*r.stride), floats(r.stride*r.stride), floats(r.stride*r.stride)
	}
	for range r.threads {
		w.workers = append(w.workers, worker{
			half: floats(kernel.Rows * r.stride), slopes: floats(kernel.Rows * r.stride),
			least: floats(len(w.allTiles)), product: floats(kernel.Rows * r.rank), weights: make([]int64, r.count),
		})
	}
	return w
}

// eachPanel shares out the panels, a few at a time.
func (r *Relaxation) eachPanel(ctx context.Context, work func(w *worker, panel int)) {
	const batch = 8
	panels := len(r.sloped)
	parallel.For(r.threads, (panels+batch-1)/batch, func(worker, index int) {
		for panel := index * batch; panel < min(panels, (index+1)*batch) && (r.node.Dense() || ctx.Err() == nil); panel++ {
			work(&r.workers[worker], panel)
		}
	})
}

// aim points the worker's kernel at a panel of the half-weights, or, if those
// are nil, reads the panel's tiles from the node.
func (r *Relaxation) aim(w *worker, panel int, tiles []int32, half []float32, s *smoothing) *kernel.Panel {
	first := panel * kernel.Rows
	w.panel = kernel.Panel{
		Rank: r.rank, Stride: r.stride, Half: w.half, Slopes: w.slopes, Left: r.vectors[first*r.rank:], Packed: r.packed,
		Sizes: r.sizes, Smoothing: float32(s.pair), Offset: float32(s.pair * (1 - s.pull) / 2),
	}
	if half != nil {
		w.panel.Half = half[first*r.stride:]
		return &w.panel
	}
	for _, run := range r.ranges(tiles) {
		for row := range kernel.Rows {
			r.fillHalf(first+row, run.First, w.half[row*r.stride:][run.First:kernel.Pad(run.End)], w.weights)
		}
	}
	return &w.panel
}

func (r *Relaxation) tilesOf(panel int) []int32 {
	if r.watched == nil {
		return r.allTiles
	}
	return r.watched[panel]
}

// evaluate returns the smoothed formula at the variables. With a gradient to
// fill in, it also leaves the fractional clustering in the workspace.
func (r *Relaxation) evaluate(ctx context.Context, variables, gradient []float32, s *smoothing) float64 {
	r.unpack(variables)
	half, value := r.half, 0.0
	if s.centred != nil {
		half = s.centred
	}
	if clear(r.cutCosts); len(r.cuts) > 0 {
		half, value = r.priced, r.applyCuts(half, variables[r.pricesAt():])
	}
	r.eachPanel(ctx, func(w *worker, panel int) { r.priceRows(w, panel, half, s, gradient != nil) })
	for _, cost := range r.costs {
		value += cost
	}
	for _, entry := range r.origin {
		value -= float64(r.node.K) * float64(entry) * float64(entry)
	}
	if gradient != nil {
		r.eachPanel(ctx, func(w *worker, panel int) { r.vectorGradient(w, panel, s, gradient) })
		r.originGradient(gradient[r.originAt():r.pricesAt()])
		r.cutGradient(gradient[r.pricesAt():])
		r.fractional = true
	}
	return value
}

// priceRows finds the smoothed cost of each group of a panel.
func (r *Relaxation) priceRows(w *worker, panel int, half []float32, s *smoothing, keepSlopes bool) {
	first, tiles := panel*kernel.Rows, r.tilesOf(panel)
	p := r.aim(w, panel, tiles, half, s)
	if keepSlopes && r.node.Dense() {
		p.Slopes = r.slopes[first*r.stride:]
	}
	sums := p.RowPass(tiles, w.least)
	r.sloped[panel] = tilesBelow(r.sloped[panel][:0], tiles, w.least, 0)
	for g := first; g < min(first+kernel.Rows, r.count); g++ {
		vector, size := r.vectors[g*r.rank:][:r.rank], float64(r.sizes[g])
		in := float64(sums[g-first]) + float64(r.cutCosts[g])/size -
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

func (r *Relaxation) vectorGradient(w *worker, panel int, s *smoothing, gradient []float32) {
	first, tiles := panel*kernel.Rows, r.sloped[panel]
	p := r.aim(w, panel, tiles, r.half, s)
	if r.node.Dense() {
		p.Slopes = r.slopes[first*r.stride:]
	} else {
		p.RowPass(tiles, w.least) // too many slopes to keep, so they are found again
	}
	p.Gather(tiles, r.halfShares[first:], r.halfShares, r.summed, w.product)
	for g := first; g < min(first+kernel.Rows, r.count); g++ {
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
// margin. Groups are ordered so that most tiles hold only distant pairs. A dense
// node always visits them all, since its cuts can move any weight.
func (r *Relaxation) Watch(ctx context.Context, margin float64) {
	if r.node.Dense() {
		return
	}
	r.unpack(r.variables)
	watched := make([][]int32, len(r.sloped))
	r.eachPanel(ctx, func(w *worker, panel int) {
		r.aim(w, panel, r.allTiles, r.half, &unsmoothed).RowPass(r.allTiles, w.least)
		watched[panel] = tilesBelow(nil, r.allTiles, w.least, float32(margin))
	})
	r.watched = watched
}

// unsmoothed is narrow enough to make no difference in float32.
var unsmoothed = smoothing{pair: 1e-9, group: 1e-9}

// Estimate returns about the bound that the current point proves.
func (r *Relaxation) Estimate(ctx context.Context) float64 {
	return float64(r.node.Paid) + r.unit*r.evaluate(ctx, r.variables, nil, &unsmoothed)
}
