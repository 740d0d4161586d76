package ptas

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"math/rand/v2"

	"github.com/minsum/minsum/solvers/internal/condition"
	"github.com/minsum/minsum/solvers/internal/repaired"
	"github.com/minsum/minsum/solvers/internal/scheme"
	"github.com/minsum/minsum/solvers/local"
	"github.com/minsum/minsum/spec"
)

// Guarantee is what a finished run of the repaired scheme promises. It rests on
// a theorem and on this code: the checker does not confirm it.
type Guarantee struct {
	// Ratio bounds cost / optimum.
	Ratio *big.Rat
	// Sample and Eta are the t and η that give the ratio.
	Sample int
	Eta    *big.Rat
	// Guesses counts the linear programs answered. It is 0 if the run tried
	// every clustering instead.
	Guesses int64
}

// maxRepairedCells limits n·k, as the search keeps four numbers for each.
const maxRepairedCells = 1 << 24

// SolveRepaired runs the scheme of docs/scheme.md, which takes any metric, any
// penalties and any k. Either Sample sets t, with η = 1/10, or Epsilon chooses
// both for a ratio of at most 1 + ε. It ignores Mode and Failure.
//
// It tries the likeliest guesses first, and then all of them. Under Epsilon they
// are very many, so it tries every clustering instead if MaxWork allows that.
//
// If the context ends or MaxWork is used up, it returns an error and the best
// clustering so far, with no guarantee. The certificate has no lower bound.
func SolveRepaired(ctx context.Context, in *spec.Instance, o Options) (*spec.Certificate, *Guarantee, error) {
	if err := condition.Plain("ptas", in); err != nil {
		return nil, nil, err
	}
	k := repaired.Clusters(in)
	p, err := repairedParameters(k, o)
	if err != nil {
		return nil, nil, err
	}
	if in.N()*k > maxRepairedCells {
		return nil, nil, condition.Failed("ptas", "in the repaired mode needs n·k to be at most %d, but it is %d", maxRepairedCells, in.N()*k)
	}
	s := repaired.New(in, p, cmp.Or(o.MaxWork, scheme.DefaultMaxWork))
	switch err = condition.Metric(ctx, "ptas", in); {
	case err != nil:
	case o.Sample == 0 && clusteringWork(in.N(), k) <= scheme.Limit(o.MaxWork):
		err = s.TryEveryClustering(ctx)
	default:
		err = tryGuesses(ctx, s, in, o.Seed)
	}
	if condition.Is(err) {
		return nil, nil, err
	}
	c := &spec.Certificate{Instance: in.Hash(), Labels: s.Best, Cost: s.BestCost}
	if err != nil {
		return c, nil, err
	}
	return c, &Guarantee{Ratio: p.Ratio(k), Sample: p.Draws, Eta: big.NewRat(1, p.Steps), Guesses: s.Guesses}, nil
}

// tryGuesses lets a local search say which guesses are likeliest. Its clustering
// is no candidate, so that the answer is the scheme's own.
func tryGuesses(ctx context.Context, s *repaired.Search, in *spec.Instance, seed uint64) error {
	likely, _, err := local.Search(ctx, in, local.Options{Seed: seed, Threads: 1})
	if err == nil {
		err = s.TryLikelyGuesses(ctx, likely, rand.New(rand.NewPCG(seed, 0)))
	}
	if err == nil {
		err = s.TryEveryGuess(ctx)
	}
	return err
}

// clusteringWork bounds the work of trying every clustering.
func clusteringWork(n, k int) scheme.Work {
	return scheme.Work(float64(n) * math.Log10(float64(k+1))).Times(scheme.Steps(3 * float64(n)))
}

func repairedParameters(k int, o Options) (p repaired.Parameters, err error) {
	epsilon := cmp.Or(o.Epsilon, scheme.DefaultEpsilon)
	switch {
	case o.Guide != nil:
		return p, condition.Failed("ptas", "reads a guide only in the guided mode")
	case o.Sample < 0 || o.Sample > repaired.MaxDraws:
		return p, condition.Failed("ptas", "in the repaired mode needs a sample of 1 to %d draws, not %d", repaired.MaxDraws, o.Sample)
	case o.Sample > 0 && o.Epsilon != 0:
		return p, condition.Failed("ptas", "in the repaired mode takes `epsilon` or `sample`, but not both, as each fixes the other")
	case o.Sample > 0:
		return repaired.ForSample(o.Sample), nil
	case !(epsilon > 0 && epsilon < 1):
		return p, condition.Failed("ptas", "needs an epsilon between 0 and 1, and it is %g", epsilon)
	}
	p, ok := repaired.ForEpsilon(k, epsilon)
	if !ok {
		return p, condition.Failed("ptas", "in the repaired mode needs samples of over %d draws for an epsilon of %g at k = %d: raise `epsilon`, or set `sample`",
			repaired.MaxDraws, epsilon, k)
	}
	return p, nil
}
