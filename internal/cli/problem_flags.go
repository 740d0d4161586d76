package cli

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/minsum/minsum"
)

// problemFlags say how a file becomes a problem.
type problemFlags struct {
	options   minsum.ReadOptions
	precision int
	outliers  share
	// rulePlaces has the file and line of each rule that came from one.
	ruleFiles, rulePlaces []string
}

func (f *problemFlags) register(cmd *cobra.Command) {
	flags, o := cmd.Flags(), &f.options
	f.outliers = minsum.DefaultOutliers
	flags.VarP((*clusterCount)(&o.K), "k", "k", "the largest `number` of clusters, or any (default: the file's, or 1)")
	flags.StringVar(&o.Penalty, "penalty", "", "the `cost` of leaving one object out, in units of distance; inf keeps all in")
	flags.StringVar(&o.PenaltyColumn, "penalty-column", "", "take each object's penalty from this `column`")
	flags.Var(&f.outliers, "outliers", "choose a penalty that leaves out about this share")
	f.registerRules(cmd)
	flags.StringVar(&o.Format, "format", "", "the `kind` of file: "+formatNames+" (default: detected)")
	flags.StringVar((*string)(&o.Distance), "distance", "", "the `measure` between points: "+distanceNames+" (default: auto for a table, but euclidean beside a penalty or --standardize)")
	flags.StringSliceVar(&o.Columns, "columns", nil, "use only this `list` of columns, by heading or number from 1")
	flags.StringSliceVar(&o.Ignore, "ignore", nil, "do not use this `list` of columns")
	flags.StringSliceVar(&o.Categories, "categories", nil, "for gower: compare this `list` of columns as words, though they hold numbers")
	flags.Var((*repeated)(&o.Ordinal), "ordinal", "count a column of words by their order, given as `C=low,mid,high`; may be repeated")
	flags.StringSliceVar(&o.Missing, "missing", nil, "take this `list` of words or numbers for gaps too, such as -999")
	flags.StringSliceVar(&o.NotMissing, "not-missing", nil, "take this `list` of words or numbers for values, though they look like gaps; or all")
	flags.BoolVar(&o.Standardize, "standardize", false, "divide each column by its standard deviation")
	flags.Var((*repeated)(&o.SameUnit), "same-unit", "give this `list` of columns one scale, so that they keep their proportions; may be repeated")
	flags.IntVar(&f.precision, "precision", 0, "count in this `number` of decimal places (default: to suit the data)")
	flags.BoolVar(&o.DropMissing, "drop-missing", false, "go on without the rows that lack a value")
	flags.BoolVar(&o.SkipEmptyRows, "skip-empty-rows", false, "take wholly empty rows for spacing, and give them no label")
	flags.StringVar(&o.Hidden, "hidden", "", "what to do with a sheet's hidden rows and columns: `keep|skip` (default: ask)")
	flags.StringVar(&o.Totals, "totals", "", "what to do with rows of totals: `keep|skip` (default: skip those that add up)")
	flags.BoolVar(&o.Similarity, "similarity", false, "read a matrix of similarities: subtract each entry from the diagonal's")
	flags.BoolVar(&o.IgnoreDiagonal, "ignore-diagonal", false, "pass over a placeholder on the diagonal of a matrix")
	flags.StringVar(&o.MissingPairs, "missing-pairs", "", "the `distance` of each pair that has none")
	flags.BoolVar(&o.MetricClosure, "metric-closure", false, "replace each distance by that of the shortest path")
	registerEncoding(cmd, &o.Encoding)
	flags.StringVar(&o.Sheet, "sheet", "", "the workbook's `sheet`, by name or number from 1")
	flags.StringVar(&o.Header, "header", "", "whether a table has headings: `yes|no` (default: detected)")
	flags.StringVar(&o.Delimiter, "delimiter", "", "the `separator`: "+delimiterNames+" or a character (default: detected)")
	flags.StringVar(&o.Decimal, "decimal", "", "the decimal mark: `point|comma` (default: detected)")
	flags.IntVar(&o.Reading, "reading", 0, "read tables by the earlier rules of this `number`, which an old certificate may need")
	completeWith(cmd, "hidden", "keep, skip")
	completeWith(cmd, "totals", "keep, skip")
	completeWith(cmd, "format", formatNames)
	completeWith(cmd, "distance", distanceNames)
	completeWith(cmd, "delimiter", delimiterNames)
	completeWith(cmd, "header", "yes, no")
	completeWith(cmd, "decimal", "point, comma")
}

const (
	formatNames    = "points, matrix, json, tsplib, phylip, arff, instance"
	distanceNames  = "auto, euclidean, manhattan, chebyshev, sqeuclidean, cosine, haversine, gower"
	delimiterNames = "comma, semicolon, tab, space, pipe"
)

func registerEncoding(cmd *cobra.Command, name *string) {
	cmd.Flags().StringVar(name, "encoding", "", "the `name` of the text files' encoding, such as windows-1252 (default: UTF-8, or as a byte order mark says)")
}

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
func (f *problemFlags) resolve(cmd *cobra.Command) (minsum.ReadOptions, error) {
	o := f.options
	// An unset shell variable must not quietly turn into the default.
	for _, flag := range []string{"penalty", "penalty-column", "missing-pairs", "distance", "radius", "weight-column", "min-size", "max-size", "max-outliers", "rules", "rule"} {
		if given := cmd.Flags().Lookup(flag); given.Changed && given.Value.String() == "" {
			return o, fmt.Errorf("--%s is empty", flag)
		}
	}
	if cmd.Flags().Changed("precision") {
		o.Precision = &f.precision
	}
	err := f.readRules(cmd, &o)
	return o, cmp.Or(exclusive(cmd, "penalty", "penalty-column", "outliers"), err)
}

// share returns --outliers if it was given.
func (f *problemFlags) share(cmd *cobra.Command) *float64 {
	if !cmd.Flags().Changed("outliers") {
		return nil
	}
	return new(float64(f.outliers))
}

// read reads a problem and prints the reader's notes.
func (f *problemFlags) read(cmd *cobra.Command, path string) (*minsum.Problem, error) {
	o, err := f.resolve(cmd)
	if err != nil {
		return nil, err
	}
	p, err := minsum.Read(cmd.Context(), source(cmd, path), o)
	if err != nil {
		return nil, f.placeRule(err)
	}
	if cmd.Flags().Changed("standardize") && !o.Standardize && p.Options().Standardize {
		return nil, errors.New("--standardize=false leaves the distance open: --distance euclidean takes the numbers as they are")
	}
	if cmd.Flags().Changed("table") { // this is known before any long work
		if err := p.CheckWritable(); err != nil {
			return nil, fmt.Errorf("--table: %w", err)
		}
	}
	if asJSON, err := cmd.Flags().GetBool("json"); err != nil || asJSON {
		printNotes(cmd, p.Notes()...)
		return p, nil
	}
	for _, note := range p.NoteFacts() { // the summary has the others
		printNotes(cmd, note.Text)
	}
	return p, nil
}
