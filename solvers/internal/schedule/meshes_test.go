package schedule

import (
	"context"
	"slices"
	"testing"
	"time"

	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/solvers/internal/bound/node"
	"github.com/minsum/minsum/solvers/internal/bound/sdp"
	"github.com/minsum/minsum/solvers/internal/budget"
	"github.com/minsum/minsum/solvers/internal/tree"
	"github.com/minsum/minsum/spec"
)

// meshesOf returns the work on a root whose best clustering costs a million.
func meshesOf(n, k int, gap float64) meshes {
	in := testkit.Must(spec.New(scattered(n, 2, 1e6, spec.Euclidean), k, spec.Uniform(n, 1), 0))
	objects := make([]int, n)
	for i := range objects {
		objects[i] = i
	}
	nd := testkit.Must(node.Root(context.Background(), in, objects, false))
	nd.Rough = budget.Large(in.Weights())
	return meshes{
		Job:  &tree.Job{Options: tree.Options{Gap: gap}, Best: tree.Clustering{Labels: []int{0}, Cost: 1e6}},
		plan: plan{pace: steady, n: n, k: k, dimension: 2, rough: nd.Rough, groups: n, rank: meshRank}, node: nd,
	}
}

// leaving always has that long until its deadline.
type leaving struct {
	context.Context
	left time.Duration
}

func (l leaving) Deadline() (time.Time, bool) { return time.Now().Add(l.left), true }

func TestCellsComeFirstOnlyWhereEachClusterHasManyGroups(t *testing.T) {
	if startsOnCells(899, 2) || !startsOnCells(900, 14) || startsOnCells(900, 15) {
		t.Error("want cells from 900 groups, and from 64 for each cluster")
	}
}

func TestTheFirstMesh(t *testing.T) {
	endless, hour, moment := t.Context(), leaving{t.Context(), time.Hour}, leaving{t.Context(), time.Millisecond}
	plain := meshesOf(9000, 3, 0)
	plain.plain = true
	for name, c := range map[string]struct{ got, want attempt }{
		"is coarse":                       {meshesOf(5000, 3, 0).firstAttempt(hour), attempt{cells: 400, first: true}},
		"gives each cluster a shape":      {meshesOf(5000, 40, 0).firstAttempt(hour), attempt{cells: 560, first: true}},
		"is the last if time is short":    {meshesOf(5000, 3, 0).firstAttempt(moment), attempt{cells: 400, first: true, last: true}},
		"hurries on to cuts on groups":    {meshesOf(1000, 3, 0).firstAttempt(moment), attempt{cells: 400, first: true, hasty: true}},
		"hurries where passes are dear":   {meshesOf(9000, 3, 0.01).firstAttempt(hour), attempt{cells: 400, first: true, hasty: true}},
		"is the finest for a rough best":  {meshesOf(9000, 3, 0).firstAttempt(hour), attempt{cells: mostLocalCells, first: true, last: true}},
		"is coarse if time has no limit":  {meshesOf(9000, 3, 0).firstAttempt(endless), attempt{cells: 400, first: true, hasty: true}},
		"is the only one if without cuts": {plain.firstAttempt(hour), attempt{cells: 400, first: true, last: true}},
	} {
		if c.got != c.want {
			t.Errorf("it %s: got %+v, want %+v", name, c.got, c.want)
		}
	}
}

func TestTheNextMesh(t *testing.T) {
	const hour = time.Hour
	coarse := attempt{cells: 400}
	for name, c := range map[string]struct {
		n         int
		gap       float64
		left      time.Duration
		done      attempt
		bound     int64
		cells     int
		outOfTime bool
	}{
		"doubles near the goal":           {9000, 0.01, hour, coarse, 988_000, 800, false},
		"doubles at a narrow gap":         {5000, 0, hour, coarse, 999_000, 800, false},
		"is the finest far from the goal": {9000, 0.01, hour, coarse, 970_000, mostLocalCells, false},
		"is none after the finest":        {9000, 0.01, hour, attempt{cells: mostLocalCells, last: true}, 970_000, 0, false},
		"is none without time":            {9000, 0.01, time.Second, attempt{cells: 400, last: true}, 970_000, 0, true},
		"yields to groups if few":         {1000, 0, hour, coarse, 999_000, 0, false},
		"yields to groups if stalled":     {2000, 0, hour, coarse, 990_000, 0, false},
		"stays on cells that suit":        {2000, 0, hour, coarse, 999_000, 1000, false},
	} {
		m := meshesOf(c.n, 3, c.gap)
		if got := m.nextAttempt(leaving{t.Context(), c.left}, c.done, c.bound); got.cells != c.cells || m.OutOfTime != c.outOfTime {
			t.Errorf("it %s: got %+v, and out of time is %v", name, got, m.OutOfTime)
		}
	}
}

