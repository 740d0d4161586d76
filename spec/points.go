package spec

import (
	"fmt"
	"math"
	"math/bits"
	"slices"
)

// Distance names the way to measure between two points.
type Distance string

// The distances between points. The first three are metrics on the integer grid.
const (
	// Euclidean is rounded up, since rounding to nearest would break the
	// triangle inequality.
	Euclidean Distance = "euclidean"
	Manhattan Distance = "manhattan"
	Chebyshev Distance = "chebyshev"
	// SquaredEuclidean is the exact sum of squares. So for weights in units of
	// 10^-D, coordinates count units of 10^-(D/2).
	SquaredEuclidean Distance = "sqeuclidean"
	// Arc is the way along a sphere about the origin, to within a relative 10⁻⁵
	// and a few units. Its one constant is the radius.
	Arc Distance = "arc"
	// Gapped is the mean side, rounded up, where a negative coordinate is a gap and
	// gives no side. Its two constants are the most that a side counts for, and the
	// stand-in for the distance of points that have no side.
	Gapped Distance = "gapped"
)

type pointSet struct {
	coordinates []int64
	dimension   int
	distance    Distance
	constants   []int64
	bands       []band // for Gapped, unless its columns do not suit them
	narrow      bool   // every squared distance is below 2^62
}

// Points copies one row of coordinates per object. Distances are computed on
// demand, so no n×n matrix is held. Only [Arc] and [Gapped] take constants.
func Points(coordinates [][]int64, distance Distance, constants ...int64) (*Weights, error) {
	n := len(coordinates)
	if !slices.Contains([]Distance{Euclidean, Manhattan, Chebyshev, SquaredEuclidean, Arc, Gapped}, distance) {
		return nil, fmt.Errorf("unknown distance %q: use euclidean, manhattan, chebyshev, sqeuclidean, arc or gapped", distance)
	}
	if wanted := map[Distance]int{Arc: 1, Gapped: 2}[distance]; len(constants) != wanted {
		return nil, fmt.Errorf("there are %d constants, but the distance %s takes %d", len(constants), distance, wanted)
	}
	if len(constants) > 0 && (constants[0] < 1 || slices.Min(constants) < 0) {
		return nil, fmt.Errorf("the constants are %v, but the first must be at least 1, and none may be negative", constants)
	}
	if n > MaxPoints {
		return nil, fmt.Errorf("%d points is past the %w of %d", n, ErrLimit, MaxPoints)
	}
	if n == 0 {
		return &Weights{}, nil
	}
	for i, point := range coordinates {
		if len(point) != len(coordinates[0]) {
			return nil, fmt.Errorf("point %d has %d coordinates, but point 0 has %d", i, len(point), len(coordinates[0]))
		}
	}
	points := &pointSet{coordinates: slices.Concat(coordinates...), dimension: len(coordinates[0]), distance: distance, constants: slices.Clone(constants)}
	if distance == Gapped {
		return points.gappedWeights(n)
	}
	if distance == Arc {
		if err := points.checkSphere(); err != nil {
			return nil, err
		}
	}

	// The sides of the bounding box bound any distance, and their squares its square.
	var sides, squares uint64
	median, column := make([]int64, points.dimension), make([]int64, n)
	for d := range median {
		for i, point := range coordinates {
			column[i] = point[d]
		}
		slices.Sort(column)
		side := uint64(column[n-1]) - uint64(column[0])
		if side > MaxTotal-sides {
			return nil, ErrOverflow
		}
		sides += side
		squares = min(squares+min(side, 1<<31)*min(side, 1<<31), 1<<62)
		median[d] = column[n/2]
	}
	if points.narrow = squares < 1<<62; distance == SquaredEuclidean && !points.narrow {
		return nil, ErrOverflow
	}

	// By way of the median, each point's radius is paid once per other point.
	// Squares sum to n times those from the mean, which the median cannot beat.
	trips := uint64(n - 1)
	switch distance {
	case SquaredEuclidean:
		trips++
	case Arc:
		trips *= 2 // measure gives its chord
	}
	var total int64
	for _, point := range coordinates {
		high, share := bits.Mul64(uint64(points.measure(point, median)), trips)
		if high != 0 || share > uint64(MaxTotal-total) {
			return nil, ErrOverflow
		}
		total += int64(share)
	}
	return &Weights{n: n, total: total, points: points}, nil
}

// Distance returns the way the points are measured, or "" if the weights do
// not come from points.
func (w *Weights) Distance() Distance {
	if w.points == nil {
		return ""
	}
	return w.points.distance
}

// AtLeastEuclidean reports whether the distance is [Euclidean] or [Arc], which is
// never below it. A proof may then use [Landmarks].
func (w *Weights) AtLeastEuclidean() bool { return w.points != nil && w.points.rooted() }

// Constants returns a copy of those of the distance, or nil if it has none.
func (w *Weights) Constants() []int64 {
	if w.points == nil || len(w.points.constants) == 0 {
		return nil
	}
	return slices.Clone(w.points.constants)
}

// Point returns a copy of the coordinates of object i, or nil if the weights
// do not come from points.
func (w *Weights) Point(i int) []int64 {
	if w.points == nil {
		return nil
	}
	return slices.Clone(w.points.at(i))
}

