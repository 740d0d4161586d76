package table

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/minsum/minsum/spec"
)

var tsplibPattern = regexp.MustCompile(`(?im)^\s*(EDGE_WEIGHT_TYPE\s*[: ]|(NODE_COORD|EDGE_WEIGHT|TOUR)_SECTION\s*:?\s*$)`)

func looksLikeTSPLIB(content string) bool {
	head := content[:min(len(content), 1<<13)]
	return strings.Contains(head, "_") && tsplibPattern.MatchString(head)
}

// tsplibShapes lists the layouts. Going down the columns of one triangle is the
// same as going along the rows of the other.
var tsplibShapes = map[string]shape{
	"FULL_MATRIX": square,
	"UPPER_ROW":   upperOnly, "LOWER_COL": upperOnly,
	"LOWER_ROW": lowerOnly, "UPPER_COL": lowerOnly,
	"UPPER_DIAG_ROW": upperDiagonal, "LOWER_DIAG_COL": upperDiagonal,
	"LOWER_DIAG_ROW": lowerDiagonal, "UPPER_DIAG_COL": lowerDiagonal,
}

// tsplibFile holds the first word of each keyword's value, and where the data
// of each section starts.
type tsplibFile struct {
	values   map[string]string
	sections map[string]lineReader
}

var tsplibKeys = wordSet("TYPE DIMENSION EDGE_WEIGHT_TYPE EDGE_WEIGHT_FORMAT NODE_COORD_SECTION EDGE_WEIGHT_SECTION")

// tsplibKeyword returns the keyword that starts a line, or "" for data.
func tsplibKeyword(line string) (key, value string) {
	line = strings.TrimSpace(line)
	if letter := line[0] | 0x20; letter < 'a' || letter > 'z' {
		return "", ""
	}
	key, value = cutWord(strings.Replace(line, ":", " ", 1))
	if key = strings.ToUpper(key); !strings.Contains(line, ":") && !strings.Contains(key, "_") && key != "EOF" && !tsplibKeys[key] {
		return "", ""
	}
	value, _ = cutWord(value)
	return key, strings.ToUpper(value)
}

func scanTSPLIB(content string) (tsplibFile, error) {
	f := tsplibFile{values: map[string]string{}, sections: map[string]lineReader{}}
	lines := lineReader{rest: content}
	for line, ok := lines.next(); ok; line, ok = lines.next() {
		key, value := tsplibKeyword(line)
		if key == "EOF" {
			if _, more := lines.next(); more {
				return f, fmt.Errorf("line %d: text follows EOF", lines.number)
			}
		}
		if !tsplibKeys[key] {
			continue
		}
		if _, seen := f.values[key]; seen {
			return f, fmt.Errorf("line %d: %s appears twice", lines.number, key)
		}
		f.values[key], f.sections[key] = value, lines
	}
	return f, nil
}

// readTSPLIB reads a TSPLIB instance, with TSPLIB's own whole distances.
func (s *Source) readTSPLIB(content string, o Options) error {
	if err := o.refuseColumns("a TSPLIB instance"); err != nil {
		return err
	}
	f, err := scanTSPLIB(content)
	if err != nil {
		return err
	}
	if f.values["TYPE"] == "TOUR" {
		return errors.New("this is a TSPLIB tour, which has no distances: give the .tsp file instead")
	}
	n, err := strconv.ParseInt(f.values["DIMENSION"], 10, 64)
	if err != nil || n < 0 || n > spec.MaxPoints {
		return fmt.Errorf("DIMENSION is %s, but must be a number of objects up to the limit of %d", quote(f.values["DIMENSION"]), spec.MaxPoints)
	}
	kind := f.values["EDGE_WEIGHT_TYPE"]
	if kind == "EXPLICIT" {
		m, err := f.explicit(int(n))
		if err != nil {
			return err
		}
		o.Mark = '.'
		return s.readMatrix(m, o)
	}
	rule, known := tsplibRules[kind]
	if !known {
		return fmt.Errorf("EDGE_WEIGHT_TYPE is %s, but must be EXPLICIT, EUC_2D, EUC_3D, MAN_2D, MAN_3D, MAX_2D, MAX_3D, CEIL_2D, ATT or GEO", quote(kind))
	}
	nodes, err := s.readNodes(f, int(n), rule.dimensions)
	if err != nil {
		return err
	}
	s.keepAll(len(nodes))
	s.Formula = func(i, j int) int64 { return rule.distance(&nodes[i], &nodes[j]) }
	if kind == "CEIL_2D" && len(nodes) > spec.MaxMatrixObjects {
		s.Lattice = lattice(nodes)
	}
	if s.Lattice == nil && len(nodes) > spec.MaxObjects {
		return fmt.Errorf("DIMENSION is %d, past the limit of %d for %s", len(nodes), spec.MaxObjects, kind)
	}
	return nil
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
	for line, ok := lines.next(); ok; line, ok = lines.next() {
		if key, _ := tsplibKeyword(line); key != "" {
			break
		}
		if err := row(line); err != nil {
			return fmt.Errorf("line %d: %w", lines.number, err)
		}
	}
	return nil
}

func (f tsplibFile) explicit(n int) (*matrix, error) {
	layout := f.values["EDGE_WEIGHT_FORMAT"]
	s, known := tsplibShapes[layout]
	if !known {
		return nil, fmt.Errorf("EDGE_WEIGHT_FORMAT is %s, but must be FULL_MATRIX or a triangle such as UPPER_ROW", quote(layout))
	}
	if err := checkMatrixSize(int64(n)); err != nil {
		return nil, err
	}
	needed := 0
	for row := range n {
		_, count := s.span(row, n)
		needed += count
	}
	m, total := &matrix{shape: s}, 0
	var cells []string
	// endRows stores the row that the cells complete, and any that lists nothing.
	endRows := func() {
		for row := len(m.rows); row < n; row++ {
			from, count := s.span(row, n)
			if len(cells) < count {
				return
			}
			// Routing files put a large number on the diagonal, to forbid loops.
			if s.diagonal && f.values["TYPE"] == "ATSP" {
				cells[row-from] = "0"
			}
			m.rows, cells = append(m.rows, pack(cells)), cells[:0]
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
func (s *Source) readNodes(f tsplibFile, n, dimensions int) ([]node, error) {
	var nodes []node
	seen := map[string]bool{}
	err := f.section("NODE_COORD_SECTION", func(line string) error {
		words := strings.Fields(line[:min(len(line), maxLineBytes)])
		switch {
		case len(words) != 1+dimensions:
			return fmt.Errorf("a node needs its number and %d coordinates, but this line has %d values", dimensions, len(words))
		case len(nodes) == n:
			return fmt.Errorf("there are more nodes than the DIMENSION of %d", n)
		case seen[words[0]]:
			return fmt.Errorf("node %s appears twice", quote(words[0]))
		}
		var point node
		for d, word := range words[1:] {
			x, err := strconv.ParseFloat(word, 64)
			if point[d] = x; err != nil || !(math.Abs(x) <= maxNodeCoordinate) || !isNumber(word) {
				return fmt.Errorf("the coordinate %s is not a number within ±%g", quote(word), maxNodeCoordinate)
			}
		}
		seen[words[0]] = true
		nodes, s.Names = append(nodes, point), append(s.Names, words[0])
		return nil
	})
	if err == nil && len(nodes) < n {
		err = fmt.Errorf("there are %d nodes, but DIMENSION is %d", len(nodes), n)
	}
	return slices.Clip(nodes), err
}
