package maxcut

import (
	"slices"
	"sync"

	"github.com/minsum/minsum/solvers/internal/numeric/kernel"
	"github.com/minsum/minsum/solvers/internal/numeric/lbfgs"
)

// workspace is the memory that one node hands on to the next, as collecting it would
// take a tenth of the time. No result depends on what it holds at first.
type workspace struct {
	signs         kernel.Sums // a row per cut
	bases, forces []float32   // per cut
	optimiser     lbfgs.Optimiser
	known         cutSet // the priced cuts, and then those found, with the violation per member for a price

	dense, products []float32 // per pair of vertices: its weight, and the product of its vectors
	reduced         []int64
	slackEntries    []float32
}

var workspaces = sync.Pool{New: func() any { return new(workspace) }}

// zeros sets the buffer to so many zeros, and returns it.
func zeros[T any](buffer *[]T, length int) []T {
	*buffer = slices.Grow((*buffer)[:0], length)[:length]
	clear(*buffer)
	return *buffer
}
