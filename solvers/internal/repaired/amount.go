package repaired

import (
	"math/bits"

	"github.com/minsum/minsum/spec"
)

// amount is whole + part/scale exactly, with 0 ≤ part < scale.
type amount struct {
	whole uint64
	part  int64
}

// lift is added to every expectation, as an estimate can be negative. Prices are
// only compared and subtracted, so it cancels.
const lift = spec.MaxTotal

func lifted(whole, part int64) amount { return amount{uint64(whole + lift), part} }

func (a amount) plus(weight int64) amount { return amount{a.whole + uint64(weight), a.part} }

func (a amount) less(b amount) bool {
	return a.whole < b.whole || a.whole == b.whole && a.part < b.part
}

// minus needs b ≤ a.
func (a amount) minus(b amount, scale int64) amount {
	if a.part < b.part {
		a = amount{a.whole - 1, a.part + scale}
	}
	return amount{a.whole - b.whole, a.part - b.part}
}

// fractionOf divides a·above by below and rounds down, for a ≥ 0 and
// |above| ≤ below.
func fractionOf(a, above, below int64) (quotient, remainder int64) {
	high, low := bits.Mul64(uint64(a), uint64(above+below))
	q, r := bits.Div64(high, low, uint64(below))
	return int64(q) - a, int64(r)
}
