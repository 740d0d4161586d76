package smt

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify/smt/internal/maxsat"
)

// maxSize limits pairs × clusters. Past it, a solver would only exhaust memory.
const maxSize = 100_000

// ErrInfeasible is the solver's answer that no clustering obeys the instance's rules.
var ErrInfeasible = errors.New("the SMT solver finds that no clustering obeys the rules")

// noCost stands for the cost before any clustering is known.
const noCost = math.MaxInt64

// Optimum returns a clustering whose cost the solver has found impossible to
// beat. The search begins from start, which may be nil.
//
// With [ErrUndecided], it still returns the best clustering found and its cost.
// The labels are nil if it found none that obeys the rules.
func (s Solver) Optimum(ctx context.Context, in *spec.Instance, start []int) (labels []int, cost int64, err error) {
	p, err := s.locate(ctx)
	if err != nil {
		return nil, 0, err
	}
	labels = slices.Clone(start)
	if start == nil {
		labels = slices.Repeat([]int{spec.Outlier}, in.N())
	}
	if cost, err = in.Cost(labels); start == nil && errors.Is(err, spec.ErrRule) {
		labels, cost = nil, noCost
	} else if err != nil {
		return nil, 0, fmt.Errorf("the starting clustering: %w", err)
	}
	formula, err := encode(in)
	if err != nil {
		return labels, cost, err
	}
	labels, cost = guess(ctx, in, labels, cost)
	return p.descend(ctx, in, formula, labels, cost)
}

// Cheaper returns a clustering that costs strictly less than the given number
// of units, or found = false if the solver answers that there is none.
func (s Solver) Cheaper(ctx context.Context, in *spec.Instance, than int64) (labels []int, found bool, err error) {
	p, err := s.locate(ctx)
	if err != nil {
		return nil, false, err
	}
	formula, err := encode(in)
	if err != nil {
		return nil, false, err
	}
	labels, _, found, err = p.cheaper(ctx, in, formula, than)
	return labels, found, err
}

func encode(in *spec.Instance) (*maxsat.Formula, error) {
	if err := maxsat.Fits(in, maxSize); err != nil {
		return nil, fmt.Errorf("%w: %w", ErrUndecided, err)
	}
	return maxsat.Encode(in), nil
}

// descend asks for something cheaper until there is none. It avoids Z3's own
// optimiser, which has returned wrong minima in several releases.
func (p program) descend(ctx context.Context, in *spec.Instance, formula *maxsat.Formula, labels []int, cost int64) ([]int, int64, error) {
	for {
		better, lower, found, err := p.cheaper(ctx, in, formula, cost)
		if err == nil && !found && cost == noCost {
			return nil, 0, ErrInfeasible
		} else if err != nil || !found {
			return labels, cost, err
		}
		labels, cost = better, lower+settle(in, better)
	}
}

func (p program) cheaper(ctx context.Context, in *spec.Instance, formula *maxsat.Formula, than int64) (labels []int, cost int64, found bool, err error) {
	write := integerQuery
	if p.z3 {
		write = pseudoBooleanQuery
	}
	answer, err := p.check(ctx, write(formula, formula.Budget(than)), formula.Names[:formula.Choices])
	if err != nil || !answer.Sat {
		return nil, 0, false, err
	}
	labels = formula.Labels(func(name string) bool { return answer.Values[name].Sign() != 0 })
	if cost, err = in.Cost(labels); err != nil {
		return nil, 0, false, p.undecided(fmt.Errorf("gave an invalid clustering: %w", err))
	}
	if cost >= than {
		return nil, 0, false, p.undecided(fmt.Errorf("claimed a cost below %d units for a clustering that costs %d", than, cost))
	}
	return labels, cost, true, nil
}
