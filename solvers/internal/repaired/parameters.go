// Package repaired is an approximation scheme for any metric, any penalties and
// any fixed k. It guesses a sketch of each cluster of an optimum, which turns
// the cost into a linear program, and answers that program by a descent in
// integers. docs/scheme.md has the argument, and proofs/Scheme is its twin.
package repaired

import (
	"math"
	"math/big"
)

// MaxDraws limits t, which keeps every product of the scheme within 128 bits.
const MaxDraws = 1 << 20

// Parameters fix the ratio and the number of guesses.
type Parameters struct {
	// Draws is t, the size of each sample.
	Draws int
	// Steps is r. The grid of spreads has the step η = 1/r.
	Steps int64
}

// ForSample returns the parameters with t draws and η = 1/10.
func ForSample(draws int) Parameters { return Parameters{Draws: draws, Steps: 10} }

// ForEpsilon returns t = q² and η = 1/(3q) for q = ⌈(3k − 2)/ε⌉, whose ratio is
// at most 1 + ε. It fails if t is past [MaxDraws].
func ForEpsilon(k int, epsilon float64) (p Parameters, ok bool) {
	// The ratio leaves over 6% of ε unused, so the float's rounding does no harm.
	q := math.Ceil(float64(3*k-2)/epsilon - 1e-9)
	if q*q > MaxDraws {
		return Parameters{}, false
	}
	return Parameters{Draws: int(q * q), Steps: 3 * int64(q)}, true
}

// Ratio returns 1 + (3k − 2 + (k − 1)η)(1/(2√t) + 1.01η), with √t rounded down.
func (p Parameters) Ratio(k int) *big.Rat {
	ratio := new(big.Rat).Inv(p.root())
	ratio.Mul(ratio, big.NewRat(1, 2)).Add(ratio, big.NewRat(101, 100*p.Steps))
	ratio.Mul(ratio, big.NewRat(int64(3*k-2)*p.Steps+int64(k-1), p.Steps))
	return ratio.Add(ratio, big.NewRat(1, 1))
}

// root returns √t, rounded down to nine places.
func (p Parameters) root() *big.Rat {
	unit := big.NewInt(1e9)
	square := big.NewInt(int64(p.Draws))
	square.Mul(square, unit).Mul(square, unit)
	return new(big.Rat).SetFrac(square.Sqrt(square), unit)
}

// resolution is the denominator to which slopes are rounded down.
func (p Parameters) resolution() int64 { return 200 * p.Steps }

// scale is the denominator of every estimate.
func (p Parameters) scale() int64 { return int64(p.Draws) * p.resolution() }

// stretch returns the greatest integer that a point of the grid stands for.
func (p Parameters) stretch(spread int64) int64 { return spread + spread/p.Steps }

// onGrid returns the point of the grid that stands for a weight.
func (p Parameters) onGrid(weight int64) (spread int64) {
	for p.stretch(spread) < weight {
		spread = p.stretch(spread) + 1
	}
	return spread
}
