package claims

import (
	"fmt"
	"slices"

	"github.com/minsum/minsum/audit/internal/evidence"
	"github.com/minsum/minsum/audit/internal/exact"
	"github.com/minsum/minsum/audit/internal/model"
	"github.com/minsum/minsum/solvers"
	"github.com/minsum/minsum/solvers/bc"
	"github.com/minsum/minsum/spec"
)

// searchAl looks for a balanced space on which the implemented Al does badly at
// the right guesses. It asks for 1 + ε, as at ε = 1/5 UC alone meets the paper's
// 1 + 32ε. So a case that failed would be a lead, and no refutation.
func searchAl(space func(*evidence.Tally) *model.Space) evidence.Check {
	return evidence.Test(evidence.Related, "a search finds no balanced case where minsum's Al, guessing right at ε = 1/5, exceeds even 1 + ε", func(t *evidence.Tally) {
		for range t.Rounds(10) {
			s, optimal := untilBalanced(t, space)
			guide := slices.Repeat([]int{spec.Outlier}, s.N())
			for _, v := range optimal {
				guide[v] = 0
			}
			o := solvers.Options{Algorithm: solvers.PTAS, Seed: t.Rng.Uint64(), Scheme: solvers.SchemeOptions{Mode: bc.Guided, Guide: guide}}
			if answer := solveWith(t, s, 1, o); answer != nil {
				t.AtMost(exact.Int(answer.Cost), exact.Frac(trialParts+1, trialParts).Times(exact.Int(s.Cost(optimal))))
			}
		}
	})
}

func untilBalanced(t *evidence.Tally, space func(*evidence.Tally) *model.Space) (s *model.Space, optimal []int) {
	for {
		s = space(t)
		if optimal, _ = s.Optimum(); isBalanced(s, optimal, trialParts) {
			return s, optimal
		}
	}
}

// threeClasses has weights from 3 to 6, which always make a metric, and in
// which the points nearest to a centre need not be near each other.
func threeClasses(t *evidence.Tally) *model.Space {
	var weights [3][3]int64
	var sizes []int
	for a := range weights {
		sizes = append(sizes, 20+t.Rng.IntN(11))
		for b := a; b < len(weights); b++ {
			weights[a][b] = 3 + t.Rng.Int64N(4)
		}
	}
	name := fmt.Sprintf("classes of %v points, whose weights are the upper triangle %v", sizes, weights)
	return model.Classes(name, sizes, 100+t.Rng.Int64N(100), func(a, b int) int64 { return weights[a][b] })
}

// twoPenalties doubles the penalty of one class.
func twoPenalties(t *evidence.Tally) *model.Space {
	s := threeClasses(t)
	return s.WithPenalties(s.P(), s.P(), 2*s.P())
}
