package fuzz

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"runtime/debug"
	"strings"
	"time"

	gocmp "github.com/google/go-cmp/cmp"

	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify"
)

// Counterexample is a case on which a solver breaks a promise.
type Counterexample struct {
	Case   Case
	Broken Property
	// Detail says how, and may span several lines.
	Detail string
	// Labels is the solver's answer, or nil if it gave none.
	Labels []int
	// OptimalLabels is a cheapest clustering, and Optimum is its cost.
	OptimalLabels []int
	Optimum       int64
}

func (c *Counterexample) Error() string {
	var text strings.Builder
	fmt.Fprintf(&text, "%s: %s\ninstance: %v\n", c.Broken, c.Detail, c.Case)
	if c.Labels != nil {
		fmt.Fprintf(&text, "answer:   %v\n", c.Labels)
	}
	fmt.Fprintf(&text, "optimum:  %v, of cost %d", c.OptimalLabels, c.Optimum)
	return text.String()
}

// judge holds a solver to its promises, one case at a time.
type judge struct {
	Options
	solver  Solver
	ceiling *big.Rat // nil if no ratio is promised
	// patience, unless 0, is how long into a case a further property may start.
	patience time.Duration
}

func newJudge(solver Solver, o Options) (*judge, error) {
	if err := o.validate(); err != nil {
		return nil, err
	}
	o.Timeout = cmp.Or(o.Timeout, DefaultTimeout)
	j := &judge{Options: o, solver: solver}
	if o.Ratio != 0 {
		j.ceiling = fractionOf(o.Ratio)
	}
	return j, nil
}

// try returns the solver's ratio on c, or the promise that it broke. Neither
// means anything once ctx has ended.
func (j *judge) try(ctx context.Context, c Case) (float64, *Counterexample) {
	began := time.Now()
	answer, failure := j.answer(ctx, c)
	if failure != nil {
		return 0, failure
	}
	optimum, _, _ := Optimum(c.Instance) // every case is small enough
	ratio := ratioOf(answer.Cost, optimum)
	switch {
	case answer.LowerBound > optimum:
		return 0, broken(c, answer, Certificate,
			"the checker accepts the lower bound %d, but the optimum is %d", answer.LowerBound, optimum)
	case j.ceiling != nil && answer.Cost != optimum && exceeds(answer.Cost, optimum, j.ceiling):
		return ratio, broken(c, answer, Ratio,
			"the answer costs %d, which is above %v times the optimum of %d", answer.Cost, j.Ratio, optimum)
	}
	for _, property := range j.Metamorphic {
		if j.patience > 0 && time.Since(began) > j.patience {
			break
		}
		if failure := j.compare(ctx, c, answer, property); failure != nil {
			return ratio, failure
		}
	}
	return ratio, nil
}

func broken(c Case, answer *spec.Certificate, property Property, format string, args ...any) *Counterexample {
	failure := &Counterexample{Case: c, Broken: property, Detail: strings.TrimSpace(fmt.Sprintf(format, args...))}
	if answer != nil {
		failure.Labels = append([]int{}, answer.Labels...)
	}
	failure.Optimum, failure.OptimalLabels, _ = Optimum(c.Instance) // every case is small enough
	return failure
}

// answer runs the solver, and checks all that needs no optimum.
func (j *judge) answer(ctx context.Context, c Case) (*spec.Certificate, *Counterexample) {
	returned, err := j.call(ctx, c.Instance)
	switch {
	case errors.Is(err, errHang):
		return nil, broken(c, nil, Hang, "the solver gave no answer within %v", j.Timeout)
	case err != nil:
		return nil, broken(c, nil, Crash, "%v", err)
	case returned == nil:
		return nil, broken(c, nil, Crash, "the solver returned neither an answer nor an error")
	}
	answer := *returned
	cost, err := c.Cost(answer.Labels)
	if err != nil {
		return nil, broken(c, &answer, Partition, "%v", err)
	}
	if cost != answer.Cost {
		return nil, broken(c, &answer, Cost, "the cost is not that of the labels (-true +claimed):\n%s", costDiff(cost, answer.Cost))
	}
	if answer.Instance == "" {
		answer.Instance = c.Hash()
	}
	if err := verify.Check(ctx, c.Instance, &answer); err != nil {
		return nil, broken(c, &answer, Certificate, "%v", err)
	}
	return &answer, nil
}

func costDiff(want, got int64) string {
	type answer struct{ Cost int64 }
	return gocmp.Diff(answer{want}, answer{got})
}

var errHang = errors.New("hang")

// call runs the solver on a goroutine of its own, which is abandoned if it
// ignores its context.
func (j *judge) call(ctx context.Context, in *spec.Instance) (*spec.Certificate, error) {
	ctx, cancel := context.WithTimeout(ctx, j.Timeout)
	defer cancel()
	var (
		answer *spec.Certificate
		err    = errors.New("the solver ended its goroutine")
		done   = make(chan struct{})
	)
	go func() {
		defer close(done)
		defer func() {
			if reason := recover(); reason != nil {
				err = fmt.Errorf("panic: %v\n%s", reason, debug.Stack())
			}
		}()
		answer, err = j.solver(ctx, in)
	}()
	select {
	case <-done:
		if ctx.Err() == nil {
			return answer, err
		}
	case <-ctx.Done():
		select { // a solver that runs a process needs a moment to end it
		case <-done:
		case <-time.After(min(j.Timeout, 3*time.Second)):
		}
	}
	return nil, errHang
}
