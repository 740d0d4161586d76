package cuts

import (
	"math"
	"math/bits"
	"slices"

	"github.com/minsum/minsum/solvers/internal/numeric/kernel"
	"github.com/minsum/minsum/solvers/internal/numeric/parallel"
	"github.com/minsum/minsum/spec"
)

const (
	// grownSize limits a grown cut, whose work is the square of its size. One that grew
	// from a clique may have k more groups.
	grownSize = 7
	// grownViolation is higher than for other cuts, as long ones cost more.
	grownViolation = 0.2
	// grownShare keeps out the groups that are so little in as only to pad a cut.
	grownShare = 0.2
)

// candidate is a cut that has no price yet.
type candidate struct {
	Shape
	groups []int32
}

// member is a group's part in a cut.
type member struct {
	group int32
	sign  float32
}

// growingCut is a cut under local search.
type growingCut struct {
	*growth
	offset  int
	members []member
	load    []float32 // per group: how far it is with the members, by their signs
	gains   []float32 // scratch
	masks   []int32   // per group: as open, but 0 for a member
}

// growth is what all growing cuts of a round share.
type growth struct {
	*Board
	ceilings []float32 // one value, above any loss, for every group
	index    int32     // the low bits that number a group
	open     []int32   // per group: the mask of [kernel.AddThenPeak], 0 if it may not join
}

func newGrowth(b *Board) *growth {
	g := &growth{
		Board: b, ceilings: slices.Repeat([]float32{float32(2 * min(b.k+grownSize, spec.MaxCutSize))}, b.Stride),
		index: 1<<bits.Len(uint(b.Stride-1)) - 1, open: make([]int32, b.Stride),
	}
	for group, share := range b.Shares[:b.Count] {
		if share >= grownShare {
			g.open[group] = math.MaxInt32 &^ g.index
		}
	}
	return g
}

// grow looks for violated cuts of any shape near those that have a price, and
// so are about tight. It adds two groups, then offers to exchange each member.
func (s *separator) grow(priced []Set, count int) {
	total := 0
	for _, set := range priced {
		total += len(set.Prices)
	}
	var cuts []candidate
	for range min(total, count) {
		set, c := &priced[0], s.rng.IntN(total)
		for next := 1; c >= len(set.Prices); next++ {
			set, c = &priced[next], c-len(set.Prices)
		}
		if set.Size()+2 <= min(s.Count, grownSize-set.Offset*s.k, spec.MaxCutSize) {
			cuts = append(cuts, candidate{Shape: set.Shape, groups: set.At(c)})
		}
	}
	shared, masks := newGrowth(s.Board), parallel.Scratch[int32](s.threads, s.Stride)
	loads, gains := parallel.Scratch[float32](s.threads, s.Stride), parallel.Scratch[float32](s.threads, s.Stride)
	parallel.For(s.threads, len(cuts), func(worker, t int) {
		cut := growingCut{growth: shared, load: loads[worker], gains: gains[worker], masks: masks[worker]}
		cut.begin(cuts[t].Shape, cuts[t].groups)
		cut.addBest()
		cut.addBest()
		for range len(cut.members) {
			cut.remove()
			cut.addBest()
		}
		cuts[t] = cut.candidate()
	})
	for _, cut := range cuts {
		if s.violation(cut.Shape, cut.groups) > grownViolation {
			s.try(cut.Shape, cut.groups...)
		}
	}
}

func (c *growingCut) begin(s Shape, groups []int32) {
	c.offset = s.Offset
	clear(c.load)
	copy(c.masks, c.open)
	for position, g := range groups {
		c.add(member{group: g, sign: s.sign(position)})
	}
}

func (c *growingCut) add(m member) {
	c.members, c.masks[m.group] = append(c.members, m), 0
	c.shift(m.group, m.sign)
}

func (c *growingCut) shift(g int32, sign float32) {
	kernel.Combine(c.load, 1, c.load, sign, c.Slopes[int(g)*c.Stride:])
}

// remove takes out the member that has been in longest.
func (c *growingCut) remove() {
	c.shift(c.members[0].group, -c.members[0].sign)
	c.masks[c.members[0].group] = c.open[c.members[0].group]
	c.members = slices.Delete(c.members, 0, 1)
}

// addBest adds the group, with the sign, that leaves the cut most violated.
func (c *growingCut) addBest() {
	// Adding g with the better sign raises Σ t·(t−1) by share − |lean|, where lean
	// is (2·offset − 1)·share + 2·load. The ceiling keeps minus that positive.
	best, highest := member{}, int32(0)
	for _, sign := range [...]float32{1, -1} {
		kernel.Combine(c.gains, -1-sign*float32(2*c.offset-1), c.Shares, 1, c.ceilings)
		if peak := kernel.AddThenPeak(c.gains, -2*sign, c.load, c.masks); peak > max(highest, c.index) {
			best, highest = member{group: peak & c.index, sign: sign}, peak
		}
	}
	if best.sign != 0 {
		c.add(best)
	}
}

func (c *growingCut) candidate() candidate {
	var plus, minus []int32
	for _, m := range c.members {
		if m.sign > 0 {
			plus = append(plus, m.group)
		} else {
			minus = append(minus, m.group)
		}
	}
	return candidate{Shape: Shape{Plus: len(plus), Minus: len(minus), Offset: c.offset}, groups: slices.Concat(plus, minus)}
}
