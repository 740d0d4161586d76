package search

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/minsum/minsum/internal/claims"
	"github.com/minsum/minsum/internal/prepare"
	"github.com/minsum/minsum/solvers/local"
	"github.com/minsum/minsum/spec"
)

const (
	// DefaultSweepTimeLimit covers all the cells of a sweep.
	DefaultSweepTimeLimit = 8 * time.Second
	sweepLargestK         = 6
	sweepMaxCells         = 1000
)

// sweepPercents are the penalties to try, relative to the central one.
var sweepPercents = []int64{50, 65, 80, 125, 160, 200}

// Grid says which values of k and of the penalty a sweep tries.
type Grid struct {
	Ks        []int
	LargestK  int
	Penalties []string
	Outliers  *float64
}

// Cell is a problem to solve. A central one has the penalty that the others of
// its k vary around.
type Cell struct {
	Data    *prepare.Dataset
	Central bool
}

// Cells lists the problems in order of k, then of penalty. As for [Price], the
// context must not end at the time limit.
func (g Grid) Cells(ctx context.Context, data *prepare.Dataset, o local.Options) (cells []Cell, err error) {
	if data.AutoRadius {
		return nil, errors.New("`radius=auto` suits one k, so a sweep needs a number: `describe` shows the one that is chosen")
	}
	ks := slices.Compact(slices.Sorted(slices.Values(g.Ks)))
	if len(ks) == 0 && data.Options.K == prepare.AnyK {
		return g.cellsOf(ctx, data, o)
	} else if len(ks) == 0 {
		for k := range max(1, min(cmp.Or(g.LargestK, max(data.K, sweepLargestK)), data.Weights.N())) {
			ks = append(ks, k+1)
		}
	}
	if ks[0] < 1 {
		return nil, errors.New("`ks` must list numbers of at least 1")
	}
	if count := len(ks) * cmp.Or(len(g.Penalties), len(sweepPercents)+1); count > sweepMaxCells {
		return nil, fmt.Errorf("a sweep of %d cells is past the limit of %d; choose fewer with `ks` and `penalties`", count, sweepMaxCells)
	}
	for _, k := range ks {
		more, err := g.cellsOf(ctx, data.WithK(k), o)
		if err != nil {
			return nil, err
		}
		cells = append(cells, more...)
	}
	return cells, nil
}

func (g Grid) cellsOf(ctx context.Context, data *prepare.Dataset, o local.Options) (cells []Cell, err error) {
	var ladder []int64
	middle := int64(-1)
	switch share, own := Share(data, g.Outliers), slices.Compact(slices.Clone(data.Penalties)); {
	case len(g.Penalties) > 0:
		ladder, err = parsePenalties(g.Penalties, data.Precision)
	case share != nil:
		if data, _, err = Price(ctx, data, *share, o); err != nil || data.NeverOutlier != nil {
			return []Cell{{data, true}}, err
		}
		middle, ladder = data.Penalties[0], ladderAround(data.Penalties[0])
	case len(own) == 1 && data.Options.Penalty != prepare.InfinitePenalty:
		middle, ladder = own[0], ladderAround(own[0])
	default:
		return []Cell{{data, true}}, nil
	}
	for _, penalty := range slices.Compact(slices.Sorted(slices.Values(ladder))) {
		cells = append(cells, Cell{data.WithPenalty(penalty), penalty == middle})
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

func parsePenalties(texts []string, precision int) (penalties []int64, err error) {
	for _, text := range texts {
		units, ok := claims.Decimal(text, precision)
		if !ok || !units.IsInt() || claims.Ceiling(units) > spec.MaxTotal {
			return nil, fmt.Errorf("`penalties`: %q is not a number from 0 to %s in steps of %s; `precision` sets the step",
				text, spec.Decimal(spec.MaxTotal, precision), spec.Decimal(1, precision))
		}
		penalties = append(penalties, claims.Ceiling(units))
	}
	return penalties, nil
}

// Each gives each of so many cells its threads and an even part of the time left.
// Once the context has ended, it begins no cell but the first.
func Each(ctx context.Context, cells, threads int, stage func(string), solve func(ctx context.Context, cell, threads int) error) error {
	threads = min(cmp.Or(max(threads, 0), runtime.GOMAXPROCS(0)), runtime.GOMAXPROCS(0))
	workers := min(threads, cells)
	var telling sync.Mutex
	var finished int
	var group errgroup.Group
	group.SetLimit(workers)
	for i := range cells {
		group.Go(func() error {
			if i > 0 && ctx.Err() != nil {
				return nil
			}
			// One spare part leaves time for the checker.
			part, cancel := PartOf(ctx, (cells-i-1)/workers+2)
			defer cancel()
			err := solve(part, i, threads/workers)
			telling.Lock()
			defer telling.Unlock()
			finished++
			stage(fmt.Sprintf("solved %d of %d", finished, cells))
			return err
		})
	}
	return group.Wait()
}
