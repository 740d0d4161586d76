// Package repaired replaces BC in the approximation scheme. It guesses the size
// m of an optimal cluster and a sample T of t members, and estimates each
// object's weight to the cluster by e(v) = (m/t)·w(v,T). That turns the cost
// into a linear program, whose rounding, for some guess, is within np/(2√t) of
// the optimum. proofs/Paper/Repaired.v is its twin.
package repaired

import (
	"context"
	"errors"
	"math"

	"github.com/minsum/minsum/solvers/internal/scheme"
)

var errNotAccepted = errors.New("the answer to a linear program failed its exact check")

// SampleSize returns the draws that give a ratio of 1 + 1/r. UC has that ratio
// unless the optimum is at least np/(4r + 1), and then np/(2√t) is small enough.
func SampleSize(r int) int64 {
	root := int64(r) * int64(4*r+1)
	return (root*root + 3) / 4
}

// Offer offers the rounded answer to every guess's program. The penalties must
// be equal, and the weights a metric.
func Offer(ctx context.Context, s *scheme.Search, draws int) error {
	return EachGuess(ctx, s, draws, func(p *Program) error {
		answer, err := p.Solve(ctx)
		if err != nil {
			return err
		}
		if !p.Accepts(answer) {
			return errNotAccepted
		}
		c := s.Empty()
		err = c.Add(ctx, p.Round(answer))
		c.Offer()
		return err
	})
}

// EachGuess visits the program of each multiset of so many objects, with each
// larger size that a cluster which holds them could have if it were optimal.
func EachGuess(ctx context.Context, s *scheme.Search, draws int, visit func(*Program) error) error {
	n := s.In.N()
	if draws >= n {
		return nil
	}
	return eachSample(make([]int, draws), 0, n, func(sample []int) error {
		for size := draws + 1; size <= n; size++ {
			p := newProgram(s, size, sample)
			if p == nil {
				break
			}
			if err := visit(p); err != nil {
				return err
			}
		}
		return ctx.Err()
	})
}

// eachSample fills the sample from a position on, with objects below the limit
// that never rise.
func eachSample(sample []int, from, limit int, visit func([]int) error) error {
	if from == len(sample) {
		return visit(sample)
	}
	for v := range limit {
		sample[from] = v
		if err := eachSample(sample, from+1, v+1, visit); err != nil {
			return err
		}
	}
	return nil
}

// Work bounds the work of [Offer] on n objects.
func Work(n, draws int) scheme.Work {
	// The steps for each pair of objects, in one iteration and in the rest of a
	// guess, and for each object in the exact arithmetic.
	const iteration, pair, object = 1, 10, 3000
	if draws >= n {
		return 0
	}
	var samples scheme.Work
	for drawn := range draws {
		samples += scheme.Work(math.Log10(float64(n+drawn) / float64(drawn+1)))
	}
	var passes float64
	for size := draws + 1; size <= n; size++ {
		passes += iteration*float64(iterations(n, size, draws)) + pair
	}
	return samples.Times(scheme.Steps(float64(n) * (passes*float64(n) + object*float64(n-draws))))
}
