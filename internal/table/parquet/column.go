package parquet

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"

	"github.com/minsum/minsum/internal/table/field"
	"github.com/minsum/minsum/internal/table/tabular"
)

// shape is how the values that a row has in a column become cells.
type shape int

const (
	single   shape = iota
	constant       // the name of a folder gives the value
	joined         // a list is one cell
	vector         // a list has a cell for each place
	spark          // likewise, but its zeros may be left out
)

func (s shape) spread() bool { return s == vector || s == spark }

// column is a leaf of a Parquet schema, or the four leaves of one of Spark's vectors.
type column struct {
	tabular.Column
	speller
	name  string
	shape shape
	width int
	leaf  int
	bytes bool   // the values are strings of any length
	value string // of a constant
}

// The leaves of one of Spark's vectors, counted back from that of its values.
const sparkTag, sparkSize, sparkIndices = 3, 2, 1

func columnsOf(file *parquet.File, untyped bool) (columns []*column) {
	elements := slices.DeleteFunc(slices.Clone(file.Metadata().Schema), func(e format.SchemaElement) bool { return !e.Type.Valid })
	paths := file.Schema().Columns()
	for i, path := range paths {
		leaf, _ := file.Schema().Lookup(path...)
		kind := leaf.Node.Type().Kind()
		c := &column{name: strings.Join(path, "."), width: 1, leaf: i, bytes: kind == parquet.ByteArray || kind == parquet.FixedLenByteArray}
		// The library knows the older annotations, but drops some newer ones.
		c.logical, c.untyped = cmp.Or(elements[i].LogicalType.Value, cmp.Or(leaf.Node.Type().LogicalType(), &format.LogicalType{}).Value), untyped
		switch c.Type = typeOf(c.logical, kind); {
		case leaf.MaxRepetitionLevel == 0:
		case untyped:
			c.name, c.shape, c.width = path[0], vector, 0
		case endsSparkVector(paths[:i+1]):
			columns = columns[:len(columns)-sparkTag]
			c.name, c.shape, c.width = listName(path[:slices.Index(path, "values")]), spark, 0
		case c.Type == tabular.Number && !slices.Contains(path, "key_value"):
			c.name, c.shape, c.width = listName(path), vector, 0
		default:
			c.name, c.shape, c.Type = listName(path), joined, tabular.List
		}
		columns = append(columns, c)
	}
	if !untyped {
		declareFrame(file, columns)
	}
	// pandas saves its index last, and a table has it first.
	var index, others []*column
	for _, c := range columns {
		if c.name == "__index_level_0__" {
			c.name, c.Index = "", true
		}
		if c.Index {
			index = append(index, c)
		} else {
			others = append(others, c)
		}
	}
	return append(index, others...)
}

// listName leaves out the levels that only say how a list is stored.
func listName(path []string) string {
	inner := slices.DeleteFunc(slices.Clone(path[1:]), func(level string) bool {
		return slices.Contains([]string{"list", "element", "item", "array", "bag", "key_value"}, level)
	})
	return strings.Join(append([]string{path[0]}, inner...), ".")
}

func endsSparkVector(paths [][]string) bool {
	last := paths[len(paths)-1]
	depth := slices.Index(last, "values")
	if depth < 1 || len(paths) <= sparkTag {
		return false
	}
	for back, name := range map[int]string{sparkTag: "type", sparkSize: "size", sparkIndices: "indices"} {
		if path := paths[len(paths)-1-back]; len(path) <= depth || path[depth] != name || !slices.Equal(path[:depth], last[:depth]) {
			return false
		}
	}
	return true
}

func (c *column) like(other *column) bool {
	return c.name == other.name && c.Type == other.Type && c.shape == other.shape
}

func (c *column) headings() []string {
	if !c.shape.spread() {
		return []string{c.name}
	}
	headings := make([]string, c.width)
	for place := range headings {
		headings[place] = c.name + "_" + strconv.Itoa(place+1)
	}
	return headings
}

// listed returns the values of a list, and none for one that is null or empty.
func listed(own []parquet.Value) []parquet.Value {
	if len(own) == 1 && own[0].IsNull() {
		return nil
	}
	return own
}

func (c *column) sparse(values [][]parquet.Value) bool {
	return c.shape == spark && !values[c.leaf-sparkTag][0].IsNull() && values[c.leaf-sparkTag][0].Int32() == 0
}

// length counts the places of a row's list.
func (c *column) length(values [][]parquet.Value) int {
	if c.sparse(values) {
		return max(0, int(values[c.leaf-sparkSize][0].Int32()))
	}
	return len(listed(values[c.leaf]))
}

// measure takes the width from the first list that has values.
func (c *column) measure(length, row int) {
	if c.width = cmp.Or(c.width, length); length != 0 && length != c.width && c.Fault == nil {
		c.Fault = fmt.Errorf("row %d, column %s: the list has %d values, but an earlier one has %d; leave the column out with `ignore`", row, field.Quote(c.name), length, c.width)
	}
}

// settle makes one cell of a list that has no fixed width.
func (c *column) settle() {
	switch {
	case !c.shape.spread() || c.untyped:
	case c.Fault != nil || c.width == 0:
		c.shape, c.width, c.Type = joined, 1, tabular.List
	default:
		c.Vector = c.name
	}
}

func (c *column) appendCells(cells []string, values [][]parquet.Value) ([]string, error) {
	own := listed(values[c.leaf])
	switch {
	case c.shape == constant:
		return append(cells, c.value), nil
	case c.shape == joined:
		// Only the start of such a list is ever shown.
		if len(own) == 0 {
			return append(cells, ""), nil
		}
		return append(cells, "["+c.spell(own[0])+" …]"), nil
	case c.sparse(values):
		return c.appendSparse(cells, listed(values[c.leaf-sparkIndices]), own)
	case len(own) == 0:
		return append(cells, make([]string, c.width)...), nil
	case len(own) != c.width:
		return nil, fmt.Errorf("the list has %d values, but an earlier one has %d", len(own), c.width)
	}
	for _, value := range own {
		cells = append(cells, c.spell(value))
	}
	return cells, nil
}

func (c *column) appendSparse(cells []string, places, own []parquet.Value) ([]string, error) {
	start := len(cells)
	cells = append(cells, slices.Repeat([]string{"0"}, c.width)...)
	if len(places) != len(own) || slices.ContainsFunc(places, func(v parquet.Value) bool { return v.Int32() < 0 || int(v.Int32()) >= c.width }) {
		return nil, errors.New("the indices of the sparse vector do not fit its size and its values")
	}
	for i, place := range places {
		cells[start+int(place.Int32())] = c.spell(own[i])
	}
	return cells, nil
}
