// Package objects holds what a table says about its objects, as exact decimals:
// points, a matrix or a formula. Package grid then turns them into integers.
package objects

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/minsum/minsum/internal/decimal"
	"github.com/minsum/minsum/internal/table/field"
	"github.com/minsum/minsum/internal/table/tabular"
	"github.com/minsum/minsum/spec"
)

// The distances that change how a table is read.
const (
	Gower     spec.Distance = "gower"
	Haversine spec.Distance = "haversine"
)

// What to do with rows that may be no data.
const (
	Keep = "keep"
	Skip = "skip"
)

// Options settle what a file leaves open. Zero values ask for detection.
type Options struct {
	Format          string
	Columns, Ignore []string
	PenaltyColumn   string
	WeightColumn    string
	// Signed lets distances be negative, and SignedMatrix says that nothing else explains it.
	Signed, SignedMatrix bool
	DropMissing          bool
	SkipEmptyRows        bool
	Distance             spec.Distance
	// Bare leaves the distance and the units of a table of points to be chosen.
	Bare bool
	// SameUnit lists groups of columns that get one scale.
	SameUnit [][]string
	// Scaled says that columns may be divided by their spread.
	Scaled bool
	// Categories names columns to compare as words, under [Gower].
	Categories []string
	Ordinal    []Order
	// Missing adds to what stands for a gap, and NotMissing takes from it.
	Missing, NotMissing field.Words
	// Hidden and Totals are [Keep] or [Skip], for the rows of those kinds.
	Hidden, Totals string
	// Old reads by the rules that older certificates were written under.
	Old                        bool
	Similarity, IgnoreDiagonal bool
	MissingPairs               *decimal.Number
	Header                     *bool
	Delimited                  bool // the user named the delimiter
	Delimiter                  byte // that of the table
	Mark                       byte // the decimal mark
}

// Source is what a file says. Objects are the rows listed in Kept.
type Source struct {
	Format string
	Names  []string // one per row of the file
	Kept   []int
	tabular.Notes

	// Coordinates has one slice per entry of Columns, with a value per object.
	// It is nil unless the objects are points.
	Coordinates [][]decimal.Number
	Columns     []string
	// Roles describes every column of a table of points, and Used has the place
	// of each coordinate among them.
	Roles []Column
	Used  []int
	// Layout says where the rows are. Mark is ',' if some number has a decimal comma.
	Layout *tabular.Layout
	Mark   byte
	// Suited is the distance that was chosen, under [Options.Bare]. Units lists
	// the groups of Coordinates that share a unit.
	Suited spec.Distance
	Units  [][]int
	// Headed says that the table has a header.
	Headed bool
	// Under [Gower], Gaps marks the missing values of each column, and Levels
	// lists the words of each categorical one, which its Coordinates count from 0.
	Gaps   [][]bool
	Levels [][]string
	// Measured gives distances that are computed from the columns, or is nil.
	Measured func(i, j int) float64
	// Constants are those of a distance by which Coordinates come near to Measured.
	Constants []decimal.Number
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
	Rules     tabular.Rules    // with a mass for each object, if any
}

// KeepAll makes an object of each of n rows, numbered from 1 if it has no name.
func (s *Source) KeepAll(n int) {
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

// Drop leaves out the marked rows.
func (s *Source) Drop(marked []bool) error {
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
	s.Notef("dropped %d of %d rows for missing values: %s", len(dropped), len(marked), field.List("row", dropped))
	return nil
}

// Pick returns the values at the listed places.
func Pick[T any](values []T, places []int) []T {
	if values == nil || len(places) == len(values) && slices.IsSorted(places) {
		return values
	}
	picked := make([]T, len(places))
	for i, place := range places {
		picked[i] = values[place]
	}
	return picked
}

// RefuseColumns fails if the options choose among columns that a file lacks.
func (o Options) RefuseColumns(kind string) error {
	if len(o.Columns)+len(o.Ignore)+len(o.Ordinal)+len(o.SameUnit) > 0 || o.PenaltyColumn+o.WeightColumn != "" {
		return fmt.Errorf("`same_unit`, `ordinal`, `columns`, `ignore`, `weight_column` and `penalty_column` need a table with columns, but this is %s", kind)
	}
	return nil
}

// Framing returns what the options say about a header.
func (o Options) Framing() tabular.Framing {
	return tabular.Framing{Header: o.Header, Words: len(o.Columns)+len(o.Ordinal) > 0 || o.Mixes() || o.Bare, Levels: !o.Old, Gaps: o.DropMissing && !o.SkipEmptyRows}
}
