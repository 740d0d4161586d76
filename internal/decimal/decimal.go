// Package decimal reads decimal numbers exactly and puts them on a grid.
package decimal

import (
	"errors"
	"math"
	"math/bits"
	"strconv"
)

// Limits on a [Number].
const (
	maxDigits = 19 // every int64 fits
	// Ceiling is the power of ten that every number is below. It leaves floats
	// room for sums and differences.
	Ceiling  = 306
	smallest = -400
)

var (
	// ErrSyntax marks text that is no number at all.
	ErrSyntax = errors.New("is not a number")
	// ErrRange marks a number that no grid could hold.
	ErrRange = errors.New("is outside the range of 1e-400 to 1e306")
)

var powers = func() (table [maxDigits + 1]uint64) {
	table[0] = 1
	for i := 1; i < len(table); i++ {
		table[i] = 10 * table[i-1]
	}
	return table
}()

// Number is digits × 10^exponent, with no trailing zero in digits, so equal
// values compare equal. The zero value is 0.
type Number struct {
	digits    uint64
	exponent  int16
	negative  bool
	truncated bool // digits past the nineteenth were cut off
	infinite  bool
}

// Infinity stands for a penalty that must never be paid. Parse never returns it,
// and its methods treat it as 0, so it adds nothing to a size or a precision.
var Infinity = Number{infinite: true}

// Parse reads a number such as 12, -.5 or 1.5e-3, in time linear in its length.
func Parse(text string) (Number, error) {
	var number Number
	text, number.negative = cutSign(text)
	var count, exponent, at int
	var sawDigit, sawPoint bool
	for ; at < len(text) && text[at]|0x20 != 'e'; at++ {
		digit := text[at] - '0'
		switch {
		case text[at] == '.' && !sawPoint:
			sawPoint = true
			continue
		case digit > 9:
			return Number{}, ErrSyntax
		case count == maxDigits:
			number.truncated = number.truncated || digit != 0
			exponent++
		case count > 0 || digit != 0:
			number.digits = 10*number.digits + uint64(digit)
			count++
		}
		sawDigit = true
		if sawPoint {
			exponent--
		}
	}
	written, ok := parseExponent(text[at:])
	if !ok || !sawDigit {
		return Number{}, ErrSyntax
	}
	return number.scaled(int64(exponent)+written, count)
}

// FromFloat keeps 15 digits of a float, which hides the error of a few steps of
// arithmetic. A float that is out of range gives 0.
func FromFloat(x float64) Number {
	number, _ := Parse(strconv.FormatFloat(x, 'e', 14, 64))
	return number
}

func cutSign(text string) (rest string, negative bool) {
	if text != "" && (text[0] == '-' || text[0] == '+') {
		return text[1:], text[0] == '-'
	}
	return text, false
}

// parseExponent reads "" or "e-12". It saturates far outside the range.
func parseExponent(text string) (exponent int64, ok bool) {
	if text == "" {
		return 0, true
	}
	text, negative := cutSign(text[1:])
	for i := range len(text) {
		if text[i]-'0' > 9 {
			return 0, false
		}
		exponent = min(10*exponent+int64(text[i]-'0'), 1<<40)
	}
	if negative {
		exponent = -exponent
	}
	return exponent, text != ""
}

// scaled sets the exponent of a number that has count digits.
func (x Number) scaled(exponent int64, count int) (Number, error) {
	if x.digits == 0 {
		return Number{}, nil
	}
	if leading := exponent + int64(count) - 1; leading >= Ceiling || leading < smallest {
		return Number{}, ErrRange
	}
	for x.digits%10 == 0 {
		x.digits /= 10
		exponent++
	}
	x.exponent = int16(exponent)
	return x, nil
}

// IsZero reports whether x is 0.
func (x Number) IsZero() bool { return x.digits == 0 }

// Negative reports whether x is below 0.
func (x Number) Negative() bool { return x.negative }

// Places returns the least precision that holds x: 2 for 1.25 and -2 for 300.
// Every precision holds 0, so its result is below that of any other number.
func (x Number) Places() int {
	if x.digits == 0 {
		return -Ceiling
	}
	if x.truncated {
		return max(0, -int(x.exponent)) // the digits cut off were not all 0
	}
	return -int(x.exponent)
}

// Float returns about x. The result is the same on every machine.
func (x Number) Float() float64 {
	half := int(x.exponent) / 2
	value := float64(float64(x.digits) * math.Pow10(half) * math.Pow10(int(x.exponent)-half))
	if x.negative {
		return -value
	}
	return value
}

// Units returns x × 10^precision, with halves rounded away from zero. It
// reports whether nothing was lost, and whether the result fits in an int64.
func (x Number) Units(precision int) (units int64, exact, fits bool) {
	var high, size uint64
	shift := int(x.exponent) + precision
	switch {
	case x.digits == 0:
		return 0, true, true
	case shift > maxDigits:
		return 0, false, false
	case shift >= 0:
		high, size = bits.Mul64(x.digits, powers[shift])
	case shift >= -maxDigits:
		size = (x.digits + powers[-shift]/2) / powers[-shift]
	}
	if high != 0 || size > math.MaxInt64 {
		return 0, false, false
	}
	if units = int64(size); x.negative {
		units = -units
	}
	return units, shift >= 0 && !x.truncated, true
}

// Int returns x if it is a whole number that fits in an int64.
func (x Number) Int() (value int64, ok bool) {
	value, exact, _ := x.Units(0)
	return value, exact
}
