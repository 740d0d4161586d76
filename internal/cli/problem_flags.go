package cli

import (
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/minsum/minsum/solvers"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/spec/format"
)

const defaultOutliers = 0.05

// problemFlags say how a file becomes a problem. A command calls register, then
// read, then settlePenalty.
type problemFlags struct {
	options   format.Options
	precision int
	outliers  share
}

func (f *problemFlags) register(cmd *cobra.Command) {
	flags, o := cmd.Flags(), &f.options
	f.outliers = defaultOutliers
	flags.IntVarP(&o.K, "k", "k", 0, "the largest `number` of clusters (default: the file's, or 1)")
	flags.StringVar(&o.Penalty, "penalty", "", "the `cost` of leaving one object out, in units of distance")
	flags.StringVar(&o.PenaltyColumn, "penalty-column", "", "take each object's penalty from this `column`")
	flags.Var(&f.outliers, "outliers", "choose a penalty that leaves out about this share")
	flags.StringVar(&o.Format, "format", "", "the `kind` of file: "+formatNames+" (default: detected)")
	flags.StringVar((*string)(&o.Distance), "distance", "", "the `metric` between points: "+distanceNames+" (default euclidean)")
	flags.StringSliceVar(&o.Columns, "columns", nil, "use only this `list` of columns, by heading or number from 1")
	flags.StringSliceVar(&o.Ignore, "ignore", nil, "do not use this `list` of columns")
	flags.BoolVar(&o.Standardize, "standardize", false, "divide each column by its standard deviation")
	flags.IntVar(&f.precision, "precision", 0, "count in this `number` of decimal places (default: to suit the data)")
	flags.BoolVar(&o.DropMissing, "drop-missing", false, "go on without the rows that lack a value")
	flags.BoolVar(&o.MetricClosure, "metric-closure", false, "replace each distance by that of the shortest path")
	flags.StringVar(&o.Header, "header", "", "whether a table has headings: `yes|no` (default: detected)")
	flags.StringVar(&o.Delimiter, "delimiter", "", "the `separator`: "+delimiterNames+" or a character (default: detected)")
	flags.StringVar(&o.Decimal, "decimal", "", "the decimal mark: `point|comma` (default: detected)")
	completeWith(cmd, "format", formatNames)
	completeWith(cmd, "distance", distanceNames)
	completeWith(cmd, "delimiter", delimiterNames)
	completeWith(cmd, "header", "yes, no")
	completeWith(cmd, "decimal", "point, comma")
}

const (
	formatNames    = "points, matrix, json, tsplib, phylip, arff"
	distanceNames  = "euclidean, manhattan, chebyshev"
	delimiterNames = "comma, semicolon, tab, space, pipe"
)

// completeWith offers a flag's values, listed as in its help, to the shell.
func completeWith(cmd *cobra.Command, flag, values string) {
	choices := cobra.FixedCompletions(strings.Split(values, ", "), cobra.ShellCompDirectiveNoFileComp)
	if err := cmd.RegisterFlagCompletionFunc(flag, choices); err != nil {
		panic(err) // the flag's name is misspelt
	}
}

// exclusive refuses more than one of the flags.
func exclusive(cmd *cobra.Command, flags ...string) error {
	var given []string
	for _, flag := range flags {
		if cmd.Flags().Changed(flag) {
			given = append(given, "--"+flag)
		}
	}
	if len(given) > 1 {
		return fmt.Errorf("give only one of %s", strings.Join(given, " and "))
	}
	return nil
}

// resolve checks the flags, and returns them as options for reading.
func (f *problemFlags) resolve(cmd *cobra.Command) (format.Options, error) {
	o := f.options
	if cmd.Flags().Changed("k") && o.K < 1 {
		return o, fmt.Errorf("k is %d, but must be at least 1", o.K)
	}
	// An unset shell variable must not quietly turn into the default.
	for _, flag := range []string{"penalty", "penalty-column"} {
		if given := cmd.Flags().Lookup(flag); given.Changed && given.Value.String() == "" {
			return o, fmt.Errorf("--%s is empty", flag)
		}
	}
	if cmd.Flags().Changed("precision") {
		o.Precision = &f.precision
	}
	return o, exclusive(cmd, "penalty", "penalty-column", "outliers")
}

// read reads a problem and prints the reader's notes. It has no instance yet.
func (f *problemFlags) read(cmd *cobra.Command, path string) (*problem, error) {
	o, err := f.resolve(cmd)
	if err != nil {
		return nil, err
	}
	p, err := readProblem(cmd, path, o)
	if err != nil {
		return nil, err
	}
	notes := p.data.Notes
	if asJSON, err := cmd.Flags().GetBool("json"); err == nil && !asJSON {
		notes = p.notesBeyondFacts()
	}
	for _, note := range notes {
		fmt.Fprintln(cmd.ErrOrStderr(), "note:", printable(note))
	}
	return p, nil
}

func readProblem(cmd *cobra.Command, path string, o format.Options) (*problem, error) {
	return readInput(cmd, path, func(r io.Reader, name string) (*problem, error) {
		data, err := format.Read(cmd.Context(), r, name, o)
		return &problem{source: name, data: data}, err
	})
}

func (f *problemFlags) searchesPenalty(cmd *cobra.Command, p *problem) bool {
	return p.data.Weights.N() > 0 && (p.data.Penalties == nil || cmd.Flags().Changed("outliers"))
}

// settlePenalty gives the problem its instance. If it needs a penalty, the
// search for one takes at most a sixth of the time left.
func (f *problemFlags) settlePenalty(ctx context.Context, cmd *cobra.Command, p *problem, o solvers.Options) error {
	if f.searchesPenalty(cmd, p) {
		ctx, cancel := partOf(ctx, 6)
		defer cancel()
		status := startProgress(cmd.ErrOrStderr(), "choosing a penalty")
		penalty, err := f.choosePenalty(ctx, p.data.Weights, p.data.K, o)
		status.stop()
		if err != nil {
			return fmt.Errorf("%s: choosing a penalty: %w", p.source, err)
		}
		p.data, p.outliersAsked = p.data.WithPenalty(penalty), f.outliers.String()
	}
	return p.instantiate()
}

// choosePenalty finds a penalty for --outliers that is short enough to retype.
func (f *problemFlags) choosePenalty(ctx context.Context, weights *spec.Weights, k int, o solvers.Options) (int64, error) {
	penalty, err := solvers.PenaltyFor(ctx, weights, k, float64(f.outliers), o)
	if short := roundedUp(penalty, 10_000); short <= (spec.MaxTotal-weights.Total())/int64(max(1, weights.N())) {
		return short, err
	}
	return penalty, err
}

// roundedUp keeps the leading digits of a number that stay below a power of ten.
func roundedUp(number, power int64) int64 {
	scale := int64(1)
	for number/scale >= power {
		scale *= 10
	}
	return (number + scale - 1) / scale * scale
}
