package kernel

import "math"

// Places is how many rows an [Exchange] adds up.
const Places = 7

// Exchange finds the largest magnitude in a sum of rows, with each left out in turn.
type Exchange struct {
	// Starts says where each row begins in the matrix, and Factors multiplies it. A place
	// that is not in use has the factor 0.
	Starts  [Places]int32
	Factors [Places]float32
	// Peaks receives what [AddThenPeak] finds in the sum without each row that is in
	// use, and last in the whole sum.
	Peaks [Places + 1]int32
}

// Scan stores the sum, and sets the peaks.
func (e *Exchange) Scan(matrix, sum []float32, masks []int32) {
	var last uint32
	for _, start := range &e.Starts {
		last = max(last, uint32(start))
	}
	scan(e, matrix[:int(last)+len(sum)], sum, masks[:len(sum)])
}

// AddThenPeak adds factor·x to y, and returns the largest of the integers
// (bits of the new y[i]) & masks[i] | i. A mask that clears the sign and the low
// bits makes that the place of the largest magnitude, and a mask of 0 hides one.
func AddThenPeak(y []float32, factor float32, x []float32, masks []int32) int32 {
	return addThenPeak(y, factor, x[:len(y)], masks[:len(y)])
}

func addThenPeakPortable(y []float32, factor float32, x []float32, masks []int32) (peak int32) {
	for i := range y {
		y[i] += factor * x[i]
		peak = max(peak, int32(math.Float32bits(y[i]))&masks[i]|int32(i))
	}
	return peak
}

func scanByRows(e *Exchange, matrix, sum []float32, masks []int32) {
	row := func(place int) []float32 { return matrix[e.Starts[place]:][:len(sum)] }
	clear(sum)
	for place, factor := range e.Factors {
		if factor != 0 {
			combine(sum, 1, sum, factor, row(place))
		}
	}
	for place, factor := range e.Factors {
		if factor != 0 {
			e.Peaks[place] = addThenPeak(sum, -factor, row(place), masks)
			combine(sum, 1, sum, factor, row(place))
		}
	}
	e.Peaks[Places] = addThenPeak(sum, 0, sum, masks)
}
