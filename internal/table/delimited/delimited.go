// Package delimited reads CSV and its kin.
package delimited

import (
	"math"
	"slices"
	"strings"

	"github.com/minsum/minsum/internal/table/field"
	"github.com/minsum/minsum/internal/table/tabular"
	"github.com/minsum/minsum/internal/table/text"
)

// Read cuts text into rows. A delimiter of 0 asks for detection.
func Read(content string, delimiter byte) (*tabular.Table, error) {
	cutter := Splitter{Rest: content, Delimiter: delimiter}
	first, rest, _ := strings.Cut(content, "\n")
	if named := namedDelimiter(first); named != 0 {
		cutter.Rest, cutter.Line = rest, 1
		if delimiter == 0 {
			cutter.Delimiter = named
		}
	}
	if cutter.Delimiter == 0 {
		cutter.Delimiter = detectDelimiter(cutter.Rest)
	}
	return cutter.Table(math.MaxInt)
}

// namedDelimiter reads the first line with which Excel lets a file name its delimiter, or returns 0.
func namedDelimiter(line string) byte {
	if named, ok := strings.CutPrefix(strings.ToLower(strings.Trim(line, `"`)), "sep="); ok && named != "" {
		return named[0]
	}
	return 0
}

// detectDelimiter chooses the delimiter that leaves the most text in numbers.
func detectDelimiter(content string) byte {
	content = content[:min(len(content), 1<<20)]
	best, bestScore := byte(','), 0
	for _, delimiter := range []byte(",\t;| ") {
		// A fault may be due to the wrong delimiter, or to the sample's end.
		sample, _ := (&Splitter{Rest: content, Delimiter: delimiter}).Table(tabular.SampleRecords)
		if score := delimiterScore(sample.Rows, delimiter); score > bestScore {
			best, bestScore = delimiter, score
		}
	}
	return best
}

func delimiterScore(records []tabular.Row, delimiter byte) int {
	score, divided := 0, 0
	for _, r := range records {
		if r.Cells.Len() > 1 {
			divided++
		}
		for cell := range r.Cells.Each {
			if field.IsNumber(cell) && (r.Cells.Len() > 1 || !strings.ContainsAny(cell, ", ")) {
				score += 4 * len(cell)
			}
		}
	}
	if divided == 0 && delimiter != ',' {
		return 0
	}
	// A header as wide as the row below it confirms the delimiter.
	if at := slices.IndexFunc(records, tabular.HasNumber); at > 0 && records[at].Cells.Len() > 1 && records[at-1].Cells.Len() == records[at].Cells.Len() {
		score *= 4
	}
	if delimiter != ' ' && 2*divided > len(records) {
		score++
	}
	return score
}

// LabelDelimiter keeps labels such as "cluster 1" whole, where detection would
// split them for the sake of the number. It returns 0 to ask for detection.
func LabelDelimiter(content string) byte {
	last := strings.TrimSpace(content)
	last = last[strings.LastIndexByte(last, '\n')+1:]
	first, rest := text.CutWord(last)
	phrase := field.IsWord(first) && !strings.HasPrefix(first, `"`) && strings.Count("\n"+content, "\n"+first+" ") > 1
	if strings.Contains(rest, " ") {
		// Lines that all differ, such as "family sample 1", hold names.
		phrase = phrase && !tabular.AsColumn(strings.Split(strings.TrimSpace(content), "\n")).Distinct(0)
	}
	if !strings.ContainsAny(last, ",;\t|") && (phrase || rest == "" && field.IsNumber(first)) {
		return ','
	}
	return 0
}
