package lp

import (
	"errors"
	"fmt"
	"slices"
)

// Requirements lists the properties that claims may be held to, beyond being feasible.
func Requirements() []Property { return []Property{Maximal, HalfIntegral, Optimal} }

// Validate reports a property that is not among the [Requirements].
func Validate(required []Property) error {
	for _, property := range required {
		if !slices.Contains(Requirements(), property) {
			return fmt.Errorf("cannot require %q: use %s, %s or %s", property, Maximal, HalfIntegral, Optimal)
		}
	}
	return nil
}

// Broken returns the first property that fails, and why, out of feasibility and
// those required. One that concerns a side that was not given fails too. It
// passes over [Optimal] while that is open.
func (r *Report) Broken(required []Property) (Property, error) {
	for _, property := range append([]Property{DualFeasible, PrimalFeasible}, required...) {
		switch {
		case r.Findings[property] != nil:
			return property, r.Findings[property]
		case property == Maximal && r.DualValue == nil:
			return property, errNoZ
		case property == HalfIntegral && r.PrimalValue == nil:
			return property, errNoY
		case property == Optimal && r.DualValue == nil && r.PrimalValue == nil:
			return property, errNeither
		}
	}
	return "", nil
}

var (
	errNoZ     = errors.New("there is no z")
	errNoY     = errors.New("there is no y")
	errNeither = errors.New("there is no z and no y")
)
