// Package scaled converts between an instance's units and the finer or coarser
// units of a certificate's multipliers.
package scaled

import "math/big"

// Infinite is the largest scaled weight or penalty.
const Infinite = 1 << 61

// Up returns ⌊value·2^shift⌋, at most Infinite, for a value that is not negative.
func Up(value int64, shift int) int64 {
	switch {
	case shift < 0:
		return value >> -shift
	case value <= Infinite>>shift:
		return value << shift
	}
	return Infinite
}

// Down returns ⌈total/2^shift⌉, limited to the range from 0 to Infinite.
func Down(total *big.Int, shift int) int64 {
	if total.Sign() <= 0 {
		return 0
	}
	units := new(big.Int).Neg(total)
	if shift < 0 {
		units.Lsh(units, uint(-shift))
	} else {
		units.Rsh(units, uint(shift))
	}
	if !units.IsInt64() {
		return Infinite
	}
	return -max(units.Int64(), -Infinite)
}
