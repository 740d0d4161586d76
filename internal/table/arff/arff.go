// Package arff reads Weka's format, dense or sparse.
package arff

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/minsum/minsum/internal/table/delimited"
	"github.com/minsum/minsum/internal/table/field"
	"github.com/minsum/minsum/internal/table/tabular"
	"github.com/minsum/minsum/internal/table/text"
)

// Detect spots the first keyword.
func Detect(content string) bool {
	for line := range strings.Lines(content) {
		if line = strings.TrimSpace(line); line != "" && line[0] != '%' {
			keyword, _ := text.CutWord(line)
			return strings.EqualFold(keyword, "@relation") || strings.EqualFold(keyword, "@attribute")
		}
	}
	return false
}

// Read gives each column the type of its attribute.
func Read(content string) (*tabular.Table, error) {
	t := &tabular.Table{Format: tabular.ARFF, Mark: '.'}
	data := delimited.Splitter{Rest: content + "\n", Delimiter: ',', ARFF: true}
	for keyword := ""; keyword != "@data"; {
		if data.Rest == "" {
			return nil, errors.New("the ARFF file has no @data line")
		}
		var line string
		line, data.Rest, _ = strings.Cut(data.Rest, "\n")
		data.Line++
		word, rest := text.CutWord(strings.TrimSpace(line))
		switch keyword = strings.ToLower(word); {
		case keyword == "@attribute":
			if err := declare(t, rest); err != nil {
				return nil, fmt.Errorf("line %d: %w", data.Line, err)
			}
		case keyword != "" && keyword[0] != '%' && keyword != "@relation" && keyword != "@data":
			return nil, fmt.Errorf("line %d: ARFF needs @attribute or @data here, not %s", data.Line, field.Quote(word))
		}
	}
	if t.Width == 0 {
		return nil, errors.New("the ARFF file declares no attribute")
	}
	return t, readData(t, data)
}

var types = map[string]tabular.Type{"numeric": tabular.Number, "real": tabular.Number, "integer": tabular.Number, "string": tabular.String, "date": tabular.Date}

// declare adds a column, given what follows @attribute.
func declare(t *tabular.Table, declaration string) error {
	words := delimited.Splitter{Rest: strings.Replace(declaration, "{", " {", 1) + "\n", Delimiter: ' ', ARFF: true}
	name, err := words.Cell()
	if err != nil {
		return err
	}
	kind, _ := text.CutWord(strings.ToLower(strings.TrimSpace(words.Rest)))
	declared := types[kind]
	if strings.HasPrefix(kind, "{") {
		declared = tabular.Category
	}
	if declared == "" {
		return fmt.Errorf("attribute %s has the type %s, which is not numeric, nominal, string or date", field.Quote(name), field.Quote(kind))
	}
	t.Header, t.Columns = append(t.Header, name), append(t.Columns, tabular.Column{Type: declared})
	if t.Width++; t.Width > tabular.MaxColumns {
		return fmt.Errorf("the file is past the limit of %d columns", tabular.MaxColumns)
	}
	return nil
}

func readData(t *tabular.Table, data delimited.Splitter) error {
	// Weka also lets tabs and spaces divide values.
	sample := data
	if first, _ := sample.Table(1); len(first.Rows) == 1 && first.Rows[0].Cells.Len() == 1 && t.Width > 1 && !strings.HasPrefix(first.Rows[0].Cell(0), "{") {
		data.Delimiter = ' '
	}
	body, err := data.Table(math.MaxInt)
	if t.Rows = body.Rows; err != nil {
		return err
	}
	if len(t.Rows) > tabular.MaxCoordinates/t.Width {
		return fmt.Errorf("%d rows of %d attributes are past the limit of %d cells for points", len(t.Rows), t.Width, tabular.MaxCoordinates)
	}
	for i, r := range t.Rows {
		if last := r.Cells.Len() - 1; last > 0 && strings.HasPrefix(r.Cell(last), "{") && (last == t.Width || strings.HasSuffix(r.Cell(last-1), "}")) {
			if weight, _ := field.Integer(strings.Trim(r.Cell(last), "{ }")); weight != 1 {
				return fmt.Errorf("line %d: the row has the weight %s, but every object counts once: remove the weights, or repeat the row", r.Line, field.Quote(r.Cell(last)))
			}
			r.Cells = r.Cells.Slice(0, last)
			t.Rows[i] = r
		}
		if strings.HasPrefix(r.Cell(0), "{") {
			cells, err := expandSparse(r.Cells.Unpack(), t.Width)
			if err != nil {
				return fmt.Errorf("line %d: %w", r.Line, err)
			}
			t.Rows[i].Cells = tabular.Pack(cells)
		} else if r.Cells.Len() < t.Width || r.Width() > t.Width {
			return fmt.Errorf("line %d has %d values, but there are %d attributes", r.Line, r.Cells.Len(), t.Width)
		}
	}
	return nil
}

// unquote takes the quotes and escapes off a value, if it has them.
func unquote(value string) string {
	if value != "" && (value[0] == '"' || value[0] == '\'') {
		if inner, err := (&delimited.Splitter{Rest: value, ARFF: true}).Quoted(); err == nil {
			return inner
		}
	}
	return value
}

// expandSparse fills in a row such as {0 1.5, 3 2}, whose other values are 0.
func expandSparse(entries []string, width int) ([]string, error) {
	inner, closed := strings.CutSuffix(strings.Join(entries, "\x00")[1:], "}")
	if !closed {
		return nil, errors.New("a sparse row must end with }")
	}
	cells := slices.Repeat([]string{"0"}, width)
	if strings.TrimSpace(inner) == "" {
		return cells, nil
	}
	previous := -1
	for entry := range strings.SplitSeq(inner, "\x00") {
		index, value := text.CutWord(strings.TrimSpace(entry))
		column, err := strconv.Atoi(index)
		if err != nil || column <= previous || column >= width {
			return nil, fmt.Errorf("the sparse entry %s needs an index from %d to %d", field.Quote(entry), previous+1, width-1)
		}
		cells[column], previous = unquote(value), column
	}
	return cells, nil
}
