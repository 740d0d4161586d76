package kernel

import "math"

// Norm is the way in which the sides between two points make a distance.
type Norm int

// The norms. The assembly relies on their order.
const (
	Euclidean Norm = iota
	Squared
	Manhattan
	Chebyshev
)

// Ruler measures from one point to many. A length l becomes
// ⌈max(l·Shrink − Slack, 0)⌉·Factor, with a square before the ceiling for [Squared].
type Ruler struct {
	Norm                  Norm
	Shrink, Slack, Factor float32
}

// Measure sets dst to the distances from the point to the packed ones, which are
// indexed by tile, coordinate and column. The point must have a coordinate.
func (r *Ruler) Measure(dst, point, packed []float32) {
	measure(r, dst, point, packed[:len(dst)*len(point)])
}

// Lowering is one landmark's part in the lowering of its distances.
type Lowering struct{ Reach, Spread, Drift, Factor float32 }

// Lower turns distances between landmarks into max(V·Factor, 0), where V is at
// most that of docs/certificates.md. The slices describe the other landmarks.
func (l *Lowering) Lower(distances, reaches, spreads, drifts []float32) {
	lower(l, distances, reaches[:len(distances)], spreads[:len(distances)], drifts[:len(distances)])
}

// Below returns how many values are below the limit, and by how much in all.
func Below(values []float32, limit float32) (count, total float32) { return below(values, limit) }

// RootLanes is how many points [SumRoots] takes at a time.
const RootLanes = 8

// SumsRoots reports whether the processor has [SumRoots]. In plain Go it would be
// no faster than integers.
func SumsRoots() bool { return sumRoots != nil }

// SumRoots sums the Euclidean distances, each rounded up, from the point to the
// packed ones, which are indexed by group, coordinate and lane.
func SumRoots(point, packed []float64) float64 {
	return sumRoots(point, packed[:len(packed)/(RootLanes*len(point))*RootLanes*len(point)])
}

// The forms in use.
var (
	measure  = measurePortable
	lower    = lowerPortable
	below    = belowPortable
	sumRoots func(point, packed []float64) float64
)

// Of a lowering: excess covers float32's error, and longest caps L.
const excess, longest = 1 + 0x1p-20, 0x1p30

func measurePortable(r *Ruler, dst, point, packed []float32) {
	for first := 0; first < len(dst); first += Width {
		var sums [Width]float32
		for d, x := range point {
			column := (*[Width]float32)(packed[first*len(point)+d*Width:])
			for t, y := range column {
				switch side := x - y; r.Norm {
				case Manhattan:
					sums[t] += max(side, -side)
				case Chebyshev:
					sums[t] = max(sums[t], side, -side)
				default:
					sums[t] += side * side
				}
			}
		}
		for t, length := range sums {
			if r.Norm <= Squared {
				length = float32(math.Sqrt(float64(length)))
			}
			if length = max(length*r.Shrink-r.Slack, 0); r.Norm == Squared {
				length *= length
			}
			dst[first+t] = float32(math.Ceil(float64(length))) * r.Factor
		}
	}
}

func lowerPortable(l *Lowering, distances, reaches, spreads, drifts []float32) {
	for t, distance := range distances {
		distance = max(distance-1, 0)
		least, spread := min(max(distance-l.Reach-reaches[t], 0), longest), l.Spread+spreads[t]
		loss := spread * excess / max(float32(math.Sqrt(float64(least*least+spread)))+least, 1)
		distances[t] = max((distance-l.Drift-drifts[t]-float32(math.Ceil(float64(loss))))*l.Factor, 0)
	}
}

func belowPortable(values []float32, limit float32) (count, total float32) {
	var sum float64
	for _, value := range values {
		if value < limit {
			count, sum = count+1, sum+float64(limit-value)
		}
	}
	return count, float32(sum)
}
