// Package cloud reads rows of weights in float32. For points that is several
// times faster than the exact way, and it errs only downward, by about a
// millionth. So a bound that is worked out from these rows holds for the true ones.
package cloud

import (
	"math"
	"slices"

	"github.com/minsum/minsum/solvers/internal/numeric/kernel"
	"github.com/minsum/minsum/spec"
)

// Cloud holds the objects of some weights.
type Cloud struct {
	weights   *spec.Weights
	dimension int       // 0 if the weights are read exactly
	points    []float32 // from a typical point, so that most keep their digits
	slacks    []float32 // per object: what the rounding of coordinates may add to a distance
	norm      kernel.Norm
	sphere    *kernel.Sphere // set for arcs, which start as chords
	mean      *kernel.Mean   // set for points with gaps, in place of a norm

	// What turns the points' distances into the weights; the masses may be nil.
	radius float32
	masses []float32
}

// probes is how many objects stand for all, in choosing a centre and a method.
const probes = 64

// New returns the cloud of the weights.
func New(w *spec.Weights) *Cloud {
	n, c := w.N(), &Cloud{weights: w}
	norms := []spec.Distance{kernel.Euclidean: spec.Euclidean, kernel.Squared: spec.SquaredEuclidean, kernel.Manhattan: spec.Manhattan, kernel.Chebyshev: spec.Chebyshev}
	norm := slices.Index(norms, w.Distance())
	if w.Distance() == spec.Gapped {
		return newGapped(w)
	}
	if w.Distance() == spec.Arc {
		if c.sphere = sphereOf(w); c.sphere != nil {
			norm = int(kernel.Euclidean)
		}
	}
	if norm < 0 {
		return c
	}
	centre := typicalPoint(w)
	c.norm, c.dimension = kernel.Norm(norm), len(centre)
	c.points, c.slacks = make([]float32, 0, n*len(centre)), make([]float32, n)
	rounded := false
	for i := range n {
		var length float64
		for d, x := range w.Point(i) {
			x -= centre[d]
			c.points, rounded = append(c.points, float32(x)), rounded || int64(float32(x)) != x
			if side := math.Abs(float64(x)); c.norm == kernel.Manhattan {
				length += side
			} else {
				length += side * side
			}
		}
		if c.norm != kernel.Manhattan {
			length = math.Sqrt(length)
		}
		// The other point is no farther out than this one plus their distance.
		c.slacks[i] = float32(length * 0x1.1p-23)
	}
	if !rounded {
		clear(c.slacks)
	} else if c.blurred() {
		return &Cloud{weights: w}
	}
	return c
}

// Paid returns the cloud of what an instance's pairs pay. Under a radius or masses,
// it is still about as quick as the stated points are.
func Paid(in *spec.Instance) *Cloud {
	c, rules := New(in.Stated().Weights()), in.Rules()
	c.weights, c.radius = in.Weights(), float32(rules.Radius)
	for _, mass := range rules.Masses {
		c.masses = append(c.masses, float32(mass))
	}
	return c
}

func typicalPoint(w *spec.Weights) []int64 {
	var some [probes][]int64
	for t := range some {
		some[t] = w.Point(t * w.N() / probes)
	}
	centre := make([]int64, len(some[0]))
	for d := range centre {
		var column [probes]int64
		for t, point := range some {
			column[t] = point[d]
		}
		slices.Sort(column[:])
		centre[d] = column[probes/2]
	}
	return centre
}

// blurred reports whether some objects lie so far out that float32 can hardly
// tell them from their neighbours.
func (c *Cloud) blurred() bool {
	n, count := c.weights.N(), 0
	for t := range probes {
		nearest := math.Inf(1)
		for u := range probes {
			if w := c.weights.At(t*n/probes, u*n/probes); w > 0 {
				nearest = min(nearest, float64(w))
			}
		}
		if c.norm == kernel.Squared {
			nearest = math.Sqrt(nearest)
		}
		if float64(c.slacks[t*n/probes]) > 1e-3*nearest {
			count++
		}
	}
	return count > 1
}

