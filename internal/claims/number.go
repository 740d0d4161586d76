package claims

import (
	"bytes"
	"fmt"
	"math/big"
	"regexp"
	"strconv"
	"sync"

	"github.com/minsum/minsum/spec"
)

// DefaultTolerance is the feasibility tolerance of common LP solvers.
const DefaultTolerance = 1e-7

// Number is a value exactly as it was written, in the user's units.
type Number struct {
	value *big.Rat
	// float marks a JSON number, which may be a float's idea of a fraction.
	float bool
}

// SetString alone would also read octal fractions and huge exponents.
// It takes milliseconds to compile, which every command would pay at its start.
var numberPattern = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^-?(\d{1,400}(\.\d{1,400})?([eE][+-]?\d{1,3})?|(0|[1-9]\d{0,999})/[1-9]\d{0,999})$`)
})

// UnmarshalJSON reads a number, or a string such as "1/3".
func (n *Number) UnmarshalJSON(data []byte) error {
	text := bytes.Trim(data, `"`)
	if whole, err := strconv.ParseInt(string(text), 10, 64); err == nil { // a dual may have millions
		n.value = new(big.Rat).SetInt64(whole)
	} else if numberPattern().Match(text) {
		n.value, _ = new(big.Rat).SetString(string(text))
	} else {
		return fmt.Errorf(`%.40s is not a number, or a string such as "1/3"`, data)
	}
	n.float = len(text) == len(data)
	return nil
}

// Units returns the value as written, in units of 10^-precision.
func (n Number) Units(precision int) *big.Rat {
	if precision == 0 {
		return new(big.Rat).Set(n.value)
	}
	unit, _ := new(big.Rat).SetString(spec.Decimal(1, precision))
	return unit.Quo(n.value, unit)
}

// Integer returns the value if it is a whole number of 64 bits.
func (n Number) Integer() (int64, bool) {
	return n.value.Num().Int64(), n.value.IsInt() && n.value.Num().IsInt64()
}

func (n Number) String() string {
	if places, exact := n.value.FloatPrec(); exact {
		return fmt.Sprintf("%.60s", n.value.FloatString(places))
	}
	return fmt.Sprintf("%.60s", n.value.RatString())
}

// Snapped is [Number.Units], but moves a float to the first convergent of its
// continued fraction that is within tolerance × max(1, |value|). So that large
// values keep their fractions, it moves none by more than a thousandth of a
// unit, or by the tolerance in units if that is more.
func (n Number) Snapped(precision int, tolerance float64) *big.Rat {
	units := n.Units(precision)
	if !n.float || units.IsInt() || tolerance == 0 {
		return units
	}
	reach := new(big.Rat).Abs(n.value)
	if reach.Cmp(big.NewRat(1, 1)) < 0 {
		reach.SetInt64(1)
	}
	reach = Number{value: reach.Mul(reach, new(big.Rat).SetFloat64(tolerance))}.Units(precision)
	if most := new(big.Rat).SetFloat64(max(tolerance, 1e-3)); reach.Cmp(most) > 0 {
		reach = most
	}
	return convergentWithin(units, reach)
}

func convergentWithin(x, reach *big.Rat) *big.Rat {
	rest, miss := new(big.Rat).Set(x), new(big.Rat)
	top, bottom := big.NewInt(1), big.NewInt(0)
	previousTop, previousBottom := big.NewInt(0), big.NewInt(1)
	for {
		whole := new(big.Int).Div(rest.Num(), rest.Denom())
		top, previousTop = previousTop.Add(previousTop, new(big.Int).Mul(whole, top)), top
		bottom, previousBottom = previousBottom.Add(previousBottom, new(big.Int).Mul(whole, bottom)), bottom
		fraction := new(big.Rat).SetFrac(top, bottom)
		if miss.Abs(miss.Sub(fraction, x)).Cmp(reach) <= 0 {
			return fraction
		}
		rest.Inv(rest.Sub(rest, new(big.Rat).SetInt(whole)))
	}
}

// Ceiling rounds up, and keeps the result from 0 to 2^62, past every cost.
func Ceiling(x *big.Rat) int64 {
	switch {
	case x.Sign() <= 0:
		return 0
	case x.Cmp(big.NewRat(1<<62, 1)) >= 0:
		return 1 << 62
	}
	quotient, remainder := new(big.Int).QuoRem(x.Num(), x.Denom(), new(big.Int))
	return quotient.Int64() + int64(remainder.Sign())
}

// Floor rounds the snapped value down to whole units, from −1 to 2^62.
func (n Number) Floor(precision int) int64 {
	units := n.Snapped(precision, DefaultTolerance)
	if units.IsInt() && units.Sign() >= 0 {
		return Ceiling(units)
	}
	return Ceiling(units) - 1
}
