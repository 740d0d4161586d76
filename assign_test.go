package minsum_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/minsum/minsum"
	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
)

// assignNaively works on whole numbers along a line.
func assignNaively(points, labels []int, x, penalty int, squared bool) int {
	sums := make([]int, slices.Max(labels)+1)
	for i, label := range labels {
		if side := max(x-points[i], points[i]-x); label != minsum.Outlier && squared {
			sums[label] += side * side
		} else if label != minsum.Outlier {
			sums[label] += side
		}
	}
	if len(sums) == 0 || slices.Min(sums) > penalty {
		return minsum.Outlier
	}
	return slices.Index(sums, slices.Min(sums))
}

func TestAssignGivesTheLabelsOfExactArithmetic(t *testing.T) {
	const timestamp = 1_700_000_000_000_000_000
	for name, c := range map[string]struct {
		origin   int
		unit     string
		distance spec.Distance
	}{
		"whole": {0, "", spec.Euclidean}, "tenths": {0, "e-1", spec.Manhattan}, "huge": {0, "e170", spec.Euclidean},
		"tiny": {0, "e-170", spec.Euclidean}, "tiny boxes": {0, "e-170", spec.Chebyshev},
		"nanoseconds": {timestamp, "", spec.Euclidean}, "squared nanoseconds": {timestamp, "", spec.SquaredEuclidean},
		"far from 0": {1e13, "e-3", spec.Euclidean},
	} {
		t.Run(name, func(t *testing.T) {
			column := func(points []int) string {
				text := "t\n"
				for _, x := range points {
					text += fmt.Sprint(c.origin+x, c.unit, "\n")
				}
				return text
			}
			for seed := range uint64(20) {
				rng := rand.New(rand.NewPCG(seed, 2))
				points, fresh, penalty := rng.Perm(30)[:9], rng.Perm(40), 10+rng.IntN(40)
				r := quickly(t, column(points), options{K: 3, Penalty: fmt.Sprint(penalty, c.unit), Distance: c.distance, Columns: []string{"t"}})
				for i, label := range testkit.Must(r.Assign(t.Context(), text(column(fresh)), options{})).Labels {
					if want := assignNaively(points, r.Labels(), fresh[i], penalty, c.distance == spec.SquaredEuclidean); label != want {
						t.Fatalf("%d gets %d, not %d, beside %v as %v at the penalty %d", fresh[i], label, want, points, r.Labels(), penalty)
					}
				}
			}
		})
	}
}

func TestScalingKeepsTheDifferencesOfTimestamps(t *testing.T) {
	stamps := func(ends ...string) string {
		return "t\n17000000000000000" + strings.Join(ends, "\n17000000000000000") + "\n"
	}
	for _, o := range []options{{Standardize: true}, {Distance: "gower"}} {
		o.K, o.Penalty, o.Columns = 2, "9", []string{"t"}
		r := quickly(t, stamps("10", "12", "14", "70", "72", "74"), o)
		labels, got := r.Labels(), testkit.Must(r.Assign(t.Context(), text(stamps("41", "43")), options{})).Labels
		if labels[0] != labels[2] || labels[0] == labels[3] || got[0] != labels[0] || got[1] != labels[3] {
			t.Errorf("with %+v, the labels are %v, and the new ones %v", o, labels, got)
		}
	}
}

func TestAssignSumsTheRowsOfAMatrixExactly(t *testing.T) {
	r := quickly(t, ",a,b,c\na,0,0.1,9\nb,0.1,0,9\nc,9,9,0\n", options{K: 2, Penalty: "0.3"})
	a := testkit.Must(r.Assign(t.Context(), text("a,b,c\n0.1,0.2,5\n0.1,0.2000000000000000001,5\n"), options{}))
	if want := []int{r.Labels()[0], minsum.Outlier}; !slices.Equal(a.Labels, want) || a.Scores[0] != 1 {
		t.Errorf("got %+v, want %v", a, want)
	}
}
