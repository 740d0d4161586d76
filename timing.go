package minsum

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"github.com/minsum/minsum/solvers"
)

// timed returns the context for a run. A large problem with no time limit gets an
// aim in the options instead of a deadline, so that it never ends without a bound.
func (p *Problem) timed(ctx context.Context, o *SearchOptions, algorithm Algorithm) (context.Context, context.CancelFunc) {
	var f solvers.Forecast
	if algorithm == "" || algorithm == Auto || algorithm == Exact || algorithm == Local {
		f = solvers.Foresee(p.data.Weights, p.K(), o.TimeLimit)
	}
	if f.Useful == 0 {
		return context.WithTimeout(ctx, cmp.Or(o.TimeLimit, DefaultTimeLimit))
	}
	start := Progress{Stage: "planning", Expected: max(o.TimeLimit, f.Confirm)}
	switch {
	case o.TimeLimit == 0:
		start.Expected = max(f.Useful, DefaultTimeLimit)
		if start.Expected > DefaultTimeLimit {
			start.Note = fmt.Sprintf("a first bound on %d objects takes up to about %s; `time_limit` sets another time", p.N(), about(start.Expected))
		}
	case o.TimeLimit < f.Confirm:
		start.Note = fmt.Sprintf("`time_limit` is too short to confirm the cost of %d objects: that takes about %s, and a bound about %s", p.N(), about(f.Confirm), about(f.Useful))
	case o.TimeLimit < f.FirstBound:
		start.Note = fmt.Sprintf("`time_limit` may be too short for a bound on %d objects, which takes about %s", p.N(), about(f.Useful))
	}
	if o.Progress.tell(start); o.TimeLimit != 0 {
		return context.WithTimeout(ctx, o.TimeLimit)
	}
	o.aim = time.Now().Add(start.Expected)
	return context.WithCancel(ctx)
}

// aimed returns a context that ends at the aim, for work that may be cut short.
func (o SearchOptions) aimed(ctx context.Context) (context.Context, context.CancelFunc) {
	if o.aim.IsZero() {
		return context.WithCancel(ctx)
	}
	return context.WithDeadline(ctx, o.aim)
}

// about rounds a duration up, to a unit that suits an estimate.
func about(d time.Duration) string {
	if d > 100*time.Second {
		return fmt.Sprintf("%d min", (d+time.Minute-1)/time.Minute)
	}
	return fmt.Sprintf("%d s", (d+time.Second-1)/time.Second)
}
