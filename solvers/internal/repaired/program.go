package repaired

import (
	"context"
	"slices"
)

// column is what one sketch says of every object v.
type column struct {
	sketch
	// estimate is e(v), for v's weight to the cluster.
	estimate []amount
	// ceiling is U(v). If the sketch is right, that weight is at most this.
	ceiling []int64
}

// setSketch makes a sketch the guess for cluster j.
func (s *Search) setSketch(ctx context.Context, j int, described sketch) error {
	c := &s.guess[j]
	c.sketch = described
	if s.in.N() == 0 {
		return nil
	}
	copy(s.toCentre, s.rows.Row(c.centre))
	clear(s.slopes)
	for rest := c.sample; len(rest) > 0; {
		if err := s.spend(ctx, s.in.N()); err != nil {
			return err
		}
		u := rest[0]
		repeats, _ := slices.BinarySearch(rest, u+1)
		for v, weight := range s.rows.Row(u) {
			slope, _ := fractionOf(s.resolution(), weight-s.toCentre[v], s.toCentre[u])
			s.slopes[v] += int64(repeats) * slope
		}
		rest = rest[repeats:]
	}
	for v, weight := range s.toCentre {
		star := int64(c.population) * weight
		whole, part := fractionOf(c.spread, s.slopes[v], s.scale())
		c.estimate[v], c.ceiling[v] = lifted(star+whole, part), star+s.stretch(c.spread)
	}
	return s.spend(ctx, s.in.N()+len(c.sample))
}

// findCandidates lists the clusters that each object may join.
func (s *Search) findCandidates() {
	for v := range s.open {
		most := s.in.Penalty(v)
		for j := range s.guess {
			most = min(most, s.guess[j].ceiling[v])
		}
		s.open[v] = s.open[v][:0]
		for j := range s.guess {
			if c := &s.guess[j]; c.population > 0 && c.spread <= most {
				s.open[v] = append(s.open[v], j)
			}
		}
	}
}
