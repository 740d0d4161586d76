package reductions

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/minsum/minsum/spec"
)

func exactWeight(text string) (*big.Rat, bool) {
	// Bounding the length and the exponent keeps the fraction small.
	const maxLength, maxExponentLength = 40, len("-308")
	_, exponent, _ := strings.Cut(strings.ToLower(text), "e")
	if len(text) > maxLength || len(exponent) > maxExponentLength || strings.Trim(text, "0123456789+-.eE") != "" {
		return nil, false
	}
	return new(big.Rat).SetString(text)
}

func checkPrecision(precision *int) error {
	if precision != nil && (*precision < 0 || *precision > spec.MaxPrecision) {
		return fmt.Errorf("`precision` is %d, but must be from 0 to %d", *precision, spec.MaxPrecision)
	}
	return nil
}

// wholeWeights are decimal weights as multiples of 10^-precision.
type wholeWeights struct {
	units     []int64
	precision int
	notes     []string
}

// onGrid finds the coarsest grid that holds the weights of n vertices. It rounds
// them only if asked, as the answer is then about other weights.
func onGrid(weights []*big.Rat, roundTo *int, n int) (whole wholeWeights, err error) {
	rounded := 0
	for _, weight := range weights {
		places, _ := weight.FloatPrec()
		if roundTo != nil && places > *roundTo {
			weight.SetString(weight.FloatString(*roundTo))
			places, _ = weight.FloatPrec()
			rounded++
		}
		whole.precision = max(whole.precision, places)
	}
	if rounded > 0 {
		whole.notes = []string{fmt.Sprintf("rounded %d weights to %d decimal places: the answer is about the rounded weights", rounded, *roundTo)}
	}
	ten, sum := big.NewInt(10), new(big.Int)
	scale := new(big.Int).Exp(ten, big.NewInt(int64(whole.precision)), nil)
	for _, weight := range weights {
		units := new(big.Int).Mul(weight.Num(), scale)
		whole.units = append(whole.units, units.Quo(units, weight.Denom()).Int64())
		sum.Add(sum, units.Abs(units))
	}
	fitting := whole.precision
	for ; fitting >= 0 && sum.Cmp(big.NewInt(maxTotalWeight(n))) > 0; fitting-- {
		sum.Quo(sum, ten)
	}
	switch {
	case fitting < 0:
		return whole, tooHeavy(n)
	case fitting < whole.precision:
		return whole, fmt.Errorf("weights of %d decimal places are past the %w of exact sums: round them with `precision=%d`, or a lower one", whole.precision, spec.ErrLimit, fitting)
	}
	return whole, nil
}
