package decimal

import (
	"cmp"
	"math/big"
	"slices"
	"strconv"
)

// guardDigits is how many digits the scale factor has beyond those kept.
const guardDigits = 25

// Standardize centres the values on their median and divides them by their
// population standard deviation, in place. It uses integers alone, so every
// machine gets the same digits. Values that are all equal become 0, and the
// result is then false.
//
// Distances do not depend on the centre. Unlike the mean, the median stays
// with the bulk of the values, whose digits are then not spent on an offset.
func Standardize(values []Number) (varies bool) {
	if len(values) == 0 {
		return false
	}
	whole, _ := onCommonGrid(values)
	var sum, squares, term big.Int
	for _, x := range whole {
		sum.Add(&sum, x)
		squares.Add(&squares, term.Mul(x, x))
	}
	// spread is n² times the variance.
	n := big.NewInt(int64(len(values)))
	spread := new(big.Int).Mul(n, &squares)
	if spread.Sub(spread, term.Mul(&sum, &sum)).Sign() == 0 {
		clear(values)
		return false
	}
	// factor is 10^shift over the deviation.
	shift := len(spread.String())/2 + guardDigits
	factor := new(big.Int).Mul(n, powerOfTen(shift))
	factor.Sqrt(factor.Quo(factor.Mul(factor, factor), spread))

	// Only a result below 1e-400 can fail, and 0 then stands for it.
	_ = centre(values, whole, factor, shift)
	return true
}

// Centre subtracts the median from the values, in place. It fails with
// [ErrRange] if a difference is out of range.
func Centre(values []Number) error {
	whole, places := onCommonGrid(values)
	return centre(values, whole, big.NewInt(1), places)
}

// Minus returns x − y, or [ErrRange].
func (x Number) Minus(y Number) (Number, error) {
	places := max(x.Places(), y.Places())
	a, _, aFits := x.Units(places)
	b, _, bFits := y.Units(places)
	if aFits && bFits && max(a, -a, b, -b) < 1e18 {
		size := max(a-b, b-a)
		return Number{digits: uint64(size), negative: a < b}.scaled(int64(-places), len(strconv.FormatInt(size, 10)))
	}
	whole, places := onCommonGrid([]Number{x, y})
	return Parse(whole[0].Sub(whole[0], whole[1]).String() + "e" + strconv.Itoa(-places))
}

// centre sets values to (whole − its median) × factor × 10^-shift.
func centre(values []Number, whole []*big.Int, factor *big.Int, shift int) (err error) {
	median := slices.SortedFunc(slices.Values(whole), (*big.Int).Cmp)[len(whole)/2]
	suffix := "e" + strconv.Itoa(-shift)
	var difference, product big.Int
	for i, x := range whole {
		var fault error
		values[i], fault = Parse(product.Mul(difference.Sub(x, median), factor).String() + suffix)
		err = cmp.Or(err, fault)
	}
	return err
}

// onCommonGrid returns the values times 10^places, which makes all whole.
func onCommonGrid(values []Number) (whole []*big.Int, places int) {
	places = values[0].Places()
	for _, x := range values {
		places = max(places, x.Places())
	}
	scales := map[int]*big.Int{}
	whole = make([]*big.Int, len(values))
	for i, x := range values {
		shift := places - x.Places()
		if scales[shift] == nil {
			scales[shift] = powerOfTen(shift)
		}
		whole[i] = new(big.Int).SetUint64(x.digits)
		if whole[i].Mul(whole[i], scales[shift]); x.negative {
			whole[i].Neg(whole[i])
		}
	}
	return whole, places
}

func powerOfTen(exponent int) *big.Int {
	return new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(exponent)), nil)
}
