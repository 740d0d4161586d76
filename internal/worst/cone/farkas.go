package cone

import (
	"errors"
	"math/big"
	"slices"
)

var errCertificate = errors.New("a Farkas certificate is false, which is a fault in minsum")

// checkEmpty confirms that no x meets all the rows. Their weighted sum must be
// the zero form, with no negative weight and a positive one on a strict row. A
// solution would make that sum both 0 and above 0.
func checkEmpty(rows []Inequality, multipliers []*big.Int) error {
	sums, term, strict := make([]big.Int, len(rows[0].Form)), new(big.Int), false
	for r, row := range rows {
		if multipliers[r].Sign() < 0 {
			return errCertificate
		}
		strict = strict || row.Strict && multipliers[r].Sign() > 0
		for i, coefficient := range row.Form {
			if coefficient != 0 {
				sums[i].Add(&sums[i], term.Mul(term.SetInt64(coefficient), multipliers[r]))
			}
		}
	}
	if !strict || slices.ContainsFunc(sums, func(sum big.Int) bool { return sum.Sign() != 0 }) {
		return errCertificate
	}
	return nil
}
