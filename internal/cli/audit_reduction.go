package cli

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/minsum/minsum/fuzz"
	"github.com/minsum/minsum/internal/external"
	"github.com/minsum/minsum/internal/process"
	"github.com/minsum/minsum/reductions"
)

type auditReductionCommand struct {
	exec                       execFlags
	limits                     reductions.GraphLimits
	decision                   *bool // nil for the problem's own default
	source                     string
	maximise, minimise         bool
	junit                      junitFlag
	noBack, json               bool
	seed                       uint64
	cases, backs, width        int
	limit, timeout, searchTime timeLimit
}

type auditReductionJSON struct {
	Verdict      string `json:"verdict"`
	Passed       int    `json:"passed"`
	Undecided    int    `json:"undecided"`
	Flaky        bool   `json:"flaky"`
	ExhaustiveTo int    `json:"exhaustive_to"`
	LargestN     int    `json:"largest_n"`

	Broken reductions.Promise `json:"broken,omitempty"`
	Detail string             `json:"detail,omitempty"`
	external.Input
	Size    *int64 `json:"size,omitempty"`
	Request string `json:"request,omitempty"`
}

func newAuditReductionCommand() *cobra.Command {
	a := auditReductionCommand{timeout: timeLimit(fuzz.DefaultTimeout), searchTime: timeLimit(fuzz.DefaultSearchTime)}
	cmd := &cobra.Command{
		Use:   "audit-reduction PROBLEM --exec COMMAND",
		Short: "Look for an input that breaks a reduction in any language",
		Long: `PROBLEM is clique, vertex-cover, independent-set, max-cut, colouring,
weighted-max-cut, signed-max-cut, qubo, sat, max-sat, or custom with --source.

Run COMMAND on small inputs of that problem. It reads a request such as

  {"op": "forward", "graph": {"n": 3, "edges": [[0,1]]}, "size": 2}

and prints an "instance" with one contract: "threshold"; "scale" and "offset";
"yes_at_most" and "no_at_least"; or "alpha" and "beta". To a request with
"op": "back" and "labels", it prints a "witness". Both optima come from brute force
or from a checked proof, and a failure is shrunk.

Exits with 1 on a counterexample, with 0 if none was found, which is no proof, and
with 3 if fewer than 100 inputs were decided or an answer has an unknown key.`,
		Example: `  minsum audit-reduction max-cut --exec 'python3 reduction.py'
  minsum audit-reduction clique --exec ./reduction --persistent --json`,
		Args:              arguments("PROBLEM"),
		ValidArgsFunction: completeFirst(slices.Sorted(maps.Keys(sourceAudits))),
		RunE:              a.run,
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	a.exec.register(cmd, "reduction", "")
	flags.StringVar(&a.source, "source", "", "for custom, the shell `command` that makes inputs and gives their optima")
	flags.BoolVar(&a.maximise, "maximise", false, "for custom, a higher value is better")
	flags.BoolVar(&a.minimise, "minimise", false, "for custom, a lower value is better")
	flags.IntVar(&a.width, "width", 3, "for sat and max-sat, the largest `number` of literals in a clause")
	flags.Bool("decision", false, `send each "size" (default: true for clique, independent-set, colouring and sat)`)
	flags.BoolVar(&a.noBack, "no-back", false, "ask for no way back")
	flags.IntVar(&a.backs, "backs", 0, fmt.Sprintf("map this `number` of clusterings back for each instance (default %d, or %d if persistent)", backsBySpawning, backsByLine))
	flags.IntVar(&a.limits.Exhaustive, "exhaustive", 5, "try every graph of up to this `number` of vertices, for up to half the time")
	flags.IntVar(&a.limits.Random, "max-vertices", 8, "the most vertices or variables of any input, up to 20")
	flags.Uint64Var(&a.seed, "seed", 0, "pick other random inputs")
	flags.IntVar(&a.cases, "cases", 0, "try this `number` of random inputs")
	flags.Var(&a.limit, "time-limit", "start no new input after this long (default: none with --cases, or else 10s and more for a slow command)")
	flags.Lookup("time-limit").DefValue = ""
	flags.Var(&a.timeout, "timeout", "count a request that takes longer as a failure")
	flags.Var(&a.searchTime, "search-time", "search for the optimum of an instance too large to enumerate for this long")
	a.junit.register(cmd, &a.exec.line)
	flags.BoolVar(&a.json, "json", false, "print the result as JSON")
	return cmd
}

func (a *auditReductionCommand) check(cmd *cobra.Command, name string) error {
	if cmd.Flags().Changed("decision") {
		decision, _ := cmd.Flags().GetBool("decision")
		a.decision = &decision
	}
	a.limits.Exhaustive = min(a.limits.Exhaustive, a.limits.Random)
	switch custom := name == "custom"; {
	case sourceAudits[name] == nil:
		return fmt.Errorf("unknown problem %q: use one of %s", name, strings.Join(slices.Sorted(maps.Keys(sourceAudits)), ", "))
	case a.cases < 0 || a.backs < 0 || a.width < 1:
		return errors.New("--cases and --backs may not be negative, and --width is at least 1")
	case custom && (a.source == "" || a.maximise == a.minimise):
		return errors.New("the problem custom needs --source, and one of --maximise and --minimise")
	case !custom && (a.source != "" || a.maximise || a.minimise):
		return errors.New("--source, --maximise and --minimise are for the problem custom")
	}
	return a.limits.Validate()
}

func (a *auditReductionCommand) run(cmd *cobra.Command, args []string) error {
	if err := a.check(cmd, args[0]); err != nil {
		return usageError(cmd, err)
	}
	if err := a.exec.check(cmd); err != nil {
		return err
	}
	tested := a.exec.begin(cmd)
	defer tested.end()
	result := auditReductionJSON{Verdict: "passed"}
	err := sourceAudits[args[0]](a, tested, &result)
	tested.end()
	exit := a.conclude(cmd, &result, cmp.Or(err, tested.Unchecked()))
	if result.Verdict == "" {
		return exit
	}
	if a.json {
		return cmp.Or(printJSON(cmd, result), exit)
	}
	result.print(cmd, exit)
	return exit
}

// follow keeps the sizes up to date. The listed graphs come first, in order of size.
func (r *auditReductionJSON) follow(exhaustive int, bar *progress) func(external.Input, bool) {
	seen := map[string]bool{} // the decided graphs of the next size
	return func(input external.Input, decided bool) {
		bar.show(fmt.Sprintf("trying inputs of size %d", input.N))
		r.LargestN = max(r.LargestN, input.N)
		if n := r.ExhaustiveTo + 1; decided && input.N == n && n <= exhaustive {
			if seen[fmt.Sprint(input.Graph.Edges)] = true; len(seen) == 1<<(n*(n-1)/2) {
				r.ExhaustiveTo, seen = n, map[string]bool{}
			}
		}
	}
}

// conclude returns how to exit. It clears the verdict if there is none to print.
func (a *auditReductionCommand) conclude(cmd *cobra.Command, r *auditReductionJSON, err error) error {
	switch {
	case err == nil:
		return nil
	case r.Broken != "":
		r.Verdict, r.LargestN = "counterexample", max(r.LargestN, r.N)
		r.Request = process.Echo(external.ForwardRequest(r.Input, r.Size)) + " | (" + a.exec.line + ")"
		if errors.Is(err, errNoAnswer) {
			a.exec.hangAdvice(cmd)
		}
		return rejected(nil)
	case errors.Is(err, reductions.ErrNeedsSize):
		r.Verdict = ""
		return fmt.Errorf("%w; --decision sends sizes", err)
	case errors.Is(err, process.ErrCannotStart), errors.Is(err, external.ErrSource):
		r.Verdict = ""
		return err
	case errors.Is(err, context.Canceled):
		err = errors.New("interrupted")
	}
	r.Verdict = "undecided"
	return undecided(err)
}

func (r *auditReductionJSON) print(cmd *cobra.Command, exit error) {
	out := cmd.OutOrStdout()
	if r.Broken == "" {
		printField(out, passHeading(exit), fmt.Sprintf("%d inputs, with no counterexample; this is a test, not a proof", r.Passed))
		if r.Undecided > 0 {
			printField(out, "Undecided", fmt.Sprintf("%d more, whose instances are past a limit", r.Undecided))
		}
		if r.ExhaustiveTo > 0 {
			printField(out, "Covered", fmt.Sprintf("every graph of up to %d vertices, and others of up to %d", r.ExhaustiveTo, r.LargestN))
		} else {
			printField(out, "Covered", fmt.Sprintf("random inputs of a size up to %d", r.LargestN))
		}
		return
	}
	if place := r.Passed + r.Undecided + 1; r.Flaky {
		fmt.Fprintf(out, "Found a flaky failure at input %d: it does not always repeat.\n\n", place)
	} else {
		fmt.Fprintf(out, "Found a counterexample at input %d.\n\n", place)
	}
	input, _ := json.Marshal(r.Input) // it has been sent, so it encodes
	printField(out, "Broken", fmt.Sprintf("%s: %s", r.Broken, r.Detail))
	printField(out, "Input", string(input))
	if r.Size != nil {
		printField(out, "Size", fmt.Sprint(*r.Size))
	}
	fmt.Fprintf(out, "%-*s%s\n", factIndent, "Request", r.Request)
}
