package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"time"

	"github.com/minsum/minsum/tools/internal/cases"
)

// The targets on a graph too large to solve.
const (
	maxCutShortfall = 0.003 // below the best known cut
	maxBoundExcess  = 0.001 // above the plain semidefinite bound
)

// maxSearchMemory holds for a search of any length.
const maxSearchMemory = 2e9

// publishedPlace is the last decimal place of a published optimum.
const publishedPlace = 1e-4

// graphTimeLimit lets a case run past its target, to show by how much it misses.
func graphTimeLimit(c cases.Case) time.Duration {
	if c.SemidefiniteCut > 0 {
		return time.Minute
	}
	return max(2*time.Minute, 2*c.TargetTime)
}

func meetsGraphTargets(c cases.Case, r cases.Reduced) bool {
	inTime := r.Usage.Time <= cmp.Or(c.TargetTime, graphTimeLimit(c)) && r.Usage.Memory <= maxSearchMemory
	if c.SemidefiniteCut == 0 {
		return math.Abs(r.Value-c.BestKnown) <= publishedPlace/2 && r.Status == "decided" && inTime
	}
	return r.Value >= c.BestKnown*(1-maxCutShortfall) && r.Bound <= c.SemidefiniteCut*(1+maxBoundExcess) && inTime
}

// tabulateGraphs is [tabulate] for minsum reduce. Its times include the check.
func tabulateGraphs(ctx context.Context, program cases.Minsum, suite string, graphs []cases.Case, w io.Writer) error {
	failed := 0
	for index, c := range graphs {
		if index == 0 {
			fmt.Fprintf(w, "\n%s\n\n| Case | Problem | Vertices | Edges | Best known | Value | Bound | Time | Certificate | Memory | Targets |\n", suite)
			fmt.Fprintln(w, "|---|---|--:|--:|--:|--:|--:|--:|--:|--:|---|")
		}
		r, err := program.Reduce(ctx, c, "--time-limit", graphTimeLimit(c).String())
		if err != nil {
			return fmt.Errorf("%s/%s: %w", suite, c.Name, err)
		}
		verdict := "met"
		if !meetsGraphTargets(c, r) {
			failed, verdict = failed+1, "missed"
		}
		fmt.Fprintf(w, "| %s | %s | %d | %d | %.9g | %.9g | %.9g | %.2f s | %.2f MB | %.0f MB | %s |\n",
			c.Name, c.Problem, r.Vertices, r.Edges, c.BestKnown, r.Value, r.Bound, r.Usage.Time.Seconds(), float64(r.CertificateBytes)/1e6, float64(r.Usage.Memory)/1e6, verdict)
	}
	if failed > 0 {
		return fmt.Errorf("%s: %d of %d cases missed a target", suite, failed, len(graphs))
	}
	return nil
}
