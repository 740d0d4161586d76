package minsum

import (
	"cmp"
	"context"
	"fmt"
	"math/big"

	"github.com/minsum/minsum/internal/report"
	"github.com/minsum/minsum/spec"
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
func Certify(ctx context.Context, p *Problem, labels []int, o CertifyOptions) (*Result, error) {
	labels, err := p.perObject(labels)
	if err = cmp.Or(err, findOracle(o.Oracle)); err != nil {
		return nil, err
	}
	if o.Ratio != nil && o.Ratio.Cmp(big.NewRat(1, 1)) < 0 {
		return nil, fmt.Errorf("`ratio` is %s, but must be at least 1", exactText(o.Ratio))
	}
	if clusters, _ := (report.Result{Labels: labels}).Members(); len(clusters) > p.K() {
		return nil, &Rejection{"partition", fmt.Sprintf("the labels form %d clusters, but k is %d; `k=%[1]d` would allow them", len(clusters), p.K()), p}
	}
	algorithm := Auto
	if o.Oracle != nil {
		algorithm = Z3
	}
	ctx, cancel := p.timed(ctx, &o.SearchOptions, algorithm)
	defer cancel()
	p, in, err := p.settle(ctx, o.SearchOptions)
	if err != nil {
		return nil, err
	}
	r, err := p.certify(ctx, in, labels, o)
	if err != nil {
		return nil, err
	}
	if o.Oracle != nil {
		if r.RatioVerdict() == Undecided {
			err = r.askCheaper(ctx, o.Oracle, leastOptimum(r.Cost().Units, r.ratio), o.Progress)
		}
		err = cmp.Or(err, r.askOptimum(ctx, o.Oracle, o.Progress))
	}
	if err = cmp.Or(err, r.judgeClaims()); err != nil {
		return nil, err
	}
	return r, nil
}

func (p *Problem) certify(ctx context.Context, in *spec.Instance, labels []int, o CertifyOptions) (*Result, error) {
	cost, err := in.Cost(labels)
	if err = cmp.Or(err, p.data.CheckOutliers(labels)); err != nil {
		return nil, &Rejection{"partition", err.Error(), p}
	}
	if err := p.data.Rounding.CheckCap(in.Weights(), labels, p.data.Kept); err != nil {
		return nil, err
	}
	held, err := o.Claims.hold(ctx, p, in, labels, cost)
	if err != nil {
		return nil, err
	}
	if o.Oracle != nil {
		var cancel context.CancelFunc
		ctx, cancel = partOf(ctx, 4)
		defer cancel()
	}
	cheapest, strongest, err := p.searchUntilDecided(ctx, in, labels, append(held.thresholds(), leastOptimum(cost, o.Ratio)), o.SearchOptions)
	if err != nil {
		return nil, err
	}
	o.Progress.stage("checking")
	checked, err := p.acceptOwn(ctx, in, relabelled(*strongest, labels, cost))
	if err != nil {
		return nil, err
	}
	r := newResult(p, checked)
	if r.given, r.stop, r.claims = true, cheapest.stop, held; o.Ratio != nil {
		r.ratio = new(big.Rat).Set(o.Ratio)
	}
	if err := r.offer(ctx, cheapest.Labels); err != nil {
		return nil, err
	}
	return r, nil
}

// searchUntilDecided searches again while the optimum may lie on either side of
// a threshold, at the gap that would close it, since a solver stops at the gap
// of its own clustering.
func (p *Problem) searchUntilDecided(ctx context.Context, in *spec.Instance, start []int, thresholds []int64, o SearchOptions) (
	cheapest found, strongest *spec.Certificate, err error,
) {
	solver := o.forSolvers()
	solver.Start = start
	for {
		next, err := p.search(ctx, in, solver, o.Progress)
		if err != nil {
			return found{}, nil, err
		}
		if cheapest.stop = next.stop; cheapest.Certificate == nil || next.Cost < cheapest.Cost {
			cheapest = next
		}
		if strongest == nil || next.LowerBound > strongest.LowerBound {
			strongest = next.Certificate
		}
		var threshold int64 // the highest that no clustering has come in under
		for _, cost := range thresholds {
			if cost <= cheapest.Cost {
				threshold = max(threshold, cost)
			}
		}
		if strongest.LowerBound >= threshold || solver.Gap == 0 || next.stop != "" {
			return cheapest, strongest, nil
		}
		// The factor allows for rounding. The same gap again would gain nothing.
		needed := 0.999 * spec.Gap(cheapest.Cost, threshold)
		if needed >= solver.Gap {
			needed = 0
		}
		solver.Start, solver.Gap = cheapest.Labels, needed
	}
}

// leastOptimum returns the least optimum at which a cost keeps the ratio, or 0
// if there is no ratio.
func leastOptimum(cost int64, ratio *big.Rat) int64 {
	if ratio == nil {
		return 0
	}
	return ceiling(new(big.Rat).Quo(big.NewRat(cost, 1), ratio))
}

// RatioVerdict decides [CertifyOptions.Ratio], and is empty without one.
func (r *Result) RatioVerdict() Verdict {
	switch least := leastOptimum(r.Cost().Units, r.ratio); {
	case r.ratio == nil:
		return ""
	case r.best.Certificate().Cost < least:
		return Disproved
	case r.bound >= least:
		return Proved
	}
	return Undecided
}
