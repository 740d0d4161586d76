package prepare

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/minsum/minsum/internal/decimal"
	"github.com/minsum/minsum/internal/prepare/objects"
	"github.com/minsum/minsum/internal/table"
	"github.com/minsum/minsum/internal/table/tabular"
	"github.com/minsum/minsum/internal/table/workbook"
	"github.com/minsum/minsum/spec"
)

// NewRows are further rows, to compare with the objects of a [Dataset].
type NewRows struct {
	// Names has one name per row, and Kept lists the rows that are not dropped.
	Names []string
	Kept  []int
	Notes []string

	data     *Dataset
	geometry *geometry
	// features are in the order of the data's, or for a matrix of its objects.
	features  []Feature
	penalties []decimal.Number // one per kept row
	// rows and objects are ready for geometry.between, and reach is the greatest
	// size of each of the objects' coordinates.
	rows, objects [][]float64
	reach         []float64
	binades       int
	sums          [][]float64
}

// Distances sets dst to the distances from kept row i to each object, in the
// user's units. One that cannot be told is NaN.
func (n *NewRows) Distances(i int, dst []float64) {
	if n.geometry.distance == "" {
		copy(dst, n.rows[i])
		return
	}
	for j, object := range n.objects {
		dst[j] = n.geometry.between(n.rows[i], object)
	}
}

// ReadNew reads rows that have d's columns, and gives them d's scaling. If d is a
// matrix, they have a column for each of its objects. Of the options, only those
// that concern the file itself count: Encoding, Sheet, Header, Delimiter, Decimal,
// DropMissing, SkipEmptyRows, Missing, NotMissing, Hidden and Totals.
func (d *Dataset) ReadNew(r io.Reader, name string, o Options) (*NewRows, error) {
	var head []byte
	if _, isFolder := r.(table.Folder); !isFolder {
		buffered := bufio.NewReader(r)
		head, _ = buffered.Peek(4)
		r = buffered
	}
	// The data's own sheet may be named out of habit.
	if !workbook.Detect(head) && o.Sheet == d.Options.Sheet {
		o.Sheet = ""
	}
	t, err := ReadTable(r, name, Options{Encoding: o.Encoding, Sheet: o.Sheet, Delimiter: o.Delimiter, Decimal: o.Decimal, Reading: d.Options.Reading})
	if err != nil {
		return nil, err
	}
	rows, err := d.newRows(t, o)
	return rows, inFile(name, err)
}

func (d *Dataset) newRows(t *table.Table, o Options) (*NewRows, error) {
	g := d.geometry
	if g == nil || d.Options.MetricClosure && !d.Weights.KnownMetric() {
		return nil, errors.New("new rows cannot be compared with distances that are shortest paths")
	}
	_, finding, err := d.optionsForNew(o).parse()
	if err != nil {
		return nil, err
	}
	s, err := findObjects(*t.Table, finding)
	if err != nil {
		return nil, err
	}
	if s.Coordinates == nil {
		return nil, errors.New("new rows must be a table, with a row for each")
	}
	n := &NewRows{Names: s.Names, Kept: s.Kept, Notes: s.Notes, data: d, geometry: g, penalties: s.Penalties}
	if row := slices.IndexFunc(s.Penalties, decimal.Number.Negative); row >= 0 && !d.Options.Signed && d.Rules.Radius == 0 {
		return nil, fmt.Errorf("row %d: the penalty is negative", s.Kept[row]+1)
	}
	features := featuresOf(s)
	if n.binades = binades(slices.Concat(features, g.features)); g.distance == "" {
		return n, n.takeDistances(features, s)
	}
	if !s.Headed && !g.headed && len(features) != len(g.features) {
		return nil, fmt.Errorf("it has %d columns of values, but the data has %d", len(features), len(g.features))
	}
	for i, f := range features {
		if (f.Categories == nil) != (g.features[i].Categories == nil) {
			return nil, fmt.Errorf("column %.40q holds words, but in the data it holds numbers", f.Name)
		}
		renumber(f, g.features[i].Categories)
		features[i].countFrom(g.features[i].origin)
		low, high := extent(g.features[i].offsets)
		n.reach = append(n.reach, max(-low, high, 0))
	}
	n.features = features
	n.objects, _ = g.rows(g.features, d.Kept) // reading them has found any fault
	n.rows, err = g.rows(features, s.Kept)
	return n, err
}

