// Package tsplib reads TSPLIB's instances.
package tsplib

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/minsum/minsum/internal/table/field"
	"github.com/minsum/minsum/internal/table/tabular"
	"github.com/minsum/minsum/internal/table/text"
	"github.com/minsum/minsum/spec"
)

var tsplibPattern = regexp.MustCompile(`(?im)^\s*(EDGE_WEIGHT_TYPE\s*[: ]|(NODE_COORD|EDGE_WEIGHT|TOUR)_SECTION\s*:?\s*$)`)

// Detect spots a keyword that only TSPLIB has.
func Detect(content string) bool {
	head := content[:min(len(content), 1<<13)]
	return strings.Contains(head, "_") && tsplibPattern.MatchString(head)
}

// tsplibShapes lists the layouts. Going down the columns of one triangle is the
// same as going along the rows of the other.
var tsplibShapes = map[string]tabular.Shape{
	"FULL_MATRIX": tabular.Square,
	"UPPER_ROW":   tabular.UpperOnly, "LOWER_COL": tabular.UpperOnly,
	"LOWER_ROW": tabular.LowerOnly, "UPPER_COL": tabular.LowerOnly,
	"UPPER_DIAG_ROW": tabular.UpperDiagonal, "LOWER_DIAG_COL": tabular.UpperDiagonal,
	"LOWER_DIAG_ROW": tabular.LowerDiagonal, "UPPER_DIAG_COL": tabular.LowerDiagonal,
}

// tsplibFile holds the first word of each keyword's value, and where the data
// of each section starts.
type tsplibFile struct {
	values   map[string]string
	sections map[string]text.Lines
}

var tsplibKeys = field.WordSet("TYPE DIMENSION EDGE_WEIGHT_TYPE EDGE_WEIGHT_FORMAT NODE_COORD_SECTION EDGE_WEIGHT_SECTION")

// tsplibKeyword returns the keyword that starts a line, or "" for data.
func tsplibKeyword(line string) (key, value string) {
	line = strings.TrimSpace(line)
	if letter := line[0] | 0x20; letter < 'a' || letter > 'z' {
		return "", ""
	}
	key, value = text.CutWord(strings.Replace(line, ":", " ", 1))
	if key = strings.ToUpper(key); !strings.Contains(line, ":") && !strings.Contains(key, "_") && key != "EOF" && !tsplibKeys[key] {
		return "", ""
	}
	value, _ = text.CutWord(value)
	return key, strings.ToUpper(value)
}

func scanTSPLIB(content string) (tsplibFile, error) {
	f := tsplibFile{values: map[string]string{}, sections: map[string]text.Lines{}}
	lines := text.Lines{Rest: content}
	for line, ok := lines.Next(); ok; line, ok = lines.Next() {
		key, value := tsplibKeyword(line)
		if key == "EOF" {
			if _, more := lines.Next(); more {
				return f, fmt.Errorf("line %d: text follows EOF", lines.Number)
			}
		}
		if !tsplibKeys[key] {
			continue
		}
		if _, seen := f.values[key]; seen {
			return f, fmt.Errorf("line %d: %s appears twice", lines.Number, key)
		}
		f.values[key], f.sections[key] = value, lines
	}
	return f, nil
}

// Read reads a TSPLIB instance, with TSPLIB's own whole distances.
func Read(content string) (*tabular.Table, error) {
	t := &tabular.Table{Format: tabular.TSPLIB, Mark: '.'}
	f, err := scanTSPLIB(content)
	if err != nil {
		return nil, err
	}
	if f.values["TYPE"] == "TOUR" {
		return nil, errors.New("this is a TSPLIB tour, which has no distances: give the .tsp file instead")
	}
	n, err := strconv.ParseInt(f.values["DIMENSION"], 10, 64)
	if err != nil || n < 0 || n > spec.MaxPoints {
		return nil, fmt.Errorf("DIMENSION is %s, but must be a number of objects up to the limit of %d", field.Quote(f.values["DIMENSION"]), spec.MaxPoints)
	}
	kind := f.values["EDGE_WEIGHT_TYPE"]
	if kind == "EXPLICIT" {
		t.Matrix, err = f.explicit(int(n))
		return t, err
	}
	rule, known := tsplibRules[kind]
	if !known {
		return nil, fmt.Errorf("EDGE_WEIGHT_TYPE is %s, but must be EXPLICIT, EUC_2D, EUC_3D, MAN_2D, MAN_3D, MAX_2D, MAX_3D, CEIL_2D, ATT or GEO", field.Quote(kind))
	}
	nodes, err := readNodes(t, f, int(n), rule.dimensions)
	if err != nil {
		return nil, err
	}
	t.Formula = func(i, j int) int64 { return rule.distance(&nodes[i], &nodes[j]) }
	if kind == "CEIL_2D" && len(nodes) > spec.MaxMatrixObjects {
		t.Lattice = lattice(nodes)
	}
	if t.Lattice == nil && len(nodes) > spec.MaxObjects {
		return nil, fmt.Errorf("DIMENSION is %d, past the limit of %d for %s", len(nodes), spec.MaxObjects, kind)
	}
	return t, nil
}

