package search

import (
	"context"
	"testing"
	"time"

	"github.com/minsum/minsum/solvers"
	"github.com/minsum/minsum/spec"
)

func TestASearchGoesOnIfItsEstimateWasTooHigh(t *testing.T) {
	search := Func(func(ctx context.Context, o solvers.Options) (Found, error) {
		if o.Start != nil {
			return Found{Certificate: &spec.Certificate{Cost: 5, LowerBound: 5}}, nil
		}
		o.Progress(solvers.Progress{Cost: 7, LowerBound: 6})
		<-ctx.Done()
		return Found{Certificate: &spec.Certificate{Labels: []int{0}, Cost: 7, LowerBound: 4}, Stop: solvers.Interrupted}, nil
	})
	o := solvers.Options{Progress: func(solvers.Progress) {}}
	if best, err := search.UntilSettled(t.Context(), o, new(int64(5))); err != nil || best.Cost != 5 || best.Stop != "" {
		t.Errorf("got %+v, %v", best, err)
	}
}

func TestASlowChoiceOfPenaltyLeavesMostOfTheBudget(t *testing.T) {
	before := time.Now()
	ctx, cancel, _ := Budget{began: before.Add(-time.Hour), limit: 4 * time.Minute}.Start(t.Context())
	defer cancel()
	if deadline, _ := ctx.Deadline(); deadline.Before(before.Add(3*time.Minute)) || time.Until(deadline) > 3*time.Minute {
		t.Errorf("the search has %v", time.Until(deadline))
	}
}
