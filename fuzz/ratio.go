package fuzz

import (
	"math"
	"math/big"

	"github.com/minsum/minsum/internal/claims"
)

// fractionOf returns the first convergent of the continued fraction of x that
// rounds to x. The float 4.0/3 is a little under 4/3, and taking it literally
// would blame a solver whose ratio is exactly what it promised.
func fractionOf(x float64) *big.Rat {
	return claims.Convergent(new(big.Rat).SetFloat64(x), func(fraction *big.Rat) bool {
		rounded, _ := fraction.Float64()
		return rounded == x
	})
}

// exceeds reports whether cost > ratio × optimum.
func exceeds(cost, optimum int64, ratio *big.Rat) bool {
	var paid, allowed big.Int
	return paid.Mul(big.NewInt(cost), ratio.Denom()).Cmp(allowed.Mul(big.NewInt(optimum), ratio.Num())) > 0
}

// ratioOf guides the search and is shown to people. It decides no verdict.
func ratioOf(cost, optimum int64) float64 {
	switch {
	case cost == optimum:
		return 1
	case optimum == 0:
		return math.Inf(1)
	}
	return float64(cost) / float64(optimum)
}
