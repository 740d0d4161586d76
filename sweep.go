package minsum

import (
	"cmp"
	"context"
	"errors"
	"io"

	"github.com/minsum/minsum/internal/report"
	"github.com/minsum/minsum/internal/search"
	"github.com/minsum/minsum/solvers/local"
)

// DefaultSweepTimeLimit covers all the cells of a [Sweep].
const DefaultSweepTimeLimit = search.DefaultSweepTimeLimit

// SweepOptions steer [Sweep].
type SweepOptions struct {
	// SearchOptions apply to each cell, but the time limit covers them all.
	SearchOptions
	// Ks lists the values of k. Without it, k runs from 1 to LargestK, which by
	// default is 6, or the problem's k if that is more.
	Ks       []int
	LargestK int
	// Penalties lists decimals on the problem's grid. Without it, each k gets
	// seven, from half to twice the one that [Solve] would use. Penalties that
	// differ between objects stay as they are.
	Penalties []string
}

// SweepResult holds a checked result for each k and penalty.
type SweepResult struct {
	// Cells is in order of k, then of penalty.
	Cells []*Result
	// Unreached counts the cells for which no time was left.
	Unreached int
	// Infeasible counts those whose rules nothing obeys.
	Infeasible int

	view report.Sweep
}

// Sweep solves the problem for several values of k and of the penalty.
func Sweep(ctx context.Context, p *Problem, o SweepOptions) (*SweepResult, error) {
	if p.data.Choice.ChangesUnit() && len(o.Penalties) > 0 {
		return nil, errors.New("penalties are in units of distance, so read the problem with a `distance`, which may be auto")
	}
	budget := search.Within(cmp.Or(o.TimeLimit, DefaultSweepTimeLimit))
	o.Progress.stage("choosing penalties")
	grid := search.Grid{Ks: o.Ks, LargestK: o.LargestK, Penalties: o.Penalties, Outliers: o.Outliers}
	cells, err := grid.Cells(context.WithoutCancel(ctx), p.data, local.Options{Seed: o.Seed, Threads: o.Threads})
	if err != nil {
		return nil, err
	}
	ctx, cancel, _ := budget.Start(ctx)
	defer cancel()
	results, unsolved := make([]*Result, len(cells)), make([]error, len(cells))
	err = search.Each(ctx, len(cells), o.Threads, o.Progress.stage, func(ctx context.Context, i, threads int) error {
		r, err := SearchOptions{Gap: o.Gap, Seed: o.Seed, Threads: threads}.settle(ctx, &Problem{source: p.source, data: cells[i].Data})
		if err == nil {
			results[i], err = r.solve(ctx, nil)
		}
		if _, infeasible := errors.AsType[*Infeasible](err); infeasible || errors.Is(err, ErrUndecided) {
			unsolved[i], err = err, nil
		}
		return err
	})
	if cmp.Or(results...) == nil {
		err = cmp.Or(err, cmp.Or(unsolved...))
	}
	if err != nil {
		return nil, err
	}
	s := &SweepResult{view: report.Sweep{Problem: p.view()}}
	for i, r := range results {
		if _, infeasible := errors.AsType[*Infeasible](unsolved[i]); infeasible {
			s.Infeasible++
		} else if r == nil {
			s.Unreached++
		} else {
			s.Cells, s.view.Cells = append(s.Cells, r), append(s.view.Cells, report.Cell{Result: r.view(), Central: cells[i].Central})
		}
	}
	return s, nil
}

// Facts describes the data, which all cells share.
func (s *SweepResult) Facts() []Fact { return s.view.Problem.DataFacts() }

// Table has a row of headings, and then one for each cell.
func (s *SweepResult) Table() [][]string { return s.view.Table() }

// WriteReport writes one HTML page, with plots, that works offline.
func (s *SweepResult) WriteReport(w io.Writer) error { return s.view.WritePage(w) }

// Suggestion is the cell of a sweep that seems to suit the data best. It rests
// on rules of thumb, not on a proof.
type Suggestion struct {
	*Result
	// Reason says why, for people.
	Reason string
	// None says that every cell leaves out a compact group. The result is then the last cell.
	None bool
}

// Suggest picks k by how well apart the clusters lie, and then a penalty at which
// the number of outliers holds steady. It never calls a compact group outliers.
func (s *SweepResult) Suggest() Suggestion {
	at, reason := s.view.Suggest()
	if at < 0 {
		return Suggestion{s.Cells[len(s.Cells)-1], reason, true}
	}
	return Suggestion{s.Cells[at], reason, false}
}

// Facts presents the suggestion.
func (s Suggestion) Facts() []Fact { return s.view().SuggestionFacts(s.Reason, s.None) }
