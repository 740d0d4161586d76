package lbfgs

import (
	"math"
	"testing"

	"github.com/minsum/minsum/solvers/internal/kernel"
)

func TestItFindsThePeakOfAQuadraticWithinItsBounds(t *testing.T) {
	const free, length = kernel.Width, 2 * kernel.Width
	peak := func(i int) float32 { return float32(i%5 - 2) }
	f := Function{Free: free, Evaluate: func(variables, gradient []float32) (value float64) {
		for i, x := range variables {
			curvature, off := float32(1+i), x-peak(i)
			gradient[i] = -curvature * off
			value -= float64(curvature*off*off) / 2
		}
		return value
	}}
	o := Optimiser{StepSize: 1, Memory: 8}
	for i, got := range o.Maximise(t.Context(), f, make([]float32, length), 100) {
		want := peak(i)
		if i >= free {
			want = max(want, 0)
		}
		if math.Abs(float64(got-want)) > 0.01 {
			t.Errorf("variable %d is %g, not %g", i, got, want)
		}
	}
}
