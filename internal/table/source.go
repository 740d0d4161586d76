// Package table finds the objects in a file: points, a matrix or a formula, as
// exact decimals. Package grid then turns them into integers.
package table

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/minsum/minsum/internal/decimal"
	"github.com/minsum/minsum/spec"
)

// The formats, as Options.Format names them.
const (
	Points = "points"
	Matrix = "matrix"
	JSON   = "json"
	TSPLIB = "tsplib"
	PHYLIP = "phylip"
	ARFF   = "arff"
)

// The distances that change how a table is read.
const (
	Gower     spec.Distance = "gower"
	Haversine spec.Distance = "haversine"
)

// Options settle what a file leaves open. Zero values ask for detection.
type Options struct {
	Format          string
	Columns, Ignore []string
	PenaltyColumn   string
	DropMissing     bool
	SkipEmptyRows   bool
	Distance        spec.Distance
	// Categories names columns to compare as words, under [Gower].
	Categories                 []string
	Similarity, IgnoreDiagonal bool
	MissingPairs               *decimal.Number
	Header                     *bool
	Delimiter                  byte // a space stands for any run of blanks
	Mark                       byte // the decimal mark
}

// Source is what a file says. Objects are the rows listed in Kept.
type Source struct {
	Format string
	Names  []string // one per row of the file
	Kept   []int
	Notes  []string

	// Coordinates has one slice per entry of Columns, with a value per object.
	// It is nil unless the objects are points.
	Coordinates [][]decimal.Number
	Columns     []string
	// Headed says that the table has a header.
	Headed bool
	// Under [Gower], Gaps marks the missing values of each column, and Levels
	// lists the words of each categorical one, which its Coordinates count from 0.
	Gaps   [][]bool
	Levels [][]string
	// Measured gives distances that are computed from the columns, or is nil.
	Measured func(i, j int) float64
	// Top is what the entries of a matrix of similarities were subtracted from.
	Top decimal.Number
	// Formula gives whole distances for i < j, or is nil.
	Formula func(i, j int) int64
	// Lattice, if set, has whole points whose Euclidean distances are the Formula.
	Lattice [][]int64
	// Triangle otherwise has the distances from each object to those before it.
	Triangle [][]decimal.Number

	K         int              // 0 unless the file gives it
	Distance  spec.Distance    // "" unless the file gives it
	Penalties []decimal.Number // nil unless the file gives them

	gaps gaps
}

// Read parses a file. Its content alone decides the format, so that a pipe is
// read as the file would be.
func Read(content string, o Options) (*Source, error) {
	format := o.Format
	if format == "" {
		format = Detect(content)
	}
	switch {
	case format != "":
	case o.Similarity || o.IgnoreDiagonal || o.MissingPairs != nil && o.Distance != Gower:
		o.Format = Matrix
	case o.Distance == Gower || o.Distance == Haversine:
		o.Format = Points
	}
	s := &Source{Format: format}
	var err error
	switch {
	case strings.TrimSpace(content) == "":
		err = errEmpty
	case format == "" && graphPattern.MatchString(content[:min(len(content), 1<<14)]):
		err = errors.New("this is a DIMACS or PACE graph, which has no distances: see minsum reduce, or name the `format`")
	case format == "", format == Points, format == Matrix:
		err = s.readDelimited(content, o)
	case format == JSON:
		err = s.readJSON(content, o)
	case format == TSPLIB:
		err = s.readTSPLIB(content, o)
	case format == PHYLIP:
		err = s.readPHYLIP(content, o)
	case format == ARFF:
		err = s.readARFF(content, o)
	default:
		err = fmt.Errorf("unknown `format` %.20q: use points, matrix, json, tsplib, phylip or arff", format)
	}
	return s, err
}

// graphPattern matches a graph's problem line, whose edges would pass for points.
var graphPattern = regexp.MustCompile(`\A(\s*c([ \t].*)?\n)*\s*p[ \t]+(edges?|col|td|tw|vc)[ \t]+\d+[ \t]+\d+[ \t]*\n`)

// Detect returns "" for delimited text, which may be points or a matrix.
func Detect(content string) string {
	switch {
	case looksLikeJSON(content):
		return JSON
	case looksLikeARFF(content):
		return ARFF
	case looksLikeTSPLIB(content):
		return TSPLIB
	case looksLikePHYLIP(content):
		return PHYLIP
	}
	return ""
}

// Notef adds a remark for the user.
func (s *Source) Notef(format string, arguments ...any) {
	s.Notes = append(s.Notes, fmt.Sprintf(format, arguments...))
}

// keepAll makes an object of each of n rows, numbered from 1 if it has no name.
func (s *Source) keepAll(n int) {
	s.Kept = make([]int, n)
	if s.Names == nil {
		s.Names = make([]string, n)
	}
	for i := range n {
		s.Kept[i] = i
		// A name that pointed into the file would keep all of it in memory.
		if s.Names[i] = strings.Clone(s.Names[i]); s.Names[i] == "" {
			s.Names[i] = strconv.Itoa(i + 1)
		}
	}
}

// drop leaves out the marked rows.
func (s *Source) drop(marked []bool) error {
	var dropped []string
	for row, mark := range marked {
		if mark {
			dropped = append(dropped, strconv.Itoa(row+1))
		}
	}
	if len(dropped) == 0 {
		return nil
	}
	if len(dropped) == len(marked) {
		return fmt.Errorf("every one of the %d rows has a missing value: leave out the columns at fault with `ignore`", len(marked))
	}
	s.Kept = slices.DeleteFunc(s.Kept, func(row int) bool { return marked[row] })
	s.Notef("dropped %d of %d rows for missing values: %s", len(dropped), len(marked), list("row", dropped))
	return nil
}

// pick returns the values at the listed places.
func pick[T any](values []T, places []int) []T {
	if values == nil || len(places) == len(values) && slices.IsSorted(places) {
		return values
	}
	picked := make([]T, len(places))
	for i, place := range places {
		picked[i] = values[place]
	}
	return picked
}

// list writes "row 3" or "rows 3, 4", and abridges a long list.
func list(noun string, items []string) string {
	const shown = 20
	switch {
	case len(items) == 1:
		return noun + " " + items[0]
	case len(items) > shown:
		return fmt.Sprintf("%ss %s and %d more", noun, strings.Join(items[:shown], ", "), len(items)-shown)
	}
	return noun + "s " + strings.Join(items, ", ")
}

// quote makes the user's text safe and short enough for a message.
func quote(text string) string { return fmt.Sprintf("%.40q", text) }

// refuseColumns fails if the options choose among columns that a file lacks.
func (o Options) refuseColumns(kind string) error {
	if len(o.Columns)+len(o.Ignore) > 0 || o.PenaltyColumn != "" {
		return fmt.Errorf("`columns`, `ignore` and `penalty_column` need a table with columns, but this is %s", kind)
	}
	return nil
}
