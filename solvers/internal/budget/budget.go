// Package budget shares out the time before a context's deadline. Without a
// deadline nothing here limits anything, so results do not depend on the clock.
package budget

import (
	"context"
	"sync/atomic"
	"time"

	"github.com/minsum/minsum/solvers/internal/numeric/parallel"
	"github.com/minsum/minsum/spec"
)

// MostExact is the most objects for which an exact pass over all pairs takes a
// fraction of a second.
const MostExact = 8192

// Large reports whether such a pass is too dear for the search, as the objects are
// too many, or the points too wide.
func Large(w *spec.Weights) bool {
	n := int64(w.N())
	return n > MostExact || w.Distance() != "" && n*n*int64(len(w.Point(0))) > 1_200_000_000
}

// Part returns a context with one of so many equal parts of the time left.
func Part(ctx context.Context, parts int) (context.Context, context.CancelFunc) {
	left := Left(ctx)
	return Sparing(ctx, left-left/time.Duration(parts))
}

// Sparing returns a context that ends that long before the deadline.
func Sparing(ctx context.Context, spared time.Duration) (context.Context, context.CancelFunc) {
	deadline, limited := ctx.Deadline()
	if !limited {
		return context.WithCancel(ctx)
	}
	return context.WithDeadline(ctx, deadline.Add(-spared))
}

// Until returns a context that ends at that time, unless it is zero.
func Until(ctx context.Context, aim time.Time) (context.Context, context.CancelFunc) {
	if aim.IsZero() {
		return context.WithCancel(ctx)
	}
	return context.WithDeadline(ctx, aim)
}

// Left returns the time until the deadline, which is above 0 unless there is none.
func Left(ctx context.Context) time.Duration {
	deadline, limited := ctx.Deadline()
	if !limited {
		return 0
	}
	return max(time.Until(deadline), 1)
}

// Allows reports whether there is time for the work.
func Allows(ctx context.Context, work time.Duration) bool {
	deadline, limited := ctx.Deadline()
	return !limited || work < time.Until(deadline)
}

// Stopwatch returns a function that says how long ago that was.
func Stopwatch() func() time.Duration {
	began := time.Now()
	return func() time.Duration { return time.Since(began) }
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
