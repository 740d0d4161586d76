package claims

import (
	"fmt"

	"github.com/minsum/minsum/audit/internal/evidence"
	"github.com/minsum/minsum/audit/internal/exact"
	"github.com/minsum/minsum/audit/internal/model"
	"github.com/minsum/minsum/audit/internal/symbolic"
	"github.com/minsum/minsum/solvers"
)

func anyCost(n int) *symbolic.Term {
	return symbolic.Cost(n, member, symbolic.Penalty, symbolic.Weight)
}

func integerProgram() Claim {
	// Given y, each x is free, so it is enough to compare one pair's term.
	pair := func(needed *symbolic.Term) symbolic.Theorem {
		w, zero, chosen := symbolic.Weight(0, 1), symbolic.Int(0), symbolic.Bool("x")
		together := symbolic.All(member(0), member(1))
		feasible := func(x *symbolic.Term) *symbolic.Term {
			return needed.AtMost(count(3, func(i int) *symbolic.Term { return [...]*symbolic.Term{member(0).Not(), member(1).Not(), x}[i] }))
		}
		return theorem(w.NonNegative(), symbolic.All(feasible(together),
			feasible(chosen).Implies(symbolic.If(together, w, zero).AtMost(symbolic.If(chosen, w, zero)))))
	}
	return Claim{
		ID: "integer-program", Documented: evidence.Proved, Theorem: "integer_program",
		Statement:  "The integer program of section 3 has the optimum of the clustering problem.",
		Conditions: "k = 1.",
		Checks: []evidence.Check{
			evidence.Proof(evidence.Statement, "the cheapest feasible x of a pair is 1 exactly when both ends are in the cluster", pair(symbolic.Int(1))),
			evidence.Proof(evidence.Control, "the same with y + y + x ≥ 2", pair(symbolic.Int(2))),
		},
	}
}

// dual is a solution z of LP-dual on n objects.
type dual struct {
	n int
	z func(i, j int) *symbolic.Term
}

func unknownDual(n int) dual {
	return dual{n, func(i, j int) *symbolic.Term { return symbolic.Real("z", i, j) }}
}

// scannedDual is the one that PD finds by scanning the pairs in order.
func scannedDual(n int) dual {
	left, z := make([]*symbolic.Term, n), map[[2]int]*symbolic.Term{}
	for i := range left {
		left[i] = symbolic.Penalty(i)
	}
	for i, j := range symbolic.Pairs(n) {
		value := symbolic.Min(symbolic.Weight(i, j), symbolic.Min(left[i], left[j])).Named("z", i, j)
		z[[2]int{i, j}], left[i], left[j] = value, left[i].Minus(value), left[j].Minus(value)
	}
	return dual{n, func(i, j int) *symbolic.Term { return z[[2]int{i, j}] }}
}

func (d dual) sum(counted func(i, j int) bool) *symbolic.Term {
	var terms []*symbolic.Term
	for i, j := range symbolic.Pairs(d.n) {
		if counted(i, j) {
			terms = append(terms, d.z(i, j))
		}
	}
	return symbolic.Sum(terms...)
}

func (d dual) value() *symbolic.Term { return d.sum(func(_, _ int) bool { return true }) }

func (d dual) load(v int) *symbolic.Term {
	return d.sum(func(i, j int) bool { return i == v || j == v })
}

func (d dual) slack(v int) *symbolic.Term { return d.load(v).Below(symbolic.Penalty(v)) }

func (d dual) feasible() *symbolic.Term {
	facts := []*symbolic.Term{everyPair(d.n, func(i, j int) *symbolic.Term {
		return symbolic.All(d.z(i, j).NonNegative(), d.z(i, j).AtMost(symbolic.Weight(i, j)))
	})}
	for v := range d.n {
		facts = append(facts, d.load(v).AtMost(symbolic.Penalty(v)))
	}
	return symbolic.All(facts...)
}

func (d dual) maximal() *symbolic.Term {
	return symbolic.All(d.feasible(), everyPair(d.n, func(i, j int) *symbolic.Term {
		return symbolic.All(d.slack(i), d.slack(j)).Implies(d.z(i, j).Equals(symbolic.Weight(i, j)))
	}))
}

func weakDuality() Claim {
	bounded := func(factor *symbolic.Term) func(int) []symbolic.Theorem {
		return func(n int) []symbolic.Theorem {
			d := unknownDual(n)
			return just(d.feasible(), factor.Times(d.value()).AtMost(anyCost(n)))
		}
	}
	return Claim{
		ID: "lp-dual", Documented: evidence.Proved, Theorem: "lp_weak_duality",
		Statement:  "LP-dual is the dual of the relaxation, so each of its solutions bounds the optimum from below.",
		Conditions: "k = 1. Coq proves weak duality: no dual solution is worth more than a solution of the relaxation, or than a clustering. That the two optima are equal is only tested.",
		Checks: []evidence.Check{
			evidence.ProofUpTo(evidence.Statement, "a feasible dual is at most the cost of any cluster", upTo(1, 6, 8), bounded(symbolic.Int(1))),
			evidence.ProofUpTo(evidence.Control, "so is 1.01 times the dual", only(2), bounded(symbolic.Frac(101, 100))),
			evidence.Test(evidence.Statement, "the checker accepts a primal and a dual solution of equal value, at most the optimum", func(t *evidence.Tally) {
				for range t.Rounds(200) {
					s := unequalSpace(t, 2, 8)
					if answer := solve(t, s, 1, solvers.LP); answer != nil {
						_, optimum := s.Optimum()
						t.Premise(answer.Relaxation != nil, "the certificate holds a solution of the relaxation")
						t.AtMost(exact.Int(answer.LowerBound), exact.Int(optimum))
					}
				}
			}),
		},
	}
}

