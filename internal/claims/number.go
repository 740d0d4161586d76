package claims

import (
	"fmt"
	"math/big"
	"regexp"
	"strconv"
	"strings"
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
	// Key is the one that had the value, as it was written.
	Key string
}

// SetString alone would also read octal fractions and huge exponents.
// It takes milliseconds to compile, which every command would pay at its start.
var numberPattern = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^-?(\d{1,400}(\.\d{1,400})?([eE][+-]?\d{1,3})?|(0|[1-9]\d{0,999})/[1-9]\d{0,999})$`)
})

var decimalPattern = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,3})?$`) })

// parseNumber reads a JSON number, or a string such as "1/3".
func parseNumber(json string) (Number, error) {
	text := strings.Trim(json, `"`)
	n := Number{float: text == json}
	if whole, err := strconv.ParseInt(text, 10, 64); err == nil { // a dual may have millions
		n.value = new(big.Rat).SetInt64(whole)
	} else if numberPattern().MatchString(text) {
		n.value, _ = new(big.Rat).SetString(text)
	} else {
		return n, fmt.Errorf(`%.40s is not a number, or a string such as "1/3"`, json)
	}
	return n, nil
}

func parseInteger(json string) (int, error) {
	if n, err := parseNumber(json); err == nil && n.float && n.value.IsInt() {
		if whole, err := strconv.Atoi(n.value.Num().String()); err == nil {
			return whole, nil
		}
	}
	return 0, fmt.Errorf("%.40s is not a 64-bit integer without quotes", json)
}

// Decimal reads a number that a user typed, which may not be negative, in units
// of 10^-precision.
func Decimal(text string, precision int) (units *big.Rat, ok bool) {
	if !decimalPattern().MatchString(text) {
		return nil, false
	}
	value, _ := new(big.Rat).SetString(text)
	return Number{value: value}.Units(precision), true
}

// Exact writes a number as a decimal if it has one, or else as a fraction.
func Exact(number *big.Rat) string {
	if places, exact := number.FloatPrec(); exact {
		return number.FloatString(places)
	}
	return number.RatString()
}

// Units returns the value as written, in units of 10^-precision.
func (n Number) Units(precision int) *big.Rat {
	if precision == 0 {
		return new(big.Rat).Set(n.value)
	}
	unit, _ := new(big.Rat).SetString(spec.Decimal(1, precision))
	return unit.Quo(n.value, unit)
}

func (n Number) String() string { return fmt.Sprintf("%.60s", Exact(n.value)) }

func (n Number) field() field { return field{n.Key, n.String()} }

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
	return Convergent(units, func(fraction *big.Rat) bool {
		miss := new(big.Rat).Sub(fraction, units)
		return miss.Abs(miss).Cmp(reach) <= 0
	})
}

// Convergent returns the first convergent of the continued fraction of x that is
// near enough, as x itself must be.
func Convergent(x *big.Rat, nearEnough func(*big.Rat) bool) *big.Rat {
	rest := new(big.Rat).Set(x)
	top, bottom := big.NewInt(1), big.NewInt(0)
	previousTop, previousBottom := big.NewInt(0), big.NewInt(1)
	for {
		whole := new(big.Int).Div(rest.Num(), rest.Denom())
		top, previousTop = previousTop.Add(previousTop, new(big.Int).Mul(whole, top)), top
		bottom, previousBottom = previousBottom.Add(previousBottom, new(big.Int).Mul(whole, bottom)), bottom
		fraction := new(big.Rat).SetFrac(top, bottom)
		if nearEnough(fraction) {
			return fraction
		}
		rest.Inv(rest.Sub(rest, new(big.Rat).SetInt(whole)))
	}
}

// Ceiling rounds up, and keeps the result within ±2^62, past every cost.
func Ceiling(x *big.Rat) int64 {
	switch {
	case x.Cmp(big.NewRat(-1<<62, 1)) <= 0:
		return -1 << 62
	case x.Cmp(big.NewRat(1<<62, 1)) >= 0:
		return 1 << 62
	}
	quotient, remainder := new(big.Int).QuoRem(x.Num(), x.Denom(), new(big.Int))
	return quotient.Int64() + int64(max(0, remainder.Sign()))
}

// ceiling rounds a lower bound up to whole units, as written or snapped.
func (n Number) ceiling(precision int) int64 {
	return min(Ceiling(n.Units(precision)), Ceiling(n.Snapped(precision, DefaultTolerance)))
}

// floor rounds the snapped value down to whole units.
func (n Number) floor(precision int) int64 {
	units := n.Snapped(precision, DefaultTolerance)
	if units.IsInt() {
		return Ceiling(units)
	}
	return Ceiling(units) - 1
}
