package workbook

import (
	"cmp"
	"fmt"
	"iter"
	"strings"

	"github.com/minsum/minsum/internal/table/field"
	"github.com/minsum/minsum/internal/table/tabular"
)

// texts yields the cells of some columns that are typed as text, or all of them.
func (s *sheet) texts(from, to int, numbers bool) iter.Seq[string] {
	return func(yield func(string) bool) {
		for _, r := range s.rows {
			for _, e := range r.entries[min(from, len(r.entries)):min(to, len(r.entries))] {
				if (numbers || !e.number) && !yield(e.text) {
					return
				}
			}
		}
	}
}

// settleMarks rewrites the numbers that were typed as text with a decimal point.
// True numbers have no mark, so they say nothing of that of the text.
func (s *sheet) settleMarks(notes *tabular.Notes) {
	all, commas := field.CountMarks(s.texts(s.from, s.to, false)), false
	for x := s.from; x < s.to; x++ {
		own := field.CountMarks(s.texts(x, x+1, false))
		if own == (field.Marks{}) {
			continue
		}
		mark, err := own.Choose(all, s.Mark, 0)
		if err == nil && s.Mark == 0 && mark == '.' {
			err = own.CheckThousands(s.texts(x, x+1, true))
		}
		numbers, words, first := 0, 0, ""
		for y, r := range s.rows {
			if x >= len(r.entries) {
				continue
			}
			switch e := &r.entries[x]; {
			case field.IsWord(e.text):
				words++
			case !e.number && strings.ContainsAny(e.text, ".,") && field.IsNumber(e.text):
				numbers, first = numbers+1, cmp.Or(first, cellName(x+1, y+1))
				if _, fault := field.Number(e.text, cmp.Or(mark, '.')); fault != nil {
					err = cmp.Or(err, field.Error("in cell "+cellName(x+1, y+1), e.text, fault))
				} else if mark == ',' {
					e.text, commas = field.WithPoint(e.text), true
				}
			case e.text != "":
				numbers++
			}
		}
		if err != nil && 3*numbers >= words {
			s.columns[x].Fault = cmp.Or(s.columns[x].Fault, fmt.Errorf("numbers are saved as text from cell %s on: %w", first, err))
		}
	}
	if commas {
		notes.Notef("numbers that are saved as text are read with a decimal comma")
	}
}
