package table

import (
	"slices"
	"strings"
)

// sampleRecords is how many rows are looked at to find a file's layout.
const sampleRecords = 2 * maxPreamble

// split cuts delimited text into records, and returns the delimiter it used.
func (s *Source) split(content string, delimiter byte) ([]record, byte, error) {
	cutter := splitter{rest: content, delimiter: delimiter}
	// Excel lets the first line name the delimiter.
	first, rest, _ := strings.Cut(content, "\n")
	if named, ok := strings.CutPrefix(strings.ToLower(strings.Trim(first, `"`)), "sep="); ok && named != "" {
		cutter.rest, cutter.line = rest, 1
		if delimiter == 0 {
			cutter.delimiter = named[0]
		}
	}
	if cutter.delimiter == 0 {
		cutter.delimiter = detectDelimiter(cutter.rest)
	}
	records, err := cutter.all()
	if err != nil {
		return nil, 0, err
	}
	if len(records) == 0 {
		return nil, 0, errEmpty
	}
	s.gaps = cutter.gaps
	return records, cutter.delimiter, nil
}

// detectDelimiter chooses the delimiter that leaves the most text in numbers.
func detectDelimiter(content string) byte {
	content = content[:min(len(content), 1<<20)]
	best, bestScore := byte(','), 0
	for _, delimiter := range []byte(",\t;| ") {
		// A fault may be due to the wrong delimiter, or to the sample's end.
		records, _ := (&splitter{rest: content, delimiter: delimiter}).records(sampleRecords)
		if score := delimiterScore(records, delimiter); score > bestScore {
			best, bestScore = delimiter, score
		}
	}
	return best
}

func delimiterScore(records []record, delimiter byte) int {
	score, divided := 0, 0
	for _, r := range records {
		if r.cells.len() > 1 {
			divided++
		}
		for cell := range r.cells.each {
			if isNumber(cell) && (r.cells.len() > 1 || !strings.ContainsAny(cell, ", ")) {
				score += 4 * len(cell)
			}
		}
	}
	if divided == 0 && delimiter != ',' {
		return 0
	}
	// A header as wide as the row below it confirms the delimiter.
	if at := slices.IndexFunc(records, hasNumber); at > 0 && records[at].cells.len() > 1 && records[at-1].cells.len() == records[at].cells.len() {
		score *= 4
	}
	if delimiter != ' ' && 2*divided > len(records) {
		score++
	}
	return score
}

func hasNumber(r record) bool { return r.cells.has(isNumber) }
