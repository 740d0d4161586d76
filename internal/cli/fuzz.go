package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"sync/atomic"
	"time"

	"github.com/spf13/cobra"

	"github.com/minsum/minsum"
	"github.com/minsum/minsum/fuzz"
	"github.com/minsum/minsum/internal/external"
	"github.com/minsum/minsum/internal/shell"
	"github.com/minsum/minsum/spec"
)

// defaultMaxValue is past 32 bits, yet keeps every cost exact in a float64,
// which is the only number that some languages have.
const defaultMaxValue = 1_000_000_000_000

type fuzzCommand struct {
	exec           string
	ratio          ratioClaim
	metamorphic    []string
	domain         fuzz.Domain
	seed           uint64
	cases          int
	limit, timeout timeLimit
	save, replay   string
	oracle         oracleFlags
	json           bool
}

func newFuzzCommand() *cobra.Command {
	f := fuzzCommand{limit: timeLimit(10 * time.Second), timeout: timeLimit(fuzz.DefaultTimeout)}
	cmd := &cobra.Command{
		Use:   "fuzz --exec COMMAND",
		Short: "Look for a small instance that breaks a solver in any language",
		Long: `Run COMMAND in the shell, once for each of many small instances. It reads

  {"k": 1, "weights": [[0,3],[3,0]], "penalties": [5,5]}

on stdin, and prints {"labels": [0,0]}, optionally with "cost". Clusters are
numbered from 0, and -1 is an outlier. Each answer must come in time, be a valid
clustering with an honest cost, and keep the promised ratio to the optimum.

A failure is shrunk, and printed with the optimum and a command that replays it.
Exits with 1 on a counterexample, and with 0 if none was found, which is no proof.`,
		Example: `  minsum fuzz --exec 'python3 solver.py' --ratio 2
  minsum fuzz --exec ./solver --ratio 4/3 -k 3 --metric --counterexample bad.json
  minsum fuzz --exec ./solver --ratio 4/3 --replay bad.json
  minsum fuzz --exec 'minsum solve - --algorithm pd --json' --ratio 1.9`,
		Args: arguments(),
		RunE: f.run,
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&f.exec, "exec", "", "the shell `command` that runs the solver")
	flags.Var(&f.ratio, "ratio", "require cost ≤ R × optimum; 1 requires optimality")
	flags.StringSliceVar(&f.metamorphic, "metamorphic", nil,
		"also require these `properties`: relabelling, scaling, monotone-in-k, monotone-in-penalty")
	flags.IntVarP(&f.domain.K, "k", "k", 1, "the largest `number` of clusters; 0 varies it from 1 to 4")
	flags.BoolVar(&f.domain.Metric, "metric", false, "use only weights that obey the triangle inequality")
	flags.BoolVar(&f.domain.UniformPenalty, "uniform-penalty", false, "give all objects of an instance the same penalty")
	flags.IntVar(&f.domain.MinObjects, "min-objects", 1, "the fewest objects in an instance")
	flags.IntVar(&f.domain.MaxObjects, "max-objects", 0, "the most objects, up to 16 (default 8)")
	flags.Int64Var(&f.domain.MaxValue, "max-value", defaultMaxValue, "the largest weight or penalty; 0 goes as far as 64-bit sums allow")
	flags.Uint64Var(&f.seed, "seed", 0, "pick another sequence of instances")
	flags.IntVar(&f.cases, "cases", 0, "stop after this `number` of instances")
	flags.Var(&f.limit, "time-limit", "start no new instance after this long")
	flags.Var(&f.timeout, "timeout", "count a run of the solver that takes longer as a hang")
	flags.StringVar(&f.save, "counterexample", "", "write the shrunk instance to this JSON `file`")
	flags.StringVar(&f.replay, "replay", "", "test only the instance in this `file` (- for stdin)")
	f.oracle.registerSolver(cmd)
	flags.BoolVar(&f.json, "json", false, "print the result as JSON")
	return cmd
}

func (f *fuzzCommand) run(cmd *cobra.Command, _ []string) error {
	if strings.TrimSpace(f.exec) == "" {
		return usageError(cmd, errors.New("give the solver's command with --exec"))
	}
	f.oracle.wanted = f.oracle.solver.Path != "" // Z3 itself is optional
	if err := cmp.Or(f.oracle.check(""), checkOutputs([]string{f.replay}, f.save)); err != nil {
		return err
	}
	summary, err := f.search(cmd)
	if failure, found := errors.AsType[*fuzz.Counterexample](err); found {
		return f.reportFailure(cmd, summary.Cases, failure)
	}
	interrupted := errors.Is(err, context.Canceled) && summary.Cases > 0
	if err != nil && !interrupted {
		return err
	}
	return f.reportPass(cmd, summary, interrupted)
}

func (f *fuzzCommand) search(cmd *cobra.Command) (fuzz.Summary, error) {
	var saved *spec.Instance
	if f.replay != "" {
		var err error
		if saved, err = readReplay(cmd, f.replay); err != nil {
			return fuzz.Summary{}, err
		}
	}
	ctx, abandon := context.WithCancelCause(context.WithoutCancel(cmd.Context()))
	defer abandon(nil)
	// The cause of an interrupt names its signal, and is no context.Canceled.
	defer context.AfterFunc(cmd.Context(), func() { abandon(context.Canceled) })()
	bar := startProgress(cmd.ErrOrStderr(), "starting the solver")
	defer bar.stop()

	var runs atomic.Int64
	solver := func(ctx context.Context, in *spec.Instance) (*spec.Certificate, error) {
		run := runs.Add(1)
		bar.show(fmt.Sprintf("run %d of the solver", run))
		answer, err := external.Solve(ctx, f.exec, in)
		if run == 1 && errors.Is(err, shell.ErrCannotStart) {
			abandon(err) // a mistyped command is no counterexample
		}
		return answer, err
	}
	if saved == nil {
		return fuzz.Run(ctx, solver, f.options())
	}
	if err := fuzz.Replay(ctx, solver, saved, f.options()); err != nil {
		return fuzz.Summary{}, err
	}
	return fuzz.Summary{Cases: 1}, nil
}

func (f *fuzzCommand) options() fuzz.Options {
	o := fuzz.Options{
		Domain: f.domain, Seed: f.seed, Cases: f.cases, TimeLimit: time.Duration(f.limit), Timeout: time.Duration(f.timeout),
	}
	if f.ratio.value != nil {
		o.Ratio, _ = f.ratio.value.Float64() // the kit recovers the fraction
	}
	for _, name := range f.metamorphic {
		o.Metamorphic = append(o.Metamorphic, fuzz.Property(name))
	}
	return o
}

// readReplay returns an instance in whole numbers, as a solver is given it.
func readReplay(cmd *cobra.Command, path string) (*spec.Instance, error) {
	p, err := minsum.Read(cmd.Context(), source(cmd, path), minsum.ReadOptions{Format: "json"})
	if err != nil {
		return nil, err
	}
	in, err := p.Instance()
	if err != nil {
		return nil, fmt.Errorf(`%s: an instance to replay needs "penalties"`, path)
	}
	if in.Precision() != 0 {
		printNotes(cmd, "the solver is given whole numbers, in units of "+spec.Decimal(1, in.Precision()))
	}
	return spec.New(in.Weights(), in.K(), in.Penalties(), 0)
}
