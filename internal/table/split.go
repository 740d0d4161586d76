package table

import (
	"errors"
	"fmt"
	"strings"

	"github.com/minsum/minsum/spec"
)

// Limits on a table.
const (
	maxPreamble = 100 // lines of titles and comments
	maxRecords  = spec.MaxPoints + 2*maxPreamble
	MaxColumns  = 1 << 15
	maxCells    = (spec.MaxMatrixObjects + maxPreamble) * (spec.MaxMatrixObjects + maxPreamble)
)

var (
	errEmpty       = errors.New("the file is empty")
	errTooManyRows = fmt.Errorf("the file is past the limit of %d rows", spec.MaxPoints)
)

// record is one row of a file, with blanks and quotes taken off its cells.
type record struct {
	line       int
	cells      strip
	afterBlank bool
}

// cell returns "" past the end of the record.
func (r record) cell(column int) string {
	return r.cells.at(column)
}

// written returns the cells up to the last one that is not empty.
func (r record) written() []string { return r.cells.slice(0, r.width()).unpack() }

// width counts the cells up to the last one that is not empty.
func (r record) width() int {
	width := r.cells.len()
	for width > 0 && r.cell(width-1) == "" {
		width--
	}
	return width
}

// splitter cuts text into records. It stands in for encoding/csv, which cannot
// split on runs of blanks, and which accepts the quote in `5" pipe` only in a
// mode where an unclosed quote swallows the rest of the file.
type splitter struct {
	rest      string
	line      int
	delimiter byte
	arff      bool // single quotes, backslash escapes and % comments
	sparse    bool // the row is ARFF's, with an index before each value
	gaps      gaps
}

// records returns up to limit records, leaving out those with no content.
func (s *splitter) records(limit int) ([]record, error) {
	var records []record
	var cells []string
	total, afterBlank := 0, false
	for s.rest != "" && len(records) < limit {
		s.line++
		r := record{line: s.line, afterBlank: afterBlank}
		quoted := s.rest[0] == '"'
		var err error
		if cells, err = s.record(cells[:0]); err != nil {
			return records, fmt.Errorf("line %d: %w", r.line, err)
		}
		r.cells = pack(cells)
		if afterBlank = r.width() == 0; afterBlank {
			s.gaps.add(r.line, len(cells) > 1 || quoted)
			continue
		}
		if total += len(cells); total > maxCells {
			return records, fmt.Errorf("the file is past the limit of %d cells", maxCells)
		}
		records = append(records, r)
	}
	return records, nil
}

// all returns every record.
func (s *splitter) all() ([]record, error) {
	records, err := s.records(maxRecords + 1)
	if len(records) > maxRecords {
		return nil, errTooManyRows
	}
	return records, err
}

func (s *splitter) record(cells []string) ([]string, error) {
	s.skipBlanks()
	s.sparse = s.arff && strings.HasPrefix(s.rest, "{")
	for len(cells) < MaxColumns {
		s.skipBlanks()
		cell, err := s.cell()
		if err != nil {
			return nil, err
		}
		cells = append(cells, strings.TrimSpace(cell))
		unread := len(s.rest)
		if s.skipBlanks(); s.arff && strings.HasPrefix(s.rest, "%") {
			s.rest = s.rest[strings.IndexByte(s.rest, '\n'):]
		}
		if s.rest == "" || s.rest[0] == '\n' {
			s.rest = strings.TrimPrefix(s.rest, "\n")
			return cells, nil
		}
		if s.rest[0] == s.delimiter {
			s.rest = s.rest[1:]
		} else if s.delimiter != ' ' || len(s.rest) == unread {
			return nil, fmt.Errorf("text follows the closing quote of %s: write a quote inside quotes twice", quote(cell))
		}
	}
	return nil, fmt.Errorf("the row is past the limit of %d columns", MaxColumns)
}

func (s *splitter) skipBlanks() {
	for s.rest != "" && (s.rest[0] == ' ' || s.rest[0] == '\t' && s.delimiter != '\t') {
		s.rest = s.rest[1:]
	}
}

func (s *splitter) cell() (string, error) {
	if s.rest != "" && (s.rest[0] == '"' || s.arff && s.rest[0] == '\'') {
		return s.quoted()
	}
	end := 0
	for ; end < len(s.rest); end++ {
		if c := s.rest[end]; c == s.delimiter || c == '\n' || c == '\t' && s.delimiter == ' ' || c == '%' && s.arff {
			break
		} else if s.sparse && (c == '"' || c == '\'') && (s.rest[end-1] == ' ' || s.rest[end-1] == '\t') {
			value := splitter{rest: s.rest[end:], arff: true}
			if _, err := value.quoted(); err != nil {
				return "", err
			}
			end, s.line = len(s.rest)-len(value.rest)-1, s.line+value.line
		}
	}
	cell := s.rest[:end]
	s.rest = s.rest[end:]
	return cell, nil
}

func (s *splitter) quoted() (string, error) {
	mark := s.rest[:1]
	for end := 1; end < len(s.rest); end++ {
		switch {
		case s.rest[end] == '\\' && s.escapes(s.rest[end+1:]), strings.HasPrefix(s.rest[end:], `""`) && mark == `"`:
			end++
		case s.rest[end] == mark[0]:
			cell := s.rest[1:end]
			s.rest = s.rest[end+1:]
			s.line += strings.Count(cell, "\n")
			return strings.ReplaceAll(strings.ReplaceAll(cell, mark+mark, mark), `\`+mark, mark), nil
		}
	}
	return "", errors.New("a quote is never closed")
}

// escapes reports whether a backslash protects the start of after. In CSV it
// only does so before a quote that could not otherwise be read.
func (s *splitter) escapes(after string) bool {
	return s.arff || len(after) > 1 && after[0] == '"' && !strings.ContainsRune("\"\n "+string(s.delimiter), rune(after[1]))
}
