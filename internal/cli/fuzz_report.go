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
)

// secondOpinionLimit is how long the SMT solver gets to confirm an optimum.
const secondOpinionLimit = 10 * time.Second

// fuzzJSON holds the keys of every verdict.
type fuzzJSON struct {
	Verdict       string        `json:"verdict"`
	Passed        int           `json:"passed"`
	Undecided     int           `json:"undecided"`
	Flaky         bool          `json:"flaky"`
	Runs          int           `json:"runs"`
	LargestN      int           `json:"largest_n"`
	LargestPassed int           `json:"largest_passed_n"`
	GaveUpAt      int           `json:"gave_up_at_n,omitempty"`
	Replayed      []replayJSON  `json:"replayed,omitempty"`
	Families      []fuzz.Family `json:"families,omitempty"`
	FalseAlarm    float64       `json:"false_alarm,omitempty"`
}

type fuzzPassJSON struct {
	fuzzJSON
	WorstRatio     float64         `json:"worst_ratio,omitempty"`
	WorstObjective *float64        `json:"worst_objective,omitempty"`
	WorstInstance  json.RawMessage `json:"worst_instance,omitempty"`
}

type fuzzFailureJSON struct {
	fuzzJSON
	Broken        fuzz.Property   `json:"broken"`
	Detail        string          `json:"detail"`
	Instance      json.RawMessage `json:"instance"`
	CutShort      bool            `json:"shrinking_cut_short"`
	Seed          *uint64         `json:"seed,omitempty"`
	Labels        []int           `json:"labels,omitzero"`
	Optimum       *int64          `json:"optimum"`
	OptimumProved bool            `json:"optimum_proved"`
	OptimalLabels []int           `json:"optimal_labels"`
	Z3            string          `json:"z3"`
	Replay        string          `json:"replay"`
}

func (f *fuzzCommand) keys(verdict string, s fuzz.Summary) fuzzJSON {
	keys := fuzzJSON{
		Verdict: verdict, Passed: s.Cases, Undecided: s.Undecided, Runs: s.Runs,
		LargestN: s.LargestN, LargestPassed: s.LargestPassed, Families: s.Families(), GaveUpAt: s.GaveUpAt, Replayed: f.replayed,
	}
	if f.expectedRatio.value != nil || f.success.value != nil {
		keys.FalseAlarm = cmp.Or(nearestFloat(f.falseAlarm.value), fuzz.DefaultFalseAlarm)
	}
	return keys
}

func (f *fuzzCommand) reportPass(cmd *cobra.Command, summary fuzz.Summary, open error) error {
	result, exit := fuzzPassJSON{fuzzJSON: f.keys("passed", summary)}, error(nil)
	switch {
	case errors.Is(open, context.Canceled):
		exit = undecided(errors.New("interrupted"))
	case f.unchecked != nil:
		exit = undecided(fmt.Errorf("undecided: %w", f.unchecked))
	case open != nil:
		exit = undecided(fmt.Errorf("%w\n--persistent or a longer --time-limit tries more instances, and --search-time or --runs allows more work on each", open))
	}
	if exit != nil {
		result.Verdict = "undecided"
	}
	if !math.IsInf(summary.WorstRatio, 0) {
		result.WorstRatio = summary.WorstRatio
	}
	if f.objective != "" && !math.IsInf(summary.WorstScore, 0) {
		result.WorstObjective = &summary.WorstScore
	}
	if f.climb {
		result.WorstInstance = json.RawMessage(summary.Worst.String())
	}
	if f.json {
		return cmp.Or(printJSON(cmd, result), exit)
	}
	if f.printReplays(cmd); f.replayed == nil {
		f.printCoverage(cmd.OutOrStdout(), passHeading(exit), summary, result.FalseAlarm)
	}
	if f.ratio.value == nil && f.expectedRatio.value == nil {
		printNotes(cmd, "without --ratio, an answer of any cost passes")
	}
	return exit
}

func (f *fuzzCommand) printCoverage(out io.Writer, heading string, s fuzz.Summary, falseAlarm float64) {
	printField(out, heading, fmt.Sprintf("%d instances of seed %d, with no counterexample; this is a test, not a proof", s.Cases, f.seed))
	if s.GaveUpAt > 0 {
		printField(out, "Too slow", fmt.Sprintf("at %d objects, so later instances were smaller; with --max-objects that is a failure", s.GaveUpAt))
	}
	if s.Undecided > 0 {
		printField(out, "Undecided", fmt.Sprintf("%d more, on which a promise was neither confirmed nor refuted", s.Undecided))
	}
	printFacts(out, []minsum.Fact{fact("Covered", "up to %d objects, and passed up to %d, in %d runs; families: %s",
		s.LargestN, s.LargestPassed, s.Runs, strings.Trim(fmt.Sprint(s.Families()), "[]"))})
	if falseAlarm != 0 {
		printField(out, "False alarms", fmt.Sprintf("had a chance of at most %v in all", falseAlarm))
	}
	switch {
	case f.objective != "":
		printField(out, "Worst", fmt.Sprintf("%s = %.6g", f.objective, s.WorstScore))
	case math.IsInf(s.WorstRatio, 0):
		printField(out, "Worst", "infinite: a positive cost where the optimum is 0")
	default:
		printField(out, "Worst", fmt.Sprintf("%.6g times the optimum", s.WorstRatio))
	}
	if s.WorstRatio > 1 || f.climb {
		printField(out, "Instance", inBrief(s.Worst))
	}
}

