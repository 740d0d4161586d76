package spec_test

import (
	"errors"
	"math"
	"testing"

	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
)

func TestBadInstancesAreRefused(t *testing.T) {
	w := testkit.Must(spec.Formula(2, constant(3)))
	for want, err := range map[string]error{
		"k is 0":            errorOf(spec.New(w, 0, []int64{1, 1}, 0)),
		"1 penalties for 2": errorOf(spec.New(w, 1, []int64{1}, 0)),
		"precision 301":     errorOf(spec.New(w, 1, []int64{1, 1}, spec.MaxPrecision+1)),
		"precision -301":    errorOf(spec.New(w, 1, []int64{1, 1}, -spec.MaxPrecision-1)),
		"row 0":             errorOf(spec.FromMatrix([][]int64{{}}, 1, []int64{1})),
	} {
		expectError(t, err, want)
	}
	for penalty, want := range map[int64]error{spec.MaxTotal - 4: nil, spec.MaxTotal - 3: spec.ErrOverflow, math.MaxInt64: spec.ErrOverflow} {
		if _, err := spec.New(w, 1, []int64{1, penalty}, 0); !errors.Is(err, want) {
			t.Errorf("penalty %d: got %v, want %v", penalty, err, want)
		}
	}
}

func TestAnInstanceSharesNoMemoryWithItsCaller(t *testing.T) {
	rows, penalties := [][]int64{{0, 3}, {3, 0}}, []int64{5, 6}
	matrix := testkit.Must(spec.FromMatrix(rows, 1, penalties))
	points := testkit.Must(spec.New(testkit.Must(spec.Points(rows, spec.Manhattan)), 1, penalties, 0))
	before := matrix.Hash() + points.Hash()
	rows[0][1], penalties[0], matrix.Penalties()[1], points.Weights().Point(1)[0] = 9, 9, 9, 9
	if matrix.Hash()+points.Hash() != before {
		t.Error("an instance has changed")
	}
}

func TestHashCoversEveryPart(t *testing.T) {
	points := func(distance spec.Distance, rows ...[]int64) *spec.Weights {
		return testkit.Must(spec.Points(rows, distance))
	}
	pair := func(i, j int) *spec.Weights {
		rows := [][]int64{{0, 0, 0}, {0, 0, 0}, {0, 0, 0}}
		rows[i][j], rows[j][i] = 1, 1
		return testkit.Must(spec.Matrix(rows))
	}
	seen := map[string]string{}
	add := func(name string, w *spec.Weights, k, precision int, penalties ...int64) {
		hash := testkit.Must(spec.New(w, k, penalties, precision)).Hash()
		if other, found := seen[hash]; found {
			t.Errorf("%q and %q have the same hash", name, other)
		}
		seen[hash] = name
	}
	add("nothing", points(spec.Euclidean), 1, 0)
	add("a matrix", pair(0, 1), 1, 0, 1, 1, 1)
	add("another column", pair(0, 2), 1, 0, 1, 1, 1)
	add("another row", pair(1, 2), 1, 0, 1, 1, 1)
	add("k", pair(0, 1), 2, 0, 1, 1, 1)
	add("precision", pair(0, 1), 1, 1, 1, 1, 1)
	add("a penalty", pair(0, 1), 1, 0, 1, 1, 2)
	for _, distance := range distances {
		add(string(distance), points(distance, []int64{0, 0}, []int64{3, 4}), 1, 0, 1, 1)
	}
	add("a coordinate", points(spec.Euclidean, []int64{0, 0}, []int64{3, 5}), 1, 0, 1, 1)
}

// Saved certificates depend on these bytes, which docs/certificates.md lists.
func TestHashIsStable(t *testing.T) {
	rows := [][]int64{{0, 3}, {3, 0}}
	for want, w := range map[string]*spec.Weights{
		"sha256:f60f29d8abbeba912508b11e079a642e9bf320a7612692d72de95eff60372844": testkit.Must(spec.Matrix(rows)),
		"sha256:aac17eb82a5be6c5342211295554bfd4aa16681ee52bb4530b97066846875fc6": testkit.Must(spec.Points(rows, spec.Euclidean)),
	} {
		if got := testkit.Must(spec.New(w, 1, []int64{5, 6}, -2)).Hash(); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
