package delimited

import (
	"errors"
	"fmt"
	"strings"

	"github.com/minsum/minsum/internal/table/field"
	"github.com/minsum/minsum/internal/table/tabular"
)

// Splitter cuts text into records. It stands in for encoding/csv, which cannot
// split on runs of blanks, and which accepts the quote in `5" pipe` only in a
// mode where an unclosed quote swallows the rest of the file.
type Splitter struct {
	Rest      string
	Line      int
	Delimiter byte
	ARFF      bool // single quotes, backslash escapes and % comments
	sparse    bool // the row is ARFF's, with an index before each value
}

// Table returns up to limit rows, even with an error.
func (s *Splitter) Table(limit int) (*tabular.Table, error) {
	t := &tabular.Table{Format: tabular.Text, Delimiter: s.Delimiter}
	var cells []string
	for s.Rest != "" && len(t.Rows) < limit {
		s.Line++
		line, quoted := s.Line, s.Rest[0] == '"'
		var err error
		if cells, err = s.record(cells[:0]); err != nil {
			return t, fmt.Errorf("line %d: %w", line, err)
		}
		if len(cells) == 1 && cells[0] == "" && !quoted {
			cells = nil
		}
		if err := t.Add(line, tabular.Pack(cells)); err != nil {
			return t, err
		}
	}
	return t, nil
}

func (s *Splitter) record(cells []string) ([]string, error) {
	s.skipBlanks()
	s.sparse = s.ARFF && strings.HasPrefix(s.Rest, "{")
	for len(cells) < tabular.MaxColumns {
		s.skipBlanks()
		cell, err := s.Cell()
		if err != nil {
			return nil, err
		}
		cells = append(cells, strings.TrimSpace(cell))
		unread := len(s.Rest)
		if s.skipBlanks(); s.ARFF && strings.HasPrefix(s.Rest, "%") {
			s.Rest = s.Rest[strings.IndexByte(s.Rest, '\n'):]
		}
		if s.Rest == "" || s.Rest[0] == '\n' {
			s.Rest = strings.TrimPrefix(s.Rest, "\n")
			return cells, nil
		}
		if s.Rest[0] == s.Delimiter {
			s.Rest = s.Rest[1:]
		} else if s.Delimiter != ' ' || len(s.Rest) == unread {
			return nil, fmt.Errorf("text follows the closing quote of %s: write a quote inside quotes twice", field.Quote(cell))
		}
	}
	return nil, fmt.Errorf("the row is past the limit of %d columns", tabular.MaxColumns)
}

func (s *Splitter) skipBlanks() {
	for s.Rest != "" && (s.Rest[0] == ' ' || s.Rest[0] == '\t' && s.Delimiter != '\t') {
		s.Rest = s.Rest[1:]
	}
}

// Cell takes the next cell off the text.
func (s *Splitter) Cell() (string, error) {
	if s.Rest != "" && (s.Rest[0] == '"' || s.ARFF && s.Rest[0] == '\'') {
		return s.Quoted()
	}
	end := 0
	for ; end < len(s.Rest); end++ {
		if c := s.Rest[end]; c == s.Delimiter || c == '\n' || c == '\t' && s.Delimiter == ' ' || c == '%' && s.ARFF {
			break
		} else if s.sparse && (c == '"' || c == '\'') && (s.Rest[end-1] == ' ' || s.Rest[end-1] == '\t') {
			value := Splitter{Rest: s.Rest[end:], ARFF: true}
			if _, err := value.Quoted(); err != nil {
				return "", err
			}
			end, s.Line = len(s.Rest)-len(value.Rest)-1, s.Line+value.Line
		}
	}
	cell := s.Rest[:end]
	s.Rest = s.Rest[end:]
	return cell, nil
}

// Quoted takes the next cell, which starts with a quote.
func (s *Splitter) Quoted() (string, error) {
	mark := s.Rest[:1]
	for end := 1; end < len(s.Rest); end++ {
		switch {
		case s.Rest[end] == '\\' && s.escapes(s.Rest[end+1:]), strings.HasPrefix(s.Rest[end:], `""`) && mark == `"`:
			end++
		case s.Rest[end] == mark[0]:
			cell := s.Rest[1:end]
			s.Rest = s.Rest[end+1:]
			s.Line += strings.Count(cell, "\n")
			return strings.ReplaceAll(strings.ReplaceAll(cell, mark+mark, mark), `\`+mark, mark), nil
		}
	}
	return "", errors.New("a quote is never closed")
}

// escapes reports whether a backslash protects the start of after. In CSV it
// only does so before a quote that could not otherwise be read.
func (s *Splitter) escapes(after string) bool {
	return s.ARFF || len(after) > 1 && after[0] == '"' && !strings.ContainsRune("\"\n "+string(s.Delimiter), rune(after[1]))
}
