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
	roughFrom = 0.01
	// The cuts mostly cancel a vertex's weights, so they push it by less than roughReach times those.
	roughReach = 2
)

// primal minimises ⟨A, VVᵀ⟩ over unit vectors V that obey the cuts, by the
// method of multipliers. A is the contraction's weights over the unit.
type primal struct {
	contraction
	count   int
	unit    float64 // the root of the mean of a vertex's squared weights
	weights *weights
	reach   []float32 // per vertex: the length of its row of A

	vectors []float32
	cuts    []pricedCut
	// diagonal is, per vertex, the multiplier of its vector's length.
	diagonal []float32

	stiffness, centring float32
	barrier             *barrier
	signs               kernel.Sums // a row per cut
	roughness           float32     // the reach of a rough push, or 0 for an exact one
	bases, forces       []float32   // per cut
	variables           []float32   // the vectors, each at a length that evens out the curvature
	inverses            []float32   // per vertex: 1 over that length
	optimiser           lbfgs.Optimiser
}

func newPrimal(c contraction, from *Point) *primal {
	count := len(c.edges)
	p := &primal{
		contraction: c, count: count, vectors: from.vectors, cuts: from.cuts, reach: make([]float32, count),
		diagonal: make([]float32, count), inverses: make([]float32, count), variables: make([]float32, count*rank),
		// The scaling brings the curvature near 1, and rounds are too short to use more memory.
		barrier: newBarrier(count), optimiser: lbfgs.Optimiser{StepSize: 0.2, Memory: 4},
	}
	squares, total := make([]float64, count), 0.0
	for v, edges := range c.edges {
		for _, e := range edges {
			squares[v] += float64(e.Weight) * float64(e.Weight)
		}
		total += squares[v]
	}
	p.unit = math.Sqrt(max(total, 1) / float64(count))
	p.weights = newWeights(c.edges, p.unit)
	for v, square := range squares {
		p.reach[v] = float32(math.Sqrt(square) / p.unit)
	}
	kernel.Normalise(p.vectors, p.vectors, p.inverses)
	return p
}

// descend takes steps on the augmented Lagrangian, and then updates the prices.
// The stiffness weighs the square of a violation, and the centring the barrier.
func (p *primal) descend(ctx context.Context, stiffness, centring float64, steps int) {
	p.stiffness, p.centring, p.bases = float32(stiffness), float32(centring), p.bases[:0]
	p.signs.Reset(p.count)
	degrees := make([]int32, p.count)
	for c := range p.cuts {
		members := p.cuts[c].members()
		kernel.AddSum(&p.signs, members)
		for _, l := range members {
			degrees[l.vertex()]++
		}
		p.bases = append(p.bases, p.cuts[c].price+p.stiffness)
	}
	p.forces = append(p.forces[:0], make([]float32, kernel.Pad(len(p.cuts)))...)
	p.roughness = 0
	if stiffness > roughFrom && len(p.cuts) > 0 {
		p.roughness = max(8*slices.Max(p.bases), roughReach*slices.Max(p.reach))
	}
	const leastCurvature = 0.01 // for a vertex without edges
	for v, degree := range degrees {
		vector, curvature := vectorAt(p.vectors, v), float64(p.reach[v])+stiffness*float64(degree)
		kernel.Combine(vectorAt(p.variables, v), float32(math.Sqrt(curvature+leastCurvature)), vector, 0, vector)
	}
	p.variables = p.optimiser.Maximise(ctx, lbfgs.Function{Evaluate: p.evaluate, Free: len(p.variables)}, p.variables, steps)
	for c := range p.cuts {
		p.cuts[c].price = p.forces[c]
	}
}

// evaluate returns minus the augmented Lagrangian, up to a constant.
func (p *primal) evaluate(variables, gradient []float32) float64 {
	kernel.Normalise(p.vectors, variables, p.inverses)
	p.weights.multiply(p.vectors, gradient)
	value := float64(kernel.Dot(p.vectors, gradient))
	if p.roughness > 0 {
		p.signs.PushRoughly(p.vectors, gradient, p.bases, p.stiffness, p.roughness, p.forces)
	} else {
		p.signs.Push(p.vectors, gradient, p.bases, p.stiffness, p.forces)
	}
	value += float64(kernel.Dot(p.forces, p.forces) / (2 * p.stiffness))
	if p.centring > 0 {
		value += p.barrier.add(p.vectors, gradient, p.centring)
	}
	kernel.Project(gradient, p.vectors, -2, p.inverses, p.diagonal)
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
func (p *primal) toll() float64 { return float64(p.centring) * rank * p.unit / 4 }

// dropIdle drops the cuts that have no price.
func (p *primal) dropIdle() {
	p.cuts = slices.DeleteFunc(p.cuts, func(c pricedCut) bool { return !(c.price > 0) })
}
