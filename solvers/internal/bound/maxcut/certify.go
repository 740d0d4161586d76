package maxcut

import (
	"math"
	"math/big"

	"github.com/minsum/minsum/solvers/internal/graph"
	"github.com/minsum/minsum/solvers/internal/numeric/kernel"
	"github.com/minsum/minsum/solvers/internal/numeric/scaled"
	"github.com/minsum/minsum/spec"
)

// Fits reports whether the graph's weights are small enough for every node of a
// tree to be stated exactly, within a certificate's limits.
func Fits(g *graph.Graph) bool { return g.Absolute <= spec.MaxCutTotal/16/int64(1+len(g.Edges)) }

// rounded is multipliers in integers, on the vertices of a node.
type rounded struct {
	shift  int
	factor triangle[int32]
	origin []int32
	cuts   []cut
	prices []int64
	bound  int64
	twice  int64   // the formula, doubled
	lift   float64 // what the factorisation took off the estimate
}

// shortfall returns by how much the formula would have to rise to prove that bound.
func (r *rounded) shortfall(bound int64) int64 { return (bound-1)<<r.shift + 1 - r.twice>>1 }

// certify returns multipliers that prove about lift + rounding less than the
// estimate, or nil if the descent has not come that near to converging.
func (p *primal) certify(nd *Node, slack triangle[float32], lift, rounding float64) *rounded {
	r, _ := p.factorise(nd, slack, lift, rounding)
	return r
}

// factorise is certify, and also returns the reduced weights.
func (p *primal) factorise(nd *Node, slack triangle[float32], lift, rounding float64) (*rounded, func(pair) int64) {
	if p.factor == nil {
		p.factor = newTriangle[float32](p.count)
	}
	shift := p.shiftFor(nd, slack, p.perVertex(lift), rounding)
	// The shift must be positive, so that half-weights are integers.
	if shift < 1 || !cholesky(p.factor, slack, p.perVertex(lift), float32(1/math.Sqrt(math.Ldexp(p.unit/2, shift)))) {
		return nil, nil
	}
	r, reduced := p.round(p.factor, shift)
	r.lift = lift
	return r, reduced
}

// coarsen rounds the prices as far as costs the slack about that much lift. Their low bits
// would otherwise be a sixth of the proof.
func (p *primal) coarsen(lift float64) {
	// Independent errors on the pairs of so many cuts move the slack's lowest eigenvalues by about this.
	liftPerGrain := 8 * math.Sqrt(float64(len(p.cuts)+1))
	p.grain = math.Exp2(math.Floor(math.Log2(lift / liftPerGrain)))
	for c := range p.cuts {
		p.cuts[c].price = float32(p.halfWeights(p.cuts[c].price) / (p.unit / 2))
	}
}

// halfWeights returns a price as a certificate has it before the shift. A float32 alone cannot hold it to the grain.
func (p *primal) halfWeights(price float32) float64 {
	exact := float64(price) * p.unit / 2
	if p.grain == 0 {
		return exact
	}
	return math.Round(exact/p.grain) * p.grain
}

// perVertex returns what must be added to the slack's diagonal to take that much off the bound.
func (p *primal) perVertex(lift float64) float32 {
	return float32(4 * lift / p.unit / float64(p.count))
}

// shiftFor returns the coarsest scale at which rounding loses about so much, as
// that keeps the proof short, or else the finest within the limits.
func (p *primal) shiftFor(nd *Node, slack triangle[float32], lift float32, loss float64) int {
	var trace, longest, prices, noise float64
	for v, row := range slack {
		square := float64(row[v]+lift) * p.unit / 2
		if !(square > 0) {
			return 0
		}
		// A pivot is about three quarters of its row's length, and a rounding a quarter of a unit.
		trace, longest, noise = trace+square, max(longest, square), noise+float64(p.count-1-v)*math.Sqrt(square)*3/16
	}
	for _, c := range p.cuts {
		prices += float64(c.price) * float64(c.size*c.size) * p.unit / 2
	}
	wanted := noise * noise / (loss * loss)
	total := float64(nd.graph.Absolute)*float64(1+len(nd.parted)) + prices + trace
	// The origin's squared length is below this total too, which keeps it in its limit.
	allowed := min(spec.MaxVectorEntry*spec.MaxVectorEntry/longest, spec.MaxCutTotal/total) / 2
	return int(min(math.Ceil(math.Log2(max(wanted, 2))), math.Floor(math.Log2(allowed)), spec.MaxShift))
}

// round scales the multipliers by 2^shift, and finds their exact worth and reduced
// weights, which last until the next call.
func (p *primal) round(factor triangle[float32], shift int) (*rounded, func(pair) int64) {
	r := &rounded{shift: shift, factor: newTriangle[int32](p.count), origin: make([]int32, p.count)}
	root, sums := math.Sqrt(math.Ldexp(p.unit/2, shift)), make([]int64, p.count)
	for v, row := range factor {
		for d, entry := range row[:v+1] {
			r.factor[v][d] = int32(math.RoundToEven(float64(entry) * root))
			sums[d] += int64(r.factor[v][d])
		}
	}
	// Twice the formula is this constant less the losses; see docs/engine.md.
	twice := p.twiceConstant << shift
	for d, sum := range sums {
		r.origin[d] = int32(-sum / 2)
		twice -= sum & 1
	}
	reduced := zeros(&p.reduced, p.count*(p.count+1)/2)
	r.cuts, r.prices = make([]cut, 0, len(p.cuts)), make([]int64, 0, len(p.cuts))
	rowOf := func(v int) []int64 { return reduced[v*(v+1)/2:][:v] }
	for _, c := range p.cuts {
		price := int64(math.RoundToEven(math.Ldexp(p.halfWeights(c.price), shift)))
		if price == 0 {
			continue
		}
		r.cuts, r.prices = append(r.cuts, c.cut), append(r.prices, price)
		twice -= price * int64(c.size-1)
		for t, l := range c.members() {
			row := rowOf(int(l.vertex()))
			for _, other := range c.members()[:t] {
				row[other.vertex()] -= price * (1 - 2*int64((l^other)&1))
			}
		}
	}
	for v, vector := range r.factor {
		row := rowOf(v)
		for _, e := range p.edges[v] {
			if int(e.To) < v {
				row[e.To] += e.Weight << (shift - 1)
			}
		}
		twice -= kernel.ExactDot(vector, vector)
	}
	for first := 0; first < p.count; first += band {
		end := min(first+band, p.count)
		for u, above := range r.factor[:end] {
			for v := max(first, u+1); v < end; v++ {
				rest := rowOf(v)[u] - kernel.ExactDot(above, r.factor[v])
				rowOf(v)[u], twice = rest, twice-2*max(rest, -rest)
			}
		}
	}
	r.bound, r.twice = scaled.Down(big.NewInt(twice), shift+1), twice
	return r, func(of pair) int64 { return rowOf(int(of.merged))[of.kept] }
}
