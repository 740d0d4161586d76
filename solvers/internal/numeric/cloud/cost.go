package cloud

import (
	"math"
	"slices"

	"github.com/minsum/minsum/solvers/internal/numeric/kernel"
	"github.com/minsum/minsum/solvers/internal/numeric/parallel"
	"github.com/minsum/minsum/spec"
)

// Cost is [spec.Instance.Cost], for labels that are valid. For Euclidean points
// it is several times faster, as float64 is then exact if every square is below 2⁵⁰.
func Cost(in *spec.Instance, labels []int, threads int) (int64, error) {
	if in.Weights().Distance() != spec.Euclidean || !kernel.SumsRoots() {
		return in.Cost(labels)
	}
	origin, clusters := in.Weights().Point(0), map[int][]float64{}
	var cost int64
	for i, label := range labels {
		if label == spec.Outlier {
			cost += in.Penalty(i)
			continue
		}
		point, square := clusters[label], 0.0
		for d, x := range in.Weights().Point(i) {
			side := float64(x - origin[d])
			point, square = append(point, side), square+side*side
		}
		if clusters[label] = point; math.Sqrt(square) >= 1<<24 {
			return in.Cost(labels)
		}
	}
	for _, points := range clusters {
		if len(points) > 0 {
			cost += within(points, len(origin), threads)
		}
	}
	return cost, nil
}

// within sums the distances among points that are listed end to end.
func within(points []float64, dimension, threads int) (sum int64) {
	const tile = 512 // so few points that they stay in the cache
	count := len(points) / dimension
	sums := make([]int64, (count+tile-1)/tile)
	parallel.For(threads, len(sums), func(_, index int) {
		first, end := index*tile, min((index+1)*tile, count)
		// A last group that is not full is read one point at a time.
		whole := first + (end-first)/kernel.RootLanes*kernel.RootLanes
		packed := make([]float64, (whole-first)*dimension)
		for t := range whole - first {
			for d, x := range points[(first+t)*dimension:][:dimension] {
				packed[(t/kernel.RootLanes*dimension+d)*kernel.RootLanes+t%kernel.RootLanes] = x
			}
		}
		var total int64
		for t := first; t < count; t++ {
			point, grouped := points[t*dimension:][:dimension], (min(t, whole)-first)/kernel.RootLanes*kernel.RootLanes
			total += int64(kernel.SumRoots(point, packed[:grouped*dimension]))
			for other := range slices.Chunk(points[(first+grouped)*dimension:min(t, end)*dimension], dimension) {
				var square float64
				for d, x := range point {
					square += (x - other[d]) * (x - other[d])
				}
				total += int64(math.Ceil(math.Sqrt(square)))
			}
		}
		sums[index] = total
	})
	for _, part := range sums {
		sum += part
	}
	return sum
}
