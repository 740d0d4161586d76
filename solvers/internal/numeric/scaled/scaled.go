// Package scaled converts between an instance's units and the finer or coarser
// units of a certificate's multipliers.
package scaled

import "math/big"

// Infinite is the largest scaled weight or penalty.
const Infinite = 1 << 61

// Up returns ⌊value·2^shift⌋, at most Infinite. A negative result must fit.
func Up(value int64, shift int) int64 {
	switch {
	case shift < 0:
		return value >> -shift
	case value <= Infinite>>shift:
		return value << shift
	}
	return Infinite
}

// Down returns ⌈total/2^shift⌉, at most Infinite. In place of a result that is
// below every cost by more than any amount, it may return another that is.
func Down(total *big.Int, shift int) int64 {
	units := new(big.Int).Neg(total)
	if shift < 0 {
		units.Lsh(units, uint(-shift))
	} else {
		units.Rsh(units, uint(shift))
	}
	switch {
	case units.IsInt64():
		return -min(max(units.Int64(), -Infinite), 2*Infinite)
	case total.Sign() > 0:
		return Infinite
	}
	return -2 * Infinite
}
