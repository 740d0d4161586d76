package solvers_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/minsum/minsum/internal/papertest"
	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/solvers"
	"github.com/minsum/minsum/spec"
)

// cover is the vertex cover of a graph whose vertices are shuffled. Its test is given u < v.
func cover(n int, adjacent func(u, v int) bool) *spec.Instance {
	vertex := rand.New(rand.NewPCG(1, 1)).Perm(n)
	return papertest.Formula(n, 1, func(i, j int) int64 {
		if adjacent(min(vertex[i], vertex[j]), max(vertex[i], vertex[j])) {
			return int64(n)
		}
		return 0
	})
}

func TestTightProgramDecidesOneCluster(t *testing.T) {
	for name, graph := range map[string]struct {
		in      *spec.Instance
		optimum int64
	}{
		"path":        {cover(2000, func(u, v int) bool { return v == u+1 }), 1000},
		"grid":        {cover(900, func(u, v int) bool { return v == u+1 && v%30 > 0 || v == u+30 }), 450},
		"binary tree": {cover(1023, func(u, v int) bool { return u == (v-1)/2 }), 341},
	} {
		for _, gap := range []float64{0, 0.01} {
			c := solveChecked(t, graph.in, solvers.Options{Gap: gap})
			if c.Cost != graph.optimum || c.LowerBound != graph.optimum || c.Dual == nil || c.Relaxation != nil || c.PrimalDual {
				t.Errorf("%s at a gap of %v: got [%d, %d], want %d from a dual alone", name, gap, c.LowerBound, c.Cost, graph.optimum)
			}
		}
	}
}

func TestSearchEndsWithinTheGapOfTheDual(t *testing.T) {
	// The LP leaves the triangle's vertices at ½, and its value rounds up to the optimum.
	in := cover(303, func(u, v int) bool { return v == u+1 && v != 3 || v == 2 })
	var last solvers.Progress
	c := solveChecked(t, in, solvers.Options{Progress: func(now solvers.Progress) { last = now }})
	testkit.Equal(t, "the cost", c.Cost, 152)
	testkit.Equal(t, "the bound", c.LowerBound, 152)
	testkit.Equal(t, "the last bound told", last.LowerBound, 152)
	testkit.Equal(t, "the reason to stop", last.Stop, "")
}

func TestStartWinsATieWithTheProgram(t *testing.T) {
	edge := cover(2, func(int, int) bool { return true })
	for _, start := range [][]int{{0, spec.Outlier}, {spec.Outlier, 0}} {
		if c := solveChecked(t, edge, solvers.Options{Start: start}); !slices.Equal(c.Labels, start) {
			t.Errorf("got %v from %v", c.Labels, start)
		}
	}
}
