package tsplib

import (
	"math"
	"sync"
)

// node has 0 as its third coordinate in the plane.
type node [3]float64

type tsplibRule struct {
	dimensions int
	distance   func(a, b *node) int64
}

var tsplibRules = map[string]tsplibRule{
	"EUC_2D": {2, euclidean}, "EUC_3D": {3, euclidean},
	"MAN_2D": {2, manhattan}, "MAN_3D": {3, manhattan},
	"MAX_2D": {2, maximum}, "MAX_3D": {3, maximum},
	"CEIL_2D": {2, ceiling}, "ATT": {2, pseudoEuclidean}, "GEO": {2, geographical},
}

// nearest rounds halves up, never to even.
func nearest(x float64) int64 { return int64(x + 0.5) }

func squaredDistance(a, b *node) float64 {
	x, y, z := a[0]-b[0], a[1]-b[1], a[2]-b[2]
	return float64(x*x) + float64(y*y) + float64(z*z)
}

func euclidean(a, b *node) int64 { return nearest(math.Sqrt(squaredDistance(a, b))) }

func ceiling(a, b *node) int64 { return int64(math.Ceil(math.Sqrt(squaredDistance(a, b)))) }

func pseudoEuclidean(a, b *node) int64 {
	return int64(math.Ceil(math.Sqrt(squaredDistance(a, b) / 10)))
}

func manhattan(a, b *node) int64 {
	return nearest(math.Abs(a[0]-b[0]) + math.Abs(a[1]-b[1]) + math.Abs(a[2]-b[2]))
}

func maximum(a, b *node) int64 {
	return nearest(max(math.Abs(a[0]-b[0]), math.Abs(a[1]-b[1]), math.Abs(a[2]-b[2])))
}

// TSPLIB's own constants. Its published tours depend on this short π.
const (
	tsplibPi    = 3.141592
	earthRadius = 6378.388
)

// radians converts degrees.minutes.
func radians(x float64) float64 {
	degrees := math.Trunc(x)
	return float64(tsplibPi*(degrees+float64(5*(x-degrees))/3)) / 180
}

// geographical returns the whole kilometres between two places, plus one.
func geographical(a, b *node) int64 {
	latitudeA, latitudeB := radians(a[0]), radians(b[0])
	q1, q2, q3 := cosine(radians(a[1])-radians(b[1])), cosine(latitudeA-latitudeB), cosine(latitudeA+latitudeB)
	target := min(1, max(-1, (float64((1+q1)*q2)-float64((1-q1)*q3))/2))

	// math.Acos differs between processors, so it only says where to look.
	table := kilometreCosines()
	whole := min(len(table)-1, int(earthRadius*math.Acos(target))+1)
	for table[whole] < target {
		whole--
	}
	return int64(whole) + 1
}

// kilometreCosines has the cosine of the arc of each whole number of kilometres,
// up to half way round the earth.
var kilometreCosines = sync.OnceValue(func() []float64 {
	table := make([]float64, int(math.Floor(math.Pi*earthRadius))+1)
	for kilometres := range table {
		table[kilometres] = cosine(float64(kilometres) / earthRadius)
	}
	return table
})

// cosine stands in for math.Cos, whose last bit differs between processors. It
// sums the Taylor series on a quarter turn.
func cosine(x float64) float64 {
	if x = math.Abs(x); x > math.Pi {
		x = math.Abs(math.Remainder(x, 2*math.Pi))
	}
	sign := 1.0
	if x > math.Pi/2 {
		x, sign = math.Pi-x, -1
	}
	square, sum := x*x, 1.0
	for term := 24.0; term > 0; term -= 2 {
		sum = 1 - float64(sum*float64(square/(term*(term-1))))
	}
	return float64(sign * sum)
}
