package local

import (
	"context"
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
)

func TestTheSearchUnderRulesNearlyAlwaysFindsTheOptimum(t *testing.T) {
	const trials = 400
	misses := 0
	for seed := range uint64(trials) {
		rng := rand.New(rand.NewPCG(seed, 5))
		in := testkit.Ruled(rng, 1+rng.IntN(8), 1+rng.IntN(4))
		optimum, some := testkit.Optimum(in)
		labels, cost, err := Search(t.Context(), in, Options{Seed: seed})
		switch {
		case errors.Is(err, ErrNoneFound) && some == nil:
		case err == nil && testkit.Must(in.Cost(labels)) != cost, err != nil && !errors.Is(err, ErrNoneFound):
			t.Fatalf("seed %d: got %v at the cost %d, and %v", seed, labels, cost, err)
		case err != nil || cost != optimum:
			misses++
		}
	}
	if misses > trials/100 {
		t.Errorf("it missed %d of %d", misses, trials)
	}
}

func TestManyObjectsObeyTightRulesEvenWithNoTime(t *testing.T) {
	const n, k = 6000, 4
	rng := rand.New(rand.NewPCG(1, 0))
	rules, total := spec.Rules{MaxOutliers: new(int64(100))}, int64(0)
	for i := range int32(n) {
		rules.Masses = append(rules.Masses, 1+rng.Int64N(9))
		if total += rules.Masses[i]; i%100 == 1 {
			rules.Links = append(rules.Links, spec.Decision{Relation: spec.Together + spec.Relation(i/100%2), I: i, J: i - 1})
		}
	}
	rules.Links = append(rules.Links, spec.Decision{Relation: spec.Out, I: 7}, spec.Decision{Relation: spec.In, I: 8})
	rules.MinSize, rules.MaxSize = (total-50)/k, (total-50)/k
	in := testkit.Must(testkit.Must(spec.New(heaps(n, 2), k, spec.Uniform(n, 0), 0)).With(rules))
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	for _, ctx := range []context.Context{t.Context(), ended} {
		labels, cost, err := Search(ctx, in, Options{Start: make([]int, n)})
		if err != nil || testkit.Must(in.Cost(labels)) != cost {
			t.Errorf("the cost is %d, and the error %v", cost, err)
		}
	}
}

func TestTuneReachesTheShareOnPaidWeights(t *testing.T) {
	const n, share = 240, 0.1
	masses := make([]int64, n)
	for i := range masses {
		masses[i] = int64(1 + i%7)
	}
	for name, test := range map[string]struct {
		k     int
		rules spec.Rules
	}{
		"masses":            {3, spec.Rules{Masses: masses}},
		"a radius":          {3, spec.Rules{Radius: 30_000}},
		"both, and k = any": {n, spec.Rules{Radius: 30_000, Masses: masses}},
	} {
		with := func(penalty int64) *spec.Instance {
			return testkit.Must(testkit.Must(spec.New(heaps(n, 2), test.k, spec.Uniform(n, penalty), 0)).With(test.rules))
		}
		tuning := testkit.Must(Tune(t.Context(), with(0).Weights(), test.k, share, Options{Masses: test.rules.Masses}))
		labels, _, err := Search(t.Context(), with(tuning.Penalty), Options{})
		if out := countOutliers(labels); err != nil || !newTarget(share, n).reachedBy(out) {
			t.Errorf("%s: the penalty %d leaves out %d, and the error is %v", name, tuning.Penalty, out, err)
		}
	}
}

func TestTuneGivesAValidPenaltyForAnyMix(t *testing.T) {
	for seed := range uint64(200) {
		rng := rand.New(rand.NewPCG(seed, 6))
		in := testkit.Ruled(rng, rng.IntN(7), 1+rng.IntN(7))
		tuning := testkit.Must(Tune(t.Context(), in.Weights(), in.K(), rng.Float64(), Options{Masses: in.Rules().Masses}))
		penalties := make([]int64, in.N())
		for i := range penalties {
			penalties[i] = tuning.Penalty * in.Mass(i)
		}
		if _, err := spec.New(in.Weights(), in.K(), penalties, 0); err != nil {
			t.Fatalf("seed %d: the penalty %d gives %v", seed, tuning.Penalty, err)
		}
	}
}
