package prepare

import (
	"math"
	"slices"

	"github.com/minsum/minsum/internal/decimal"
	"github.com/minsum/minsum/internal/prepare/objects"
)

// Feature is one column that the distances come from.
type Feature struct {
	Name string
	// Values has one value per object, in the user's units, and NaN for a gap.
	// If there are Categories, each value is the place of one among them.
	Values     []float64
	Categories []string
	// Scale multiplies the values before they are compared.
	Scale float64

	// long has the numbers as they were written, if Values cannot give them back.
	long []decimal.Number
	// offsets are the values less origin. That is 0 unless they lie so near each
	// other, as timestamps do, that floats would lose their differences.
	offsets []float64
	origin  decimal.Number
}

func newFeature(name string, column []decimal.Number, gaps []bool) Feature {
	f := Feature{Name: name, Values: make([]float64, len(column)), Scale: 1}
	for object, x := range column {
		if f.Values[object] = x.Float(); gaps != nil && gaps[object] {
			f.Values[object] = math.NaN()
		}
	}
	if f.offsets = f.Values; slices.ContainsFunc(column, decimal.Number.Long) {
		f.long = slices.Clone(column)
	}
	if low, high := extent(f.Values); high-low < 1e-9*math.Abs(low) && f.long != nil {
		f.countFrom(column[slices.Index(f.Values, low)])
	}
	return f
}

func featuresOf(s *objects.Source) []Feature {
	features := make([]Feature, len(s.Coordinates))
	for i, column := range s.Coordinates {
		var gaps []bool
		if s.Gaps != nil {
			gaps = s.Gaps[i]
		}
		if features[i] = newFeature(s.Columns[i], column, gaps); s.Levels != nil {
			features[i].Categories = s.Levels[i]
		}
	}
	return features
}

func (f *Feature) exact(object int) decimal.Number {
	if f.long != nil {
		return f.long[object]
	}
	return decimal.FromFloat(f.Values[object])
}

func (f *Feature) countFrom(origin decimal.Number) {
	if f.origin, f.offsets = origin, f.Values; origin.IsZero() {
		return
	}
	f.offsets = slices.Clone(f.Values)
	for object, x := range f.Values {
		if !math.IsNaN(x) {
			f.offsets[object] = decimal.Difference(f.exact(object), origin)
		}
	}
}

// extent passes over gaps.
func extent(values []float64) (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for _, x := range values {
		if !math.IsNaN(x) {
			low, high = min(low, x), max(high, x)
		}
	}
	return low, high
}

func deviation(values []float64) float64 {
	low, high := extent(values)
	if !(low < high) {
		return 0
	}
	var mean, variance float64
	for _, x := range values {
		mean += (x - low) / (high - low) / float64(len(values))
	}
	for _, x := range values {
		offset := (x-low)/(high-low) - mean
		variance += offset * offset / float64(len(values))
	}
	return math.Sqrt(variance) * (high - low)
}
