// Package budget shares out the time before a context's deadline. Without a
// deadline nothing here limits anything, so results do not depend on the clock.
package budget

import (
	"context"
	"sync/atomic"
	"time"

	"github.com/minsum/minsum/solvers/internal/numeric/parallel"
)

// Part returns a context with one of so many equal parts of the time left.
func Part(ctx context.Context, parts int) (context.Context, context.CancelFunc) {
	deadline, limited := ctx.Deadline()
	if !limited {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, time.Until(deadline)/time.Duration(parts))
}

// Sparing returns a context that ends that long before the deadline.
func Sparing(ctx context.Context, spared time.Duration) (context.Context, context.CancelFunc) {
	deadline, limited := ctx.Deadline()
	if !limited {
		return context.WithCancel(ctx)
	}
	return context.WithDeadline(ctx, deadline.Add(-spared))
}

// Stopwatch times work that will have to be done again before the deadline.
type Stopwatch struct{ began time.Time }

// Start returns a running stopwatch.
func Start() Stopwatch { return Stopwatch{began: time.Now()} }

// Elapsed returns how long the stopwatch has run.
func (s Stopwatch) Elapsed() time.Duration { return time.Since(s.began) }

// SpareAsLong returns a context that ends as long before the deadline as the
// stopwatch has run.
func (s Stopwatch) SpareAsLong(ctx context.Context) (context.Context, context.CancelFunc) {
	return Sparing(ctx, time.Since(s.began))
}

// Fits reports whether what the stopwatch has timed could be done that many more
// times before the deadline.
func (s Stopwatch) Fits(ctx context.Context, times int) bool {
	deadline, limited := ctx.Deadline()
	return !limited || time.Until(deadline) > time.Since(s.began)*time.Duration(times)
}

// BeforeBound returns a context that spares about the time it takes to evaluate
// a bound on n objects, but at most two thirds of the time left. It learns the pace
// from readRow, which must read the weights of the given object.
func BeforeBound(ctx context.Context, n, threads int, readRow func(i int)) (context.Context, context.CancelFunc) {
	// A bound takes about as long as reading every weight so many times.
	const passes, trials = 5, 5
	deadline, limited := ctx.Deadline()
	if !limited || n == 0 {
		return context.WithCancel(ctx)
	}
	fastest := time.Hour
	for trial := range trials {
		began := time.Now()
		readRow(trial * n / trials)
		fastest = min(fastest, time.Since(began))
	}
	return Sparing(ctx, min(fastest*time.Duration(passes*n/parallel.Threads(threads)), time.Until(deadline)*2/3))
}

// ForAll is [parallel.For] for pieces of equal size that are of no use unless
// all are done, and reports whether they were. It gives up as soon as its pace
// shows that it would miss the deadline, which leaves the time for other work.
func ForAll(ctx context.Context, threads, count int, work func(worker, index int)) bool {
	// A shorter trial could take one pause for the pace.
	const trial = 100 * time.Millisecond
	deadline, limited := ctx.Deadline()
	began := time.Now()
	var abandoned atomic.Bool
	parallel.For(threads, count, func(worker, index int) {
		if abandoned.Load() {
			return
		}
		spent := time.Since(began)
		if ctx.Err() != nil || limited && spent > trial && spent.Seconds()*float64(count) > deadline.Sub(began).Seconds()*float64(index+1) {
			abandoned.Store(true)
			return
		}
		work(worker, index)
	})
	return !abandoned.Load()
}
