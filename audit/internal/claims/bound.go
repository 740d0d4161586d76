package claims

import (
	"github.com/minsum/minsum/audit/internal/evidence"
	"github.com/minsum/minsum/audit/internal/model"
	"github.com/minsum/minsum/audit/internal/symbolic"
)

// origin stands for the vector b₀ among the objects' vectors.
const origin = -1

var clusterPrice = symbolic.Real("lambda")

func radius(i int) *symbolic.Term { return symbolic.Real("theta", i) }

// product is b(i)·b(j). Leaving the products unknown keeps the formula linear,
// and covers vectors of every rank.
func product(i, j int) *symbolic.Term {
	return symbolic.Real("b", min(i, j)-origin, max(i, j)-origin)
}

// cut is one priced inequality t(t − 1) ≥ 0, as in spec.Cuts.
type cut struct {
	plus, minus []int
	offset      int
	price       *symbolic.Term
}

func (c cut) sign(i int) int {
	return len(model.Common(c.plus, []int{i})) - len(model.Common(c.minus, []int{i}))
}

// formula is the lower bound that package verify evaluates, at the root of a
// proof and before rounding.
type formula struct {
	n, k int
	cuts []cut
}

// newFormula prices every triangle, and every clique of three or more objects.
func newFormula(n, k int) formula {
	f := formula{n: n, k: k}
	add := func(plus, minus []int, offset int) {
		f.cuts = append(f.cuts, cut{plus, minus, offset, symbolic.Real("tau", len(f.cuts))})
	}
	for _, set := range model.Subsets(n) {
		if len(set) >= 3 {
			add(set, nil, -1)
		}
		for position := 0; len(set) == 3 && position < len(set); position++ {
			apex := set[position : position+1]
			add(model.Without(set, apex), apex, 0)
		}
	}
	return f
}

// priced sums each cut's price times a coefficient.
func (f formula) priced(coefficient func(cut) int) *symbolic.Term {
	var terms []*symbolic.Term
	for _, c := range f.cuts {
		if factor := coefficient(c); factor != 0 {
			terms = append(terms, symbolic.Int(factor).Times(c.price))
		}
	}
	return symbolic.Sum(terms...)
}

// inCost is the least that i pays as a member of any cluster.
func (f formula) inCost(i int) *symbolic.Term {
	cost := clusterPrice
	for size := 2; size <= f.n; size++ {
		cost = symbolic.Min(cost, symbolic.Frac(1, size).Times(clusterPrice).Plus(symbolic.Int(size-1).Times(radius(i))))
	}
	cost = cost.Minus(product(i, i)).Minus(symbolic.Int(2).Times(product(origin, i))).
		Minus(f.priced(func(c cut) int { return c.sign(i) * (2*c.offset + c.sign(i) - 1) }))
	for _, j := range model.Without(model.Span(0, f.n), []int{i}) {
		reduced := symbolic.Frac(1, 2).Times(symbolic.Weight(i, j)).Minus(radius(i)).Minus(product(i, j)).
			Minus(f.priced(func(c cut) int { return c.sign(i) * c.sign(j) }))
		cost = cost.Plus(symbolic.Min(reduced, symbolic.Int(0)))
	}
	return cost.Named("pays", i)
}

// refund is what each cluster gets back.
func (f formula) refund() *symbolic.Term {
	return symbolic.Sum(clusterPrice, product(origin, origin), f.priced(func(c cut) int { return c.offset * (c.offset - 1) }))
}

func (f formula) value() *symbolic.Term {
	var paid []*symbolic.Term
	for i := range f.n {
		paid = append(paid, symbolic.Min(f.inCost(i), symbolic.Penalty(i)))
	}
	return symbolic.Sum(paid...).Minus(symbolic.Int(f.k).Times(f.refund())).Named("bound")
}

// given holds for any vectors: the square of b₀ + Σb(i) over a set is not negative.
func (f formula) given() *symbolic.Term {
	facts := []*symbolic.Term{symbolic.NonNegativeData(f.n), clusterPrice.NonNegative()}
	for i := range f.n {
		facts = append(facts, radius(i).NonNegative())
	}
	for _, c := range f.cuts {
		facts = append(facts, c.price.NonNegative())
	}
	for _, set := range model.Subsets(f.n) {
		var square []*symbolic.Term
		set = append(set, origin)
		for _, i := range set {
			for _, j := range set {
				square = append(square, product(i, j))
			}
		}
		facts = append(facts, symbolic.Sum(square...).NonNegative())
	}
	return symbolic.All(facts...)
}

// clusterPays says that the members of one cluster pay at most its weight and
// its refund. The cluster is the first objects, as the formula is symmetric.
func clusterPays(n int) []symbolic.Theorem {
	f := newFormula(n, 1)
	var theorems []symbolic.Theorem
	var paid []*symbolic.Term
	for size := 0; size <= n; size++ {
		if size > 0 {
			paid = append(paid, f.inCost(size-1))
		}
		theorems = append(theorems, theorem(f.given(), symbolic.Sum(paid...).AtMost(symbolic.Inside(model.Span(0, size)).Plus(f.refund()))))
	}
	return theorems
}

// belowEveryCost says that the formula for k clusters is at most the cost of
// any clustering with k + extra.
func belowEveryCost(extra int) func(n int) []symbolic.Theorem {
	return func(n int) (theorems []symbolic.Theorem) {
		for k := 1; k <= min(n, 2); k++ {
			in := func(i, cluster int) *symbolic.Term { return symbolic.Bool("member", i, cluster) }
			clustered := func(objects ...int) *symbolic.Term {
				var cases []*symbolic.Term
				for cluster := range k + extra {
					cases = append(cases, symbolic.All(in(objects[0], cluster), in(objects[len(objects)-1], cluster)))
				}
				return symbolic.Any(cases...)
			}
			cost := symbolic.Cost(n, func(i int) *symbolic.Term { return clustered(i) }, symbolic.Penalty,
				func(i, j int) *symbolic.Term {
					return symbolic.If(clustered(i, j), symbolic.Weight(i, j), symbolic.Int(0))
				})
			f := newFormula(n, k)
			theorems = append(theorems, theorem(f.given(), f.value().AtMost(cost)))
		}
		return theorems
	}
}

func ownBound() Claim {
	return Claim{
		ID: "lower-bound", Documented: evidence.Proved, Theorem: "check_sound",
		Statement:  "minsum's own formula is a lower bound, for any cluster price, radii, vectors, and prices of triangles and cliques.",
		Conditions: "Any weights and penalties. Coq covers every rule of the checker, with its rounding; the SMT solver covers only the formula over the reals.",
		Checks: []evidence.Check{
			evidence.ProofUpTo(evidence.Statement, "a cluster's members pay at most its weight and one refund, which sums to the bound for any k", upTo(1, 5, 7), clusterPays),
			evidence.ProofUpTo(evidence.Statement, "the whole formula is at most the cost of every clustering, for k = 1 and 2", upTo(1, 4, 5), belowEveryCost(0)),
			evidence.ProofUpTo(evidence.Control, "the same for clusterings with one cluster too many", only(2), belowEveryCost(1)),
			evidence.Test(evidence.Related, "the checker accepts exactly the bounds that this formula reaches", agreesWithChecker),
		},
	}
}
