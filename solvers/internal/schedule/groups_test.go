package schedule

import (
	"slices"
	"testing"

	"github.com/minsum/minsum/solvers/internal/bound/sdp"
)

func TestTheRankRisesWithTheGroups(t *testing.T) {
	got := []int{denseRank(30, true), denseRank(100, true), denseRank(300, true), denseRank(301, true)}
	if want := []int{16, 32, 48, 64}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestRootsAndLargeNodesWaitLongerToBranch(t *testing.T) {
	for name, c := range map[string]struct {
		groups int
		root   bool
		rounds int
		share  float64
	}{
		"a small child": {20, false, 3, 0.3},
		"a large child": {200, false, 3, 0.1},
		"a small root":  {200, true, 3, 0.05},
		"a large root":  {400, true, 30, 0.03},
	} {
		if rounds, share := patience(c.groups, 90, c.root); rounds != c.rounds || share != c.share {
			t.Errorf("%s: %d rounds must close %v", name, rounds, share)
		}
	}
}

func TestTheSmoothingNarrowsAndThenPullsHarder(t *testing.T) {
	for name, c := range map[string]struct {
		groups    int
		finishing bool
		want      sdp.Round
	}{
		"a small node":  {300, false, sdp.Round{Width: sdp.LeastWidth, Pull: pull}},
		"a large node":  {301, false, sdp.Round{Width: sdp.LeastWidth, Pull: latePull}},
		"near deadline": {300, true, sdp.Round{Width: finestWidth, Pull: pull}},
	} {
		round := sdp.Round{Width: startWidth, Pull: pull}
		for range 20 {
			advance(&round, c.groups, c.finishing)
		}
		if round != c.want {
			t.Errorf("%s: got %+v", name, round)
		}
	}
}

func TestAnAscentStallsOnItsLastRounds(t *testing.T) {
	creeping := make([]float64, 1001)
	for round := range creeping {
		creeping[round] = float64(10 * round)
	}
	for name, c := range map[string]struct {
		estimates []float64
		want      bool
	}{
		"too few":     {[]float64{5, 5, 5}, false},
		"flat":        {[]float64{0, 5, 5, 5, 6}, true},
		"a late dip":  {[]float64{0, 5, 9, 9, 4}, false},
		"rising":      {creeping[:1000], false},
		"without end": {creeping, true},
	} {
		if got := stalled(c.estimates, 3, 1); got != c.want {
			t.Errorf("%s: got %v", name, got)
		}
	}
}
