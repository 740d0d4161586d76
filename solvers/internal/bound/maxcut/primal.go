package maxcut

import (
	"context"
	"math"
	"slices"

	"github.com/minsum/minsum/solvers/internal/numeric/kernel"
	"github.com/minsum/minsum/solvers/internal/numeric/lbfgs"
)

const (
	// roughFrom is the stiffness above which the vectors lag by more than 16 bits can blur.
	roughFrom = 0.0003
	// A rough push must hold the gradient. Beside the longest row of weights, that is below
	// lagReach times the stiffness, or below firstReach while the diagonal is unknown.
	lagReach, firstReach = 30, 6
	// leastReach allows for a change in the barrier, however soft the cuts.
	leastReach = 0.05
	// relativeNoise is the error of the value, as a share of its terms.
	relativeNoise = 1e-5
	// cutCurvature is what a cut adds to each member's curvature, as a share of the stiffness.
	cutCurvature = 0.8
)

// primal minimises ⟨A, VVᵀ⟩ over unit vectors V that obey the cuts, by the
// method of multipliers. A is the contraction's weights over the unit.
type primal struct {
	contraction
	*workspace
	count, rank int
	unit        float64 // the root of the mean of a vertex's squared weights
	weights     *weights
	reach       []float32 // per vertex: the length of its row of A

	vectors []float32
	cuts    []pricedCut
	// diagonal is, per vertex, the multiplier of its vector's length.
	diagonal []float32
	started  bool      // whether there is one yet
	expected []float32 // the diagonal before the present steps

	stiffness, centring float32
	barrier             *barrier
	degrees             []int32           // per vertex: its cuts
	listed              bool              // whether those and the signs are up to date
	roughness           float32           // the reach of a rough push, or 0 for an exact one
	variables           []float32         // the vectors, each at a length that evens out the curvature
	inverses            []float32         // per vertex: 1 over that length
	factor              triangle[float32] // of the last slack
	grain               float64           // a power of two that divides every price in half-weights, or 0
}

func newPrimal(c contraction, from *Point, w *workspace) *primal {
	count, rank := len(c.edges), len(from.vectors)/len(c.edges)
	p := &primal{
		contraction: c, workspace: w, count: count, rank: rank, vectors: from.vectors, cuts: from.cuts, reach: make([]float32, count),
		degrees: make([]int32, count), expected: make([]float32, count), diagonal: make([]float32, count),
		inverses: make([]float32, count), variables: make([]float32, count*rank), barrier: newBarrier(count, rank),
	}
	// The scaling brings the curvature near 1, and more memory gains less than it costs.
	w.optimiser.StepSize, w.optimiser.Memory = 0.2, 4
	squares, total := make([]float64, count), 0.0
	for v, edges := range c.edges {
		for _, e := range edges {
			squares[v] += float64(e.Weight) * float64(e.Weight)
		}
		total += squares[v]
	}
	p.unit = math.Sqrt(max(total, 1) / float64(count))
	p.weights = newWeights(c.edges, p.unit, rank, &w.dense)
	for v, square := range squares {
		p.reach[v] = float32(math.Sqrt(square) / p.unit)
	}
	kernel.Normalise(p.vectors, p.vectors, p.inverses)
	return p
}

func (p *primal) vector(vertex int) []float32 { return vectorAt(p.vectors, p.rank, vertex) }

// stage is how the descent goes on for a while, with the same cuts.
type stage struct {
	// The stiffness weighs the square of a violation, and the centring the barrier, at the low rank.
	stiffness, centring float64
	// It updates the prices so many times, each after so many steps.
	updates, steps int
}

// descend runs the method of multipliers.
func (p *primal) descend(ctx context.Context, s stage) {
	p.stiffness, p.centring = float32(s.stiffness), float32(s.centring*lowRank/float64(p.rank))
	if p.grain = 0; !p.listed {
		p.list()
	}
	zeros(&p.forces, kernel.Pad(len(p.cuts)))
	zeros(&p.bases, len(p.forces))
	for c := range p.cuts {
		p.forces[c] = p.cuts[c].price
	}
	for range s.updates {
		p.minimise(ctx, s.steps)
	}
	for c := range p.cuts {
		p.cuts[c].price = p.forces[c]
	}
}

