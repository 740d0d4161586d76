package minsum

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/minsum/minsum/internal/prepare"
	"github.com/minsum/minsum/internal/report"
	"github.com/minsum/minsum/solvers"
	"github.com/minsum/minsum/spec"
)

const (
	// DefaultSweepTimeLimit covers all the cells of a [Sweep].
	DefaultSweepTimeLimit = 8 * time.Second
	sweepLargestK         = 6
	sweepMaxCells         = 1000
)

// sweepPercents are the penalties to try, relative to the central one.
var sweepPercents = []int64{50, 65, 80, 125, 160, 200}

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

	problem *Problem
	central map[*Result]bool
}

// sweepCell is a problem to solve. A central one has the penalty that the
// others of its k vary around.
type sweepCell struct {
	*Problem
	central bool
}

// Sweep solves the problem for several values of k and of the penalty.
func Sweep(ctx context.Context, p *Problem, o SweepOptions) (*SweepResult, error) {
	ctx, cancel := context.WithTimeout(ctx, cmp.Or(o.TimeLimit, DefaultSweepTimeLimit))
	defer cancel()
	o.Progress.stage("choosing penalties")
	plan, err := o.plan(ctx, p)
	if err != nil {
		return nil, err
	}
	results, err := o.solveAll(ctx, plan)
	if err != nil {
		return nil, err
	}
	s := &SweepResult{problem: p, central: map[*Result]bool{}}
	for i, r := range results {
		if r == nil {
			s.Unreached++
		} else {
			s.Cells, s.central[r] = append(s.Cells, r), plan[i].central
		}
	}
	return s, nil
}

func (o SweepOptions) valuesOfK(p *Problem) ([]int, error) {
	ks := slices.Compact(slices.Sorted(slices.Values(o.Ks)))
	if len(ks) == 0 {
		for k := range max(1, min(cmp.Or(o.LargestK, max(p.K(), sweepLargestK)), p.N())) {
			ks = append(ks, k+1)
		}
	}
	if ks[0] < 1 {
		return nil, errors.New("`ks` must list numbers of at least 1")
	}
	if cells := len(ks) * cmp.Or(len(o.Penalties), len(sweepPercents)+1); cells > sweepMaxCells {
		return nil, fmt.Errorf("a sweep of %d cells is past the limit of %d; choose fewer with `ks` and `penalties`", cells, sweepMaxCells)
	}
	return ks, nil
}

// plan lists the cells in order, in at most a quarter of the time left.
func (o SweepOptions) plan(ctx context.Context, p *Problem) (plan []sweepCell, err error) {
	ks, err := o.valuesOfK(p)
	if err != nil {
		return nil, err
	}
	ctx, cancel := partOf(ctx, 4)
	defer cancel()
	for done, k := range ks {
		part, cancel := partOf(ctx, len(ks)-done)
		cells, err := o.cellsOf(part, p.with(p.data.WithK(k)))
		if cancel(); err != nil {
			return nil, err
		}
		plan = append(plan, cells...)
	}
	return plan, nil
}

// cellsOf returns the cells of one k.
func (o SweepOptions) cellsOf(ctx context.Context, p *Problem) (cells []sweepCell, err error) {
	var ladder []int64
	middle := int64(-1)
	own, uniform := p.Penalty()
	switch share := p.shareToReach(o.Outliers); {
	case len(o.Penalties) > 0:
		ladder, err = parsePenalties(o.Penalties, p)
	case share != nil:
		chosen, err := choosePenalty(ctx, p.data.Weights, p.K(), *share, o.forSolvers())
		if err != nil {
			return nil, err
		}
		middle, ladder = chosen.Penalty, ladderAround(chosen.Penalty)
	case uniform && p.N() > 0 && p.data.Options.Penalty != prepare.InfinitePenalty:
		middle, ladder = own.Units, ladderAround(own.Units)
	default:
		return []sweepCell{{p, true}}, nil
	}
	for _, penalty := range slices.Compact(slices.Sorted(slices.Values(ladder))) {
		cells = append(cells, sweepCell{p.with(p.data.WithPenalty(penalty)), penalty == middle})
	}
	return cells, err
}

// ladderAround returns a penalty and its neighbours, which have two digits.
func ladderAround(middle int64) []int64 {
	ladder := []int64{middle}
	for _, percent := range sweepPercents {
		ladder = append(ladder, roundedUp(middle/100*percent+middle%100*percent/100, 100))
	}
	return ladder
}

func parsePenalties(texts []string, p *Problem) (penalties []int64, err error) {
	for _, text := range texts {
		units, ok := exactUnits(text, p.data.Precision)
		if !ok {
			return nil, fmt.Errorf("`penalties`: %q is not a number from 0 to %s in steps of %s; `precision` sets the step",
				text, p.amount(spec.MaxTotal), p.amount(1))
		}
		penalties = append(penalties, units)
	}
	return penalties, nil
}

// solveAll gives each cell one thread and an even part of the time left. Once
// the context has ended, it begins no cell but the first.
func (o SweepOptions) solveAll(ctx context.Context, plan []sweepCell) ([]*Result, error) {
	results := make([]*Result, len(plan))
	threads := min(cmp.Or(max(o.Threads, 0), runtime.GOMAXPROCS(0)), runtime.GOMAXPROCS(0))
	workers := min(threads, len(plan))
	solver := o.forSolvers()
	solver.Threads = threads / workers
	var telling sync.Mutex
	var finished int
	var group errgroup.Group
	group.SetLimit(workers)
	for i, cell := range plan {
		group.Go(func() (err error) {
			if i > 0 && ctx.Err() != nil {
				return nil
			}
			// One spare part leaves time for the checker.
			part, cancel := partOf(ctx, (len(plan)-i-1)/workers+2)
			defer cancel()
			results[i], err = cell.solve(part, solver)
			telling.Lock()
			defer telling.Unlock()
			finished++
			o.Progress.stage(fmt.Sprintf("solved %d of %d", finished, len(plan)))
			return err
		})
	}
	return results, group.Wait()
}

func (c sweepCell) solve(ctx context.Context, solver solvers.Options) (*Result, error) {
	in, err := c.Instance()
	if err != nil {
		return nil, err
	}
	return c.Problem.solve(ctx, in, solver, SolveOptions{})
}

// Facts describes the data, which all cells share.
func (s *SweepResult) Facts() []Fact { return s.problem.dataFacts() }

// Table has a row of headings, and then one for each cell.
func (s *SweepResult) Table() [][]string {
	table := [][]string{{"k", "penalty", "outliers", "cost", "lower bound", "gap"}}
	for _, r := range s.Cells {
		v := r.view()
		table = append(table, []string{fmt.Sprint(r.problem.K()), v.Penalty(), fmt.Sprint(r.Outliers()), v.Padded(v.Cost), v.Padded(v.Bound), v.Gap()})
	}
	return table
}

// WriteReport writes one HTML page, with plots, that works offline.
func (s *SweepResult) WriteReport(w io.Writer) error {
	var cells []report.Cell
	for _, r := range s.Cells {
		cells = append(cells, report.Cell{Result: r.view(), Central: s.central[r]})
	}
	about := s.problem.about((*Problem).dataFacts)
	suggestion := s.Suggest()
	about.Suggestion = fmt.Sprintf("k = %d, penalty %s. %s", suggestion.problem.K(), suggestion.view().Penalty(), suggestion.Reason)
	return report.WriteSweep(w, about, cells)
}
