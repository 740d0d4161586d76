package sdp

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/minsum/minsum/solvers/internal/bound/node"
	"github.com/minsum/minsum/solvers/internal/numeric/kernel"
	"github.com/minsum/minsum/solvers/internal/numeric/parallel"
)

const (
	// RefitSteps recover most of what a blend loses.
	RefitSteps = 4
	// refitStride, for each cluster, is about the best length of a first step.
	refitStride = 0.05
)

// Refit improves the vectors of a point without cuts, which was spread to a node of single objects
// from the point on a sample. Each object in turn climbs its own terms of the formula, with the
// known groups, of those masses, standing for all others. So no step reads all pairs.
func (p *Point) Refit(ctx context.Context, nd *node.Node, sample *Point, known []int, masses []float32, threads int) {
	rank, length := p.rank, kernel.Pad(len(known))
	shared := refit{origin: p.origin, halves: make([]float32, length), columns: parallel.Scratch[float32](rank, length)}
	moments := mat.NewSymDense(rank, nil)
	for h, mass := range masses {
		vector := make([]float32, rank)
		for d, x := range sample.vectors[h*rank:][:rank] {
			vector[d], shared.columns[d][h] = mass*x, mass*x
			for e, y := range sample.vectors[h*rank:][:d+1] {
				moments.SetSym(d, e, moments.At(d, e)+float64(mass*x*y))
			}
		}
		shared.halves[h], shared.rows = mass/float32(2*p.unit), append(shared.rows, vector)
	}
	ridge := 1e-4 * moments.Trace() / float64(rank)
	for d := range rank {
		moments.SetSym(d, d, moments.At(d, d)+ridge)
	}
	var inverse mat.Dense
	if inverse.Inverse(moments) != nil {
		return // the blends will do
	}
	shared.inverse = parallel.Scratch[float32](rank, rank)
	for t := range rank * rank {
		shared.inverse[t/rank][t%rank] = float32(inverse.At(t/rank, t%rank) * refitStride * p.clusters)
	}
	distances, scratch := nd.Distances(known), parallel.Scratch[float32](3*threads, length)
	parallel.For(threads, len(nd.Groups), func(worker, g int) {
		if ctx.Err() != nil {
			return
		}
		r := shared
		r.reduced, r.change, r.tried = scratch[3*worker], scratch[3*worker+1], scratch[3*worker+2]
		r.vector, r.penalty = p.vectors[g*rank:][:rank], float32(float64(nd.Groups[g].Penalty)/p.unit)
		distances(r.reduced, g)
		r.climb()
	})
}

// refit is the work on one object. Whatever belongs to a known group is multiplied by its mass.
type refit struct {
	origin        []float32
	halves        []float32   // turn weights into half of them, in the point's unit
	rows, columns [][]float32 // the known vectors, both ways
	inverse       [][]float32 // turns a slope into a step of about the right length

	vector  []float32
	penalty float32
	// reduced has the object's reduced weights to the known groups, and change what a step takes from them.
	reduced, change, tried []float32
}

// climb takes the object's weights in reduced.
func (r *refit) climb() {
	for h, half := range r.halves {
		r.reduced[h] *= half
	}
	r.products(r.vector)
	kernel.Combine(r.reduced, 1, r.reduced, -1, r.change)
	r.move(slices.Clone(r.vector), -0.1) // a blend errs most in its length
	slope, step := make([]float32, len(r.vector)), make([]float32, len(r.vector))
	for range RefitSteps {
		clear(slope)
		var negative float32
		for h, reduced := range r.reduced[:len(r.rows)] {
			if reduced < 0 {
				negative += reduced
				kernel.Combine(slope, 1, slope, -1, r.rows[h])
			}
		}
		if negative-2*kernel.Dot(r.origin, r.vector) < r.penalty {
			kernel.Combine(slope, 2, slope, -2, r.origin)
		}
		for d, row := range r.inverse {
			step[d] = kernel.Dot(row, slope)
		}
		r.products(step)
		r.move(step, 1)
	}
}

// products sets change for a step.
func (r *refit) products(step []float32) {
	clear(r.change)
	for d, column := range r.columns {
		kernel.Combine(r.change, 1, r.change, step[d], column)
	}
}

// move takes the best of some multiples of a step, which may be none. It halves the first one
// while that gains, or else doubles it.
func (r *refit) move(step []float32, first float32) {
	const mostTrials = 5
	own, ownChange := -2*kernel.Dot(r.origin, r.vector), -2*kernel.Dot(r.origin, step)
	worth := func(length float32) float32 {
		kernel.Combine(r.tried, 1, r.reduced, -length, r.change)
		_, below := kernel.Below(r.tried, 0)
		return min(own+length*ownChange-below, r.penalty) - below // its pairs count in the others' rows too
	}
	length, highest, factor := first, worth(first), float32(0.5)
	if worth(2*first) > highest {
		factor = 2
	}
	for range mostTrials {
		next := worth(length * factor)
		if !(next > highest) {
			break
		}
		length, highest = length*factor, next
	}
	if highest > worth(0) {
		kernel.Combine(r.vector, 1, r.vector, length, step)
		kernel.Combine(r.reduced, 1, r.reduced, -length, r.change)
	}
}
