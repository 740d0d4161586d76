package cli

import (
	"fmt"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/reductions"
)

const pawGraph = "p edge 4 4\ne 1 2\ne 2 3\ne 1 3\ne 3 4\n"

func graphOf(text string) *reductions.Graph {
	return testkit.Must(reductions.ReadGraph(strings.NewReader(text), "graph")).Graph
}

// solvedReduction requires a decided result, and numbers its witness from 0.
func solvedReduction(t *testing.T, graph string, args ...string) reduceJSON {
	t.Helper()
	args = append([]string{"reduce", args[0], "-", "--solve", "--json"}, args[1:]...)
	result := decodeJSON[reduceJSON](t, runWith(t.Context(), graph, args...).expect(t, exitDone))
	for i := range result.Witness {
		result.Witness[i]--
	}
	return result
}

func expectCliqueNumber(t *testing.T, graph string, largest int) {
	t.Helper()
	for size := largest; size <= largest+1; size++ {
		got := solvedReduction(t, graph, "clique", "--size", strconv.Itoa(size))
		if got.Answer == nil || *got.Answer != (size == largest) {
			t.Fatalf("size %d: got %+v, and the clique number is %d", size, got, largest)
		}
		if err := graphOf(graph).CheckClique(got.Witness, size); *got.Answer && err != nil {
			t.Errorf("size %d: witness %v: %v", size, got.Witness, err)
		}
	}
}

func expectCoverNumber(t *testing.T, graph string, smallest int) {
	t.Helper()
	got := solvedReduction(t, graph, "vertex-cover")
	if err := graphOf(graph).CheckCover(got.Witness); err != nil || got.Size == nil || *got.Size != smallest || len(got.Witness) != smallest {
		t.Errorf("got %+v, %v; a minimum cover has size %d", got, err, smallest)
	}
}

func TestReduceSolvesThePublishedGraphs(t *testing.T) {
	published := func(t *testing.T, name string) string { return fileContent(t, testkit.Shared(t, "data/graphs/"+name)) }
	for name, largest := range map[string]int{"johnson8-2-4.clq": 4, "hamming6-4.clq": 4, "myciel4.col": 2, "queen5_5.col": 5} {
		t.Run(name, func(t *testing.T) { expectCliqueNumber(t, published(t, name), largest) })
	}
	expectCoverNumber(t, published(t, "myciel4.col"), 12)
	expectCoverNumber(t, published(t, "queen5_5.col"), 20)
}

func TestReduceAgreesWithEnumeration(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 40 {
		n, density := 1+rng.IntN(11), rng.Float64()
		var edges []string
		for v := range n {
			for u := range v {
				if rng.Float64() < density {
					edges = append(edges, fmt.Sprintf("%d %d\n", u+1, v+1))
				}
			}
		}
		graph := fmt.Sprintf("p td %d %d\n%s", n, len(edges), strings.Join(edges, ""))
		g, largest, smallest := graphOf(graph), 0, n
		for set := range uint(1) << n {
			var vertices []int
			for rest := set; rest != 0; rest &= rest - 1 {
				vertices = append(vertices, bits.TrailingZeros(rest))
			}
			if g.CheckClique(vertices, len(vertices)) == nil {
				largest = max(largest, len(vertices))
			}
			if g.CheckCover(vertices) == nil {
				smallest = min(smallest, len(vertices))
			}
		}
		t.Run(fmt.Sprint(g), func(t *testing.T) {
			expectCliqueNumber(t, graph, largest)
			expectCoverNumber(t, graph, smallest)
		})
	}
}

