package table

import (
	"fmt"
	"slices"
	"strings"
)

// readDelimited reads CSV and its kin, as points or as a matrix.
func (s *Source) readDelimited(content string, o Options) error {
	records, delimiter, err := s.split(content, o.Delimiter)
	if err != nil {
		return err
	}
	defer s.noteEmptyRows(records[0].line, records[len(records)-1].line)
	detected := o.Delimiter == 0
	o.Delimiter = delimiter
	records = s.trimMargins(records)
	var best *layout
	if o.Format != Points {
		if best = likeliestLayout(records, o); best != nil && best.score >= suspicious {
			return s.readLayout(best, o)
		}
	}
	notes := len(s.Notes)
	t, err := s.frame(records, o)
	if err == nil && detected && delimiter == ',' && mayBeDecimalCommas(records, t) {
		err = fmt.Errorf("line %d may be one number with a decimal comma, or two columns: say which with `delimiter=semicolon` or `delimiter=comma`", t.rows[0].line)
	}
	if err == nil && o.Format != Points {
		for _, try := range []func(*table, Options) (bool, error){s.tryPairs, s.tryEmbedded, s.tryFlattened} {
			if done, err := try(t, o); done {
				return err
			}
		}
	}
	switch {
	case o.Format == Matrix && best != nil && (best.shape == square || len(best.rows) < 4):
		s.Notes = s.Notes[:notes]
		return s.readLayout(best, o)
	case err != nil:
		return err
	case o.Format == Matrix:
		return t.notMatrix()
	}
	s.Format = Points
	return s.readPoints(t, o)
}

// notMatrix says why a table has no shape of a matrix.
func (t *table) notMatrix() error {
	for _, r := range t.rows {
		if r.cells.len() < t.width {
			return fmt.Errorf("line %d has %d cells, but other rows of the matrix have %d", r.line, r.cells.len(), t.width)
		}
	}
	return fmt.Errorf("a matrix must be square or triangular, but this has %d rows of %d cells; see `header`, or `format=points`", len(t.rows), t.width)
}

// mayBeDecimalCommas spots one heading above rows such as 1,5.
func mayBeDecimalCommas(records []record, t *table) bool {
	first := len(records) - len(t.rows)
	if t.width != 2 || first < 1 || records[first-1].cells.len() != 1 || len(t.rows) == 0 || t.rows[0].afterBlank {
		return false
	}
	return !strings.HasPrefix(records[first-1].cell(0), "#") &&
		!slices.ContainsFunc(t.rows, func(r record) bool { return !isNumber(strings.Join(r.cells.unpack(), ",")) })
}
