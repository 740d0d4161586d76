package landmark

import (
	"cmp"
	"container/heap"
	"context"
	"math"
	"slices"

	"github.com/minsum/minsum/spec"
)

// LatticeDimensions are the most in which a lattice pays: its loss falls ever more slowly
// with the number of its corners.
const LatticeDimensions = 3

const (
	// shear makes the triangles of the plane equilateral, which loses a quarter
	// less than right-angled ones.
	shear, height = 0.5, 0.8660254037844386
	// widest keeps every corner of a box within spec.MaxReach of its points, and
	// narrowest keeps its corners apart on the integer grid.
	widest, narrowest = spec.MaxReach / 2, 4
	// outlierUrgency is low, as an outlier's blend matters only near a cluster's rim.
	outlierUrgency = 0.15
)

// place is a point in the axes of the lattice.
type place [LatticeDimensions]float64

type member struct {
	place
	object  int
	urgency float64
}

// box is a cell of the lattice, with the objects in it.
type box struct {
	corner  place
	side    float64
	members []member
	loss    float64 // about what its blends take from the bound
	single  bool    // its objects are at one point, which is then their landmark
}

type boxes []box

func (b boxes) Len() int           { return len(b) }
func (b boxes) Less(i, j int) bool { return b[i].loss > b[j].loss }
func (b boxes) Swap(i, j int)      { b[i], b[j] = b[j], b[i] }
func (b *boxes) Push(x any)        { *b = append(*b, x.(box)) }
func (b *boxes) Pop() (last any) {
	last, *b = (*b)[len(*b)-1], (*b)[:len(*b)-1]
	return last
}

// lattice turns points into places and back.
type lattice struct {
	in     *spec.Instance
	origin []int64
}

func (l lattice) placeOf(point []int64) (p place) {
	for d, x := range point {
		p[d] = float64(x - l.origin[d])
	}
	if len(point) == 2 {
		p[0], p[1] = p[0]+shear*p[1]/height, p[1]/height
	}
	return p
}

func (l lattice) pointOf(p place) (point [LatticeDimensions]int64) {
	if len(l.origin) == 2 {
		p[0], p[1] = p[0]-shear*p[1], p[1]*height
	}
	for d, x := range l.origin {
		point[d] = x + int64(math.Round(p[d]))
	}
	return point
}

// onLattice halves the boxes of a lattice where most is lost, until they have about
// that many corners. Each point is a blend of the corners of its simplex. It
// returns nil if the points are too scattered, or if the context ends.
func onLattice(ctx context.Context, in *spec.Instance, labels []int, count int) *Set {
	l := lattice{in: in, origin: in.Weights().Point(0)}
	members, urgencies := make([]member, in.N()), urgenciesOf(in, labels)
	var extent float64
	for i := range members {
		members[i] = member{place: l.placeOf(in.Weights().Point(i)), object: i, urgency: urgencies[labels[i]+1]}
		for _, x := range members[i].place {
			extent = max(extent, math.Abs(x))
		}
	}
	if extent > 1<<48 {
		return nil // a float64 could not place the corners
	}
	side := math.Exp2(math.Ceil(math.Log2(2*extent + narrowest)))
	open := boxes{l.newBox(place{-side / 2, -side / 2, -side / 2}, side, members)}
	// Boxes share most of their corners.
	for wanted := count * 5 / (4 + len(l.origin)); open[0].loss > 0 && (len(open) < wanted || math.IsInf(open[0].loss, 1)); {
		if ctx.Err() != nil || len(open) > spec.MaxLandmarks {
			return nil
		}
		whole := heap.Pop(&open).(box)
		l.split(whole.corner, whole.side/2, whole.members, 0, &open)
	}
	set := l.blend(open, labels)
	if set == nil && 2*count > spec.MaxLandmarks { // boxes with few points share fewer
		return onLattice(ctx, in, labels, count*15/16)
	}
	return set
}

