package landmark

import (
	"encoding/binary"
	"slices"

	"github.com/minsum/minsum/spec"
)

// CountDistinct returns how many points differ, or 0 if more than that many do.
func CountDistinct(w *spec.Weights, most int) int {
	points, _ := distinct(w, func(int) int64 { return 0 }, most)
	return len(points)
}

// Distinct makes a landmark of each different point and penalty, which loses next
// to nothing. It returns nil if there are too many.
func Distinct(in *spec.Instance, labels []int) *Set {
	points, blends := distinct(in.Weights(), in.Penalty, spec.MaxLandmarks)
	if points == nil {
		return nil
	}
	return newSet(in, labels, points, blends, slices.Repeat([]int32{spec.WholeBlend}, in.N()))
}

func distinct(w *spec.Weights, penalty func(i int) int64, most int) (points [][]int64, numbered []int32) {
	var key []byte
	numbers := map[string]int32{}
	for i := range w.N() {
		point := w.Point(i)
		key = binary.AppendVarint(key[:0], penalty(i))
		for _, x := range point {
			key = binary.AppendVarint(key, x)
		}
		a, seen := numbers[string(key)]
		if !seen {
			if len(points) == most {
				return nil, nil
			}
			a, points = int32(len(points)), append(points, point)
			numbers[string(key)] = a
		}
		numbered = append(numbered, a)
	}
	return points, numbered
}
