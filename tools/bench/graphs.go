package main

import (
	"context"
	"fmt"
	"io"
	"time"

	"github.com/minsum/minsum/tools/internal/cases"
)

// The targets on a graph too large to solve.
const (
	maxCutShortfall = 0.003 // below the best known cut
	maxBoundExcess  = 0.001 // above the plain semidefinite bound
)

func graphTimeLimit(c cases.Case) time.Duration {
	if c.SemidefiniteCut > 0 {
		return time.Minute
	}
	return 2 * time.Minute
}

func meetsGraphTargets(c cases.Case, r cases.Cut) bool {
	cut, bound := float64(r.Cut), float64(r.UpperBound)
	if c.SemidefiniteCut == 0 {
		return cut == c.BestKnown && bound == cut && r.Usage.Time <= graphTimeLimit(c)
	}
	return cut >= c.BestKnown*(1-maxCutShortfall) && bound <= c.SemidefiniteCut*(1+maxBoundExcess) && r.Usage.Time <= graphTimeLimit(c)
}

// tabulateGraphs is [tabulate] for max-cut. Its times include the check.
func tabulateGraphs(ctx context.Context, program cases.Minsum, graphs []cases.Case, w io.Writer) error {
	failed := 0
	for index, c := range graphs {
		if index == 0 {
			fmt.Fprint(w, "\nmax-cut\n\n| Graph | Vertices | Edges | Best known | Cut | Bound | Time | Certificate | Targets |\n|---|--:|--:|--:|--:|--:|--:|--:|---|\n")
		}
		r, err := program.MaxCut(ctx, c, "--time-limit", graphTimeLimit(c).String())
		if err != nil {
			return fmt.Errorf("max-cut/%s: %w", c.Name, err)
		}
		verdict := "met"
		if !meetsGraphTargets(c, r) {
			failed, verdict = failed+1, "missed"
		}
		fmt.Fprintf(w, "| %s | %d | %d | %.0f | %d | %d | %.2f s | %.2f MB | %s |\n",
			c.Name, r.Vertices, r.Edges, c.BestKnown, r.Cut, r.UpperBound, r.Usage.Time.Seconds(), float64(r.CertificateBytes)/1e6, verdict)
	}
	if failed > 0 {
		return fmt.Errorf("%d of %d graphs missed a target", failed, len(graphs))
	}
	return nil
}
