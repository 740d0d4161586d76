package relax

import (
	"context"
	"math"
	"slices"

	"github.com/minsum/minsum/solvers/internal/kernel"
)

// optimiser is the memory of L-BFGS. It is our own, rather than gonum's, as it
// must keep prices from going negative, and run on the float32 kernels.
type optimiser struct {
	gradient, trial, trialGradient, direction []float32
	history                                   []correction // oldest first
	spare                                     []correction
	stepSize                                  float32 // the inverse curvature last seen
}

// correction is one step and the fall in the gradient across it.
type correction struct {
	step, fall []float32
	product    float32
	weight     float32
}

func resized(vector []float32, length int) []float32 {
	return slices.Grow(vector[:0], length)[:length]
}

// Ascend takes up to that many steps uphill on the smoothed formula, and
// returns its value. It stops early once no step helps.
func (r *Relaxation) Ascend(ctx context.Context, steps int) float64 {
	o, length := &r.optimiser, len(r.variables)
	o.gradient, o.trial = resized(o.gradient, length), resized(o.trial, length)
	o.trialGradient, o.direction = resized(o.trialGradient, length), resized(o.direction, length)
	o.forget()
	if o.stepSize == 0 {
		o.stepSize = float32(0.1 / r.perCluster)
	}
	value := r.evaluate(ctx, r.variables, o.gradient, &r.smoothing)
	for step := 0; step < steps && ctx.Err() == nil; step++ {
		next, moved := r.lineSearch(ctx, value, o.aim(r.variables, r.pricesAt()))
		if !moved {
			// The rejected trial has left its fractional clustering, which may be NaN.
			r.evaluate(ctx, r.variables, o.gradient, &r.smoothing)
			if len(o.history) == 0 {
				break
			}
			o.forget()
			continue
		}
		o.remember(r.variables, r.pricesAt())
		r.variables, o.trial, o.gradient, o.trialGradient = o.trial, r.variables, o.trialGradient, o.gradient
		value = next
	}
	return float64(r.node.Paid) + r.unit*value
}

// lineSearch shortens the step until the value rises enough.
func (r *Relaxation) lineSearch(ctx context.Context, value float64, slope float32) (float64, bool) {
	o, length := &r.optimiser, 1.0
	for attempt := 0; attempt < 6 && slope > 0; attempt++ {
		kernel.Combine(o.trial, 1, r.variables, float32(length), o.direction)
		prices := o.trial[r.pricesAt():]
		kernel.ZeroBlocked(prices, prices, prices)
		next, promised := r.evaluate(ctx, o.trial, o.trialGradient, &r.smoothing), length*float64(slope)
		if ctx.Err() != nil {
			break
		}
		if next >= value+1e-4*promised && !math.IsInf(next, 0) {
			return next, true
		}
		if peak := promised / (2 * (value + promised - next)); peak > 0.1 {
			length *= min(peak, 0.5)
		} else {
			length *= 0.1
		}
	}
	return value, false
}

// aim sets the direction by the two-loop recursion, leaving alone the prices
// that are held at 0, and returns the slope along it.
func (o *optimiser) aim(variables []float32, pricesAt int) float32 {
	d, history := o.direction, o.history
	block := func() { kernel.ZeroBlocked(d[pricesAt:], variables[pricesAt:], o.gradient[pricesAt:]) }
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
	kernel.Combine(d, o.stepSize, d, 0, d)
	product *= o.stepSize
	for t, c := range history {
		product = kernel.AddThenDot(d, c.weight-product/c.product, c.step, history[min(t+1, len(history)-1)].fall)
	}
	block()
	return kernel.Dot(d, o.gradient)
}

// remember records the step to the trial point, if the formula curved down.
func (o *optimiser) remember(variables []float32, pricesAt int) {
	var c correction
	if last := len(o.spare) - 1; last >= 0 {
		c, o.spare = o.spare[last], o.spare[:last]
	}
	c.step, c.fall = resized(c.step, len(variables)), resized(c.fall, len(variables))
	kernel.Combine(c.step, 1, o.trial, -1, variables)
	kernel.Combine(c.fall, 1, o.gradient, -1, o.trialGradient)
	kernel.ZeroBlocked(c.fall[pricesAt:], o.trial[pricesAt:], o.trialGradient[pricesAt:])
	c.product = kernel.Dot(c.step, c.fall)
	if stepSize := c.product / kernel.Dot(c.fall, c.fall); stepSize > 1e-12 && stepSize < 1e6 {
		o.stepSize = stepSize
		if o.history = append(o.history, c); len(o.history) <= 8 {
			return
		}
		c, o.history = o.history[0], slices.Delete(o.history, 0, 1)
	}
	o.spare = append(o.spare, c)
}

func (o *optimiser) forget() { o.spare, o.history = append(o.spare, o.history...), o.history[:0] }