func inBrief(c fuzz.Case) string {
	if c.N() <= fuzz.MaxObjects {
		return c.String()
	}
	return fmt.Sprintf("%d objects: %.60s...", c.N(), c)
}

func (f *fuzzCommand) reportFailure(cmd *cobra.Command, summary fuzz.Summary, failure *fuzz.Counterexample) error {
	saveErr := writeFile(f.save, func(w io.Writer) error { return writeInstanceJSON(w, failure.Case.Instance) })
	verdict, opinion := f.secondOpinion(cmd.Context(), failure)
	replay := f.replayCommand(failure, f.save != "" && saveErr == nil)
	if failure.Broken == fuzz.Hang {
		f.exec.hangAdvice(cmd)
	}
	if failure.Case.N() > fuzz.MaxObjects && f.domain.MaxObjects == 0 && f.replayed == nil {
		printNotes(cmd, "if the solver is meant only for small instances, give --max-objects")
	}
	if f.json {
		keys := f.keys("counterexample", summary)
		keys.Flaky = failure.Flaky
		optimum := &failure.Optimum
		if failure.OptimalLabels == nil {
			optimum = nil
		}
		err := printJSON(cmd, fuzzFailureJSON{
			fuzzJSON: keys, Broken: failure.Broken, Detail: failure.Detail,
			Instance: json.RawMessage(failure.Case.String()), CutShort: failure.CutShort, Seed: failure.Seed, Labels: failure.Labels,
			Optimum: optimum, OptimumProved: !failure.Unproved, OptimalLabels: failure.OptimalLabels, Z3: verdict, Replay: replay,
		})
		return cmp.Or(err, saveErr, rejected(nil))
	}
	out := cmd.OutOrStdout()
	if place := fmt.Sprintf("at instance %d of seed %d", summary.Cases+summary.Undecided+1, f.seed); failure.Flaky {
		fmt.Fprintf(out, "Found a flaky failure %s: it does not always repeat.\n\n", place)
	} else if failure.CutShort {
		fmt.Fprintf(out, "Found a counterexample %s, and shrank it as far as time allowed.\n\n", place)
	} else if f.replayed == nil {
		fmt.Fprintf(out, "Found a counterexample %s, and shrank it.\n\n", place)
	}
	f.printReplays(cmd)
	printField(out, "Broken", fmt.Sprintf("%s: %s", failure.Broken, failure.Detail))
	printField(out, "Instance", inBrief(failure.Case))
	if failure.Seed != nil && !isStatistical(failure) {
		printField(out, "Seed", fmt.Sprint(*failure.Seed))
	}
	if failure.Labels != nil {
		printField(out, "Answer", fmt.Sprint(failure.Labels))
	}
	heading := "Optimum"
	if failure.Unproved {
		heading = "Cheapest"
	}
	best := fmt.Sprintf("%v, of cost %d", failure.OptimalLabels, failure.Optimum)
	if failure.OptimalLabels == nil {
		best = "no clustering that obeys the rules,"
	}
	printField(out, heading, best+" "+opinion)
	// Escaping or indenting the user's own command would change what it runs.
	fmt.Fprintf(out, "%-*s%s\n", factIndent, "Replay", replay)
	return cmp.Or(saveErr, rejected(nil))
}

// secondOpinion asks the SMT solver for anything cheaper than the optimum. The
// counterexample does not rest on it, as its cheaper clustering is in hand.
func (f *fuzzCommand) secondOpinion(ctx context.Context, failure *fuzz.Counterexample) (verdict, text string) {
	if failure.Unproved {
		return "skipped", "by a search; it may not be the optimum"
	} else if failure.Case.N() > fuzz.MaxObjects {
		return "skipped", "by a checked proof"
	}
	ctx, cancel := context.WithTimeout(ctx, secondOpinionLimit)
	defer cancel()
	labels, found, err := f.oracle.solver.Cheaper(ctx, failure.Case.Instance, failure.Optimum)
	switch {
	case errors.Is(err, minsum.ErrNoOracle):
		return "missing", "by enumeration; install Z3 for a second opinion"
	case err != nil:
		return "undecided", "by enumeration; " + f.oracle.solver.String() + " left it undecided"
	case found:
		return "refuted", fmt.Sprintf("by enumeration; but %s finds %v cheaper, which is a bug in minsum", f.oracle.solver.String(), labels)
	}
	return "confirmed", "by enumeration; confirmed by " + f.oracle.solver.String()
}

// printField keeps the lines of the text, where [printFacts] would refill them.
func printField(w io.Writer, name, text string) {
	for line := range strings.Lines(text) {
		fmt.Fprintf(w, "%-*s%s\n", factIndent, name, printable(strings.TrimRight(line, "\r\n")))
		name = ""
	}
}

// passHeading keeps "Passed" for a run that exits with 0.
func passHeading(exit error) string {
	if exit != nil {
		return "Decided"
	}
	return "Passed"
}
