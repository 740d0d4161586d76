package cone

import (
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

// solvable is Fourier and Motzkin's elimination.
func solvable(rows []Inequality) bool {
	for unknown := range rows[0].Form {
		var rest []Inequality
		for _, up := range rows {
			if up.Form[unknown] == 0 {
				rest = append(rest, up)
			}
			for _, down := range rows {
				if up.Form[unknown] > 0 && down.Form[unknown] < 0 {
					form := new(Arithmetic).Combine(-down.Form[unknown], up.Form, up.Form[unknown], down.Form)
					rest = append(rest, Inequality{form, up.Strict || down.Strict})
				}
			}
		}
		rows = rest
	}
	return !slices.ContainsFunc(rows, func(row Inequality) bool { return row.Strict })
}

func TestConesAgreeWithElimination(t *testing.T) {
	rng, empty := rand.New(rand.NewPCG(1, 1)), 0
	for range 2000 {
		for c, step := Orthant(3), 0; c != nil && step < 6; step++ {
			row := Inequality{[]int64{rng.Int64N(7) - 3, rng.Int64N(7) - 3, rng.Int64N(7) - 3}, rng.IntN(2) == 0}
			rows := append(slices.Clone(c.rows), row)
			var err error
			if c, err = c.With(row); err != nil || (c != nil) != solvable(rows) {
				t.Fatalf("%v: got %v and %v", rows, c, err)
			}
			if c == nil {
				empty++
				break
			}
			for _, row := range rows {
				if value := new(Arithmetic).Dot(row.Form, c.Point()); value < 0 || value == 0 && row.Strict {
					t.Fatalf("%v does not meet %v", c.Point(), row)
				}
			}
		}
	}
	if empty < 200 {
		t.Errorf("only %d cones were empty", empty)
	}
}

func TestForgedCertificatesProveNothing(t *testing.T) {
	rng, accepted := rand.New(rand.NewPCG(2, 2)), 0
	for range 100_000 {
		var rows []Inequality
		var multipliers []*big.Int
		for range 3 {
			rows = append(rows, Inequality{[]int64{rng.Int64N(3) - 1, rng.Int64N(3) - 1}, rng.IntN(3) == 0})
			multipliers = append(multipliers, big.NewInt(rng.Int64N(4)-1))
		}
		if checkEmpty(rows, multipliers) == nil {
			if accepted++; solvable(rows) {
				t.Fatalf("%v is accepted for %v", multipliers, rows)
			}
		}
	}
	if accepted == 0 {
		t.Error("no certificate was accepted")
	}
}

func TestAnOverflowDecidesNothing(t *testing.T) {
	const huge = math.MaxInt64 / 3
	_, err := Orthant(3).With(Inequality{[]int64{huge, 1 - huge, 0}, true}, Inequality{[]int64{0, huge - 4, -huge}, true}, Inequality{[]int64{0, 0, 7}, true})
	if !errors.Is(err, ErrOverflow) {
		t.Errorf("got %v", err)
	}
}
