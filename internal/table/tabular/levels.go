package tabular

import (
	"slices"
	"strconv"
	"strings"

	"github.com/minsum/minsum/internal/table/field"
)

// joinLevels makes one row of a header that takes several, as under merged cells
// or from pandas. It returns the last line of that header, or 0 if there is none.
func (b body) joinLevels(notes *Notes, records []Row) (joined []Row, last int) {
	for top := range min(MaxPreamble, len(records)-2) {
		header, end := records[top], top+1
		if b.count(header, field.IsNumber) > b.count(header, isYear) {
			break
		}
		for end < len(records)-1 && end-top < 4 && b.isLevel(header, records[end], records[end+1]) {
			header, end = b.join(header, records[end]), end+1
		}
		if end == top+1 {
			continue
		}
		if end < len(records)-1 && b.namesIndex(header, records[end]) {
			header, end = b.join(header, records[end]), end+1
		}
		notes.Notef("lines %d to %d are read as one header", header.Line, records[end-1].Line)
		return slices.Concat(records[:top], []Row{header}, records[end:]), records[end-1].Line
	}
	return records, 0
}

// isLevel reports whether lower goes on with the headings of upper.
func (b body) isLevel(upper, lower, next Row) bool {
	words, years := b.count(lower, field.IsWord), b.count(lower, isYear)
	numbers := b.count(lower, field.IsNumber)
	switch {
	case b.count(upper, field.IsWord)+b.count(upper, isYear) == 0, lower.AfterBlank, lower.GivesUnits(), words+numbers == 0:
		return false
	case upper.Cells.Len() != lower.Cells.Len() && upper.Width() < 2: // a title
		return false
	case numbers > 0 && b.count(upper, field.IsNumber) > 0:
		return false
	case upper.Cell(0) == "" && lower.Cell(0) == "" && b.namesIndex(lower, next):
		return true
	case numbers == 0:
		return b.spans(upper) && (b.repeats(lower) || b.repeats(upper) || b.leavesBlank(upper, lower))
	case years == numbers && years > 1 && b.count(next, isYear) < years:
		return b.spans(upper) || b.lacksName(upper, lower, next)
	}
	return b.spans(upper) && b.lacksName(upper, lower, next)
}

// spans reports whether some heading stands over several columns of numbers.
func (b body) spans(r Row) bool {
	first := slices.IndexFunc(b.numeric, func(column int) bool { return r.Cell(column) != "" })
	return b.repeats(r) || slices.ContainsFunc(b.numeric[first+1:], func(column int) bool { return r.Cell(column) == "" })
}

func (b body) repeats(r Row) bool {
	seen := map[string]bool{}
	return b.count(r, func(cell string) bool {
		again := seen[cell]
		seen[cell] = cell != ""
		return again
	}) > 0
}

// leavesBlank reports whether upper, which is no lone title, has a column's only heading.
func (b body) leavesBlank(upper, lower Row) bool {
	filled := slices.DeleteFunc(upper.Written(), func(cell string) bool { return cell == "" })
	return len(filled) > 1 && slices.ContainsFunc(b.numeric, func(column int) bool { return upper.Cell(column) != "" && lower.Cell(column) == "" })
}

// lacksName reports whether lower has no name of its own, where the next row has one.
func (b body) lacksName(upper, lower, next Row) bool {
	return b.numeric[0] > 0 && next.Cell(0) != "" && (lower.Cell(0) == "" || lower.Cell(0) == upper.Cell(0))
}

// namesIndex spots the row on which pandas puts the names of the index.
func (b body) namesIndex(header, r Row) bool {
	width := r.Width()
	return width < header.Width() && !HasNumber(r) && header.Cells.Slice(0, width).index(func(cell string) bool { return cell != "" }) < 0
}

func (b body) join(upper, lower Row) Row {
	cells, over := make([]string, max(upper.Cells.Len(), lower.Cells.Len())), ""
	for column := range cells {
		own := lower.Cell(column)
		if upper.Cell(column) != "" || own == "" || column <= b.numeric[0] {
			over = upper.Cell(column)
		}
		if own == over {
			own = ""
		}
		if cells[column] = strings.TrimSpace(over + " " + own); field.IsNumber(cells[column]) {
			cells[column] = strconv.Quote(cells[column]) // or it would pass for data
		}
	}
	upper.Cells = Pack(cells)
	return upper
}
