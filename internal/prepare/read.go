package prepare

import (
	"cmp"
	"context"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/minsum/minsum/internal/prepare/labels"
	"github.com/minsum/minsum/internal/prepare/matrix"
	"github.com/minsum/minsum/internal/prepare/objects"
	"github.com/minsum/minsum/internal/prepare/points"
	"github.com/minsum/minsum/internal/table"
	"github.com/minsum/minsum/internal/table/tabular"
)

// Read is [table.Read], and then [Prepare].
func Read(ctx context.Context, r io.Reader, name string, o Options) (*Dataset, error) {
	t, err := ReadTable(r, name, o)
	if err != nil {
		return nil, err
	}
	return Prepare(ctx, t, o)
}

// ReadTable is [table.Read] with those of the options that concern it. It
// refuses faulty options before it reads anything.
func ReadTable(r io.Reader, name string, o Options) (*table.Table, error) {
	reading, _, err := o.parse()
	if err != nil {
		return nil, err
	}
	return table.Read(r, name, reading)
}

// ErrOtherReading marks options whose Format, Encoding, Sheet or Delimiter would
// cut the file into other cells than a table has.
var ErrOtherReading = errors.New("the table was read with other options")

// Prepare makes a problem of a table, and leaves the table as it is. Numbers
// that are too large to sum give an error that wraps [spec.ErrOverflow].
func Prepare(ctx context.Context, t *table.Table, o Options) (*Dataset, error) {
	name := t.File // so that a large table can be freed once its objects are found
	reading, finding, err := o.parse()
	switch {
	case err != nil:
		return nil, err
	case t.Instance != nil:
		d, err := fromInstance(ctx, t.Instance, o)
		return d, inFile(name, err)
	case !t.ReadWith(reading):
		return nil, inFile(name, ErrOtherReading)
	}
	original := t.Original
	if !t.Loose() || t.Size() > 2*tabular.MaxCoordinates {
		original = nil
	}
	s, err := findObjects(*t.Table, finding)
	if err != nil {
		return nil, inFile(name, err)
	}
	d, err := build(ctx, s, o)
	if err == nil && original != nil && s.Layout != nil {
		d.origin = &origin{original, s.Layout, s.Mark}
	}
	return d, inFile(name, err)
}

// findObjects works on a copy of the table's fields.
func findObjects(t tabular.Table, o objects.Options) (*objects.Source, error) {
	s := &objects.Source{
		Format: t.Format, Names: slices.Clone(t.Names), Notes: slices.Clone(t.Notes),
		K: t.K, Distance: t.Distance, Penalties: slices.Clone(t.Penalties), Formula: t.Formula, Lattice: t.Lattice, Rules: t.Rules,
	}
	o.Mark, o.Delimiter, o.Distance = cmp.Or(t.Mark, o.Mark), t.Delimiter, cmp.Or(o.Distance, t.Distance)
	o.Signed = o.Signed || t.Format == tabular.JSON
	o.Bare = o.Bare && (t.Loose() || t.Format == tabular.ARFF)
	switch refusal := o.RefuseColumns("a matrix in the format " + t.Format); {
	case t.Loose():
		return s, findLoose(s, &t, o)
	case t.Matrix == nil && t.Formula == nil:
		return s, points.Read(s, &t, o)
	case refusal != nil:
		return nil, refusal
	case t.Matrix != nil:
		return s, matrix.Read(s, new(*t.Matrix), o)
	}
	s.KeepAll(len(s.Names))
	return s, nil
}

// findLoose reads rows that may be points or a matrix.
func findLoose(s *objects.Source, t *tabular.Table, o objects.Options) error {
	switch {
	case len(t.Rows) == 0:
		return tabular.ErrEmpty
	case o.Format != "":
	case o.Similarity || o.IgnoreDiagonal || o.SignedMatrix || o.MissingPairs != nil && o.Distance != Gower:
		o.Format = tabular.Distances
	case o.Mixes() || o.Distance == Haversine || len(o.Ordinal)+len(o.Categories)+len(o.SameUnit) > 0:
		o.Format = tabular.Points
	}
	if t.Format == tabular.Parquet && o.Header == nil {
		o.Header = new(true)
	}
	first, last := t.Rows[0].Line, t.Rows[len(t.Rows)-1].Line
	if o.Hidden == objects.Skip {
		t = t.WithoutHidden(&s.Notes)
	}
	if o.Totals != objects.Keep {
		t = t.WithoutDeclaredTotals(&s.Notes)
	}
	if err := t.RefuseHidden(); err != nil && o.Hidden == "" {
		return err
	}
	if len(t.Rows) == 0 {
		return errors.New("every row is hidden or a total: see `hidden` and `totals`")
	}
	framed, err := matrix.Find(s, t.Trimmed(&s.Notes, o.Totals != objects.Keep), o)
	if framed == nil && len(o.Columns)+len(o.Ignore) == 0 {
		err = cmp.Or(t.Fault(), err)
	}
	if err == nil && framed != nil && !o.Old && o.Totals != objects.Keep {
		err = framed.DropTotals(&s.Notes, o.Totals == objects.Skip)
	}
	if err == nil && framed != nil {
		s.Format = tabular.Points
		err = points.Read(s, framed, o)
	}
	cmp.Or(framed, t).NoteEmptyRows(&s.Notes, first, last)
	return err
}

// ReadLabels reads a clustering of d and returns one label per object. The file
// is JSON with "labels", or has a label for each row, with or without a header.
// Where both files name the rows, the names pair them, and must agree.
// Labels are integers or words, with -1 for an outlier; clusters are renumbered
// from 0 unless their numbers are already below d.K. There may be more than d.K
// of them: judging the clustering is left to the checker.
func ReadLabels(r io.Reader, name string, d *Dataset) ([]int, error) {
	t, err := table.ReadLabels(r, name, table.Options{Encoding: d.Options.Encoding, Sheet: d.Options.Sheet})
	if err != nil {
		return nil, err
	}
	names := make([]string, d.Rows)
	copy(names, d.RowNames)
	found, err := labels.Read(t.Table, labels.Data{Names: names, Kept: d.Kept, K: d.K, Coordinate: d.coordinate})
	if err == nil {
		err = d.CheckOutliers(found)
	}
	return found, inFile(name, err)
}

// ReadEarlier reads the file of labels that was written for another version of the
// data. It returns one per row, with [Dropped] for a row that had none.
func ReadEarlier(r io.Reader, name string, d *Dataset) ([]int, error) {
	t, err := table.ReadLabels(r, name, table.Options{})
	if err != nil {
		return nil, err
	}
	named := slices.ContainsFunc(d.Roles, func(c Column) bool { return c.Role == objects.Name })
	earlier, err := labels.Earlier(t.Table, labels.Data{Names: d.RowNames}, named)
	return earlier, inFile(name, err)
}

// coordinate returns each object's value in a column, or nil if it is no coordinate.
func (d *Dataset) coordinate(heading string) []int64 {
	column := slices.Index(d.Columns, heading)
	// A column without a heading goes by its number.
	if column < 0 || strings.Trim(heading, "0123456789") == "" || d.Weights.Distance() == "" || d.Weights.Distance() != d.Distance {
		return nil
	}
	values := make([]int64, d.Weights.N())
	for i := range values {
		values[i] = d.Weights.Point(i)[column]
	}
	return values
}

var inFile = table.InFile
