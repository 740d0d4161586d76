package fuzz_test

import (
	"context"
	"errors"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/prop"

	"github.com/minsum/minsum/fuzz"
	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/solvers"
	"github.com/minsum/minsum/spec"
)

func solvedBy(algorithm solvers.Algorithm, in *spec.Instance) *spec.Certificate {
	return testkit.Must(solvers.Solve(context.Background(), in, solvers.Options{Algorithm: algorithm, Threads: 1}))
}

// pastSize is PD, whose dual proves its ratio, with a fault past so many objects.
func pastSize(objects int, damage func(labels []int) []int) maker {
	return func(in *spec.Instance, faulty bool) *spec.Certificate {
		c := solvedBy(solvers.PD, in)
		if faulty && in.N() > objects {
			return labelled(in, damage(c.Labels))
		}
		return c
	}
}

// caught requires a solver to pass without its fault, and returns how it fails
// with it from each of five seeds.
func caught(t *testing.T, solver func(faulty bool) fuzz.Solver, o fuzz.Options, broken fuzz.Property) (failures []*fuzz.Counterexample) {
	t.Helper()
	o.Timeout = time.Minute
	if summary, err := fuzz.Run(t.Context(), solver(false), o); err != nil || summary.Cases == 0 {
		t.Fatalf("without the fault: %+v, %v", summary, err)
	}
	o.Cases = 50_000
	for o.Seed = range 5 {
		_, err := fuzz.Run(t.Context(), solver(true), o)
		failure, found := errors.AsType[*fuzz.Counterexample](err)
		if !found || failure.Broken != broken || failure.Flaky {
			t.Fatalf("seed %d: want %s, got %.500v", o.Seed, broken, err)
		}
		failures = append(failures, failure)
	}
	return failures
}

func TestFaultsThatNeedSizeAreShrunkToIt(t *testing.T) {
	for _, wrong := range []struct {
		objects int
		broken  fuzz.Property
		damage  func([]int) []int
	}{
		{20, fuzz.Crash, func(labels []int) []int { return slices.Clip(labels[:20])[:21] }},
		{32, fuzz.Ratio, func(labels []int) []int { return slices.Repeat([]int{spec.Outlier}, len(labels)) }},
		{64, fuzz.Ratio, func(labels []int) []int { // the cluster is one 64-bit word
			return append(labels[:64], slices.Repeat([]int{spec.Outlier}, len(labels)-64)...)
		}},
	} {
		o := fuzz.Options{Ratio: 2, Cases: 40, Domain: fuzz.Domain{K: 1, MaxObjects: 2 * wrong.objects}}
		for _, failure := range caught(t, pastSize(wrong.objects, wrong.damage).solver, o, wrong.broken) {
			if failure.Case.N() != wrong.objects+1 || failure.Unproved || failure.CutShort || slices.Max(failure.Case.Penalties()) > 1 {
				t.Errorf("wrong past %d objects: got %d, with penalties %v", wrong.objects, failure.Case.N(), failure.Case.Penalties())
			}
		}
	}
}

func TestCoverageReachesTheLimit(t *testing.T) {
	var sizes []int
	summary := testkit.Must(fuzz.Run(t.Context(), func(_ context.Context, in *spec.Instance) (*spec.Certificate, error) {
		sizes = append(sizes, in.N())
		return solvedBy(solvers.PD, in), nil
	}, fuzz.Options{Ratio: 2, Cases: 30, Timeout: time.Minute, Domain: fuzz.Domain{K: 1, Metric: true, MaxObjects: 320}}))
	if summary.Cases != 30 || summary.LargestPassed != 320 || !slices.Contains(summary.Families(), fuzz.Certified) {
		t.Errorf("passed %d cases of up to %d objects, from %v", summary.Cases, summary.LargestPassed, summary.Families())
	}
	for _, n := range []int{33, 65, 129, 257} {
		if !slices.Contains(sizes, n) {
			t.Errorf("no case has %d objects: %v", n, sizes)
		}
	}
}

func TestPlantedOptimaAreProved(t *testing.T) {
	for _, d := range []fuzz.Domain{{K: 1}, {K: 3}, {UniformPenalty: true, MaxValue: 16}} {
		d.MinObjects, d.MaxObjects, d.Families = 100, 130, []fuzz.Family{fuzz.Certified}
		summary, err := fuzz.Run(t.Context(), func(_ context.Context, in *spec.Instance) (*spec.Certificate, error) {
			return labelled(in, solvedBy(solvers.Local, in).Labels), nil
		}, fuzz.Options{Ratio: 1, Cases: 8, Domain: d, Timeout: time.Minute, SearchTime: time.Minute})
		if err != nil || summary.Undecided > 0 {
			t.Errorf("%+v: %d undecided, %.300v", d, summary.Undecided, err)
		}
	}
}

