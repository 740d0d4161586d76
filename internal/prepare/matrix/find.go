// Package matrix finds distances in a table, be they a square, a triangle or a
// list of pairs, and checks them.
package matrix

import (
	"fmt"

	"github.com/minsum/minsum/internal/prepare/objects"
	"github.com/minsum/minsum/internal/table/tabular"
)

// Find reads the distances that a trimmed table holds, in any layout. If it
// holds points instead, Find returns it with its header found.
func Find(s *objects.Source, trimmed *tabular.Table, o objects.Options) (*tabular.Table, error) {
	var best *layout
	if o.Format != tabular.Points {
		if best = likeliestLayout(trimmed.Rows, o); best != nil && best.score >= suspicious {
			return nil, readLayout(s, best, o)
		}
	}
	notes := len(s.Notes)
	t, err := trimmed.Frame(&s.Notes, o.Framing())
	if err == nil && !o.Delimited && t.Delimiter == ',' && tabular.MayBeDecimalCommas(trimmed.Rows, t) {
		err = fmt.Errorf("line %d may be one number with a decimal comma, or two columns: say which with `delimiter=semicolon` or `delimiter=comma`", t.Rows[0].Line)
	}
	if err == nil && o.Format != tabular.Points {
		for _, try := range []func(*objects.Source, *tabular.Table, objects.Options) (bool, error){tryPairs, tryEmbedded, tryFlattened} {
			if done, err := try(s, t, o); done {
				return nil, err
			}
		}
	}
	switch {
	case o.Format == tabular.Distances && best != nil && (best.Shape == tabular.Square || len(best.Rows) < 4):
		s.Notes = s.Notes[:notes]
		return nil, readLayout(s, best, o)
	case err == nil && o.Format == tabular.Distances:
		return nil, notMatrix(t)
	}
	return t, err
}

// notMatrix says why a table has no shape of a matrix.
func notMatrix(t *tabular.Table) error {
	for _, r := range t.Rows {
		if r.Cells.Len() < t.Width {
			return fmt.Errorf("line %d has %d cells, but other rows of the matrix have %d", r.Line, r.Cells.Len(), t.Width)
		}
	}
	return fmt.Errorf("a matrix must be square or triangular, but this has %d rows of %d cells; see `header`, or `format=points`", len(t.Rows), t.Width)
}
