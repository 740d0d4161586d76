// Package sdp searches, in floating point, for multipliers that make the
// lower-bound formula large: a vector per group, and a price per cut.
//
// They are the dual of the semidefinite program in docs/engine.md. Both minima in
// the formula are smoothed, and the result is maximised by projected L-BFGS. The
// slopes of the smoothed minima are a fractional clustering, which guides the
// choice of cuts and of branches. Nothing here has to be right for a bound to be true.
package sdp

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/minsum/minsum/solvers/internal/bound/cuts"
	"github.com/minsum/minsum/solvers/internal/bound/node"
	"github.com/minsum/minsum/solvers/internal/numeric/kernel"
	"github.com/minsum/minsum/solvers/internal/numeric/lbfgs"
)

// Widths and margins are in units of a typical weight inside a cluster.
const (
	// LeastWidth is narrow enough under a pull, which removes the rest of the error.
	LeastWidth = 0.05
	// watchMargin is how far a reduced weight may move in a round unseen.
	watchMargin = 0.1
)

// Ascent is a point on one node, and the means to improve it.
type Ascent struct {
	formula   *formula
	smoothing smoothing
	optimiser lbfgs.Optimiser
	plain     bool // it seeks no cuts
}

// Round is one stretch of an ascent, during which the smoothing and the cuts
// stay the same.
type Round struct {
	// Width is that of the smoothing. Pull, from 0 to 1, draws it toward the last
	// round's fractional clustering.
	Width, Pull float64
	Steps       int
}

// New returns an ascent on a node, from the given point.
func New(nd *node.Node, p *Point, threads int) *Ascent {
	f := newFormula(newModel(nd, p, threads), p.mesh)
	f.plain = p.plain && p.mesh != nil
	// The curvature grows with a cluster's objects.
	a := &Ascent{plain: p.plain, formula: f, optimiser: lbfgs.Optimiser{StepSize: float32(0.1 / f.perCluster), Memory: 8}}
	if !cuts.Small(f.count) {
		a.optimiser.Memory /= 2 // each correction costs four passes over the many variables
	}
	a.Load(p)
	return a
}

// Climb runs rounds until next, which may change each into the one after, ends them.
// It must once the context has ended. Between rounds it drops the cuts that have no price, and
// adds some that the fractional clustering violates.
func (a *Ascent) Climb(ctx context.Context, rng *rand.Rand, round Round, next func(estimate float64, round *Round) (more bool)) {
	f, v := a.formula, a.formula.layout
	_, free := f.limits.variables()
	smoothed := lbfgs.Function{
		Evaluate: func(values, gradient []float32) float64 { return f.evaluate(ctx, values, gradient, &a.smoothing) },
		Free:     v.limitsAt() + free,
	}
	for {
		a.smoothing.centreOn(f, round.Width, round.Pull)
		v.suitWidth(round.Width)
		smoothed.Damp = v.damping()
		v.values = a.optimiser.Maximise(ctx, smoothed, v.values, round.Steps)
		if !next(a.Estimate(ctx, round.Width), &round) {
			return
		}
		if !a.plain {
			v.setCuts(f.board.Separate(v.pricedCuts(), rng))
		}
	}
}

// Estimate returns about the bound that the current point proves. With cells it
// also notes which pairs a round of that width must watch.
func (a *Ascent) Estimate(ctx context.Context, width float64) float64 {
	f := a.formula
	return float64(f.node.Paid) + f.unit*f.watch(ctx, watchMargin+width)
}

// Certify rounds the current point to integers, and evaluates it exactly.
// On a rough node the value is a little less than the exact one.
func (a *Ascent) Certify(ctx context.Context) (*node.Value, error) {
	if a.formula.node.Rough {
		return a.formula.claim(ctx)
	}
	return a.formula.certify(ctx)
}

// TilesPerWatched returns how many times more an estimate reads than a step. The ascent
// must have chosen the tiles to watch.
func (a *Ascent) TilesPerWatched() float64 {
	f, watched := a.formula, 1
	for _, tiles := range f.watched {
		watched += len(tiles)
	}
	return float64(len(f.allTiles)*f.count/kernel.Rows) / float64(watched)
}

// Load moves to a point of the same node, rank and mesh.
func (a *Ascent) Load(p *Point) {
	f := a.formula
	a.formula.layout.load(p)
	if f.watched = nil; p.together != nil {
		copy(f.shares, p.shares)
		copy(f.board.Slopes, p.together)
		f.fractional = true
		for t := range f.limits.slopes {
			f.limits.slopes[t] = min(2*p.together[t]/(p.shares[t/f.stride]+p.shares[t%f.stride]+1e-9), 1)
		}
	}
}

// Point returns a copy of the current point.
func (a *Ascent) Point() *Point {
	f := a.formula
	f.unpack(a.formula.layout.values)
	p := &Point{plain: a.plain, unit: f.unit, clusters: f.clusters, rank: f.rank, limits: f.limits.clone(), vectors: slices.Clone(f.vectors[:f.count*f.rank]), origin: slices.Clone(f.origin)}
	if p.cuts = a.formula.layout.pricedCuts(); f.byCells() {
		p.mesh = f.cells.mesh
	} else {
		p.shares, p.together = slices.Clone(f.shares), slices.Clone(f.board.Slopes)
	}
	return p
}

// CutBytes returns about the most that its cuts would take in a certificate.
func (a *Ascent) CutBytes() int { return cuts.TextBytes(a.formula.layout.cuts) }
