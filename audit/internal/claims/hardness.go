package claims

import (
	"errors"
	"slices"

	"github.com/minsum/minsum/audit/internal/evidence"
	"github.com/minsum/minsum/audit/internal/exact"
	"github.com/minsum/minsum/audit/internal/model"
	"github.com/minsum/minsum/audit/internal/symbolic"
	"github.com/minsum/minsum/reductions"
	"github.com/minsum/minsum/spec"
)

func fewPenalties() Claim {
	return Claim{
		ID: "section-1.3", Documented: evidence.Refuted, Severity: Minor,
		Statement: "A constant number of different penalties bounds the ratio of the largest to the smallest.",
		Erratum:   "Two values, 1 and 2ⁿ, already have an unbounded ratio. The scheme needs the ratio itself to be bounded.",
		Checks: []evidence.Check{
			evidence.Test(evidence.Statement, "two penalties keep the ratio below even n²", func(t *evidence.Tally) {
				const n = 30
				s := model.OneOut(n).WithPenalties(1, 1<<n)
				t.On(s, "")
				t.AtMost(exact.Frac(slices.Max(s.Penalties), slices.Min(s.Penalties)), exact.Int(n*n))
			}),
		},
	}
}

func cliqueHardness() Claim {
	return Claim{
		ID: "theorem-2.1", Documented: evidence.Proved, Severity: Minor, Theorem: "theorem_2_1",
		Statement:  "Clique reduces to the problem with metric weights and equal penalties, which is therefore NP-hard.",
		Conditions: "k = 1. Coq proves the reduction in both directions; its running time is not formalised.",
		Erratum:    "The penalty l − ½ is not an integer, as the definition asks. Double everything: weights 2 and 4, penalty 2l − 1.",
		Checks: slices.Concat([]evidence.Check{
			evidence.ProofUpTo(evidence.Statement, "for every graph and l, a cluster is within the threshold exactly when it is an l-clique",
				upTo(1, 9, 12), func(n int) []symbolic.Theorem { return cliqueTheorems(n, 0) }),
			evidence.ProofUpTo(evidence.Control, "the same with the threshold raised by 1",
				only(3), func(n int) []symbolic.Theorem { return cliqueTheorems(n, 1) }),
			evidence.Proof(evidence.Statement, "a clique of m vertices costs (m − l)²/2 more than one of l", cliqueIdentity(symbolic.Frac(1, 2))),
			evidence.Proof(evidence.Control, "the same with (m − l)²", cliqueIdentity(symbolic.Int(1))),
			evidence.Proof(evidence.Statement, "the weights of any three vertices form a triangle", cliqueTriangle()),
		}, graphTests(reductions.CliqueProperty(reductions.Clique{}))),
	}
}

func coverHardness() Claim {
	return Claim{
		ID: "theorem-2.2", Documented: evidence.Proved, Theorem: "theorem_2_2",
		Statement:  "The problem is at least as hard to approximate as vertex cover.",
		Conditions: "k = 1, with weights that need not be a metric.",
		Checks: slices.Concat([]evidence.Check{
			evidence.ProofUpTo(evidence.Statement, "for every graph, a cover costs its size, and any cluster maps back to a cover no larger than its cost",
				upTo(1, 9, 12), func(n int) []symbolic.Theorem { return coverTheorems(n, true) }),
			evidence.ProofUpTo(evidence.Control, "the same with the outliers alone as the cover",
				only(3), func(n int) []symbolic.Theorem { return coverTheorems(n, false) }),
		}, graphTests(reductions.CoverProperty(reductions.VertexCover{}))),
	}
}

func graphTests(property reductions.Property) []evidence.Check {
	record := func(t *evidence.Tally, graphs int, err error) {
		if found, refuted := errors.AsType[*reductions.Counterexample](err); refuted {
			t.Fail(found.Error())
		} else if t.OK(err) {
			t.Pass(graphs)
		}
	}
	return []evidence.Check{
		evidence.Test(evidence.Statement, "the implemented maps, on every labelled graph up to a size", func(t *evidence.Tally) {
			vertices := 6
			if t.Deep {
				vertices = 7
			}
			t.On(nil, "up to %d vertices, against an oracle that knows only the graph", vertices)
			graphs, err := property.Exhaustive(t.Context, vertices)
			record(t, graphs, err)
		}),
		evidence.Test(evidence.Statement, "the implemented maps, on random graphs of up to 13 vertices", func(t *evidence.Tally) {
			const graphs = 50
			for range t.Rounds(2) {
				record(t, graphs, property.Random(t.Context, t.Rng.Int64(), graphs, 13))
			}
		}),
	}
}

func edge(u, v int) *symbolic.Term { return symbolic.Bool("edge", min(u, v), max(u, v)) }

