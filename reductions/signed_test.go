package reductions_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/reductions"
	"github.com/minsum/minsum/spec"
)

type (
	weighted      = reductions.Weighted
	weightedAudit = reductions.Audit[weighted]
)

func asGraph(w weighted) graph {
	var edges []reductions.Edge
	weights := map[reductions.Edge]int64{}
	for _, t := range w.Terms {
		edges = append(edges, reductions.Edge{U: t.U, V: t.V})
		weights[edges[len(edges)-1]] = t.Weight
	}
	return testkit.Must(testkit.Must(reductions.NewGraph(w.N, edges)).WithWeights(func(e reductions.Edge) int64 { return weights[e] }))
}

// overPartitions makes a source seek the best of every partition that has a value.
func overPartitions(s reductions.Source[weighted], maximise bool, value func(weighted, []int) (int64, error)) reductions.Source[weighted] {
	s.Maximise, s.Value = maximise, value
	s.Optimum = func(w weighted) (int64, error) {
		var values []int64
		var grow func(parts []int, used int)
		grow = func(parts []int, used int) {
			for part := 0; part <= used && len(parts) < w.N; part++ {
				grow(append(parts, part), max(used, part+1))
			}
			if len(parts) == w.N {
				if v, err := value(w, parts); err == nil {
					values = append(values, v)
				}
			}
		}
		if grow(nil, 0); maximise {
			return slices.Max(values), nil
		}
		return slices.Min(values), nil
	}
	return s
}

func weightInside(w weighted, parts []int) (inside int64, _ error) {
	for _, t := range w.Terms {
		if parts[t.U] == parts[t.V] {
			inside += t.Weight
		}
	}
	return inside, nil
}

func balancedCut(w weighted, parts []int) (int64, error) {
	inside, _ := weightInside(w, parts)
	excess := 0
	for _, part := range parts {
		excess += 2*part - 1
	}
	if slices.Max(parts) > 1 || max(excess, -excess) > 1 {
		return 0, errors.New("not a bisection")
	}
	return asGraph(w).TotalWeight() - inside, nil
}

// scaledModularity is Newman's sum over ordered pairs, times the square of the sum of the degrees.
func scaledModularity(w weighted, parts []int) (sum int64, _ error) {
	g, degrees := asGraph(w), make([]int64, w.N)
	for _, t := range w.Terms {
		degrees[t.U], degrees[t.V] = degrees[t.U]+t.Weight, degrees[t.V]+t.Weight
	}
	for u := range w.N {
		for v := range w.N {
			if parts[u] == parts[v] {
				sum += 2*g.TotalWeight()*g.Weight(u, v) - degrees[u]*degrees[v]
			}
		}
	}
	return sum, nil
}

func weightedAuditOf(
	source reductions.Source[weighted], forward func(weighted) (*spec.Instance, reductions.Affine, error), back func(weighted, []int) []int,
) weightedAudit {
	return weightedAudit{Source: source, Backs: 8, Reduction: reductions.Reduction[weighted]{
		Forward: func(_ context.Context, w weighted, _ int64) (*spec.Instance, reductions.Contract, error) {
			return forward(w)
		},
		Back: func(_ context.Context, w weighted, _ int64, labels []int) ([]int, error) { return back(w, labels), nil },
	}}
}

func signedAudits() map[string]weightedAudit {
	small := reductions.GraphLimits{Random: 6}
	signed, positive := reductions.SignedMaxCutSource(small), reductions.WeightedMaxCutSource(small)
	parts := func(w weighted, labels []int) []int { return reductions.Partition{}.Back(asGraph(w), labels) }
	return map[string]weightedAudit{
		"max-cut": weightedAuditOf(reductions.SignedMaxCutSource(limits), func(w weighted) (*spec.Instance, reductions.Affine, error) {
			in, err := reductions.MaxCut{}.Forward(asGraph(w))
			return in, reductions.Affine{Scale: whole(-1), Offset: whole(asGraph(w).TotalWeight())}, err
		}, func(w weighted, labels []int) []int { return reductions.MaxCut{}.Back(asGraph(w), labels) }),
		"qubo": weightedAuditOf(reductions.QUBOSource(limits), reductions.QUBO{}.Forward, reductions.QUBO{}.Back),
		"partition": weightedAuditOf(overPartitions(signed, true, weightInside), func(w weighted) (*spec.Instance, reductions.Affine, error) {
			return reductions.Partition{}.Forward(asGraph(w))
		}, parts),
		"modularity": weightedAuditOf(overPartitions(positive, true, scaledModularity), func(w weighted) (*spec.Instance, reductions.Affine, error) {
			in, value, err := reductions.Modularity{}.Forward(asGraph(w))
			if len(w.Terms) == 0 && err != nil {
				return nil, value, reductions.ErrTooLarge // undecided, as it has no modularity
			}
			square := whole(4 * asGraph(w).TotalWeight() * asGraph(w).TotalWeight())
			return in, reductions.Affine{Scale: value.Scale.Mul(value.Scale, square), Offset: value.Offset.Mul(value.Offset, square)}, err
		}, parts),
		"bisection": weightedAuditOf(overPartitions(signed, false, balancedCut), func(w weighted) (*spec.Instance, reductions.Affine, error) {
			return reductions.Bisection{}.Forward(asGraph(w))
		}, func(w weighted, labels []int) []int {
			return testkit.Must(reductions.MaxCut{}.Labels(asGraph(w), reductions.Bisection{}.Back(asGraph(w), labels)))
		}),
	}
}

