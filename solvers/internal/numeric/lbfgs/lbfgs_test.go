package lbfgs

import (
	"math"
	"slices"
	"testing"

	"github.com/minsum/minsum/solvers/internal/numeric/kernel"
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

func TestDampingAStiffDirectionSavesSteps(t *testing.T) {
	const length, stiffness, steps = kernel.Width, 1000, 4
	valueAfter := func(damp func([]float32)) float64 {
		f := Function{Free: length, Damp: damp, Evaluate: func(variables, gradient []float32) (value float64) {
			for i, x := range variables {
				curvature := 1 + float32(i)/length
				if i < length/2 {
					curvature *= stiffness
				}
				gradient[i] = -curvature * (x - 1)
				value -= float64(curvature*(x-1)*(x-1)) / 2
			}
			return value
		}}
		o := Optimiser{StepSize: 0.1, Memory: 4}
		return f.Evaluate(o.Maximise(t.Context(), f, make([]float32, length), steps), make([]float32, length))
	}
	damped := valueAfter(func(direction []float32) {
		for i := range length / 2 {
			direction[i] /= stiffness
		}
	})
	if plain := valueAfter(nil); damped < -0.1 || plain > -1 {
		t.Errorf("the peak is 0, and it reaches %g with damping and %g without", damped, plain)
	}
}

// bowl has its peak where every variable is at the centre.
func bowl(centre float32) Function {
	return Function{Free: kernel.Width, Evaluate: func(variables, gradient []float32) (value float64) {
		for i, x := range variables {
			gradient[i] = -float32(1+50*(i%2)) * (x - centre)
			value += float64(gradient[i]*(x-centre)) / 2
		}
		return value
	}}
}

func TestSlopesLeadWhereTheValuesAreNoise(t *testing.T) {
	exact := bowl(1)
	f := Function{Free: exact.Free, Noise: 1, Evaluate: func(variables, gradient []float32) float64 {
		return math.Round(exact.Evaluate(variables, gradient))
	}}
	o := Optimiser{StepSize: 0.01, Memory: 4}
	if got := o.Maximise(t.Context(), f, make([]float32, kernel.Width), 30); !(math.Abs(float64(got[0]-1)) < 1e-3) {
		t.Errorf("it ends at %v", got)
	}
}

func TestAFamiliarFunctionTakesFewerSteps(t *testing.T) {
	valueAfter := func(familiar bool) float64 {
		o, moved := Optimiser{StepSize: 0.01, Memory: 4}, bowl(2)
		variables := o.Maximise(t.Context(), bowl(1), make([]float32, kernel.Width), 5)
		moved.Familiar = familiar
		return moved.Evaluate(o.Maximise(t.Context(), moved, variables, 1), make([]float32, kernel.Width))
	}
	if with, without := valueAfter(true), valueAfter(false); !(with > without/10) {
		t.Errorf("the peak is 0, and it reaches %g with its memory and %g without", with, without)
	}
}

func TestAUsedOptimiserStepsAsANewOneDoes(t *testing.T) {
	var used Optimiser
	for trial := range 4 {
		fresh := Optimiser{StepSize: 0.001, Memory: 3}
		used.StepSize, used.Memory = fresh.StepSize, fresh.Memory
		f := Function{Free: kernel.Width, Evaluate: func(variables, gradient []float32) (value float64) {
			for i, x := range variables {
				gradient[i] = -float32(1+i*i) * (x - 1)
				value += float64(gradient[i]*(x-1)) / 2
			}
			return value
		}}
		want := fresh.Maximise(t.Context(), f, make([]float32, kernel.Width), 8)
		if got := used.Maximise(t.Context(), f, make([]float32, kernel.Width), 8); !slices.Equal(want, got) {
			t.Fatalf("trial %d ends at %v, not %v", trial, got, want)
		}
	}
}
