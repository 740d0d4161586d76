// Package papertest holds what the tests of the paper's algorithms share:
// seeded gopter properties, and the instances that those algorithms accept.
package papertest

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/gen"
	"github.com/leanovate/gopter/prop"

	"github.com/minsum/minsum/internal/shortest"
	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify"
)

// ForAll runs a seeded property on instances of 0 to maxObjects objects. A
// failure is shrunk in the number of objects, and shown in full.
func ForAll(t *testing.T, cases, maxObjects int, build func(rng *rand.Rand, n int) *spec.Instance, holds func(in *spec.Instance) error) {
	t.Helper()
	parameters := gopter.DefaultTestParametersWithSeed(1)
	parameters.MinSuccessfulTests = cases
	result := prop.ForAll(func(n int, seed uint64) string {
		in := build(Rand(seed), n)
		if err := holds(in); err != nil {
			return fmt.Sprintf("%v\non k = %d, weights %v, penalties %v", err, in.K(), Rows(in), in.Penalties())
		}
		return ""
	}, gen.IntRange(0, maxObjects), gen.UInt64().WithShrinker(gopter.NoShrinker)).Check(parameters)
	if !result.Passed() {
		t.Fatalf("%v after %d cases: %v %v %s", result.Status, result.Succeeded, result.Labels, result.Error, result.ErrorStack)
	}
}

// Rand returns a seeded source.
func Rand(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0)) }

// Rows returns the matrix of weights.
func Rows(in *spec.Instance) [][]int64 {
	rows := make([][]int64, in.N())
	for i := range rows {
		rows[i] = make([]int64, in.N())
		in.Weights().Span(i, 0, rows[i])
	}
	return rows
}

// General returns an instance with one cluster and any weights and penalties.
func General(rng *rand.Rand, n int) *spec.Instance { return testkit.Random(rng, n, 1) }

// Metric returns a metric instance, with ties, zeros or huge values.
func Metric(rng *rand.Rand, n, k int) *spec.Instance {
	in := testkit.Random(rng, n, k)
	return testkit.Must(spec.New(testkit.Must(shortest.Paths(context.Background(), in.Weights())), k, in.Penalties(), 0))
}

// FewPenalties returns a metric instance with one cluster and up to three
// positive penalty values, half the time just one.
func FewPenalties(rng *rand.Rand, n int) *spec.Instance {
	in := Metric(rng, n, 1)
	values := min(n, max(1, rng.IntN(4)))
	penalties := make([]int64, n)
	for i := range penalties {
		penalties[i] = 1 + in.Penalty(rng.IntN(values))
	}
	return WithPenalties(in, penalties)
}

// OnePenalty returns a metric instance with one cluster and equal penalties.
func OnePenalty(rng *rand.Rand, n int) *spec.Instance {
	if n == 0 || rng.IntN(2) == 0 {
		return testkit.Plane(rng, n, 1, rng.Float64())
	}
	in := Metric(rng, n, 1)
	return WithPenalties(in, spec.Uniform(n, in.Penalty(0)))
}

// WithPenalties returns the instance with other penalties.
func WithPenalties(in *spec.Instance, penalties []int64) *spec.Instance {
	return testkit.Must(spec.New(in.Weights(), in.K(), penalties, in.Precision()))
}

// Line returns points on a line.
func Line(k int, coordinates, penalties []int64) *spec.Instance {
	points := make([][]int64, len(coordinates))
	for i, x := range coordinates {
		points[i] = []int64{x}
	}
	return testkit.Must(spec.New(testkit.Must(spec.Points(points, spec.Manhattan)), k, penalties, 0))
}

// Formula returns one cluster's instance with a uniform penalty.
func Formula(n int, penalty int64, weight func(i, j int) int64) *spec.Instance {
	return testkit.Must(spec.New(testkit.Must(spec.Formula(n, weight)), 1, spec.Uniform(n, penalty), 0))
}

// EndsAfter returns a context whose Err reports cancellation from the given
// call on, so that a test can stop an algorithm at each of its steps.
func EndsAfter(calls int) context.Context {
	return &countdown{Context: context.Background(), allowed: int64(calls)}
}

// Polls returns how often the work asks a context that never ends for its error.
func Polls(work func(context.Context)) int {
	ctx := &countdown{Context: context.Background(), allowed: math.MaxInt64}
	work(ctx)
	return int(ctx.calls.Load())
}

type countdown struct {
	context.Context
	allowed int64
	calls   atomic.Int64
}

func (c *countdown) Err() error {
	if c.calls.Add(1) > c.allowed {
		return context.Canceled
	}
	return nil
}

// StopAnywhere cancels an algorithm at ever later steps, until it finishes.
// Whatever it returns must pass the checker.
func StopAnywhere(t *testing.T, in *spec.Instance, solve func(context.Context) (*spec.Certificate, error)) {
	t.Helper()
	for calls := 0; ; calls += 1 + calls/8 {
		c, err := solve(EndsAfter(calls))
		if rejection := verify.Check(t.Context(), in, c); rejection != nil {
			t.Fatalf("stopped at step %d with %v: %v", calls, err, rejection)
		}
		if err == nil && calls > 0 {
			return
		}
		if !errors.Is(err, context.Canceled) {
			t.Fatalf("stopped at step %d: got %v, want the context's error", calls, err)
		}
	}
}

// NonMetric returns three objects of which 1 and 2 are far apart, but both at
// distance 0 from object 0.
func NonMetric() *spec.Instance {
	return Formula(3, 1, func(i, _ int) int64 { return 5 * int64(i) })
}

// Members counts the objects that are not outliers.
func Members(labels []int) int {
	var count int
	for _, label := range labels {
		if label != spec.Outlier {
			count++
		}
	}
	return count
}

// AUnionB returns the example of section 4, with m objects each in A and B, and
// its optimum A. No sample of A tells the rest of A from B, which comes first
// in the numbering so that ties favour the wrong set.
func AUnionB(m int) (in *spec.Instance, optimum []int) {
	optimum = append(slices.Repeat([]int{spec.Outlier}, m), make([]int, m)...)
	return Formula(2*m, int64(m-1), func(_, j int) int64 {
		if j < m {
			return 2
		}
		return 1
	}), optimum
}

// PlantedClique returns the instance of Theorem 2.1 for a random graph with a
// clique of the given size, and that clique, which the theorem proves optimal.
// The denser the graph, the more the other objects look like members.
func PlantedClique(rng *rand.Rand, n, size int, density float64) (in *spec.Instance, optimum []int) {
	optimum = slices.Repeat([]int{spec.Outlier}, n)
	for _, v := range rng.Perm(n)[:size] {
		optimum[v] = 0
	}
	return Formula(n, int64(2*size-1), func(i, j int) int64 {
		if optimum[i] == 0 && optimum[j] == 0 || rng.Float64() < density {
			return 2
		}
		return 4
	}), optimum
}
