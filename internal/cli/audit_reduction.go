package cli

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/minsum/minsum"
	"github.com/minsum/minsum/fuzz"
	"github.com/minsum/minsum/internal/external"
	"github.com/minsum/minsum/internal/process"
	"github.com/minsum/minsum/reductions"
	"github.com/minsum/minsum/spec"
)

type (
	graphAudit   = reductions.Audit[*reductions.Graph]
	graphFailure = reductions.Failure[*reductions.Graph]
)

var (
	sourceNames  = []string{"clique", "vertex-cover", "independent-set", "max-cut", "colouring"}
	graphSources = []func(reductions.GraphLimits) reductions.Source[*reductions.Graph]{
		reductions.CliqueSource, reductions.VertexCoverSource, reductions.IndependentSetSource, reductions.MaxCutSource, reductions.ColouringSource,
	}
)

// The clusterings to map back for each instance, where each costs a process, and where not.
const backsBySpawning, backsByLine = 3, 64

type auditReductionCommand struct {
	exec                       execFlags
	limits                     reductions.GraphLimits
	decision, noBack, json     bool
	seed                       uint64
	cases, backs               int
	limit, timeout, searchTime timeLimit
}

type auditReductionJSON struct {
	Verdict      string `json:"verdict"`
	Passed       int    `json:"passed"`
	Undecided    int    `json:"undecided"`
	Flaky        bool   `json:"flaky"`
	ExhaustiveTo int    `json:"exhaustive_to"`
	LargestN     int    `json:"largest_n"`

	Broken  reductions.Promise `json:"broken,omitempty"`
	Detail  string             `json:"detail,omitempty"`
	Graph   *external.Graph    `json:"graph,omitempty"`
	Size    *int64             `json:"size,omitempty"`
	Request string             `json:"request,omitempty"`
}

