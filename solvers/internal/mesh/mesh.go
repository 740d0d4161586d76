// Package mesh covers a node with overlapping cells, like the hat functions of
// a triangulation: each group is a blend of a few centres near it.
//
// The overlap matters. Prices on cells with sharp borders leave a sawtooth in
// the reduced weights, which loses most of what the cuts gain.
package mesh

import (
	"math"
	"slices"

	"github.com/minsum/minsum/solvers/internal/node"
	"github.com/minsum/minsum/solvers/internal/parallel"
)

const (
	// Whole is the sum of a group's weights.
	Whole = 64
	// MaxParts is the most cells that a group is in.
	MaxParts = 4
	// MaxExcess is the most cells that a mesh has beyond those asked for.
	MaxExcess = 201
)

// Part is a group's weight in one cell.
type Part struct{ Cell, Weight int32 }

// Mesh is the cells of a node. A cell's centre is wholly in it.
type Mesh struct {
	Centres []int    // per cell: a group
	Parts   [][]Part // per group
}

// New covers a node of single objects, in the order of [node.Order], with about
// that many cells. A mesh with more cells has all these centres.
//
// A cut can only be tight at the clustering if each of its cells lies within one
// cluster. So each cluster is covered alone, unless it is too small for a cell.
func New(nd *node.Node, labels []int, cells, threads int) *Mesh {
	count := len(nd.Groups)
	m := &Mesh{Parts: make([][]Part, count)}
	for _, run := range clusters(nd, labels) {
		centres := chooseCentres(nd, run, max(1, (run.End-run.First)*cells/count))
		parallel.For(threads, run.End-run.First, func(_, t int) {
			m.Parts[run.First+t] = blend(nd, run.First+t, centres, len(m.Centres))
		})
		m.Centres = append(m.Centres, centres...)
	}
	return m
}

// clusters returns the runs of groups with one label. It joins short ones, so
// that any k gives few runs.
func clusters(nd *node.Node, labels []int) []node.Range {
	var runs []node.Range
	for g, group := range nd.Groups {
		if g == 0 || labels[group.Leader] != labels[nd.Groups[g-1].Leader] && (g-runs[len(runs)-1].First)*(MaxExcess-1) >= len(nd.Groups) {
			runs = append(runs, node.Range{First: g})
		}
		runs[len(runs)-1].End = g + 1
	}
	return runs
}

// chooseCentres takes, again and again, the group farthest from the centres so
// far. That puts centres on the rim, so that most groups lie between some.
func chooseCentres(nd *node.Node, run node.Range, count int) []int {
	size := run.End - run.First
	nearest, scratch := slices.Repeat([]int64{math.MaxInt64}, size), make([]int64, size)
	owner, loads, pulls := make([]int, size), make([]int, count), make([]float64, count)
	loads[0] = size
	var centres []int
	for next, farthest := 0, 1.0; len(centres) < count && farthest > 0; {
		for t, w := range nd.Span(run.First+next, run.First, scratch) {
			if w < nearest[t] {
				loads[owner[t]]--
				nearest[t], owner[t] = w, len(centres)
				loads[owner[t]]++
			}
		}
		centres, farthest = append(centres, run.First+next), 0
		for c := range centres {
			pulls[c] = math.Sqrt(math.Sqrt(float64(loads[c]))) // a mild pull toward crowds
		}
		for t, w := range nearest {
			if far := float64(w) * pulls[owner[t]]; far > farthest {
				next, farthest = t, far
			}
		}
	}
	slices.Sort(centres)
	return centres
}

// Sizes returns about how many objects each cell holds, which is at least 1.
func (m *Mesh) Sizes() []int {
	sizes := make([]int, len(m.Centres))
	for _, parts := range m.Parts {
		for _, p := range parts {
			sizes[p.Cell] += int(p.Weight)
		}
	}
	for cell := range sizes {
		sizes[cell] = (sizes[cell] + Whole/2) / Whole
	}
	return sizes
}

// Select returns the same cells on the listed groups, which must be in order and
// include the centres.
func (m *Mesh) Select(groups []int) *Mesh {
	selected := &Mesh{}
	for _, g := range groups {
		selected.Parts = append(selected.Parts, m.Parts[g])
	}
	for _, centre := range m.Centres {
		at, _ := slices.BinarySearch(groups, centre)
		selected.Centres = append(selected.Centres, at)
	}
	return selected
}

// Flat lists MaxParts cells and weights for each group, as a certificate does.
func (m *Mesh) Flat() (cells, weights []int32) {
	cells, weights = make([]int32, MaxParts*len(m.Parts)), make([]int32, MaxParts*len(m.Parts))
	for g, parts := range m.Parts {
		// The padding has weight 0. In one cell, it would make that one slow to check.
		for t := range MaxParts {
			cells[g*MaxParts+t] = parts[0].Cell
		}
		for t, p := range parts {
			cells[g*MaxParts+t], weights[g*MaxParts+t] = p.Cell, p.Weight
		}
	}
	return cells, weights
}
