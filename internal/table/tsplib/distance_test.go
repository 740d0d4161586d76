package tsplib

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestGeographicalAgreesWithThePlainFormula(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	place := func() *node {
		return &node{math.Round(rng.Float64()*18000-9000) / 100, math.Round(rng.Float64()*36000-18000) / 100}
	}
	for range 50_000 {
		a, b := place(), place()
		q1, q2, q3 := math.Cos(radians(a[1])-radians(b[1])), math.Cos(radians(a[0])-radians(b[0])), math.Cos(radians(a[0])+radians(b[0]))
		want := int64(earthRadius*math.Acos(0.5*((1+q1)*q2-(1-q1)*q3)) + 1)
		if got := geographical(a, b); got != want {
			t.Fatalf("%v to %v is %d, want %d", a, b, got, want)
		}
	}
	if same, opposite := geographical(&node{5, 5}, &node{5, 5}), geographical(&node{}, &node{0, 180}); same != 1 || opposite != 20039 {
		t.Errorf("the extremes are %d and %d, want 1 and 20039", same, opposite)
	}
}
