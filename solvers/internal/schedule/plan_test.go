package schedule

import (
	"math/rand/v2"
	"testing"
	"time"

	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
)

// steady stands in for a measured pace, so that no test of a rule depends on the machine.
var steady = pace{weight: 1e-9, product: 2e-10}

// scattered returns points that have about side^dimension places.
func scattered(n, dimension int, side int64, distance spec.Distance) *spec.Weights {
	rng, points := rand.New(rand.NewPCG(1, 0)), make([][]int64, n)
	for i := range points {
		for range dimension {
			points[i] = append(points[i], rng.Int64N(side))
		}
	}
	return testkit.Must(spec.Points(points, distance))
}

func roughPlan(w *spec.Weights, k int, even bool, limit time.Duration) plan {
	p := plan{pace: steady, n: w.N(), k: k, dimension: len(w.Point(0)), rough: true, groups: w.N(), rank: meshRank}
	p.choose(w, kind{rough: true, even: even}, limit)
	return p
}

func TestOnlyAnInstanceWithTimedStagesMeasuresThePace(t *testing.T) {
	for n, timed := range map[int]bool{899: false, 900: true} {
		p := newPlan(scattered(n, 2, 1000, spec.Euclidean), 3, kind{even: true}, 0)
		if got := p.weight > 0 && p.product > 0; got != timed || p.onLandmarks() || p.check() != 0 {
			t.Errorf("n = %d: the plan is %+v", n, p)
		}
	}
}

func TestWhatTheBoundIsOn(t *testing.T) {
	plane, space := scattered(30_000, 2, 1e6, spec.Euclidean), scattered(30_000, 3, 1e6, spec.Euclidean)
	arcs := testkit.Must(spec.Points(testkit.OnSphere(rand.New(rand.NewPCG(1, 0)), 40_000, 6e6), spec.Arc, 6e6))
	five := scattered(30_000, 5, 1e6, spec.Euclidean)
	type method struct {
		distinct, blended bool
		groups            int
	}
	for name, c := range map[string]struct {
		plan plan
		want method
	}{
		"repeated rows":       {roughPlan(scattered(9000, 4, 2, spec.Euclidean), 3, true, 0), method{true, false, 16}},
		"few clusters":        {roughPlan(plane, 2, true, 0), method{false, true, 6000}},
		"more clusters":       {roughPlan(plane, 10, true, 0), method{false, true, 12_000}},
		"many clusters":       {roughPlan(plane, 100, true, 0), method{false, true, 16_000}},
		"ample time":          {roughPlan(scattered(90_000, 2, 1e6, spec.Euclidean), 100, true, time.Hour), method{false, true, 32_000}},
		"hardly more objects": {roughPlan(scattered(9000, 2, 1e6, spec.Euclidean), 2, true, 0), method{groups: 9000}},
		"uneven penalties":    {roughPlan(plane, 2, false, 0), method{groups: 30_000}},
		"another distance":    {roughPlan(scattered(30_000, 2, 1e6, spec.Manhattan), 2, true, time.Millisecond), method{groups: 30_000}},
		"space":               {roughPlan(space, 2, true, 0), method{groups: 30_000}},
		"too many in space":   {roughPlan(scattered(spec.MaxObjects+1, 3, 1e6, spec.Euclidean), 2, true, 0), method{false, true, 16_000}},
		"many arcs":           {roughPlan(arcs, 2, true, 0), method{false, true, 16_000}},
		"arcs with time":      {roughPlan(arcs, 2, true, time.Hour), method{groups: 40_000}},
		"a short limit":       {roughPlan(space, 2, true, 8*time.Second), method{false, true, 12_000}},
		"five dimensions":     {roughPlan(five, 2, true, time.Minute), method{groups: 30_000}},
		"five, in short time": {roughPlan(five, 2, true, 5*time.Second), method{false, true, 12_912}},
		"no time":             {roughPlan(space, 2, true, time.Millisecond), method{false, true, 1200}},
	} {
		if got := (method{c.plan.distinct, c.plan.blended, c.plan.groups}); got != c.want {
			t.Errorf("%s: got %+v, want %+v", name, got, c.want)
		}
	}
}