func TestACaseWithNoProofIsUndecided(t *testing.T) {
	o := fuzz.Options{
		Cases: 1, Timeout: time.Minute, SearchTime: time.Nanosecond,
		Domain: fuzz.Domain{K: 3, MinObjects: 60, Families: []fuzz.Family{fuzz.OneTwo}},
	}
	var tried *spec.Instance
	boasting := fuzz.WithClaims(func(_ context.Context, in *spec.Instance) (*spec.Certificate, fuzz.Claims, error) {
		c := labelled(in, solvedBy(solvers.Local, in).Labels)
		tried = in
		return c, fuzz.Claims{LowerBound: c.Cost - 1}, nil
	})
	if summary, err := fuzz.Run(t.Context(), boasting, o); !errors.Is(err, fuzz.ErrUndecided) || summary.Cases != 0 || summary.Undecided != 1 {
		t.Errorf("got %d passed, %d undecided and %.300v", summary.Cases, summary.Undecided, err)
	}
	if err := fuzz.Replay(t.Context(), boasting, tried, o); !errors.Is(err, fuzz.ErrUndecided) {
		t.Errorf("the replay gave %.300v", err)
	}
}

func TestGopterShrinksALargeCase(t *testing.T) {
	result := prop.ForAll(func(c fuzz.Case) bool { return c.N() <= 32 }, fuzz.Domain{MaxObjects: 100}.Gen()).
		Check(gopter.DefaultTestParametersWithSeed(1))
	if result.Passed() || result.Args[0].Arg.(fuzz.Case).N() != 33 {
		t.Errorf("got %.300v", result.Args)
	}
}

func BenchmarkLargeCase(b *testing.B) {
	o := fuzz.Options{Ratio: 2, Cases: b.N, Domain: fuzz.Domain{K: 1, MinObjects: fuzz.MaxLargeObjects}}
	fuzz.Test(b, pastSize(0, nil).solver(false), o)
}

func TestLargeCasesAreTriedUnasked(t *testing.T) {
	allOut := func(labels []int) []int { return slices.Repeat([]int{spec.Outlier}, len(labels)) }
	for _, failure := range caught(t, pastSize(32, allOut).solver, fuzz.Options{Ratio: 2, Domain: oneCluster, Cases: 200}, fuzz.Ratio) {
		if failure.Case.N() != 33 {
			t.Errorf("got %d objects", failure.Case.N())
		}
	}
}

func TestATimeoutAtAnUnaskedSizeIsNoCounterexample(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		timeouts := 0
		slow := func(ctx context.Context, in *spec.Instance) (*spec.Certificate, error) {
			if in.N() > 18 {
				timeouts++
				<-ctx.Done()
			}
			return solvedBy(solvers.PD, in), nil
		}
		summary, err := fuzz.Run(t.Context(), slow, fuzz.Options{Ratio: 2, Domain: oneCluster})
		if err != nil || summary.Cases != 2000 || summary.GaveUpAt != 20 || summary.LargestN != 17 || timeouts != 1 {
			t.Errorf("got %+v and %v after %d timeouts", summary, err, timeouts)
		}
		_, err = fuzz.Run(t.Context(), slow, fuzz.Options{Domain: fuzz.Domain{K: 1, MaxObjects: 20}})
		if failure, found := errors.AsType[*fuzz.Counterexample](err); !found || failure.Broken != fuzz.Hang {
			t.Errorf("at a size that was asked for, got %.200v", err)
		}
	})
}

func TestAFewCasesAreUndecidedUnlessAskedFor(t *testing.T) {
	slow := func(_ context.Context, in *spec.Instance) (*spec.Certificate, error) {
		time.Sleep(50 * time.Millisecond)
		return solvedBy(solvers.PD, in), nil
	}
	for _, c := range []struct {
		o         fuzz.Options
		cases     int
		undecided bool
	}{
		{fuzz.Options{TimeLimit: time.Second}, 20, true},
		{fuzz.Options{TimeLimit: time.Second, Cases: 5000}, 20, true},
		{fuzz.Options{TimeLimit: time.Second, Cases: 5}, 5, false},
		{fuzz.Options{TimeLimit: time.Second, MinCases: 150}, 150, false},
	} {
		synctest.Test(t, func(t *testing.T) {
			c.o.Domain = oneCluster
			if summary, err := fuzz.Run(t.Context(), slow, c.o); summary.Cases != c.cases || errors.Is(err, fuzz.ErrUndecided) != c.undecided {
				t.Errorf("%+v: got %d cases and %v", c.o, summary.Cases, err)
			}
		})
	}
}
