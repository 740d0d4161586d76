package report

import (
	"encoding/csv"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
)

func resultOf(in *spec.Instance, labels []int) Result {
	r := Result{Instance: in, Labels: labels, Cost: testkit.Must(in.Cost(labels))}
	r.Bound, r.CheckedBound = r.Cost/2, r.Cost/2
	for i := range labels {
		r.Names = append(r.Names, fmt.Sprint("row ", i+1))
	}
	return r
}

func pointsResult(points [][]int64, k int, labels []int) Result {
	weights := testkit.Must(spec.Points(points, spec.Euclidean))
	return resultOf(testkit.Must(spec.New(weights, k, spec.Uniform(len(points), 1000), 0)), labels)
}

func randomResult(rng *rand.Rand) Result {
	in := testkit.Random(rng, rng.IntN(9), 1+rng.IntN(4))
	labels := make([]int, in.N())
	for i := range labels {
		labels[i] = rng.IntN(in.K()+1) - 1
	}
	return resultOf(in, labels)
}

func TestMarginsMatchMovingEachObject(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		r := randomResult(rng)
		for i, margin := range marginsOf(r) {
			rise := map[int]int64{}
			least := int64(math.MaxInt64)
			for label := spec.Outlier; label < r.Instance.K(); label++ {
				if moved := slices.Clone(r.Labels); label != moved[i] {
					moved[i] = label
					rise[label] = testkit.Must(r.Instance.Cost(moved)) - r.Cost
					least = min(least, rise[label])
				}
			}
			if next, open := rise[margin.Next]; margin.Amount != least || !open || next != least {
				t.Fatalf("object %d of %v: got %+v, but moves cost %v", i, r.Labels, margin, rise)
			}
		}
	}
}

func TestGapIsRoundedUp(t *testing.T) {
	for _, c := range []struct {
		cost, bound int64
		want        string
	}{
		{0, 0, "0%"}, {7, 7, "0%"}, {7, 0, "100%"}, {3, 2, "33.4%"}, {100, 99, "1%"},
		{1_000_000, 989_999, "1.01%"}, {1 << 61, 1<<61 - 1, "0.0000000000000000434%"},
	} {
		if got := (Result{Instance: testkit.Must(spec.FromMatrix(nil, 1, nil)), Cost: c.cost, Bound: c.bound}).Gap(); got != c.want {
			t.Errorf("cost %d and bound %d gave %s, want %s", c.cost, c.bound, got, c.want)
		}
	}
	if got := RoundUp(big.NewRat(24691, 2), 3); got != "12346" {
		t.Errorf("got %s, want 12346", got)
	}
}

func TestLabelsHoldNoFormulas(t *testing.T) {
	for name, want := range map[string]string{
		"=1+1": "'=1+1", "+A1": "'+A1", "-2+3": "'-2+3", "@SUM(A1)": "'@SUM(A1)", " \t=1": " \t'=1", "a;=1": "a;'=1",
		"a\n=1": "a\n'=1", "＝1": "'＝1", "-Inf": "'-Inf", "-12": "-12", "a-b, \"c\"": "a-b, \"c\"",
	} {
		r := pointsResult([][]int64{{0}, {3}}, 1, []int{0, 0})
		var table strings.Builder
		if err := WriteLabels(&table, r, marginsOf(r), []string{name, "dropped", "row 2"}, []int{0, 2}); err != nil {
			t.Fatal(err)
		}
		got := testkit.Must(csv.NewReader(strings.NewReader(table.String())).ReadAll())
		wanted := [][]string{{"name", "cluster", "margin"}, {want, "0", "997"}, {"dropped", "", ""}, {"row 2", "0", "997"}}
		if diff := cmp.Diff(wanted, got); diff != "" {
			t.Error(diff)
		}
	}
}

func TestProjectionKeepsTheDistancesOfFlatData(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	var points [][]int64
	for range 2 * maxLandmarks {
		u, v := rng.Int64N(1e6), rng.Int64N(1e6)
		points = append(points, []int64{u, v, u + v, u - 2*v})
	}
	r := pointsResult(points, 1, make([]int, len(points)))
	placed := place(r, About{})
	for i, p := range placed.points[1:] {
		drawn, actual := math.Hypot(p.X-placed.points[i].X, p.Y-placed.points[i].Y), float64(r.Instance.Weight(i, i+1))
		if math.Abs(drawn-actual) > 10 {
			t.Fatalf("objects %d and %d are drawn %g apart, but lie %g apart", i, i+1, drawn, actual)
		}
	}
}

func TestWildOutlierDoesNotSqueezeTheMap(t *testing.T) {
	for _, points := range [][][]int64{
		{{0}, {100}, {50}, {1e9}},
		{{0, 0}, {100, 0}, {0, 70}, {1e9, 0}},
		{{0, 0, 0}, {100, 0, 0}, {0, 70, 0}, {1e9, 0, 0}},
	} {
		s := newScatter(pointsResult(points, 1, []int{0, 0, 0, -1}), About{})
		if apart := math.Hypot(s.pixels[0].X-s.pixels[1].X, s.pixels[0].Y-s.pixels[1].Y); apart < 200 || s.Pinned != 1 {
			t.Errorf("%v: the cluster spans %g pixels, and %d objects are pinned", points, apart, s.Pinned)
		}
	}
}

func TestPagesOfOddInstancesAreWellFormed(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for range 150 {
		r := randomResult(rng)
		var page strings.Builder
		if err := WritePage(&page, About{}, r, marginsOf(r)); err != nil {
			t.Fatal(err)
		}
		if err := WriteSweep(&page, About{}, []Cell{{Result: r}}); err != nil {
			t.Fatal(err)
		}
		// The template writes ZgotmplZ in place of a value that it refuses.
		for _, fault := range []string{"NaN", "Inf", "ZgotmplZ", "http:", "https:"} {
			if strings.Contains(page.String(), fault) {
				t.Fatalf("the page for %v contains %s", r.Labels, fault)
			}
		}
	}
}

func TestPageSaysWhatRestsOnTheOracle(t *testing.T) {
	r := pointsResult([][]int64{{0}, {8}}, 1, []int{0, 0})
	r.Bound, r.Oracle = r.Cost, "Z3"
	var page strings.Builder
	if err := WritePage(&page, About{}, r, marginsOf(r)); err != nil {
		t.Fatal(err)
	}
	if text := page.String(); !strings.Contains(text, "rests on trusting Z3") || strings.Contains(text, "proved optimal") {
		t.Error("the page passes Z3's word off as a proof")
	}
}

func TestStylesDifferFor28Series(t *testing.T) {
	seen := map[style]bool{}
	rng := rand.New(rand.NewPCG(1, 2))
	centres := make([]point, 28)
	for i := range centres {
		centres[i] = point{rng.Float64(), rng.Float64()}
	}
	for _, look := range stylesAt(centres) {
		seen[look] = true
	}
	if len(seen) != 28 {
		t.Errorf("%d styles", len(seen))
	}
}

func marginsOf(r Result) []Margin {
	return Clustering{Instance: r.Instance, Labels: r.Labels}.Margins(len(r.Labels))
}
