package scheme

import "context"

// OfferBalls is algorithm UC (Figure 3): for every v and l, it offers the l
// objects nearest to v. With byClass, it guesses one l per penalty value, as in
// Remark 4.13.
func (s *Search) OfferBalls(ctx context.Context, byClass bool) error {
	nearest := Everyone(s.In.N())
	for v := range s.In.N() {
		SortBy(nearest, s.Row(v))
		lists := [][]int{nearest}
		if byClass {
			lists = s.ByClass(nearest)
		}
		if err := s.OfferPrefixes(ctx, lists); err != nil {
			return err
		}
	}
	return ctx.Err()
}

// BallWork bounds the work of OfferBalls by class.
func (s *Search) BallWork() Work { return s.PrefixWork().Times(Steps(float64(s.In.N()))) }
