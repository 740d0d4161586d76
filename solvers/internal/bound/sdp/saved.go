package sdp

import "github.com/minsum/minsum/solvers/internal/bound/cuts"

// Saved is a point whose cuts are on groups, for encoding.
type Saved struct {
	Unit, Clusters                                  float64
	Rank                                            int
	Outlier                                         float32
	Upper, Lower, Vectors, Origin, Shares, Together []float32
	Cuts                                            []cuts.Set
}

// Save returns nil for no point.
func (p *Point) Save() *Saved {
	if p == nil {
		return nil
	}
	return &Saved{
		Unit: p.unit, Clusters: p.clusters, Rank: p.rank, Outlier: p.limits.outlier, Upper: p.limits.upper, Lower: p.limits.lower,
		Vectors: p.vectors, Origin: p.origin, Shares: p.shares, Together: p.together, Cuts: p.cuts,
	}
}

// Restore undoes [Point.Save].
func (s *Saved) Restore() *Point {
	if s == nil {
		return nil
	}
	return &Point{
		unit: s.Unit, clusters: s.Clusters, rank: s.Rank, limits: limitPrices{upper: s.Upper, lower: s.Lower, outlier: s.Outlier},
		vectors: s.Vectors, origin: s.Origin, shares: s.Shares, together: s.Together, cuts: s.Cuts,
	}
}

// Bytes returns about how much memory it holds.
func (p *Point) Bytes() int {
	if p == nil {
		return 0
	}
	numbers := len(p.vectors) + len(p.together)
	for _, set := range p.cuts {
		numbers += cap(set.Groups) + cap(set.Prices)
	}
	return 4 * numbers
}
