package points

import (
	"fmt"
	"math"
	"slices"

	"github.com/minsum/minsum/internal/prepare/objects"
	"github.com/minsum/minsum/internal/table/field"
	"github.com/minsum/minsum/internal/table/tabular"
	"github.com/minsum/minsum/spec"
)

const (
	// A table with more gaps than one cell in sparsest is likelier misread than incomplete.
	sparsest = 10
	// fewColumns may all be gaps in one row, by chance.
	fewColumns = 3
)

// suit chooses the distance for a bare run. The roles are those that the user
// would get by naming that distance.
func suit(t *tabular.Table, o objects.Options) (spec.Distance, Roles, error) {
	plain, err := assign(t, o)
	gaps := 0
	if err == nil && !o.DropMissing {
		gaps = countGaps(t, plain.Coordinates, o)
	}
	gapped := gaps > 0 && gaps <= len(t.Rows)*len(plain.Coordinates)/sparsest || t.Typed() && t.HasEmptyRows() && !o.DropMissing && !o.SkipEmptyRows
	stated := len(o.Categories)+len(o.Ordinal) > 0
	if err != nil || gapped || stated || slices.ContainsFunc(plain.columns, func(c objects.Column) bool {
		return c.Why == reasonCategory || c.Role.Counts() && c.Type.Worded()
	}) {
		o.Distance = objects.Gower
		mixed, mixedErr := assign(t, o)
		if mixedErr != nil {
			return "", mixed, mixedErr
		}
		if err != nil || gapped || stated || slices.ContainsFunc(mixed.Coordinates, func(column int) bool {
			return mixed.columns[column].Role != objects.Measure
		}) {
			return objects.Gower, mixed, checkGaps(t, mixed.Coordinates, o)
		}
		for column, c := range mixed.columns {
			if plain.columns[column].Why == reasonCategory {
				plain.columns[column].Why = c.Why
			}
		}
	}
	if gaps == 0 && arePlaces(t, plain.Coordinates, o) {
		return objects.Haversine, plain, nil
	}
	return spec.Euclidean, plain, nil
}

func countGaps(t *tabular.Table, columns []int, o objects.Options) (gaps int) {
	for cell := range t.Cells(columns...) {
		if o.IsGap(cell) {
			gaps++
		}
	}
	return gaps
}

// checkGaps fails for those gaps that suggest a broken row or a remark.
func checkGaps(t *tabular.Table, columns []int, o objects.Options) error {
	if t.Typed() || o.DropMissing || len(columns) == 0 {
		return nil
	}
	lone := func(r tabular.Row) bool { return t.Width > 2 && r.Width() == 1 }
	last := slices.Max(columns)
	others := len(columns) <= fewColumns && slices.ContainsFunc(t.Rows, func(r tabular.Row) bool {
		return !lone(r) && slices.ContainsFunc(columns, func(column int) bool { return o.IsGap(r.Cell(column)) })
	})
	for row, r := range t.Rows {
		if lone(r) && !others && len(columns) > 1 || t.Format == tabular.Text && r.Cells.Len() <= last {
			return fmt.Errorf("%w, and `distance=gower` keeps them", field.Error(t.Place(row, last), "", field.ErrMissing))
		}
	}
	return nil
}

// arePlaces reports whether the columns are a latitude and a longitude, and nothing else.
func arePlaces(t *tabular.Table, columns []int, o objects.Options) bool {
	places := headedAsPlaces(t, columns, o)
	return len(columns) == 2 && places != nil && len(o.SameUnit) == 0 && !slices.ContainsFunc(t.Rows, func(r tabular.Row) bool {
		return math.Abs(field.Roughly(r.Cell(places[0]))) > 90 || math.Abs(field.Roughly(r.Cell(places[1]))) > 360
	})
}
