package decimal

import (
	"math"
	"math/big"
)

// Difference returns about x − y, to 14 digits however near each other they are.
// The result is the same on every machine.
func Difference(x, y Number) float64 {
	a, b := x.Float(), y.Float()
	shift := int(x.exponent) - int(y.exponent)
	if math.Abs(a-b) >= math.Abs(a)/4 || max(shift, -shift) > maxDigits {
		return a - b
	}
	// The two are of like size, so the digits of both fit the finer exponent.
	left, right := x.digits*powers[max(0, shift)], y.digits*powers[max(0, -shift)]
	return Number{
		digits: max(left, right) - min(left, right), exponent: min(x.exponent, y.exponent), negative: x.negative != (left < right),
	}.Float()
}

// Big returns x with so many bits.
func (x Number) Big(bits uint) *big.Float {
	value := new(big.Float).SetPrec(bits).SetUint64(x.digits)
	if x.negative {
		value.Neg(value)
	}
	if x.exponent < 0 {
		return value.Quo(value, new(big.Float).SetInt(powerOfTen(-int(x.exponent))))
	}
	return value.Mul(value, new(big.Float).SetInt(powerOfTen(int(x.exponent))))
}

// Long reports whether [FromFloat] may not give x back from its float.
func (x Number) Long() bool { return x.digits >= 1e14 || x.exponent < -290 }
