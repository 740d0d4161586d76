package node

import (
	"math/big"
	"slices"

	"github.com/minsum/minsum/spec"
)

// cutTerms is what the priced cuts add to the formula, by the groups or the
// cells that they name.
type cutTerms struct {
	alone, pairs []int64
	refund       *big.Int

	cells, weights []int32 // perGroup for each group; nil if the cuts name groups
	perGroup       int
	masses         []int64
}

func newCutTerms(m *spec.Multipliers, count int) *cutTerms {
	c := &cutTerms{refund: new(big.Int), cells: m.Cells, weights: m.CellWeights}
	if m.Cells != nil {
		c.perGroup, count = len(m.Cells)/count, int(slices.Max(m.Cells))+1
		c.masses = make([]int64, count)
		for t, cell := range m.Cells {
			c.masses[cell] += int64(m.CellWeights[t])
		}
	}
	c.alone, c.pairs = make([]int64, count), make([]int64, count*count)
	for _, cuts := range m.Cuts {
		c.subtract(cuts)
	}
	return c
}

func (c *cutTerms) subtract(cuts spec.Cuts) {
	count := len(c.alone)
	signs := slices.Concat(slices.Repeat([]int64{1}, cuts.Plus), slices.Repeat([]int64{-1}, cuts.Minus))
	offset, prices := int64(cuts.Offset), int64(0)
	for cut, price := range cuts.Prices {
		prices += price
		groups := cuts.Groups[cut*len(signs):][:len(signs)]
		for s, g := range groups {
			c.alone[g] -= price * (2*offset*signs[s] + 1 - signs[s])
			for t, h := range groups[:s] {
				c.pairs[int(g)*count+int(h)] -= price * signs[s] * signs[t]
				c.pairs[int(h)*count+int(g)] -= price * signs[s] * signs[t]
			}
		}
	}
	c.refund.Add(c.refund, new(big.Int).Mul(big.NewInt(prices), big.NewInt(offset*(offset-1))))
}

// row returns group g's term alone, and the row from which pair reads.
func (c *cutTerms) row(g int) (alone int64, row []int64) {
	count := len(c.alone)
	if c.cells == nil {
		return c.alone[g], c.pairs[g*count:][:count]
	}
	share := func(total, parts int64) int64 { return (total - (total%parts+parts)%parts) / parts }
	row = make([]int64, count)
	for t, cell := range c.cells[g*c.perGroup:][:c.perGroup] {
		weight, mass := int64(c.weights[g*c.perGroup+t]), c.masses[cell]
		alone += weight * share(c.alone[cell], mass)
		for other, term := range c.pairs[int(cell)*count:][:count] {
			if term != 0 && weight != 0 {
				row[other] += share(weight*term, mass*c.masses[other])
			}
		}
	}
	return alone + c.pair(row, g), row
}

// pair returns the term between a row's group and group h.
func (c *cutTerms) pair(row []int64, h int) (term int64) {
	if c.cells == nil {
		return row[h]
	}
	weights := c.weights[h*c.perGroup:][:c.perGroup]
	for t, cell := range c.cells[h*c.perGroup:][:c.perGroup] {
		term += int64(weights[t]) * row[cell]
	}
	return term
}
