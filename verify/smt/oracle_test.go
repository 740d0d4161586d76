package smt

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify/smt/internal/maxsat"
)

var instances = flag.Int("instances", 40, "how many random instances each agreement test solves")

// scaled multiplies all weights and penalties.
func scaled(in *spec.Instance, factor int64) *spec.Instance {
	penalties := in.Penalties()
	for i := range penalties {
		penalties[i] *= factor
	}
	weights := testkit.Must(spec.Formula(in.N(), func(i, j int) int64 { return in.Weight(i, j) * factor }))
	return testkit.Must(spec.New(weights, in.K(), penalties, 0))
}

func TestCheaperTurnsExactlyAtTheOptimum(t *testing.T) {
	bothSolvers(t, func(t *testing.T, s Solver) {
		rng := rand.New(rand.NewPCG(7, 8))
		largest := 9
		if s.Path != "" {
			largest = 7
		}
		for trial := range *instances {
			in := testkit.Random(rng, rng.IntN(largest+1), 1+rng.IntN(4))
			optimum, _ := testkit.Optimum(in)
			if _, found, err := s.Cheaper(t.Context(), in, optimum); found || err != nil {
				t.Fatalf("trial %d: below the optimum, found is %v, with error %v", trial, found, err)
			}
			labels, found, err := s.Cheaper(t.Context(), in, optimum+1)
			if !found || err != nil || testkit.Must(in.Cost(labels)) != optimum {
				t.Fatalf("trial %d: at the optimum, got %v, %v, %v", trial, labels, found, err)
			}
		}
	})
}

func TestTheOracleObeysEveryMixOfRules(t *testing.T) {
	bothSolvers(t, func(t *testing.T, s Solver) {
		rng, impossible := rand.New(rand.NewPCG(3, 4)), 0
		for trial := range *instances {
			in := testkit.Ruled(rng, rng.IntN(7), 1+rng.IntN(4))
			optimum, best := testkit.Optimum(in)
			labels, cost, err := s.Optimum(t.Context(), in, nil)
			if optimum == math.MaxInt64 {
				if impossible++; !errors.Is(err, ErrInfeasible) {
					t.Fatalf("trial %d: nothing obeys %+v, but got %v, %v", trial, in.Rules(), labels, err)
				}
				continue
			}
			if err != nil || cost != optimum || testkit.Must(in.Cost(labels)) != optimum {
				t.Fatalf("trial %d: got %v at %d with error %v, want %v at %d", trial, labels, cost, err, best, optimum)
			}
			than := []int64{math.MinInt64, optimum + 1, optimum + 1, math.MaxInt64}[trial%4]
			if _, found, err := s.Cheaper(t.Context(), in, than); found != (than > optimum) || err != nil {
				t.Fatalf("trial %d: below %d, found is %v, with error %v", trial, than, found, err)
			}
		}
		if impossible == 0 {
			t.Error("every instance had a clustering")
		}
	})
}

