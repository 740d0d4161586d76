package report

import (
	"fmt"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/mat"

	"github.com/minsum/minsum/internal/prepare"
	"github.com/minsum/minsum/spec"
)

// maxLandmarks limits the objects to which a projection is fitted.
const maxLandmarks = 200

type point struct{ X, Y float64 }

// placement puts every object in the plane, in the user's units.
type placement struct {
	points       []point
	xName, yName string
	// flat marks one-dimensional data, spread at random along Y.
	flat   bool
	remark string
}

func place(r Result, about About) placement {
	weights, columns := r.stated().Weights(), about.Axes
	unit := math.Pow10(-r.stated().Precision())
	if weights.Distance() == spec.SquaredEuclidean {
		unit = math.Sqrt(unit)
	}
	if about.Distance == prepare.Haversine {
		return placeOnEarth(about.Features[0], about.Features[1])
	}
	dimension := 0
	// The coordinates of the other distances are not the user's columns.
	if weights.N() > 0 && weights.Constants() == nil && (about.Distance == "" || about.Distance == weights.Distance()) {
		dimension = len(weights.Point(0))
	}
	if dimension != 1 && dimension != 2 {
		return project(weights, landmarks(r), unit)
	}
	if len(columns) != dimension {
		columns = []string{"x", "y"}
	}
	placed := placement{xName: columns[0], flat: dimension == 1}
	if placed.flat {
		placed.remark = "The data has one column. Points are spread vertically only to tell them apart."
	} else {
		placed.yName = columns[1]
	}
	jitter := rand.New(rand.NewPCG(1, 1))
	for i := range weights.N() {
		coordinates := weights.Point(i)
		p := point{float64(coordinates[0]) * unit, jitter.Float64()}
		if !placed.flat {
			p.Y = float64(coordinates[1]) * unit
		}
		placed.points = append(placed.points, p)
	}
	return placed
}

func placeOnEarth(latitude, longitude prepare.Feature) placement {
	placed := placement{xName: longitude.Name, yName: latitude.Name, remark: "Degrees are drawn as they are; all costs use distances on the globe."}
	for i, x := range longitude.Values {
		placed.points = append(placed.points, point{x, latitude.Values[i]})
	}
	return placed
}

// framed returns the objects that the picture should fit: the clustered ones,
// so that one wild outlier does not squeeze them into a dot.
func framed(r Result) []int {
	var clustered, all []int
	for i, label := range r.Labels {
		all = append(all, i)
		if label != spec.Outlier {
			clustered = append(clustered, i)
		}
	}
	if 2*len(clustered) < len(all) || len(clustered) < 3 {
		return all
	}
	return clustered
}

func landmarks(r Result) []int {
	objects := framed(r)
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(objects), func(a, b int) { objects[a], objects[b] = objects[b], objects[a] })
	return objects[:min(len(objects), maxLandmarks)]
}

// project is classical multidimensional scaling of the landmarks, with every
// object then placed by its distances to them. For Euclidean points that gives
// the landmarks' first two principal components.
func project(weights *spec.Weights, landmarks []int, unit float64) placement {
	placed := placement{points: make([]point, weights.N()), xName: "first direction", yName: "second direction"}
	m := len(landmarks)
	if m < 2 {
		return placed
	}
	square := func(i, j int) float64 { return math.Pow(float64(weights.At(i, j)), 2) }
	if weights.Distance() == spec.SquaredEuclidean {
		square = func(i, j int) float64 { return float64(weights.At(i, j)) }
	}
	means, overall := make([]float64, m), 0.0
	for a, i := range landmarks {
		for _, j := range landmarks {
			means[a] += square(i, j) / float64(m)
		}
		overall += means[a] / float64(m)
	}
	gram := mat.NewSymDense(m, nil)
	for a, i := range landmarks {
		for b, j := range landmarks[:a+1] {
			gram.SetSym(a, b, (means[a]+means[b]-overall-square(i, j))/2)
		}
	}
	var eigen mat.EigenSym
	if overall == 0 || !eigen.Factorize(gram, true) {
		return placed
	}
	values, vectors := eigen.Values(nil), new(mat.Dense)
	eigen.VectorsTo(vectors)

	// A direction at the level of rounding noise is left at 0.
	var scales [2]float64
	for axis := range scales {
		if value := values[m-1-axis]; value > 1e-8*values[m-1] {
			scales[axis] = unit / (2 * math.Sqrt(value))
		}
	}
	for i := range placed.points {
		for a, j := range landmarks {
			pull := means[a] - square(i, j)
			placed.points[i].X += pull * vectors.At(a, m-1) * scales[0]
			placed.points[i].Y += pull * vectors.At(a, m-2) * scales[1]
		}
	}
	var spread float64
	for _, value := range values {
		spread += math.Abs(value)
	}
	placed.remark = fmt.Sprintf("A projection that keeps about %.0f%% of the spread. Objects that look close may lie further apart; all costs use the full distances.",
		100*(values[m-1]+max(0, values[m-2]))/spread)
	return placed
}