func TestReducePrintsAndSaves(t *testing.T) {
	graph, saved := tempFile(t, "paw.clq", pawGraph), filepath.Join(t.TempDir(), "instance.json")
	run(t, "reduce", "clique", graph, "--size", "3", "--solve").expect(t, exitDone, "yes", "1 2 3")
	run(t, "reduce", "clique", graph, "--size", "9", "--solve").expect(t, exitDone, "no: the bound is above")
	run(t, "reduce", "vertex-cover", graph, "--solve").expect(t, exitDone, "a minimum cover has size 2")
	run(t, "reduce", "vertex-cover", graph).expect(t, exitDone, "--solve answers the question")
	runWith(t.Context(), "p td 2 2\n1 2\n2 1\n", "reduce", "vertex-cover", "-").expect(t, exitDone, "note: merged repeated edges")
	expectCoverNumber(t, "p td 0 0\n", 0)

	reduced := decodeJSON[reduceJSON](t, run(t, "reduce", "clique", graph, "--size", "3", "--out", saved, "--json").expect(t, exitDone))
	solved := answerOf(t, exitDone, "solve", saved, "--algorithm", "exact")
	if reduced.Status != "reduced" || reduced.Answer != nil || solved.Cost.String() != fmt.Sprint(*reduced.Threshold) {
		t.Errorf("reduce gave %+v, and its instance has the optimum %s", reduced, solved.Cost)
	}
}

func TestReduceRefusesBadUse(t *testing.T) {
	graph, looped := tempFile(t, "paw.clq", pawGraph), tempFile(t, "loop.gr", "p td 2 1\n2 2\n")
	for want, args := range map[string][]string{
		`unknown problem "matching"`:       {"matching", graph},
		"colouring needs --size":           {"colouring", graph},
		"0 colours":                        {"colouring", graph, "--size", "0"},
		"has no colouring":                 {"colouring", looped, "--size", "2"},
		"needs --solve":                    {"max-cut", graph, "--certificate", "proof.json"},
		"signed: modularity needs weights": {"modularity", tempFile(t, "signed", "2 1\n1 2 -1\n")},
		"needs an edge":                    {"modularity", tempFile(t, "bare", "p td 2 0\n")},
		"once or twice":                    {"modularity", looped},
		"--format is for graphs":           {"qubo", graph, "--format", "edges"},
		"paw.clq:1: expected":              {"qubo", graph},
		"--precision is -1":                {"max-cut", graph, "--precision", "-1"},
		"clique needs --size":              {"clique", graph},
		"takes no --size":                  {"vertex-cover", graph, "--size", "2"},
		"clique size 0":                    {"clique", graph, "--size", "0"},
		"GRAPH":                            {"vertex-cover"},
		"missing.gr":                       {"vertex-cover", "missing.gr"},
		"bad.gr:2: vertex 3":               {"vertex-cover", tempFile(t, "bad.gr", "p td 2 1\n1 3\n")},
		"vertex 2 has a loop":              {"vertex-cover", looped},
		"overwrite the input":              {"vertex-cover", graph, "--out", graph},
	} {
		run(t, append([]string{"reduce"}, args...)...).expect(t, exitBadInput, want)
	}
}

func TestReduceOutOfTimeGivesNoAnswer(t *testing.T) {
	// No search, so only the trivial bound, which cannot settle a five-cycle.
	graph := tempFile(t, "cycle.gr", "p td 5 5\n1 2\n2 3\n3 4\n4 5\n5 1\n")
	for _, args := range [][]string{{"clique", graph, "--size", "3"}, {"vertex-cover", graph}, {"max-cut", graph}} {
		args = append([]string{"reduce", "--solve", "--json", "--time-limit", "1ns"}, args...)
		if got := decodeJSON[reduceJSON](t, run(t, args...).expect(t, exitUndecided)); got.Status != "undecided" || got.Answer != nil || got.Size != nil {
			t.Errorf("%q gave %+v", args, got)
		}
	}
}

