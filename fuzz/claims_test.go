package fuzz_test

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/minsum/minsum/fuzz"
	"github.com/minsum/minsum/solvers"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify/lp"
)

// thirds is a feasible dual: each pair takes a share of the weight and of both
// penalties. With one share too few, it overloads an object.
func thirds(in *spec.Instance, faulty bool) fuzz.Claims {
	shares := int64(max(1, in.N()-1))
	if faulty {
		shares = max(1, shares-1)
	}
	z := []lp.Pair{}
	for i := range in.N() {
		for j := range i {
			z = append(z, lp.Pair{I: i, J: j, Value: big.NewRat(min(in.Weight(i, j), in.Penalty(i), in.Penalty(j)), shares)})
		}
	}
	return fuzz.Claims{LP: lp.Claims{Z: z}}
}

func relaxation(spoil func(halves int) *big.Rat) func(*spec.Instance, bool) fuzz.Claims {
	return func(in *spec.Instance, faulty bool) fuzz.Claims {
		y := []*big.Rat{}
		for i, halves := range solvedBy(solvers.LP, in).Relaxation {
			if y = append(y, big.NewRat(int64(halves), 2)); faulty {
				y[i] = spoil(halves)
			}
		}
		return fuzz.Claims{LP: lp.Claims{Y: y}}
	}
}

func TestFalseClaimsAreCaughtAndShrunk(t *testing.T) {
	for _, wrong := range []struct {
		detail  string
		claim   func(in *spec.Instance, faulty bool) fuzz.Claims
		require []lp.Property
		objects int
	}{
		{"bound: ", func(in *spec.Instance, faulty bool) fuzz.Claims { // a local optimum is no bound
			return fuzz.Claims{LowerBound: localOptimum(in, faulty).Cost}
		}, nil, 4},
		{"optimum: ", func(in *spec.Instance, faulty bool) fuzz.Claims { // nor is a bound the optimum
			if faulty {
				return fuzz.Claims{Optimum: &solvedBy(solvers.LP, in).LowerBound}
			}
			return fuzz.Claims{Optimum: &best(in).Cost}
		}, nil, 5},
		{"not dual-feasible", thirds, nil, 3},
		{"not optimal", relaxation(func(halves int) *big.Rat { return big.NewRat(int64(min(halves, 1)), 1) }), lp.Requirements()[1:], 3},
		{"not half-integral", relaxation(func(halves int) *big.Rat { return big.NewRat(int64(halves), 3) }), lp.Requirements()[1:2], 2},
	} {
		solver := func(faulty bool) fuzz.Solver {
			return fuzz.WithClaims(func(_ context.Context, in *spec.Instance) (*spec.Certificate, fuzz.Claims, error) {
				return labelled(in, make([]int, in.N())), wrong.claim(in, faulty), nil
			})
		}
		for _, failure := range caught(t, solver, fuzz.Options{Cases: 200, Domain: oneCluster, Require: wrong.require}, fuzz.Certificate) {
			if !strings.HasPrefix(failure.Detail, wrong.detail) || failure.Case.N() > wrong.objects {
				t.Errorf("want %q on at most %d objects, got %v", wrong.detail, wrong.objects, failure)
			}
		}
	}
}

// sometimesPD is optimal, but with the given chance takes PD's answer, which can
// cost twice as much.
func sometimesPD(honest, dishonest float64) func(faulty bool) fuzz.Solver {
	return func(faulty bool) fuzz.Solver {
		return func(ctx context.Context, in *spec.Instance) (*spec.Certificate, error) {
			seed, given := fuzz.RunSeed(ctx)
			if !given {
				return nil, errors.New("no seed")
			}
			if draw := rand.New(rand.NewPCG(seed, 0)).Float64(); draw < honest || faulty && draw < dishonest {
				return solvedBy(solvers.PD, in), nil
			}
			return best(in), nil
		}
	}
}

// Each honest solver is exactly at its promise on PD's worst cases.
func TestRandomisedSolversAreToldApart(t *testing.T) {
	small := fuzz.Domain{K: 1, MaxObjects: 5}
	for broken, o := range map[fuzz.Property]fuzz.Options{
		fuzz.ExpectedRatio: {Runs: 20, Cases: 100, Domain: small, ExpectedRatio: 1.25},
		fuzz.Success:       {Runs: 20, Cases: 100, Domain: small, Ratio: 1.5, Success: 0.75},
	} {
		for _, failure := range caught(t, sometimesPD(0.25, 0.6), o, broken) {
			if failure.Case.N() > 3 {
				t.Errorf("not shrunk: %v", failure)
			}
		}
	}
}

