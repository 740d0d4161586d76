package local

import (
	"testing"

	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
)

// A line of points and a far heap make a jump. The cheapest two clusters either
// split the line and leave out the heap, 22% of all, or are the heap and nearly
// the whole line, and leave out under 6.5%.
func TestAShareInAJumpIsHeldUnlessItIsDear(t *testing.T) {
	for _, line := range []int{2600, 7000} {
		n := line * 129 / 100
		points := make([][]int64, n)
		for i := range points {
			if points[i] = []int64{int64(i) * 100}; i >= line {
				points[i][0] = int64(line) * 1000
			}
		}
		weights := testkit.Must(spec.Points(points, spec.Euclidean))
		outliers := func(share float64, hold bool) float64 {
			tuning := testkit.Must(Tune(t.Context(), weights, 2, share, Options{}))
			in := testkit.Must(spec.New(weights, 2, spec.Uniform(n, tuning.Penalty), 0))
			if !hold {
				tuning = Tuning{}
			}
			labels, cost, err := Search(t.Context(), in, Options{Tuning: tuning})
			if err != nil || cost != testkit.Must(in.Cost(labels)) {
				t.Fatalf("n = %d: the cost is given as %d, and the error is %v", n, cost, err)
			}
			return float64(countOutliers(labels)) / float64(n)
		}
		if held, free, dear := outliers(0.075, true), outliers(0.075, false), outliers(0.13, true); held < 0.07 || held > 0.08 || free < 0.22 || dear < 0.22 {
			t.Errorf("n = %d: it leaves out %v when held, %v when free, and %v when holding is dear", n, held, free, dear)
		}
	}
}

func TestATuningIsUsedOnlyForItsOwnWeightsAndK(t *testing.T) {
	// Two pairs lie far apart. The tuning leaves out one of them, and claims to cost nothing.
	points := [][]int64{{0}, {1}, {100}, {101}}
	weights, twin := testkit.Must(spec.Points(points, spec.Euclidean)), testkit.Must(spec.Points(points, spec.Euclidean))
	in := testkit.Must(spec.New(weights, 2, spec.Uniform(len(points), 10), 0))
	sample := clustering{level: &level{objects: firstIntegers(len(points))}, labels: []int{0, 0, spec.Outlier, spec.Outlier}}
	for name, c := range map[string]struct {
		weights     *spec.Weights
		k, outliers int
	}{"its own": {weights, 2, 2}, "other weights": {twin, 2, 0}, "another k": {weights, 3, 0}} {
		labels, _, err := Search(t.Context(), in, Options{Tuning: Tuning{weights: c.weights, k: c.k, share: 0.5, sample: sample}})
		if err != nil || countOutliers(labels) != c.outliers {
			t.Errorf("%s: got %v, and the error %v", name, labels, err)
		}
	}
}
