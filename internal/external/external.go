// Package external turns a command line into a solver for the fuzzing kit. The
// command reads instance JSON on stdin and prints {"labels": [...]}, optionally
// with "cost". Other keys are ignored.
package external

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"regexp"

	"github.com/minsum/minsum/fuzz"
	"github.com/minsum/minsum/internal/shell"
	"github.com/minsum/minsum/spec"
)

// Solve runs the command once. A cost that it leaves out is filled in.
func Solve(ctx context.Context, command string, in *spec.Instance) (*spec.Certificate, error) {
	output, err := shell.Run(ctx, command, []byte(fuzz.Case{Instance: in}.String()+"\n"))
	var answer *spec.Certificate
	if err == nil {
		if answer, err = parse(output.Stdout, in); err != nil {
			err = fmt.Errorf("%w\nstdout: %.200q", err, output.Stdout)
		}
	}
	if complaint := bytes.TrimSpace(output.Stderr); err != nil && len(complaint) > 0 {
		err = fmt.Errorf("%w\nstderr: %s", err, complaint)
	}
	return answer, err
}

func parse(output []byte, in *spec.Instance) (*spec.Certificate, error) {
	// Raw, since encoding/json would read a null label as 0.
	var printed struct {
		Labels []json.RawMessage `json:"labels"`
		Cost   *json.RawMessage  `json:"cost"`
	}
	if json.Unmarshal(bytes.TrimPrefix(output, []byte("\uFEFF")), &printed) != nil || printed.Labels == nil {
		return nil, errors.New(`the output is not one JSON object with a list "labels"`)
	}
	answer := &spec.Certificate{Labels: make([]int, len(printed.Labels))}
	for i, text := range printed.Labels {
		label, ok := integer(text)
		if answer.Labels[i] = int(label); !ok || int64(answer.Labels[i]) != label {
			return nil, fmt.Errorf("the label of object %d is %.40s, which is not a 64-bit integer", i, text)
		}
	}
	if printed.Cost == nil {
		answer.Cost, _ = in.Cost(answer.Labels) // the kit reports labels that have no cost
		return answer, nil
	}
	var ok bool
	if answer.Cost, ok = integer(*printed.Cost); !ok {
		return nil, fmt.Errorf("the cost is %.40s, which is not a 64-bit integer", *printed.Cost)
	}
	return answer, nil
}

// shortNumber keeps big.Rat from expanding a huge exponent.
var shortNumber = regexp.MustCompile(`^-?[\d.]{1,60}([eE][+-]?\d{1,3})?$`)

// integer reads a whole number however it is spelt, as in 12, 12.0 or 1.2e1.
func integer(text []byte) (int64, bool) {
	if !shortNumber.Match(text) {
		return 0, false
	}
	value, ok := new(big.Rat).SetString(string(text))
	if !ok || !value.IsInt() || !value.Num().IsInt64() {
		return 0, false
	}
	return value.Num().Int64(), true
}
