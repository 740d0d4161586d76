package parse

import (
	"regexp"
	"slices"
	"strings"
)

// longCount is how many rows it takes for a pattern in a column to be no accident.
const longCount = 10

const entities = `(u?subj(ect)?|pat(ient)?|participant|respondent|person|individual|sample|specimen|case|record|` +
	`cust(omer)?|client|user|account|member|student|employee|family|household|item|product|order|store|site|station|gene|cell|object|tax)`

var (
	indexWords = wordSet(`rownames rowname rownumber rownum rowid index idx id unnamed0 unnamed01 # nr
		name names serial serialno sno srno slno fid iid uid uuid seqn`)
	idPattern = regexp.MustCompile(`(?i:[ _.-]id)$|[a-z]I[dD]$|^(?i:id[ _.-])`)
	// entityIDPattern spells out its stems, since acid and lipid are measurements.
	entityIDPattern = regexp.MustCompile(`^` + entities + `id$|^(subj|subject|participant|respondent)$`)
	// idWordPattern matches words that only happen to end as an identifier does.
	idWordPattern = regexp.MustCompile(`(acid|lipid|humid|solid|valid|liquid|fluid|oid|paid|grid|hybrid|bid|covid|rapid|^mid)$`)
	// codePattern matches headings that are identifiers if no value repeats.
	codePattern = regexp.MustCompile(`^` + entities + `(no|nr|num|number|key|#)?$|code$|^(zip|fips|accession|barcode|isbn|sku|level0)$`)
	// twoWayWords head row numbers in some tables, and measurements in others.
	twoWayWords = wordSet("row obs observation key")
	axisPattern = regexp.MustCompile(`^([a-z]\d*|(dim|pc|col|feature|coord)\d+|time|pos|position|value|lat|lon)$`)
)

func isIndexHeading(heading string) bool {
	word := squeeze(heading)
	return indexWords[word] || twoWayWords[word] || idPattern.MatchString(heading) || entityIDPattern.MatchString(word)
}

// isIndex reports whether a column identifies rows rather than measures them.
func (t *table) isIndex(column int) bool {
	heading := t.heading(column)
	if twoWayWords[squeeze(heading)] && t.whole(column) {
		return t.mayBeIndex(column) && (t.positions(column) != nil || column == 0 && t.increases(column))
	}
	if t.header != nil && (isIndexHeading(heading) || column == 0 && heading == "") {
		// An "index" with fractions, or with repeats, may be a measurement.
		for cell := range t.cells(column) {
			if _, whole := integer(cell); !whole && isNumber(cell) && strings.ContainsAny(cell, ".,") && squeeze(heading) != "rownames" {
				return false
			}
		}
		return t.filled(column) && (squeeze(heading) != "index" || column == 0 || t.distinct(column))
	}
	if t.holdsCodes(column) && len(describe(t.rows).numeric) > 1 {
		return true
	}
	// A short count, or one under a heading like x, is as likely a coordinate.
	if column > 0 || t.declared != nil || len(t.rows) < longCount || !t.increases(column) {
		return false
	}
	others := len(describe(t.rows).numeric) - 1
	if t.header == nil {
		return others > 1 && t.countsRows(column)
	}
	// R calls the row numbers X when it reads its own file back.
	fromR := heading == "X" && others > 1 && !strings.EqualFold(t.heading(1), "y")
	return fromR || others > 0 && t.countsRows(column) && !axisPattern.MatchString(squeeze(heading))
}

// holdsCodes reports whether a column has a different whole number for each row,
// and a heading or leading zeros that make those codes.
func (t *table) holdsCodes(column int) bool {
	heading := t.heading(column)
	coded := codePattern.MatchString(squeeze(heading))
	if column == 0 {
		// readr calls a column without a heading ...1.
		coded = coded || heading == "...1" && t.heading(1) != "...2" || heading == "No" || heading == "No." ||
			strings.HasSuffix(squeeze(heading), "id") && !idWordPattern.MatchString(squeeze(heading)) || t.zeroPadded(column)
	}
	return coded && t.whole(column) && t.distinct(column)
}

// mayBeIndex reports whether a column of whole numbers could be either.
func (t *table) mayBeIndex(column int) bool {
	word := squeeze(t.heading(column))
	switch {
	case word == "row" && slices.ContainsFunc(t.header, func(h string) bool { return squeeze(h) == "col" || squeeze(h) == "column" }):
		return false
	case twoWayWords[word]:
	case t.header != nil || column > 1 || t.width < 3 || len(t.rows) < longCount:
		return false
	// PLINK starts each row with two codes, which are often the same.
	case slices.ContainsFunc(t.rows, func(r record) bool { return r.cell(0) != r.cell(1) }):
		return false
	}
	return t.whole(column) && t.distinct(column)
}

// looksLikeCodes spots long whole numbers that never repeat.
func (t *table) looksLikeCodes(column int) bool {
	const digits = 4
	return len(t.rows) >= longCount && t.whole(column) && t.distinct(column) &&
		!slices.ContainsFunc(t.rows, func(r record) bool { return len(r.cell(column)) < digits })
}

// zeroPadded spots numbers such as 007, all of one length, beside others that are not padded.
func (t *table) zeroPadded(column int) bool {
	padded := func(column int) bool {
		return slices.ContainsFunc(t.rows, func(r record) bool {
			cell := r.cell(column)
			return len(cell) > 1 && cell[0] == '0' && strings.Trim(cell, "0123456789") == ""
		})
	}
	return padded(column) && !padded(column+1) &&
		!slices.ContainsFunc(t.rows, func(r record) bool { return len(r.cell(column)) != len(t.rows[0].cell(column)) })
}

// countsRows reports whether a column counts up from 0 or 1.
func (t *table) countsRows(column int) bool {
	from, _ := integer(t.rows[0].cell(column))
	for row, r := range t.rows {
		if value, whole := integer(r.cell(column)); !whole || value != from+int64(row) {
			return false
		}
	}
	return from == 0 || from == 1
}

// increases reports whether a column may number the rows of a filtered table.
func (t *table) increases(column int) bool {
	previous := int64(-1)
	for cell := range t.cells(column) {
		value, whole := integer(cell)
		if !whole || value <= previous {
			return false
		}
		previous = value
	}
	return true
}

// whole reports whether a column has whole numbers, and nothing else but gaps.
func (t *table) whole(column int) bool {
	for cell := range t.cells(column) {
		if _, whole := integer(cell); !whole && !isMissing(cell) {
			return false
		}
	}
	return t.filled(column)
}

func (t *table) filled(column int) bool {
	return slices.ContainsFunc(t.rows, func(r record) bool { return r.cell(column) != "" })
}

func (t *table) distinct(column int) bool {
	seen := map[string]bool{}
	for cell := range t.cells(column) {
		if seen[cell] {
			return false
		}
		seen[cell] = true
	}
	return true
}
