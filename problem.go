package minsum

import (
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/minsum/minsum/internal/prepare"
	"github.com/minsum/minsum/solvers/local"
	"github.com/minsum/minsum/spec"
)

// The labels of rows that are in no cluster. Clusters count from 0.
const (
	Outlier = spec.Outlier
	// Dropped marks a row that is no object, since it lacks a value.
	Dropped = prepare.Dropped
)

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
	tuning     local.Tuning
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
		return p.amount(0), p.N() == 0
	}
	return p.amount(penalties[0]), true
}

// Names returns the name of each row: from the file, or its number from 1.
func (p *Problem) Names() []string { return slices.Clone(p.data.RowNames) }

// Columns returns the columns that the distances come from, if there are any.
func (p *Problem) Columns() []string { return slices.Clone(p.data.Columns) }

// Notes say what reading used, skipped, rounded or assumed.
func (p *Problem) Notes() []string { return slices.Clone(p.data.Notes) }

// Options returns options with which the file gives this problem again.
func (p *Problem) Options() ReadOptions {
	o := p.data.Options
	o.Columns, o.Ignore, o.Categories, o.Precision = slices.Clone(o.Columns), slices.Clone(o.Ignore), slices.Clone(o.Categories), new(p.data.Precision)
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

// ReadLabels reads a clustering of the problem, and returns a label for each row.
func (p *Problem) ReadLabels(ctx context.Context, labels Source) ([]int, error) {
	return readSource(ctx, labels, func(r io.Reader, name string) ([]int, error) {
		perObject, err := prepare.ReadLabels(r, name, p.data)
		if err != nil {
			return nil, err
		}
		return p.data.Align(perObject), nil
	})
}

// perObject leaves out the labels of dropped rows.
func (p *Problem) perObject(labels []int) ([]int, error) {
	if len(labels) != p.data.Rows {
		return nil, fmt.Errorf("there are %d labels for the %d rows of %s", len(labels), p.data.Rows, p.source)
	}
	kept := make([]int, p.N())
	for i, row := range p.data.Kept {
		kept[i] = labels[row]
	}
	return kept, nil
}

func (p *Problem) amount(units int64) Amount { return Amount{units, p.data.Precision} }

// with returns the same problem with other data.
func (p *Problem) with(data *prepare.Dataset) *Problem {
	changed := *p
	changed.data = data
	return &changed
}
