package cuts

import (
	"math"

	"github.com/minsum/minsum/solvers/internal/numeric/kernel"
)

// LeastParallel is the fewest groups for which a step outlasts waking a thread.
const LeastParallel = 256

// Small reports whether so few groups gain more from branching than from a long
// ascent, whose settings make their trees up to three times slower.
func Small(groups int) bool { return groups <= 300 }

// Board holds the matrices on which cuts are found and priced. Its groups are
// a node's own, or else its cells, each of which then counts as one group.
type Board struct {
	Count, Stride int // the groups, and the length of a matrix row
	k, threads    int

	// Stars asks for star cuts too, which pay where weights of both signs have no geometry.
	Stars bool

	Sizes, InverseSizes []float32
	// The fractional clustering: how far each group is in, and each pair together.
	Shares, Slopes []float32

	// [Board.Apply] sets these.
	Priced []float32 // the half-weights with the cuts applied
	Costs  []float32 // per group: what the cuts add to its cost in a cluster

	sets      []Set
	triangles int // those that had a price at the last search

	touches   []touch
	rowStarts []int     // per group: where its touches start
	merged    []int32   // the groups whose size is not 1
	prices    []float32 // per cut
	sums      []float32 // per part of the rows and cut
	rows      []row     // per thread: scratch
}

// NewBoard returns an empty board for groups of those sizes and k clusters.
func NewBoard(sizes []float32, k, threads int) *Board {
	count, stride := len(sizes), kernel.Pad(len(sizes))
	if 2*stride > math.MaxUint16 {
		panic("cuts: too many groups for a board")
	}
	if count < LeastParallel {
		threads = 1
	}
	floats := func(count int) []float32 { return make([]float32, count) }
	b := &Board{
		Count: count, Stride: stride, k: k, threads: threads,
		Sizes: sizes, InverseSizes: floats(stride), Shares: floats(stride), Slopes: floats(stride * stride),
		Priced: floats(stride * stride), Costs: floats(stride), rows: make([]row, max(threads, 1)),
	}
	for g, size := range sizes {
		if b.InverseSizes[g] = 1 / size; size != 1 {
			b.merged = append(b.merged, int32(g))
		}
	}
	return b
}

// Together returns how far two groups share a cluster.
func (b *Board) Together(g, h int) float32 { return b.Slopes[g*b.Stride+h] }
