package budget

import (
	"context"
	"time"
)

// Deadline is a time by which to be done. The zero value is none.
type Deadline struct{ at time.Time }

// DeadlineOf returns the earlier of the context's deadline and an aim, which may be zero.
func DeadlineOf(ctx context.Context, aim time.Time) Deadline {
	if at, limited := ctx.Deadline(); limited && (aim.IsZero() || at.Before(aim)) {
		return Deadline{at}
	}
	return Deadline{aim}
}

// Left returns the time until the deadline, which is above 0 unless there is none.
func (d Deadline) Left() time.Duration {
	if d.at.IsZero() {
		return 0
	}
	return max(time.Until(d.at), 1)
}

// Before returns the deadline that leaves that long before this one.
func (d Deadline) Before(spared time.Duration) Deadline {
	if d.at.IsZero() {
		return d
	}
	return Deadline{d.at.Add(-spared)}
}

// Allows reports whether there is time for the work.
func (d Deadline) Allows(work time.Duration) bool { return d.at.IsZero() || work < time.Until(d.at) }

// Within returns a context that ends at the deadline, if not before.
func (d Deadline) Within(ctx context.Context) (context.Context, context.CancelFunc) {
	if d.at.IsZero() {
		return context.WithCancel(ctx)
	}
	return context.WithDeadline(ctx, d.at)
}
