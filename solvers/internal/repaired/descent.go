package repaired

import (
	"context"

	"github.com/minsum/minsum/spec"
)

// descend answers the current guess's linear program. Each object starts where
// it expects to bear least. Then, in turn, the object that can lower its price
// the most does so. It visits each clustering on the way, and the cheapest of
// those costs at most the program's least value, but for a tolerance.
func (s *Search) descend(ctx context.Context, visit func()) error {
	s.findCandidates()
	for v := range s.start {
		s.start[v] = spec.Outlier
		for _, j := range s.open[v] {
			if s.expected(v, j).less(s.expected(v, s.start[v])) {
				s.start[v] = j
			}
		}
	}
	if err := s.place(ctx, s.start); err != nil {
		return err
	}
	n := int64(s.in.N())
	for moves := 7 * s.resolution() * n * n; ; moves-- {
		visit()
		if err := s.spend(ctx, s.in.N()*len(s.guess)); err != nil {
			return err
		}
		v, label, gains := s.bestMove()
		if !gains || moves == 0 {
			return nil
		}
		s.move(v, label)
	}
}

// bestMove returns the first of the moves that lower a price the most.
func (s *Search) bestMove() (mover, label int, gains bool) {
	var most amount
	for v, own := range s.labels {
		best, least := spec.Outlier, s.price(v, spec.Outlier)
		for _, j := range s.open[v] {
			if price := s.price(v, j); price.less(least) {
				best, least = j, price
			}
		}
		if gain := s.price(v, own).minus(least, s.scale()); most.less(gain) {
			mover, label, most = v, best, gain
		}
	}
	return mover, label, most != amount{}
}

// price is what v expects to bear with a label, plus what it would.
func (s *Search) price(v, label int) amount { return s.expected(v, label).plus(s.burden(v, label)) }

func (s *Search) expected(v, label int) amount {
	if label == spec.Outlier {
		return lifted(s.in.Penalty(v), 0)
	}
	return s.guess[label].estimate[v]
}
