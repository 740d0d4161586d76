package reductions_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/reductions"
)

// paw is the triangle 0 1 2, with 3 joined to 2.
func paw() *reductions.Graph {
	return testkit.Must(reductions.NewGraph(4, []reductions.Edge{{U: 0, V: 1}, {U: 2, V: 1}, {U: 0, V: 2}, {U: 2, V: 3}, {U: 1, V: 0}}))
}

func TestCliqueLabelsCostTheThreshold(t *testing.T) {
	var reduction reductions.Clique
	for _, clique := range [][]int{{3}, {2, 3}, {0, 1, 2}} {
		in, threshold, err := reduction.Forward(paw(), len(clique))
		if err != nil {
			t.Fatal(err)
		}
		if err := in.Weights().CheckMetric(t.Context()); err != nil {
			t.Error(err)
		}
		labels := testkit.Must(reduction.Labels(paw(), clique))
		if cost := testkit.Must(in.Cost(labels)); cost != threshold || !slices.Equal(reduction.Back(paw(), len(clique), labels), clique) {
			t.Errorf("%v gives labels %v of cost %d, against the threshold %d", clique, labels, cost, threshold)
		}
	}
}

func errorOf[T *reductions.Graph | []int](_ T, err error) error { return err }

func TestBadGraphsAndWitnessesAreRefused(t *testing.T) {
	_, _, noSize := reductions.Clique{}.Forward(paw(), 0)
	for want, err := range map[string]error{
		"-1 vertices is outside":            errorOf(reductions.NewGraph(-1, nil)),
		"10001 vertices is outside":         errorOf(reductions.NewGraph(reductions.MaxVertices+1, nil)),
		"edge 1-1 does not join":            errorOf(reductions.NewGraph(2, []reductions.Edge{{U: 1, V: 1}})),
		"edge 0-2 does not join":            errorOf(reductions.NewGraph(2, []reductions.Edge{{U: 0, V: 2}})),
		"clique size 0":                     noSize,
		"vertices 0 and 3 are not adjacent": errorOf(reductions.Clique{}.Labels(paw(), []int{0, 3})),
		"vertex 2 is listed twice":          paw().CheckClique([]int{2, 2}, 2),
		"there are 2 vertices, not 3":       paw().CheckClique([]int{0, 1}, 3),
		"edge 0-1 is not covered":           errorOf(reductions.VertexCover{}.Labels(paw(), []int{2})),
		"4 is not among the 4 vertices":     paw().CheckCover([]int{0, 2, 4}),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
