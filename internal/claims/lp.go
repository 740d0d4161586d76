package claims

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify/lp"
)

type triple struct {
	i, j  int
	value Number
}

func (t *triple) UnmarshalJSON(data []byte) error {
	// Decoding each of millions as JSON again would take several times as long.
	inside, listed := bytes.CutPrefix(data, []byte("["))
	parts := bytes.SplitN(bytes.TrimSuffix(inside, []byte("]")), []byte(","), 4)
	if listed && len(parts) == 3 && t.value.UnmarshalJSON(bytes.TrimSpace(parts[2])) == nil && readIndex(parts[0], &t.i) && readIndex(parts[1], &t.j) {
		return nil
	}
	return fmt.Errorf(`%.60s is not [i, j, value], with a number or a string such as "1/3" for the value`, data)
}

func readIndex(text []byte, index *int) bool {
	var number Number
	if number.UnmarshalJSON(bytes.TrimSpace(text)) != nil {
		return false
	}
	value, whole := number.Integer()
	*index = int(value)
	return whole && int64(*index) == value
}

func (s *Stated) readLP(o Object) error {
	var perRow []*Number // with null for a row that is no object
	if s.Report && o["y"] == nil {
		if err := Take(o, "lp_y", &perRow); err != nil {
			return err
		}
	}
	for _, value := range perRow {
		if value != nil {
			s.y = append(s.y, *value)
		}
	}
	return errors.Join(Take(o, "z", &s.z), Take(o, "y", &s.y))
}

// ReadLP takes only z and y, and counts every other key as unknown.
func ReadLP(o Object) (*Stated, error) {
	s := new(Stated)
	err := s.readLP(o)
	s.Unknown = o.Keys()
	return s, err
}

// HasLP reports whether there is a z or a y.
func (s *Stated) HasLP() bool { return s.z != nil || s.y != nil }

// LP returns z and y in the instance's units, and how many values were snapped.
// Each is taken as written unless snapping its floats makes it better: gives it
// more properties or, failing that, a better value.
func (s *Stated) LP(ctx context.Context, in *spec.Instance, tolerance float64) (c lp.Claims, snapped int) {
	c = s.within(in, 0)
	if s.y == nil && !slices.ContainsFunc(c.Z, func(pair lp.Pair) bool { return !pair.Value.IsInt() }) {
		return c, 0
	}
	near := s.within(in, tolerance)
	movedZ, movedY := 0, 0
	for t := range c.Z {
		if c.Z[t].Value.Cmp(near.Z[t].Value) != 0 {
			movedZ++
		}
	}
	for i := range c.Y {
		if c.Y[i].Cmp(near.Y[i]) != 0 {
			movedY++
		}
	}
	if movedZ > 0 && better(ctx, in, lp.Claims{Z: near.Z}, lp.Claims{Z: c.Z}) {
		c.Z, snapped = near.Z, movedZ
	}
	if movedY > 0 && better(ctx, in, lp.Claims{Y: near.Y}, lp.Claims{Y: c.Y}) {
		c.Y, snapped = near.Y, snapped+movedY
	}
	return c, snapped
}

func (s *Stated) within(in *spec.Instance, tolerance float64) (c lp.Claims) {
	if s.z != nil {
		c.Z = make([]lp.Pair, len(s.z))
	}
	for t, listed := range s.z {
		c.Z[t] = lp.Pair{I: listed.i, J: listed.j, Value: listed.value.Snapped(in.Precision(), tolerance)}
	}
	if s.y != nil {
		c.Y = make([]*big.Rat, len(s.y))
	}
	for i, value := range s.y {
		c.Y[i] = value.Snapped(0, tolerance)
	}
	return c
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
