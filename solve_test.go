package minsum

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
)

func stops(t *testing.T, o ReadOptions) *Problem {
	t.Helper()
	return testkit.Must(Read(t.Context(), File("examples/stops.csv"), o))
}

func missed(r *Result) bool {
	return slices.ContainsFunc(r.Warnings(), func(w Warning) bool { return w.Code == "outliers-missed" })
}

func TestAShareOfOutliersIsReachedOrReportedMissed(t *testing.T) {
	for _, share := range []float64{0, 0.05, 0.3} {
		for _, limit := range []time.Duration{time.Nanosecond, time.Millisecond, time.Minute} {
			o := SearchOptions{Outliers: &share, TimeLimit: limit, Gap: new(0.5)}
			r := testkit.Must(Solve(t.Context(), stops(t, ReadOptions{}), SolveOptions{SearchOptions: o}))
			off := max(float64(r.Outliers())-80*share, 80*share-float64(r.Outliers()))
			if near := off == 0 || share > 0 && off <= max(1, 16*share); near == missed(r) || !near && limit == time.Minute {
				t.Errorf("share %v in %v: %d outliers, with the warnings %v", share, limit, r.Outliers(), r.Warnings())
			}
		}
	}
	// Equal points leave together or not at all.
	twins := testkit.Must(Read(t.Context(), Stream("twins", strings.NewReader("x,y\n"+strings.Repeat("1,1\n", 20))), ReadOptions{}))
	if r := testkit.Must(Solve(t.Context(), twins, SolveOptions{SearchOptions: SearchOptions{Outliers: new(0.5)}})); !missed(r) {
		t.Errorf("%d outliers, and no warning", r.Outliers())
	}
}

func TestAnInfinitePenaltyKeepsEveryObject(t *testing.T) {
	p := stops(t, ReadOptions{K: 3, Penalty: "inf"})
	r := testkit.Must(Solve(t.Context(), p, SolveOptions{}))
	if r.Outliers() != 0 {
		t.Errorf("%d outliers", r.Outliers())
	}
	labels := r.Labels()
	labels[0] = Outlier
	if _, err := Certify(t.Context(), p, labels, CertifyOptions{}); err == nil || r.Labels()[0] == Outlier {
		t.Error("an outlier was accepted")
	}
}

func TestStopReasons(t *testing.T) {
	p := stops(t, ReadOptions{K: 3, Penalty: "55"})
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	got := []Stop{
		testkit.Must(Solve(cancelled, p, SolveOptions{})).Stopped(),
		testkit.Must(Solve(t.Context(), p, SolveOptions{SearchOptions: SearchOptions{TimeLimit: time.Nanosecond}})).Stopped(),
		testkit.Must(Solve(t.Context(), p, SolveOptions{SearchOptions: SearchOptions{TimeLimit: time.Hour}})).Stopped(),
	}
	if want := []Stop{Interrupted, OutOfTime, ""}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAFailedConditionNamesObjectsAndNoFlags(t *testing.T) {
	p := testkit.Must(Read(t.Context(), Stream("m", strings.NewReader(`{"weights":[[0,1,9],[1,0,1],[9,1,0]],"names":["a","b","c"],"penalty":5}`)), ReadOptions{}))
	_, err := Solve(t.Context(), p, SolveOptions{Algorithm: Star})
	if !errors.Is(err, spec.ErrCondition) || !strings.Contains(err.Error(), `by way of "b"`) || strings.Contains(err.Error(), "--") {
		t.Errorf("got %v", err)
	}
}

func TestProgressShowsItsGapWithoutAnExponent(t *testing.T) {
	for bound, want := range map[int64]string{0: "100%", 4: "99.6%", 500: "50%", 987: "1.3%"} {
		now := Progress{Stage: "searching", Cost: Amount{Units: 1000}, LowerBound: Amount{Units: bound}}
		if got := now.String(); got != "searching: cost 1000, gap about "+want {
			t.Errorf("a bound of %d shows as %q", bound, got)
		}
	}
}

func TestTheTimeLimitDoesNotChangeTheProblem(t *testing.T) {
	var table strings.Builder
	for i := range 400 {
		fmt.Fprintf(&table, "%d.5,%d.5\n", i*i*7919%1009, i*i*i*104729%997)
	}
	p := testkit.Must(Read(t.Context(), Stream("points", strings.NewReader(table.String())), ReadOptions{K: 4}))
	var model bytes.Buffer
	testkit.Must(Export(t.Context(), &model, p, ExportOptions{Format: ToInstance}))
	want, _ := testkit.Must(Read(t.Context(), Stream("model", &model), ReadOptions{})).Penalty()
	for _, limit := range []time.Duration{time.Nanosecond, 5 * time.Millisecond, time.Minute} {
		o := SearchOptions{TimeLimit: limit, Gap: new(1.0)}
		solved := testkit.Must(Solve(t.Context(), p, SolveOptions{SearchOptions: o}))
		o.Outliers = new(DefaultOutliers)
		certified := testkit.Must(Certify(t.Context(), p, solved.Labels(), CertifyOptions{SearchOptions: o}))
		for _, r := range []*Result{solved, certified} {
			if got, _ := r.Problem().Penalty(); got != want {
				t.Errorf("in %v the penalty is %v, not %v", limit, got, want)
			}
		}
		// The first cell has half the penalty, rounded up to two digits.
		first, _ := testkit.Must(Sweep(t.Context(), p, SweepOptions{SearchOptions: o, Ks: []int{4}})).Cells[0].Problem().Penalty()
		if half := want.Float64() / 2; first.Float64() < 0.999*half || first.Float64() > 1.1*half {
			t.Errorf("in %v the sweep begins at %v, not near %v", limit, first, half)
		}
	}
}
