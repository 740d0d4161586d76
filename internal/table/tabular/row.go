package tabular

import (
	"slices"
	"strings"

	"github.com/minsum/minsum/internal/table/field"
)

// Strip is a row of cells, packed end to end. A string for each would take four
// times the memory, which for the largest matrix is over a gigabyte.
type Strip struct {
	text   string
	bounds []uint32 // where each cell starts, and where the last one ends
}

// Pack copies the cells, so that they do not keep the whole file in memory.
func Pack(cells []string) Strip {
	bounds := make([]uint32, len(cells)+1)
	for i, cell := range cells {
		bounds[i+1] = bounds[i] + uint32(len(cell))
	}
	text := strings.Join(cells, "")
	if len(cells) == 1 {
		text = strings.Clone(text)
	}
	return Strip{text: text, bounds: bounds}
}

// Len counts the cells.
func (s Strip) Len() int { return max(0, len(s.bounds)-1) }

// At returns "" past the end.
func (s Strip) At(i int) string {
	if i < s.Len() {
		return s.text[s.bounds[i]:s.bounds[i+1]]
	}
	return ""
}

// Slice shares the cells from one place up to another.
func (s Strip) Slice(from, to int) Strip {
	if from == to {
		return Strip{}
	}
	return Strip{text: s.text, bounds: s.bounds[from : to+1]}
}

// From shares the cells from a place on.
func (s Strip) From(start int) Strip { return s.Slice(start, s.Len()) }

// Each yields the cells.
func (s Strip) Each(yield func(string) bool) {
	for i := range s.Len() {
		if !yield(s.At(i)) {
			return
		}
	}
}

// Unpack returns a string for each cell.
func (s Strip) Unpack() []string { return slices.AppendSeq(make([]string, 0, s.Len()), s.Each) }

// index returns the first cell that passes a test, or -1.
func (s Strip) index(test func(string) bool) int {
	for i := range s.Len() {
		if test(s.At(i)) {
			return i
		}
	}
	return -1
}

// Has reports whether some cell passes a test.
func (s Strip) Has(test func(string) bool) bool { return s.index(test) >= 0 }

func (s Strip) equal(other Strip) bool {
	for i := range s.Len() {
		if s.At(i) != other.At(i) {
			return false
		}
	}
	return s.Len() == other.Len()
}

// HasNumber reports whether some cell of a row is a number.
func HasNumber(r Row) bool { return r.Cells.Has(field.IsNumber) }

// Row is one row of a file, with blanks and quotes taken off its cells.
type Row struct {
	Line       int
	Cells      Strip
	AfterBlank bool
	// Hidden and Total are as a sheet declares them.
	Hidden, Total bool
}

// Cell returns "" past the end of the record.
func (r Row) Cell(column int) string {
	return r.Cells.At(column)
}

// Written returns the cells up to the last one that is not empty.
func (r Row) Written() []string { return r.Cells.Slice(0, r.Width()).Unpack() }

// Width counts the cells up to the last one that is not empty.
func (r Row) Width() int {
	width := r.Cells.Len()
	for width > 0 && r.Cell(width-1) == "" {
		width--
	}
	return width
}
