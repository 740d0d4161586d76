package reductions_test

import (
	"context"
	"errors"
	"fmt"
	"iter"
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
	graph      = *reductions.Graph
	graphAudit = reductions.Audit[graph]
)

var limits = reductions.GraphLimits{Exhaustive: 4, Random: 7}

func whole[T int | int64](value T) *big.Rat { return big.NewRat(int64(value), 1) }

func auditOf(
	source reductions.Source[graph], forward func(g graph, size int) (*spec.Instance, reductions.Contract), back func(g graph, size int, labels []int) []int,
) graphAudit {
	return graphAudit{Source: source, Reduction: reductions.Reduction[graph]{
		Forward: func(_ context.Context, g graph, size int64) (*spec.Instance, reductions.Contract, error) {
			in, contract := forward(g, int(size))
			return in, contract, nil
		},
		Back: func(_ context.Context, g graph, size int64, labels []int) ([]int, error) {
			return back(g, int(size), labels), nil
		},
	}}
}

func hasIsolatedVertex(g graph) bool {
	touched := map[int]bool{}
	for _, e := range g.Edges() {
		touched[e.U], touched[e.V] = true, true
	}
	return len(touched) < g.N()
}

// audits returns a sound reduction for each source and contract, but for the named fault.
func audits(fault string) map[string]graphAudit {
	unless := func(name string, sound, faulty int64) int64 {
		if fault == name {
			return faulty
		}
		return sound
	}
	decision := func(in *spec.Instance, threshold int64, err error) (*spec.Instance, reductions.Contract) {
		return testkit.Must(in, err), reductions.Threshold{Cost: whole(threshold + unless("threshold", 0, 1))}
	}
	coverBack := func(g graph, _ int, labels []int) []int { return reductions.VertexCover{}.Back(g, labels) }
	return map[string]graphAudit{
		"clique": auditOf(reductions.CliqueSource(limits), func(g graph, size int) (*spec.Instance, reductions.Contract) {
			return decision(reductions.Clique{}.Forward(g, size))
		}, reductions.Clique{}.Back),
		"colouring": auditOf(reductions.ColouringSource(limits), func(g graph, size int) (*spec.Instance, reductions.Contract) {
			return decision(reductions.Colouring{}.Forward(g, int(unless("three colours", int64(size), int64(min(size, 3))))))
		}, reductions.Colouring{}.Back),
		"max-cut": auditOf(reductions.MaxCutSource(limits), func(g graph, _ int) (*spec.Instance, reductions.Contract) {
			offset := g.TotalWeight()
			if g.M() > 1 && hasIsolatedVertex(g) {
				offset += unless("isolated", 0, 1)
			}
			return testkit.Must(reductions.MaxCut{}.Forward(g)), reductions.Affine{Scale: whole(-1), Offset: whole(offset)}
		}, func(g graph, _ int, labels []int) []int {
			if labels[0] != 0 && fault == "numbering" {
				panic("the first vertex is in cluster 0")
			}
			return reductions.MaxCut{}.Back(g, labels)
		}),
		"vertex cover": auditOf(reductions.VertexCoverSource(limits), func(g graph, _ int) (*spec.Instance, reductions.Contract) {
			return testkit.Must(reductions.VertexCover{}.Forward(g)),
				reductions.LReduction{Alpha: big.NewRat(1, unless("alpha", 1, 2)), Beta: big.NewRat(1, unless("beta", 1, 2))}
		}, coverBack),
		"independent set": auditOf(reductions.IndependentSetSource(limits), func(g graph, size int) (*spec.Instance, reductions.Contract) {
			yes := int64(3 * (g.N() - size))
			return testkit.Must(completed(g, 1, 100, 0, 3)), reductions.Gap{Yes: whole(yes), No: whole(yes + unless("gap", 3, 4))}
		}, func(g graph, size int, labels []int) []int {
			set := reductions.Clique{}.Back(g, size, labels)
			return set[:unless("short set", int64(len(set)), int64(min(len(set), 2)))]
		}),
	}
}

