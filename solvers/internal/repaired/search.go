package repaired

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/minsum/minsum/spec"
)

// ErrWorkLimit ends a search that has used up its work.
var ErrWorkLimit = errors.New("the repaired scheme reached its limit on work before it had tried every guess")

// likelyGuesses is the number of samples drawn from one good clustering.
const likelyGuesses = 200

// Search remembers the cheapest clustering that any guess has led to, starting
// from the one that leaves every object out. Its methods need a metric.
type Search struct {
	Best     []int
	BestCost int64
	// Guesses counts those that [Search.TryEveryGuess] has answered.
	Guesses int64

	Parameters
	clustering
	workLeft float64
	guess    []column
	// open lists the clusters for which each object is a candidate.
	open [][]int

	start            []int
	toCentre, slopes []int64
}

// Clusters returns the number of clusters to guess: more than n are of no use.
func Clusters(in *spec.Instance) int { return min(in.K(), max(1, in.N())) }

// New returns a search that may take so many steps.
func New(in *spec.Instance, p Parameters, maxWork float64) *Search {
	n, k := in.N(), Clusters(in)
	s := &Search{
		Parameters: p, clustering: allOutliers(in, k), workLeft: maxWork,
		open: make([][]int, n), start: make([]int, n), toCentre: make([]int64, n), slopes: make([]int64, n),
	}
	for range k {
		s.guess = append(s.guess, column{estimate: make([]amount, n), ceiling: make([]int64, n)})
	}
	s.Best, s.BestCost = slices.Clone(s.labels), s.cost
	return s
}

// TryEveryGuess is the scheme. Only if it returns nil does the ratio hold.
func (s *Search) TryEveryGuess(ctx context.Context) error {
	return s.eachGuess(ctx, func() error {
		err := s.descend(ctx, s.offer)
		if err == nil {
			s.Guesses++
		}
		return err
	})
}

// TryLikelyGuesses tries some that would be right if the labels were optimal.
// Each is among those of [Search.TryEveryGuess].
func (s *Search) TryLikelyGuesses(ctx context.Context, labels []int, rng *rand.Rand) error {
	outlines, err := s.outlines(ctx, labels)
	for round := 0; round < likelyGuesses && err == nil; round++ {
		for j, o := range outlines {
			if err := s.setSketch(ctx, j, o.draw(rng, s.Draws)); err != nil {
				return err
			}
		}
		err = s.descend(ctx, s.offer)
	}
	return err
}

// TryEveryClustering finds an optimum, with no guess. It must come first.
func (s *Search) TryEveryClustering(ctx context.Context) error { return s.extend(ctx, 0, 0, 0) }

// extend places the objects from v on, which are all outliers so far. Those
// before v pay so much, and use so many clusters.
func (s *Search) extend(ctx context.Context, v int, paid int64, used int) error {
	if paid >= s.BestCost {
		return nil
	}
	if v == s.in.N() {
		s.offer()
		return nil
	}
	if err := s.spend(ctx, 1); err != nil {
		return err
	}
	for j := range min(used+1, len(s.guess)) {
		// An object that bears more than its penalty would do better to leave.
		if borne := s.burden(v, j); borne <= s.in.Penalty(v) {
			s.move(v, j)
			if err := s.extend(ctx, v+1, paid+borne, max(used, j+1)); err != nil {
				return err
			}
			s.move(v, spec.Outlier)
		}
	}
	return s.extend(ctx, v+1, paid+s.in.Penalty(v), used)
}

func (s *Search) offer() {
	if s.cost < s.BestCost {
		s.BestCost = s.cost
		copy(s.Best, s.labels)
	}
}

// spend counts work on so many objects, and says whether the search must end.
func (s *Search) spend(ctx context.Context, objects int) error {
	if s.workLeft -= float64(objects); s.workLeft < 0 {
		return ErrWorkLimit
	}
	return ctx.Err()
}
