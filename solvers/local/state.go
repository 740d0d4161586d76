package local

import (
	"cmp"
	"context"
	"slices"

	"github.com/minsum/minsum/solvers/internal/numeric/parallel"
	"github.com/minsum/minsum/spec"
)

// swapCandidates is how many of the least settled objects are tried in swaps.
const swapCandidates = 48

// state is a clustering with, for every object, the price of every place.
type state struct {
	*level
	labels []int
	// prices[c+1][i] is the weight from i to cluster c, and prices[0] holds
	// the penalties, so a label indexes its price without a special case.
	prices [][]int64
	cost   int64
	// moves and sweeps count its work.
	moves, sweeps int

	scratch []int64
	regrets []regret
}

// regret is what an object would lose by moving to its next-best place.
type regret struct {
	loss   int64
	object int
}

// newState returns the clustering that leaves everything out.
func newState(lv *level) *state {
	n := len(lv.penalties)
	s := &state{level: lv, labels: slices.Repeat([]int{spec.Outlier}, n), scratch: make([]int64, n)}
	s.prices = append([][]int64{lv.penalties}, parallel.Scratch[int64](lv.k, n)...)
	for _, p := range lv.penalties {
		s.cost += p
	}
	return s
}

func (s *state) price(i, label int) int64 { return s.prices[label+1][i] }

func (s *state) clustering() clustering {
	return clustering{objects: s.objects, labels: s.labels, cost: s.cost}
}

func (s *state) copyFrom(other *state) {
	copy(s.labels, other.labels)
	for c := 1; c < len(s.prices); c++ {
		copy(s.prices[c], other.prices[c])
	}
	s.cost = other.cost
}

// move relabels i in O(n) time.
func (s *state) move(i, to int) {
	from := s.labels[i]
	if from == to {
		return
	}
	s.cost += s.price(i, to) - s.price(i, from)
	s.labels[i] = to
	s.moves++
	row := s.row(i, s.scratch)
	if from != spec.Outlier {
		sums := s.prices[from+1][:len(row)]
		for j, w := range row {
			sums[j] -= w
		}
	}
	if to != spec.Outlier {
		sums := s.prices[to+1][:len(row)]
		for j, w := range row {
			sums[j] += w
		}
	}
}

// load moves to the given labels, under penalties that may have changed.
func (s *state) load(ctx context.Context, labels []int) {
	for i := 0; i < len(labels) && ctx.Err() == nil; i++ {
		s.move(i, labels[i])
	}
	s.recount()
}

func (s *state) recount() {
	var twice int64
	for i, label := range s.labels {
		twice += s.price(i, label)
		if label == spec.Outlier {
			twice += s.price(i, label)
		}
	}
	s.cost = twice / 2
}

// alternative returns i's cheapest place other than the excluded one.
func (s *state) alternative(i, excluded int) int {
	best := spec.Outlier
	if excluded == spec.Outlier {
		best = 0
	}
	least := s.price(i, best)
	for c, sums := range s.prices[1:] {
		if sums[i] < least && c != excluded {
			best, least = c, sums[i]
		}
	}
	return best
}

// descend applies improving moves and swaps until it finds none.
func (s *state) descend(ctx context.Context) {
	for ctx.Err() == nil && (s.improveByMoves(ctx) || s.improveBySwaps()) {
		continue
	}
}

// improveByMoves makes one sweep, and notes every object's regret.
func (s *state) improveByMoves(ctx context.Context) (improved bool) {
	s.regrets = s.regrets[:0]
	s.sweeps++
	for i, label := range s.labels {
		other := s.alternative(i, label)
		loss := s.price(i, other) - s.price(i, label)
		if loss < 0 {
			if ctx.Err() != nil {
				return true
			}
			s.move(i, other)
			improved = true
		}
		s.regrets = append(s.regrets, regret{loss: loss, object: i})
	}
	return improved
}

// improveBySwaps exchanges the places of two objects where that pays.
func (s *state) improveBySwaps() (improved bool) {
	candidates := leastRegrets(s.regrets, swapCandidates)
	for t, first := range candidates {
		for _, second := range candidates[:t] {
			i, j := first.object, second.object
			if s.labels[i] != s.labels[j] && s.swapChange(i, j) < 0 {
				a, b := s.labels[i], s.labels[j]
				s.move(i, b)
				s.move(j, a)
				improved = true
			}
		}
	}
	return improved
}

func (s *state) swapChange(i, j int) int64 {
	a, b := s.labels[i], s.labels[j]
	change := s.price(i, b) - s.price(i, a) + s.price(j, a) - s.price(j, b)
	// Each one's price for the other's cluster counts the other, who is leaving.
	if a == spec.Outlier || b == spec.Outlier {
		return change - s.weight(i, j)
	}
	return change - 2*s.weight(i, j)
}

// leastRegrets returns the count smallest, in place at the front.
func leastRegrets(regrets []regret, count int) []regret {
	if len(regrets) <= count {
		return regrets
	}
	byLoss := func(a, b regret) int { return cmp.Compare(a.loss, b.loss) }
	least := regrets[:count]
	slices.SortFunc(least, byLoss)
	for _, r := range regrets[count:] {
		if r.loss < least[count-1].loss {
			at, _ := slices.BinarySearchFunc(least, r, byLoss)
			copy(least[at+1:], least[at:])
			least[at] = r
		}
	}
	return least
}
