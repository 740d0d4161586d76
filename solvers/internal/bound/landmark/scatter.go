package landmark

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/minsum/minsum/solvers/internal/numeric/cloud"
	"github.com/minsum/minsum/solvers/internal/numeric/kernel"
	"github.com/minsum/minsum/solvers/internal/numeric/parallel"
	"github.com/minsum/minsum/spec"
)

const (
	// The distance to the sixth nearest of so many objects says how sparse the data is at a point.
	probes, probesNear = 1024, 6
	// An object's allowance grows with this power of that, as a landmark serves fewer where data is
	// sparse. The least distance, in typical weights, keeps repeated rows from asking for no loss at all.
	allowancePower, leastSparseness = 1.6, 0.05
	// mostContrast keeps an object from the landmarks of those with far less allowance, since the
	// checker charges each landmark for its worst blend.
	mostContrast = 2
	// spreadPrice is about what a spread takes from a weight, times a typical weight.
	spreadPrice = 1.4
	// chosenAmong objects at a time, those with the worst blends become landmarks.
	chosenAmong = 256
	// haste chooses more of them early, when they can still serve those that follow.
	haste = 1.5
)

// scatter chooses landmarks among the objects. Past a few dimensions a lattice has too many
// corners, while data seldom fills the space.
type scatter struct {
	in         *spec.Instance
	typical    float32   // a weight inside a cluster
	allowances []float32 // per object: its loss counts as a multiple of this

	chosen  []int
	columns *cloud.Columns // of those

	each           int
	blends, shares []int32
	losses         []float32
	radii          []float32 // per object: its candidates are no farther away
}

// blender is one thread's scratch space.
type blender struct {
	*mixer
	near                    []candidate
	row                     []float32
	offsets, prices, shares []float32
}

type candidate struct {
	landmark int32
	away     float32
}

// scattered passes over the objects once to choose about that many landmarks, and again to blend them.
func scattered(ctx context.Context, in *spec.Instance, labels []int, count, threads int) *Set {
	n, dimension, points := in.N(), len(in.Weights().Point(0)), cloud.New(in.Weights())
	shuffled, blenders := rand.New(rand.NewPCG(0, 0)).Perm(n), make([]blender, threads)
	s := &scatter{
		in: in, typical: typicalWeight(in, labels, shuffled), allowances: make([]float32, n), losses: make([]float32, n),
		each: dimension + 1, blends: make([]int32, n*(dimension+1)), shares: make([]int32, n*(dimension+1)),
		radii: slices.Repeat([]float32{spec.MaxReach * 0.99}, n), // floats err downward
	}
	for t := range blenders {
		blenders[t] = blender{mixer: newMixer(dimension), offsets: make([]float32, candidates*dimension), prices: make([]float32, candidates), shares: make([]float32, candidates)}
	}
	forEach := func(objects []int, work func(b *blender, i int)) {
		parallel.For(threads, len(objects), func(worker, t int) {
			if ctx.Err() == nil {
				work(&blenders[worker], objects[t])
			}
		})
	}

	probed := points.Columns(shuffled[:min(n, probes)])
	forEach(shuffled, func(b *blender, i int) {
		b.findNearest(probed, i, probesNear, math.MaxFloat32, func(int) bool { return true })
		s.allowances[i] = float32(math.Pow(float64(b.near[len(b.near)-1].away/s.typical+leastSparseness), allowancePower))
	})
	s.columns = points.Columns(nil)
	left := n
	for batch := range slices.Chunk(shuffled, chosenAmong) {
		forEach(batch, s.blend)
		slices.SortStableFunc(batch, func(i, j int) int { return cmp.Compare(s.losses[j], s.losses[i]) })
		room := count - len(s.chosen)
		quota := min(room, int(haste*float64(room*len(batch))/float64(left)))
		for t, i := range batch {
			if t < quota || s.losses[i] == math.MaxFloat32 {
				s.chosen = append(s.chosen, i)
				s.columns.Append(i)
			}
		}
		if left -= len(batch); len(s.chosen) > spec.MaxLandmarks || ctx.Err() != nil {
			return nil
		}
	}
	if forEach(shuffled, s.blend); ctx.Err() != nil {
		return nil
	}
	return newSet(in, labels, s.used(), s.blends, s.shares)
}

