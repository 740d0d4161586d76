package lp

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/minsum/minsum/spec"
)

// dual gives the listed values by their pair, with the lesser object first.
type dual map[[2]int]*big.Rat

func newDual(n int, pairs []Pair) (dual, error) {
	z := make(dual, len(pairs))
	for _, pair := range pairs {
		key := [2]int{min(pair.I, pair.J), max(pair.I, pair.J)}
		if key[0] < 0 || key[0] == key[1] || key[1] >= n {
			return nil, fmt.Errorf("z(%d,%d) does not name two of the %d objects, which count from 0", pair.I, pair.J, n)
		}
		if _, seen := z[key]; seen {
			return nil, fmt.Errorf("z lists the pair (%d,%d) twice", key[0], key[1])
		}
		z[key] = pair.Value
	}
	return z, nil
}

func (r *Report) checkDual(ctx context.Context, in *spec.Instance, pairs []Pair) error {
	z, err := newDual(in.N(), pairs)
	if err != nil {
		return err
	}
	common, err := commonDenominator(len(pairs), func(t int) *big.Rat { return pairs[t].Value })
	if err != nil {
		return err
	}
	var (
		total      big.Int
		infeasible error
		loads      = make([]big.Int, in.N())
	)
	for _, pair := range pairs {
		weight := big.NewRat(in.Weight(pair.I, pair.J), 1)
		if infeasible == nil && (pair.Value.Sign() < 0 || pair.Value.Cmp(weight) > 0) {
			infeasible = fmt.Errorf("z(%d,%d) is %s, not between 0 and the weight %s", pair.I, pair.J, Amount(in, pair.Value), Amount(in, weight))
		}
		scaled := common.scale(pair.Value)
		for _, sum := range []*big.Int{&total, &loads[pair.I], &loads[pair.J]} {
			sum.Add(sum, scaled)
		}
	}
	var slack []int
	for i := range loads {
		load, penalty := common.unscale(&loads[i]), big.NewRat(in.Penalty(i), 1)
		if order := load.Cmp(penalty); order < 0 {
			slack = append(slack, i)
		} else if order > 0 && infeasible == nil {
			infeasible = fmt.Errorf("z sums to %s at object %d, above its penalty of %s", Amount(in, load), i, Amount(in, penalty))
		}
	}
	r.DualValue, r.Findings[DualFeasible] = common.unscale(&total), infeasible
	if infeasible != nil {
		r.Findings[Maximal] = errors.New("it is not feasible")
	} else {
		r.Findings[Maximal] = z.growing(ctx, in, slack)
	}
	return ctx.Err()
}

// growing names a pair whose value can grow, given the objects that are not tight.
func (z dual) growing(ctx context.Context, in *spec.Instance, slack []int) error {
	var zero, weight big.Rat
	for place, i := range slack {
		if err := ctx.Err(); err != nil {
			return err
		}
		for _, j := range slack[place+1:] {
			if value := cmp.Or(z[[2]int{i, j}], &zero); value.Cmp(weight.SetInt64(in.Weight(i, j))) < 0 {
				return fmt.Errorf("z(%d,%d) can grow: it is %s, the weight is %s, and neither end is tight", i, j, Amount(in, value), Amount(in, &weight))
			}
		}
	}
	return nil
}