// reduced is what a reduction makes of an unknown graph. Its numbers are read
// from the real forward map, on graphs with no edge and with one.
type reduced struct {
	n                                 int
	joined, apart, penalty, threshold int64
}

func readReduction(n int, forward func(*reductions.Graph) (*spec.Instance, int64, error)) reduced {
	image := func(edges ...reductions.Edge) (in *spec.Instance, threshold int64) {
		g, err := reductions.NewGraph(n, edges)
		if err == nil {
			in, threshold, err = forward(g)
		}
		if err != nil {
			panic(err) // n is a small constant, and no input reaches here
		}
		return in, threshold
	}
	in, threshold := image()
	r := reduced{n: n, apart: in.Weight(0, n-1), penalty: in.Penalty(0), threshold: threshold}
	if n > 1 {
		in, _ = image(reductions.Edge{U: 0, V: 1})
		r.joined = in.Weight(0, 1)
	}
	return r
}

func readClique(n, size int) reduced {
	return readReduction(n, func(g *reductions.Graph) (*spec.Instance, int64, error) {
		return reductions.Clique{}.Forward(g, size)
	})
}

func (r reduced) weight(u, v int) *symbolic.Term {
	return symbolic.If(edge(u, v), symbolic.Int(r.joined), symbolic.Int(r.apart))
}

func (r reduced) cost() *symbolic.Term {
	return symbolic.Cost(r.n, member, func(int) *symbolic.Term { return symbolic.Int(r.penalty) }, r.weight)
}

func count(n int, holds func(v int) *symbolic.Term) *symbolic.Term {
	var ones []*symbolic.Term
	for v := range n {
		ones = append(ones, symbolic.If(holds(v), symbolic.Int(1), symbolic.Int(0)))
	}
	return symbolic.Sum(ones...)
}

func everyPair(n int, holds func(u, v int) *symbolic.Term) *symbolic.Term {
	var facts []*symbolic.Term
	for u, v := range symbolic.Pairs(n) {
		facts = append(facts, holds(u, v))
	}
	return symbolic.All(facts...)
}

func cliqueTheorems(n int, shift int64) []symbolic.Theorem {
	isClique := everyPair(n, func(u, v int) *symbolic.Term { return symbolic.All(member(u), member(v)).Implies(edge(u, v)) })
	var goals []*symbolic.Term
	for size := 1; size <= n+1; size++ {
		r := readClique(n, size)
		within := r.cost().AtMost(symbolic.Int(r.threshold + shift))
		goals = append(goals, within.Equals(symbolic.All(isClique, count(n, member).Equals(symbolic.Int(size)))))
	}
	return just(symbolic.All(), symbolic.All(goals...))
}

func cliqueIdentity(factor *symbolic.Term) symbolic.Theorem {
	n, l, m, half := symbolic.Real("n"), symbolic.Real("l"), symbolic.Real("m"), symbolic.Frac(1, 2)
	cost := func(size *symbolic.Term) *symbolic.Term {
		return half.Times(size).Times(size.Minus(symbolic.Int(1))).Plus(n.Minus(size).Times(l.Minus(half)))
	}
	return theorem(symbolic.All(), cost(m).Minus(cost(l)).Equals(factor.Times(m.Minus(l)).Times(m.Minus(l))))
}

func cliqueTriangle() symbolic.Theorem {
	r := readClique(3, 2)
	return theorem(symbolic.All(), r.weight(0, 1).AtMost(r.weight(0, 2).Plus(r.weight(2, 1))))
}

// coverTheorems maps back to the outliers and, if mended, to the lower end of
// each edge inside the cluster. That includes all that VertexCover.Back takes.
func coverTheorems(n int, mended bool) []symbolic.Theorem {
	cost := readReduction(n, func(g *reductions.Graph) (*spec.Instance, int64, error) {
		in, err := reductions.VertexCover{}.Forward(g)
		return in, 0, err
	}).cost()
	outlier := func(v int) *symbolic.Term { return member(v).Not() }
	mappedBack := func(u int) *symbolic.Term {
		reasons := []*symbolic.Term{outlier(u)}
		for v := u + 1; mended && v < n; v++ {
			reasons = append(reasons, symbolic.All(edge(u, v), member(v)))
		}
		return symbolic.Any(reasons...)
	}
	covers := func(chosen func(int) *symbolic.Term) *symbolic.Term {
		return everyPair(n, func(u, v int) *symbolic.Term { return edge(u, v).Implies(symbolic.Any(chosen(u), chosen(v))) })
	}
	return just(symbolic.All(), symbolic.All(
		covers(outlier).Implies(cost.Equals(count(n, outlier))),
		covers(mappedBack), count(n, mappedBack).AtMost(cost)))
}
