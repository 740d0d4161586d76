package sdp

import (
	"context"
	"iter"
	"math"
	"slices"

	"github.com/minsum/minsum/solvers/internal/bound/cuts"
	"github.com/minsum/minsum/solvers/internal/bound/node"
	"github.com/minsum/minsum/solvers/internal/numeric/kernel"
	"github.com/minsum/minsum/solvers/internal/numeric/parallel"
)

const (
	// far replaces any larger half-weight: no vectors reach that far.
	far = 1e6
	// mostStored is the most groups whose half-weights are stored, in 1 GB, if they are
	// slow to work out.
	mostStored = 16384
)

// model is a node in floats, which an ascent only reads.
//
// A group of several objects counts as that many copies of one, so that all
// quantities per object keep their scale as groups merge.
type model struct {
	node          *node.Node
	count, stride int // the groups, and the length of a matrix row
	rank, threads int
	unit          float64 // a typical weight inside a cluster, in the instance's units

	sizes, inverseSizes []float32
	weightParts         []float32 // per group: what turns its weights into those of one object
	penalties           []float64 // per object; infinite for a group that is in
	half                []float32 // stride×stride; nil if read on demand
	stored              []bool    // per group of a node that is not dense: whether its row is there yet
	perCluster          float64   // the objects in a typical cluster
	clusters            float64   // about how many are in use

	bands []node.Range // the rows that one thread takes at a time
}

func newModel(nd *node.Node, p *Point, threads int) *model {
	count := len(nd.Groups)
	if count < cuts.LeastParallel {
		threads = 1
	}
	m := &model{node: nd, count: count, stride: kernel.Pad(count), threads: threads, unit: p.unit, rank: p.rank, clusters: p.clusters}
	m.sizes, m.inverseSizes, m.penalties = make([]float32, m.stride), make([]float32, m.stride), make([]float64, count)
	for g, group := range nd.Groups {
		m.sizes[g], m.inverseSizes[g] = float32(nd.Count(g)), 1/float32(nd.Count(g))
		m.perCluster += nd.Count(g) / m.clusters
		if m.penalties[g] = float64(group.Penalty) / group.Size / m.unit; group.In {
			m.penalties[g] = math.Inf(1)
		}
	}
	if m.weightParts = m.inverseSizes; nd.Sampled {
		m.weightParts = slices.Repeat([]float32{1}, count)
	}
	// The bands are enough to keep the threads level, and so few that their sums by cell stay small.
	const bands, leastRows = 64, 8 * kernel.Rows
	rows := leastRows * max(1, count/bands/leastRows)
	for first := 0; first < count; first += rows {
		m.bands = append(m.bands, node.Range{First: first, End: min(first+rows, count)})
	}
	if nd.Dense() || count <= mostStored && !nd.Vectorised() {
		m.half, m.stored = make([]float32, m.stride*m.stride), make([]bool, count)
	}
	if nd.Dense() {
		scratch := parallel.Scratch[int64](threads, count)
		parallel.For(threads, m.stride, func(worker, g int) {
			m.fillHalf(g, 0, m.half[g*m.stride:][:m.stride], scratch[worker])
		})
	}
	return m
}

// storedRow fills a row when it is first read, so that the work can be stopped.
func (m *model) storedRow(g int) []float32 {
	row := m.half[g*m.stride:][:m.stride]
	if !m.node.Dense() && !m.stored[g] {
		m.fillHalf(g, 0, row, nil)
		m.stored[g] = true
	}
	return row
}

// fillHalf sets dst to g's half-weights per pair of objects, from that group on.
func (m *model) fillHalf(g, from int, dst []float32, scratch []int64) {
	filled := 0
	if g < m.count && !m.node.Dense() {
		filled = min(len(dst), m.count-from)
		if m.node.Row(dst, g, from, float32(0.5/m.unit)); from <= g && g < from+filled {
			dst[g-from] = far
		}
	} else if g < m.count {
		filled = min(len(dst), m.count-from)
		factor, inverse := float32(0.5/m.unit)*m.weightParts[g], m.weightParts[from:][:filled]
		for t, w := range m.node.Span(g, from, scratch[:filled]) {
			if dst[t] = float32(w) * factor * inverse[t]; dst[t] > far || w == node.Apart || from+t == g {
				dst[t] = far
			}
		}
	}
	for t := filled; t < len(dst); t++ {
		dst[t] = far
	}
}

// panels cuts a band into as many rows as the kernels take at a time. On a large
// node it stops when the context ends.
func (m *model) panels(ctx context.Context, band int) iter.Seq[node.Range] {
	return func(yield func(node.Range) bool) {
		for first, end := m.bands[band].First, m.bands[band].End; first < end; first += kernel.Rows {
			if !m.node.Dense() && ctx.Err() != nil || !yield(node.Range{First: first, End: min(first+kernel.Rows, end)}) {
				return
			}
		}
	}
}
