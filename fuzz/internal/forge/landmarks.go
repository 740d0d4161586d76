package forge

import (
	"github.com/minsum/minsum/fuzz/internal/choice"
	"github.com/minsum/minsum/spec"
)

// Landmarks returns a few points, and a certificate whose bound is one above
// their optimum. Its tree tries every clustering of its landmarks, so the rule on
// landmarks alone decides how high a bound is accepted.
func Landmarks(choose *choice.Source) (*spec.Instance, *spec.Certificate, error) {
	points, dimension := make([][]int64, choose.Between(2, 4)), choose.Between(1, 3)
	side := choice.Among[int64](choose, 12, 1000, 1<<20, spec.MaxReach/2)
	penalties, highest := make([]int64, len(points)), side*(1+choose.UpTo(2))
	for i := range points {
		for range dimension {
			points[i] = append(points[i], choose.UpTo(side))
		}
		penalties[i] = highest - choose.UpTo(highest)*choose.UpTo(1)
	}
	weights, err := spec.Points(points, spec.Euclidean)
	if dimension == 3 && choose.OneIn(2) {
		weights, err = spec.Points(points, spec.Arc, side<<choose.Index(8))
	}
	if err != nil {
		return nil, nil, err
	}
	in, err := spec.New(weights, choice.Among(choose, 1, 1, 2), penalties, 0)
	if err != nil {
		return nil, nil, err
	}
	l := blendsOf(points, choose.UpTo(side>>choose.Index(8)), choose)
	count := len(l.Points) / dimension
	if weights, err = spec.Tabulate(count, func(int, int) int64 { return 0 }); err != nil {
		return nil, nil, err
	}
	blank, err := spec.New(weights, in.K(), make([]int64, count), 0)
	if err != nil {
		return nil, nil, err
	}
	p := prover{target: 1}
	p.enumerate(root(blank), 0, nil)
	p.steps[0].Landmarks = l
	c := &spec.Certificate{Instance: in.Hash(), Proof: p.steps, Cost: -1}
	Overstate(in, c)
	return in, c, nil
}

// blendsOf puts up to six landmarks near the points. Some points lie midway
// between two, where only the spread keeps the bound true.
func blendsOf(points [][]int64, reach int64, choose *choice.Source) *spec.Landmarks {
	const most = 6
	l, count := &spec.Landmarks{}, int32(0)
	for _, point := range points {
		fresh := min(choice.Among[int32](choose, 1, 2, 1, 2, 0), most-count)
		if count == 0 {
			fresh = max(fresh, 1)
		}
		var offsets []int64
		for range point {
			offsets = append(offsets, choose.UpTo(2*reach)-reach)
		}
		for sign := range int64(fresh) {
			for d, x := range point {
				l.Points = append(l.Points, x+(1-2*sign)*offsets[d])
			}
		}
		count += fresh
		first, second, share := count-1, count-max(fresh, 1), int32(spec.WholeBlend/2)
		if fresh == 0 {
			first, second = int32(choose.Index(int(count))), int32(choose.Index(int(count)))
		}
		if choose.OneIn(5) {
			share = int32(choose.UpTo(spec.WholeBlend))
		}
		l.Blends, l.Shares = append(l.Blends, first, second), append(l.Shares, share, spec.WholeBlend-share)
	}
	return l
}
