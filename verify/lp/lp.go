// Package lp checks claims about the paper's linear program, in exact rational
// arithmetic and apart from any clustering. For k = 1, the program and its dual are
//
//	minimise Σ w(i,j)·x(i,j) + Σ p(i)·y(i), where y(i) + y(j) + x(i,j) ≥ 1 and x, y ≥ 0
//	maximise Σ z(i,j), where 0 ≤ z(i,j) ≤ w(i,j) and Σ_j z(i,j) ≤ p(i)
//
// Amounts are in the instance's integer units, and objects count from 0.
package lp

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/minsum/minsum/spec"
)

// maxDenominatorBits limits the common denominator of the values of z, or of y.
const maxDenominatorBits = 4096

// ErrTooFine marks values past [maxDenominatorBits]. They may be true or false.
var ErrTooFine = fmt.Errorf("the values have a common denominator of more than %d bits", maxDenominatorBits)

// Pair gives z(I,J), which is also z(J,I).
type Pair struct {
	I, J  int
	Value *big.Rat
}

// Claims are a dual, a point, or both. A nil slice claims nothing.
type Claims struct {
	// Z lists each pair at most once. The others are 0.
	Z []Pair
	// Y has one value per object. Each x(i,j) is the least that it may be.
	Y []*big.Rat
}

// Property names something that claims may have.
type Property string

// The properties.
const (
	DualFeasible   Property = "dual-feasible"   // z keeps the constraints
	Maximal        Property = "maximal"         // z is feasible, and no single value can grow
	PrimalFeasible Property = "primal-feasible" // no y is negative
	HalfIntegral   Property = "half-integral"   // each y is 0, ½ or 1
	Optimal        Property = "optimal"         // each of z and y that is given is an optimum
)

// Report says what is true of [Claims].
type Report struct {
	// DualValue and PrimalValue are nil for a side that was not given. A value
	// bounds the program's optimum only if its side is feasible.
	DualValue, PrimalValue *big.Rat
	// Findings has an entry for each property that was decided: nil if it
	// holds, or else the reason why not.
	Findings map[Property]error
}

// Holds reports whether the property was decided, and is true.
func (r *Report) Holds(property Property) bool {
	reason, decided := r.Findings[property]
	return decided && reason == nil
}

// Infeasible returns nil if each side that was given is feasible.
func (r *Report) Infeasible() error {
	return errors.Join(r.Findings[DualFeasible], r.Findings[PrimalFeasible])
}

// Check decides every property of the claims, but leaves [Optimal] to
// [Report.Compare] where there is just one side, and it is feasible. An error
// comes from the context, is [ErrTooFine], or says that the claims are malformed
// or that k is not 1.
func Check(ctx context.Context, in *spec.Instance, c Claims) (*Report, error) {
	if in.K() != 1 {
		return nil, fmt.Errorf("the linear program is a relaxation only for k = 1, but k is %d", in.K())
	}
	r := &Report{Findings: map[Property]error{}}
	if c.Z != nil {
		if err := r.checkDual(ctx, in, c.Z); err != nil {
			return nil, err
		}
	}
	if c.Y != nil {
		if err := r.checkPrimal(ctx, in, c.Y); err != nil {
			return nil, err
		}
	}
	switch {
	case r.Infeasible() != nil:
		r.Findings[Optimal] = errors.New("it is not feasible")
	case c.Z == nil || c.Y == nil:
	case r.DualValue.Cmp(r.PrimalValue) == 0:
		r.Findings[Optimal] = nil
	default:
		r.Findings[Optimal] = fmt.Errorf("z is worth %s, but y costs %s", Amount(in, r.DualValue), Amount(in, r.PrimalValue))
	}
	return r, nil
}

// Compare decides [Optimal], if that is open, by a feasible dual and point of
// equal value from elsewhere. It checks them first.
func (r *Report) Compare(ctx context.Context, in *spec.Instance, optimum *spec.Certificate) error {
	value := r.DualValue
	if value == nil {
		value = r.PrimalValue
	}
	if _, decided := r.Findings[Optimal]; decided || value == nil {
		return nil
	}
	least, err := checkedOptimum(ctx, in, optimum)
	if err != nil {
		return err
	}
	if r.Findings[Optimal] = nil; value.Cmp(least) != 0 {
		r.Findings[Optimal] = fmt.Errorf("its value is %s, but the program's optimum is %s", Amount(in, value), Amount(in, least))
	}
	return nil
}

// Amount writes a value in the user's units: as a decimal if it has one, or
// else as a fraction. It is empty for nil.
func Amount(in *spec.Instance, units *big.Rat) string {
	if units == nil {
		return ""
	}
	unit, _ := new(big.Rat).SetString(spec.Decimal(1, in.Precision()))
	return text(unit.Mul(unit, units))
}

func text(value *big.Rat) string {
	if places, exact := value.FloatPrec(); exact {
		return value.FloatString(places)
	}
	return value.RatString()
}

// denominator is a common multiple, by which values become whole numbers.
type denominator struct{ big.Int }

func commonDenominator(count int, value func(int) *big.Rat) (*denominator, error) {
	var common denominator
	var part big.Int
	common.SetInt64(1)
	for t := range count {
		if value(t) == nil {
			return nil, fmt.Errorf("value %d is missing", t)
		}
		next := value(t).Denom()
		common.Mul(&common.Int, part.Quo(next, part.GCD(nil, nil, &common.Int, next)))
		if common.BitLen() > maxDenominatorBits {
			return nil, ErrTooFine
		}
	}
	return &common, nil
}

func (d *denominator) scale(value *big.Rat) *big.Int {
	scaled := new(big.Int).Quo(&d.Int, value.Denom())
	return scaled.Mul(scaled, value.Num())
}

func (d *denominator) unscale(scaled *big.Int) *big.Rat { return new(big.Rat).SetFrac(scaled, &d.Int) }
