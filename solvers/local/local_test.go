package local

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
)

func TestIncrementalSumsMatchRecomputedCosts(t *testing.T) {
	for seed := range uint64(200) {
		rng := rand.New(rand.NewPCG(seed, 0))
		in := testkit.Random(rng, 2+rng.IntN(12), 1+rng.IntN(4))
		s := newState(testkit.Must(search{in: in}.newLevel(firstIntegers(in.N()))))
		for range 30 {
			s.move(rng.IntN(in.N()), rng.IntN(s.k+1)-1)
			if want := testkit.Must(in.Cost(s.labels)); s.cost != want {
				t.Fatalf("seed %d: the running cost is %d, not %d", seed, s.cost, want)
			}
			i, j := rng.IntN(in.N()), rng.IntN(in.N())
			swapped := slices.Clone(s.labels)
			swapped[i], swapped[j] = swapped[j], swapped[i]
			if want := testkit.Must(in.Cost(swapped)) - s.cost; swapped[i] != swapped[j] && s.swapChange(i, j) != want {
				t.Fatalf("seed %d: swapping %d and %d is priced at %d, not %d", seed, i, j, s.swapChange(i, j), want)
			}
		}
	}
}

func TestLeastRegretsMatchesSorting(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	for range 200 {
		regrets, count := make([]regret, 11+rng.IntN(40)), 1+rng.IntN(10)
		var want, got []int64
		for i := range regrets {
			regrets[i].loss = rng.Int64N(20)
			want = append(want, regrets[i].loss)
		}
		slices.Sort(want)
		for _, r := range leastRegrets(regrets, count) {
			got = append(got, r.loss)
		}
		if !slices.Equal(got, want[:count]) {
			t.Fatalf("got %v, want %v", got, want[:count])
		}
	}
}

func TestNoMoveImprovesTheResult(t *testing.T) {
	in := testkit.Plane(rand.New(rand.NewPCG(2, 0)), 120, 4, 0.2)
	labels, cost, err := Search(t.Context(), in, Options{})
	if err != nil || cost != testkit.Must(in.Cost(labels)) {
		t.Fatalf("the cost is %d, and the error %v", cost, err)
	}
	for i := range labels {
		for label := spec.Outlier; label < in.K(); label++ {
			moved := slices.Clone(labels)
			if moved[i] = label; testkit.Must(in.Cost(moved)) < cost {
				t.Fatalf("moving %d to %d is cheaper", i, label)
			}
		}
	}
}

func TestAnEndedSearchKeepsItsStartAndAnHonestCost(t *testing.T) {
	in := testkit.Plane(rand.New(rand.NewPCG(3, 0)), 1800, 2, 0.1) // large enough to be sampled
	start := make([]int, in.N())
	for i := range start {
		if in.Weights().Point(i)[0] > 500_000 {
			start[i] = 1
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	labels, cost, err := Search(ctx, in, Options{Start: start})
	if err != nil || cost != testkit.Must(in.Cost(labels)) || cost > testkit.Must(in.Cost(start)) {
		t.Fatalf("the cost is %d, and the error %v", cost, err)
	}
}

func TestAnEndedSearchStillClusters(t *testing.T) {
	in := testkit.Plane(rand.New(rand.NewPCG(3, 0)), 1800, 3, 0.05)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	labels, _, err := Search(ctx, in, Options{})
	if out := countOutliers(labels); err != nil || out > in.N()/4 {
		t.Fatalf("%d are left out, and the error is %v", out, err)
	}
}

func TestTooManySumsAreRefused(t *testing.T) {
	in := testkit.Plane(rand.New(rand.NewPCG(4, 0)), 10_000, 5000, 0.1)
	if _, _, err := Search(t.Context(), in, Options{}); !errors.Is(err, spec.ErrCondition) {
		t.Fatalf("the error is %v", err)
	}
}
