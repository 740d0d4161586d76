package fuzz

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/minsum/minsum/internal/worst"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify/lp"
)

// Solver is the code under test. It fills in Labels and Cost. Anything else
// that it claims, such as a lower bound or a dual, must pass verify.Check; the
// Instance hash may be left empty. An error or a panic is a [Crash].
// If no clustering obeys the rules it sets Infeasible, with or without a proof.
// [WithClaims] adds claims that a certificate cannot hold. At a size that the
// domain did not ask for, it may decline with an error that wraps [spec.ErrLimit].
type Solver func(context.Context, *spec.Instance) (*spec.Certificate, error)

// DefaultTimeout is how long one call of a solver may take, unless set.
const DefaultTimeout = 5 * time.Second

// DefaultSearchTime is how long each search for a large case's optimum may take.
const DefaultSearchTime = time.Second

// DefaultFalseAlarm is the most that the chance may be of blaming a randomised
// solver that keeps its promise, over a whole campaign.
const DefaultFalseAlarm = 0.001

// EnoughCases is how many cases a pass needs, unless fewer were asked for.
const EnoughCases = 100

// ErrUndecided marks a promise that was neither confirmed nor refuted.
var ErrUndecided = worst.ErrUndecided

// Outcome is a run that broke no promise, for [Options].Objective to score.
type Outcome struct {
	Instance *spec.Instance
	Answer   *spec.Certificate
	Claims   Claims
	// Optimum is the least cost, or past [MaxObjects] objects the least known.
	Optimum int64
}

const defaultCases, overtimeFactor = 2000, 10

// Options say what a solver promises, and how hard to test it. The zero value
// asks for a valid partition and an honest cost on the default [Domain].
type Options struct {
	Domain Domain
	// Ratio promises cost ≤ Ratio × optimum, so 1 promises optimality. 0 promises
	// nothing. Here and below, costs count from [spec.Instance.Floor].
	// The comparison is exact, and reads 4.0/3 as the fraction 4/3.
	Ratio float64
	// Metamorphic lists further promises: any of [Relabelling], [Scaling],
	// [MonotoneInK] and [MonotoneInPenalty]. An exact solver keeps all four.
	Metamorphic []Property
	// Require lists properties of [Claims].LP: any of [lp.Requirements].
	Require []lp.Property

	// Runs, if set, is how often to run a randomised solver on each case, each
	// time with another [RunSeed]. A case that looks bad gets more.
	Runs int
	// ExpectedRatio promises that the mean cost is at most this × optimum.
	ExpectedRatio float64
	// Success weakens Ratio to a promise that a run keeps it with this chance.
	Success float64
	// FalseAlarm limits the chance that a whole campaign blames a solver that
	// keeps those two promises. If it is 0, it is [DefaultFalseAlarm].
	FalseAlarm float64

	// Objective, if set, is what the climb raises in place of the ratio.
	Objective func(Outcome) float64

	// Seed selects the sequence of cases. The same seed gives the same one.
	Seed uint64
	// Cases limits how many are tried. If it and TimeLimit are 0, it is 2,000.
	Cases int
	// TimeLimit, if set, is when to start no more cases. Shrinking may take as
	// long again, or twice Timeout if that is more, and double that for a large case or with MinCases.
	TimeLimit time.Duration
	// MinCases lets the search run on for up to ten times TimeLimit, until it
	// has passed so many cases.
	MinCases int
	// Timeout is how long one call of the solver may take before it is a
	// [Hang]. If it is 0, it is [DefaultTimeout], plus 10 µs × n² for a large case.
	// At a size that the domain did not ask for it is 2 s, or at most 5 s if set, and running out of it is no failure.
	Timeout time.Duration
	// SearchTime limits each of up to three searches for the optimum of a large
	// case. If it is 0, it is [DefaultSearchTime].
	SearchTime time.Duration
}

// Property names a promise that a solver can break.
type Property string

// The promises of every solver, and that of [Options].Ratio.
const (
	Crash       Property = "crash"       // it returns an answer, and no error
	Hang        Property = "hang"        // it returns in time
	Partition   Property = "partition"   // there is one label per object, in -1..k-1, and they obey the rules
	Cost        Property = "cost"        // the cost is that of the labels
	Certificate Property = "certificate" // its other claims are true
	Ratio       Property = "ratio"       // the cost is within the ratio of the optimum
)

// The promises of a randomised solver, which [Options] has fields for.
const (
	ExpectedRatio Property = "expected-ratio" // the mean cost is within the ratio
	Success       Property = "success"        // a run is within the ratio often enough
)

// The metamorphic promises, which compare the costs of two related instances.
const (
	Relabelling       Property = "relabelling"         // reordering the objects keeps the cost
	Scaling           Property = "scaling"             // tripling every value triples it
	MonotoneInK       Property = "monotone-in-k"       // one more cluster does not raise it
	MonotoneInPenalty Property = "monotone-in-penalty" // higher penalties do not lower it
)

func (o Options) validate() error {
	switch {
	case !isRatio(o.Ratio):
		return fmt.Errorf("the ratio is %v, but must be finite and at least 1", o.Ratio)
	case o.Cases < 0 || o.TimeLimit < 0 || o.Timeout < 0 || o.SearchTime < 0:
		return errors.New("the number of cases, the time limits and the timeout may not be negative")
	case len(o.Require) > 0 && o.Domain.K != 1:
		return errors.New("`require` is about the linear program, which needs k = 1")
	case len(o.Require) > 0 && (o.Domain.Signed || len(o.Domain.Rules) > 0):
		return errors.New("`require` is about the linear program, which has no signs and no rules")
	case o.Domain.K != 0 && slices.Contains(o.Metamorphic, MonotoneInK):
		return fmt.Errorf("%s needs a domain whose k is not fixed", MonotoneInK)
	}
	for _, property := range o.Metamorphic {
		if _, known := relations[property]; !known {
			return fmt.Errorf("%q is not a metamorphic property: use %s, %s, %s or %s",
				property, Relabelling, Scaling, MonotoneInK, MonotoneInPenalty)
		}
	}
	return cmp.Or(o.validateRuns(), lp.Validate(o.Require), o.Domain.Validate())
}

func isRatio(x float64) bool { return x == 0 || x >= 1 && !math.IsInf(x, 0) }

func (o Options) validateRuns() error {
	switch {
	case o.Runs < 0 || o.Runs > maxRuns:
		return fmt.Errorf("the number of runs is %d, but must be from 0 to %d", o.Runs, maxRuns)
	case !isRatio(o.ExpectedRatio):
		return fmt.Errorf("the expected ratio is %v, but must be finite and at least 1", o.ExpectedRatio)
	case !(o.Success >= 0 && o.Success <= 1):
		return fmt.Errorf("the chance of success is %v, but must be from 0 to 1", o.Success)
	case !(o.FalseAlarm >= 0 && o.FalseAlarm < 1):
		return fmt.Errorf("the false-alarm rate is %v, but must be between 0 and 1", o.FalseAlarm)
	case o.Success != 0 && o.ExpectedRatio != 0:
		return errors.New("give only one of `expected_ratio` and `success`")
	case o.Success != 0 && o.Ratio == 0:
		return errors.New("`success` needs `ratio`")
	case o.statistical() && o.Runs == 0:
		return errors.New("a promise about a mean or a chance needs `runs`")
	}
	return nil
}