// typicalWeight averages those from each object to the one before it in its cluster.
func typicalWeight(in *spec.Instance, labels, shuffled []int) float32 {
	last, sum, count := map[int]int{}, 0.0, 1.0
	for _, i := range shuffled {
		if j, seen := last[labels[i]]; seen && labels[i] != spec.Outlier {
			sum, count = sum+float64(in.Weight(i, j)), count+1
		}
		last[labels[i]] = i
	}
	return float32(1 + sum/count)
}

// findNearest lists, in order, that many of the columns that serve and are within the radius of object i.
func (b *blender) findNearest(columns *cloud.Columns, i, count int, radius float32, serves func(a int) bool) {
	b.row = slices.Grow(b.row[:0], columns.Stride())[:columns.Stride()]
	columns.Fill(b.row, i, 0, 1)
	b.near = b.near[:0]
	const run = 4 * kernel.Width // most runs of this length have nothing so near
	for first := 0; first < len(b.row); first += run {
		if within, _ := kernel.Below(b.row[first:min(first+run, len(b.row))], radius); within == 0 {
			continue
		}
		for t, away := range b.row[first:min(first+run, columns.Count())] {
			if away >= radius || !serves(first+t) {
				continue
			}
			if len(b.near) < count {
				b.near = append(b.near, candidate{})
			}
			at := len(b.near) - 1
			for ; at > 0 && away < b.near[at-1].away; at-- {
				b.near[at] = b.near[at-1]
			}
			if b.near[at] = (candidate{int32(first + t), away}); len(b.near) == count {
				radius = b.near[count-1].away
			}
		}
	}
}

// blend sets object i's parts and its loss, which is the greatest float if no landmark serves it.
func (s *scatter) blend(b *blender, i int) {
	least := s.allowances[i] / mostContrast
	b.findNearest(s.columns, i, candidates, s.radii[i], func(a int) bool { return s.allowances[s.chosen[a]] >= least })
	if len(b.near) == 0 {
		s.losses[i] = math.MaxFloat32
		return
	}
	unit, point := b.near[len(b.near)-1].away+1, s.in.Weights().Point(i)
	if len(b.near) == candidates {
		s.radii[i] = min(s.radii[i], unit*(1+0x1p-20))
	}
	for t, c := range b.near {
		for d, x := range s.in.Weights().Point(s.chosen[c.landmark]) {
			b.offsets[t*len(point)+d] = float32(x-point[d]) / unit
		}
		b.prices[t] = spreadPrice * c.away / s.typical * c.away / unit
	}
	shares := b.shares[:len(b.near)]
	s.losses[i] = b.mix(shares, b.offsets, b.prices[:len(shares)]) * unit / s.allowances[i]
	s.list(i, b.near, shares)
}

// list rounds the running sum of the shares, so that they make a whole.
func (s *scatter) list(i int, near []candidate, shares []float32) {
	var total, sum float32
	for _, share := range shares {
		total += share
	}
	blend, parts, given := s.blends[i*s.each:][:0], s.shares[i*s.each:][:0], int32(0)
	for t, c := range near {
		sum += shares[t]
		if part := int32(sum/total*spec.WholeBlend+0.5) - given; part > 0 {
			blend, parts, given = append(blend, c.landmark), append(parts, part), given+part
		}
	}
	for len(blend) < s.each {
		blend, parts = append(blend, blend[0]), append(parts, 0)
	}
}

// used returns the landmarks that some blend lists, and makes the blends count only those.
func (s *scatter) used() (points [][]int64) {
	numbers := make([]int32, len(s.chosen))
	for t, a := range s.blends {
		if numbers[a] == 0 {
			points = append(points, s.in.Weights().Point(s.chosen[a]))
			numbers[a] = int32(len(points))
		}
		s.blends[t] = numbers[a] - 1
	}
	return points
}
