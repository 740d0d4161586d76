package decimal

import (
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
	whole := onCommonGrid(values)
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

	median := slices.SortedFunc(slices.Values(whole), (*big.Int).Cmp)[len(whole)/2]
	suffix := "e-" + strconv.Itoa(shift)
	var difference big.Int
	for i, x := range whole {
		// Only a result below 1e-400 can fail, and 0 then stands for it.
		values[i], _ = Parse(term.Mul(difference.Sub(x, median), factor).String() + suffix)
	}
	return true
}

// onCommonGrid returns the values times one power of ten that makes all whole.
func onCommonGrid(values []Number) []*big.Int {
	places := values[0].Places()
	for _, x := range values {
		places = max(places, x.Places())
	}
	scales := map[int]*big.Int{}
	whole := make([]*big.Int, len(values))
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
	return whole
}

func powerOfTen(exponent int) *big.Int {
	return new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(exponent)), nil)
}
