package main

import (
	"fmt"
	"io"
	"math"
	"strings"
	"time"

	"github.com/minsum/minsum/tools/internal/cases"
)

const (
	// Below this, a peer's time is mostly the start of its process.
	trivial = 500 * time.Millisecond
	// The MIP solvers compute in floating point, to about this relative error.
	tolerance = 1e-6
)

// row is one case, with an outcome for each peer.
type row struct {
	name     string
	ours     cases.Result
	outcomes []outcome
}

func (r row) ourTime() time.Duration { return r.ours.Solve.Time + r.ours.Verify.Time }

func (r row) bestPeerTime() time.Duration {
	best := r.outcomes[0].time
	for _, o := range r.outcomes {
		best = min(best, o.time)
	}
	return best
}

// speedUp gives minsum no credit for stopping early without a proof.
func (r row) speedUp(limit time.Duration) float64 {
	ours := r.ourTime()
	if !r.ours.Optimal() {
		ours = max(ours, limit)
	}
	return r.bestPeerTime().Seconds() / ours.Seconds()
}

// contradicts reports an optimum outside the interval that minsum has proved.
func (o outcome) contradicts(ours cases.Claim) bool {
	slack := tolerance * ours.Cost
	return o.solved && (math.IsNaN(o.optimum) || o.optimum < ours.LowerBound-slack || o.optimum > ours.Cost+slack)
}

func printHeader(w io.Writer, peers []peer) {
	fmt.Fprint(w, "| Case | n | k | Cost | minsum solve + verify |")
	for _, p := range peers {
		fmt.Fprintf(w, " %s |", p.title)
	}
	fmt.Fprintf(w, " Speed-up |\n|---|%s\n", strings.Repeat("--:|", len(peers)+5))
}

func (r row) print(w io.Writer, limit time.Duration) {
	fmt.Fprintf(w, "| %s | %d | %d | %.12g | %s", r.name, r.ours.N, r.ours.K, r.ours.Cost, seconds(r.ourTime()))
	if !r.ours.Optimal() {
		fmt.Fprintf(w, ", gap %.3g%%", 100*r.ours.Gap)
	}
	anySolved := false
	for _, o := range r.outcomes {
		if anySolved = anySolved || o.solved; o.solved {
			fmt.Fprintf(w, " | %s", seconds(o.time))
		} else {
			fmt.Fprintf(w, " | > %s", seconds(o.time))
		}
	}
	switch {
	case anySolved && r.ours.Optimal():
		fmt.Fprintf(w, " | %.1f× |\n", r.speedUp(limit))
	case anySolved:
		fmt.Fprintf(w, " | < %.1f× |\n", r.speedUp(limit))
	case r.ours.Optimal():
		fmt.Fprintf(w, " | > %.1f× |\n", r.speedUp(limit))
	default:
		fmt.Fprint(w, " | none finished |\n")
	}
}

func printSummary(w io.Writer, rows []row, limit time.Duration) {
	var logarithms float64
	var counted, slower int
	for _, r := range rows {
		if r.bestPeerTime() > trivial {
			logarithms += math.Log(r.speedUp(limit))
			counted++
		}
		if r.speedUp(limit) < 1 {
			slower++
		}
	}
	fmt.Fprintf(w, "\nminsum is slower than the best peer on %d of %d cases. ", slower, len(rows))
	fmt.Fprintf(w, "The best peer needs over %s on %d", seconds(trivial), counted)
	if counted > 0 {
		fmt.Fprintf(w, ", where the geometric mean of the speed-up is %.1f×", math.Exp(logarithms/float64(counted)))
	}
	fmt.Fprintf(w, ". A timeout counts as %s.\n", seconds(limit))
}

func seconds(d time.Duration) string { return fmt.Sprintf("%.3g s", d.Seconds()) }