func newAuditReductionCommand() *cobra.Command {
	a := auditReductionCommand{limit: timeLimit(10 * time.Second), timeout: timeLimit(fuzz.DefaultTimeout), searchTime: timeLimit(fuzz.DefaultSearchTime)}
	cmd := &cobra.Command{
		Use:   "audit-reduction " + strings.Join(sourceNames, "|") + " --exec COMMAND",
		Short: "Look for a graph that breaks a reduction in any language",
		Long: `Run COMMAND on every small graph, and then on random ones. It reads a request such as

  {"op": "forward", "graph": {"n": 3, "edges": [[0,1]]}, "size": 2}

and prints an "instance" with one contract: "threshold"; "scale" and "offset";
"yes_at_most" and "no_at_least"; or "alpha" and "beta". To a request with
"op": "back" and "labels", it prints a "witness". Both optima come from brute force
or from a checked proof, and a failure is shrunk.

Exits with 1 on a counterexample, with 0 if none was found, which is no proof, and
with 3 if no graph was decided or an answer has an unknown key.`,
		Example: `  minsum audit-reduction max-cut --exec 'python3 reduction.py'
  minsum audit-reduction clique --exec ./reduction --persistent --json`,
		Args:              arguments(strings.Join(sourceNames, "|")),
		ValidArgsFunction: completeFirst(sourceNames),
		RunE:              a.run,
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	a.exec.register(cmd, "reduction", "")
	flags.BoolVar(&a.decision, "decision", false, `send each "size" (default: true but for vertex-cover and max-cut)`)
	flags.BoolVar(&a.noBack, "no-back", false, "ask for no way back")
	flags.IntVar(&a.backs, "backs", 0, fmt.Sprintf("map this `number` of clusterings back for each instance (default %d, or %d if persistent)", backsBySpawning, backsByLine))
	flags.IntVar(&a.limits.Exhaustive, "exhaustive", 5, "try every graph of up to this `number` of vertices, for up to half the time")
	flags.IntVar(&a.limits.Random, "max-vertices", 8, "the most vertices of any graph, up to 20")
	flags.Uint64Var(&a.seed, "seed", 0, "pick other random graphs")
	flags.IntVar(&a.cases, "cases", 0, "stop after this `number` of random graphs")
	flags.Var(&a.limit, "time-limit", "start no new graph after this long")
	flags.Var(&a.timeout, "timeout", "count a request that takes longer as a failure")
	flags.Var(&a.searchTime, "search-time", "search for the optimum of an instance too large to enumerate for this long")
	flags.BoolVar(&a.json, "json", false, "print the result as JSON")
	return cmd
}

func (a *auditReductionCommand) source(cmd *cobra.Command, name string) (source reductions.Source[*reductions.Graph], err error) {
	at := slices.Index(sourceNames, name)
	if at < 0 {
		return source, fmt.Errorf("unknown problem %q: use one of %s", name, strings.Join(sourceNames, ", "))
	}
	if a.cases < 0 || a.backs < 0 {
		return source, errors.New("--cases and --backs may not be negative")
	}
	a.limits.Exhaustive = min(a.limits.Exhaustive, a.limits.Random)
	switch source = graphSources[at](a.limits); {
	case !cmd.Flags().Changed("decision"):
		a.decision = source.Sizes != nil
	case !a.decision:
		source.Sizes = nil
	case source.Sizes == nil:
		source.Sizes = func(g *reductions.Graph) []int64 { // the sizes at which the answer changes
			optimum, _ := source.Optimum(g) // the audit has met any error first
			return []int64{optimum - 1, optimum, optimum + 1}[1-min(optimum, 1):]
		}
	}
	return source, a.limits.Validate()
}

func (a *auditReductionCommand) run(cmd *cobra.Command, args []string) error {
	source, err := a.source(cmd, args[0])
	if err != nil {
		return usageError(cmd, err)
	}
	if err := a.exec.check(cmd); err != nil {
		return err
	}
	tested := a.exec.begin(cmd)
	defer tested.end()
	audit := graphAudit{Source: source, Reduction: a.reduction(tested), Solve: a.solve, Backs: cmp.Or(a.backs, backsBySpawning)}
	if a.exec.persistent {
		audit.Backs = cmp.Or(a.backs, backsByLine)
	}
	result := auditReductionJSON{Verdict: "passed"}
	covered, err := audit.Run(tested.ctx, reductions.Campaign[*reductions.Graph]{
		Seed: a.seed, Random: a.cases, TimeLimit: time.Duration(a.limit), Tried: result.follow(a.limits.Exhaustive, tested.bar),
	})
	tested.end()
	result.Passed, result.Undecided = covered.Passed, covered.Undecided
	exit := a.conclude(cmd, &result, cmp.Or(err, tested.Unchecked()))
	if result.Verdict == "" {
		return exit
	}
	if a.json {
		return cmp.Or(printJSON(cmd, result), exit)
	}
	result.print(cmd)
	return exit
}

// follow keeps the sizes up to date. The listed graphs come first, in order of size.
func (r *auditReductionJSON) follow(exhaustive int, bar *progress) func(*reductions.Graph, bool) {
	seen := map[string]bool{} // the decided graphs of the next size
	return func(g *reductions.Graph, decided bool) {
		bar.show(fmt.Sprintf("trying graphs of %d vertices", g.N()))
		r.LargestN = max(r.LargestN, g.N())
		if n := r.ExhaustiveTo + 1; decided && g.N() == n && n <= exhaustive {
			if seen[g.String()] = true; len(seen) == 1<<(n*(n-1)/2) {
				r.ExhaustiveTo, seen = n, map[string]bool{}
			}
		}
	}
}

// conclude returns how to exit. It clears the verdict if there is none to print.
func (a *auditReductionCommand) conclude(cmd *cobra.Command, r *auditReductionJSON, err error) error {
	failure, failed := errors.AsType[*graphFailure](err)
	switch {
	case err == nil:
		return nil
	case failed:
		r.Verdict, r.Flaky, r.Broken, r.Detail = "counterexample", failure.Flaky, failure.Broken, failure.Cause.Error()
		r.Graph, r.Size, r.LargestN = new(external.NewGraph(failure.Input)), a.size(failure.Size), max(r.LargestN, failure.Input.N())
		r.Request = process.Echo(external.ForwardRequest(failure.Input, r.Size)) + " | (" + a.exec.line + ")"
		if errors.Is(err, errNoAnswer) {
			a.exec.hangAdvice(cmd)
		}
		return rejected(nil)
	case errors.Is(err, reductions.ErrNeedsSize):
		r.Verdict = ""
		return fmt.Errorf("%w; --decision sends sizes", err)
	case errors.Is(err, process.ErrCannotStart):
		r.Verdict = ""
		return err
	case errors.Is(err, context.Canceled):
		err = errors.New("interrupted")
	}
	r.Verdict = "undecided"
	return undecided(err)
}

func (r *auditReductionJSON) print(cmd *cobra.Command) {
	out := cmd.OutOrStdout()
	if r.Graph == nil {
		printField(out, "Passed", fmt.Sprintf("%d graphs, with no counterexample; this is a test, not a proof", r.Passed))
		if r.Undecided > 0 {
			printField(out, "Undecided", fmt.Sprintf("%d more, whose instances are past a limit", r.Undecided))
		}
		printField(out, "Covered", fmt.Sprintf("every graph of up to %d vertices, and others of up to %d", r.ExhaustiveTo, r.LargestN))
		return
	}
	if place := r.Passed + r.Undecided + 1; r.Flaky {
		fmt.Fprintf(out, "Found a flaky failure at graph %d: it does not always repeat.\n\n", place)
	} else {
		fmt.Fprintf(out, "Found a counterexample at graph %d, and shrank it.\n\n", place)
	}
	graph, _ := json.Marshal(r.Graph) // integers always encode
	printField(out, "Broken", fmt.Sprintf("%s: %s", r.Broken, r.Detail))
	printField(out, "Graph", string(graph))
	if r.Size != nil {
		printField(out, "Size", fmt.Sprint(*r.Size))
	}
	fmt.Fprintf(out, "%-*s%s\n", factIndent, "Request", r.Request)
}

func (a *auditReductionCommand) size(size int64) *int64 {
	if !a.decision {
		return nil
	}
	return &size
}

var errNoAnswer = errors.New("the command gave no answer")

func (a *auditReductionCommand) reduction(tested *testedCommand) (r reductions.Reduction[*reductions.Graph]) {
	inTime := func(ctx context.Context) (context.Context, context.CancelFunc) {
		return context.WithTimeoutCause(ctx, time.Duration(a.timeout), fmt.Errorf("%w within %s", errNoAnswer, a.timeout.String()))
	}
	r.Forward = func(ctx context.Context, g *reductions.Graph, size int64) (*spec.Instance, reductions.Contract, error) {
		ctx, cancel := inTime(ctx)
		defer cancel()
		in, contract, err := tested.Forward(ctx, g, a.size(size))
		tested.started(err)
		return in, contract, err
	}
	if !a.noBack {
		r.Back = func(ctx context.Context, g *reductions.Graph, size int64, labels []int) ([]int, error) {
			ctx, cancel := inTime(ctx)
			defer cancel()
			return tested.Back(ctx, g, a.size(size), labels)
		}
	}
	return r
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
