package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/minsum/minsum"
	"github.com/minsum/minsum/internal/external"
	"github.com/minsum/minsum/reductions"
	"github.com/minsum/minsum/spec"
)

// sourceAudit runs a campaign on one source problem, and fills in the result.
type sourceAudit func(a *auditReductionCommand, tested *testedCommand, r *auditReductionJSON) error

var sourceAudits = map[string]sourceAudit{
	"clique":           builtIn(reductions.CliqueSource, external.GraphInput),
	"vertex-cover":     builtIn(reductions.VertexCoverSource, external.GraphInput),
	"independent-set":  builtIn(reductions.IndependentSetSource, external.GraphInput),
	"max-cut":          builtIn(reductions.MaxCutSource, external.GraphInput),
	"colouring":        builtIn(reductions.ColouringSource, external.GraphInput),
	"weighted-max-cut": builtIn(reductions.WeightedMaxCutSource, external.WeightedInput),
	"signed-max-cut":   builtIn(reductions.SignedMaxCutSource, external.WeightedInput),
	"qubo":             builtIn(reductions.QUBOSource, external.QUBOInput),
	"sat":              clauses(reductions.SATSource),
	"max-sat":          clauses(reductions.MaxSATSource),
	"custom":           auditCustom,
}

func builtIn[P any](source func(reductions.GraphLimits) reductions.Source[P], input func(P) external.Input) sourceAudit {
	return func(a *auditReductionCommand, tested *testedCommand, r *auditReductionJSON) error {
		return auditSource(a, tested, r, source(a.limits), input)
	}
}

func clauses(source func(reductions.GraphLimits, int) reductions.Source[reductions.CNF]) sourceAudit {
	return func(a *auditReductionCommand, tested *testedCommand, r *auditReductionJSON) error {
		return auditSource(a, tested, r, source(a.limits, a.width), external.CNFInput)
	}
}

func auditCustom(a *auditReductionCommand, tested *testedCommand, r *auditReductionJSON) error {
	program := external.NewCommand(a.source, a.exec.persistent, a.exec.ignored.IgnoreKeys)
	defer program.Close()
	source := program.Source(tested.ctx, a.maximise, a.limits.Random, time.Duration(a.timeout), tested.abandon)
	return cmp.Or(auditSource(a, tested, r, source, func(g external.Generated) external.Input { return g.Input }), program.Unchecked())
}

// The clusterings to map back for each instance, where each costs a process, and where not.
const backsBySpawning, backsByLine = 3, 64

func auditSource[P any](a *auditReductionCommand, tested *testedCommand, r *auditReductionJSON, source reductions.Source[P], input func(P) external.Input) error {
	switch {
	case a.decision == nil:
	case !*a.decision:
		source.Sizes = nil
	case source.Sizes == nil:
		source.Sizes = func(p P) []int64 { // the sizes at which the answer changes
			optimum, _ := source.Optimum(p) // the audit has met any error first
			if optimum == 0 && input(p).Graph != nil {
				return []int64{0, 1}
			}
			return []int64{optimum - 1, optimum, optimum + 1}
		}
	}
	sized := func(size int64) *int64 {
		if source.Sizes == nil {
			return nil
		}
		return &size
	}
	audit := reductions.Audit[P]{Source: source, Solve: a.solve, Backs: cmp.Or(a.backs, backsBySpawning)}
	if a.exec.persistent {
		audit.Backs = cmp.Or(a.backs, backsByLine)
	}
	audit.Reduction.Forward = func(ctx context.Context, p P, size int64) (*spec.Instance, reductions.Contract, error) {
		ctx, cancel := a.inTime(ctx)
		defer cancel()
		in, contract, err := tested.Forward(ctx, input(p), sized(size))
		tested.started(err)
		return in, contract, err
	}
	if !a.noBack {
		audit.Reduction.Back = func(ctx context.Context, p P, size int64, labels []int) ([]int, error) {
			ctx, cancel := a.inTime(ctx)
			defer cancel()
			return tested.Back(ctx, input(p), sized(size), labels)
		}
	}
	campaign := reductions.Campaign[P]{Seed: a.seed, Random: a.cases, TimeLimit: time.Duration(a.limit)}
	if a.limit == 0 {
		if campaign.ListTime = usualTime / 2; a.cases == 0 {
			campaign.TimeLimit, campaign.MinInputs = usualTime, reductions.EnoughInputs
		}
	}
	if source.Every == nil {
		a.limits.Exhaustive = 0
	}
	follow := r.follow(a.limits.Exhaustive, tested.bar)
	campaign.Tried = func(p P, decided bool) { follow(input(p), decided) }
	covered, err := audit.Run(tested.ctx, campaign)
	r.Passed, r.Undecided = covered.Passed, covered.Undecided
	if failure, failed := errors.AsType[*reductions.Failure[P]](err); failed {
		r.Flaky, r.Broken, r.Detail, r.Input, r.Size = failure.Flaky, failure.Broken, failure.Cause.Error(), input(failure.Input), sized(failure.Size)
	}
	return err
}

var errNoAnswer = errors.New("the command gave no answer")

func (a *auditReductionCommand) inTime(ctx context.Context) (context.Context, context.CancelFunc) {
	return context.WithTimeoutCause(ctx, time.Duration(a.timeout), fmt.Errorf("%w within %s", errNoAnswer, a.timeout.String()))
}

func (a *auditReductionCommand) solve(ctx context.Context, in *spec.Instance) ([]int, error) {
	r, err := minsum.Solve(ctx, minsum.NewProblem(in), minsum.SolveOptions{
		SearchOptions: minsum.SearchOptions{TimeLimit: time.Duration(a.searchTime)}, Algorithm: minsum.Exact,
	})
	if err != nil {
		return nil, err
	} else if !r.Optimal() {
		return nil, fmt.Errorf("an instance of %d objects is %w, and was not solved within `search_time`", in.N(), reductions.ErrTooLarge)
	}
	return r.Labels(), nil
}
