package minsum

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"slices"

	"github.com/minsum/minsum/internal/claims"
	"github.com/minsum/minsum/internal/claims/answer"
	"github.com/minsum/minsum/internal/prepare"
	"github.com/minsum/minsum/internal/report"
	"github.com/minsum/minsum/internal/search"
	"github.com/minsum/minsum/verify"
)

// CertifyOptions steer [Certify].
type CertifyOptions struct {
	SearchOptions
	// Ratio, if set, is a claim to decide: that cost ≤ Ratio × optimum. The
	// search goes past the gap while that is open. See [Result.RatioVerdict].
	Ratio *big.Rat
	// Oracle, if set, is asked for the optimum.
	Oracle *Oracle
	// Claims, if set, are checked too, and the search goes past the gap while
	// one is open. See [Problem.ReadAnswer] and [Result.ClaimsVerdict].
	Claims *Claims
}

// Verdict is what became of a claim.
type Verdict string

// The verdicts.
const (
	Proved    Verdict = "proved"
	Disproved Verdict = "disproved"
	Undecided Verdict = "undecided"
)

// Certify proves how good a clustering is, given a label for each row. The
// result is about those labels; [Result.Better] has any cheaper ones. Labels
// that are no clustering of the problem, and false claims, give a [*Rejection].
//
// Without a penalty, labels that have no outliers are judged among the clusterings
// that have none. Other labels need a penalty, or [SearchOptions.Outliers].
func Certify(ctx context.Context, p *Problem, labels []int, o CertifyOptions) (*Result, error) {
	labels, err := p.perObject(labels)
	if err = cmp.Or(err, findOracle(o.Oracle)); err != nil {
		return nil, err
	}
	if o.Ratio != nil && o.Ratio.Cmp(big.NewRat(1, 1)) < 0 {
		return nil, fmt.Errorf("`ratio` is %s, but must be at least 1", claims.Exact(o.Ratio))
	}
	if clusters, _ := (report.Result{Labels: labels}).Members(); len(clusters) > p.K() {
		return nil, &Rejection{"partition", fmt.Sprintf("the labels form %d clusters, but k is %d; `k=%[1]d` would allow them", len(clusters), p.K()), p}
	}
	if p.data.Penalties == nil && o.Outliers == nil && p.N() > 0 {
		if slices.Contains(labels, Outlier) {
			return nil, errors.New("the labels have outliers, so their cost depends on the penalty: give `penalty`, or have one chosen with `outliers`")
		}
		p = &Problem{source: p.source, outliers: new(0.0), data: p.data}
		if p.data, err = p.data.WithoutOutliers(ctx); err != nil {
			return nil, fmt.Errorf("%s: %w", p.source, err)
		}
	}
	algorithm := Auto
	if o.Oracle != nil {
		algorithm = Z3
	}
	return o.within(ctx, p, algorithm, func(ctx context.Context, r run) (*Result, error) { return r.certify(ctx, labels, o) })
}

func (r run) certify(ctx context.Context, labels []int, o CertifyOptions) (*Result, error) {
	cost, err := r.in.Cost(labels)
	if err = cmp.Or(err, r.data.CheckOutliers(labels)); err != nil {
		return nil, &Rejection{"partition", err.Error(), r.Problem}
	}
	if err := r.data.Rounding.CheckCap(r.in.Weights(), labels, r.data.Kept); err != nil {
		return nil, err
	}
	floor := r.in.Floor()
	stated, given := cmp.Or(o.Claims, new(Claims)), &report.Given{LeastOptimum: floor}
	if o.Ratio != nil {
		given.Ratio, given.LeastOptimum = new(big.Rat).Set(o.Ratio), floor+claims.Ceiling(new(big.Rat).Quo(big.NewRat(cost-floor, 1), o.Ratio))
	}
	checking, cancel := search.WithTimeToCheck(ctx)
	defer cancel()
	judge := claims.Judge{Instance: r.in, Labels: labels, Cost: cost, Rounding: answer.Rounding(r.data), Tolerance: DefaultTolerance}
	hearing, err := judge.Hear(checking, stated)
	if err != nil {
		return nil, r.refusal(stated, err)
	}
	searching := ctx
	if o.Oracle != nil {
		searching, cancel = search.PartOf(ctx, 4)
		defer cancel()
	}
	r.solver.Start = labels
	cheapest, strongest, err := search.On(r.in).UntilDecided(searching, r.solver, floor, append(hearing.Thresholds(), given.LeastOptimum))
	if err != nil {
		return nil, err
	}
	result, err := r.accept(ctx, relabelled(*strongest, labels, cost), cheapest.Stop)
	if err != nil {
		return nil, err
	}
	result.given, err = given, result.offer(ctx, cheapest.Labels)
	if err == nil && o.Oracle != nil {
		var open *int64
		if result.RatioVerdict() == Undecided {
			open = &given.LeastOptimum
		}
		if err = result.consult(ctx, o.Oracle, open, o.SearchOptions); err == nil {
			err = result.certifyBound(ctx, new(result.checked.Certificate()))
		}
	}
	best := result.best.Certificate()
	if err = cmp.Or(err, r.refusal(stated, hearing.Settle(best.Labels, best.Cost, result.bound))); err != nil {
		return nil, err
	}
	given.RatioVerdict, given.Warnings = string(result.RatioVerdict()), report.ClaimWarnings(stated.Source, hearing.Notes)
	if hearing.Doubt() != nil {
		given.ClaimsVerdict = string(Undecided)
	} else if hearing.Made {
		given.ClaimsVerdict = string(Proved)
	}
	return result, nil
}

