package minsum_test

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/minsum/minsum"
	"github.com/minsum/minsum/internal/testkit"
)

// bell is a normal cloud in the plane.
type bell struct {
	count        int
	x, y, spread float64
}

func bells(seed uint64, stretch float64, clouds ...bell) string {
	rng := rand.New(rand.NewPCG(seed, 1))
	var table strings.Builder
	table.WriteString("x,y\n")
	for _, c := range clouds {
		for range c.count {
			fmt.Fprintf(&table, "%.3f,%.3f\n", c.x+c.spread*rng.NormFloat64(), stretch*(c.y+c.spread*rng.NormFloat64()))
		}
	}
	return table.String()
}

func quickly(t *testing.T, content string, o options) *minsum.Result {
	t.Helper()
	return testkit.Must(minsum.Solve(t.Context(), testkit.Must(minsum.Read(t.Context(), text(content), o)), minsum.SolveOptions{Algorithm: minsum.Local}))
}

func TestWarningsFireOnlyWhereTheObjectiveMisleads(t *testing.T) {
	for seed := range uint64(5) {
		for name, c := range map[string]struct {
			content string
			options options
			want    string
		}{
			"clean":           {bells(seed, 1, bell{60, 0, 0, 1}, bell{55, 7, 0, 1}, bell{65, 3, 7, 1}), options{K: 3}, "[]"},
			"clean and small": {bells(seed, 1, bell{12, 0, 0, 1}, bell{12, 6, 3, 1}), options{K: 2}, "[]"},
			"clean, in a row": {bells(seed, 1, bell{50, 0, 0, 1}, bell{50, 100, 0, 1}, bell{50, 200, 0, 1}), options{K: 3}, "[]"},
			"unequal":         {bells(seed, 1, bell{320, 0, 0, 2}, bell{60, 9, 9, 1}), options{K: 2}, "[split-cluster]"},
			"k too large":     {bells(seed, 1, bell{150, 0, 0, 1}, bell{150, 20, 20, 1}), options{K: 4}, "[split-cluster]"},
			"other units":     {bells(seed, 1000, bell{30, 0, 0, 1}, bell{30, 9, 9, 1}), options{K: 2}, "[unscaled]"},
			"standardized":    {bells(seed, 1000, bell{30, 0, 0, 1}, bell{30, 9, 9, 1}), options{K: 2, Standardize: true}, "[]"},
		} {
			c.options.Penalty = "inf"
			codes := []string{}
			for _, warning := range quickly(t, c.content, c.options).Warnings() {
				codes = append(codes, warning.Code)
			}
			if fmt.Sprint(codes) != c.want {
				t.Errorf("%s, seed %d: got %v, want %s", name, seed, codes, c.want)
			}
		}
	}
}

const shops = "name,size,rent\na,10,500\nb,11,500\nc,13,500\ngap,NA,1\nd,50,500\ne,52,500\nfar,11,900\n"