func TestReduceMaxCutKeepsItsProof(t *testing.T) {
	// A triangle loses its lightest edge, and vertex 5 is isolated.
	const edges = "5 4 J\n1 2 5\n2 3 7\n1 3 2\n3 4 10\n"
	folder := t.TempDir()
	out, instance, proof := filepath.Join(folder, "out.json"), filepath.Join(folder, "instance.json"), filepath.Join(folder, "proof.json")
	got := solvedReduction(t, edges, "max-cut", "--out", out, "--instance", instance, "--certificate", proof)
	g := testkit.Must(reductions.ReadWeightedGraph(strings.NewReader(edges), "edges")).Graph
	if got.Cut != "22" || got.UpperBound != "22" || testkit.Must(g.Cut(got.Witness)) != 22 {
		t.Errorf("got %+v, and the maximum cut is 22", got)
	}
	run(t, "verify", out, proof, "--strict").expect(t, exitDone)
	run(t, "verify", instance, proof, "--strict").expect(t, exitDone)
}

func TestReduceColouring(t *testing.T) {
	const cycle = "p td 5 5\n1 2\n2 3\n3 4\n4 5\n5 1\n"
	if got := solvedReduction(t, cycle, "colouring", "--size", "2"); *got.Answer {
		t.Errorf("two colours: got %+v", got)
	}
	if got := solvedReduction(t, cycle, "colouring", "--size", "3"); !*got.Answer || graphOf(cycle).CheckColouring(got.Witness, 3) != nil {
		t.Errorf("three colours: got %+v", got)
	}
}

func TestReduceAnswersInTheSourcesTerms(t *testing.T) {
	const triangles = "*Vertices 6\n*Edges\n1 2\n2 3\n1 3\n3 4\n4 5\n5 6\n4 6\n"
	for _, c := range []struct{ problem, file, value, exact, witness string }{
		{"max-cut", "3 3\n1 2 -1.5\n2 3 0.25\n1 3 1\n", "1.25", "5/4", "[1 2] [3]"},
		{"qubo", "3 5\n1 1 -1.5\n2 2 -1\n3 3 1\n1 2 1\n1 3 -0.75\n", "-2", "-2", "[1 0 1]"},
		{"partition", "4\n2 -6 -2\n4 -2\n-2\n", "4", "4", "[1 2 2 3]"},
		{"modularity", triangles, "0.357142857142857", "5/14", "[1 1 1 2 2 2]"},
		{"bisection", "5 5\n1 2 3\n2 3 2\n3 4 2.5\n4 5 4\n1 5 -1\n", "1", "1", "[1 2] [3 4 5]"},
	} {
		t.Run(c.problem, func(t *testing.T) {
			folder := t.TempDir()
			out, instance, proof := filepath.Join(folder, "out.json"), filepath.Join(folder, "instance.json"), filepath.Join(folder, "proof.json")
			got := decodeJSON[reduceJSON](t, runWith(t.Context(), c.file,
				"reduce", c.problem, "-", "--solve", "--json", "--out", out, "--instance", instance, "--certificate", proof).expect(t, exitDone))
			if string(got.Value) != c.value || got.Bound != got.Value || got.ExactValue != c.exact || !strings.Contains(c.witness, fmt.Sprint(got.Witness)) {
				t.Errorf("got %+v, want %s with %s", got, c.exact, c.witness)
			}
			run(t, "verify", out, proof, "--strict").expect(t, exitDone)
			run(t, "verify", instance, proof, "--strict").expect(t, exitDone)
		})
	}
}

func TestReduceRoundsOnlyIfAsked(t *testing.T) {
	graph := tempFile(t, "floats", "0 1 0.1234567890123456789012\n1 2 -0.5\n")
	run(t, "reduce", "max-cut", graph).expect(t, exitBadInput, "--precision 17")
	run(t, "reduce", "max-cut", graph, "--precision", "4", "--solve").expect(t, exitDone, "rounded 1 weights", "weighs 0.1235")
}

func TestAnOpenBoundIsRoundedOutwards(t *testing.T) {
	got := fmt.Sprint(decimalOf(big.NewRat(1, 3), 1), " ", decimalOf(big.NewRat(2, 3), -1), " ", decimalOf(big.NewRat(-1, 3), -1), " ", decimalOf(big.NewRat(1, 8), 1))
	if got != "0.333333333333334 0.666666666666666 -0.333333333333334 0.125" {
		t.Errorf("got %s", got)
	}
}
