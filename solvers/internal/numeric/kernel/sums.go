package kernel

import (
	"math/bits"
	"slices"
)

// Sums is a matrix of signs, each of whose rows adds up a few rows of a thin matrix of
// unit vectors. Those have one block or two.
type Sums struct {
	// A row lists the places of its vectors, and then the signs of the lesser half. The
	// others are added, as a row and its opposite push alike.
	terms           []uint16
	runs            []run
	columns, blocks int

	exact       Sparse // the same rows, once they are needed
	unused      []float32
	units, sums []int16
}

// run is so many consecutive rows of one size.
type run struct{ size, rows int }

const (
	// placesPerBlock lets an address scale a place by 8, where a block has 64 bytes.
	placesPerBlock = 8
	// MostSummed is the most columns that a [Sums] may have.
	MostSummed = 1 << 15 / placesPerBlock
)

// Reset removes all rows, and keeps the memory. It takes the shape of the thin matrix.
func (s *Sums) Reset(columns, length int) {
	if columns > MostSummed || length != Length && length != 2*Length {
		panic("kernel: no sums have that shape")
	}
	s.terms, s.runs, s.columns, s.blocks = s.terms[:0], s.runs[:0], columns, length/Length
	s.exact.Reset()
}

// AddSum appends a row of up to seven terms. Each is twice a column, plus 1 if it is
// subtracted. Rows of one size are fastest side by side.
func AddSum[Term ~uint16](s *Sums, terms []Term) {
	size := len(terms)
	if last := len(s.runs) - 1; last < 0 || s.runs[last].size != size {
		s.runs = append(s.runs, run{size: size})
	}
	s.runs[len(s.runs)-1].rows++
	var signs uint8
	var highest Term
	for _, term := range terms {
		signs, highest = signs<<1|uint8(term&1), max(highest, term)
	}
	if int(highest) >= 2*s.columns {
		panic("kernel: a term is out of range")
	}
	start, scale, flip := len(s.terms), uint16(s.blocks*placesPerBlock), (size/2-bits.OnesCount8(signs))>>8&1
	s.terms = slices.Grow(s.terms, size+size/2)[:start+size+size/2]
	// Added terms fill the row from the front, and subtracted ones from the back.
	row, front, back := s.terms[start:], 0, size-1
	for _, term := range terms {
		place, subtracted := uint16(term>>1)*scale, int(term&1)^flip
		row[front], row[back] = place, place
		front, back = front+1-subtracted, back-subtracted
	}
	for t := size - size/2; t < size; t++ {
		row[t+size/2] = uint16((front-1-t)>>15 | 1)
	}
}

// Push is [Sparse.Push].
func (s *Sums) Push(v, out, bases []float32, stiffness float32, forces []float32) {
	if len(s.runs) == 0 {
		return
	}
	s.listExactly()
	if s.blocks == 1 {
		s.exact.Push(v, out, bases, stiffness, forces)
		return
	}
	// What the first block leaves of a force is the second's base. Only then is it known in full.
	s.unused = append(s.unused[:0], out...)
	s.exact.Push(v, s.unused, bases, stiffness, forces)
	s.exact.Push(v[Length:], out[Length:], forces, stiffness, forces)
	s.exact.Push(v, out, forces, 0, forces)
}

func (s *Sums) listExactly() {
	rows := 0
	for _, r := range s.runs {
		rows += r.rows
	}
	if len(s.exact.ends) == rows {
		return
	}
	s.exact.Reset()
	s.exact.Reserve(len(s.terms))
	terms := s.terms
	for _, r := range s.runs {
		for range r.rows {
			for t, place := range terms[:r.size] {
				sign := float32(1)
				if t >= r.size-r.size/2 {
					sign = float32(int16(terms[t+r.size/2]))
				}
				s.exact.Add(int32(place/placesPerBlock), sign)
			}
			s.exact.EndRow()
			terms = terms[r.size+r.size/2:]
		}
	}
}

// PushRoughly is Push, but works in 16 bits where that is faster. It then has about four
// digits of the reach. That must exceed twice every force, and every entry of the resulting
// out. No row with a force may sum to an entry beyond ±2. Otherwise out is wrong, but the
// forces are still right.
func (s *Sums) PushRoughly(v, out, bases []float32, stiffness, reach float32, forces []float32) {
	pushRoughly(s, v, out, bases, stiffness, reach, forces)
}

func pushExactly(s *Sums, v, out, bases []float32, stiffness, _ float32, forces []float32) {
	s.Push(v, out, bases, stiffness, forces)
}
