package solvers

import (
	"context"
	"time"

	"github.com/minsum/minsum/solvers/bc"
	"github.com/minsum/minsum/solvers/internal/budget"
	"github.com/minsum/minsum/solvers/lp"
	"github.com/minsum/minsum/solvers/pd"
	"github.com/minsum/minsum/solvers/ptas"
	"github.com/minsum/minsum/solvers/star"
	"github.com/minsum/minsum/solvers/uc"
	"github.com/minsum/minsum/spec"
)

// SchemeOptions steer [BC] and [PTAS]; see [bc.Options] and [ptas.Options]. The
// zero value is a budgeted run with ε = 1/5. [UC] needs none of them.
type SchemeOptions struct {
	Epsilon float64
	Mode    bc.Mode
	// Sample is the number of draws in each run of BC, or in each sample of
	// [bc.Repaired]; 0 leaves it to the mode.
	Sample int
	// Guide holds the labels of the known optimum that [bc.Guided] reads from.
	Guide []int
}

// Guarantee is the ratio that a finished run of [bc.Repaired] promises.
type Guarantee = ptas.Guarantee

// StageCutShort is the last [Progress] stage of one of the paper's algorithms
// that had to stop early. The result is valid, but has no guaranteed ratio.
const StageCutShort = "cut short"

// stepsPerSecond turns a deadline into the work that a search may plan for.
const stepsPerSecond = 1e9

// solvePaper runs one of the paper's algorithms, and keeps its labels as they are.
func solvePaper(ctx context.Context, in *spec.Instance, o Options) (*spec.Certificate, error) {
	bringsBound := o.Algorithm == PD || o.Algorithm == LP
	search, maxWork := ctx, 0.0
	if deadline, limited := ctx.Deadline(); limited && !bringsBound {
		// A tenth of the time is kept for the neighbour bound.
		left := time.Until(deadline)
		maxWork = stepsPerSecond * max(1, left.Seconds())
		var cancel context.CancelFunc
		search, cancel = budget.Sparing(ctx, left/10)
		defer cancel()
	}
	var c *spec.Certificate
	var guarantee *Guarantee
	var stopped error
	if o.Algorithm == PTAS && o.Scheme.Mode == bc.Repaired {
		c, guarantee, stopped = ptas.SolveRepaired(search, in, ptasOptions(o, maxWork))
	} else {
		c, stopped = runPaper(search, in, o, maxWork)
	}
	if c == nil {
		return nil, stopped
	}
	if !bringsBound {
		bounded, err := withNeighbourBound(ctx, in, c.Labels, o)
		if err != nil {
			return nil, err
		}
		c.LowerBound, c.Proof = bounded.LowerBound, bounded.Proof
	}
	if o.Progress != nil {
		progress := Progress{Stage: string(o.Algorithm), Cost: c.Cost, LowerBound: c.LowerBound, Guarantee: guarantee}
		if stopped != nil {
			progress.Stage, progress.Stop = StageCutShort, Unfinished
		}
		o.Progress(progress)
	}
	return c, nil
}

// runPaper returns both a certificate and an error if the context ended.
func runPaper(ctx context.Context, in *spec.Instance, o Options, maxWork float64) (*spec.Certificate, error) {
	s := o.Scheme
	switch o.Algorithm {
	case PD:
		return pd.Solve(ctx, in)
	case LP:
		return lp.Solve(ctx, in)
	case UC:
		return uc.Solve(ctx, in, uc.Options{MaxWork: maxWork})
	case BC:
		return bc.Solve(ctx, in, bc.Options{Epsilon: s.Epsilon, Mode: s.Mode, Sample: s.Sample, Guide: s.Guide, Seed: o.Seed, MaxWork: maxWork})
	case PTAS:
		return ptas.Solve(ctx, in, ptasOptions(o, maxWork))
	default:
		return star.Solve(ctx, in)
	}
}

func ptasOptions(o Options, maxWork float64) ptas.Options {
	s := o.Scheme
	return ptas.Options{Epsilon: s.Epsilon, Mode: s.Mode, Sample: s.Sample, Guide: s.Guide, Seed: o.Seed, MaxWork: maxWork}
}
