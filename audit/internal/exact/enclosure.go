package exact

import "math/big"

// Interval encloses a real number. A counterexample must use the end that
// favours the claim, and a test the end that does not.
type Interval struct{ Low, High Number }

// fractionBits is the grid to which enclosures are widened.
const fractionBits = 64

var grid = new(big.Int).Lsh(big.NewInt(1), fractionBits)

func floorOnGrid(x Number) *big.Int {
	scaled := new(big.Int).Mul(x.Rat().Num(), grid)
	return scaled.Div(scaled, x.Rat().Denom())
}

func widen(low, high Number) Interval {
	above := floorOnGrid(high)
	return Interval{ratio(floorOnGrid(low), grid), ratio(above.Add(above, big.NewInt(1)), grid)}
}

// Exp encloses eˣ, for x ≥ 0.
func Exp(x Number) Interval {
	// Past 2x each term is under half the last, so the tail is under twice its first.
	sum, term := Number{}, Int(1)
	for k := 1; k <= 4*x.Ceil()+30; k++ {
		sum, term = sum.Plus(term), term.Times(x).Over(Int(k))
	}
	return widen(sum, sum.Plus(term).Plus(term))
}

// Ln encloses ln x, for x ≥ 1.
func Ln(x Number) Interval {
	two, halvings := Int(2), 0
	for ; x.Cmp(two) > 0; halvings++ {
		x = x.Over(two)
	}
	rest, step := lnUpToTwo(x), lnUpToTwo(two)
	return widen(rest.Low.Plus(step.Low.Times(Int(halvings))), rest.High.Plus(step.High.Times(Int(halvings))))
}

// lnUpToTwo sums ln x = 2 Σ y^k/k over odd k, where y = (x−1)/(x+1) ≤ 1/3.
func lnUpToTwo(x Number) Interval {
	y := x.Minus(Int(1)).Over(x.Plus(Int(1)))
	sum, power := Number{}, y.Times(Int(2))
	for k := 1; k < 40; k += 2 {
		sum, power = sum.Plus(power.Over(Int(k))), power.Times(y).Times(y)
	}
	return Interval{sum, sum.Plus(power)}
}
