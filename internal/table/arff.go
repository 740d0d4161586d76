package table

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

func looksLikeARFF(content string) bool {
	for line := range strings.Lines(content) {
		if line = strings.TrimSpace(line); line != "" && line[0] != '%' {
			keyword, _ := cutWord(line)
			return strings.EqualFold(keyword, "@relation") || strings.EqualFold(keyword, "@attribute")
		}
	}
	return false
}

// cutWord splits trimmed text at its first run of blanks.
func cutWord(text string) (word, rest string) {
	if at := strings.IndexAny(text, " \t"); at >= 0 {
		return text[:at], strings.TrimSpace(text[at:])
	}
	return text, ""
}

// readARFF reads Weka's format. Only numeric attributes are coordinates.
func (s *Source) readARFF(content string, o Options) error {
	t := &table{}
	data := splitter{rest: content + "\n", delimiter: ',', arff: true}
	for keyword := ""; keyword != "@data"; {
		if data.rest == "" {
			return errors.New("the ARFF file has no @data line")
		}
		var line string
		line, data.rest, _ = strings.Cut(data.rest, "\n")
		data.line++
		word, rest := cutWord(strings.TrimSpace(line))
		switch keyword = strings.ToLower(word); {
		case keyword == "@attribute":
			if err := t.declare(rest); err != nil {
				return fmt.Errorf("line %d: %w", data.line, err)
			}
		case keyword != "" && keyword[0] != '%' && keyword != "@relation" && keyword != "@data":
			return fmt.Errorf("line %d: ARFF needs @attribute or @data here, not %s", data.line, quote(word))
		}
	}
	if t.width == 0 {
		return errors.New("the ARFF file declares no attribute")
	}
	if err := t.readData(data); err != nil {
		return err
	}
	o.Mark = '.'
	return s.readPoints(t, o)
}

// declare adds a column, given what follows @attribute.
func (t *table) declare(text string) error {
	words := splitter{rest: strings.Replace(text, "{", " {", 1) + "\n", delimiter: ' ', arff: true}
	name, err := words.cell()
	if err != nil {
		return err
	}
	kind, _ := cutWord(strings.ToLower(strings.TrimSpace(words.rest)))
	switch {
	case kind == "numeric", kind == "real", kind == "integer":
		kind = ""
	case strings.HasPrefix(kind, "{"):
		kind = "nominal"
	case kind != "string" && kind != "date":
		return fmt.Errorf("attribute %s has the type %s, which is not numeric, nominal, string or date", quote(name), quote(kind))
	}
	t.header, t.declared = append(t.header, name), append(t.declared, kind)
	if t.width++; t.width > MaxColumns {
		return fmt.Errorf("the file is past the limit of %d columns", MaxColumns)
	}
	return nil
}

func (t *table) readData(data splitter) error {
	// Weka also lets tabs and spaces divide values.
	sample := data
	if first, _ := sample.records(1); len(first) == 1 && first[0].cells.len() == 1 && t.width > 1 && !strings.HasPrefix(first[0].cell(0), "{") {
		data.delimiter = ' '
	}
	var err error
	if t.rows, err = data.all(); err != nil {
		return err
	}
	if len(t.rows) > maxCoordinates/t.width {
		return fmt.Errorf("%d rows of %d attributes are past the limit of %d cells for points", len(t.rows), t.width, maxCoordinates)
	}
	for i, r := range t.rows {
		if last := r.cells.len() - 1; last > 0 && strings.HasPrefix(r.cell(last), "{") && (last == t.width || strings.HasSuffix(r.cell(last-1), "}")) {
			if weight, _ := integer(strings.Trim(r.cell(last), "{ }")); weight != 1 {
				return fmt.Errorf("line %d: the row has the weight %s, but every object counts once: remove the weights, or repeat the row", r.line, quote(r.cell(last)))
			}
			r.cells = r.cells.slice(0, last)
			t.rows[i] = r
		}
		if strings.HasPrefix(r.cell(0), "{") {
			cells, err := expandSparse(r.cells.unpack(), t.width)
			if err != nil {
				return fmt.Errorf("line %d: %w", r.line, err)
			}
			t.rows[i].cells = pack(cells)
		} else if r.cells.len() < t.width || r.width() > t.width {
			return fmt.Errorf("line %d has %d values, but there are %d attributes", r.line, r.cells.len(), t.width)
		}
	}
	return nil
}

// unquote takes the quotes and escapes off a value, if it has them.
func unquote(value string) string {
	if value != "" && (value[0] == '"' || value[0] == '\'') {
		if inner, err := (&splitter{rest: value, arff: true}).quoted(); err == nil {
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
		index, value := cutWord(strings.TrimSpace(entry))
		column, err := strconv.Atoi(index)
		if err != nil || column <= previous || column >= width {
			return nil, fmt.Errorf("the sparse entry %s needs an index from %d to %d", quote(entry), previous+1, width-1)
		}
		cells[column], previous = unquote(value), column
	}
	return cells, nil
}
