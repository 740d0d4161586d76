package external

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"time"

	"github.com/minsum/minsum/internal/claims"
	"github.com/minsum/minsum/reductions"
)

// ErrSource marks a fault of the program that is the source. It is no fault of the reduction.
var ErrSource = errors.New("the source")

// Generated is an input that a program made, with the optimum that it gave.
type Generated struct {
	Input
	optimum int64
	err     error
}

// inputsPerSize is how many inputs come before their size may grow. No input is
// shrunk, so the small ones go first.
const inputsPerSize = 10

// Source returns the command as a source of inputs with sizes up to the limit.
// A fault of the command goes to fail, which must end the audit.
func (c *Command) Source(ctx context.Context, maximise bool, limit int, timeout time.Duration, fail func(error)) reductions.Source[Generated] {
	ask := func(r request, read func(claims.Object) error) error {
		ctx, cancel := context.WithTimeout(ctx, timeout)
		defer cancel()
		err := c.ask(ctx, r.line(), func(o claims.Object) error {
			err := read(o)
			c.noteUnknown(o.Keys())
			return err
		})
		if err != nil {
			err = fmt.Errorf("%w failed on %s: %s", ErrSource, r.line(), err.Error())
			fail(err)
		}
		return err
	}
	made := 0
	return reductions.Source[Generated]{
		Maximise: maximise,
		Optimum:  func(g Generated) (int64, error) { return g.optimum, g.err },
		Generate: func(rng *rand.Rand) (g Generated) {
			most := min(limit, 1+made/inputsPerSize)
			made, g.N = made+1, 1+max(rng.IntN(most), rng.IntN(most))
			g.err = ask(request{Op: "generate", Seed: new(rng.Int32()), Order: g.N}, func(o claims.Object) (err error) {
				text, err := o.Take("input")
				if text == "" {
					return cmp.Or(err, errors.New(`the answer has no "input"`))
				}
				g.Custom = json.RawMessage(text)
				g.optimum, err = wholeNumber(o, "optimum")
				return err
			})
			return g
		},
		Value: func(g Generated, witness []int) (value int64, err error) {
			var objection string
			err = ask(request{Op: "value", Input: g.Input, Witness: append([]int{}, witness...)}, func(o claims.Object) (err error) {
				if objection, err = o.Take("invalid"); objection == "" && err == nil {
					value, err = wholeNumber(o, "value")
				}
				if objection == "" && err == nil && value != g.optimum && value > g.optimum == maximise {
					return fmt.Errorf("the value %d is better than its own optimum of %d; see `maximise`", value, g.optimum)
				}
				return err
			})
			if objection != "" {
				err = fmt.Errorf("the source calls it invalid: %s", objection)
			}
			return value, err
		},
	}
}

func wholeNumber(o claims.Object, key string) (int64, error) {
	stated, err := o.Number(key)
	if stated == nil || !stated.Units(0).IsInt() || stated.Units(0).Num().BitLen() > 61 {
		return 0, cmp.Or(err, fmt.Errorf("the answer needs a whole number below 2^61 for %q", key))
	}
	return stated.Units(0).Num().Int64(), nil
}
