package cli

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/minsum/minsum"
	"github.com/minsum/minsum/fuzz"
	"github.com/minsum/minsum/internal/shell"
)

// secondOpinionLimit is how long the SMT solver gets to confirm an optimum.
const secondOpinionLimit = 10 * time.Second

type fuzzPassJSON struct {
	Verdict    string  `json:"verdict"`
	Passed     int     `json:"passed"`
	WorstRatio float64 `json:"worst_ratio,omitempty"`
}

type fuzzFailureJSON struct {
	Verdict       string          `json:"verdict"`
	Passed        int             `json:"passed"`
	Broken        fuzz.Property   `json:"broken"`
	Detail        string          `json:"detail"`
	Instance      json.RawMessage `json:"instance"`
	Labels        []int           `json:"labels,omitzero"`
	Optimum       int64           `json:"optimum"`
	OptimalLabels []int           `json:"optimal_labels"`
	Z3            string          `json:"z3"`
	Replay        string          `json:"replay"`
}

func (f *fuzzCommand) reportPass(cmd *cobra.Command, summary fuzz.Summary, interrupted bool) error {
	result, exit := fuzzPassJSON{Verdict: "passed", Passed: summary.Cases}, error(nil)
	if interrupted {
		result.Verdict, exit = "undecided", undecided(errors.New("interrupted"))
	}
	worst := "infinite: a positive cost where the optimum is 0"
	if !math.IsInf(summary.WorstRatio, 0) {
		result.WorstRatio, worst = summary.WorstRatio, fmt.Sprintf("%.6g times the optimum", summary.WorstRatio)
	}
	out := cmd.OutOrStdout()
	switch {
	case f.json:
		return cmp.Or(printJSON(cmd, result), exit)
	case f.replay != "":
		printField(out, "Passed", "the replayed instance")
	default:
		printField(out, "Passed", fmt.Sprintf("%d instances of seed %d, with no counterexample; this is a test, not a proof", summary.Cases, f.seed))
		printField(out, "Worst", worst)
		if summary.WorstRatio > 1 {
			printField(out, "Instance", summary.Worst.String())
		}
	}
	if f.ratio.value == nil {
		fmt.Fprintln(cmd.ErrOrStderr(), "note: without --ratio, an answer of any cost passes")
	}
	return exit
}

func (f *fuzzCommand) reportFailure(cmd *cobra.Command, passed int, failure *fuzz.Counterexample) error {
	saveErr := writeFile(f.save, func(w io.Writer) error { return writeInstanceJSON(w, failure.Case.Instance) })
	verdict, opinion := f.secondOpinion(cmd.Context(), failure)
	replay := f.replayCommand(failure.Case, f.save != "" && saveErr == nil)
	if f.json {
		err := printJSON(cmd, fuzzFailureJSON{
			Verdict: "counterexample", Passed: passed, Broken: failure.Broken, Detail: failure.Detail,
			Instance: json.RawMessage(failure.Case.String()), Labels: failure.Labels,
			Optimum: failure.Optimum, OptimalLabels: failure.OptimalLabels, Z3: verdict, Replay: replay,
		})
		return cmp.Or(err, saveErr, rejected(nil))
	}
	out := cmd.OutOrStdout()
	if f.replay == "" {
		fmt.Fprintf(out, "Found a counterexample at instance %d of seed %d, and shrank it.\n\n", passed+1, f.seed)
	}
	printField(out, "Broken", fmt.Sprintf("%s: %s", failure.Broken, failure.Detail))
	printField(out, "Instance", failure.Case.String())
	if failure.Labels != nil {
		printField(out, "Answer", fmt.Sprint(failure.Labels))
	}
	printField(out, "Optimum", fmt.Sprintf("%v, of cost %d by enumeration; %s", failure.OptimalLabels, failure.Optimum, opinion))
	// Escaping or indenting the user's own command would change what it runs.
	fmt.Fprintf(out, "%-*s%s\n", factIndent, "Replay", replay)
	return cmp.Or(saveErr, rejected(nil))
}

// secondOpinion asks the SMT solver for anything cheaper than the optimum. The
// counterexample does not rest on it, as its cheaper clustering is in hand.
func (f *fuzzCommand) secondOpinion(ctx context.Context, failure *fuzz.Counterexample) (verdict, text string) {
	ctx, cancel := context.WithTimeout(ctx, secondOpinionLimit)
	defer cancel()
	labels, found, err := f.oracle.solver.Cheaper(ctx, failure.Case.Instance, failure.Optimum)
	switch {
	case errors.Is(err, minsum.ErrNoOracle):
		return "missing", "install Z3 for a second opinion"
	case err != nil:
		return "undecided", f.oracle.name() + " left it undecided"
	case found:
		return "refuted", fmt.Sprintf("but %s finds %v cheaper, which is a bug in minsum", f.oracle.name(), labels)
	}
	return "confirmed", "confirmed by " + f.oracle.name()
}

// replayCommand returns a shell command that holds the solver to the same
// promises on one case.
func (f *fuzzCommand) replayCommand(c fuzz.Case, saved bool) string {
	line := "minsum fuzz --exec " + shell.Quote(f.exec)
	if f.ratio.value != nil {
		line += " --ratio " + shell.Quote(f.ratio.text)
	}
	if len(f.metamorphic) > 0 {
		line += " --metamorphic " + strings.Join(f.metamorphic, ",")
	}
	if time.Duration(f.timeout) != fuzz.DefaultTimeout {
		line += " --timeout " + f.timeout.String()
	}
	if _, existing := resolveOutput(f.save); saved && !isStream(existing) {
		return line + " --replay " + shell.Quote(f.save)
	}
	return shell.Echo(c.String()) + " | " + line + " --replay -"
}

// printField keeps the lines of the text, where [printFacts] would refill them.
func printField(w io.Writer, name, text string) {
	for line := range strings.Lines(text) {
		fmt.Fprintf(w, "%-*s%s\n", factIndent, name, printable(strings.TrimRight(line, "\r\n")))
		name = ""
	}
}
