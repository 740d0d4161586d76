package tree

import (
	"context"
	"errors"
	"slices"
	"testing"
	"time"

	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/solvers/internal/store"
	"github.com/minsum/minsum/spec"
)

// script is a method whose root is given, and a rest whose children are.
type script []subproblem

func (s script) under([]spec.Decision) subproblem { return s[0] }
func (script) restore([]byte) (rest, error)       { return nil, errors.ErrUnsupported }
func (s script) children() []subproblem           { return s }
func (script) save() ([]byte, error)              { return nil, nil }
func (script) bytes() int                         { return 0 }

// fixed is a subproblem with that bound, which splits into the others. Its multipliers
// hold the bound, to tell the steps apart.
func fixed(bound int64, children ...subproblem) subproblem {
	return func(context.Context, *Job) (*vertex, error) {
		v := &vertex{Bound: bound}
		if v.prove(evidence{Multipliers: &spec.Multipliers{ClusterPrice: bound}}); children != nil {
			v.Branch, v.rest = new(spec.Decision), script(children)
		}
		return v, nil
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
		"without room":  {0, 200, 70, []int64{70, 85}},
	} {
		result := testkit.Must(Search(t.Context(), script{root}, Clustering{Labels: []int{0}, Cost: 100}, Options{Gap: c.gap, Threads: 1, MaxProofBytes: c.room}))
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
	result := testkit.Must(Search(t.Context(), script{fixed(50, finds, fixed(90))}, Clustering{Labels: []int{0}, Cost: 100}, Options{Threads: 1, MaxProofBytes: 1e6, Obeys: func([]int) error { return nil }}))
	if result.Cost != 80 || result.Bound != 80 || !slices.Equal(result.Labels, []int{1}) {
		t.Errorf("got %+v", result)
	}
}

func TestAFailedSubproblemFailsTheSearch(t *testing.T) {
	failure := errors.New("it fails")
	fails := func(context.Context, *Job) (*vertex, error) { return nil, failure }
	if _, err := Search(t.Context(), script{fixed(50, fixed(60), fails)}, Clustering{Labels: []int{0}, Cost: 100}, Options{Threads: 1, MaxProofBytes: 1e6}); !errors.Is(err, failure) {
		t.Errorf("the error is %v", err)
	}
}

// even is a tree in which every branch gains 10.
func even(bound, cost int64) subproblem {
	return func(ctx context.Context, job *Job) (*vertex, error) {
		if bound >= cost {
			return fixed(bound)(ctx, job)
		}
		return fixed(bound, even(bound+10, cost), even(bound+10, cost))(ctx, job)
	}
}

func TestMemoryStaysWithinItsRoomHoweverLongTheSearch(t *testing.T) {
	const cost, open = 130, 20
	f := &frontier{Options: Options{Threads: 1, Store: new(store.Store)}.Cramped(50_000, open), method: script{even(0, cost)}}
	f.State = State{Clustering: Clustering{Labels: []int{0}, Cost: cost}, Top: &vertex{Bound: unproved}}
	testkit.Must(0, f.reopen(f.Top, nil))
	crew, most := newCrew(1), 0
	defer crew.dismiss()
	for f.launch(t.Context(), crew); len(f.underWay) > 0; f.launch(t.Context(), crew) {
		testkit.Must(0, f.takeIn())
		f.keep(false)
		held := 0
		f.Top.each(func(*vertex) { held++ })
		most = max(most, held)
	}
	steps := 0
	for _, err := range testkit.Must(f.result()).LongProof {
		steps = testkit.Must(steps+1, err)
	}
	if steps != 1<<14-1 || most > 800 {
		t.Errorf("the proof has %d steps, of which up to %d were in memory", steps, most)
	}
}

func TestTheForecastCountsTheVerticesToCome(t *testing.T) {
	var left time.Duration
	f := &frontier{Options: Options{Outlook: func(_ int, forecast time.Duration) { left = forecast }}}
	f.State = State{Clustering: Clustering{Labels: []int{0}, Cost: 100}}
	for range leastKnown {
		f.Trend.learn(&vertex{Branch: new(spec.Decision), Inherited: 20, Children: []*vertex{{Inherited: 28}, {Inherited: 32}}}, 100)
	}
	f.push(&vertex{Inherited: 5})
	// Ten levels of branches have 2,046 vertices.
	if f.tell(100*time.Second, 100); left.Round(time.Second) != 2046*time.Second {
		t.Errorf("the forecast is %v", left)
	}
}

func TestASplitStopsAtItsCountOrBeforeItHasDoneMostOfTheWork(t *testing.T) {
	open := func(cost int64, parts int) (count int) {
		result := testkit.Must(Search(t.Context(), script{even(0, cost)}, Clustering{Labels: []int{0}, Cost: cost}, Options{Threads: 1, Parts: parts}))
		for _, piece := range result.Outline {
			if piece.Open {
				count++
			}
		}
		return count
	}
	for _, parts := range []int{1, 2, 7, 100} {
		testkit.Equal(t, "the parts of a large tree", open(200, parts), parts)
	}
	// This tree never has over 64 open vertices.
	if count := open(70, 100); count < 16 || count > 64 {
		t.Errorf("a small tree has %d parts", count)
	}
}
