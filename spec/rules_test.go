package spec_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
)

// Weights are stored for the smaller sizes, and worked out on demand for the last.
func TestWhatIsPaidAndTheFloor(t *testing.T) {
	for _, n := range []int{0, 5, 600, 2049} {
		rng, r := rand.New(rand.NewPCG(1, 0)), spec.Rules{Radius: 40}
		points, penalties := make([][]int64, n), make([]int64, n)
		for i := range n {
			points[i], penalties[i], r.Masses = []int64{rng.Int64N(100)}, rng.Int64N(9)-4, append(r.Masses, rng.Int64N(4))
		}
		stated := testkit.Must(spec.New(testkit.Must(spec.Points(points, spec.Manhattan)), 2, penalties, 0))
		in, row := testkit.Must(stated.With(r)), make([]int64, n)
		var floor int64
		for i := range n {
			in.Weights().Span(i, 0, row)
			for j := range i {
				want := r.Masses[i] * r.Masses[j] * (stated.Weight(i, j) - r.Radius)
				if floor += min(want, 0); row[j] != want || in.Weight(j, i) != want || row[i] != 0 {
					t.Fatalf("n = %d: %d and %d pay %d, want %d", n, i, j, row[j], want)
				}
			}
			floor += min(r.Masses[i]*penalties[i], 0)
		}
		stopped, stop := context.WithCancel(t.Context())
		stop()
		if _, err := in.FloorContext(stopped); !errors.Is(err, context.Canceled) {
			t.Errorf("n = %d: a stopped sum gave %v", n, err)
		}
		if in.Floor() != floor || !in.Signed() || in.Plain() || in.Stated() != stated {
			t.Errorf("n = %d: the floor is %d, want %d; or the instance passes for unsigned", n, in.Floor(), floor)
		}
	}
}

func TestBadRulesAreRefused(t *testing.T) {
	in := testkit.Must(spec.FromMatrix([][]int64{{0, 1}, {1, 0}}, 1, []int64{1, -1 << 40}))
	for want, r := range map[string]spec.Rules{
		"1 masses for 2":           {Masses: []int64{1}},
		"mass of object 1 is -1":   {Masses: []int64{1, -1}},
		"mass of object 1 is 1,":   {Masses: []int64{spec.MaxMass, 1}},
		"from 0 to 2^40":           {MaxOutliers: new(int64(-1))},
		"a limit on a size":        {MaxSize: spec.MaxMass + 1},
		"the radius is -1":         {Radius: -1},
		`"apart 1 1" is not about`: {Links: []spec.Decision{{Relation: spec.Apart, I: 1, J: 1}}},
	} {
		expectError(t, errorOf(in.With(r)), want)
	}
	for _, r := range []spec.Rules{{Radius: spec.MaxTotal}, {Masses: []int64{1 << 32, 0}}, {Masses: []int64{1, 1 << 25}}} {
		if _, err := in.With(r); !errors.Is(err, spec.ErrOverflow) {
			t.Errorf("%+v: got %v", r, err)
		}
	}
}

func TestEachRuleChangesTheHash(t *testing.T) {
	in := testkit.Must(spec.FromMatrix([][]int64{{0, 1}, {1, 0}}, 1, []int64{1, 1}))
	seen := map[string]bool{}
	for _, r := range []spec.Rules{
		{}, {Radius: 1}, {MinSize: 1}, {MaxSize: 1}, {MaxOutliers: new(int64(0))}, {MaxOutliers: new(int64(1))},
		{Masses: []int64{1, 1}}, {Masses: []int64{1, 2}},
		{Links: []spec.Decision{{}}}, {Links: []spec.Decision{{I: 1}}}, {Links: []spec.Decision{{Relation: spec.Out}}},
	} {
		hash := testkit.Must(in.With(r)).Hash()
		if seen[hash] {
			t.Errorf("%+v has the hash of other rules", r)
		}
		seen[hash] = true
	}
}