// lattice returns nil unless the nodes are whole, and so small that no float in
// their distances is rounded past a whole number.
func lattice(nodes []node) (points [][]int64) {
	for _, at := range nodes {
		x, y := math.Trunc(at[0]), math.Trunc(at[1])
		if x != at[0] || y != at[1] || max(x, -x, y, -y) > 1<<24 {
			return nil
		}
		points = append(points, []int64{int64(x), int64(y)})
	}
	return points
}

// section calls row with each line of data in a section.
func (f tsplibFile) section(name string, row func(line string) error) error {
	lines, found := f.sections[name]
	if !found {
		return fmt.Errorf("the TSPLIB file has no %s", name)
	}
	for line, ok := lines.Next(); ok; line, ok = lines.Next() {
		if key, _ := tsplibKeyword(line); key != "" {
			break
		}
		if err := row(line); err != nil {
			return fmt.Errorf("line %d: %w", lines.Number, err)
		}
	}
	return nil
}

func (f tsplibFile) explicit(n int) (*tabular.Matrix, error) {
	layout := f.values["EDGE_WEIGHT_FORMAT"]
	s, known := tsplibShapes[layout]
	if !known {
		return nil, fmt.Errorf("EDGE_WEIGHT_FORMAT is %s, but must be FULL_MATRIX or a triangle such as UPPER_ROW", field.Quote(layout))
	}
	if err := tabular.CheckMatrixSize(int64(n)); err != nil {
		return nil, err
	}
	needed := 0
	for row := range n {
		_, count := s.Span(row, n)
		needed += count
	}
	m, total := &tabular.Matrix{Shape: s}, 0
	var cells []string
	// endRows stores the row that the cells complete, and any that lists nothing.
	endRows := func() {
		for row := len(m.Rows); row < n; row++ {
			from, count := s.Span(row, n)
			if len(cells) < count {
				return
			}
			// Routing files put a large number on the diagonal, to forbid loops.
			if s.Diagonal && f.values["TYPE"] == "ATSP" {
				cells[row-from] = "0"
			}
			m.Rows, cells = append(m.Rows, tabular.Pack(cells)), cells[:0]
		}
	}
	endRows()
	err := f.section("EDGE_WEIGHT_SECTION", func(line string) error {
		for cell := range strings.FieldsSeq(line) {
			if total++; total > needed {
				return fmt.Errorf("there are more than the %d weights that %s needs for %d objects", needed, layout, n)
			}
			cells = append(cells, cell)
			endRows()
		}
		return nil
	})
	if err == nil && total < needed {
		err = fmt.Errorf("there are %d weights, but %s needs %d for %d objects", total, layout, needed, n)
	}
	return m, err
}

// maxNodeCoordinate keeps every distance among the integers that a float holds.
const maxNodeCoordinate = 1e15

// readNodes keeps the order of the file, and names the nodes by their numbers.
func readNodes(t *tabular.Table, f tsplibFile, n, dimensions int) ([]node, error) {
	var nodes []node
	seen := map[string]bool{}
	err := f.section("NODE_COORD_SECTION", func(line string) error {
		words := strings.Fields(line[:min(len(line), text.MaxLineBytes)])
		switch {
		case len(words) != 1+dimensions:
			return fmt.Errorf("a node needs its number and %d coordinates, but this line has %d values", dimensions, len(words))
		case len(nodes) == n:
			return fmt.Errorf("there are more nodes than the DIMENSION of %d", n)
		case seen[words[0]]:
			return fmt.Errorf("node %s appears twice", field.Quote(words[0]))
		}
		var point node
		for d, word := range words[1:] {
			x, err := strconv.ParseFloat(word, 64)
			if point[d] = x; err != nil || !(math.Abs(x) <= maxNodeCoordinate) || !field.IsNumber(word) {
				return fmt.Errorf("the coordinate %s is not a number within ±%g", field.Quote(word), maxNodeCoordinate)
			}
		}
		seen[words[0]] = true
		nodes, t.Names = append(nodes, point), append(t.Names, words[0])
		return nil
	})
	if err == nil && len(nodes) < n {
		err = fmt.Errorf("there are %d nodes, but DIMENSION is %d", len(nodes), n)
	}
	return slices.Clip(nodes), err
}