func halfIntegrality() Claim {
	return Claim{
		ID: "half-integrality", Documented: evidence.Proved, Theorem: "half_integrality",
		Statement:  "Every basic solution of the relaxation has only the values 0, ½ and 1.",
		Conditions: "Basic solutions only: other optimal solutions may take any value.",
		Checks: []evidence.Check{
			evidence.Proof(evidence.Statement, "any other feasible point can move both ways and keep its tight constraints, so it is no vertex",
				movable(symbolic.Int(0), symbolic.Frac(1, 2), symbolic.Int(1))),
			evidence.Proof(evidence.Control, "the same for the values 0 and 1 alone", movable(symbolic.Int(0), symbolic.Int(1))),
			evidence.Test(evidence.Control, "every optimal solution is half-integral", func(t *evidence.Tally) {
				s, y := model.Listed(2, []int64{5}, 1), exact.Frac(1, 3)
				t.On(s, "y = (1/3, 2/3) and x = 0; twice the first y must be whole")
				z := min(s.Weights[0][1], s.P())
				t.Premise(y.Plus(one.Minus(y)).Times(exact.Int(s.P())).Cmp(exact.Int(z)) == 0, "the point is worth as much as a dual solution")
				t.Equal(y.Plus(y), exact.Int(y.Plus(y).Ceil()))
			}),
		},
	}
}

// movable gives a direction that keeps every tight constraint of one pair, and
// is zero only at the allowed values. The direction of a y depends on that y
// alone, so the pairs fit together into one direction for any n.
func movable(allowed ...*symbolic.Term) symbolic.Theorem {
	zero, unit := symbolic.Int(0), symbolic.Int(1)
	isAllowed := func(value *symbolic.Term) *symbolic.Term {
		var cases []*symbolic.Term
		for _, candidate := range allowed {
			cases = append(cases, value.Equals(candidate))
		}
		return symbolic.Any(cases...)
	}
	direction := func(y *symbolic.Term) *symbolic.Term {
		return symbolic.If(isAllowed(y), zero, symbolic.If(y.Below(symbolic.Frac(1, 2)), unit, symbolic.Int(-1)))
	}
	x, first, second := symbolic.Real("x"), symbolic.Real("y_0"), symbolic.Real("y_1")
	covered, ends := symbolic.Sum(first, second, x), direction(first).Plus(direction(second))
	tight := covered.Equals(unit)
	moveX := symbolic.If(x.Equals(zero), zero, symbolic.If(tight, zero.Minus(ends), unit))
	still := symbolic.All(direction(first).Equals(zero), direction(second).Equals(zero), moveX.Equals(zero))
	return theorem(
		symbolic.All(x.NonNegative(), first.NonNegative(), second.NonNegative(), unit.AtMost(covered)),
		symbolic.All(
			tight.Implies(ends.Plus(moveX).Equals(zero)),
			first.Equals(zero).Implies(direction(first).Equals(zero)),
			still.Implies(symbolic.All(isAllowed(first), isAllowed(second), isAllowed(x)))))
}

func primalDualRatio() Claim {
	ratio := func(factor *symbolic.Term) func(int) []symbolic.Theorem {
		return func(n int) []symbolic.Theorem {
			d := unknownDual(n)
			cost := symbolic.Cost(n, d.slack, symbolic.Penalty, symbolic.Weight)
			return just(d.maximal(), symbolic.All(cost.AtMost(factor.Times(d.value())), d.value().AtMost(anyCost(n))))
		}
	}
	return Claim{
		ID: "claim-3.1", Documented: evidence.Proved, Severity: Minor, Theorem: "claim_3_1",
		Statement:  "PD, which visits each pair once, costs at most twice the optimum.",
		Conditions: "k = 1, with any weights and penalties that are not negative.",
		Erratum:    "The scan that finds the maximal dual runs over the pairs E, not over V.",
		Checks: []evidence.Check{
			evidence.ProofUpTo(evidence.Statement, "for any maximal dual, PD's cost ≤ 2 × dual ≤ 2 × the cost of any cluster", upTo(1, 5, 7), ratio(symbolic.Int(2))),
			evidence.ProofUpTo(evidence.Control, "the same with ratio 1.99", only(3), ratio(symbolic.Frac(199, 100))),
			evidence.ProofUpTo(evidence.Statement, "one scan of the pairs gives a maximal dual", upTo(1, 5, 6), func(n int) []symbolic.Theorem {
				return just(symbolic.NonNegativeData(n), scannedDual(n).maximal())
			}),
			evidence.Test(evidence.Statement, "the implemented PD, against enumeration", func(t *evidence.Tally) {
				for range t.Rounds(500) {
					withinRatio(t, unequalSpace(t, 2, 9), solvers.PD, exact.Int(2))
				}
			}),
			evidence.Test(evidence.Related, "the ratio is exactly 2 when every weight is 1 and p = n − 1", func(t *evidence.Tally) {
				for n := 2; n <= 30; n++ {
					s := equidistant(n, int64(n-1))
					if answer := solve(t, s, 1, solvers.PD); answer != nil {
						_, optimum := s.Optimum()
						t.Equal(exact.Int(answer.Cost), exact.Int(2*optimum))
					}
				}
			}),
		},
	}
}

func equidistant(n int, penalty int64) *model.Space {
	return model.Classes(fmt.Sprintf("%d points 1 apart", n), []int{n}, penalty, func(_, _ int) int64 { return 1 })
}