// Weights returns the exact weights.
func (c *Cloud) Weights() *spec.Weights { return c.weights }

// Quick reports whether a row takes about as long to work out as to read back.
func (c *Cloud) Quick() bool { return c.dimension > 0 && c.dimension <= 32 }

// Columns is a list of objects, laid out for reading the weights to them.
type Columns struct {
	cloud   *Cloud
	objects []int
	packed  []float32
	ones    []float32 // a row of them, if there is a radius
}

// Columns lays out the objects.
func (c *Cloud) Columns(objects []int) *Columns {
	columns := &Columns{cloud: c, objects: make([]int, 0, len(objects)), packed: make([]float32, 0, kernel.Pad(len(objects))*c.dimension)}
	for _, i := range objects {
		columns.Append(i)
	}
	return columns
}

// Append adds a column for object i.
func (c *Columns) Append(i int) {
	of, lane := c.cloud, len(c.objects)%kernel.Width
	if lane == 0 {
		c.packed = append(c.packed, make([]float32, kernel.Width*of.dimension)...)
	}
	tile := c.packed[len(c.packed)-kernel.Width*of.dimension:]
	for d, x := range of.points[i*of.dimension:][:of.dimension] {
		tile[d*kernel.Width+lane] = x
	}
	c.objects = append(c.objects, i)
	for of.radius != 0 && len(c.ones) < c.Stride() {
		c.ones = append(c.ones, 1)
	}
}

// Count returns the number of columns.
func (c *Columns) Count() int { return len(c.objects) }

// Stride returns the length of a whole row.
func (c *Columns) Stride() int { return kernel.Pad(len(c.objects)) }

// Fill sets dst to the factor times object i's weights to the columns from and
// after. Both from and the length of dst are multiples of [kernel.Width]. Entries
// past the last column, and that of i itself under a radius, mean nothing, but are finite.
func (c *Columns) Fill(dst []float32, i, from int, factor float32) {
	of := c.cloud
	if of.dimension == 0 || of.mean != nil && of.blank(i) {
		for t, j := range c.objects[from:min(from+len(dst), len(c.objects))] {
			dst[t] = float32(of.weights.At(i, j)) * factor
		}
		return
	}
	if of.radius == 0 && of.masses == nil {
		c.measure(dst, i, from, factor)
		return
	}
	// The margin outweighs the further roundings, here and where a row is scaled again.
	const margin = 0x1p-20
	if of.masses != nil {
		factor *= of.masses[i]
	}
	c.measure(dst, i, from, factor*(1-margin))
	if of.radius != 0 {
		kernel.Combine(dst, 1, dst, -factor*of.radius*(1+margin), c.ones[from:])
	}
	for t := 0; of.masses != nil && t < min(len(dst), len(c.objects)-from); t++ {
		dst[t] *= of.masses[c.objects[from+t]]
	}
}

// measure sets dst to the factor times the distances between the points.
func (c *Columns) measure(dst []float32, i, from int, factor float32) {
	of := c.cloud
	point, packed := of.points[i*of.dimension:][:of.dimension], c.packed[from*of.dimension:]
	ruler := kernel.Ruler{Norm: of.norm, Shrink: 1 - float32(of.dimension+8)*0x1p-24, Slack: of.slacks[i], Factor: factor}
	switch {
	case of.mean != nil:
		mean := *of.mean
		mean.Slack, mean.Factor = of.slacks[i], factor
		mean.Measure(dst, point, packed)
	case of.sphere != nil:
		sphere := *of.sphere
		ruler.Factor, sphere.Factor = 1, factor
		ruler.Measure(dst, point, packed)
		sphere.Bend(dst)
	default:
		ruler.Measure(dst, point, packed)
	}
}
