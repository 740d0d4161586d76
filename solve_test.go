package minsum

import (
	"context"
	"errors"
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
	return slices.ContainsFunc(r.Warnings(), func(w Warning) bool { return w.Code == OutliersMissed })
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

func TestASearchGoesOnIfItsEstimateWasTooHigh(t *testing.T) {
	search := func(ctx context.Context, start []int, progress ProgressFunc) (found, error) {
		if start != nil {
			return found{Certificate: &spec.Certificate{Cost: 5, LowerBound: 5}}, nil
		}
		progress(Progress{Cost: Amount{Units: 7}, LowerBound: Amount{Units: 6}})
		<-ctx.Done()
		return found{&spec.Certificate{Labels: []int{0}, Cost: 7, LowerBound: 4}, Interrupted}, nil
	}
	if best, err := searchUntilSettled(t.Context(), new(int64(5)), nil, search); err != nil || best.Cost != 5 || best.stop != "" {
		t.Errorf("got %+v, %v", best, err)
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
