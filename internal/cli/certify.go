package cli

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/minsum/minsum/internal/report"
	"github.com/minsum/minsum/spec"
)

type certifyCommand struct {
	problem problemFlags
	search  searchFlags
	oracle  oracleFlags
	outputs outputFlags
	ratio   ratioClaim
}

type certifyJSON struct {
	resultJSON
	optimumJSON
	BetterCost   json.Number `json:"better_cost,omitempty"`
	BetterLabels []int       `json:"better_labels,omitempty"`
	RatioVerdict string      `json:"ratio_verdict,omitempty"`
}

func newCertifyCommand() *cobra.Command {
	var c certifyCommand
	cmd := &cobra.Command{
		Use:   "certify FILE LABELS",
		Short: "Prove how good another tool's clustering is",
		Long: `Report the cost of the clustering in LABELS, its proved gap, and a better cost if
one is found. LABELS has one label per row of FILE, with -1 for an outlier, or is
JSON with "labels". Output files describe the given clustering.

With --ratio R, exits with 0 if cost ≤ R × optimum is proved, with 1 if it is
disproved, and with 3 if it is undecided.`,
		Example: `  minsum certify points.csv kmeans.csv -k 3 --penalty 54
  minsum certify points.csv kmeans.csv -k 3 --penalty 54 --ratio 1.05
  my-solver <instance.json | minsum certify instance.json - --z3 --ratio 2`,
		Args: arguments("FILE", "LABELS"),
		RunE: c.run,
	}
	cmd.Flags().SortFlags = false
	c.problem.register(cmd)
	cmd.Flags().Var(&c.ratio, "ratio", "decide whether cost ≤ R × optimum")
	c.oracle.register(cmd)
	c.search.register(cmd, defaultTimeLimit)
	c.outputs.register(cmd)
	return cmd
}

func (c *certifyCommand) run(cmd *cobra.Command, args []string) error {
	if err := cmp.Or(c.oracle.check("--z3"), c.outputs.check(args[0], args[1])); err != nil {
		return err
	}
	p, err := c.problem.read(cmd, args[0])
	if err != nil {
		return err
	}
	labels, err := readLabels(cmd, args[1], p)
	if err != nil {
		return err
	}
	if clusters, _ := (report.Result{Labels: labels}).Members(); len(clusters) > p.data.K {
		return rejected(fmt.Errorf("rejected: the labels form %d clusters, but k is %d; -k %[1]d would allow them", len(clusters), p.data.K))
	}
	ctx, end := c.search.begin(cmd)
	defer end()
	if err := c.problem.settlePenalty(ctx, cmd, p, c.search.options()); err != nil {
		return err
	}
	status := startProgress(cmd.ErrOrStderr(), "searching")
	defer status.stop()
	certificate, a, err := c.assess(ctx, p, labels, status)
	if err == nil && c.oracle.wanted {
		err = c.askOracle(ctx, a, status)
	}
	if err != nil {
		return err
	}
	status.show("writing")
	unwritten := c.outputs.write(p, certificate, a.Result)
	status.stop()
	return cmp.Or(c.print(cmd, p, a), unwritten, c.ratio.exit(a))
}

// assess bounds the optimum, and returns a checked certificate for the labels.
func (c *certifyCommand) assess(ctx context.Context, p *problem, labels []int, status *progress) (*spec.Certificate, *assessment, error) {
	cost, err := p.instance.Cost(labels)
	if err != nil {
		return nil, nil, rejected(err)
	}
	if c.oracle.wanted {
		var cancel context.CancelFunc
		ctx, cancel = partOf(ctx, 4)
		defer cancel()
	}
	found, err := c.searchUntilDecided(ctx, p, labels, cost, status)
	if err != nil {
		return nil, nil, err
	}
	status.show("checking")
	certificate := relabelled(found.strongest, labels, cost)
	result, err := p.accept(certificate)
	if err != nil {
		return nil, nil, err
	}
	a := newAssessment(result)
	a.cutShort = found.cutShort
	return certificate, a, a.offer(found.best.Labels)
}

// findings hold the certificates with the best clustering and with the strongest
// bound, and what cut the search short, if anything did.
type findings struct {
	best, strongest *spec.Certificate
	cutShort        error
}

// searchUntilDecided searches again while --ratio is open, at the gap that would
// close it, since a solver stops at the gap of its own clustering.
func (c *certifyCommand) searchUntilDecided(ctx context.Context, p *problem, labels []int, cost int64, status *progress) (findings, error) {
	var best, strongest *spec.Certificate
	o := c.search.options()
	o.Start = labels
	var threshold int64
	if c.ratio.value != nil {
		threshold = c.ratio.threshold(cost)
	}
	for {
		found, cutShort, err := p.search(ctx, o, status)
		if err != nil {
			return findings{}, err
		}
		if best == nil || found.Cost < best.Cost {
			best = found
		}
		if strongest == nil || found.LowerBound > strongest.LowerBound {
			strongest = found
		}
		if best.Cost < threshold || strongest.LowerBound >= threshold || o.Gap == 0 || cutShort != nil {
			return findings{best, strongest, cutShort}, nil
		}
		// The factor allows for rounding. The same gap again would gain nothing.
		needed := 0.999 * spec.Gap(best.Cost, threshold)
		if needed >= o.Gap {
			needed = 0
		}
		o.Start, o.Gap = best.Labels, needed
	}
}

func (c *certifyCommand) askOracle(ctx context.Context, a *assessment, status *progress) error {
	if c.ratio.verdict(a) == ratioUndecided {
		if err := a.askCheaper(ctx, &c.oracle, c.ratio.threshold(a.Cost), status); err != nil {
			return err
		}
	}
	return a.askOptimum(ctx, &c.oracle, status)
}

func (c *certifyCommand) print(cmd *cobra.Command, p *problem, a *assessment) error {
	keys := certifyJSON{resultJSON: newResultJSON(p, a.Result), optimumJSON: a.optimumJSON(), RatioVerdict: c.ratio.verdict(a)}
	facts := p.resultFacts(a.Result)
	if a.bestCost < a.Cost {
		keys.BetterCost, keys.BetterLabels = amountJSON(a.Result, a.bestCost), p.data.Align(a.best)
		facts = append(facts, fact("Better", "found one that costs %s (--json gives its labels)", a.Decimal(a.bestCost)))
	} else if !a.Optimal() {
		facts = append(facts, report.Fact{Name: "Better", Text: "none found"})
	}
	if c.outputs.json {
		return printJSON(cmd, keys)
	}
	printFacts(cmd.OutOrStdout(), p.facts(), slices.Concat(facts, a.optimumFacts(), a.stopFacts(), c.ratio.facts(a)))
	return nil
}
