package spec_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
)

func TestCostAgreesWithEnumeration(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	for range 100 {
		in := testkit.Random(rng, rng.IntN(6), 1+rng.IntN(6))
		testkit.EachClustering(in, func(labels []int, want int64) {
			if got, err := in.Cost(labels); got != want || err != nil {
				t.Fatalf("%v: got %d and %v, want %d", labels, got, err, want)
			}
		})
	}
}

func TestCostOfLargeClustersAgreesWithItsDefinition(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 0))
	points := testkit.Plane(rng, 2000, 2, 0.1)
	matrix := testkit.Must(spec.New(testkit.Must(spec.Tabulate(points.N(), points.Weight)), 2, points.Penalties(), 0))
	var want int64
	labels := make([]int, points.N())
	for i := range labels {
		if labels[i] = max(rng.IntN(10)-8, 0) - rng.IntN(10)/9; labels[i] == spec.Outlier {
			want += points.Penalty(i)
			continue
		}
		for j, label := range labels[:i] {
			if label == labels[i] {
				want += points.Weight(i, j)
			}
		}
	}
	for _, in := range []*spec.Instance{points, matrix} {
		if got, err := in.Cost(labels); got != want || err != nil {
			t.Errorf("got %d and %v, want %d", got, err, want)
		}
	}
}

func TestCostChecksTheLabels(t *testing.T) {
	in := testkit.Must(spec.FromMatrix([][]int64{{0, 3}, {3, 0}}, math.MaxInt, []int64{5, 6}))
	if cost, err := in.Cost([]int{math.MaxInt - 1, math.MaxInt - 1}); cost != 3 || err != nil {
		t.Errorf("with the highest label: %d, %v", cost, err)
	}
	expectError(t, errorOf(in.Cost([]int{0})), "1 labels for 2")
	expectError(t, errorOf(in.Cost([]int{0, 0, 0})), "3 labels for 2")
	expectError(t, errorOf(in.Cost([]int{0, -2})), "object 1 has label -2")
	expectError(t, errorOf(in.Cost([]int{math.MaxInt, 0})), "object 0")
}

func TestRenumber(t *testing.T) {
	if got, want := spec.Renumber([]int{7, -1, 0, 7, 1}), []int{0, -1, 1, 0, 2}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestGap(t *testing.T) {
	// The last pair are equal as floats.
	if spec.Gap(0, 0) != 0 || spec.Gap(8, 6) != 0.25 || spec.Gap(spec.MaxTotal, spec.MaxTotal-1) == 0 {
		t.Error(spec.Gap(0, 0), spec.Gap(8, 6), spec.Gap(spec.MaxTotal, spec.MaxTotal-1))
	}
}

func TestDecimal(t *testing.T) {
	for _, test := range []struct {
		units     int64
		precision int
		want      string
	}{
		{0, 3, "0"}, {0, -3, "0"}, {120, 0, "120"}, {12, -2, "1200"}, {1200, 2, "12"}, {1230, 2, "12.3"},
		{12, 2, "0.12"}, {-5, 3, "-0.005"}, {math.MinInt64, 1, "-922337203685477580.8"},
	} {
		if got := spec.Decimal(test.units, test.precision); got != test.want {
			t.Errorf("%+v: got %s", test, got)
		}
	}
}
