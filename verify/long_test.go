package verify_test

import (
	"context"
	"errors"
	"math"
	"runtime"
	"slices"
	"sync/atomic"
	"testing"
	"testing/synctest"

	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify"
)

var errTorn = errors.New("torn")

// torn yields the steps, and then fails.
func torn(steps ...spec.Step) func(func(spec.Step, error) bool) {
	return func(yield func(spec.Step, error) bool) {
		for _, step := range steps {
			if !yield(step, nil) {
				return
			}
		}
		yield(spec.Step{}, errTorn)
	}
}

func whole(steps ...spec.Step) func(func(spec.Step, error) bool) {
	return (&spec.Certificate{Proof: steps}).Steps
}

func TestALongProofIsJudgedLikeAShortOne(t *testing.T) {
	in := twoObjects()
	check := func(bound int64, steps func(func(spec.Step, error) bool)) error {
		return verify.Check(t.Context(), in, &spec.Certificate{Instance: in.Hash(), Labels: []int{-1, -1}, Cost: 11, LowerBound: bound, LongProof: steps})
	}
	expect(t, "a whole tree", check(4, whole(branch("in 0"), leaf, leaf)), "", "")
	expect(t, "no steps", check(4, whole()), "tree", "no steps")
	expect(t, "too few", check(4, whole(branch("in 0"))), "tree", `"in 0" still open`)
	expect(t, "too many", check(4, whole(branch("in 0"), leaf, leaf, leaf)), "tree", "complete at step 2")
	expect(t, "two false leaves", check(6, whole(branch("in 0"), leaf, leaf)), "bound", "step 1")
	expect(t, "a false leaf before a fault", check(5, torn(branch("in 0"), leaf)), "bound", "step 1")
	for _, steps := range [][]spec.Step{nil, {branch("in 0"), leaf}, {branch("in 0"), leaf, leaf}} {
		if err := check(4, torn(steps...)); !errors.Is(err, errTorn) {
			t.Errorf("after %d steps: %v", len(steps), err)
		}
	}
}

func TestABoundIsCheckedWithoutAClustering(t *testing.T) {
	in, ctx := twoObjects(), t.Context()
	part := testkit.Must(in.With(spec.Rules{Links: decisions("out 0", "out 1")}))
	none := testkit.Must(in.With(spec.Rules{Links: decisions("out 0", "in 0")}))
	expect(t, "a part, above the optimum", verify.CheckBound(ctx, part, whole(leaf), 11), "", "")
	expect(t, "one more", verify.CheckBound(ctx, part, whole(leaf), 12), "bound", "step 0")
	expect(t, "the floor", verify.CheckBound(ctx, in, torn(), 0), "", "")
	expect(t, "below the floor", verify.CheckBound(ctx, in, whole(leaf), -1), "bound", "below the floor")
	expect(t, "an empty part", verify.CheckBound(ctx, none, whole(leaf), spec.MaxTotal), "", "")
	expect(t, "past any cost", verify.CheckBound(ctx, none, whole(leaf), spec.MaxTotal+1), "bound", "above any cost")
	expect(t, "at the end of the integers", verify.CheckBound(ctx, in, whole(leaf), math.MaxInt64), "bound", "above any cost")
	ended, cancel := context.WithCancel(ctx)
	cancel()
	if err := verify.CheckBound(ended, testkit.Must(in.With(spec.Rules{Radius: 9})), whole(leaf), -1); !errors.Is(err, context.Canceled) {
		t.Errorf("with no time for the floor: %v", err)
	}
}

// gate is a context that, once shut, holds up whoever asks it until it is opened.
type gate struct {
	context.Context
	shut   atomic.Bool
	opened chan struct{}
}

func (g *gate) Err() error {
	if g.shut.Load() {
		<-g.opened
	}
	return nil
}

func TestOnlyAFewStepsAreHeldAtOnce(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(3))
	for n, want := range map[int]int64{0: 1, 2: 13, 1000: 5, 1024: 4, 2047: 2, 2048: 1} {
		synctest.Test(t, func(t *testing.T) {
			weights := testkit.Must(spec.Points(slices.Repeat([][]int64{{0}}, n), spec.Manhattan))
			in, g := testkit.Must(spec.New(weights, 1, spec.Uniform(n, 1), 0)), &gate{Context: t.Context(), opened: make(chan struct{})}
			var read atomic.Int64
			verdict := make(chan error)
			go func() {
				verdict <- verify.CheckBound(g, in, func(yield func(spec.Step, error) bool) {
					g.shut.Store(true)
					for more := true; more; {
						more = read.Add(1) < 100 && yield(branch("in 0"), nil)
					}
				}, 1)
			}()
			if n == 0 {
				expect(t, "no objects", <-verdict, "decision", "step 0")
				return
			}
			synctest.Wait()
			testkit.Equal(t, "the steps read", read.Load(), want)
			close(g.opened)
			expect(t, "branches alone", <-verdict, "tree", "still open")
		})
	}
}

func TestAFalseStepEndsTheReadingAndTheChecksUnderWay(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		read := 0
		err := verify.CheckBound(t.Context(), twoObjects(), func(yield func(spec.Step, error) bool) {
			for read < 1000 && yield(branch("in 0"), nil) && yield(leaf, nil) {
				read++
			}
		}, 6)
		if expect(t, "many false leaves", err, "bound", "step 1"); read > 4*runtime.GOMAXPROCS(0) {
			t.Errorf("%d were read", read)
		}
	})
}
