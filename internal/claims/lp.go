package claims

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify/lp"
)

type triple struct {
	i, j  int
	value Number
}

func parseTriple(text string) (t triple, err error) {
	parts := strings.SplitN(strings.Trim(text, "[]"), ",", 4)
	if len(parts) == 3 {
		var errI, errJ error
		t.i, errI = parseInteger(strings.TrimSpace(parts[0]))
		t.j, errJ = parseInteger(strings.TrimSpace(parts[1]))
		if t.value, err = parseNumber(strings.TrimSpace(parts[2])); cmp.Or(errI, errJ, err) == nil {
			return t, nil
		}
	}
	return t, fmt.Errorf(`%.60s is not [i, j, value], with a number or a string such as "1/3" for the value`, text)
}

func (c *Claims) readLP(o Object) error {
	if c.own && o["y"] == nil && o[nameOf("lp_y")] != nil {
		// It has a null for each row that is no object.
		perRow, err := takeList(o, "lp_y", func(text string) (string, error) { return text, nil })
		if err != nil {
			return err
		}
		o.add("", "y", "["+strings.Join(slices.DeleteFunc(perRow, func(text string) bool { return text == "null" }), ",")+"]", nil)
	}
	var errZ, errY error
	c.z, errZ = takeList(o, "z", parseTriple)
	c.y, errY = takeList(o, "y", parseNumber)
	return errors.Join(errZ, errY)
}

// HasDual reports whether a file gave a z.
func (c *Claims) HasDual() bool { return c.z != nil }

// HasLP reports whether there is a z or a y.
func (c *Claims) HasLP() bool { return c.z != nil || c.y != nil || c.LP.Z != nil || c.LP.Y != nil }

// values returns z and y in the instance'c units, and how many values were snapped.
// Each is taken as written unless snapping its floats makes it better: gives it
// more properties or, failing that, a better value.
func (c *Claims) values(ctx context.Context, in *spec.Instance, tolerance float64) (v lp.Claims, snapped int) {
	if c.z == nil && c.y == nil {
		return c.LP, 0
	}
	v = c.within(in, 0)
	if c.y == nil && !slices.ContainsFunc(v.Z, func(pair lp.Pair) bool { return !pair.Value.IsInt() }) {
		return v, 0
	}
	near := c.within(in, tolerance)
	movedZ, movedY := 0, 0
	for t := range v.Z {
		if v.Z[t].Value.Cmp(near.Z[t].Value) != 0 {
			movedZ++
		}
	}
	for i := range v.Y {
		if v.Y[i].Cmp(near.Y[i]) != 0 {
			movedY++
		}
	}
	if movedZ > 0 && better(ctx, in, lp.Claims{Z: near.Z}, lp.Claims{Z: v.Z}) {
		v.Z, snapped = near.Z, movedZ
	}
	if movedY > 0 && better(ctx, in, lp.Claims{Y: near.Y}, lp.Claims{Y: v.Y}) {
		v.Y, snapped = near.Y, snapped+movedY
	}
	return v, snapped
}

func (c *Claims) within(in *spec.Instance, tolerance float64) (v lp.Claims) {
	if c.z != nil {
		v.Z = make([]lp.Pair, len(c.z))
	}
	for t, listed := range c.z {
		v.Z[t] = lp.Pair{I: listed.i, J: listed.j, Value: listed.value.Snapped(in.Precision(), tolerance)}
	}
	if c.y != nil {
		v.Y = make([]*big.Rat, len(c.y))
	}
	for i, value := range c.y {
		v.Y[i] = value.Snapped(0, tolerance)
	}
	return v
}

// better compares two readings of the same side. Whoever checks the one chosen
// meets any error again.
func better(ctx context.Context, in *spec.Instance, snapped, written lp.Claims) bool {
	a, errA := lp.Check(ctx, in, snapped)
	b, errB := lp.Check(ctx, in, written)
	if errA != nil || errB != nil || a.Infeasible() != nil {
		return false
	}
	for _, property := range []lp.Property{lp.DualFeasible, lp.PrimalFeasible, lp.Maximal, lp.HalfIntegral} {
		if a.Holds(property) != b.Holds(property) {
			return a.Holds(property)
		}
	}
	if a.DualValue != nil {
		return a.DualValue.Cmp(b.DualValue) > 0
	}
	return a.PrimalValue.Cmp(b.PrimalValue) < 0
}
