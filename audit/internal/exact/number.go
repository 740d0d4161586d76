// Package exact is rational arithmetic, with enclosures for the few irrational
// values that the paper uses, so that no float decides a verdict.
package exact

import (
	"math/big"
	"strings"
)

// Number is an immutable fraction. The zero value is 0.
type Number struct{ value *big.Rat }

// Int returns an integer as a Number.
func Int[T int | int64](n T) Number { return Number{new(big.Rat).SetInt64(int64(n))} }

// Frac returns above/below.
func Frac[T int | int64](above, below T) Number {
	return Number{big.NewRat(int64(above), int64(below))}
}

// FromRat copies a fraction.
func FromRat(r *big.Rat) Number { return Number{new(big.Rat).Set(r)} }

func ratio(above, below *big.Int) Number { return Number{new(big.Rat).SetFrac(above, below)} }

// Rat returns the fraction, which must not be changed.
func (x Number) Rat() *big.Rat {
	if x.value == nil {
		return new(big.Rat)
	}
	return x.value
}

// Plus returns x + y.
func (x Number) Plus(y Number) Number { return Number{new(big.Rat).Add(x.Rat(), y.Rat())} }

// Minus returns x − y.
func (x Number) Minus(y Number) Number { return Number{new(big.Rat).Sub(x.Rat(), y.Rat())} }

// Times returns x·y.
func (x Number) Times(y Number) Number { return Number{new(big.Rat).Mul(x.Rat(), y.Rat())} }

// Over returns x/y.
func (x Number) Over(y Number) Number { return Number{new(big.Rat).Quo(x.Rat(), y.Rat())} }

// Abs returns |x|.
func (x Number) Abs() Number { return Number{new(big.Rat).Abs(x.Rat())} }

// Pow returns x to a power that is not negative.
func (x Number) Pow(power int) Number {
	exponent := big.NewInt(int64(power))
	return ratio(new(big.Int).Exp(x.Rat().Num(), exponent, nil), new(big.Int).Exp(x.Rat().Denom(), exponent, nil))
}

// Cmp returns −1, 0 or 1 as x is below, at or above y.
func (x Number) Cmp(y Number) int { return x.Rat().Cmp(y.Rat()) }

// Sign returns −1, 0 or 1.
func (x Number) Sign() int { return x.Rat().Sign() }

// Ceil returns the least integer that is at least x, which must fit.
func (x Number) Ceil() int {
	floorOfNegative := new(big.Int).Neg(x.Rat().Num())
	return -int(floorOfNegative.Div(floorOfNegative, x.Rat().Denom()).Int64())
}

// String returns x exactly where that is short, and else marked with "≈".
func (x Number) String() string {
	r := x.Rat()
	if places, finite := r.FloatPrec(); finite && places <= 4 {
		return r.FloatString(places)
	}
	if fraction := r.RatString(); len(fraction) <= len("999/999") {
		return fraction
	}
	rounded := new(big.Float).SetPrec(64).SetRat(r).Text('g', 5)
	return "≈" + strings.Replace(rounded, "e+", "e", 1)
}
