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
