package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"time"

	"github.com/spf13/cobra"

	"github.com/minsum/minsum/internal/report"
	"github.com/minsum/minsum/solvers"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify"
)

const (
	defaultTimeLimit = 10 * time.Second
	defaultGap       = 0.01
)

// errUnfinished marks one of the paper's algorithms that had to stop early.
var errUnfinished = errors.New("before the algorithm finished, so only the gap above is guaranteed")

// searchFlags say how long and how hard to search.
type searchFlags struct {
	limit   timeLimit
	gap     share
	seed    uint64
	threads uint16
}

func (f *searchFlags) register(cmd *cobra.Command, limit time.Duration) {
	f.limit, f.gap = timeLimit(limit), defaultGap
	cmd.Flags().Var(&f.limit, "time-limit", "stop searching after this long, and check the best result so far")
	cmd.Flags().Var(&f.gap, "gap", "stop at this proved gap; 0 asks for a proof of optimality")
	cmd.Flags().Uint64Var(&f.seed, "seed", 0, "pick other random choices with this `number`")
	cmd.Flags().Uint16Var(&f.threads, "threads", 0, "use at most this `number` of threads (default all)")
}

// begin starts the clock. Call end when the command is done.
func (f *searchFlags) begin(cmd *cobra.Command) (ctx context.Context, end func()) {
	ctx, cancel := context.WithTimeout(cmd.Context(), time.Duration(f.limit))
	if f.threads == 0 || int(f.threads) >= runtime.GOMAXPROCS(0) {
		return ctx, cancel
	}
	// The checker and the report have no option for threads.
	before := runtime.GOMAXPROCS(int(f.threads))
	return ctx, func() {
		cancel()
		runtime.GOMAXPROCS(before)
	}
}

func (f *searchFlags) options() solvers.Options {
	return solvers.Options{Gap: float64(f.gap), Seed: f.seed, Threads: int(f.threads)}
}

// partOf returns a context with one of so many equal parts of the time left.
func partOf(ctx context.Context, parts int) (context.Context, context.CancelFunc) {
	deadline, limited := ctx.Deadline()
	if !limited {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, time.Until(deadline)/time.Duration(parts))
}

// search runs a solver, and says what cut it short, if anything did. Its result
// is not yet checked.
func (p *problem) search(ctx context.Context, o solvers.Options, status *progress) (c *spec.Certificate, cutShort, err error) {
	unit := math.Pow10(-p.instance.Precision())
	o.Progress = func(now solvers.Progress) {
		switch now.Stage {
		case solvers.StageCutShort:
			cutShort = errUnfinished
		case solvers.StageOutOfTime:
			cutShort = context.DeadlineExceeded
		}
		status.show(fmt.Sprintf("%s: cost %.7g, gap about %.2g%%", now.Stage, float64(now.Cost)*unit, 100*spec.Gap(now.Cost, now.LowerBound)))
	}
	status.show("searching")
	c, err = solvers.Solve(ctx, p.instance, o)
	if triangle, ok := errors.AsType[*spec.TriangleError](err); ok {
		return nil, nil, p.notMetric(o.Algorithm, triangle)
	}
	return c, cmp.Or(cutShort, ctx.Err()), err
}

func (p *problem) notMetric(algorithm solvers.Algorithm, t *spec.TriangleError) error {
	name := func(i int) string { return report.Shorten(p.data.Names[i], listedLength) }
	return fmt.Errorf("--algorithm %s needs a metric, but %s breaks the triangle inequality:\n"+
		"from %q to %q is %s, but by way of %q only %s\n--metric-closure repairs it, replacing each distance by the shortest path",
		algorithm, p.source, name(t.I), name(t.J), spec.Decimal(t.Direct, p.data.Precision),
		name(t.Via), spec.Decimal(t.Detour, p.data.Precision))
}

// accept checks a certificate of our own making, and is the only way from one
// to a result. It goes on after an interrupt, so that the work is not lost.
func (p *problem) accept(c *spec.Certificate) (report.Result, error) {
	if err := verify.Check(context.Background(), p.instance, c); err != nil {
		return report.Result{}, ownFault(err)
	}
	return p.resultOf(c), nil
}

// resultOf presents a certificate that the checker has accepted.
func (p *problem) resultOf(c *spec.Certificate) report.Result {
	return report.Result{
		Instance: p.instance, Names: p.data.Names, Labels: c.Labels,
		Cost: c.Cost, Bound: c.LowerBound, CheckedBound: c.LowerBound,
	}
}

// relabelled returns a certificate for another clustering, with the same bound
// and without the claims that concern the old labels.
func relabelled(c *spec.Certificate, labels []int, cost int64) *spec.Certificate {
	return &spec.Certificate{Instance: c.Instance, Labels: labels, Cost: cost, LowerBound: c.LowerBound, Proof: c.Proof, Dual: c.Dual}
}

func ownFault(cause error) error {
	return rejected(fmt.Errorf("minsum's own result was rejected: %w\nplease report this fault, with the input", cause))
}
