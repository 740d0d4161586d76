package table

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
		name names serial serialno sno srno slno fid iid uid uuid geoid seqn indexlevel0`)
	idPattern = regexp.MustCompile(`(?i:[ _.-]id)$|[a-z]I[dD]$|^(?i:id[ _.-])`)
	// entityIDPattern spells out its stems, since acid and lipid are measurements.
	entityIDPattern = regexp.MustCompile(`^` + entities + `id$|^(subj|subject|participant|respondent)$`)
	// idWordPattern matches words that only happen to end as an identifier does.
	idWordPattern = regexp.MustCompile(`(acid|lipid|humid|solid|valid|liquid|fluid|oid|paid|grid|hybrid|bid|covid|rapid|^mid)$`)
	// codePattern matches headings that are identifiers if no value repeats.
	codePattern = regexp.MustCompile(`^` + entities + `(no|nr|num|number|key|#)?$|code$|^(zip|fips|accession|barcode|isbn|sku|level0)$`)
	// placeholderPattern matches what programs call a column of row numbers when
	// they read their own file back.
	placeholderPattern = regexp.MustCompile(`^(X(\.\d)?|(\.\.\.|V|Var|Column ?|_c|Unnamed: )\d+(\.\d)?)$`)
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
			x, err := number(cell, '.')
			_, whole := x.Int()
			if (!whole || err != nil || squeeze(heading) == "index" && strings.Contains(cell, ",")) &&
				isNumber(cell) && strings.ContainsAny(cell, ".,") && squeeze(heading) != "rownames" {
				return false
			}
		}
		return t.filled(column) && (squeeze(heading) != "index" || column == 0 || t.distinct(column))
	}
	if t.holdsCodes(column) && len(describe(t.rows).numeric) > 1 {
		return true
	}
	// A short count, or one under a heading like x, is as likely a coordinate.
	placeholder := placeholderPattern.MatchString(heading) && !placeholderPattern.MatchString(t.heading(t.width-1)) &&
		(heading != "X" || !strings.EqualFold(t.heading(column+1), "y"))
	if column > 0 && (!placeholder || !t.increases(column-1)) || t.declared != nil || len(t.rows) < longCount || !t.increases(column) {
		return false
	}
	others := len(describe(t.rows).numeric) - 1 - column
	if t.header == nil {
		return others > 1 && t.countsRows(column)
	}
	return placeholder && others > 1 || others > 0 && t.countsRows(column) && !axisPattern.MatchString(squeeze(heading))
}

// holdsCodes reports whether a column has a different whole number for each row,
// and a heading or leading zeros that make those codes.
func (t *table) holdsCodes(column int) bool {
	heading := t.heading(column)
	word := squeeze(heading)
	coded := codePattern.MatchString(word) || len(word) > 2 && strings.HasSuffix(word, "id") && !idWordPattern.MatchString(word)
	if column == 0 {
		// readr calls a column without a heading ...1.
		coded = coded || heading == "...1" && t.heading(1) != "...2" || heading == "No" || heading == "No." || t.zeroPadded(column)
	}
	return coded && t.whole(column) && t.distinct(column)
}

// mayBeIndex reports whether a column of whole numbers could be either.
func (t *table) mayBeIndex(column int) bool {
	word := squeeze(t.heading(column))
	if word == "row" && slices.ContainsFunc(t.header, func(h string) bool { return squeeze(h) == "col" || squeeze(h) == "column" }) {
		return false
	}
	return twoWayWords[word] && t.whole(column) && t.distinct(column)
}

// startsWithCodes reports whether a table without a header may have identifiers
// before its measurements, as PLINK's has those of a family and an individual.
func (t *table) startsWithCodes() bool {
	if t.header != nil || t.width < 3 || len(t.rows) < longCount || !t.whole(0) || t.isIndex(0) || t.whole(2) || t.whole(t.width-1) {
		return false
	}
	return t.looksLikeCodes(0) && !t.whole(1) || t.distinct(1) && (t.looksLikeCodes(1) || isWord(t.rows[0].cell(1))) ||
		t.distinct(0) && !slices.ContainsFunc(t.rows, func(r record) bool { return r.cell(0) != r.cell(1) })
}

// codeDigits is more than a year has.
const codeDigits = 5

// looksLikeCodes spots long whole numbers of one length that never repeat.
func (t *table) looksLikeCodes(column int) bool {
	return len(t.rows) >= longCount && len(t.rows[0].cell(column)) >= codeDigits && t.evenlyLong(column) && t.whole(column) && t.distinct(column)
}

func (t *table) evenlyLong(column int) bool {
	return !slices.ContainsFunc(t.rows, func(r record) bool { return len(r.cell(column)) != len(t.rows[0].cell(column)) })
}

// zeroPadded spots numbers such as 007, all of one length, beside others that are not padded.
func (t *table) zeroPadded(column int) bool {
	padded := func(column int) bool {
		return slices.ContainsFunc(t.rows, func(r record) bool {
			cell := r.cell(column)
			return len(cell) > 1 && cell[0] == '0' && strings.Trim(cell, "0123456789") == ""
		})
	}
	return padded(column) && !padded(column+1) && t.evenlyLong(column)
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