// refusal names the source of the claims in the judge's error, if there is one.
func (p *Problem) refusal(stated *Claims, err error) error {
	source := cmp.Or(stated.Source, "claims")
	if rejection, isFalse := errors.AsType[*verify.Rejection](err); isFalse {
		return &Rejection{rejection.Rule, source + ": " + rejection.Detail + "\n`ignore_claims` would use the labels alone", p}
	} else if err != nil {
		return fmt.Errorf("%s: %w", source, err)
	}
	return nil
}

// RatioVerdict decides [CertifyOptions.Ratio], and is empty without one.
func (r *Result) RatioVerdict() Verdict {
	switch {
	case r.given == nil || r.given.Ratio == nil:
		return ""
	case r.best.Certificate().Cost < r.given.LeastOptimum:
		return Disproved
	case r.bound >= r.given.LeastOptimum:
		return Proved
	}
	return Undecided
}

// ClaimsVerdict is about [CertifyOptions.Claims], and is empty if they claim
// nothing. It is never [Disproved], since a false claim gives a [*Rejection]. An
// unknown key, or claims about another problem, leave it [Undecided].
func (r *Result) ClaimsVerdict() Verdict {
	return Verdict(cmp.Or(r.given, new(report.Given)).ClaimsVerdict)
}

// Claims are what another tool says beside its labels: a cost, bounds, a
// certificate's evidence, or a dual and a point of the linear program. They are
// those of package fuzz, and [Problem.ReadAnswer] reads them from a file.
type Claims = claims.Claims

// AnswerOptions say which claims of a file to pass over. IgnoreKeys lists keys not
// to read, in any spelling, and IgnoreClaims passes over them all.
type AnswerOptions = answer.Options

// ReadAnswer reads a clustering of the problem. It returns a label for each row,
// and the file's other claims, for [CertifyOptions].
func (p *Problem) ReadAnswer(ctx context.Context, file Source, o AnswerOptions) (labels []int, stated *Claims, err error) {
	labels, err = readSource(ctx, file, func(r io.Reader, name string) (labels []int, err error) {
		labels, stated, err = answer.Read(r, name, p.data, o)
		return labels, err
	})
	if err != nil {
		return nil, nil, err
	}
	return p.data.Align(labels), stated, nil
}

// ReadLabels is [Problem.ReadAnswer] for the labels alone.
func (p *Problem) ReadLabels(ctx context.Context, labels Source) ([]int, error) {
	return readSource(ctx, labels, func(r io.Reader, name string) ([]int, error) {
		perObject, err := prepare.ReadLabels(r, name, p.data)
		if err != nil {
			return nil, err
		}
		return p.data.Align(perObject), nil
	})
}

// perObject leaves out the labels of dropped rows.
func (p *Problem) perObject(labels []int) ([]int, error) {
	if len(labels) != p.data.Rows {
		return nil, fmt.Errorf("there are %d labels for the %d rows of %s", len(labels), p.data.Rows, p.source)
	}
	kept := make([]int, p.N())
	for i, row := range p.data.Kept {
		kept[i] = labels[row]
	}
	return kept, nil
}
