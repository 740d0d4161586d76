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
		near := testkit.Must(Tune(t.Context(), weights, 2, 0.075, Options{}))
		outliers := func(tuning Tuning) float64 {
			in := testkit.Must(spec.New(weights, 2, spec.Uniform(n, tuning.Penalty), 0))
			labels, cost, err := Search(t.Context(), in, Options{Tuning: tuning})
			if err != nil || cost != testkit.Must(in.Cost(labels)) {
				t.Fatalf("n = %d: the cost is given as %d, and the error is %v", n, cost, err)
			}
			return float64(countOutliers(labels)) / float64(n)
		}
		if held := outliers(near); held < 0.06 || held > 0.09 {
			t.Errorf("n = %d: it leaves out %v", n, held)
		}
		if n < 8192 {
			free, dear := outliers(Tuning{Penalty: near.Penalty}), outliers(testkit.Must(Tune(t.Context(), weights, 2, 0.13, Options{})))
			if free >= 0.06 && free < 0.22 || dear > 0.065 && dear < 0.22 {
				t.Errorf("it leaves out %v when free, and %v when holding is dear", free, dear)
			}
		}
	}
}

func TestATuningIsUsedOnlyForItsOwnWeightsAndK(t *testing.T) {
	// The tuning's labels are no clustering, so a search that starts from them fails.
	points := [][]int64{{0}, {1}, {100}, {101}}
	weights, twin := testkit.Must(spec.Points(points, spec.Euclidean)), testkit.Must(spec.Points(points, spec.Euclidean))
	in := testkit.Must(spec.New(weights, 2, spec.Uniform(len(points), 10), 0))
	for name, c := range map[string]struct {
		weights *spec.Weights
		k       int
		used    bool
	}{"its own": {weights, 2, true}, "other weights": {twin, 2, false}, "another k": {weights, 3, false}} {
		tuning := Tuning{weights: c.weights, k: c.k, sample: clustering{labels: []int{0, 1, 2, 3}}}
		if _, _, err := Search(t.Context(), in, Options{Tuning: tuning}); (err != nil) != c.used {
			t.Errorf("%s: the error is %v", name, err)
		}
	}
}
