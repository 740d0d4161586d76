package table

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

var totalWords = wordSet("total totals grandtotal sum subtotal summe gesamt")

// trimMargins takes off what surrounds a table: comments, footers, and empty
// columns on the left.
func (s *Source) trimMargins(records []record) []record {
	records = s.dropComments(records)
	end := len(records)
	for end > 2 && isRemark(records[end-1]) {
		end--
	}
	for end < len(records) && !startsFooter(records[end], records[end-1]) {
		end++
	}
	if end > 2 && isTotal(records[end-1]) && !isTotal(records[end-2]) {
		if last := records[end-1]; !hasNumber(last) || addsUp(records[:end-1], last) {
			end--
		} else {
			s.Notef("line %d is read as data, as its numbers are not the sums of the rows above", last.line)
		}
	}
	s.noteSkipped("below the table", records[end:])
	records = records[:end]

	margin := MaxColumns
	for _, r := range records {
		margin = min(margin, r.cells.index(func(cell string) bool { return cell != "" }))
	}
	// An upper triangle without its diagonal starts with an empty column too,
	// and reads the same without it.
	for i := range records {
		records[i].cells = records[i].cells.from(margin)
	}
	return records
}

// startsFooter tells a remark from a lone name, which may be a row with its
// values missing or the last row of an upper triangle. A gap shows a footer, as
// does a sentence that lacks the delimiters of the row above.
func startsFooter(remark, above record) bool {
	sentence := strings.ContainsAny(remark.cell(0), " :")
	return remark.afterBlank && !above.afterBlank || sentence && above.width() > 2 && remark.cells.len() != above.cells.len()
}

// isRemark reports whether a record is prose rather than data.
func isRemark(r record) bool {
	return isWord(r.cell(0)) && (r.width() == 1 || strings.HasSuffix(r.cell(0), ":"))
}

func isTotal(r record) bool {
	return r.cells.has(func(cell string) bool { return totalWords[squeeze(cell)] })
}

// addsUp reports whether a record has about the sum of some column, under either
// decimal mark. It tells a total from an object that is called Total.
func addsUp(rows []record, total record) bool {
	const tolerance = 0.01 // a spreadsheet sums its numbers before it rounds them
	for column, cell := range total.cells.unpack() {
		for _, mark := range []byte(".,") {
			stated, err := number(cell, mark)
			rest := stated.Float()
			// The sum may stop short of numbers in the header or the titles.
			for i := len(rows) - 1; i >= 0 && err == nil; i-- {
				x, _ := number(rows[i].cell(column), mark)
				rest -= x.Float()
				if (i <= 1 || !isNumber(rows[i-1].cell(column))) && math.Abs(rest) <= tolerance*math.Abs(stated.Float()) {
					return true
				}
			}
		}
	}
	return false
}

// dropComments takes out lines that start with #, but for a header as NumPy
// writes it, and for rows whose names start that way.
func (s *Source) dropComments(records []record) []record {
	isComment := func(r record) bool { return strings.HasPrefix(r.cell(0), "#") && !isMissing(r.cell(0)) }
	first := slices.IndexFunc(records, func(r record) bool { return !isComment(r) && hasNumber(r) })
	if first < 0 || !slices.ContainsFunc(records, isComment) {
		return records
	}
	width := records[first].cells.len()
	var kept, comments []record
	for i, r := range records {
		switch {
		case !isComment(r), r.cells.len() == width && width > 1 && hasNumber(r) && r.cell(0) != "#" && r.cell(0) != "##":
			kept = append(kept, r)
		case i == first-1 && len(kept) == 0 && uncomment(r, width).cells.len() == width:
			kept = append(kept, uncomment(r, width))
		case r.cells.len() == width && width == 1 && isSpreadsheetError(r.cell(0)):
			kept = append(kept, r)
		default:
			comments = append(comments, r)
		}
	}
	s.noteSkipped("as comments", comments)
	return kept
}

// uncomment takes the # off a header, unless it heads a column of row numbers.
func uncomment(r record, width int) record {
	switch rest := strings.TrimLeft(r.cell(0), "# "); {
	case rest != "":
		r.cells = pack(append([]string{rest}, r.cells.from(1).unpack()...))
	case r.cells.len() != width && r.width() > 1:
		r.cells = r.cells.from(1)
	}
	return r
}

func (s *Source) noteSkipped(why string, records []record) {
	if len(records) == 0 {
		return
	}
	lines := make([]string, len(records))
	for i, r := range records {
		lines[i] = strconv.Itoa(r.line)
	}
	first := records[0]
	s.Notef("skipped %s %s, starting %s", list("line", lines), why, quote(strings.Join(first.written(), " ")))
}
