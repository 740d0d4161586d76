package cloud

import (
	"math/rand/v2"
	"testing"

	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
)

// checkRows requires rows that are at most the weights, and at least that share of them, less a few units.
func checkRows(t *testing.T, rng *rand.Rand, weights *spec.Weights, share float64) (quick bool) {
	t.Helper()
	c, objects := New(weights), rng.Perm(weights.N())
	columns := c.Columns(objects)
	row := make([]float32, columns.Stride())
	for i := range objects {
		columns.Fill(row, i, 0, 0.5)
		for u, j := range objects {
			if got, want := 2*float64(row[u]), float64(weights.At(i, j)); !(got <= want*(1+0x1p-24) && got >= want*share-8) {
				t.Fatalf("%v: %v and %v are %v apart, not %v", weights.Constants(), weights.Point(i), weights.Point(j), want, got)
			}
		}
	}
	return c.Quick()
}

func TestArcsAreJustBelowTheWeights(t *testing.T) {
	for seed := range uint64(300) {
		rng := rand.New(rand.NewPCG(seed, 2))
		radius := 1<<(18+rng.IntN(22)) + rng.Int64N(1000)
		points, onSphere := testkit.OnSphere(rng, 40, radius), seed%10 > 0
		if points[0] = []int64{-points[1][0], -points[1][1], -points[1][2]}; !onSphere {
			points[2] = []int64{radius, radius, 0}
		}
		if quick := checkRows(t, rng, testkit.Must(spec.Points(points, spec.Arc, radius)), 0.996); quick != onSphere {
			t.Errorf("seed %d: floats are used: %v", seed, quick)
		}
	}
}

func TestMeansAreJustBelowTheWeights(t *testing.T) {
	for seed := range uint64(300) {
		rng := rand.New(rand.NewPCG(seed, 3))
		widest := 3 + rng.Int64N(1<<rng.IntN(40))
		points, suited := testkit.WithGaps(rng, 40, 1+rng.IntN(30), widest), seed%10 > 0
		for d := range points[0] {
			points[0][d] = -1
		}
		if !suited {
			points[1][0] = widest + 1
		}
		quick := checkRows(t, rng, testkit.Must(spec.Points(points, spec.Gapped, widest, widest/2)), 0.998)
		if quick != suited && len(points[0]) > 5 {
			t.Errorf("seed %d: floats are used: %v", seed, quick)
		}
	}
}
