package maxcut

import (
	"math/bits"
	"slices"
)

// cutSet lists distinct cuts. It stands in for a map, which is several times slower.
type cutSet struct {
	cuts  []pricedCut
	slots []int32 // an open hash table of places in the list, counted from 1
}

// reset empties the set, and makes room for so many cuts.
func (s *cutSet) reset(most int) {
	slots := 4 << bits.Len(uint(most))
	s.cuts, s.slots = slices.Grow(s.cuts[:0], most), slices.Grow(s.slots[:0], slots)[:slots]
	clear(s.slots)
}

// add lists the cut with that price, unless it is there already. Then it returns the one that is.
func (s *cutSet) add(c *cut, price float32) (known *pricedCut) {
	const golden = 0x9e3779b97f4a7c15
	l := &c.literals
	hash := (uint64(l[0]) | uint64(l[1])<<16 | uint64(l[2])<<32 | uint64(l[3])<<48) * golden
	hash = (hash ^ hash>>32 + (uint64(l[4]) | uint64(l[5])<<16 | uint64(l[6])<<32)) * golden
	for at := int(hash >> 33); ; at++ {
		slot := &s.slots[at&(len(s.slots)-1)]
		if *slot == 0 {
			s.cuts = append(s.cuts, pricedCut{cut: *c, price: price})
			*slot = int32(len(s.cuts))
			return nil
		} else if known = &s.cuts[*slot-1]; known.cut == *c {
			return known
		}
	}
}
