package minsum

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/minsum/minsum/internal/prepare"
	"github.com/minsum/minsum/internal/report"
	"github.com/minsum/minsum/solvers"
	"github.com/minsum/minsum/verify"
)

// VerifyOptions state the problem that a certificate must be about.
type VerifyOptions struct {
	// ReadOptions are requirements: a certificate that contradicts one is rejected.
	ReadOptions
	// Without lists options that must be off, by key, such as "standardize".
	Without []string
	// Outliers, if set, requires about this share of outliers, or else the
	// penalty that [Solve] chooses for it. With Strict, only the latter will do.
	Outliers *float64
	// Strict rejects every [Departure], so that the file and these options alone
	// fix the problem.
	Strict bool
	// Oracle, if set, is asked for the optimum once the certificate is accepted.
	Oracle *Oracle
	// TimeLimit covers reading, checking and the oracle. If it is 0, the check
	// has no limit and the oracle has [DefaultTimeLimit].
	TimeLimit time.Duration
	Progress  ProgressFunc
}

// Verify checks every claim of a certificate against the user's data.
//
// The certificate may not change what the file or the options state. What they
// leave open it may choose, unless Strict is set: see [Problem.Departures].
//
// A false claim, or one about another problem, gives a [*Rejection]. The
// context's error and [ErrUndecided] leave the certificate undecided. Any other
// error concerns a file that cannot be read.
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
	r, err := untilDone(ctx, func() (*Result, error) { return check(ctx, data, certificate, o) })
	if err != nil || o.Oracle == nil {
		return r, err
	}
	ctx, cancel := context.WithTimeout(ctx, cmp.Or(o.TimeLimit, DefaultTimeLimit))
	defer cancel()
	if err := r.askOptimum(ctx, o.Oracle, o.Progress); err != nil {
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

// check holds every rule by which a certificate is accepted for a user's file.
func check(ctx context.Context, data, certificate Source, o VerifyOptions) (*Result, error) {
	document, err := readSource(ctx, certificate, prepare.ReadCertificate)
	if err != nil {
		return nil, err
	}
	file, err := data.open(ctx, true)
	if err != nil {
		return nil, err
	}
	defer file.close()
	p, whole, err := readAsCertified(ctx, file, document, o)
	if err != nil {
		return nil, err
	}
	in, err := p.Instance()
	if err != nil {
		return nil, mismatch(nil, err)
	}
	if err := p.checkDepartures(whole, o); err != nil {
		return nil, mismatch(p, err)
	}
	claims, err := document.Bind(p.data)
	if err != nil {
		return nil, mismatch(p, err)
	}
	checked, err := verify.Accept(ctx, in, claims)
	if rejection, ok := errors.AsType[*verify.Rejection](err); ok {
		return nil, &Rejection{rejection.Rule, rejection.Detail, p}
	} else if err != nil {
		return nil, err
	}
	r := newResult(p, checked)
	return r, r.checkOutliers(ctx, o)
}

func mismatch(p *Problem, cause error) error { return &Rejection{"problem", cause.Error(), p} }

// checkDepartures stops a certificate from choosing an easier problem than the
// one that the user posed. Only the user may overrule a file.
func (p *Problem) checkDepartures(whole bool, o VerifyOptions) error {
	stated := p.data.Stated
	overruled := map[string]bool{
		"k": stated.K, "distance": stated.Distance, "penalty": stated.Penalties, "penalty_column": stated.Penalties,
		"precision": stated.Penalties && p.data.RoundedPenalties,
	}
	var what string
	var refused []Departure
	for _, d := range p.departures {
		if whole || overruled[d.Option] {
			what, refused = "overrules the problem that the file states", append(refused, d)
		} else if o.Strict {
			what, refused = cmp.Or(what, "departs from the plain reading"), append(refused, d)
		}
	}
	if p.data.RoundedPenalties && o.Penalty != "" && o.Precision == nil && refused == nil {
		what, refused = "rounds the penalty that was asked for", []Departure{{Option: "precision", Value: fmt.Sprint(p.data.Precision)}}
	}
	if refused == nil {
		return nil
	}
	return fmt.Errorf("the certificate %s; if that problem is the one you mean, add %s", what, joined(refused, " "))
}

func (r *Result) checkOutliers(ctx context.Context, o VerifyOptions) error {
	if o.Outliers == nil || r.problem.N() == 0 || !o.Strict && r.reaches(*o.Outliers) {
		return nil
	}
	chosen, err := choosePenalty(ctx, r.problem.data.Weights, r.problem.K(), *o.Outliers, solvers.Options{})
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return err
	}
	if penalty, uniform := r.problem.Penalty(); uniform && penalty.Units == chosen.Penalty {
		return nil
	}
	return mismatch(r.problem, fmt.Errorf("the certificate has penalty %s and %s, but `outliers=%s` chooses penalty %s",
		r.view().Penalty(), report.Count(r.Outliers(), "outlier"), percent(*o.Outliers), r.problem.amount(chosen.Penalty)))
}
