package spec_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
)

func errorOf[T any](_ T, err error) error { return err }

func expectError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want an error with %q", err, want)
	}
}

func constant(weight int64) func(i, j int) int64 { return func(int, int) int64 { return weight } }

func TestBadWeightsAreRefused(t *testing.T) {
	for want, err := range map[string]error{
		"row 1 has 1 weights":        errorOf(spec.Matrix([][]int64{{0, 1}, {1}})),
		"weight (1,1) is 2":          errorOf(spec.Matrix([][]int64{{0, 1}, {1, 2}})),
		"(0,1) is 1, but (1,0) is 2": errorOf(spec.Matrix([][]int64{{0, 1}, {2, 0}})),
		"10001 objects":              errorOf(spec.Matrix(make([][]int64, spec.MaxMatrixObjects+1))),
		"-1 objects":                 errorOf(spec.Formula(-1, constant(0))),
		"131073 objects":             errorOf(spec.Formula(spec.MaxObjects+1, constant(0))),
	} {
		expectError(t, err, want)
	}
}

func TestWeightsNearOverflow(t *testing.T) {
	if w, err := spec.Formula(2, constant(spec.MaxTotal)); err != nil || w.Total() != spec.MaxTotal {
		t.Errorf("at the limit: %v", err)
	}
	for name, err := range map[string]error{
		"one weight":       errorOf(spec.Formula(2, constant(spec.MaxTotal+1))),
		"a sum":            errorOf(spec.Formula(3, constant(spec.MaxTotal/3+1))),
		"a sum that wraps": errorOf(spec.Formula(9, constant(1<<62))),
	} {
		if !errors.Is(err, spec.ErrOverflow) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

// A small formula is stored, and a large one is called on demand.
func TestFormulaIsSymmetricAtAnySize(t *testing.T) {
	for _, n := range []int{6, 2049} {
		w := testkit.Must(spec.Formula(n, func(i, j int) int64 { return int64(10*i + j) }))
		row := make([]int64, 4)
		if w.Span(3, 1, row); !slices.Equal(row, []int64{13, 23, 0, 34}) || w.At(5, 2) != 25 || w.N() != n {
			t.Errorf("%d objects: row %v, w(5,2) = %d", n, row, w.At(5, 2))
		}
	}
}

func TestSelect(t *testing.T) {
	points := testkit.Must(spec.Points([][]int64{{0}, {1}, {5}}, spec.Manhattan))
	for _, w := range []*spec.Weights{points, testkit.Must(spec.Formula(3, points.At))} {
		chosen, row := testkit.Must(w.Select([]int{2, 0, 2, 1})), make([]int64, 4)
		if chosen.Span(0, 0, row); !slices.Equal(row, []int64{0, 5, 0, 4}) || chosen.Distance() != w.Distance() {
			t.Errorf("got the row %v and the distance %q", row, chosen.Distance())
		}
		expectError(t, errorOf(w.Select([]int{3})), "object 3")
		expectError(t, errorOf(w.Select([]int{-1})), "object -1")
	}
}
