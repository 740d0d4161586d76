package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"github.com/spf13/cobra"

	"github.com/minsum/minsum"
	"github.com/minsum/minsum/fuzz"
	"github.com/minsum/minsum/spec"
)

// defaultMaxValue is past 32 bits, yet keeps every cost exact in a float64,
// which is the only number that some languages have.
const defaultMaxValue = 1_000_000_000_000

type fuzzCommand struct {
	exec                        execFlags
	ratio, expectedRatio        ratioClaim
	success, falseAlarm         chance
	metamorphic, require, rules []string
	domain                      fuzz.Domain
	seed                        uint64
	cases, runs                 int
	limit, timeout, searchTime  timeLimit
	climb                       bool
	objective                   string
	save                        string
	replay                      []string
	replayed                    []replayJSON
	junit                       junitFlag
	oracle                      oracleFlags
	json                        bool
	// unchecked names the keys of the answers that could not be checked.
	unchecked error
}

func newFuzzCommand() *cobra.Command {
	f := fuzzCommand{searchTime: timeLimit(fuzz.DefaultSearchTime)}
	cmd := &cobra.Command{
		Use:   "fuzz --exec COMMAND",
		Short: "Look for a small instance that breaks a solver in any language",
		Long: `Run COMMAND in the shell, once for each of many instances. It reads

  {"k": 1, "weights": [[0,3],[3,0]], "penalties": [5,5]}

on stdin, and prints {"labels": [0,0]}. Clusters are numbered from 0, and -1 is an
outlier. Each answer must come in time, be a valid clustering, and keep the
promised ratio to the optimum. Any other claim that it makes is checked too, such
as "cost", "lower_bound", "z", "y" or a certificate's proof.

A failure is shrunk, and printed with the optimum and a command that replays it.
Exits with 1 on a counterexample, with 0 if none was found, which is no proof, and
with 3 if fewer than 100 instances were decided or
an answer has an unknown key.`,
		Example: `  minsum fuzz --exec 'python3 solver.py' --ratio 2
  minsum fuzz --exec ./solver --ratio 4/3 -k 3 --metric --counterexample bad.json
  minsum fuzz --exec ./solver --ratio 4/3 --replay bad.json
  minsum fuzz --exec ./solver --ratio 2 --max-objects 2000 --persistent
  minsum fuzz --exec ./solver --ratio 1 -k 0 --signed --rules masses,max-size
  minsum fuzz --exec ./solver --runs 50 --expected-ratio 3/2
  minsum fuzz --exec 'minsum solve - --algorithm pd --json' --ratio 1.9`,
		Args: arguments(),
		RunE: f.run,
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	f.exec.register(cmd, "solver", "the labels")
	flags.Var(&f.ratio, "ratio", "require cost ≤ R × optimum; 1 requires optimality")
	flags.StringSliceVar(&f.metamorphic, "metamorphic", nil,
		"also require these `properties`: relabelling, scaling, monotone-in-k, monotone-in-penalty")
	registerRequire(cmd, &f.require)
	flags.IntVar(&f.runs, "runs", 0, "run a randomised solver this `number` of times on each instance, each with a \"seed\"")
	flags.Var(&f.expectedRatio, "expected-ratio", "with --runs, require a mean cost ≤ R × optimum")
	flags.Var(&f.success, "success", "with --runs, require --ratio only with this chance")
	flags.Var(&f.falseAlarm, "false-alarm", fmt.Sprintf("the most that the chance of a false alarm about those two may be, in all (default %v)", fuzz.DefaultFalseAlarm))
	flags.BoolVar(&f.climb, "climb", false, "only climb towards the worst ratio, and shrink the worst instance")
	flags.StringVar(&f.objective, "objective", "", "climb towards the highest value of this `key` of the answer")
	flags.IntVarP(&f.domain.K, "k", "k", 1, "the largest `number` of clusters; 0 varies it from 1 to 4")
	flags.BoolVar(&f.domain.Metric, "metric", false, "use only weights that obey the triangle inequality")
	flags.BoolVar(&f.domain.UniformPenalty, "uniform-penalty", false, "give all objects of an instance the same penalty")
	flags.BoolVar(&f.domain.Signed, "signed", false, "also use negative weights and penalties")
	flags.StringSliceVar(&f.rules, "rules", nil, "also use these `kinds` of rule: all, or any of "+strings.Trim(fmt.Sprint(fuzz.AllRules()), "[]"))
	flags.BoolVar(&f.domain.Infeasible, "infeasible", false, `also use rules that nothing obeys, to be answered with {"status": "infeasible"}`)
	flags.IntVar(&f.domain.MinObjects, "min-objects", 1, "the fewest objects in an instance")
	flags.IntVar(&f.domain.MaxObjects, "max-objects", 0, "the most objects, up to 2000 (default 8, and up to 257 if the solver is fast enough)")
	flags.Int64Var(&f.domain.MaxValue, "max-value", defaultMaxValue, "the largest weight or penalty; 0 goes as far as 64-bit sums allow")
	flags.Uint64Var(&f.seed, "seed", 0, "pick another sequence of instances")
	flags.IntVar(&f.cases, "cases", 0, "try this `number` of instances")
	flags.Var(&f.limit, "time-limit", "start no new instance after this long (default: none with --cases, or else 10s and more for a slow solver)")
	flags.Lookup("time-limit").DefValue = ""
	flags.Var(&f.timeout, "timeout", "count a run of the solver that takes longer as a hang (default 5s, and more for a large instance)")
	flags.Lookup("timeout").DefValue = ""
	flags.Var(&f.searchTime, "search-time", "search for the optimum of an instance of over 16 objects for this long")
	flags.StringVar(&f.save, "counterexample", "", "write the shrunk instance to this JSON `file`")
	flags.StringArrayVar(&f.replay, "replay", nil, "test only the instances in this `file` or folder (- for stdin); may be repeated")
	f.junit.register(cmd, &f.exec.line)
	f.oracle.registerSolver(cmd)
	flags.BoolVar(&f.json, "json", false, "print the result as JSON")
	return cmd
}

// Given no limit, a search runs for a time, and on to a count if the solver is slow.
const (
	usualTime, usualCases = 10 * time.Second, 600
	// randomisedTime allows for the many runs that each instance takes.
	randomisedTime = 30 * time.Second
)

func (f *fuzzCommand) run(cmd *cobra.Command, _ []string) error {
	f.oracle.wanted = f.oracle.solver.Path != "" // Z3 itself is optional
	files, err := listReplays(f.replay)
	if err := cmp.Or(f.exec.check(cmd), f.oracle.check(""), err, checkOutputs(files, f.save, f.junit.path)); err != nil {
		return err
	}
	if f.climb = f.climb || f.objective != ""; f.climb && files != nil {
		return usageError(cmd, errors.New("--replay tests saved instances, and does not climb"))
	}
	for _, file := range files {
		in, err := readReplay(cmd, file)
		if err != nil {
			return err
		}
		f.replayed = append(f.replayed, replayJSON{File: file, Verdict: "undecided", instance: in})
	}
	summary, err := f.search(cmd)
	if failure, found := errors.AsType[*fuzz.Counterexample](err); found {
		return f.reportFailure(cmd, summary, failure)
	}
	interrupted := errors.Is(err, context.Canceled) && summary.Cases+summary.Undecided > 0
	if err != nil && !interrupted && !errors.Is(err, fuzz.ErrUndecided) {
		return err
	}
	return f.reportPass(cmd, summary, err)
}

func (f *fuzzCommand) search(cmd *cobra.Command) (summary fuzz.Summary, err error) {
	tested := f.exec.begin(cmd)
	defer tested.end()
	defer func() { f.unchecked = tested.Unchecked() }()
	var runs atomic.Int64
	solve := tested.Solver(f.objective, f.exec.ignored.IgnoreClaims)
	solver := func(ctx context.Context, in *spec.Instance) (*spec.Certificate, error) {
		tested.bar.show(fmt.Sprintf("run %d of the solver", runs.Add(1)))
		answer, err := solve(ctx, in)
		tested.started(err)
		return answer, err
	}
	switch {
	case f.replayed != nil:
		summary, err = f.replayAll(tested.ctx, solver)
		summary.Runs = int(runs.Load())
		return summary, err
	case f.climb:
		summary, err = fuzz.Climb(tested.ctx, solver, f.options())
	default:
		summary, err = fuzz.Run(tested.ctx, solver, f.options())
	}
	if failure, found := errors.AsType[*fuzz.Counterexample](err); found && f.exec.persistent && failure.Broken != fuzz.Hang && !isStatistical(failure) {
		// A fault that earlier instances left behind would not show in a replay.
		tested.Close()
		o := f.options()
		o.Seed = f.replaySeed(failure)
		failure.Flaky = failure.Flaky || fuzz.Replay(tested.ctx, solver, failure.Case.Instance, o) == nil
	}
	return summary, err
}

func isStatistical(failure *fuzz.Counterexample) bool {
	return failure.Broken == fuzz.ExpectedRatio || failure.Broken == fuzz.Success
}

func (f *fuzzCommand) replaySeed(failure *fuzz.Counterexample) uint64 {
	return *cmp.Or(failure.Seed, &f.seed)
}

func (f *fuzzCommand) options() fuzz.Options {
	o := fuzz.Options{
		Domain: f.domain, Seed: f.seed, Cases: f.cases,
		TimeLimit: time.Duration(f.limit), Timeout: time.Duration(f.timeout), SearchTime: time.Duration(f.searchTime),
		Metamorphic: named[fuzz.Property](f.metamorphic), Require: named[minsum.LPProperty](f.require),
		Ratio: nearestFloat(f.ratio.value), ExpectedRatio: nearestFloat(f.expectedRatio.value),
		Runs: f.runs, Success: nearestFloat(f.success.value), FalseAlarm: nearestFloat(f.falseAlarm.value),
	}
	if o.Domain.Rules = named[fuzz.Rule](f.rules); slices.Equal(f.rules, []string{"all"}) {
		o.Domain.Rules = fuzz.AllRules()
	}
	switch {
	case f.limit != 0 || f.cases != 0:
	case f.runs > 1:
		o.TimeLimit, o.MinCases = randomisedTime, fuzz.EnoughCases
	default:
		o.TimeLimit, o.MinCases = usualTime, usualCases
	}
	if f.objective != "" {
		o.Objective = func(run fuzz.Outcome) float64 { return run.Claims.Score }
	}
	return o
}

// nearestFloat gives 0 for no number. The kit recovers the fraction.
func nearestFloat(number *big.Rat) float64 {
	float, _ := cmp.Or(number, new(big.Rat)).Float64()
	return float
}

// chance is a flag for a probability above 0, held exactly.
type chance struct {
	text  string
	value *big.Rat // nil if it is not given
}

func (c *chance) Type() string { return "P" }

func (c *chance) String() string { return c.text }

func (c *chance) Set(text string) error {
	number, percent := strings.CutSuffix(text, "%")
	value, ok := exactNumber(number)
	if ok && percent {
		value.Quo(value, big.NewRat(100, 1))
	}
	if !ok || nearestFloat(value) == 0 || value.Cmp(big.NewRat(1, 1)) > 0 {
		return errors.New("give a chance above 0 and at most 1, such as 0.9, 2/3 or 90%")
	}
	c.text, c.value = text, value
	return nil
}