func TestSignedReductionsPassTheAudit(t *testing.T) {
	for name, audit := range signedAudits() {
		if covered, err := audit.Run(t.Context(), reductions.Campaign[weighted]{Random: 300}); err != nil || covered.Passed < 200 {
			t.Errorf("%s: got %+v, %v", name, covered, err)
		}
	}
}

func TestTheAuditSeesALostOrImpossibleRule(t *testing.T) {
	for name, rules := range map[string]spec.Rules{"no sizes": {MaxOutliers: new(int64)}, "no cap": {MaxSize: 3}, "impossible": {MinSize: 9}} {
		audit := signedAudits()["bisection"]
		audit.Reduction.Forward = func(_ context.Context, w weighted, _ int64) (*spec.Instance, reductions.Contract, error) {
			in, value, _ := reductions.Bisection{}.Forward(asGraph(w))
			return testkit.Must(in.With(rules)), value, nil
		}
		audit.Reduction.Back = nil
		_, err := audit.Run(t.Context(), reductions.Campaign[weighted]{})
		if failure, found := errors.AsType[*reductions.Failure[weighted]](err); !found || failure.Broken != reductions.KeepsOptimum {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestModularityIsNewmansSum(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	for range 200 {
		w := reductions.WeightedMaxCutSource(limits).Generate(rng)
		parts, total := make([]int, w.N), asGraph(w).TotalWeight()
		for v := range parts {
			parts[v] = rng.IntN(3)
		}
		got, err := reductions.Modularity{}.Value(asGraph(w), parts)
		if (err != nil) != (total == 0) || err == nil && got.Cmp(big.NewRat(testkit.Must(scaledModularity(w, parts)), 4*total*total)) != 0 {
			t.Fatalf("%v in parts %v: got %v, %v", w, parts, got, err)
		}
	}
}

func TestHeavyWeightsAreRefused(t *testing.T) {
	_, _, qubo := reductions.QUBO{}.Forward(weighted{N: 1, Terms: []reductions.Term{{Weight: math.MinInt64}}})
	_, _, modularity := reductions.Modularity{}.Forward(asGraph(weighted{N: 2, Terms: []reductions.Term{{V: 1, Weight: 1 << 31}}}))
	if !errors.Is(qubo, spec.ErrLimit) || !errors.Is(modularity, spec.ErrLimit) {
		t.Errorf("got %v and %v", qubo, modularity)
	}
}

func TestReadQUBO(t *testing.T) {
	const market, want = "%%MatrixMarket matrix coordinate real ", "{2 [{0 0 3} {0 1 -4}]} 0"
	for text, want := range map[string]string{
		"2 2\r\n1 1 3\r\n1 2 -2\r\n":                 want,
		"2 3\n1 1 3\n1 2 -2\n2 1 -2\n":               want,
		"c qbsolv\np qubo 0 2 1 1\n0 0 3\n0 1 -4\n":  want,
		market + "symmetric\n2 2 2\n1 1 3\n2 1 -2\n": want,
		market + "general\n2 2 2\n1 1 3\n1 2 -4\n":   want,
		"2 2\n1 1 0.3\n2 1 -0.25\n":                  "{2 [{0 0 3} {0 1 -5}]} 1",
		"":                                           "q:1: expected the header",
		"0 0 3\n0 1 -4\n":                            "q:1: expected the header",
		"2 2\n1 1 3\n":                               "q:1: the header says 2 entries, but the file has 1",
		"2 1\n1 1 3\n2 2 3\n":                        "q:3: the header says 1 entries",
		"2 2\n1 2 3\n1 2 3\n":                        "q:3: line 2 gave the entry 1 2 already",
		"2 1\n0 1 3\n":                               "q:2: variable 0 is outside",
		"2 1\n1 2\n":                                 "q:2: an entry is two variables and a weight",
		"3 3\n1 2 1\n2 1 1\n1 3 1\n":                 "neither one triangle nor",
	} {
		file, err := reductions.ReadQUBO(strings.NewReader(text), "q", nil)
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprint(file.Function, file.Precision)
		}
		if !strings.Contains(got, want) {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}
