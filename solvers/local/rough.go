package local

import (
	"context"

	"github.com/minsum/minsum/solvers/internal/budget"
	"github.com/minsum/minsum/solvers/internal/numeric/cloud"
	"github.com/minsum/minsum/solvers/internal/numeric/kernel"
	"github.com/minsum/minsum/solvers/internal/numeric/parallel"
	"github.com/minsum/minsum/spec"
)

const (
	// leastGain is the share of its price that a move must save, so that the
	// errors of float32 cannot keep a descent going.
	leastGain = 1e-5
	// mostSweeps ends a descent in which the borders only creep.
	mostSweeps = 200
)

// rough is a [state] in float32, for a sample too large to store its weights.
type rough struct {
	objects, labels []int
	columns         *cloud.Columns
	prices          [][]float32 // as in state
	row             []float32
}

// newRough returns nil if it cannot price the places in time.
func (s search) newRough(ctx context.Context, objects, labels []int, threads int) *rough {
	k := min(s.in.K(), len(objects))
	r := &rough{objects: objects, labels: labels, columns: s.cloud.Columns(objects)}
	r.prices, r.row = parallel.Scratch[float32](k+1, r.columns.Stride()), make([]float32, r.columns.Stride())
	w := newWitnesses(s.cloud, objects, labels, k, len(objects))
	rows, sums := parallel.Scratch[float32](threads, len(w.scales)), parallel.Scratch[float32](threads, k+kernel.Width)
	if !budget.ForAll(ctx, threads, r.columns.Stride()/kernel.Width, func(worker, tile int) {
		for t := tile * kernel.Width; t < min((tile+1)*kernel.Width, len(objects)); t++ {
			r.prices[0][t] = float32(float64(s.in.Penalty(objects[t])) * float64(len(objects)) / float64(s.in.N()))
			w.sum(sums[worker], objects[t], rows[worker])
			for c, sum := range sums[worker][:k] {
				r.prices[c+1][t] = sum
			}
		}
	}) {
		return nil
	}
	return r
}

func (r *rough) move(t, to int) {
	r.columns.Fill(r.row, r.objects[t], 0, 1)
	if from := r.labels[t]; from != spec.Outlier {
		kernel.Combine(r.prices[from+1], 1, r.prices[from+1], -1, r.row)
	}
	if r.labels[t] = to; to != spec.Outlier {
		kernel.Combine(r.prices[to+1], 1, r.prices[to+1], 1, r.row)
	}
}

// descend moves single objects while that pays.
func (r *rough) descend(ctx context.Context) {
	for sweep, moved := 0, true; moved && sweep < mostSweeps; sweep++ {
		moved = false
		for t, label := range r.labels {
			// Weights are whole numbers, so a price below a half is an error.
			price := r.prices[label+1][t]
			best, least := label, min(price*(1-leastGain), price*(1+leastGain))-0.5
			for c, prices := range r.prices {
				if prices[t] < least && c-1 != label {
					best, least = c-1, prices[t]
				}
			}
			if best != label {
				if ctx.Err() != nil {
					return
				}
				r.move(t, best)
				moved = true
			}
		}
	}
}

func (r *rough) clustering() clustering {
	var cost float64
	for t, label := range r.labels {
		if price := float64(r.prices[label+1][t]); label == spec.Outlier {
			cost += price
		} else {
			cost += price / 2
		}
	}
	return clustering{objects: r.objects, labels: r.labels, cost: int64(cost)}
}
