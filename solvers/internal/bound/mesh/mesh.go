// Package mesh covers a node with overlapping cells, like the hat functions of
// a triangulation: each group is a blend of a few centres near it.
//
// The overlap matters. Prices on cells with sharp borders leave a sawtooth in
// the reduced weights, which loses most of what the cuts gain.
package mesh

import (
	"context"
	"math"
	"slices"

	"github.com/minsum/minsum/solvers/internal/bound/node"
	"github.com/minsum/minsum/solvers/internal/numeric/kernel"
	"github.com/minsum/minsum/solvers/internal/numeric/parallel"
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

// New covers a node of single objects, listed cluster by cluster, with about
// that many cells. A mesh with more cells has all these centres.
//
// A cut can only be tight at the clustering if each of its cells lies within one
// cluster. So each cluster is covered alone, unless it is too small for a cell.
//
// If the context ends, the mesh is of no use.
func New(ctx context.Context, nd *node.Node, labels []int, cells, threads int) *Mesh {
	count, runs := len(nd.Groups), clusters(nd, labels)
	m, centres := &Mesh{Parts: make([][]Part, count)}, make([][]int, len(runs))
	parallel.For(threads, len(runs), func(_, r int) {
		centres[r] = chooseCentres(ctx, nd, runs[r], max(1, int(int64(runs[r].End-runs[r].First)*int64(cells)/int64(count))))
	})
	for r, run := range runs {
		distances, rows := nd.Distances(centres[r]), parallel.Scratch[float32](threads, kernel.Pad(len(centres[r])))
		parallel.For(threads, run.End-run.First, func(worker, t int) {
			if ctx.Err() == nil {
				distances(rows[worker], run.First+t)
				m.Parts[run.First+t] = blend(nd, rows[worker][:len(centres[r])], centres[r], len(m.Centres))
			}
		})
		m.Centres = append(m.Centres, centres[r]...)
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
func chooseCentres(ctx context.Context, nd *node.Node, run node.Range, count int) []int {
	groups, loads := make([]int, run.End-run.First), make([]float64, count)
	for t := range groups {
		groups[t] = run.First + t
		loads[0] += nd.Count(run.First + t)
	}
	nearest, row := slices.Repeat([]float32{math.MaxFloat32}, len(groups)), make([]float32, kernel.Pad(len(groups)))
	distances, owner, pulls := nd.Distances(groups), make([]int32, len(groups)), make([]float32, count)
	var centres []int
	for next, farthest := 0, float32(1); len(centres) < count && farthest > 0 && ctx.Err() == nil; {
		distances(row, run.First+next)
		for t, w := range row[:len(groups)] {
			if w < nearest[t] {
				loads[owner[t]] -= nd.Count(run.First + t)
				nearest[t], owner[t] = w, int32(len(centres))
				loads[owner[t]] += nd.Count(run.First + t)
			}
		}
		centres, farthest = append(centres, run.First+next), 0
		for c := range centres {
			pulls[c] = float32(math.Sqrt(math.Sqrt(max(loads[c], 0)))) // a mild pull toward crowds
		}
		for t, w := range nearest {
			if far := w * pulls[owner[t]]; far > farthest {
				next, farthest = t, far
			}
		}
	}
	slices.Sort(centres)
	return centres
}

// Masses returns how many objects of the node each cell holds.
func (m *Mesh) Masses(nd *node.Node) []float32 {
	masses := make([]float32, len(m.Centres))
	for g, parts := range m.Parts {
		for _, p := range parts {
			masses[p.Cell] += float32(nd.Count(g)) * float32(p.Weight) / Whole
		}
	}
	return masses
}

// Select returns the same cells on the listed groups. The centres keep the numbers that
// they have in the whole node.
func (m *Mesh) Select(groups []int) *Mesh {
	selected := &Mesh{Centres: m.Centres}
	for _, g := range groups {
		selected.Parts = append(selected.Parts, m.Parts[g])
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
