package minsum

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/minsum/minsum/internal/binding"
	"github.com/minsum/minsum/internal/prepare"
	"github.com/minsum/minsum/internal/report"
	"github.com/minsum/minsum/spec"
)

// The labels of rows that are in no cluster. Clusters count from 0.
const (
	Outlier = spec.Outlier
	// Dropped marks a row that is no object, since it lacks a value.
	Dropped = prepare.Dropped
)

// AnyK as the option K allows any number of clusters.
const AnyK = prepare.AnyK

// ReadOptions say how a file becomes a problem. The zero value detects what it
// can, and takes k = 1 unless the file gives k.
type ReadOptions = prepare.Options

// Problem is a set of objects with their distances, k, and perhaps penalties.
// It never changes, and is safe for concurrent use.
type Problem struct {
	source string
	data   *prepare.Dataset
	// outliers is the share for which the penalty was chosen, if it was.
	outliers   *float64
	departures []Departure
}

// Read reads a problem from any of the files that docs/input.md describes.
// Reading guesses, so show [Problem.Notes] to the user.
func Read(ctx context.Context, data Source, o ReadOptions) (*Problem, error) {
	return readSource(ctx, data, func(r io.Reader, name string) (*Problem, error) {
		dataset, err := prepare.Read(ctx, r, name, o)
		if err != nil {
			return nil, err
		}
		return &Problem{source: name, data: dataset}, nil
	})
}

// NewProblem poses an instance that is in integers already.
func NewProblem(in *spec.Instance) *Problem {
	return &Problem{source: "instance", data: prepare.NewDataset(in)}
}

// N returns the number of objects, which leaves out dropped rows.
func (p *Problem) N() int { return p.data.Weights.N() }

// K returns the most clusters allowed.
func (p *Problem) K() int { return p.data.K }

// Penalty returns the penalty that all objects share, if they do.
func (p *Problem) Penalty() (penalty Amount, uniform bool) {
	penalties := p.data.Penalties
	if len(penalties) == 0 || slices.Min(penalties) != slices.Max(penalties) {
		return Amount{0, p.data.Precision}, p.N() == 0
	}
	return Amount{penalties[0], p.data.Precision}, true
}

// Radius returns what is taken off every distance.
func (p *Problem) Radius() Amount { return Amount{p.data.Rules.Radius, p.data.Precision} }

// Names returns the name of each row: from the file, or its number from 1.
func (p *Problem) Names() []string { return slices.Clone(p.data.RowNames) }

// Columns returns the columns that the distances come from, if there are any.
func (p *Problem) Columns() []string { return slices.Clone(p.data.Columns) }

// Column has the Name, Type, Role and Scale of a table's column, and Why it has them.
type Column = prepare.Column

// Describe returns every column of a table of points, and nil for a matrix.
func (p *Problem) Describe() []Column { return slices.Clone(p.data.Roles) }

// Distance returns how the columns are compared, and "" for a matrix.
func (p *Problem) Distance() spec.Distance { return p.data.Distance }

// Chosen lists the distance and the scales as options, if they were left to
// reading. They are, for a table with no penalty, Distance or Standardize.
func (p *Problem) Chosen() []Departure { return append([]Departure{}, binding.Chosen(p.data)...) }

// CheckWritable fails unless [Result.WriteTable] can write the file back.
func (p *Problem) CheckWritable() error { return p.data.CheckWritable() }

// Notes say what reading used, skipped, rounded or assumed.
func (p *Problem) Notes() []string { return slices.Clone(p.data.Notes) }

// Options returns options with which the file gives this problem again.
func (p *Problem) Options() ReadOptions {
	o := p.data.Options.Clone()
	o.Precision = new(p.data.Precision)
	return o
}

// Instance returns the problem in integers. It fails if there is no penalty yet.
func (p *Problem) Instance() (*spec.Instance, error) {
	in, err := p.data.Instance()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", p.source, err)
	}
	return in, nil
}

// Facts describes the problem for people, beginning with any departures.
func (p *Problem) Facts() []Fact { return p.view().Facts() }

// NoteFacts has the notes that [Problem.Facts] does not already cover.
func (p *Problem) NoteFacts() []Fact { return p.view().NoteFacts() }

func (p *Problem) view() report.Problem {
	return report.Problem{Source: p.source, Data: p.data, Share: p.outliers, Chosen: binding.Join(p.Chosen(), " "), Departures: binding.Join(p.departures, ", ")}
}

func (p *Problem) amount(units int64) Amount { return Amount{units, p.data.CostPrecision()} }

// Amount is an exact cost, bound or penalty: Units × 10^-Precision.
type Amount struct {
	Units     int64
	Precision int
}

// String writes the amount exactly, in the user's units.
func (a Amount) String() string { return spec.Decimal(a.Units, a.Precision) }

// Float64 returns the nearest float.
func (a Amount) Float64() float64 {
	value, _ := strconv.ParseFloat(a.String(), 64) // past its range, it gives infinity
	return value
}

// MarshalJSON writes the amount as an exact number.
func (a Amount) MarshalJSON() ([]byte, error) { return []byte(a.String()), nil }