// Local search nearly always guesses a small optimum, so this goes without it.
func TestDescentReachesTheOptimum(t *testing.T) {
	p, err := Solver{}.locate(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	rng := rand.New(rand.NewPCG(9, 10))
	for trial := range *instances {
		in := testkit.Random(rng, 5+rng.IntN(5), 1+rng.IntN(3))
		optimum, _ := testkit.Optimum(in)
		start := slices.Repeat([]int{spec.Outlier}, in.N())
		labels, cost, err := p.descend(t.Context(), in, maxsat.Encode(in), start, testkit.Must(in.Cost(start)))
		if err != nil || cost != optimum || testkit.Must(in.Cost(labels)) != optimum {
			t.Fatalf("trial %d: got %v at %d with error %v, want %d", trial, labels, cost, err, optimum)
		}
	}
}

// A wrong unsat is the dangerous answer. These instances have few solutions,
// need real search, and have charges that sum to just either side of 2^31.
func TestNoWrongUnsatNearThePbleLimit(t *testing.T) {
	for trial := range *instances / 2 {
		k := 1 + trial%3
		in := testkit.Plane(rand.New(rand.NewPCG(uint64(trial), 13)), []int{16, 11, 9}[k-1], k, 0.25)
		var sum int64
		for _, charge := range maxsat.Encode(in).Charges {
			sum += charge.Weight
		}
		in = scaled(in, (pbleLimit-1)/sum+int64(trial%2))
		optimum, _ := testkit.Optimum(in)
		if _, found, err := (Solver{}).Cheaper(t.Context(), in, optimum+1); !found || err != nil {
			t.Errorf("trial %d: found is %v, with error %v", trial, found, err)
		}
	}
}

func threeObjects(k int) *spec.Instance {
	return testkit.Must(spec.FromMatrix([][]int64{{0, 1, 9}, {1, 0, 9}, {9, 9, 0}}, k, spec.Uniform(3, 5)))
}

func TestExtremeArguments(t *testing.T) {
	bothSolvers(t, func(t *testing.T, s Solver) {
		for _, than := range []int64{math.MinInt64, 0, math.MaxInt64} {
			if _, found, err := s.Cheaper(t.Context(), threeObjects(1), than); err != nil || found != (than > 0) {
				t.Errorf("cheaper than %d: got %v, %v", than, found, err)
			}
		}
		start := []int{1000, 1000, 7}
		if _, cost, err := s.Optimum(t.Context(), threeObjects(math.MaxInt), start); err != nil || cost != 0 || start[0] != 1000 {
			t.Errorf("with no limit on clusters: got %d, %v, and start is now %v", cost, err, start)
		}
		if _, _, err := s.Optimum(t.Context(), threeObjects(1), start); err == nil {
			t.Error("an invalid start was accepted")
		}
	})
}

func TestAModelIsCostedAgain(t *testing.T) {
	liar := mock(t, "sat", "sat ((x_0_0 true) (x_1_0 true) (x_2_0 true))")
	_, _, err := liar.Cheaper(t.Context(), threeObjects(1), 19)
	wantUndecided(t, err, "costs 19")
}

func TestOnlyUnsatMakesAnOptimum(t *testing.T) {
	labels, cost, err := mock(t, "unknown", "").Optimum(t.Context(), threeObjects(1), nil)
	wantUndecided(t, err, "unknown")
	if cost != 6 || !slices.Equal(labels, []int{0, 0, -1}) {
		t.Errorf("the best so far is %v at %d", labels, cost)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, _, err := (Solver{}).Optimum(ctx, threeObjects(1), nil); !errors.Is(err, context.Canceled) || !errors.Is(err, ErrUndecided) {
		t.Errorf("after cancelling, got %v", err)
	}
}

func TestALargeInstanceIsRefused(t *testing.T) {
	in := testkit.Plane(rand.New(rand.NewPCG(1, 1)), 50_000, 3, 0.1)
	_, _, err := Solver{}.Optimum(t.Context(), in, nil)
	wantUndecided(t, err, "past the limit")
	_, _, err = Solver{}.Cheaper(t.Context(), in, 1)
	wantUndecided(t, err, "past the limit")
}

// quarterOut returns uniform points, with a penalty found by bisection that
// leaves out as near a quarter of them as it can.
func quarterOut(seed uint64, n, k int) (best *spec.Instance) {
	weights := testkit.Plane(rand.New(rand.NewPCG(seed, 0)), n, k, 0.25).Weights()
	miss := n
	for low, high := int64(0), weights.Total(); low < high && miss > 0; {
		in := testkit.Must(spec.New(weights, k, spec.Uniform(n, (low+high)/2), 0))
		labels, _ := guess(context.Background(), in, nil, math.MaxInt64)
		excess := n - n/4 - len(slices.DeleteFunc(labels, func(label int) bool { return label == spec.Outlier }))
		if max(excess, -excess) < miss {
			best, miss = in, max(excess, -excess)
		}
		if excess > 0 {
			low = in.Penalty(0) + 1
		} else {
			high = in.Penalty(0)
		}
	}
	return best
}

// Distances have five or six digits, times the scale. Each iteration takes the
// next seed, so -benchtime 5x gives the mean over five instances.
func BenchmarkOptimum(b *testing.B) {
	for _, c := range []struct {
		n, k  int
		scale int64
	}{{20, 1, 1}, {30, 1, 1}, {12, 3, 1}, {14, 3, 1}, {20, 1, 1e9 + 7}, {12, 3, 1e9 + 7}} {
		b.Run(fmt.Sprintf("n=%d,k=%d,scale=%d", c.n, c.k, c.scale), func(b *testing.B) {
			for seed := uint64(0); b.Loop(); seed++ {
				if _, _, err := (Solver{}).Optimum(b.Context(), scaled(quarterOut(seed, c.n, c.k), c.scale), nil); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
