package sdp

import (
	"slices"

	"github.com/minsum/minsum/solvers/internal/bound/cuts"
	"github.com/minsum/minsum/solvers/internal/bound/mesh"
	"github.com/minsum/minsum/solvers/internal/bound/node"
	"github.com/minsum/minsum/solvers/internal/numeric/kernel"
	"github.com/minsum/minsum/solvers/internal/numeric/parallel"
	"github.com/minsum/minsum/spec"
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

// cells links the groups of a model to a board of cells.
type cells struct {
	*model
	mesh      *mesh.Mesh
	board     *cuts.Board
	noWeights []float32 // zeros, so that the board prices only the change in a half-weight

	parts  [][]part // per group
	listed []int32  // their weights in a certificate
	// changes holds, for each cell, what its cuts add to its half-weight to each group.
	changes []float32
	ofBand  [][]int32   // per band: the cells that its groups are in
	sums    [][]float32 // per band: its pairs that are together, by any cell and those
	// read lists, for each tile of groups, the runs of cells whose changes to it are read.
	read [][]node.Range
}

func newCells(of *model, m *mesh.Mesh) *cells {
	c := &cells{model: of, mesh: m}
	sizes, units := make([]float32, len(m.Centres)), c.listWeights()
	for _, band := range c.bands {
		var ofBand []int32
		for g := band.First; g < band.End; g++ {
			var parts []part
			for t, p := range m.Parts[g] {
				if !slices.Contains(ofBand, p.Cell) {
					ofBand = append(ofBand, p.Cell)
				}
				weight := float32(p.Weight) / mesh.Whole
				if units != nil {
					weight = float32(c.listed[g*mesh.MaxParts+t]) * units[p.Cell] * c.inverseSizes[g]
				}
				parts = append(parts, part{cell: p.Cell, local: int32(slices.Index(ofBand, p.Cell)), weight: weight})
				sizes[p.Cell] += weight * c.sizes[g]
			}
			c.parts = append(c.parts, parts)
		}
		c.ofBand, c.sums = append(c.ofBand, ofBand), append(c.sums, make([]float32, len(sizes)*kernel.Pad(len(ofBand))))
	}
	c.board = cuts.NewBoard(sizes, c.node.K, c.threads)
	c.noWeights = make([]float32, len(c.board.Priced))
	return c
}

// listWeights returns nil, unless the groups differ in size, as landmarks do. A certificate's cell
// draws its groups by their weights alone, so those must then stand for objects:
// it returns how many objects a unit of weight is, in each cell.
func (c *cells) listWeights() (units []float32) {
	if _, c.listed = c.mesh.Flat(); c.node.Even() || c.node.Counts != nil && !c.node.Rough && len(c.node.Rules.Masses) == 0 {
		return nil
	}
	units = make([]float32, len(c.mesh.Centres))
	for g, parts := range c.mesh.Parts {
		for _, p := range parts {
			units[p.Cell] = max(units[p.Cell], c.sizes[g]*float32(p.Weight)/mesh.Whole/spec.MaxCellWeight)
		}
	}
	for g, parts := range c.mesh.Parts {
		for t, p := range parts {
			c.listed[g*mesh.MaxParts+t] = int32(c.sizes[g]*float32(p.Weight)/mesh.Whole/units[p.Cell] + 0.5)
		}
	}
	return units
}

// watch notes which changes the watched tiles read. Among many clusters those are few, as cells are
// in the order of their groups.
func (c *cells) watch(watched [][]int32) {
	tiles, blocks := c.stride/kernel.Width, c.board.Stride/kernel.Width
	marks := make([]bool, tiles*blocks)
	var ofPanel []int32
	for first := 0; first < c.count; first += kernel.Rows {
		ofPanel = ofPanel[:0]
		for _, parts := range c.parts[first:min(first+kernel.Rows, c.count)] {
			for _, p := range parts {
				ofPanel = append(ofPanel, p.cell/kernel.Width)
			}
		}
		slices.Sort(ofPanel)
		for _, block := range slices.Compact(ofPanel) {
			ofBlock := marks[int(block)*tiles:][:tiles]
			ofBlock[first/kernel.Width] = true // for the cost of a group alone
			for _, tile := range watched[first] {
				ofBlock[tile] = true
			}
		}
	}
	c.read = make([][]node.Range, tiles)
	for tile := range c.read {
		var marked []int32
		for block := range blocks {
			if marks[block*tiles+tile] {
				marked = append(marked, int32(block))
			}
		}
		c.read[tile] = tileRuns(nil, marked)
	}
}

// spreadPrices sets the changes from the board, a tile of groups at a time. Unless it is
// to set all, it leaves those that no watched tile reads.
func (c *cells) spreadPrices(workers []worker, all bool) {
	b := c.board
	if c.changes == nil {
		c.changes = make([]float32, b.Count*c.stride)
	}
	parallel.For(c.threads, c.stride/kernel.Width, func(worker, tile int) {
		first, runs := tile*kernel.Width, []node.Range{{End: b.Stride}}
		if !all {
			runs = c.read[tile]
		}
		for _, run := range runs {
			length := run.End - run.First
			blended := workers[worker].blended[:kernel.Width*length]
			clear(blended)
			for t, parts := range c.parts[first:min(first+kernel.Width, c.count)] {
				row := blended[t*length:][:length]
				for _, p := range parts {
					kernel.Combine(row, 1, row, p.weight, b.Priced[int(p.cell)*b.Stride+run.First:])
				}
			}
			for cell := run.First; cell < min(run.End, b.Count); cell++ {
				changes, column := (*[kernel.Width]float32)(c.changes[cell*c.stride+first:]), blended[cell-run.First:]
				for t := range changes {
					changes[t] = column[t*length]
				}
			}
		}
	})
}

// cutCost returns what the cuts add to the cost in a cluster of an object of g.
func (c *cells) cutCost(g int) (cost float32) {
	b := c.board
	for _, p := range c.parts[g] {
		// The kernel leaves out the group's pairs with itself.
		cost += p.weight * (b.Costs[p.cell]*b.InverseSizes[p.cell] + c.sizes[g]*c.changes[int(p.cell)*c.stride+g])
	}
	return cost
}

// readPanel sets the worker's half-weights to a panel's, on the tiles.
func (c *cells) readPanel(w *worker, panel node.Range, tiles []int32, priced bool) {
	w.runs = tileRuns(w.runs[:0], tiles)
	for row := range kernel.Rows {
		g := panel.First + row
		for _, run := range w.runs {
			dst := w.half[row*c.stride:][run.First:run.End]
			from := dst
			if c.half != nil && g < c.count {
				from = c.storedRow(g)[run.First:]
			} else if c.fillHalf(g, run.First, dst, w.weights); g >= c.count {
				continue
			}
			if !priced {
				copy(dst, from)
				continue
			}
			for _, p := range c.parts[g] {
				kernel.Combine(dst, 1, from, p.weight, c.changes[int(p.cell)*c.stride+run.First:])
				from = dst
			}
		}
	}
}

// addSlopes adds the panel that was last read to the worker's column sums.
func (c *cells) addSlopes(w *worker, panel node.Range, shares []float32) {
	w.summed[panel.First/kernel.Width] = true
	for _, run := range w.runs {
		for tile := run.First / kernel.Width; tile < run.End/kernel.Width; tile++ {
			w.summed[tile] = true
		}
	}
	for g := panel.First; g < panel.End; g++ {
		slopes := w.slopes[(g-panel.First)*c.stride:]
		for _, p := range c.parts[g] {
			columns := w.columns[int(p.local)*c.stride:]
			for _, run := range w.runs {
				sums := columns[run.First:run.End]
				kernel.Combine(sums, 1, sums, p.weight*c.sizes[g], slopes[run.First:])
			}
			columns[g] += p.weight * c.sizes[g] * shares[g]
		}
	}
}

// sumBand turns the worker's column sums into sums by cell, and clears them.
func (c *cells) sumBand(w *worker, band int) {
	clear(c.sums[band])
	locals := kernel.Pad(len(c.ofBand[band]))
	turned := w.blended[:kernel.Width*locals]
	clear(turned)
	for tile, summed := range w.summed {
		if !summed {
			continue
		}
		first := tile * kernel.Width
		for local := range c.ofBand[band] {
			columns, column := (*[kernel.Width]float32)(w.columns[local*c.stride+first:]), turned[local:]
			for t, together := range columns {
				column[t*locals] = together
			}
			*columns = [kernel.Width]float32{}
		}
		for t, parts := range c.parts[first:min(first+kernel.Width, c.count)] {
			for _, p := range parts {
				sums := c.sums[band][int(p.cell)*locals:][:locals]
				kernel.Combine(sums, 1, sums, p.weight*c.sizes[first+t], turned[t*locals:])
			}
		}
	}
	clear(w.summed)
}

// averageSlopes sets the board's slopes from the sums of the bands.
func (c *cells) averageSlopes() {
	b := c.board
	parallel.For(c.threads, b.Stride/kernel.Width, func(_, block int) {
		first, end := block*kernel.Width, min((block+1)*kernel.Width, b.Count)
		clear(b.Slopes[first*b.Stride : end*b.Stride])
		for band, ofBand := range c.ofBand {
			for cell := first; cell < end; cell++ {
				row, sums := b.Slopes[cell*b.Stride:][:b.Stride], c.sums[band][cell*kernel.Pad(len(ofBand)):]
				for local, other := range ofBand {
					row[other] += sums[local] * b.InverseSizes[other] * b.InverseSizes[cell]
				}
			}
		}
	})
}

func (c *cells) averageShares(shares []float32) {
	clear(c.board.Shares)
	for g, parts := range c.parts {
		for _, p := range parts {
			c.board.Shares[p.cell] += p.weight * shares[g] * c.sizes[g] * c.board.InverseSizes[p.cell]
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
