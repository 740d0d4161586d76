// Package ptas is algorithm Al of Hassin and Or, "Min Sum Clustering with
// Penalties", section 4: the randomized approximation scheme for one cluster in
// a metric, with the several penalty values of Remark 4.13. Its analysis is
// faulty, so the package also has a proved scheme, for any penalties and any k.
package ptas

import (
	"cmp"
	"context"
	"math"

	"github.com/minsum/minsum/solvers/bc"
	"github.com/minsum/minsum/solvers/internal/condition"
	"github.com/minsum/minsum/solvers/internal/scheme"
	"github.com/minsum/minsum/spec"
)

// Options adjusts [Solve]. The zero value is a budgeted run with ε = 1/5.
type Options struct {
	// Epsilon is at least 0.001 and below 1/4, and is rounded down to 1/r for an
	// integer r. If Repaired, it need only be below 1. 0 stands for 1/5.
	Epsilon float64
	// Failure is the chance of failure that sets the number of runs of BC, by
	// the paper's unproved estimate. It is below 1, and 0 stands for 0.1.
	Failure float64
	// Mode, Sample, Guide, Seed and MaxWork are as in [bc.Options], except that
	// the default budgeted sample is smaller, as there are several runs.
	Mode    bc.Mode
	Sample  int
	Guide   []int
	Seed    uint64
	MaxWork float64
}

const (
	// budgetedSmallWork limits the budgeted search for small sets.
	budgetedSmallWork = 1e8
	// budgetedBallWork limits the budgeted UC's search over penalty values.
	budgetedBallWork = 3e9
)

// Solve returns the cheapest of: the empty cluster; UC's; every cluster with at
// most 1/ε² members or outliers; and those of several runs of BC.
//
// In the Printed mode the cost is at most twice the optimum; the paper's ratio
// of 1 + 32ε is unproved. The Budgeted mode cuts each search down to a fixed
// amount of work, and promises no ratio. The Guided mode reads BC's guesses and
// the small case from a known optimum. The certificate has no lower bound.
// The Repaired mode is [SolveRepaired].
//
// The conditions are those of [bc.Solve]. If the context ends, Solve returns
// its error along with the best cluster so far, which has no guarantee.
func Solve(ctx context.Context, in *spec.Instance, o Options) (*spec.Certificate, error) {
	if o.Mode == bc.Repaired {
		c, _, err := SolveRepaired(ctx, in, o)
		return c, err
	}
	p, err := newPlan(in, o)
	if err != nil {
		return nil, err
	}
	best, err := p.Run(ctx, "ptas", func() error {
		if err := p.OfferBalls(ctx, p.ballsByClass); err != nil {
			return err
		}
		if p.sampling.Mode == bc.Guided {
			return offerGuideIfSmall(ctx, p.Search, o.Guide, p.small)
		}
		return offerSmallCases(ctx, p.Search, p.small)
	})
	if err != nil {
		return best, err
	}
	sampled, err := bc.Solve(ctx, in, p.sampling)
	if sampled == nil || sampled.Cost < best.Cost {
		return sampled, err
	}
	return best, err
}

// plan says how far each of the three searches goes.
type plan struct {
	*scheme.Search
	small        int // the most members, or outliers, of a small case
	ballsByClass bool
	sampling     bc.Options
}

func newPlan(in *spec.Instance, o Options) (*plan, error) {
	s, err := scheme.New("ptas", in)
	if err != nil {
		return nil, err
	}
	parts, err := scheme.Parts("ptas", o.Epsilon, 5)
	if err := cmp.Or(err, scheme.BoundedRatio("ptas", in)); err != nil {
		return nil, err
	}
	runs, err := repetitions(parts, cmp.Or(o.Failure, 0.1))
	if err != nil {
		return nil, err
	}
	p := &plan{Search: s, small: min(parts*parts, in.N()), ballsByClass: true, sampling: bc.Options{
		Epsilon: o.Epsilon, Mode: cmp.Or(o.Mode, bc.Budgeted), Sample: o.Sample, Guide: o.Guide, Runs: runs, Seed: o.Seed, MaxWork: o.MaxWork,
	}}
	if err := p.sampling.Validate(in); err != nil {
		return nil, err
	}
	if p.sampling.Mode == bc.Budgeted {
		p.fitBudget()
		return p, nil
	}
	return p, p.checkWork()
}

// repetitions returns the runs of BC after which all have failed with at most
// the given chance, if each succeeds with the chance (3/8)(1−ε) that the proof
// of Theorem 4.11 argues for.
func repetitions(parts int, failure float64) (int, error) {
	if failure > 0 && failure < 1 {
		success := 3.0 / 8 * (1 - 1/float64(parts))
		return int(math.Ceil(math.Log(failure) / math.Log1p(-success))), nil
	}
	return 0, condition.Failed("ptas", "needs a chance of failure between 0 and 1, but it is %g", failure)
}

func (p *plan) fitBudget() {
	n, small := p.In.N(), 0
	for small < p.small && smallWork(n, small+1) <= scheme.Steps(budgetedSmallWork) {
		small++
	}
	p.small = small
	p.ballsByClass = p.BallWork() <= scheme.Steps(budgetedBallWork)
	p.sampling.Sample = cmp.Or(p.sampling.Sample, max(2, scheme.BudgetedSample(n)-3))
}

// checkWork refuses what cannot finish. Guided searches only in UC.
func (p *plan) checkWork() error {
	work, limit := p.BallWork(), scheme.Limit(p.sampling.MaxWork)
	if p.sampling.Mode == bc.Printed {
		sampling, err := bc.PrintedWork(p.In, p.sampling)
		if err != nil {
			return err
		}
		work = work.Plus(smallWork(p.In.N(), p.small)).Plus(scheme.Work(sampling))
	}
	if work > limit {
		return condition.Failed("ptas", "in the %s mode needs up to %v, past the limit of %v: use the budgeted mode", p.sampling.Mode, work, limit)
	}
	return nil
}
