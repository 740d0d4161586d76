package prepare

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/minsum/minsum/internal/decimal"
	"github.com/minsum/minsum/internal/prepare/objects"
	"github.com/minsum/minsum/internal/prepare/sphere"
	"github.com/minsum/minsum/spec"
)

// The distances that reading turns into those of package spec, or into a matrix.
const (
	// Cosine is 1 − cos of the angle between two rows.
	Cosine spec.Distance = "cosine"
	// Haversine is in kilometres, between latitudes and longitudes in degrees.
	Haversine = objects.Haversine
	// Gower is the mean, over the columns that both rows have, of the difference
	// over the range for a number, and of 0 or 1 for a category.
	Gower = objects.Gower
)

var distances = []spec.Distance{spec.Euclidean, spec.Manhattan, spec.Chebyshev, spec.SquaredEuclidean, Cosine, Haversine, Gower}

// geometry is how a file's rows are compared, so that new rows can be too. Its
// floats reach an instance, so every product that is added to is converted: that
// forbids a fused multiply-add, which only some platforms would use.
type geometry struct {
	distance spec.Distance // empty for a matrix
	features []Feature
	headed   bool
	// standIn is the distance of a pair that has no other; NaN if there is none.
	standIn float64
	top     decimal.Number // what similarities are subtracted from
}

func newGeometry(s *objects.Source, distance spec.Distance, o Options) *geometry {
	g := &geometry{headed: s.Headed, standIn: math.NaN(), top: s.Top}
	if missingPairs, err := decimal.Parse(strings.TrimSpace(o.MissingPairs)); err == nil {
		g.standIn = missingPairs.Float()
	}
	if s.Coordinates == nil {
		return g
	}
	g.distance, g.features = distance, featuresOf(s)
	if distance != Gower && !o.Standardize {
		return g
	}
	spreads := make([]float64, len(g.features))
	for i, f := range g.features {
		if low, high := extent(f.offsets); distance == Gower {
			spreads[i] = high - low
		} else {
			spreads[i] = deviation(f.offsets)
		}
	}
	for _, group := range s.Units {
		common := g.commonSpread(objects.Pick(spreads, group))
		for _, i := range group {
			spreads[i] = common
		}
	}
	for i, spread := range spreads {
		if f := &g.features[i]; f.Categories == nil {
			if f.Scale = 0; spread > 1e-300 {
				f.Scale = 1 / spread
			}
		}
	}
	return g
}

// commonSpread is the widest of some ranges, or the root mean square of deviations.
func (g *geometry) commonSpread(spreads []float64) float64 {
	widest, squares := slices.Max(spreads), 0.0
	if g.distance == Gower || widest == 0 {
		return widest
	}
	for _, spread := range spreads {
		squares += float64((spread / widest) * (spread / widest))
	}
	return widest * math.Sqrt(squares/float64(len(spreads)))
}

// restoreProportions rescales the standardized columns that share a unit.
func (g *geometry) restoreProportions(s *objects.Source) {
	for _, i := range slices.Concat(s.Units...) {
		factor := deviation(g.features[i].offsets) * g.features[i].Scale
		for object, x := range s.Coordinates[i] {
			s.Coordinates[i][object] = decimal.FromFloat(x.Float() * factor)
		}
	}
}

func geometryOf(in *spec.Instance) *geometry {
	g := &geometry{distance: in.Weights().Distance(), standIn: math.NaN()}
	if in.N() == 0 || in.Weights().Constants() != nil {
		g.distance = "" // as for a matrix: such coordinates are not the user's columns
		return g
	}
	column, places := make([]decimal.Number, in.N()), in.Precision()
	for d := range in.Weights().Point(0) {
		for i := range column {
			if x := in.Weights().Point(i)[d]; g.distance == spec.SquaredEuclidean {
				column[i] = decimal.FromFloat(float64(x) * math.Sqrt(math.Pow10(-places)))
			} else {
				column[i], _ = decimal.Parse(spec.Decimal(x, places))
			}
		}
		g.features = append(g.features, newFeature(strconv.Itoa(d+1), column, nil))
	}
	return g
}

// rows returns the values of each object, ready for between.
func (g *geometry) rows(features []Feature, kept []int) ([][]float64, error) {
	rows := make([][]float64, len(kept))
	for i := range rows {
		for _, f := range features {
			if g.distance == Cosine || g.distance == Haversine {
				rows[i] = append(rows[i], f.Values[i])
			} else {
				rows[i] = append(rows[i], f.offsets[i])
			}
		}
		var fault string
		switch row := rows[i]; {
		case g.distance == Cosine && !toLength(row, math.Sqrt(0.5)): // 1 − cos is then the squared distance
			fault = "is all zeros, so it has no direction for `distance=cosine`"
		case g.distance == Haversine && (math.Abs(row[0]) > 90 || math.Abs(row[1]) > 360):
			fault = fmt.Sprintf("has the latitude %g and the longitude %g, but degrees go to ±90 and ±360; `columns` names the two, in that order", row[0], row[1])
		case g.distance == Haversine:
			rows[i] = sphere.Point(row[0], row[1])
		case g.distance == Gower && math.IsNaN(g.standIn) && !slices.ContainsFunc(row, func(x float64) bool { return !math.IsNaN(x) }):
			fault = "has no value in any column that is used: remove it, or give it a distance to all others with `missing_pairs`"
		}
		if fault != "" {
			return nil, fmt.Errorf("row %d %s", kept[i]+1, fault)
		}
	}
	return rows, nil
}

// toLength scales a vector, unless it is 0.
func toLength(vector []float64, length float64) bool {
	var longest, squares float64
	for _, x := range vector {
		longest = max(longest, math.Abs(x))
	}
	for _, x := range vector {
		squares += float64((x / longest) * (x / longest))
	}
	for d, x := range vector {
		vector[d] = x / longest / math.Sqrt(squares) * length
	}
	return longest > 0
}

// between returns the distance of two rows, or NaN if they have none.
func (g *geometry) between(a, b []float64) float64 {
	if g.distance == Haversine {
		return sphere.Kilometres(a, b)
	}
	var sum, shared float64
	for d, x := range a {
		f := &g.features[d]
		side := float64(math.Abs(x-b[d]) * f.Scale)
		switch {
		case math.IsNaN(side):
			continue
		case f.Categories != nil:
			sum += min(side, 1)
		case g.distance == spec.Manhattan || g.distance == Gower:
			sum += side
		case g.distance == spec.Chebyshev:
			sum = max(sum, side)
		default:
			sum += float64(side * side)
		}
		shared++
	}
	switch {
	case g.distance == Gower && shared == 0:
		return g.standIn
	case g.distance == Gower:
		return sum / shared
	case g.distance == spec.Euclidean:
		return math.Sqrt(sum)
	}
	return sum
}
