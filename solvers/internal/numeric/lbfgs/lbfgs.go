// Package lbfgs maximises a smooth function by projected L-BFGS. It is our own,
// rather than gonum's, as it must keep some variables from going negative, and
// run on the float32 kernels.
package lbfgs

import (
	"context"
	"math"
	"slices"

	"github.com/minsum/minsum/solvers/internal/numeric/kernel"
)

// Function is what is maximised. The number of its variables, and Free, must be
// multiples of [kernel.Width].
type Function struct {
	// Evaluate returns the value at the variables, and fills in the gradient.
	Evaluate func(variables, gradient []float32) float64
	// Free is the number of leading variables that may be negative.
	Free int
	// Damp, if set, shortens a direction where the function curves most. It must be
	// linear, symmetric and positive definite, and leave the bounded variables alone.
	Damp func(direction []float32)
	// Noise is the error of a value. A step that changes it by less is judged by the
	// slopes at its two ends.
	Noise float64
	// Familiar says that the function curves much as the last one did, on the same variables.
	Familiar bool
}

// Optimiser keeps its buffers, and its idea of the curvature, between calls.
type Optimiser struct {
	// StepSize is the inverse curvature last seen. Set it to a guess at first.
	StepSize float32
	// Memory is the number of steps from which the curvature is judged.
	Memory int

	gradient, trial, trialGradient, direction []float32
	history                                   []correction // oldest first
	spare                                     []correction
}

// The usual safeguards of a backtracking line search.
const (
	attempts       = 6
	sufficientRise = 1e-4 // Armijo's share of the rise that the slope promises
	// Each attempt's length is between these shares of the last.
	shortest, longest = 0.1, 0.5
	// A curvature outside this range is taken for rounding error.
	leastStepSize, mostStepSize = 1e-12, 1e6
)

// correction is one step and the fall in the gradient across it.
type correction struct {
	step, fall []float32
	product    float32
	weight     float32
}

func resized(vector []float32, length int) []float32 {
	return slices.Grow(vector[:0], length)[:length]
}

// Maximise takes up to that many steps uphill, and returns where it ends. It
// takes over the given slice, and stops early once no step helps. Its last
// evaluation is at the result.
func (o *Optimiser) Maximise(ctx context.Context, f Function, variables []float32, steps int) []float32 {
	length := len(variables)
	o.gradient, o.trial = resized(o.gradient, length), resized(o.trial, length)
	o.trialGradient, o.direction = resized(o.trialGradient, length), resized(o.direction, length)
	if !f.Familiar {
		o.forget()
	}
	value := f.Evaluate(variables, o.gradient)
	for step := 0; step < steps && ctx.Err() == nil; step++ {
		next, moved := o.lineSearch(ctx, f, variables, value)
		if !moved {
			f.Evaluate(variables, o.gradient)
			if len(o.history) == 0 {
				break
			}
			o.forget()
			continue
		}
		o.remember(f, variables)
		variables, o.trial, o.gradient, o.trialGradient = o.trial, variables, o.trialGradient, o.gradient
		value = next
	}
	return variables
}

// lineSearch shortens the step until the value rises enough.
func (o *Optimiser) lineSearch(ctx context.Context, f Function, variables []float32, value float64) (float64, bool) {
	slope, length := o.aim(f, variables), 1.0
	for attempt := 0; attempt < attempts && slope > 0; attempt++ {
		kernel.Combine(o.trial, 1, variables, float32(length), o.direction)
		bounded := o.trial[f.Free:]
		kernel.ZeroBlocked(bounded, bounded, bounded)
		next, promised := f.Evaluate(o.trial, o.trialGradient), length*float64(slope)
		rise := next - value
		if math.Abs(rise) < f.Noise {
			rise = (promised + length*float64(kernel.Dot(o.direction, o.trialGradient))) / 2
		}
		if ctx.Err() != nil {
			break
		}
		if rise >= sufficientRise*promised && !math.IsInf(next, 0) {
			return next, true
		}
		if peak := promised / (2 * (promised - rise)); peak > shortest {
			length *= min(peak, longest)
		} else {
			length *= shortest
		}
	}
	return value, false
}

// aim sets the direction by the two-loop recursion, leaving alone the variables
// that are held at 0, and returns the slope along it.
func (o *Optimiser) aim(f Function, variables []float32) float32 {
	d, history, free := o.direction, o.history, f.Free
	block := func() { kernel.ZeroBlocked(d[free:], variables[free:], o.gradient[free:]) }
	copy(d, o.gradient)
	block()
	var product float32
	if len(history) > 0 {
		product = kernel.Dot(d, history[len(history)-1].step)
	}
	for t := len(history) - 1; t >= 0; t-- {
		next := history[0].fall
		if t > 0 {
			next = history[t-1].step
		}
		history[t].weight = product / history[t].product
		product = kernel.AddThenDot(d, -history[t].weight, history[t].fall, next)
	}
	if f.Damp != nil {
		if f.Damp(d); len(history) > 0 {
			product = kernel.Dot(d, history[0].fall)
		}
	}
	kernel.Combine(d, o.StepSize, d, 0, d)
	product *= o.StepSize
	for t, c := range history {
		product = kernel.AddThenDot(d, c.weight-product/c.product, c.step, history[min(t+1, len(history)-1)].fall)
	}
	block()
	return kernel.Dot(d, o.gradient)
}

// remember records the step to the trial point, if the function curved down.
func (o *Optimiser) remember(f Function, variables []float32) {
	var c correction
	if last := len(o.spare) - 1; last >= 0 {
		c, o.spare = o.spare[last], o.spare[:last]
	}
	c.step, c.fall = resized(c.step, len(variables)), resized(c.fall, len(variables))
	kernel.Combine(c.step, 1, o.trial, -1, variables)
	kernel.Combine(c.fall, 1, o.gradient, -1, o.trialGradient)
	kernel.ZeroBlocked(c.fall[f.Free:], o.trial[f.Free:], o.trialGradient[f.Free:])
	c.product = kernel.Dot(c.step, c.fall)
	damped := c.fall
	if f.Damp != nil {
		damped = o.direction // which is free until the next step
		copy(damped, c.fall)
		f.Damp(damped)
	}
	if stepSize := c.product / kernel.Dot(c.fall, damped); stepSize > leastStepSize && stepSize < mostStepSize {
		o.StepSize = stepSize
		if o.history = append(o.history, c); len(o.history) <= o.Memory {
			return
		}
		c = o.history[0]
		o.history = slices.Delete(o.history, 0, 1)
	}
	o.spare = append(o.spare, c)
}

func (o *Optimiser) forget() { o.spare, o.history = append(o.spare, o.history...), o.history[:0] }