func (p *pointSet) at(i int) []int64 {
	return p.coordinates[i*p.dimension : (i+1)*p.dimension]
}

// gather returns the listed points, side by side.
func (p *pointSet) gather(objects []int) *pointSet {
	gathered := *p
	gathered.coordinates = make([]int64, 0, len(objects)*p.dimension)
	for _, i := range objects {
		gathered.coordinates = append(gathered.coordinates, p.at(i)...)
	}
	if p.bands != nil {
		gathered.bands = gathered.inBands(len(objects))
	}
	return &gathered
}

func (p *pointSet) between(i, j int) int64 {
	switch p.distance {
	case Gapped:
		return p.mean(i, j)
	case Arc:
		chord := [1]int64{p.measure(p.at(i), p.at(j))}
		p.arcs(p.at(i), j, chord[:])
		return chord[0]
	default:
		return p.measure(p.at(i), p.at(j))
	}
}

func (p *pointSet) span(i, from int, dst []int64) {
	switch p.distance {
	case Gapped:
		p.means(i, from, dst)
	case Arc:
		p.straight(p.at(i), from, dst)
		p.arcs(p.at(i), from, dst)
	default:
		p.straight(p.at(i), from, dst)
	}
}

// rooted reports whether measure is Euclidean, as it is for the chords of arcs.
func (p *pointSet) rooted() bool { return p.distance == Euclidean || p.distance == Arc }

// straight is measure, from one point to those from and after.
func (p *pointSet) straight(point []int64, from int, dst []int64) {
	if p.distance == Euclidean && p.narrow && p.dimension == 2 {
		x, y, others := point[0], point[1], p.coordinates[2*from:2*(from+len(dst))]
		for t := range dst {
			dx, dy := others[2*t]-x, others[2*t+1]-y
			dst[t] = ceilSqrt(dx*dx + dy*dy)
		}
		return
	}
	if p.rooted() && p.narrow {
		p.squares(point, from, dst) // apart from the sums, the roots overlap
		for t, square := range dst {
			dst[t] = ceilSqrt(square)
		}
		return
	}
	for t := range dst {
		dst[t] = p.measure(point, p.at(from+t))
	}
}

func (p *pointSet) measure(a, b []int64) int64 {
	b = b[:len(a)]
	var sum int64
	switch {
	case p.distance == SquaredEuclidean:
		return squaredDistance(a, b)
	case p.rooted() && p.narrow:
		return ceilSqrt(squaredDistance(a, b))
	case p.rooted():
		return wideEuclidean(a, b)
	case p.distance == Manhattan:
		for d, x := range a {
			sum += max(x-b[d], b[d]-x)
		}
	default:
		for d, x := range a {
			sum = max(sum, x-b[d], b[d]-x)
		}
	}
	return sum
}

// squares sets dst to the squared distances to the points from and after. It
// takes three at a time, which keeps the multiplier busy.
func (p *pointSet) squares(point []int64, from int, dst []int64) {
	for ; len(dst) >= 3; from, dst = from+3, dst[3:] {
		a, b, c := p.at(from)[:len(point)], p.at(from + 1)[:len(point)], p.at(from + 2)[:len(point)]
		var toA, toB, toC int64
		for d, x := range point {
			toA, toB, toC = toA+(a[d]-x)*(a[d]-x), toB+(b[d]-x)*(b[d]-x), toC+(c[d]-x)*(c[d]-x)
		}
		dst[0], dst[1], dst[2] = toA, toB, toC
	}
	for t := range dst {
		dst[t] = squaredDistance(point, p.at(from+t))
	}
}

func squaredDistance(a, b []int64) (sum int64) {
	b = b[:len(a)]
	for d, x := range a {
		side := x - b[d]
		sum += side * side
	}
	return sum
}

// ceilSqrt returns the least r with r² ≥ square, for 0 ≤ square < 2^62.
func ceilSqrt(square int64) int64 {
	// The float root is within 2^-21 of the true one, so its integer part is
	// the answer or one less, unless the true root is just above an integer
	// and the float just below it. Correct rounding excludes that: it is
	// monotone, and the root of a rounded perfect square is exact.
	root := int64(math.Sqrt(float64(square)))
	return root + int64(uint64(root*root-square)>>63)
}

// wideEuclidean sums squares in 128 bits. They stay below 2^122, as the sides
// of the bounding box sum to at most 2^61.
func wideEuclidean(a, b []int64) int64 {
	var high, low uint64
	for d, x := range a {
		side := uint64(max(x-b[d], b[d]-x))
		h, l := bits.Mul64(side, side)
		var carry uint64
		low, carry = bits.Add64(low, l, 0)
		high += h + carry
	}
	if high == 0 && low < 1<<62 {
		return ceilSqrt(int64(low))
	}
	// One Newton step from any guess lands at or above the integer root.
	root := uint64(math.Sqrt(float64(high)*0x1p64 + float64(low)))
	quotient, _ := bits.Div64(high, low, root)
	root = (root+quotient)/2 + 1
	for {
		h, l := bits.Mul64(root-1, root-1)
		if h < high || h == high && l < low {
			return int64(root)
		}
		root--
	}
}
