package search

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/minsum/minsum/solvers"
	"github.com/minsum/minsum/spec"
)

// DefaultTimeLimit is how long a run takes unless it is told otherwise.
const DefaultTimeLimit = 10 * time.Second

// Budget is the time for one run.
type Budget struct {
	// Expected is about how long a large problem will take, and is 0 for any other.
	// Note warns of that, or of too short a limit.
	Expected time.Duration
	Note     string

	began time.Time
	limit time.Duration // 0 if the run aims for Expected, but may pass it
}

// Within returns a budget of that much time from now.
func Within(limit time.Duration) Budget { return Budget{began: time.Now(), limit: limit} }

// Plan returns the budget for a limit, which may be 0. A large problem with no
// limit gets an aim instead, so that it never ends without a bound.
func Plan(weights *spec.Weights, k int, algorithm solvers.Algorithm, limit time.Duration) Budget {
	b := Within(cmp.Or(limit, DefaultTimeLimit))
	if !slices.Contains([]solvers.Algorithm{"", solvers.Auto, solvers.Exact, solvers.Local}, algorithm) {
		return b
	}
	f, n := solvers.Foresee(weights, k, limit), weights.N()
	if f.Useful == 0 {
		return b
	}
	switch b.limit, b.Expected = limit, max(limit, f.Confirm); {
	case limit == 0:
		if b.Expected = max(f.Useful, DefaultTimeLimit); b.Expected > DefaultTimeLimit {
			b.Note = fmt.Sprintf("a first bound on %d objects takes up to about %s; `time_limit` sets another time", n, about(b.Expected))
		}
	case limit < f.Confirm:
		b.Note = fmt.Sprintf("`time_limit` is too short to confirm the cost of %d objects: that takes about %s, and a bound about %s", n, about(f.Confirm), about(f.Useful))
	case limit < f.FirstBound:
		b.Note = fmt.Sprintf("`time_limit` may be too short for a bound on %d objects, which takes about %s", n, about(f.Useful))
	}
	return b
}

// Start returns the context for the search, and its aim if it has no deadline.
// Choosing a penalty, which comes first and which no clock may cut short, is
// charged at most a quarter of the budget.
func (b Budget) Start(ctx context.Context) (_ context.Context, _ context.CancelFunc, aim time.Time) {
	whole := cmp.Or(b.limit, b.Expected)
	end := time.Now().Add(whole - min(time.Since(b.began), whole/4))
	if b.limit == 0 {
		ctx, cancel := context.WithCancel(ctx)
		return ctx, cancel, end
	}
	ctx, cancel := context.WithDeadline(ctx, end)
	return ctx, cancel, time.Time{}
}

// PartOf returns a context with one of so many equal parts of the time left.
func PartOf(ctx context.Context, parts int) (context.Context, context.CancelFunc) {
	deadline, limited := ctx.Deadline()
	if !limited {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, time.Until(deadline)/time.Duration(parts))
}

// WithTimeToCheck gives evidence a second at least, so that a limit which is meant
// to skip the search leaves no small proof unread.
func WithTimeToCheck(ctx context.Context) (context.Context, context.CancelFunc) {
	if deadline, limited := ctx.Deadline(); !limited || time.Until(deadline) > time.Second || errors.Is(ctx.Err(), context.Canceled) {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(context.WithoutCancel(ctx), time.Second)
}

// about rounds a duration up, to a unit that suits an estimate.
func about(d time.Duration) string {
	if d > 100*time.Second {
		return fmt.Sprintf("%d min", (d+time.Minute-1)/time.Minute)
	}
	return fmt.Sprintf("%d s", (d+time.Second-1)/time.Second)
}
