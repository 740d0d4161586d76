package grid

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/minsum/minsum/internal/decimal"
	"github.com/minsum/minsum/spec"
)

// sampleSize is how many objects the scale is measured on.
const sampleSize = 200

// scale describes the size of a problem's numbers. Its floats only choose the
// precision, and are computed so that every machine chooses alike.
type scale struct {
	// typical is the lower quartile of the distances above 0. Far objects
	// cannot move it, even when there are only three objects in all.
	typical float64
	// nearest is the median distance to a nearest neighbour, which stays small
	// when tight clusters lie far apart.
	nearest float64
	// total is at most about the largest integer that is needed.
	total float64
	// places is the least precision that holds every coordinate or distance.
	places int
}

func (p *problem) measure() scale {
	s := scale{places: placesOf(nil)}
	for _, column := range p.Coordinates {
		s.places = max(s.places, placesOf(column))
		for _, x := range column {
			s.total = max(s.total, math.Abs(x.Float()))
		}
	}
	for _, row := range p.Triangle {
		s.places = max(s.places, placesOf(row))
		for _, x := range row {
			s.total += math.Abs(x.Float())
		}
	}
	var all, nearest []float64
	sample := p.sample()
	lengths := *p // a square is as fine as its root
	if p.distance == spec.SquaredEuclidean {
		lengths.distance = spec.Euclidean
	}
	for _, i := range sample {
		start := len(all)
		for _, j := range sample {
			if i == j {
				continue
			}
			if distance := lengths.exact(min(i, j), max(i, j)); distance > 0 {
				all = append(all, distance)
			}
		}
		if len(all) > start {
			nearest = append(nearest, slices.Min(all[start:]))
		}
	}
	if len(all) > 0 {
		slices.Sort(all)
		slices.Sort(nearest)
		s.typical, s.nearest = all[(len(all)-1)/4], nearest[(len(nearest)-1)/2]
		s.total = max(s.total, all[len(all)-1])
	}
	if p.Formula != nil {
		s.places = 0
	}
	return s
}

// sample spreads objects over the file, in order. If they are all the same
// point, it adds one that is not.
func (p *problem) sample() []int {
	n := len(p.Kept)
	size := min(n, sampleSize)
	sample := make([]int, 0, size)
	for i := range size {
		sample = append(sample, i*n/size)
	}
	for _, column := range p.Coordinates {
		other := slices.IndexFunc(column, func(x decimal.Number) bool { return x != column[0] })
		if other >= 0 && !slices.ContainsFunc(sample, func(i int) bool { return column[i] != column[0] }) && len(sample) < 2*sampleSize {
			sample = append(sample, other)
		}
	}
	return sample
}

func placesOf(values []decimal.Number) int {
	places := decimal.Number{}.Places()
	for _, x := range values {
		places = max(places, x.Places())
	}
	return places
}

// magnitude returns the power of ten of the first digit of x > 0. Unlike
// math.Log10, printing is the same on every machine.
func magnitude(x float64) int {
	_, exponent, _ := strings.Cut(strconv.FormatFloat(min(x, math.MaxFloat64), 'e', 12, 64), "e")
	power, _ := strconv.Atoi(exponent)
	return power
}

// resolving returns the precision that gives a distance so many digits. Any
// precision resolves 0.
func resolving(distance float64, digits int) int {
	if distance == 0 {
		return -spec.MaxPrecision
	}
	return digits - 1 - magnitude(distance)
}
