package cuts

import (
	"math"
	"slices"

	"github.com/minsum/minsum/solvers/internal/kernel"
	"github.com/minsum/minsum/solvers/internal/parallel"
	"github.com/minsum/minsum/solvers/internal/tuning"
	"github.com/minsum/minsum/spec"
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
	*Board
	offset  int
	members []member
	load    []float32 // per group: how far it is with the members, by their signs
}

// grow looks for violated cuts of any shape near those that have a price, and
// so are about tight. It adds two groups, then offers to exchange each member.
func (s *separator) grow(priced []Set) {
	total := 0
	for _, set := range priced {
		total += len(set.Prices)
	}
	var cuts []candidate
	for range min(total, tuning.GrowthsPerGroup*s.Count) {
		set, c := &priced[0], s.rng.IntN(total)
		for next := 1; c >= len(set.Prices); next++ {
			set, c = &priced[next], c-len(set.Prices)
		}
		if set.Size()+2 <= min(s.Count, tuning.GrownSize-set.Offset*s.k, spec.MaxCutSize) {
			cuts = append(cuts, candidate{Shape: set.Shape, groups: set.At(c)})
		}
	}
	loads := parallel.Scratch[float32](s.threads, s.Stride)
	parallel.For(s.threads, len(cuts), func(worker, t int) {
		cut := growingCut{Board: s.Board, load: loads[worker]}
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
		if s.violation(cut.Shape, cut.groups) > tuning.GrownViolation {
			s.try(cut.Shape, cut.groups...)
		}
	}
}

func (c *growingCut) begin(s Shape, groups []int32) {
	c.offset = s.Offset
	clear(c.load)
	for position, g := range groups {
		c.members = append(c.members, member{group: g, sign: s.sign(position)})
		c.shift(g, s.sign(position))
	}
}

func (c *growingCut) shift(g int32, sign float32) {
	kernel.Combine(c.load, 1, c.load, sign, c.Slopes[int(g)*c.Stride:])
}

// remove takes out the member that has been in longest.
func (c *growingCut) remove() {
	c.shift(c.members[0].group, -c.members[0].sign)
	c.members = slices.Delete(c.members, 0, 1)
}

// addBest adds the group, with the sign, that leaves the cut most violated.
func (c *growingCut) addBest() {
	best, least := member{}, float32(math.MaxFloat32)
	for g, load := range c.load[:c.Count] {
		share := c.Shares[g]
		if share < tuning.GrownShare {
			continue
		}
		lean := float32(2*c.offset-1)*share + 2*load
		if rise := share - float32(math.Abs(float64(lean))); rise < least && !c.has(int32(g)) {
			if best, least = (member{group: int32(g), sign: 1}), rise; lean > 0 {
				best.sign = -1
			}
		}
	}
	if best.sign != 0 {
		c.members = append(c.members, best)
		c.shift(best.group, best.sign)
	}
}

func (c *growingCut) has(g int32) bool {
	return slices.ContainsFunc(c.members, func(m member) bool { return m.group == g })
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
