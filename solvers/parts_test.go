package solvers_test

import (
	"testing"

	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/solvers"
	"github.com/minsum/minsum/spec"
)

func TestPartsRefuseWhatTheyCannotSearch(t *testing.T) {
	in := testkit.Must(spec.FromMatrix([][]int64{{0, 4}, {4, 0}}, 1, []int64{5, 6}))
	_, _, err := solvers.Split(t.Context(), in, solvers.Part{}, 0, solvers.Options{})
	testkit.FailsWith(t, err, "at least one part")
	_, _, err = solvers.Split(t.Context(), in, solvers.Part{}, 2, solvers.Options{Checkpoint: new(solvers.Checkpoint)})
	testkit.FailsWith(t, err, "no checkpoint")
	for _, part := range []solvers.Part{{Path: []spec.Decision{{}}}, {Path: []spec.Decision{{I: 2}}, Labels: []int{0, 0}}} {
		_, err := solvers.SolvePart(t.Context(), in, part, solvers.Options{})
		testkit.FailsWith(t, err, "a path needs labels")
	}
}
