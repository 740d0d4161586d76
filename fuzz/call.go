package fuzz

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"time"

	gocmp "github.com/google/go-cmp/cmp"

	"github.com/minsum/minsum/internal/claims"
	"github.com/minsum/minsum/reductions"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify"
)

// call is what passes between the kit and one run of a solver, in its context.
type call struct {
	seed   *uint64
	claims Claims
}

type callKey struct{}

// answer is what one run gave.
type answer struct {
	*spec.Certificate
	call
	hearing *claims.Hearing
}

// timePerWeight lengthens the default timeout, as a large instance takes time to read.
const timePerWeight = 10 * time.Microsecond

const unaskedTimeout = 2 * time.Second

func (j *judge) unasked(n int) bool { return j.askedObjects != 0 && n > j.askedObjects }

func (j *judge) timeout(n int) time.Duration {
	switch {
	case j.unasked(n):
		return min(cmp.Or(j.Timeout, unaskedTimeout), DefaultTimeout)
	case j.Timeout != 0:
		return j.Timeout
	case n <= MaxObjects:
		return DefaultTimeout
	}
	return DefaultTimeout + (time.Duration(n*n) * timePerWeight).Truncate(time.Second)
}

// answer runs the solver, and checks all that needs no optimum.
func (j *judge) answer(ctx context.Context, c Case, seed *uint64) (*answer, *Counterexample) {
	j.calls++
	a, current := &answer{call: call{seed: seed}}, &call{seed: seed}
	returned, err := j.call(context.WithValue(ctx, callKey{}, current), c.Instance)
	switch {
	case errors.Is(err, errHang):
		failure := broken(c, a, Hang, "the solver gave no answer within %v", j.timeout(c.N()))
		failure.gaveUp = true
		return nil, failure
	case err != nil:
		failure := broken(c, a, Crash, "%v", err)
		failure.gaveUp = errors.Is(err, spec.ErrLimit) || errors.Is(err, spec.ErrCondition) || errors.Is(err, reductions.ErrTooLarge)
		return nil, failure
	case returned == nil:
		return nil, broken(c, a, Crash, "the solver returned neither an answer nor an error")
	}
	a.Certificate, a.claims = new(*returned), current.claims
	if a.Instance == "" {
		a.Instance = c.Hash()
	}
	if a.Infeasible {
		return a, checkInfeasible(ctx, c, a)
	}
	cost, err := c.Cost(a.Labels)
	if err != nil {
		return nil, broken(c, a, Partition, "%v", err)
	}
	if cost != a.Cost {
		return nil, broken(c, a, Cost, "the cost is not that of the labels (-true +claimed):\n%s", costDiff(cost, a.Cost))
	}
	if a.LowerBound == 0 && a.Proof == nil {
		a.LowerBound = c.Floor() // a bound that is left unset claims nothing
	}
	if err := verify.Check(ctx, c.Instance, a.Certificate); err != nil {
		return nil, broken(c, a, Certificate, "%v", err)
	}
	if failure := j.hear(ctx, c, a); failure != nil {
		return nil, failure
	}
	return a, nil
}

// checkInfeasible checks any proof that nothing obeys the rules, and gives the answer the cost of none.
func checkInfeasible(ctx context.Context, c Case, a *answer) *Counterexample {
	var err error
	if a.Proof != nil {
		err = verify.Check(ctx, c.Instance, a.Certificate)
	}
	if a.Cost = noCost; err != nil {
		return broken(c, a, Certificate, "%v", err)
	}
	return nil
}

func costDiff(want, got int64) string {
	type answer struct{ Cost int64 }
	return gocmp.Diff(answer{want}, answer{got})
}

var errHang = errors.New("hang")

// call runs the solver on a goroutine of its own, which is abandoned if it
// ignores its context.
func (j *judge) call(ctx context.Context, in *spec.Instance) (*spec.Certificate, error) {
	timeout := j.timeout(in.N())
	ctx, cancel := context.WithTimeout(ctx, timeout)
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
				cause, isError := reason.(error)
				if !isError {
					cause = fmt.Errorf("%v", reason)
				}
				err = fmt.Errorf("panic: %w\n%s", cause, debug.Stack())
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
		case <-time.After(min(timeout, 3*time.Second)):
		}
	}
	return nil, errHang
}