func TestSoundReductionsPassTheAudit(t *testing.T) {
	for name, audit := range audits("") {
		covered, err := audit.Run(t.Context(), reductions.Campaign[graph]{Random: 50})
		if want := (reductions.Coverage{Passed: 75 + 50, Listed: 75}); covered != want || err != nil {
			t.Errorf("%s: got %+v, %v", name, covered, err)
		}
	}
}

func TestAuditCatchesAndShrinksEachFault(t *testing.T) {
	for fault, want := range map[string]struct {
		audit           string
		broken          reductions.Promise
		vertices, edges int
	}{
		"threshold":     {"colouring", reductions.KeepsOptimum, 2, 1},
		"three colours": {"colouring", reductions.KeepsOptimum, 7, 15},
		"isolated":      {"max-cut", reductions.KeepsOptimum, 5, 2},
		"numbering":     {"max-cut", reductions.BackRuns, 1, 0},
		"alpha":         {"vertex cover", reductions.KeepsOptimum, 2, 1},
		"beta":          {"vertex cover", reductions.KeepsWitness, 1, 0},
		"gap":           {"independent set", reductions.KeepsOptimum, 2, 1},
		"short set":     {"independent set", reductions.KeepsWitness, 3, 0},
	} {
		audit := audits(fault)[want.audit]
		audit.Source.Every = nil // or the smallest would come first
		for seed := range uint64(5) {
			_, err := audit.Run(t.Context(), reductions.Campaign[graph]{Seed: seed, Random: 5000})
			failure, found := errors.AsType[*reductions.Failure[graph]](err)
			// A fault of the contract may first show on the way back.
			if !found || failure.Broken != want.broken && fault != "threshold" || failure.Input.N() > want.vertices || failure.Input.M() > want.edges {
				t.Errorf("%s, seed %d: got %v", fault, seed, err)
			}
		}
	}
}

func TestAnInstancePastALimitIsUndecided(t *testing.T) {
	_, tooMany := spec.Tabulate(spec.MaxMatrixObjects+1, nil)
	_, tooHeavy := spec.FromMatrix([][]int64{{0}}, 1, []int64{spec.MaxTotal + 1})
	for _, limit := range []error{tooMany, tooHeavy} {
		audit := audits("")["clique"]
		audit.Reduction.Forward = func(context.Context, graph, int64) (*spec.Instance, reductions.Contract, error) {
			return nil, nil, limit
		}
		covered, err := audit.Run(t.Context(), reductions.Campaign[graph]{Random: 5})
		if _, failed := errors.AsType[*reductions.Failure[graph]](err); failed || !errors.Is(err, limit) || covered.Passed != 0 || covered.Undecided != 80 {
			t.Errorf("got %+v, %v", covered, err)
		}
		err = reductions.Property(func(graph) error { return limit }).Bytes(nil)
		if _, failed := errors.AsType[*reductions.Counterexample](err); failed || !errors.Is(err, reductions.ErrTooLarge) {
			t.Errorf("a property gave %v", err)
		}
	}
}

func TestAFlakyReductionIsNotShrunk(t *testing.T) {
	audit, calls := audits("")["max-cut"], 0
	sound := audit.Reduction.Forward
	audit.Reduction.Forward = func(ctx context.Context, g graph, size int64) (*spec.Instance, reductions.Contract, error) {
		if calls++; calls == 20 {
			return nil, nil, errors.New("a race")
		}
		return sound(ctx, g, size)
	}
	_, err := audit.Run(t.Context(), reductions.Campaign[graph]{})
	if failure, found := errors.AsType[*reductions.Failure[graph]](err); !found || !failure.Flaky || failure.Input.N() != 4 {
		t.Errorf("got %v", err)
	}
}

func FuzzAudits(f *testing.F) {
	f.Add([]byte{6, 200, 128, 3, 250, 17, 99})
	f.Add([]byte{0, 0, 0})
	f.Fuzz(func(t *testing.T, data []byte) {
		for name, audit := range audits("") {
			if err := audit.Bytes(t.Context(), data); err != nil {
				t.Fatalf("%s: %v", name, err)
			}
		}
	})
}

