// Package relax searches, in floating point, for multipliers that make the
// lower-bound formula large: a vector per group, and a price per cut.
//
// They are the dual of a semidefinite relaxation. Both minima in the formula
// are smoothed, and the result is maximised by projected L-BFGS. The slopes of
// the smoothed minima are a fractional clustering, which guides the choice of
// cuts and of branches. Nothing here has to be right for a bound to be true.
package relax

import (
	"math"
	"slices"

	"github.com/minsum/minsum/solvers/internal/kernel"
	"github.com/minsum/minsum/solvers/internal/mesh"
	"github.com/minsum/minsum/solvers/internal/node"
	"github.com/minsum/minsum/solvers/internal/parallel"
)

const (
	// far replaces any larger half-weight: no vectors reach that far.
	far = 1e6
	// maxStored is the most groups for which the half-weights are stored.
	maxStored = 8192
	// minParallel is the fewest groups for which a step is worth sharing out.
	minParallel = 256
	// The rows are shared out in about so many bands, of at least bandRows.
	bands, bandRows = 64, 8 * kernel.Rows
)

// Point is a choice of multipliers for one node, in units where a typical
// weight inside a cluster is 1.
type Point struct {
	unit    float64 // in the instance's units
	rank    int
	vectors []float32 // per group: the mean of its objects' vectors
	origin  []float32
	cuts    []cutSet
	mesh    *mesh.Mesh // if set, the cuts name its cells
	// The fractional clustering at which the smoothing is centred, if any.
	shares, together []float32
}

// Bytes estimates the memory that the point holds.
func (p *Point) Bytes() int {
	bytes := 4 * (len(p.vectors) + len(p.together))
	for _, set := range p.cuts {
		bytes += 4 * (len(set.groups) + len(set.prices))
	}
	return bytes
}

// Share returns how far group g of a dense node is in a cluster, from 0 to 1.
func (p *Point) Share(g int) float32 { return p.shares[g] }

// Together returns how far two groups of a dense node share a cluster.
func (p *Point) Together(g, h int) float32 { return p.together[g*len(p.shares)+h] }

// Relaxation is the smoothed formula on one node, and a point to improve.
//
// A group of several objects counts as that many copies of one, so that all
// quantities per object keep their scale as groups merge.
type Relaxation struct {
	node          *node.Node
	count, stride int
	threads       int
	unit          float64
	rank          int

	sizes, inverseSizes []float32
	weightParts         []float32 // per group: what turns its weights into those of one object
	penalties           []float64 // per object; infinite for a group that is in
	half                []float32 // stride×stride; nil if read on demand
	perCluster          float64   // the objects in a typical cluster

	board *board
	cells *cells       // nil unless the board's groups are cells
	bands []node.Range // the rows that one thread takes at a time

	variables []float32 // see layout.go
	cuts      []cutSet
	smoothing smoothing
	workspace
	optimiser optimiser
}

// New returns the relaxation of a node, at the given point.
func New(nd *node.Node, p *Point, threads int) *Relaxation {
	count := len(nd.Groups)
	if count < minParallel {
		threads = 1
	}
	r := &Relaxation{node: nd, count: count, stride: kernel.Pad(count), threads: threads, unit: p.unit, rank: p.rank}
	r.sizes, r.inverseSizes, r.penalties = make([]float32, r.stride), make([]float32, r.stride), make([]float64, count)
	for g, group := range nd.Groups {
		r.sizes[g], r.inverseSizes[g] = float32(group.Size), 1/float32(group.Size)
		r.perCluster += float64(group.Size) / float64(nd.K)
		if r.penalties[g] = float64(group.Penalty) / r.unit; group.In {
			r.penalties[g] = math.Inf(1)
		}
	}
	if r.weightParts = r.inverseSizes; nd.Sampled {
		r.weightParts = slices.Repeat([]float32{1}, count)
	}
	rows := bandRows * max(1, count/bands/bandRows)
	for first := 0; first < count; first += rows {
		r.bands = append(r.bands, node.Range{First: first, End: min(first+rows, count)})
	}
	sizes := r.sizes[:count]
	if p.mesh != nil {
		sizes = r.useCells(p.mesh)
	}
	r.board = newBoard(sizes, nd.K, threads)
	r.workspace = r.newWorkspace()
	if count <= maxStored {
		r.half = make([]float32, r.stride*r.stride)
		parallel.For(threads, r.stride, func(worker, g int) {
			r.fillHalf(g, 0, r.half[g*r.stride:][:r.stride], r.workers[worker].weights)
		})
	}
	r.Load(p)
	return r
}

// fillHalf sets dst to g's half-weights per pair of objects, from that group on.
func (r *Relaxation) fillHalf(g, from int, dst []float32, scratch []int64) {
	filled := 0
	if g < r.count {
		filled = min(len(dst), r.count-from)
		factor, inverse := float32(0.5/r.unit)*r.weightParts[g], r.weightParts[from:][:filled]
		for t, w := range r.node.Span(g, from, scratch[:filled]) {
			if dst[t] = float32(w) * factor * inverse[t]; dst[t] > far || w == node.Apart || from+t == g {
				dst[t] = far
			}
		}
	}
	for t := filled; t < len(dst); t++ {
		dst[t] = far
	}
}

// Point returns a copy of the current point.
func (r *Relaxation) Point() *Point {
	r.unpack(r.variables)
	p := &Point{unit: r.unit, rank: r.rank, vectors: slices.Clone(r.vectors[:r.count*r.rank]), origin: slices.Clone(r.origin)}
	if p.cuts = r.pricedCuts(); r.byCells() {
		p.mesh = r.cells.mesh
	} else {
		p.shares, p.together = slices.Clone(r.shares), slices.Clone(r.board.slopes)
	}
	return p
}

// Share returns how far group g is in a cluster, from 0 to 1.
func (r *Relaxation) Share(g int) float32 { return r.shares[g] }

// Together returns how far two groups of a dense node share a cluster.
func (r *Relaxation) Together(g, h int) float32 { return r.board.together(g, h) }
