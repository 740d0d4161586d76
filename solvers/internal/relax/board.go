package relax

import "github.com/minsum/minsum/solvers/internal/kernel"

// board holds the matrices on which cuts are found and priced. Its groups are
// the node's own, or else its cells.
type board struct {
	count, stride int
	k, threads    int

	sizes, inverseSizes []float32
	shares, slopes      []float32 // how far each group is in, and each pair together

	priced   []float32 // the half-weights with the cuts applied; for cells, the change in them
	charges  []float32 // scratch for that, 0 between uses
	cutCosts []float32 // per group: what the cuts add to its cost in a cluster
}

func newBoard(sizes []float32, k, threads int) *board {
	count, stride := len(sizes), kernel.Pad(len(sizes))
	if count < minParallel {
		threads = 1
	}
	floats := func(count int) []float32 { return make([]float32, count) }
	b := &board{
		count: count, stride: stride, k: k, threads: threads,
		sizes: sizes, inverseSizes: floats(stride), shares: floats(stride), slopes: floats(stride * stride),
		priced: floats(stride * stride), charges: floats(stride * stride), cutCosts: floats(stride),
	}
	for g, size := range sizes {
		b.inverseSizes[g] = 1 / size
	}
	return b
}

func (b *board) together(g, h int) float32 { return b.slopes[g*b.stride+h] }