func TestTheRankAndTheCutsFollowTheClusters(t *testing.T) {
	some, many := scattered(10_000, 5, 1e6, spec.Euclidean), scattered(70_000, 5, 1e6, spec.Euclidean)
	plane := scattered(10_000, 2, 1e6, spec.Euclidean)
	for name, c := range map[string]struct {
		plan  plan
		rank  int
		plain bool
	}{
		"few clusters":         {roughPlan(some, 3, true, 0), 32, false},
		"ample time":           {roughPlan(some, 3, true, time.Hour), 64, false},
		"very many objects":    {roughPlan(many, 3, true, 0), 16, false},
		"many, in dimensions":  {roughPlan(some, 32, true, 0), 80, true},
		"many, in the plane":   {roughPlan(plane, 32, true, 0), 80, false},
		"a hundred":            {roughPlan(plane, 100, true, 0), 256, true},
		"a hundred, with time": {roughPlan(plane, 100, true, time.Hour), 80, false},
		"very many clusters":   {roughPlan(plane, 500, true, 0), 256, true},
		"too large a document": {roughPlan(many, 500, true, time.Hour), 96, true},
	} {
		if c.plan.rank != c.rank || c.plan.plain != c.plain {
			t.Errorf("%s: the rank is %d, and plain is %v", name, c.plan.rank, c.plan.plain)
		}
	}
}

func TestTheSearchGetsAPartOfWhatAFirstBoundLeaves(t *testing.T) {
	p := roughPlan(scattered(30_000, 5, 1e6, spec.Euclidean), 3, true, 0)
	bound := p.firstBound()
	for name, c := range map[string]struct{ left, want time.Duration }{
		"ample time":          {3 * bound, bound},
		"just time for both":  {bound, bound / 5},
		"no time for a bound": {bound / 2, bound/2 - p.confirm()},
	} {
		if got := p.searchTime(c.left, c.left); got != c.want {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
	if got := (plan{n: 100, k: 3}).searchTime(time.Hour, time.Hour); got != time.Hour/3 {
		t.Errorf("a small instance gets %v of an hour", got)
	}
}

func TestTheNeighbourBoundYieldsToTheTree(t *testing.T) {
	for name, c := range map[string]struct {
		plan        plan
		treeFollows bool
		parts       int
	}{
		"no tree":             {plan{k: 3, rank: 32, rough: true}, false, 1},
		"a tree":              {plan{k: 3, rank: 32}, true, 6},
		"a rough tree":        {plan{k: 3, rank: 32, rough: true}, true, 0},
		"too low a rank":      {plan{k: 33, rank: 32, rough: true}, true, 1},
		"cuts in the plane":   {plan{k: 100, rank: 80, dimension: 2, rough: true}, true, 0},
		"too many to compare": {plan{n: spec.MaxObjects + 1, k: 33, rank: 32, rough: true}, true, 0},
	} {
		if got := c.plan.neighbourParts(c.treeFollows); got != c.parts {
			t.Errorf("%s: got %d, want %d", name, got, c.parts)
		}
	}
}

func TestARunWithoutALimitIsUnderAMinuteIfAFirstBoundAllows(t *testing.T) {
	p := roughPlan(scattered(30_000, 5, 1e6, spec.Euclidean), 3, true, 0)
	for _, slowness := range []float64{1, 4, 100} {
		p.pace = pace{weight: slowness * steady.weight, product: slowness * steady.product}
		if useful := p.useful(); useful <= p.firstBound() || useful > max(time.Minute, p.firstBound()*5/4) {
			t.Errorf("a first bound takes %v, and the run %v", p.firstBound(), useful)
		}
	}
}
