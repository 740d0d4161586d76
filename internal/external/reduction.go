package external

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"strings"

	"github.com/minsum/minsum/internal/claims"
	"github.com/minsum/minsum/internal/prepare"
	"github.com/minsum/minsum/internal/process"
	"github.com/minsum/minsum/reductions"
	"github.com/minsum/minsum/spec"
)

type request struct {
	Op string `json:"op"`
	Input
	Size    *int64 `json:"size,omitempty"`
	Labels  []int  `json:"labels,omitzero"`
	Witness []int  `json:"witness,omitzero"`
	Seed    *int32 `json:"seed,omitempty"`
	Order   int    `json:"n,omitempty"`
}

func (r request) line() []byte {
	line, _ := json.Marshal(r) // it holds integers, and JSON that was read
	return line
}

const reductionKeys = "instance witness threshold scale offset yes_at_most no_at_least alpha beta"

func (c *Command) askAbout(ctx context.Context, r request, read func(claims.Object) error) error {
	return c.ask(ctx, r.line(), func(o claims.Object) error {
		if err := read(o); err != nil {
			return err
		}
		for key := range strings.FieldsSeq(reductionKeys) {
			_, _ = o.Take(key) // a command may give both directions at once
		}
		c.noteUnknown(o.Keys())
		return nil
	})
}

// ForwardRequest returns the line that [Command.Forward] sends.
func ForwardRequest(input Input, size *int64) string {
	return string(request{Op: "forward", Input: input, Size: size}.line())
}

// Forward asks for the instance of an input. The size may be nil.
func (c *Command) Forward(ctx context.Context, input Input, size *int64) (in *spec.Instance, contract reductions.Contract, err error) {
	err = c.askAbout(ctx, request{Op: "forward", Input: input, Size: size}, func(o claims.Object) (err error) {
		if in, err = readInstance(ctx, o); err == nil {
			contract, err = readContract(o, in.Precision())
		}
		return err
	})
	if errors.Is(err, process.ErrFlood) {
		err = fmt.Errorf("the answer is %w: %w", reductions.ErrTooLarge, err)
	}
	return in, contract, err
}

// Back asks for the witness that a clustering stands for.
func (c *Command) Back(ctx context.Context, input Input, size *int64, labels []int) (witness []int, err error) {
	err = c.askAbout(ctx, request{Op: "back", Input: input, Size: size, Labels: append([]int{}, labels...)}, func(o claims.Object) (err error) {
		witness, err = o.Integers("witness")
		return err
	})
	return witness, err
}

func readInstance(ctx context.Context, o claims.Object) (*spec.Instance, error) {
	text, err := o.Take("instance")
	if text == "" {
		return nil, cmp.Or(err, errors.New(`the answer has no "instance"`))
	}
	data, err := prepare.Read(ctx, strings.NewReader(text), `"instance"`, prepare.Options{Format: "json"})
	if err != nil {
		return nil, err
	}
	if !data.Exact() {
		return nil, fmt.Errorf("the instance's numbers would have to be rounded, which is past the %w of the audit", spec.ErrLimit)
	}
	if data.Penalties == nil && data.Weights.N() > 0 {
		return nil, errors.New(`the instance has no "penalties"`)
	}
	return data.Instance()
}

func readContract(o claims.Object, precision int) (reductions.Contract, error) {
	var errs []error
	number := func(key string) *big.Rat {
		stated, err := o.Number(key)
		if errs = append(errs, err); stated == nil {
			return nil
		}
		if written := stated.Units(0); stated.Units(precision).IsInt() {
			return written
		}
		return stated.Snapped(0, floatTolerance)
	}
	var found []reductions.Contract
	if cost := number("threshold"); cost != nil {
		found = append(found, reductions.Threshold{Cost: cost})
	}
	if scale, offset := number("scale"), number("offset"); scale != nil || offset != nil {
		found = append(found, reductions.Affine{Scale: scale, Offset: offset})
	}
	if yes, no := number("yes_at_most"), number("no_at_least"); yes != nil || no != nil {
		found = append(found, reductions.Gap{Yes: yes, No: no})
	}
	if alpha, beta := number("alpha"), number("beta"); alpha != nil || beta != nil {
		found = append(found, reductions.LReduction{Alpha: alpha, Beta: beta})
	}
	if err := errors.Join(errs...); err != nil {
		return nil, err
	}
	if len(found) != 1 {
		return nil, errors.New(`the answer needs one contract: "threshold"; "scale" and "offset"; "yes_at_most" and "no_at_least"; or "alpha" and "beta"`)
	}
	return found[0], nil
}

// floatTolerance takes a float such as 1/3 for its fraction, and little else.
const floatTolerance = 1e-14