func TestAMeshIsAsFineAsTimeAllows(t *testing.T) {
	m, left := meshesOf(9000, 3, 0), 10*time.Second
	cells := m.affordable(leaving{t.Context(), left}, 0)
	if m.learning(cells) > left || m.learning(cells*5/4) < left {
		t.Errorf("%d cells take %v of %v", cells, m.learning(cells), left)
	}
}

func TestStepsOnARoughNodeWaitForTheLastMeshOrANearGoal(t *testing.T) {
	exact, rough := meshesOf(5000, 3, 0.01), meshesOf(9000, 3, 0.01)
	const far, near, met = 980_000, 989_000, 991_000
	got := []bool{
		exact.climbs(attempt{}, far), rough.climbs(attempt{}, far), rough.climbs(attempt{}, near),
		rough.climbs(attempt{last: true}, far), rough.climbs(attempt{last: true}, met),
	}
	if want := []bool{true, false, true, true, false}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestADenseNodeTakesNoStepsOnCellsThatStartBadly(t *testing.T) {
	few, many := meshesOf(1000, 3, 0), meshesOf(2400, 3, 0)
	if !few.climbs(attempt{}, 980_000) || few.climbs(attempt{}, 950_000) || !many.climbs(attempt{}, 950_000) {
		t.Error("a gap of 5% is too wide for 1,000 groups only, and one of 2% for neither")
	}
}

func TestSamplesGrowAsTimeAllows(t *testing.T) {
	for name, c := range map[string]struct {
		n, cells int
		left     time.Duration
		want     samples
	}{
		"ample time":           {30_000, 400, time.Hour, samples{sizes: []int{1600, 6400}, parts: 2}},
		"no time for the node": {30_000, 400, 2500 * time.Millisecond, samples{sizes: []int{1600}, parts: 1}},
		"no time":              {30_000, 400, time.Second, samples{parts: 1}},
		"a fine mesh":          {9000, mostLocalCells, time.Hour, samples{parts: 2}},
	} {
		got := meshesOf(c.n, 3, 0).samples(leaving{t.Context(), c.left}, c.cells)
		if !slices.Equal(got.sizes, c.want.sizes) || got.parts != c.want.parts {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}

func TestAClimbNarrowsWhenSlowAndEndsWhenFineAndSlow(t *testing.T) {
	const wide, fine = 0.03, 0.004 // at a gap of 1%
	for name, c := range map[string]struct {
		hasty        bool
		width        float64
		steps        int
		gain         float64
		more, narrow bool
		nextSteps    int
	}{
		"quick":                {false, wide, 50, 5, true, false, 75},
		"slow":                 {false, wide, 50, 0.01, true, true, 50},
		"slow and short":       {false, wide, 8, 0.01, true, true, 12},
		"slow and fine":        {false, fine, 50, 0.01, false, false, 50},
		"too short to judge":   {false, fine, 8, 0.01, true, false, 12},
		"slow, but in a hurry": {true, wide, 50, 0.5, false, false, 50},
	} {
		round := sdp.Round{Width: c.width, Steps: c.steps}
		more := climber{cost: 1000, goal: 995, leastGain: sampleGain, hasty: c.hasty}.advance(&round, 990, c.gain)
		if more != c.more || (round.Width < c.width) != c.narrow || round.Steps != c.nextSteps {
			t.Errorf("%s: more is %v, and the round %+v", name, more, round)
		}
	}
	if (climber{cost: 1000, goal: 995}).advance(&sdp.Round{Width: wide}, 996, 5) {
		t.Error("it goes on past the goal")
	}
}
