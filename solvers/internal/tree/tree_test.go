package tree

import (
	"context"
	"encoding/json"
	"errors"
	"slices"
	"testing"

	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
)

// fixed is a subproblem with that bound, which splits into the others. Its multipliers
// hold the bound, to tell the steps apart.
func fixed(bound int64, rest ...Subproblem) Subproblem {
	return func(context.Context, *Job) (*vertex, error) {
		return &vertex{step: spec.Step{Bound: &spec.Multipliers{ClusterPrice: bound}}, bound: bound, rest: rest}, nil
	}
}

func TestTheLowestBoundIsExpandedUntilTheGapIsMet(t *testing.T) {
	root := fixed(50, fixed(70, fixed(95), fixed(100)), fixed(85, fixed(100), fixed(98)))
	for name, c := range map[string]struct {
		gap    float64
		room   int
		bound  int64
		leaves []int64
	}{
		"at the root":   {0.6, 1e6, 50, []int64{50}},
		"on one side":   {0.2, 1e6, 85, []int64{95, 100, 85}},
		"to the leaves": {0, 1e6, 95, []int64{95, 100, 100, 98}},
		"without room":  {0, 300, 70, []int64{70, 85}},
	} {
		result := testkit.Must(Search(t.Context(), root, Clustering{Labels: []int{0}, Cost: 100}, Options{Gap: c.gap, Threads: 1, MaxProofBytes: c.room}))
		var leaves []int64
		for _, step := range result.Proof {
			if step.Bound != nil {
				leaves = append(leaves, step.Bound.ClusterPrice)
			}
		}
		if result.Bound != c.bound || !slices.Equal(leaves, c.leaves) {
			t.Errorf("%s: the bound is %d, from %v", name, result.Bound, leaves)
		}
	}
}

func TestACheaperClusteringIsKeptAndCapsTheBound(t *testing.T) {
	finds := func(ctx context.Context, job *Job) (*vertex, error) {
		job.Offer(80, func() []int { return []int{1} })
		job.Offer(90, func() []int { return []int{2} })
		return fixed(85)(ctx, job)
	}
	result := testkit.Must(Search(t.Context(), fixed(50, finds, fixed(90)), Clustering{Labels: []int{0}, Cost: 100}, Options{Threads: 1, MaxProofBytes: 1e6, Obeys: func([]int) error { return nil }}))
	if result.Cost != 80 || result.Bound != 80 || !slices.Equal(result.Labels, []int{1}) {
		t.Errorf("got %+v", result)
	}
}

func TestAFailedSubproblemFailsTheSearch(t *testing.T) {
	failure := errors.New("it fails")
	fails := func(context.Context, *Job) (*vertex, error) { return nil, failure }
	if _, err := Search(t.Context(), fixed(50, fixed(60), fails), Clustering{Labels: []int{0}, Cost: 100}, Options{Threads: 1, MaxProofBytes: 1e6}); !errors.Is(err, failure) {
		t.Errorf("the error is %v", err)
	}
}

func TestDigitsMatchJSON(t *testing.T) {
	numbers := []int64{0, 9, 10, -1, -10, 99, 100, -123_456_789_012}
	if got, want := digits(numbers), len(testkit.Must(json.Marshal(numbers)))-1; got != want {
		t.Errorf("got %d, want %d", got, want)
	}
}
