package cuts

import (
	"math"
	"slices"

	"github.com/minsum/minsum/solvers/internal/numeric/kernel"
	"github.com/minsum/minsum/solvers/internal/numeric/parallel"
)

// touch is what one cut does to two entries of one row: it subtracts its price, or
// adds it.
type touch struct {
	cut           uint32
	first, second column
}

// column is a group, plus the stride if the price is subtracted. A board's matrices
// would take 12 GB before its columns passed this type, which [NewBoard] refuses.
type column uint16

// row has a place for every column, so that no index needs checking.
type row [math.MaxUint16 + 1]float32

// Use makes the sets the board's cuts, without reading their prices, and lists them row
// by row. That visits each pair twice, but lets threads work apart, each in its cache.
func (b *Board) Use(sets []Set) {
	b.sets = sets
	next, cuts := make([]int, b.Count+1), 0
	for _, set := range sets {
		for _, g := range set.Groups {
			next[g+1] += set.Size() / 2
		}
	}
	for g := range b.Count {
		next[g+1] += next[g]
	}
	b.rowStarts = slices.Clone(next)
	b.touches = slices.Grow(b.touches[:0], next[b.Count])[:next[b.Count]]
	for _, set := range sets {
		for position := range set.Size() {
			b.listTouches(set, position, cuts, next)
		}
		cuts += len(set.Prices)
	}
	b.prices = slices.Grow(b.prices[:0], cuts)[:cuts]
}

// listTouches lists each cut in the row of its group at that position.
func (b *Board) listTouches(set Set, position, firstCut int, next []int) {
	size := set.Size()
	// The others follow the position in a ring. If they are odd in number, the last
	// touch ends on the diagonal, which is not used.
	for step := 1; step < size; step += 2 {
		first, second := (position+step)%size, (position+step+1)%size
		subtracts := func(other int) int32 { return int32(1+set.sign(position)*set.sign(other)) / 2 * int32(b.Stride) }
		firstSign, secondSign := subtracts(first), subtracts(second)
		for c := range set.Prices {
			groups := set.Groups[c*size:][:size]
			g := groups[position]
			b.touches[next[g]] = touch{cut: uint32(firstCut + c), first: column(groups[first] + firstSign), second: column(groups[second] + secondSign)}
			next[g]++
		}
	}
}

// Apply subtracts each priced cut from the half-weights and from the costs of its
// groups, and returns the constant part. The prices are the variables times the
// scales, in the order of the sets.
func (b *Board) Apply(half, variables, scales []float32) (constant float64) {
	for c := range b.prices {
		b.prices[c] = variables[c] * scales[c]
	}
	// The first piece is the costs, and the others are bands of rows.
	parallel.For(b.threads, 1+b.Stride/kernel.Width, func(worker, piece int) {
		if piece == 0 {
			constant = b.chargeGroups()
			return
		}
		for g := (piece - 1) * kernel.Width; g < piece*kernel.Width; g++ {
			b.chargeRow(g, half[g*b.Stride:][:b.Stride], &b.rows[worker])
		}
	})
	return constant
}

func (b *Board) chargeGroups() (constant float64) {
	clear(b.Costs)
	rest := b.prices
	for _, set := range b.sets {
		prices, size := rest[:len(set.Prices)], set.Size()
		rest = rest[len(prices):]
		for position := range size {
			if alone := set.alone(position); alone != 0 {
				for c, price := range prices {
					b.Costs[set.Groups[c*size+position]] -= price * alone
				}
			}
		}
		if refund := float64(b.k * set.Offset * (set.Offset - 1)); refund != 0 {
			for _, price := range prices {
				constant -= refund * float64(price)
			}
		}
	}
	return constant
}

// chargeRow sets g's priced half-weights, in which a price is shared among the
// pairs of objects of two groups.
func (b *Board) chargeRow(g int, half []float32, charges *row) {
	priced := b.Priced[g*b.Stride:][:b.Stride]
	if g >= b.Count {
		copy(priced, half)
		return
	}
	clear(charges[:2*b.Stride])
	prices := b.prices
	for _, t := range b.touches[b.rowStarts[g]:b.rowStarts[g+1]] {
		price := prices[t.cut]
		charges[t.first] += price
		charges[t.second] += price
	}
	kernel.Combine(charges[:b.Stride], 1, charges[:], -1, charges[b.Stride:])
	for _, h := range b.merged {
		charges[h] *= b.InverseSizes[h]
	}
	charges[g] = 0
	kernel.Combine(priced, 1, half, b.InverseSizes[g], charges[:])
}

// Gradient sets the slope of the formula along each scaled price, which is the
// violation of its cut.
func (b *Board) Gradient(scales, gradient []float32) {
	// The rows are summed in a few fixed parts, so that the threads do not
	// change the rounding. The last piece is the terms of groups alone.
	parts := min(4, 1+b.Count/LeastParallel)
	b.sums = slices.Grow(b.sums[:0], parts*len(gradient))[:parts*len(gradient)]
	parallel.For(b.threads, 1+parts, func(worker, piece int) {
		if piece == parts {
			b.sumGroups(gradient)
			return
		}
		sums := b.sums[piece*len(gradient):][:len(gradient)]
		clear(sums)
		for g := piece * b.Count / parts; g < (piece+1)*b.Count/parts; g++ {
			b.sumRow(g, sums, &b.rows[worker])
		}
	})
	for part := range parts {
		kernel.Combine(gradient, 1, gradient, 1, b.sums[part*len(gradient):])
	}
	for c, scale := range scales {
		gradient[c] *= scale
	}
}

// sumGroups sets each cut's violation as it would be if no pairs were together.
func (b *Board) sumGroups(violations []float32) {
	for _, set := range b.sets {
		ofSet, size := violations[:len(set.Prices)], set.Size()
		violations = violations[len(ofSet):]
		for c := range ofSet {
			ofSet[c] = -float32(b.k * set.Offset * (set.Offset - 1))
		}
		for position := range size {
			if alone := set.alone(position); alone != 0 {
				for c := range ofSet {
					ofSet[c] -= alone * b.Shares[set.Groups[c*size+position]]
				}
			}
		}
	}
	clear(violations)
}

// sumRow adds the pairs of g's row to the violations.
func (b *Board) sumRow(g int, violations []float32, together *row) {
	// A copy is read in order, which is far quicker than fetching its entries at random.
	copy(together[:b.Stride], b.Slopes[g*b.Stride:])
	together[g] = 0
	kernel.Combine(together[b.Stride:2*b.Stride], -1, together[:], 0, together[:])
	for _, t := range b.touches[b.rowStarts[g]:b.rowStarts[g+1]] {
		violations[t.cut] += together[t.first] + together[t.second]
	}
}