// urgenciesOf gives each label, from -1, its cluster's size over a typical weight
// in it, as each pair loses about a spread over its distance.
func urgenciesOf(in *spec.Instance, labels []int) []float64 {
	count := slices.Max(labels) + 2
	sizes, weights, last := make([]float64, count), make([]float64, count), make([]int, count)
	for i, label := range labels {
		if sizes[label+1]++; sizes[label+1] == 1 {
			last[label+1] = i
		}
		// The partner changes at a pace that follows no period in the rows.
		if weights[label+1] += float64(in.Weight(i, last[label+1])); math.Mod(float64(i)*math.Phi, 1) < 100/sizes[label+1]/math.Log(float64(len(labels))) {
			last[label+1] = i
		}
	}
	var size, weight float64
	for c := 1; c < count; c++ {
		size, weight = size+sizes[c], weight+weights[c]
	}
	typical := (size + 1) / (weight + size + 1) * (size + 1) / float64(count)
	urgencies := []float64{outlierUrgency * typical}
	for c := 1; c < count; c++ {
		urgencies = append(urgencies, min(sizes[c]*sizes[c]/(weights[c]+1), 100*typical))
	}
	return urgencies
}

func (l lattice) newBox(corner place, side float64, members []member) box {
	b := box{corner: corner, side: side, members: members, single: true}
	for _, m := range members {
		b.loss, b.single = b.loss+m.urgency*side*side, b.single && m.place == members[0].place
	}
	if b.single || side <= narrowest {
		b.loss = 0
	} else if side > widest {
		b.loss = math.Inf(1)
	}
	return b
}

// split parts the members along each axis from d on, into boxes of that side.
func (l lattice) split(corner place, side float64, members []member, d int, open *boxes) {
	if len(members) == 0 {
		return
	}
	if d == len(l.origin) {
		heap.Push(open, l.newBox(corner, side, members))
		return
	}
	low := 0
	for t, m := range members {
		if m.place[d] < corner[d]+side {
			members[low], members[t], low = m, members[low], low+1
		}
	}
	l.split(corner, side, members[:low], d+1, open)
	corner[d] += side
	l.split(corner, side, members[low:], d+1, open)
}

func (l lattice) blend(all boxes, labels []int) *Set {
	dimension := len(l.origin)
	each, numbers := dimension+1, map[[LatticeDimensions]int64]int32{}
	blends, shares := make([]int32, each*len(labels)), make([]int32, each*len(labels))
	var points [][]int64
	number := func(point [LatticeDimensions]int64) int32 {
		a, seen := numbers[point]
		if !seen {
			a, points = int32(len(points)), append(points, slices.Clone(point[:dimension]))
			numbers[point] = a
		}
		return a
	}
	for _, b := range all {
		for _, m := range b.members {
			blend, parts := blends[m.object*each:][:0], shares[m.object*each:][:0]
			if b.single {
				var point [LatticeDimensions]int64
				copy(point[:], l.in.Weights().Point(m.object))
				blend, _ = append(blend, number(point)), append(parts, spec.WholeBlend)
			} else {
				b.simplex(m.place, dimension, func(corner place, share int32) {
					blend, parts = append(blend, number(l.pointOf(corner))), append(parts, share)
				})
			}
			for len(blend) < each {
				blend = append(blend, blend[0]) // with no share
			}
		}
	}
	if len(points) > spec.MaxLandmarks {
		return nil
	}
	return newSet(l.in, labels, points, blends, shares)
}

// simplex walks from the box's first corner to its last, taking first the axes
// along which the place lies farthest. It visits the corners that have a share.
func (b box) simplex(p place, dimension int, visit func(corner place, share int32)) {
	var along [LatticeDimensions]int32
	axes := [LatticeDimensions]int{0, 1, 2}
	for d := range dimension {
		along[d] = int32(math.Round(spec.WholeBlend * (p[d] - b.corner[d]) / b.side))
	}
	slices.SortFunc(axes[:dimension], func(d, e int) int { return cmp.Compare(along[e], along[d]) })
	corner, left := b.corner, int32(spec.WholeBlend)
	for _, d := range axes[:dimension] {
		if left > along[d] {
			visit(corner, left-along[d])
		}
		corner[d], left = corner[d]+b.side, along[d]
	}
	if left > 0 {
		visit(corner, left)
	}
}
