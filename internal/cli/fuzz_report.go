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
	"github.com/minsum/minsum/internal/process"
)

const (
	// secondOpinionLimit is how long the SMT solver gets to confirm an optimum.
	secondOpinionLimit = 10 * time.Second
	fewInstances       = 100
	// maxEchoBytes keeps a replay line within what a shell takes as one argument.
	maxEchoBytes = 100_000
)

// fuzzJSON holds the keys of every verdict.
type fuzzJSON struct {
	Verdict       string        `json:"verdict"`
	Passed        int           `json:"passed"`
	Undecided     int           `json:"undecided"`
	Flaky         bool          `json:"flaky"`
	Runs          int           `json:"runs"`
	LargestN      int           `json:"largest_n"`
	LargestPassed int           `json:"largest_passed_n"`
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
	Optimum       int64           `json:"optimum"`
	OptimumProved bool            `json:"optimum_proved"`
	OptimalLabels []int           `json:"optimal_labels"`
	Z3            string          `json:"z3"`
	Replay        string          `json:"replay"`
}

func (f *fuzzCommand) keys(verdict string, s fuzz.Summary) fuzzJSON {
	keys := fuzzJSON{
		Verdict: verdict, Passed: s.Cases, Undecided: s.Undecided, Runs: s.Runs,
		LargestN: s.LargestN, LargestPassed: s.LargestPassed, Families: s.Families(),
	}
	if f.expectedRatio.value != nil || f.success.value != nil {
		keys.FalseAlarm = cmp.Or(nearestFloat(f.falseAlarm.value), fuzz.DefaultFalseAlarm)
	}
	return keys
}

func (f *fuzzCommand) reportPass(cmd *cobra.Command, summary fuzz.Summary, interrupted bool) error {
	result, exit := fuzzPassJSON{fuzzJSON: f.keys("passed", summary)}, error(nil)
	if interrupted {
		result.Verdict, exit = "undecided", undecided(errors.New("interrupted"))
	} else if f.unchecked != nil {
		result.Verdict, exit = "undecided", undecided(fmt.Errorf("undecided: %w", f.unchecked))
	} else if summary.Cases == 0 {
		result.Verdict, exit = "undecided", undecided(errors.New("undecided: no instance was decided; --search-time and --runs allow more work on each"))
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
	if f.replay == "" {
		f.printCoverage(cmd.OutOrStdout(), summary, result.FalseAlarm)
	} else if summary.Cases > 0 {
		printField(cmd.OutOrStdout(), "Passed", "the replayed instance")
	}
	if tried := summary.Cases + summary.Undecided; tried < fewInstances && tried != f.cases && f.replay == "" && !f.exec.persistent {
		printNotes(cmd, "that is few instances; --persistent or a longer --time-limit would try more")
	}
	if f.ratio.value == nil && f.expectedRatio.value == nil {
		printNotes(cmd, "without --ratio, an answer of any cost passes")
	}
	return exit
}

func (f *fuzzCommand) printCoverage(out io.Writer, s fuzz.Summary, falseAlarm float64) {
	printField(out, "Passed", fmt.Sprintf("%d instances of seed %d, with no counterexample; this is a test, not a proof", s.Cases, f.seed))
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
	if f.json {
		keys := f.keys("counterexample", summary)
		keys.Flaky = failure.Flaky
		err := printJSON(cmd, fuzzFailureJSON{
			fuzzJSON: keys, Broken: failure.Broken, Detail: failure.Detail,
			Instance: json.RawMessage(failure.Case.String()), CutShort: failure.CutShort, Seed: failure.Seed, Labels: failure.Labels,
			Optimum: failure.Optimum, OptimumProved: !failure.Unproved, OptimalLabels: failure.OptimalLabels, Z3: verdict, Replay: replay,
		})
		return cmp.Or(err, saveErr, rejected(nil))
	}
	out := cmd.OutOrStdout()
	if place := fmt.Sprintf("at instance %d of seed %d", summary.Cases+summary.Undecided+1, f.seed); failure.Flaky {
		fmt.Fprintf(out, "Found a flaky failure %s: it does not always repeat.\n\n", place)
	} else if failure.CutShort {
		fmt.Fprintf(out, "Found a counterexample %s, and shrank it as far as time allowed.\n\n", place)
	} else if f.replay == "" {
		fmt.Fprintf(out, "Found a counterexample %s, and shrank it.\n\n", place)
	}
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
	printField(out, heading, fmt.Sprintf("%v, of cost %d %s", failure.OptimalLabels, failure.Optimum, opinion))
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

// replayCommand returns a shell command that holds the solver to the same
// promises on one case.
func (f *fuzzCommand) replayCommand(failure *fuzz.Counterexample, saved bool) string {
	line := "minsum fuzz " + f.exec.words()
	add := func(flag, value string, given bool) {
		if given && value != "" {
			line += " --" + flag + " " + process.Quote(value)
		}
	}
	add("ratio", f.ratio.text, true)
	add("metamorphic", strings.Join(f.metamorphic, ","), true)
	add("require", strings.Join(f.require, ","), true)
	add("runs", fmt.Sprint(f.runs), f.runs > 0)
	add("seed", fmt.Sprint(f.replaySeed(failure)), f.runs > 0)
	add("expected-ratio", f.expectedRatio.text, true)
	add("success", f.success.text, true)
	add("false-alarm", f.falseAlarm.text, true)
	add("timeout", f.timeout.String(), f.timeout != 0)
	add("search-time", f.searchTime.String(), time.Duration(f.searchTime) != fuzz.DefaultSearchTime)
	if _, existing := resolveOutput(f.save); saved && !isStream(existing) {
		return line + " --replay " + process.Quote(f.save)
	}
	if instance := failure.Case.String(); len(instance) <= maxEchoBytes {
		return process.Echo(instance) + " | " + line + " --replay -"
	}
	return line + " --replay FILE  # which --counterexample FILE would have saved"
}

// printField keeps the lines of the text, where [printFacts] would refill them.
func printField(w io.Writer, name, text string) {
	for line := range strings.Lines(text) {
		fmt.Fprintf(w, "%-*s%s\n", factIndent, name, printable(strings.TrimRight(line, "\r\n")))
		name = ""
	}
}
