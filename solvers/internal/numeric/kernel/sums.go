package kernel

import "slices"

// Sums is a matrix of signs, each of whose rows adds up a few rows of a thin matrix of
// unit vectors. The zero value has no rows.
type Sums struct {
	// A term is twice a column, plus 1 if it is subtracted, times termScale.
	terms []uint16
	runs  []run
	width int // above every column

	exact       Sparse // the same rows, once they are needed
	units, sums []int16
}

// run is so many consecutive rows of one size.
type run struct{ size, rows int }

const (
	// termScale lets an address scale a term by 8 to reach a vector of 64 bytes.
	termScale = 8
	// MostSummed is the most columns that a [Sums] may have.
	MostSummed = 1 << 15 / termScale
)

// Reset removes all rows, sets the number of columns, and keeps the memory.
func (s *Sums) Reset(columns int) {
	s.terms, s.runs, s.width = s.terms[:0], s.runs[:0], columns
	s.exact.Reset()
}

// AddSum appends a row. Each term is twice a column, plus 1 if it is subtracted. Rows
// of one size are fastest side by side.
func AddSum[Term ~uint16](s *Sums, terms []Term) {
	if last := len(s.runs) - 1; last < 0 || s.runs[last].size != len(terms) {
		s.runs = append(s.runs, run{size: len(terms)})
	}
	s.runs[len(s.runs)-1].rows++
	start, limit := len(s.terms), 2*min(s.width, MostSummed)
	s.terms = slices.Grow(s.terms, len(terms))[:start+len(terms)]
	for t, added := 0, s.terms[start:]; t < len(terms); t++ {
		if int(terms[t]) >= limit {
			panic("kernel: a term is out of range")
		}
		added[t] = uint16(terms[t]) * termScale
	}
}

// Push is [Sparse.Push].
func (s *Sums) Push(v, out, bases []float32, stiffness float32, forces []float32) {
	if terms := s.terms; len(s.exact.columns) < len(terms) {
		s.exact.Reset()
		for _, r := range s.runs {
			for range r.rows {
				for _, term := range terms[:r.size] {
					s.exact.Add(int32(term/termScale>>1), float32(1-2*int32(term/termScale&1)))
				}
				s.exact.EndRow()
				terms = terms[r.size:]
			}
		}
	}
	s.exact.Push(v, out, bases, stiffness, forces)
}

// PushRoughly is Push, but works in 16 bits where that is faster. It then has about
// four digits of the reach, which must exceed every change to an entry of out, and eight times every base.
func (s *Sums) PushRoughly(v, out, bases []float32, stiffness, reach float32, forces []float32) {
	pushRoughly(s, v, out, bases, stiffness, reach, forces)
}

func pushExactly(s *Sums, v, out, bases []float32, stiffness, _ float32, forces []float32) {
	s.Push(v, out, bases, stiffness, forces)
}
