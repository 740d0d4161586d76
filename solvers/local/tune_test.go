package local

import (
	"context"
	"errors"
	"math/rand/v2"
	"sync/atomic"
	"testing"
	"time"

	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
)

// heaps returns points round three centres. It uses no floats, so they are the
// same on every processor.
func heaps(n, dimension int) *spec.Weights {
	rng, points := rand.New(rand.NewPCG(1, 0)), make([][]int64, n)
	for i := range points {
		for d := range dimension {
			points[i] = append(points[i], int64((i+d)%3)*30_000+rng.Int64N(10_000)+rng.Int64N(1+rng.Int64N(40_000)))
		}
	}
	return testkit.Must(spec.Points(points, spec.Euclidean))
}

// overdue has a deadline that has passed, but does not end.
type overdue struct{ context.Context }

func (overdue) Deadline() (time.Time, bool) { return time.Unix(0, 0), true }

// The penalties are recorded, so that a run on another processor, or with other
// kernels, is compared with this one. A change to the search may record new ones.
func TestThePenaltyIsTheSameEverywhere(t *testing.T) {
	for _, c := range []struct {
		n, dimension int
		share        float64
		want         int64
	}{{300, 4, 0.05, 3186700}, {1600, 2, 0.2, 7666226}, {12_000, 30, 0.005, 340055867}} {
		weights := heaps(c.n, c.dimension)
		for threads, ctx := range map[int]context.Context{1: t.Context(), 3: overdue{t.Context()}} {
			if got := testkit.Must(Tune(ctx, weights, 3, c.share, Options{Seed: 7, Threads: threads})).Penalty; got != c.want {
				t.Errorf("n = %d, on %d threads: got %d, want %d", c.n, threads, got, c.want)
			}
		}
	}
}

// impatient is cancelled once it has been asked so many times.
type impatient struct {
	context.Context
	left *atomic.Int64
}

func (c impatient) Err() error {
	if c.left.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

func TestACancelledTuningGivesNoOtherPenalty(t *testing.T) {
	for _, n := range []int{60, 1600} {
		const plenty = 1 << 40
		weights, ctx := heaps(n, 2), impatient{t.Context(), new(atomic.Int64)}
		ctx.left.Store(plenty)
		testkit.Must(Tune(ctx, weights, 3, 0.1, Options{}))
		asked := plenty - ctx.left.Load()
		for _, left := range []int64{0, asked / 10, asked * 9 / 10, asked - 1} {
			ctx.left.Store(left)
			if got, err := Tune(ctx, weights, 3, 0.1, Options{}); !errors.Is(err, context.Canceled) || got.Penalty != 0 {
				t.Errorf("n = %d, cancelled at %d of %d: got %d, and the error %v", n, left, asked, got.Penalty, err)
			}
		}
	}
}

func TestThePenaltyLeavesOutAboutTheShare(t *testing.T) {
	for n, shares := range map[int][]float64{200: {0, 0.05, 0.3}, 14_000: {0.01}} {
		weights := heaps(n, 2)
		for _, share := range shares {
			penalty := testkit.Must(Tune(t.Context(), weights, 3, share, Options{})).Penalty
			labels, _, err := Search(t.Context(), testkit.Must(spec.New(weights, 3, spec.Uniform(n, penalty), 0)), Options{})
			if out := countOutliers(labels); err != nil || !newTarget(share, n).reachedBy(out) {
				t.Errorf("%d of %d are left out for a share of %v, and the error is %v", out, n, share, err)
			}
		}
	}
	if _, err := Tune(t.Context(), heaps(9, 1), 3, 1.5, Options{}); err == nil {
		t.Error("a share above 1 is accepted")
	}
}

// Without natural clusters, the first searches may meet only clusterings that leave
// out far too many objects, or none. These sets of points are of that kind.
func TestAShareIsReachedOnUniformPoints(t *testing.T) {
	const k, share = 3, 0.05
	for n, layouts := range map[int][]uint64{100: {7, 11, 18}, 400: {15, 67}} {
		for _, layout := range layouts {
			rng, points := rand.New(rand.NewPCG(layout, 0)), make([][]int64, n)
			for i := range points {
				points[i] = []int64{rng.Int64N(1_000_000), rng.Int64N(1_000_000)}
			}
			weights := testkit.Must(spec.Points(points, spec.Euclidean))
			for seed := range uint64(2) {
				penalty := testkit.Must(Tune(t.Context(), weights, k, share, Options{Seed: seed})).Penalty
				labels, _, err := Search(t.Context(), testkit.Must(spec.New(weights, k, spec.Uniform(n, penalty), 0)), Options{})
				if out := countOutliers(labels); err != nil || !newTarget(share, n).reachedBy(out) {
					t.Errorf("layout %d, seed %d: the penalty %d leaves out %d of %d, and the error is %v", layout, seed, penalty, out, n, err)
				}
			}
		}
	}
}