func (d *Dataset) optionsForNew(o Options) Options {
	g := d.geometry
	asked := Options{
		Format: tabular.Points, Header: o.Header, Delimiter: o.Delimiter, Decimal: o.Decimal, Distance: g.distance, PenaltyColumn: d.Options.PenaltyColumn,
		DropMissing: o.DropMissing || d.Options.DropMissing, SkipEmptyRows: o.SkipEmptyRows,
		Missing: slices.Concat(d.Options.Missing, o.Missing), NotMissing: slices.Concat(d.Options.NotMissing, o.NotMissing),
		Hidden: cmp.Or(o.Hidden, d.Options.Hidden), Totals: cmp.Or(o.Totals, d.Options.Totals), Reading: d.Options.Reading,
	}
	for _, c := range d.Roles {
		if c.Role == objects.Ordinal {
			asked.Ordinal = append(asked.Ordinal, orderText(c))
		}
	}
	if g.distance == "" {
		asked.Distance = spec.Euclidean // the cells are to be taken as they are
	}
	if g.headed && o.Header == "" {
		asked.Header = "yes"
	}
	// Without headings, a column too many must be noticed, not passed over.
	var numbers []string
	for _, c := range d.Roles {
		if c.Type == tabular.Number && c.Role != objects.Name && c.Role != objects.Penalty && c.Role != objects.Weight {
			numbers = append(numbers, c.Name)
		}
	}
	byPlace := !g.headed && slices.Equal(numbers, d.Columns) && g.distance != Gower
	for _, f := range g.features {
		if !byPlace {
			asked.Columns = append(asked.Columns, f.Name)
		}
		if f.Categories != nil {
			asked.Categories = append(asked.Categories, f.Name)
		}
	}
	if byPlace && g.distance != "" && o.Header == "" {
		asked.Header = d.Options.Header
	}
	return asked
}

// renumber counts a column's categories as the data does. One that the data
// lacks differs from all of its own.
func renumber(f Feature, known []string) {
	for i, x := range f.Values {
		if f.Categories != nil && !math.IsNaN(x) {
			f.Values[i] = float64(slices.Index(known, f.Categories[int(x)]))
		}
	}
}

// takeDistances takes a column for each object: by name if they are headed with
// the objects' names, or else in order.
func (n *NewRows) takeDistances(columns []Feature, s *objects.Source) error {
	d, top := n.data, n.geometry.top.Float()
	if len(columns) != d.Rows {
		return fmt.Errorf("the data is a matrix, so each new row needs its %d distances to the rows of that, but has %d", d.Rows, len(columns))
	}
	places, named := map[string]int{}, 0
	for place, name := range s.Columns {
		places[name] = place
	}
	for _, name := range d.RowNames {
		if _, found := places[name]; found {
			named++
		}
	}
	inOrder := slices.Equal(s.Columns, d.RowNames) || named == 0 || d.RowNames[0] == "1" && named < d.Rows
	if !inOrder && (named < d.Rows || len(places) < d.Rows) {
		return fmt.Errorf("only %d of its %d headings name different objects of the data", min(named, len(places)), d.Rows)
	}
	n.rows = make([][]float64, len(s.Kept))
	for _, place := range d.Kept {
		if !inOrder {
			place = places[d.RowNames[place]]
		}
		n.features = append(n.features, columns[place])
		for i, distance := range columns[place].Values {
			if d.Options.Similarity {
				distance = top - distance
			}
			if n.rows[i] = append(n.rows[i], distance); distance < -1e-6*math.Abs(top) && !n.data.Options.Signed && !n.data.Weights.Signed() {
				return fmt.Errorf("row %d, column %.40q: the distance is negative", s.Kept[i]+1, columns[place].Name)
			}
		}
	}
	return nil
}
