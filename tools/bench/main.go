// Command bench runs minsum as a whole process against its speed, memory and
// gap targets, and prints Markdown tables. Run it with "make bench".
package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"regexp"
	"slices"
	"strings"

	"github.com/minsum/minsum/tools/internal/cases"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, os.Args[1:], os.Stdout)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, arguments []string, w io.Writer) (err error) {
	flags := flag.NewFlagSet("bench", flag.ExitOnError)
	data := flags.String("data", "", "the `folder` that holds the public data")
	only := flags.String("only", "", "run the trials whose suite/name matches this regular `expression`")
	program := flags.String("minsum", "minsum", "the `program` to measure")
	if err := flags.Parse(arguments); err != nil {
		return err
	}
	filter, err := regexp.Compile(*only)
	if err != nil {
		return err
	}
	public, err := locatePublic(*data, w)
	if err != nil {
		return err
	}
	folder, err := os.MkdirTemp("", "minsum-bench-")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(folder)) }()
	generated, err := generatedTrials(folder)
	if err != nil {
		return err
	}
	large, err := largeTrials(public.large, folder)
	if err != nil {
		return err
	}
	generated = append(generated, large...)
	var selected []trial
	for _, t := range slices.Concat(publicTrials(public.clusterings, public.hard), ruledTrials(public.ruled), generated) {
		if filter.MatchString(t.suite + "/" + t.Name) {
			selected = append(selected, t)
		}
	}
	matching := func(suite string, all []cases.Case) []cases.Case {
		return slices.DeleteFunc(all, func(c cases.Case) bool { return !filter.MatchString(suite + "/" + c.Name) })
	}
	graphs, signed := matching("max-cut", public.graphs), matching("signed", public.signed)
	var long []cases.Case
	var splits []split
	if *only != "" { // these take a quarter of an hour
		splits = matchingSplits(public.long, filter)
		long = matching("long", public.long)
	}
	if len(selected)+len(graphs)+len(signed)+len(long)+len(splits) == 0 {
		return fmt.Errorf("no trial matches %q", *only)
	}
	minsum := cases.Minsum(*program)
	return errors.Join(
		tabulate(ctx, minsum, selected, w), tabulateGraphs(ctx, minsum, "max-cut", graphs, w), tabulateGraphs(ctx, minsum, "signed", signed, w),
		tabulateGraphs(ctx, minsum, "long", long, w), tabulateSplits(ctx, minsum, splits, w),
	)
}

// publicData is the cases whose files are at hand.
type publicData struct{ clusterings, hard, large, graphs, signed, ruled, long []cases.Case }

func locatePublic(folder string, w io.Writer) (public publicData, err error) {
	if folder == "" {
		fmt.Fprintln(w, "No data folder is named, so only generated data is used. docs/benchmarks.md says where to get the rest.")
		return public, nil
	}
	var missing []string
	locate := func(listed []cases.Case) []cases.Case {
		found, absent, failure := cases.Locate(listed, folder)
		missing, err = append(missing, absent...), cmp.Or(err, failure)
		return found
	}
	public = publicData{
		clusterings: locate(cases.Public()), hard: locate(cases.Hard()), large: locate(cases.Large()), graphs: locate(cases.Graphs()),
		signed: locate(cases.Signed()), ruled: locate(cases.Ruled()), long: locate(cases.Long()),
	}
	if len(missing) > 0 {
		fmt.Fprintf(w, "%s lacks these files, so their cases are skipped: %s.\n", folder, strings.Join(missing, ", "))
	}
	return public, err
}

// tabulate runs one process at a time, and fails if any target is missed.
func tabulate(ctx context.Context, program cases.Minsum, trials []trial, w io.Writer) error {
	failed := 0
	for index, t := range trials {
		if index == 0 || t.suite != trials[index-1].suite {
			fmt.Fprintf(w, "\n%s\n\n", t.suite)
			fmt.Fprintln(w, "| Case | n | k | Cost | Gap | Solve | Verify | Certificate | Memory | Targets |")
			fmt.Fprintln(w, "|---|--:|--:|--:|--:|--:|--:|--:|--:|---|")
		}
		r, err := program.SolveAndVerify(ctx, t.Case, t.flags...)
		if err != nil {
			return fmt.Errorf("%s/%s: %w", t.suite, t.Name, err)
		}
		gap, verdict := fmt.Sprintf("%.3g%%", 100*r.Gap), "met"
		if r.Optimal() {
			gap = "optimal"
		}
		if missed := t.missed(r); len(missed) > 0 {
			failed, verdict = failed+1, "missed: "+strings.Join(missed, ", ")
		}
		fmt.Fprintf(w, "| %s | %d | %d | %.12g | %s | %.2f s | %.2f s | %.2f MB | %.0f MB | %s |\n", t.Name, r.N, r.K, r.Cost, gap,
			r.Solve.Time.Seconds(), r.Verify.Time.Seconds(), float64(r.CertificateBytes)/1e6, float64(memory(r))/1e6, verdict)
	}
	if failed > 0 {
		return fmt.Errorf("%d of %d trials missed a target", failed, len(trials))
	}
	return nil
}