// list states the cuts for the kernel.
func (p *primal) list() {
	p.signs.Reset(p.count, p.rank)
	clear(p.degrees)
	for c := range p.cuts {
		members := p.cuts[c].members()
		kernel.AddSum(&p.signs, members)
		for _, l := range members {
			p.degrees[l.vertex()]++
		}
	}
	p.listed = true
}

// minimise takes steps on the augmented Lagrangian, with the last forces for prices.
func (p *primal) minimise(ctx context.Context, steps int) {
	var highest uint32 // as bits, which compare faster
	for c, force := range p.forces {
		p.bases[c] = force + p.stiffness
		highest = max(highest, math.Float32bits(force+p.stiffness))
	}
	squares := kernel.Dot(p.forces, p.forces)
	if p.roughness = 0; p.stiffness > roughFrom && len(p.cuts) > 0 {
		share := max(lagReach*p.stiffness, leastReach)
		if !p.started {
			share = firstReach
		}
		p.roughness = max(2*math.Float32frombits(highest), share*slices.Max(p.reach))
	}
	copy(p.expected, p.diagonal)
	const leastCurvature = 0.01 // for a vertex without edges
	for v, degree := range p.degrees {
		vector, curvature := p.vector(v), p.reach[v]+cutCurvature*p.stiffness*float32(degree)
		kernel.Combine(vectorAt(p.variables, p.rank, v), float32(math.Sqrt(float64(curvature)+leastCurvature)), vector, 0, vector)
	}
	noise := relativeNoise * float64(float32(p.count)+squares/p.stiffness)
	f := lbfgs.Function{Evaluate: p.evaluate, Free: len(p.variables), Noise: noise, Familiar: p.started}
	p.variables, p.started = p.optimiser.Maximise(ctx, f, p.variables, steps), true
}

// evaluate returns minus the augmented Lagrangian, up to a constant.
func (p *primal) evaluate(variables, gradient []float32) float64 {
	kernel.Normalise(p.vectors, variables, p.inverses)
	p.weights.multiply(p.vectors, gradient)
	value := float64(kernel.Dot(p.vectors, gradient))
	// Taking off most of the part along each vector leaves a rough push more digits for the rest.
	for v, expected := range p.expected {
		slope := vectorAt(gradient, p.rank, v)
		kernel.Combine(slope, 1, slope, -expected, p.vector(v))
	}
	if p.roughness > 0 {
		p.signs.PushRoughly(p.vectors, gradient, p.bases, p.stiffness, p.roughness, p.forces)
	} else {
		p.signs.Push(p.vectors, gradient, p.bases, p.stiffness, p.forces)
	}
	value += float64(kernel.Dot(p.forces, p.forces) / (2 * p.stiffness))
	value += p.barrier.add(p.vectors, gradient, p.centring)
	kernel.Project(gradient, p.vectors, -2, p.inverses, p.diagonal)
	for v, expected := range p.expected {
		p.diagonal[v] += expected
	}
	return -value
}

// estimate returns the bound that the multipliers would prove, if the descent
// had converged.
func (p *primal) estimate() float64 {
	var sum float64
	for _, d := range p.diagonal {
		sum += float64(d)
	}
	for c := range p.cuts {
		sum += float64(p.cuts[c].price)
	}
	return float64(p.twiceConstant)/2 + p.unit/4*sum
}

// toll returns about what the barrier takes off the estimate.
func (p *primal) toll() float64 { return float64(p.centring) * float64(p.rank) * p.unit / 4 }

// dropBelow drops the cuts whose price is at most that.
func (p *primal) dropBelow(least float32) {
	kept := 0
	for _, c := range p.cuts {
		if p.cuts[kept] = c; c.price > least {
			kept++
		}
	}
	p.cuts, p.listed = p.cuts[:kept], p.listed && kept == len(p.cuts)
}