func TestARareFailureKeepsItsSeed(t *testing.T) {
	o := fuzz.Options{Runs: 10, Cases: 50, Domain: oneCluster, Ratio: 1.5}
	solver := sometimesPD(0, 0.02)
	for _, failure := range caught(t, solver, o, fuzz.Ratio) {
		o.Runs, o.Seed = 1, *failure.Seed
		if failure.Case.N() > 3 || fuzz.Replay(t.Context(), solver(true), failure.Case.Instance, o) == nil {
			t.Errorf("not shrunk, or does not replay: %v", failure)
		}
	}
}

func TestAFailureThatDoesNotRepeatIsFlaky(t *testing.T) {
	var calls int
	var failedOn *spec.Instance
	_, err := fuzz.Run(t.Context(), func(_ context.Context, in *spec.Instance) (*spec.Certificate, error) {
		if calls++; calls > 60 && calls%2 == 0 {
			failedOn = cmp.Or(failedOn, in)
			return nil, errors.New("a race")
		}
		return best(in), nil
	}, fuzz.Options{})
	if failure, found := errors.AsType[*fuzz.Counterexample](err); !found || !failure.Flaky || failure.Case.Instance != failedOn {
		t.Errorf("got %v", err)
	}
}

func TestShrinkingKeepsTheSameCrash(t *testing.T) {
	for name, crash := range map[string]func(large bool, n int) error{
		"words": func(large bool, n int) error { return fmt.Errorf("%d objects, large: %v", n, large) },
		"line": func(large bool, n int) error {
			line := map[bool]int{true: 7, false: 9}[large]
			return fmt.Errorf("exit status 1\nstderr: Traceback\n File \"s.py\", line %d\nIndexError: %v", line, make([]int, n))
		},
		"panic": func(large bool, n int) error {
			if large {
				panic(n)
			}
			panic(n)
		},
	} {
		// Once the first fault has shown, every simpler case has the second.
		for seed := range uint64(5) {
			shown := false
			_, err := fuzz.Run(t.Context(), func(_ context.Context, in *spec.Instance) (*spec.Certificate, error) {
				if shown = shown || in.N() > 5; shown {
					return nil, crash(in.N() > 3, in.N())
				}
				return best(in), nil
			}, fuzz.Options{Seed: seed})
			if failure, found := errors.AsType[*fuzz.Counterexample](err); !found || failure.Case.N() != 4 || failure.Flaky {
				t.Errorf("%s, seed %d: got %v", name, seed, err)
			}
		}
	}
}

func TestShrinkingGetsPastWrapAround(t *testing.T) {
	for least, store := range map[int64]func(int64) int64{
		1 << 16: func(v int64) int64 { return int64(uint16(v)) },
		1 << 32: func(v int64) int64 { return int64(uint32(v)) },
	} {
		for _, failure := range caught(t, exactOn(narrowed(store)).solver, fuzz.Options{Ratio: 1, Cases: 100, Domain: oneCluster}, fuzz.Ratio) {
			if c := failure.Case; c.N() != 2 || c.Weight(0, 1) != least || slices.Max(c.Penalties()) > 1 {
				t.Errorf("want the weight %d, got %v", least, c)
			}
		}
	}
}

// How far can the optimum be above the bound that the linear program gives?
func ExampleClimb() {
	relaxed := func(ctx context.Context, in *spec.Instance) (*spec.Certificate, error) {
		return solvers.Solve(ctx, in, solvers.Options{Algorithm: solvers.LP})
	}
	summary, err := fuzz.Climb(context.Background(), relaxed, fuzz.Options{
		Domain: fuzz.Domain{K: 1, MaxObjects: 4},
		Objective: func(run fuzz.Outcome) float64 {
			return float64(run.Optimum) / float64(max(1, run.Answer.LowerBound))
		},
		Cases: 5000,
	})
	fmt.Println(summary.WorstScore, summary.Worst.Penalties(), err)
	// Output: 1.5 [1 1 1 1] <nil>
}
