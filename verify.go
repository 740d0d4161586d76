package minsum

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/minsum/minsum/internal/binding"
	"github.com/minsum/minsum/internal/report"
	"github.com/minsum/minsum/verify"
)

// Departure is a choice of a certificate's that neither the file nor the user's
// options made.
type Departure = binding.Departure

// VerifyOptions state the problem that a certificate must be about.
type VerifyOptions struct {
	// ReadOptions are those that [Read] was given.
	ReadOptions
	// Without lists options that must be off, by key, such as "standardize".
	Without []string
	// Outliers, if set, lets any one penalty do whose outliers reach this share.
	// So does [DefaultOutliers], where neither the file nor the options give one.
	Outliers *float64
	// Strict rejects a certificate that has a [Departure], and AsCertified accepts it.
	Strict, AsCertified bool
	// Oracle, if set, is asked for the optimum once the certificate is accepted.
	Oracle *Oracle
	// TimeLimit covers reading, checking and the oracle. If it is 0, the check
	// has no limit and the oracle has [DefaultTimeLimit].
	TimeLimit time.Duration
	Progress  ProgressFunc
}

// OtherProblem is the error for a certificate that is true, but of a problem that
// it chose itself. It wraps [ErrUndecided].
type OtherProblem struct {
	// Result is true of that problem: see [Problem.Departures].
	Result *Result
}

func (e *OtherProblem) Error() string {
	return "undecided: the certificate is true, but of a problem that it chose with " + binding.Join(e.Result.problem.departures, " ")
}

func (e *OtherProblem) Unwrap() error { return ErrUndecided }

// Departures lists, for the problem of a [Verify], what the certificate chose
// and the user did not. It leaves out choices that together change no number.
func (p *Problem) Departures() []Departure { return append([]Departure{}, p.departures...) }

// Departures lists what [Verify] must be told, beside the options that gave this
// result, to confirm its certificate. That is the penalty if it missed its share.
func (r *Result) Departures() []Departure {
	return append(r.problem.Departures(), binding.Unposed(r.problem.data, r.checked.Certificate().Labels, r.problem.outliers)...)
}

// Verify checks every claim of a certificate, and succeeds only if they are true
// of the problem that the data and the options state.
//
// A false claim, or one that contradicts them, gives a [*Rejection]. The
// context's error and [ErrUndecided], which [*OtherProblem] wraps, leave the
// certificate undecided. A true proof that nothing obeys the rules gives an
// [*Infeasible], as there is no result. Any other error concerns a file that cannot be read.
func Verify(ctx context.Context, data, certificate Source, o VerifyOptions) (*Result, error) {
	if err := findOracle(o.Oracle); err != nil {
		return nil, err
	}
	if o.TimeLimit != 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, o.TimeLimit)
		defer cancel()
	}
	o.Progress.stage("checking")
	r, err := untilDone(ctx, func() (*Result, error) {
		return readSource(ctx, certificate, func(file io.Reader, name string) (*Result, error) { return check(ctx, data, file, name, o) })
	})
	if err != nil || o.Oracle == nil {
		return r, err
	}
	ctx, cancel := context.WithTimeout(ctx, cmp.Or(o.TimeLimit, DefaultTimeLimit))
	defer cancel()
	if err := r.consult(ctx, o.Oracle, nil, SearchOptions{Progress: o.Progress}); err != nil {
		return nil, err
	}
	return r, nil
}

// untilDone returns when the context ends, even while the work is in a step
// that cannot be stopped, such as parsing or a read that blocks.
func untilDone(ctx context.Context, work func() (*Result, error)) (*Result, error) {
	var r *Result
	finished := make(chan error, 1)
	go func() {
		var err error
		r, err = work()
		finished <- err
	}()
	select {
	case err := <-finished:
		if err != nil {
			return nil, cmp.Or(ctx.Err(), err) // an ended context can look like a faulty file
		}
		return r, nil
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

func check(ctx context.Context, data Source, certificate io.Reader, name string, o VerifyOptions) (*Result, error) {
	document, err := binding.ReadDocument(certificate, name)
	if err != nil {
		return nil, err
	}
	file, err := data.open(ctx, true)
	if err != nil {
		return nil, err
	}
	defer file.close()
	problemOf := func(b binding.Binding) *Problem {
		if b.Data == nil {
			return nil
		}
		return &Problem{source: file.name, data: b.Data, departures: b.Departures}
	}
	request := binding.Request{Options: o.ReadOptions, Without: o.Without, Outliers: o.Outliers, Strict: o.Strict}
	bound, err := binding.Bind(ctx, binding.File{Name: file.name, Open: file.next}, document, request)
	if mismatch, ok := errors.AsType[*binding.Mismatch](err); ok {
		return nil, &Rejection{"problem", mismatch.Error(), problemOf(mismatch.Binding)}
	} else if err != nil {
		return nil, err
	}
	p := problemOf(*bound)
	in, err := p.Instance()
	if err != nil {
		return nil, &Rejection{"problem", err.Error(), nil}
	}
	checked, err := verify.Accept(ctx, in, bound.Claims)
	if rejection, ok := errors.AsType[*verify.Rejection](err); ok {
		return nil, &Rejection{rejection.Rule, rejection.Detail, p}
	} else if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	switch unposed := len(p.departures) > 0 && !o.AsCertified; {
	case bound.Claims.Infeasible && unposed:
		return nil, fmt.Errorf("%w: the certificate proves that nothing obeys the rules, but of a problem that it chose with %s", ErrUndecided, binding.Join(p.departures, " "))
	case bound.Claims.Infeasible:
		return nil, &Infeasible{p, report.RuleTexts(p.data, in.Rules()), checked}
	case unposed:
		return nil, &OtherProblem{newResult(p, checked)}
	}
	return newResult(p, checked), nil
}
