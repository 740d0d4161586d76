package points

import (
	"regexp"
	"slices"
	"strings"

	"github.com/minsum/minsum/internal/table/field"
	"github.com/minsum/minsum/internal/table/tabular"
)

// LongCount is how many rows it takes for a pattern in a column to be no accident.
const LongCount = 10

var (
	// idWordPattern matches words that only happen to end as an identifier does.
	idWordPattern = regexp.MustCompile(`(acid|lipid|humid|solid|valid|liquid|fluid|oid|paid|grid|hybrid|bid|covid|rapid|^mid)$`)
	// codePattern matches headings that are identifiers if no value repeats.
	codePattern = regexp.MustCompile(`^` + field.Entities + `(no|nr|num|number|key|#)?$|code$|^(zip|fips|accession|barcode|isbn|sku|level0)$`)
	// placeholderPattern matches what programs call a column of row numbers when
	// they read their own file back.
	placeholderPattern = regexp.MustCompile(`^(X(\.\d)?|(\.\.\.|V|Var|Column ?|_c|Unnamed: )\d+(\.\d)?)$`)
	// AxisPattern matches the headings of coordinates.
	AxisPattern = regexp.MustCompile(`^([a-z]\d*|(dim|pc|col|feature|coord)\d+|time|pos|position|value|lat|lon)$`)
)

// IsIndex reports whether a column identifies rows rather than measures them.
func IsIndex(t *tabular.Table, column int) bool {
	heading := t.Heading(column)
	if field.TwoWayWords[field.Squeeze(heading)] && t.Whole(column) {
		return mayBeIndex(t, column) && (Positions(t, column) != nil || column == 0 && increases(t, column))
	}
	if t.Header != nil && (field.IsIndexHeading(heading) || column == 0 && heading == "") {
		// An "index" with fractions, or with repeats, may be a measurement.
		for cell := range t.Cells(column) {
			x, err := field.Number(cell, '.')
			_, whole := x.Int()
			if (!whole || err != nil || field.Squeeze(heading) == "index" && strings.Contains(cell, ",")) &&
				field.IsNumber(cell) && strings.ContainsAny(cell, ".,") && field.Squeeze(heading) != "rownames" {
				return false
			}
		}
		return t.Filled(column) && (field.Squeeze(heading) != "index" || column == 0 || t.Distinct(column))
	}
	if HoldsCodes(t, column) && t.NumericColumns() > 1 {
		return true
	}
	// A short count, or one under a heading like x, is as likely a coordinate.
	placeholder := placeholderPattern.MatchString(heading) && !placeholderPattern.MatchString(t.Heading(t.Width-1)) &&
		(heading != "X" || !strings.EqualFold(t.Heading(column+1), "y"))
	if column > 0 && (!placeholder || !increases(t, column-1)) || !t.Loose() || len(t.Rows) < LongCount || !increases(t, column) {
		return false
	}
	others := t.NumericColumns() - 1 - column
	if t.Header == nil {
		return others > 1 && t.CountsRows(column)
	}
	return placeholder && others > 1 || others > 0 && t.CountsRows(column) && !AxisPattern.MatchString(field.Squeeze(heading))
}

// numbersRows reports whether a column counts the rows, from any number but a
// year, where other columns measure them.
func numbersRows(t *tabular.Table, column int) bool {
	const firstYear, lastYear = 1500, 2100
	from, _ := field.Integer(t.Rows[0].Cell(column))
	if len(t.Rows) < LongCount || t.Header == nil || from < 0 || firstYear < from && from < lastYear || AxisPattern.MatchString(field.Squeeze(t.Heading(column))) {
		return false
	}
	for row, r := range t.Rows {
		if value, whole := field.Integer(r.Cell(column)); !whole || value != from+int64(row) {
			return false
		}
	}
	// A short count that starts elsewhere may be heights or ages, one to a row.
	return (from <= 1 || from > 1000) && t.NumericColumns() > 1
}

