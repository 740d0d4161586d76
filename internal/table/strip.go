package table

import (
	"slices"
	"strings"
)

// strip is a row of cells, packed end to end. A string for each would take four
// times the memory, which for the largest matrix is over a gigabyte.
type strip struct {
	text   string
	bounds []uint32 // where each cell starts, and where the last one ends
}

// pack copies the cells, so that they do not keep the whole file in memory.
func pack(cells []string) strip {
	bounds := make([]uint32, len(cells)+1)
	for i, cell := range cells {
		bounds[i+1] = bounds[i] + uint32(len(cell))
	}
	text := strings.Join(cells, "")
	if len(cells) == 1 {
		text = strings.Clone(text)
	}
	return strip{text: text, bounds: bounds}
}

func (s strip) len() int { return max(0, len(s.bounds)-1) }

// at returns "" past the end.
func (s strip) at(i int) string {
	if i < s.len() {
		return s.text[s.bounds[i]:s.bounds[i+1]]
	}
	return ""
}

// slice shares the cells from one place up to another.
func (s strip) slice(from, to int) strip {
	if from == to {
		return strip{}
	}
	return strip{text: s.text, bounds: s.bounds[from : to+1]}
}

func (s strip) from(start int) strip { return s.slice(start, s.len()) }

func (s strip) each(yield func(string) bool) {
	for i := range s.len() {
		if !yield(s.at(i)) {
			return
		}
	}
}

func (s strip) unpack() []string { return slices.AppendSeq(make([]string, 0, s.len()), s.each) }

// index returns the first cell that passes a test, or -1.
func (s strip) index(test func(string) bool) int {
	for i := range s.len() {
		if test(s.at(i)) {
			return i
		}
	}
	return -1
}

func (s strip) has(test func(string) bool) bool { return s.index(test) >= 0 }

func (s strip) equal(other strip) bool {
	for i := range s.len() {
		if s.at(i) != other.at(i) {
			return false
		}
	}
	return s.len() == other.len()
}
