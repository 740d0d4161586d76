package relax

import (
	"slices"

	"github.com/minsum/minsum/solvers/internal/kernel"
	"github.com/minsum/minsum/solvers/internal/mesh"
	"github.com/minsum/minsum/solvers/internal/node"
	"github.com/minsum/minsum/solvers/internal/parallel"
)

// The cuts that n groups need grow as n², and each moves only a few of the n²
// pairs. A cut on cells moves all the pairs between them, so a few hundred
// cells serve any n. This file carries prices down from the cells to their
// groups, and the fractional clustering back up.

// part is how much of a group, from 0 to 1, is in a cell.
type part struct {
	cell   int32
	local  int32 // the cell's place among those of the group's band
	weight float32
}

// cells links the groups of a relaxation to a board of cells.
type cells struct {
	mesh  *mesh.Mesh
	parts [][]part // per group
	// changes holds, for each cell, what its cuts add to its half-weight to each group.
	changes []float32
	ofBand  [][]int32   // per band: the cells that its groups are in
	sums    [][]float32 // per band: its pairs that are together, by those cells and any
}

// byCells reports whether the board's groups are cells.
func (r *Relaxation) byCells() bool { return r.cells != nil }

// useCells returns the sizes of the cells.
func (r *Relaxation) useCells(m *mesh.Mesh) (sizes []float32) {
	c := &cells{mesh: m, changes: make([]float32, len(m.Centres)*r.stride)}
	r.cells, sizes = c, make([]float32, len(m.Centres))
	for _, band := range r.bands {
		var ofBand []int32
		for g := band.First; g < band.End; g++ {
			var parts []part
			for _, p := range m.Parts[g] {
				if !slices.Contains(ofBand, p.Cell) {
					ofBand = append(ofBand, p.Cell)
				}
				weight := float32(p.Weight) / mesh.Whole
				parts = append(parts, part{cell: p.Cell, local: int32(slices.Index(ofBand, p.Cell)), weight: weight})
				sizes[p.Cell] += weight * r.sizes[g]
			}
			c.parts = append(c.parts, parts)
		}
		c.ofBand, c.sums = append(c.ofBand, ofBand), append(c.sums, make([]float32, len(ofBand)*kernel.Pad(len(sizes))))
	}
	return sizes
}

// spreadPrices sets the changes from the board, a tile of groups at a time.
func (r *Relaxation) spreadPrices() {
	b, c := r.board, r.cells
	parallel.For(r.threads, len(r.allTiles), func(worker, tile int) {
		first, blended := tile*kernel.Width, r.workers[worker].blended
		clear(blended)
		for t, parts := range c.parts[first:min(first+kernel.Width, r.count)] {
			row := blended[t*b.stride:][:b.stride]
			for _, p := range parts {
				kernel.Combine(row, 1, row, p.weight, b.priced[int(p.cell)*b.stride:])
			}
		}
		for cell := range b.count {
			changes := (*[kernel.Width]float32)(c.changes[cell*r.stride+first:])
			for t := range changes {
				changes[t] = blended[t*b.stride+cell]
			}
		}
	})
}

// cutCost returns what the cuts add to the cost in a cluster of an object of g.
func (r *Relaxation) cutCost(g int) (cost float32) {
	b := r.board
	if !r.byCells() {
		return b.cutCosts[g] * b.inverseSizes[g]
	}
	for _, p := range r.cells.parts[g] {
		// The kernel leaves out the group's pairs with itself.
		cost += p.weight * (b.cutCosts[p.cell]*b.inverseSizes[p.cell] + r.sizes[g]*r.cells.changes[int(p.cell)*r.stride+g])
	}
	return cost
}

// readPanel sets the worker's half-weights to a panel's priced ones, on the tiles.
func (r *Relaxation) readPanel(w *worker, panel node.Range, tiles []int32) {
	w.runs = tileRuns(w.runs[:0], tiles)
	for row := range kernel.Rows {
		g := panel.First + row
		for _, run := range w.runs {
			dst := w.half[row*r.stride:][run.First:run.End]
			from := dst
			if r.half != nil && g < r.count {
				from = r.half[g*r.stride+run.First:]
			} else if r.fillHalf(g, run.First, dst, w.weights); g >= r.count {
				continue
			}
			for _, p := range r.cells.parts[g] {
				kernel.Combine(dst, 1, from, p.weight, r.cells.changes[int(p.cell)*r.stride+run.First:])
				from = dst
			}
		}
	}
}

// addSlopes adds the panel that was last read to the worker's column sums.
func (r *Relaxation) addSlopes(w *worker, panel node.Range) {
	for g := panel.First; g < panel.End; g++ {
		slopes := w.slopes[(g-panel.First)*r.stride:]
		for _, p := range r.cells.parts[g] {
			columns := w.columns[int(p.local)*r.stride:]
			for _, run := range w.runs {
				sums := columns[run.First:run.End]
				kernel.Combine(sums, 1, sums, p.weight*r.sizes[g], slopes[run.First:])
			}
			columns[g] += p.weight * r.sizes[g] * r.shares[g]
		}
	}
}

// sumBand turns the worker's column sums into sums by cell, and clears them.
func (r *Relaxation) sumBand(w *worker, band int) {
	clear(r.cells.sums[band])
	for local := range r.cells.ofBand[band] {
		sums, columns := r.cells.sums[band][local*r.board.stride:], w.columns[local*r.stride:][:r.stride]
		for h, together := range columns[:r.count] {
			if together != 0 {
				for _, p := range r.cells.parts[h] {
					sums[p.cell] += together * p.weight * r.sizes[h]
				}
			}
		}
		clear(columns)
	}
}

// averageSlopes sets the board's slopes from the sums of the bands.
func (r *Relaxation) averageSlopes() {
	b := r.board
	clear(b.slopes)
	for band, ofBand := range r.cells.ofBand {
		for local, cell := range ofBand {
			row := b.slopes[int(cell)*b.stride:][:b.stride]
			kernel.Combine(row, 1, row, b.inverseSizes[cell], r.cells.sums[band][local*b.stride:])
		}
	}
	for cell := range b.count {
		row := b.slopes[cell*b.stride:][:b.stride]
		for other, inverse := range b.inverseSizes {
			row[other] *= inverse
		}
	}
}

func (r *Relaxation) averageShares() {
	clear(r.board.shares)
	for g, parts := range r.cells.parts {
		for _, p := range parts {
			r.board.shares[p.cell] += p.weight * r.shares[g] * r.sizes[g] * r.board.inverseSizes[p.cell]
		}
	}
}

// tileRuns joins neighbouring tiles into ranges of columns.
func tileRuns(runs []node.Range, tiles []int32) []node.Range {
	for _, tile := range tiles {
		first := int(tile) * kernel.Width
		if len(runs) == 0 || runs[len(runs)-1].End != first {
			runs = append(runs, node.Range{First: first})
		}
		runs[len(runs)-1].End = first + kernel.Width
	}
	return runs
}
