package lp

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify"
)

func (r *Report) checkPrimal(ctx context.Context, in *spec.Instance, y []*big.Rat) (err error) {
	if len(y) != in.N() {
		return fmt.Errorf("y has %d values for %d objects", len(y), in.N())
	}
	if r.PrimalValue, err = primalValue(ctx, in, y); err != nil {
		return err
	}
	var negative, fractional error
	for i, value := range y {
		if negative == nil && value.Sign() < 0 {
			negative = fmt.Errorf("y(%d) is %s, which is negative", i, text(value))
		}
		if word := value.RatString(); fractional == nil && word != "0" && word != "1/2" && word != "1" {
			fractional = fmt.Errorf("y(%d) is %s, not 0, 1/2 or 1", i, text(value))
		}
	}
	r.Findings[PrimalFeasible], r.Findings[HalfIntegral] = negative, fractional
	return nil
}

func primalValue(ctx context.Context, in *spec.Instance, y []*big.Rat) (*big.Rat, error) {
	common, err := commonDenominator(len(y), func(i int) *big.Rat { return y[i] })
	if err != nil {
		return nil, err
	}
	var total, x, factor, term big.Int
	scaled := make([]*big.Int, len(y))
	for i := range y {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		scaled[i] = common.scale(y[i])
		total.Add(&total, term.Mul(scaled[i], factor.SetInt64(in.Penalty(i))))
		rest := new(big.Int).Sub(&common.Int, scaled[i])
		for j, other := range scaled[:i] {
			if x.Sub(rest, other).Sign() > 0 {
				total.Add(&total, term.Mul(&x, factor.SetInt64(in.Weight(i, j))))
			}
		}
	}
	return common.unscale(&total), nil
}

// checkedOptimum returns the value of a certificate's relaxation, which the
// checker accepts only beside a dual of the same value.
func checkedOptimum(ctx context.Context, in *spec.Instance, c *spec.Certificate) (*big.Rat, error) {
	if err := verify.Check(ctx, in, c); err != nil {
		return nil, err
	}
	if len(c.Relaxation) != in.N() {
		return nil, errors.New("the certificate claims no optimum of the linear program")
	}
	y := make([]*big.Rat, in.N())
	for i, halves := range c.Relaxation {
		y[i] = big.NewRat(int64(halves), 2)
	}
	return primalValue(ctx, in, y)
}
