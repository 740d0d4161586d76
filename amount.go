package minsum

import (
	"math/big"
	"regexp"
	"strconv"

	"github.com/minsum/minsum/spec"
)

// Amount is an exact cost, bound or penalty: Units × 10^-Precision.
type Amount struct {
	Units     int64
	Precision int
}

// String writes the amount exactly, in the user's units.
func (a Amount) String() string { return spec.Decimal(a.Units, a.Precision) }

// Float64 returns the nearest float.
func (a Amount) Float64() float64 {
	value, _ := strconv.ParseFloat(a.String(), 64) // past its range, it gives infinity
	return value
}

// MarshalJSON writes the amount as an exact number.
func (a Amount) MarshalJSON() ([]byte, error) { return []byte(a.String()), nil }

// SetString alone would also read octal fractions and huge exponents.
var decimalPattern = regexp.MustCompile(`^(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,3})?$`)

// parseDecimal reads a number that is not negative.
func parseDecimal(text string) (*big.Rat, bool) {
	if !decimalPattern.MatchString(text) {
		return nil, false
	}
	return new(big.Rat).SetString(text)
}

// inUnits divides a number by 10^-precision.
func inUnits(number *big.Rat, precision int) *big.Rat {
	unit, _ := new(big.Rat).SetString(spec.Decimal(1, precision))
	return unit.Quo(number, unit)
}

// exactUnits converts an amount to units of 10^-precision, if it is a whole
// number of them that an instance can hold.
func exactUnits(text string, precision int) (int64, bool) {
	number, ok := parseDecimal(text)
	if !ok {
		return 0, false
	}
	number = inUnits(number, precision)
	return number.Num().Int64(), number.IsInt() && number.Cmp(big.NewRat(spec.MaxTotal, 1)) <= 0
}

// ceiling rounds up a number that is not negative, to at most 2^62.
func ceiling(number *big.Rat) int64 {
	if number.Cmp(big.NewRat(1<<62, 1)) >= 0 {
		return 1 << 62
	}
	quotient, remainder := new(big.Int).QuoRem(number.Num(), number.Denom(), new(big.Int))
	return quotient.Int64() + int64(remainder.Sign())
}

// exactText writes a number as a decimal if it has one, or else as a fraction.
func exactText(number *big.Rat) string {
	if places, exact := number.FloatPrec(); exact {
		return number.FloatString(places)
	}
	return number.RatString()
}
