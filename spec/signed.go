package spec

import (
	"context"
	"math/big"
	"runtime"
	"sync"
	"sync/atomic"
)

// adjusted returns the weights m(i)·m(j)·(w − radius). They count as no points,
// so that nothing takes them for distances.
func (w *Weights) adjusted(radius int64, masses []int64) (*Weights, error) {
	if radius == 0 && len(masses) == 0 {
		return w, nil
	}
	heaviest := int64(1)
	for _, mass := range masses {
		heaviest = max(heaviest, mass)
	}
	n := int64(w.n)
	total := new(big.Int).Mul(big.NewInt(n*(n-1)/2), big.NewInt(radius))
	total.Add(total, big.NewInt(w.total)).Mul(total, big.NewInt(heaviest)).Mul(total, big.NewInt(heaviest))
	if total.Cmp(big.NewInt(MaxTotal)) > 0 {
		return nil, ErrOverflow
	}
	adjusted := &Weights{n: w.n, total: total.Int64(), signed: w.signed || radius > 0, base: w, radius: radius, masses: masses}
	if w.n > tabulatedObjects {
		return adjusted, nil
	}
	table, err := Tabulate(w.n, adjusted.At)
	if err == nil {
		table.signed = adjusted.signed
	}
	return table, err
}

func (w *Weights) adjust(i, j int, weight int64) int64 {
	switch {
	case i == j:
		return 0
	case len(w.masses) == 0:
		return weight - w.radius
	}
	return (weight - w.radius) * w.masses[i] * w.masses[j]
}

// Signed reports whether a weight may be negative: a stated one is, or there is a
// radius.
func (w *Weights) Signed() bool { return w.signed }

// Signed reports whether a weight or a penalty may be negative.
func (in *Instance) Signed() bool { return in.weights.signed || in.lowPenalties < 0 }

// Floor returns the sum of every negative weight and penalty, which no cost is
// below. With signed weights, the first call reads all pairs.
func (in *Instance) Floor() int64 {
	floor, _ := in.FloorContext(context.Background())
	return floor
}

// FloorContext is [Instance.Floor], for a caller who may want to stop it. It then
// returns the context's error.
func (in *Instance) FloorContext(ctx context.Context) (int64, error) {
	w := in.weights
	if !w.signed {
		return in.lowPenalties, nil
	}
	if w.floor.Load() == nil {
		var (
			sum     atomic.Int64
			running sync.WaitGroup
		)
		workers := min(runtime.GOMAXPROCS(0), 1+w.n/512)
		for worker := range workers {
			running.Go(func() {
				row, found := make([]int64, w.n), int64(0)
				for i := worker; i < w.n && ctx.Err() == nil; i += workers {
					w.Span(i, 0, row[:i])
					for _, weight := range row[:i] {
						found += min(weight, 0)
					}
				}
				sum.Add(found)
			})
		}
		if running.Wait(); ctx.Err() != nil {
			return 0, ctx.Err()
		}
		w.floor.Store(new(sum.Load()))
	}
	return *w.floor.Load() + in.lowPenalties, nil
}

// Gap returns (cost − bound) / (cost − floor), as [Gap] does for a floor of 0.
func (in *Instance) Gap(cost, bound int64) float64 { return Gap(cost-in.Floor(), bound-in.Floor()) }
