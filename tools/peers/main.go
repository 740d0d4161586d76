// Command peers times minsum beside SCIP, HiGHS and Z3, checks that their optima
// agree, and prints a Markdown table. Run it with "make bench-peers".
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"
	"time"

	"github.com/minsum/minsum/tools/internal/cases"
)

// comparison is what every case is run with.
type comparison struct {
	minsum cases.Minsum
	peers  []peer
	limit  time.Duration
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, os.Args[1:], os.Stdout, os.Stderr)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "peers:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, arguments []string, stdout, stderr io.Writer) error {
	flags := flag.NewFlagSet("peers", flag.ExitOnError)
	data := flags.String("data", "", "the `folder` that holds the public data")
	first := flags.Uint("first", 8, "use only this many of the public cases")
	filter := flags.String("only", "", "of those, run the cases whose names match this regular `expression`")
	program := flags.String("minsum", "minsum", "the `program` to measure")
	limit := flags.Duration("time-limit", time.Minute, "the limit for each solver on each case")
	if err := flags.Parse(arguments); err != nil {
		return err
	}
	if *data == "" || *limit <= 0 || flags.NArg() > 0 {
		return errors.New("give only flags, with a -data folder and a positive -time-limit")
	}
	all := cases.Public()
	selected, err := cases.Select(all[:min(uint(len(all)), *first)], *filter)
	if err != nil {
		return err
	}
	selected, missing, err := cases.Locate(selected, *data)
	if err != nil {
		return err
	} else if len(missing) > 0 {
		return fmt.Errorf("%s lacks %s; docs/benchmarks.md says where to get the data", *data, strings.Join(missing, ", "))
	}
	c := comparison{minsum: cases.Minsum(*program), limit: *limit}
	for _, p := range []peer{scip, highs, z3} {
		if p.installed() {
			c.peers = append(c.peers, p)
		} else {
			fmt.Fprintf(stderr, "%s is not on PATH, so it is left out\n", p.program)
		}
	}
	if len(c.peers) == 0 {
		return errors.New("there is nothing to compare with: install conda-forge's scip or highs, or Debian's z3")
	}
	return c.tabulate(ctx, selected, stdout)
}

func (c comparison) tabulate(ctx context.Context, selected []cases.Case, w io.Writer) error {
	printHeader(w, c.peers)
	var rows []row
	for _, problem := range selected {
		r, err := c.measure(ctx, problem)
		if err != nil {
			return fmt.Errorf("%s: %w", problem.Name, err)
		}
		r.print(w, c.limit)
		rows = append(rows, r)
	}
	printSummary(w, rows, c.limit)
	return nil
}

// measure runs one process at a time. Writing a peer's model is not timed.
func (c comparison) measure(ctx context.Context, problem cases.Case) (row, error) {
	ours, err := c.minsum.SolveAndVerify(ctx, problem, "--gap", "0", "--time-limit", c.limit.String())
	if err != nil {
		return row{}, err
	}
	r := row{name: problem.Name, ours: ours}
	for _, p := range c.peers {
		model, err := c.minsum.Export(ctx, problem, string(p.format))
		if err != nil {
			return row{}, err
		}
		theirs, err := p.solve(ctx, model, c.limit)
		if err != nil {
			return row{}, err
		}
		if theirs.contradicts(ours.Claim) {
			return row{}, fmt.Errorf("%s reports the optimum %v, but minsum has proved it to be from %v to %v",
				p.title, theirs.optimum, ours.LowerBound, ours.Cost)
		}
		r.outcomes = append(r.outcomes, theirs)
	}
	return r, nil
}
