//go:build !purego

package kernel

import "slices"

// shortUnit stands for 1 in 16 bits, so that seven entries add up without overflow.
const shortUnit = 1 << 12

func pushShort(s *Sums, v, out, bases []float32, stiffness, reach float32, forces []float32) {
	if slices.ContainsFunc(s.runs, func(r run) bool { return r.size != 3 && r.size != 5 && r.size != 7 }) {
		s.Push(v, out, bases, stiffness, forces)
		return
	}
	length, pushRun := s.columns*s.blocks*Length, pushOneBlockWide
	if s.blocks == 2 {
		pushRun = pushTwoBlocksWide
	}
	s.units, s.sums = slices.Grow(s.units[:0], length)[:length], slices.Grow(s.sums[:0], length)[:length]
	shortenWide(s.units, s.sums, v[:length], shortUnit)
	// A force is a fraction of 2¹⁵, so it must stay below 1 once it is magnified. Sums
	// may wrap around on the way, as long as out ends within the reach.
	scale, terms := (1<<15)/reach, s.terms
	for _, r := range s.runs {
		pushRun(terms, r.size, s.units, s.sums, bases[:r.rows], forces[:r.rows], stiffness/(shortUnit*shortUnit), scale*(1<<15)/(4*shortUnit))
		terms, bases, forces = terms[(r.size+r.size/2)*r.rows:], bases[r.rows:], forces[r.rows:]
	}
	lengthenWide(out[:length], s.sums, scale, 1/(scale*(1<<16)))
}

//go:noescape
func shortenWide(units, sums []int16, v []float32, scale float32)

//go:noescape
func pushOneBlockWide(terms []uint16, size int, units, sums []int16, bases, forces []float32, stiffness, gain float32)

//go:noescape
func pushTwoBlocksWide(terms []uint16, size int, units, sums []int16, bases, forces []float32, stiffness, gain float32)

//go:noescape
func lengthenWide(out []float32, sums []int16, scale, back float32)