// A source of one's own: split numbers into two sides, to make the product of
// their sums as high as can be. The reduction is right but for its scale,
// which should be −1.
func ExampleAudit() {
	product := func(numbers, side []int) (int64, error) {
		sums := map[bool]int64{}
		for i, number := range numbers {
			sums[slices.Contains(side, i)] += int64(number)
		}
		return sums[true] * sums[false], nil
	}
	partition := reductions.Source[[]int]{
		Maximise: true,
		Value:    product,
		Generate: func(rng *rand.Rand) []int { return rng.Perm(9)[:1+rng.IntN(6)] },
		Optimum: func(numbers []int) (best int64, _ error) {
			for set := range 1 << len(numbers) {
				var sums [2]int64
				for i, number := range numbers {
					sums[set>>i&1] += int64(number)
				}
				best = max(best, sums[0]*sums[1])
			}
			return best, nil
		},
		Shrink: func(numbers []int) iter.Seq[[]int] {
			var simpler [][]int
			for i, number := range numbers {
				simpler = append(simpler, slices.Concat(numbers[:i], numbers[i+1:]))
				if number > 1 {
					simpler = append(simpler, slices.Concat(numbers[:i], []int{1}, numbers[i+1:]))
				}
			}
			return slices.Values(simpler)
		},
	}
	forward := func(_ context.Context, numbers []int, _ int64) (*spec.Instance, reductions.Contract, error) {
		weights, err := spec.Formula(len(numbers), func(i, j int) int64 { return int64(numbers[i] * numbers[j]) })
		if err != nil {
			return nil, nil, err
		}
		in, err := spec.New(weights, 2, spec.Uniform(len(numbers), weights.Total()+1), 0)
		return in, reductions.Affine{Scale: big.NewRat(-2, 1), Offset: big.NewRat(weights.Total(), 1)}, err
	}
	audit := reductions.Audit[[]int]{Source: partition, Reduction: reductions.Reduction[[]int]{Forward: forward}}
	_, err := audit.Run(context.Background(), reductions.Campaign[[]int]{Seed: 1})
	if failure, found := errors.AsType[*reductions.Failure[[]int]](err); found {
		fmt.Println(failure.Input, failure.Broken)
	}
	// Output: [1 1 1] contract
}

func TestAnLReductionsConstantsMayNotGrow(t *testing.T) {
	for name, alpha := range map[string]func(graph) int{"fixed": func(graph) int { return 9 }, "growing": graph.N} {
		audit := auditOf(reductions.VertexCoverSource(limits), func(g graph, _ int) (*spec.Instance, reductions.Contract) {
			return testkit.Must(reductions.VertexCover{}.Forward(g)), reductions.LReduction{Alpha: whole(alpha(g)), Beta: whole(1)}
		}, func(g graph, _ int, labels []int) []int { return reductions.VertexCover{}.Back(g, labels) })
		_, err := audit.Run(t.Context(), reductions.Campaign[graph]{})
		single := audit.Check(t.Context(), testkit.Must(reductions.NewGraph(9, nil)))
		for _, err := range []error{err, single} {
			if strings.Contains(fmt.Sprint(err), "must be constants") != (name == "growing") || name == "fixed" && err != nil {
				t.Errorf("%s: %v", name, err)
			}
		}
	}
}

func TestSourcesOfNumbersKnowTheirOptima(t *testing.T) {
	terms := reductions.Weighted{N: 3, Terms: []reductions.Term{{U: 0, V: 1, Weight: 5}, {U: 0, V: 2, Weight: -4}, {U: 1, V: 2, Weight: -3}}}
	cnf := reductions.CNF{N: 2, Clauses: [][]int{{1}, {-1}, {-1, 2}, {-2}}}
	cut, qubo, sat := reductions.SignedMaxCutSource(limits), reductions.QUBOSource(limits), reductions.MaxSATSource(limits, 3)
	got := []int64{
		testkit.Must(cut.Optimum(terms)), testkit.Must(cut.Value(terms, []int{0})),
		testkit.Must(qubo.Optimum(terms)), testkit.Must(qubo.Value(terms, []int{1, 1, 1})),
		testkit.Must(sat.Optimum(cnf)), testkit.Must(sat.Value(cnf, []int{1, 0})),
	}
	if want := []int64{2, 1, -4, -2, 3, 2}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if _, err := qubo.Value(terms, []int{0, 2, 1}); err == nil {
		t.Error("a witness with a 2 has a value")
	}
}