func TestScoresProfilesAndFarRows(t *testing.T) {
	r := quickly(t, shops, options{K: 2, Penalty: "20", Distance: "manhattan", DropMissing: true})
	for want, got := range map[string][]byte{
		`[0.2,0.15,0.25,null,0.1,0.1,44]`: testkit.Must(json.Marshal(r.Scores())),
		`{"cluster":1,"size":2,"central":"d","central_row":4,"columns":[{"column":"size","value":51,"others":11.33333333333333`:   testkit.Must(json.Marshal(r.Profiles()[1])),
		`[{"row":6,"name":"far","score":44,"columns":[{"column":"rent","value":900,"others":500}]}]`:                              testkit.Must(json.Marshal(r.FarRows())),
		"name,cluster,score,far_in\na,0,0.2,\nb,0,0.15,\nc,0,0.25,\ngap,,,\nd,1,0.1,\ne,1,0.1,\nfar,-1,44,rent 900 against 500\n": []byte(written(r.WriteScores)),
	} {
		if !strings.HasPrefix(string(got), want) {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	if central := r.Profiles()[0].Central; central != "b" {
		t.Errorf("the most central is %s", central)
	}
	// With a penalty of 0, nothing can be divided.
	if _, err := json.Marshal(quickly(t, shops, options{Penalty: "0", DropMissing: true}).FarRows()); err != nil {
		t.Error(err)
	}
}

func TestAssign(t *testing.T) {
	r := quickly(t, shops, options{K: 2, Penalty: "20", Distance: "manhattan", DropMissing: true})
	a := testkit.Must(r.Assign(t.Context(), text("rent,name,size\n500,=p,12\n509,q,51\n510,r,51\n500,s,\n"), options{}))
	if want := "name,cluster,score\n'=p,0,0.2\nq,1,1\nr,-1,1.1\ns,,\n"; written(a.WriteLabels) != want || a.Labels[3] != minsum.Dropped || !math.IsNaN(float64(a.Scores[3])) {
		t.Errorf("got\n%s", written(a.WriteLabels))
	}
	r = quickly(t, shops, options{K: 3, Penalty: "inf", DropMissing: true})
	if a = testkit.Must(r.Assign(t.Context(), text("size,rent\n0,1e9\n"), options{})); !slices.Equal(a.Labels, r.Labels()[6:]) {
		t.Errorf("with an infinite penalty, got %v", a.Labels)
	}
	r = quickly(t, `{"points": [[0],[1]], "penalties": [1, 2]}`, options{})
	if _, err := r.Assign(t.Context(), text("5\n"), options{}); err == nil || !strings.Contains(err.Error(), "a penalty of its own") {
		t.Errorf("got %v", err)
	}
}

func TestSweepSuggestsThePlantedClustersAndOutliers(t *testing.T) {
	clouds := []bell{{1, 90, -60, 0}, {1, -70, 95, 0}, {20, 0, 0, 1}, {20, 12, 0, 1}, {20, 5, 30, 1}, {20, 30, 25, 1}}
	for k := 2; k <= 4; k++ {
		p := testkit.Must(minsum.Read(t.Context(), text(bells(1, 1, clouds[:2+k]...)), options{}))
		o := minsum.SweepOptions{LargestK: 5, SearchOptions: minsum.SearchOptions{Gap: new(0.9), TimeLimit: 1 << 40}}
		if s := testkit.Must(minsum.Sweep(t.Context(), p, o)).Suggest(); s.Problem().K() != k || s.Outliers() != 2 {
			t.Errorf("for %d clouds, got k = %d with %d outliers: %s", k, s.Problem().K(), s.Outliers(), s.Reason)
		}
	}
}

func TestSweepNeverCallsACompactGroupOutliers(t *testing.T) {
	o := minsum.SweepOptions{LargestK: 4, SearchOptions: minsum.SearchOptions{Gap: new(0.9), TimeLimit: 1 << 40}}
	for _, small := range []int{8, 40} {
		p := testkit.Must(minsum.Read(t.Context(), text(bells(1, 1, bell{small, 30, 60, 1}, bell{90, 0, 0, 1}, bell{90, 20, 0, 1})), options{Distance: "euclidean"}))
		if s := testkit.Must(minsum.Sweep(t.Context(), p, o)).Suggest(); s.None || s.Labels()[0] == minsum.Outlier || s.Outliers() > 15 {
			t.Errorf("for a group of %d, got k = %d with %d outliers: %s", small, s.Problem().K(), s.Outliers(), s.Reason)
		}
		narrow := o
		narrow.Ks, narrow.Penalties = []int{2}, []string{"300", "400"}
		if s := testkit.Must(minsum.Sweep(t.Context(), p, narrow)).Suggest(); !s.None {
			t.Errorf("for a group of %d, got %d outliers: %s", small, s.Outliers(), s.Reason)
		}
	}
}
