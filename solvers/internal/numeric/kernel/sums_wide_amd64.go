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
	// Each vector is followed by its opposite, so that terms need no signs.
	length := s.width * Length
	s.units, s.sums = slices.Grow(s.units[:0], 2*length)[:2*length], slices.Grow(s.sums[:0], 2*length)[:2*length]
	shortenWide(s.units, s.sums, v[:length], shortUnit)
	// A force is a fraction of 2¹⁵, so it must stay below 1 once it is magnified. Sums
	// may wrap around on the way, as long as their difference ends within the reach.
	gain, terms := 8/reach, s.terms
	for _, r := range s.runs {
		constants := [...]float32{stiffness / (shortUnit * shortUnit), gain * (1 << 15)}
		pushShortWide(terms, r.size, s.units, s.sums, bases[:r.rows], forces[:r.rows], &constants)
		terms, bases, forces = terms[r.size*r.rows:], bases[r.rows:], forces[r.rows:]
	}
	lengthenWide(out[:length], s.sums, 1/(gain*shortUnit))
}

//go:noescape
func shortenWide(units, sums []int16, v []float32, scale float32)

//go:noescape
func pushShortWide(terms []uint16, size int, units, sums []int16, bases, forces []float32, constants *[2]float32)

//go:noescape
func lengthenWide(out []float32, sums []int16, scale float32)
