package verify

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"slices"
	"sync"

	"github.com/minsum/minsum/spec"
)

// bandRows keeps the cores busy with at most 16 MiB of weights.
const bandRows = 64

// landmark is what the objects that blend one landmark have in common.
type landmark struct {
	mass    int64 // the sum of their shares
	penalty int64 // the least of their penalties
	reach   int64 // the farthest that one is from the landmark
	spread  int64 // the largest mean square of the distances within one's blend
	drift   int64 // the farthest that one is from the mean of its blend
}

// onLandmarks returns an instance whose objects are the landmarks. Its optimum
// exceeds that of the given instance by at most the deficit.
func onLandmarks(ctx context.Context, in *spec.Instance, l *spec.Landmarks) (smaller *spec.Instance, deficit int64, err error) {
	n := in.N()
	if !in.Weights().AtLeastEuclidean() || !in.Plain() {
		return nil, 0, reject("landmark", "landmarks need points with the distance euclidean or arc, no rules and no negative penalty")
	}
	dimension := len(in.Weights().Point(0))
	if dimension == 0 || len(l.Points)%dimension != 0 || len(l.Points)/dimension > spec.MaxLandmarks ||
		len(l.Blends)%n != 0 || len(l.Blends)/n > spec.MaxBlend || len(l.Shares) != len(l.Blends) {
		return nil, 0, reject("shape", "there are %d coordinates of landmarks, %d blended and %d shares, for %d points of dimension %d",
			len(l.Points), len(l.Blends), len(l.Shares), n, dimension)
	}
	points, each := slices.Collect(slices.Chunk(l.Points, dimension)), len(l.Blends)/n
	marks := slices.Repeat([]landmark{{penalty: math.MaxInt64}}, len(points))
	for i := range n {
		if !addBlend(marks, points, in.Weights().Point(i), in.Penalty(i), l.Blends[i*each:][:each], l.Shares[i*each:][:each]) {
			return nil, 0, reject("landmark", "the shares of object %d are not %d in all, of landmarks within %d of it", i, spec.WholeBlend, spec.MaxReach)
		}
	}
	penalties := make([]int64, len(marks))
	for a, mark := range marks {
		if mark.mass == 0 {
			return nil, 0, reject("landmark", "no object has a share of landmark %d", a)
		}
		penalties[a] = weigh(mark.mass*spec.WholeBlend, mark.penalty)
	}
	if smaller, deficit, err = joinLandmarks(ctx, in, points, marks, penalties); err != nil {
		err = reject("limit", "among the landmarks, %v", err)
	}
	return smaller, deficit, cmp.Or(ctx.Err(), err)
}

// addBlend reports whether an object's blend is within the limits.
func addBlend(marks []landmark, points [][]int64, point []int64, penalty int64, blend, shares []int32) bool {
	var whole, spread, drift int64
	offsets := make([]int64, len(point))
	for t, a := range blend {
		share, square := int64(shares[t]), int64(0)
		if whole += share; a < 0 || int(a) >= len(marks) || share < 0 {
			return false
		}
		for d, x := range point {
			y := points[a][d]
			side := int64(min(uint64(max(x, y)-min(x, y)), spec.MaxReach+1))
			if square += side * side; square > spec.MaxReach*spec.MaxReach {
				return false
			}
			offsets[d] += share * (y - x)
		}
		spread += share * square
		marks[a].mass += share
		marks[a].reach = max(marks[a].reach, rootUp(square))
	}
	for _, offset := range offsets {
		drift += max(offset, -offset)
	}
	for _, a := range blend {
		mark := &marks[a]
		mark.penalty = min(mark.penalty, penalty)
		mark.spread = max(mark.spread, (spread+spec.WholeBlend-1)/spec.WholeBlend)
		mark.drift = max(mark.drift, (drift+spec.WholeBlend-1)/spec.WholeBlend)
	}
	return whole == spec.WholeBlend
}

// joinLandmarks gives each pair its weight. The negative ones count as 0, and
// make the deficit. The result is of no use if the context has ended.
func joinLandmarks(ctx context.Context, in *spec.Instance, points [][]int64, marks []landmark, penalties []int64) (*spec.Instance, int64, error) {
	distances, err := spec.Points(points, spec.Euclidean)
	if err != nil {
		return nil, 0, err
	}
	weight := func(a, b int, distance int64) int64 {
		return weigh(marks[a].mass*marks[b].mass, marks[a].below(&marks[b], distance))
	}
	var deficit int64
	charge := func(w int64) { deficit = min(deficit-min(w, 0), spec.MaxTotal+1) }
	for a := range marks {
		charge(weight(a, a, 0))
	}
	// Formula sums every weight before it returns, and that pass serves us too. It
	// takes one pair at a time, so all cores work out a band of rows ahead of it.
	summing, first, band := true, -bandRows, make([][]int64, bandRows)
	weights, err := spec.Formula(len(marks), func(a, b int) int64 {
		if !summing {
			return max(weight(a, b, distances.At(a, b)), 0)
		}
		if a >= first+bandRows {
			if first = a; ctx.Err() != nil {
				return math.MaxInt64 // which overflows, and so ends the pass
			}
			fillBand(band, first, distances, weight)
		}
		w := band[a-first][b-a]
		charge(w)
		return max(w, 0)
	})
	if summing = false; deficit > spec.MaxTotal {
		err = spec.ErrOverflow
	}
	if err != nil {
		return nil, 0, err
	}
	smaller, err := spec.New(weights, in.K(), penalties, in.Precision())
	return smaller, deficit, err
}

// fillBand sets each row to the weights from its landmark to itself and all after it.
func fillBand(band [][]int64, first int, distances *spec.Weights, weight func(a, b int, distance int64) int64) {
	var running sync.WaitGroup
	for a := first; a < min(first+len(band), distances.N()); a++ {
		running.Go(func() {
			row := slices.Grow(band[a-first][:0], distances.N()-a)[:distances.N()-a]
			distances.Span(a, a, row)
			for t, distance := range row {
				row[t] = weight(a, a+t, distance)
			}
			band[a-first] = row
		})
	}
	running.Wait()
}

// below lowers the distance between two landmarks so far that, blended, it is
// at most the weight of any two objects.
func (a *landmark) below(b *landmark, distance int64) int64 {
	distance = max(distance-1, 0) // it was rounded up
	least := min(max(distance-a.reach-b.reach, 0), 1<<30)
	return distance - a.drift - b.drift - (rootUp(least*least+a.spread+b.spread) - least)
}

// weigh returns ⌊masses·amount/WholeBlend²⌋, or a number past ±MaxTotal if that is.
func weigh(masses, amount int64) int64 {
	const shift = 20
	high, low := bits.Mul64(uint64(masses), uint64(max(amount, -amount)))
	if high >= 1<<(shift-2) {
		return int64(cmp.Compare(amount, 0)) << 62
	}
	whole := int64(high<<(64-shift) | low>>shift)
	if amount < 0 {
		return -whole - int64(min(low%(1<<shift), 1))
	}
	return whole
}

// rootUp returns the least r with r² ≥ square, for 0 ≤ square < 2^62. As in
// package spec, the float's integer part is that or one less.
func rootUp(square int64) int64 {
	root := int64(math.Sqrt(float64(square)))
	return root + int64(uint64(root*root-square)>>63)
}