// HoldsCodes reports whether a column has a different whole number for each row,
// and a heading or leading zeros that make those codes.
func HoldsCodes(t *tabular.Table, column int) bool {
	heading := t.Heading(column)
	word := field.Squeeze(heading)
	coded := codePattern.MatchString(word) || len(word) > 2 && strings.HasSuffix(word, "id") && !idWordPattern.MatchString(word)
	if column == 0 {
		// readr calls a column without a heading ...1.
		coded = coded || heading == "...1" && t.Heading(1) != "...2" || heading == "No" || heading == "No." || zeroPadded(t, column)
	}
	return coded && t.Whole(column) && t.Distinct(column)
}

// mayBeIndex reports whether a column of whole numbers could be either.
func mayBeIndex(t *tabular.Table, column int) bool {
	word := field.Squeeze(t.Heading(column))
	if word == "row" && slices.ContainsFunc(t.Header, func(h string) bool { return field.Squeeze(h) == "col" || field.Squeeze(h) == "column" }) {
		return false
	}
	return field.TwoWayWords[word] && t.Whole(column) && t.Distinct(column)
}

// startsWithCodes reports whether a table without a header may have identifiers
// before its measurements, as PLINK's has those of a family and an individual.
func startsWithCodes(t *tabular.Table) bool {
	if t.Header != nil || t.Width < 3 || len(t.Rows) < LongCount || !t.Whole(0) || IsIndex(t, 0) || t.Whole(2) || t.Whole(t.Width-1) {
		return false
	}
	return LooksLikeCodes(t, 0) && !t.Whole(1) || t.Distinct(1) && (LooksLikeCodes(t, 1) || field.IsWord(t.Rows[0].Cell(1))) ||
		t.Distinct(0) && !slices.ContainsFunc(t.Rows, func(r tabular.Row) bool { return r.Cell(0) != r.Cell(1) })
}

// CodeDigits is more than a year has.
const CodeDigits = 5

// LooksLikeCodes spots long whole numbers of one length that never repeat.
func LooksLikeCodes(t *tabular.Table, column int) bool {
	return len(t.Rows) >= LongCount && len(t.Rows[0].Cell(column)) >= CodeDigits && evenlyLong(t, column) && t.Whole(column) && t.Distinct(column)
}

func evenlyLong(t *tabular.Table, column int) bool {
	return !slices.ContainsFunc(t.Rows, func(r tabular.Row) bool { return len(r.Cell(column)) != len(t.Rows[0].Cell(column)) })
}

// zeroPadded spots numbers such as 007, all of one length, beside others that are not padded.
func zeroPadded(t *tabular.Table, column int) bool {
	padded := func(column int) bool {
		return slices.ContainsFunc(t.Rows, func(r tabular.Row) bool {
			cell := r.Cell(column)
			return len(cell) > 1 && cell[0] == '0' && strings.Trim(cell, "0123456789") == ""
		})
	}
	return padded(column) && !padded(column+1) && evenlyLong(t, column)
}

// increases reports whether a column may number the rows of a filtered table.
func increases(t *tabular.Table, column int) bool {
	previous := int64(-1)
	for cell := range t.Cells(column) {
		value, whole := field.Integer(cell)
		if !whole || value <= previous {
			return false
		}
		previous = value
	}
	return true
}

// Positions reads a column as the rows' numbers from 0 or 1, in any order. It
// returns the place of each, or nil.
func Positions(t *tabular.Table, column int) []int {
	places := slices.Repeat([]int{-1}, len(t.Rows)+1)
	for row, r := range t.Rows {
		if number, whole := field.Integer(r.Cell(column)); whole && 0 <= number && number < int64(len(places)) {
			places[number] = row
		}
	}
	for _, order := range [][]int{places[1:], places[:len(t.Rows)]} {
		if !slices.Contains(order, -1) {
			return order
		}
	}
	return nil
}
