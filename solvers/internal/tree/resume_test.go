package tree_test

import (
	"context"
	"errors"
	"io/fs"
	"math/rand/v2"
	"path/filepath"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/solvers/internal/schedule"
	"github.com/minsum/minsum/solvers/internal/store"
	"github.com/minsum/minsum/solvers/internal/tree"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify"
)

// branching has an instance for each method and kind of node, whose proof needs a tree.
func branching() map[string]*spec.Instance {
	random := func(n, k int, least, most, penalty int64) *spec.Instance {
		rng := rand.New(rand.NewPCG(uint64(n), 0))
		weights := testkit.Must(spec.Tabulate(n, func(int, int) int64 { return least + rng.Int64N(most-least+1) }))
		return testkit.Must(spec.New(weights, k, spec.Uniform(n, penalty), 0))
	}
	return map[string]*spec.Instance{
		"a graph":     random(74, 2, 0, 1000, 1e6),
		"clusters":    random(26, 4, 0, 1000, 1500),
		"one cluster": random(54, 1, 0, 1000, 6000),
		"sizes":       testkit.Must(random(30, 3, -1000, 1000, 100).With(spec.Rules{MinSize: 4, MaxSize: 11, MaxOutliers: new(int64(2))})),
	}
}

// run returns a result that the checker has accepted, with its steps in memory.
func run(ctx context.Context, t *testing.T, in *spec.Instance, o tree.Options) tree.Result {
	t.Helper()
	o.Threads, o.Progress = 2, func(int64, int64) {}
	r := testkit.Must(schedule.Run(ctx, in, schedule.Options{Options: o, OnlyTree: true}))
	c := &spec.Certificate{Instance: in.Hash(), Labels: r.Labels, Cost: r.Cost, LowerBound: r.Bound, Proof: r.Proof, LongProof: r.LongProof}
	if err := verify.Check(t.Context(), in, c); err != nil {
		t.Fatal(err)
	}
	r.Proof, r.LongProof = nil, nil
	for step, err := range c.Steps {
		r.Proof = append(r.Proof, testkit.Must(step, err))
	}
	return r
}

func TestTheStoreChangesNoStep(t *testing.T) {
	t.Parallel()
	for name, in := range branching() {
		held := run(t.Context(), t, in, tree.Options{})
		stored := run(t.Context(), t, in, tree.Options{}.Cramped(1, 1000))
		if len(held.Proof) < 4 || held.Bound != held.Cost || !cmp.Equal(held.Proof, stored.Proof, cmpopts.EquateEmpty()) {
			t.Errorf("%s: %d steps prove %d of %d, but %d were stored", name, len(held.Proof), held.Bound, held.Cost, len(stored.Proof))
		}
		if dived := run(t.Context(), t, in, tree.Options{}.Cramped(1, 1)); dived.Bound != held.Cost {
			t.Errorf("%s: depth first, the bound is %d, not %d", name, dived.Bound, held.Cost)
		}
	}
}

func TestASearchGoesOnFromWhereItStopped(t *testing.T) {
	t.Parallel()
	for name, in := range branching() {
		s := testkit.Must(store.Open(t.TempDir()))
		resume := func(ctx context.Context, o tree.Options) tree.Result {
			o.Store, o.Resumed = s, testkit.Must(tree.Saved(s, name))
			return run(ctx, t, in, o.Cramped(1, 1000))
		}
		ended, cancel := context.WithCancel(t.Context())
		cancel()
		last := resume(t.Context(), tree.Options{Gap: 0.9})
		for gap := in.Gap(last.Cost, last.Bound); last.Bound < last.Cost; gap = in.Gap(last.Cost, last.Bound) {
			if saved := resume(ended, tree.Options{}); saved.Bound != last.Bound {
				t.Fatalf("%s: the saved bound is %d, not %d", name, saved.Bound, last.Bound)
			}
			next := resume(t.Context(), tree.Options{Gap: gap / 2})
			if next.Bound <= last.Bound && next.Cost == last.Cost {
				t.Fatalf("%s: the bound went from %d to %d", name, last.Bound, next.Bound)
			}
			last = next
		}
		testkit.Must(0, s.Close())
	}
}

func TestABranchThatWasCutShortIsTriedAgain(t *testing.T) {
	t.Parallel()
	for name, in := range branching() {
		s := testkit.Must(store.Open(t.TempDir()))
		var last tree.Result
		for patience := 100 * time.Microsecond; last.Labels == nil || last.Bound < last.Cost; patience *= 2 {
			saved := testkit.Must(tree.Saved(s, name))
			ctx, cancel := context.WithCancel(t.Context())
			time.AfterFunc(patience, cancel)
			next := run(ctx, t, in, tree.Options{Store: s, Resumed: saved}.Cramped(1, 1000))
			if last.Labels != nil && next.Bound < last.Bound {
				t.Fatalf("%s: the bound fell from %d to %d", name, last.Bound, next.Bound)
			} else if patience > time.Minute {
				t.Fatalf("%s: the bound stays at %d, below %d", name, next.Bound, next.Cost)
			}
			last = next
		}
		testkit.Must(0, s.Close())
	}
}

func TestAFailedDiskEndsTheSearchWithAllItsWork(t *testing.T) {
	t.Setenv("TMPDIR", filepath.Join(t.TempDir(), "absent"))
	in := branching()["clusters"]
	r := run(t.Context(), t, in, tree.Options{}.Cramped(1, 1000))
	if !errors.Is(r.Unsaved, fs.ErrNotExist) || r.Bound == r.Cost || in.Gap(r.Cost, r.Bound) > 0.5 {
		t.Errorf("it proved %d of %d, and ended with %v", r.Bound, r.Cost, r.Unsaved)
	}
}
