package graph

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/minsum/minsum/solvers/internal/numeric/parallel"
	"github.com/minsum/minsum/spec"
)

const (
	// chainCount is fixed, so that the threads do not change the result.
	chainCount = 8
	// A random graph begins to freeze at the hottest, and at the coldest only ties move.
	// The unit is the spread of an object's prices.
	hottest, coldest = 0.9, 0.08
)

// Anneal improves a clustering of the graph's instance by simulated annealing. Its
// only rules that forbid must be links that keep an object in. It returns the cheapest that it meets, and its cost. The thread count does not
// change the result.
func (g *Graph) Anneal(ctx context.Context, in *spec.Instance, labels []int, seed uint64, threads int) ([]int, int64) {
	n, edges := in.N(), 0
	var squares float64
	for _, ofObject := range g.Edges {
		edges += len(ofObject)
		for _, e := range ofObject {
			squares += float64(e.Weight) * float64(e.Weight)
		}
	}
	// About by how much two clusters' prices differ, where they are random.
	spread := math.Sqrt(squares/float64(n)) / float64(in.K())
	// Small graphs are easy, and the tree mends a miss. Large ones get about a second.
	sweeps := min(n*n/16, 400_000_000/(n*(in.K()+1)+edges/8))
	chains := make([]*chain, chainCount)
	parallel.For(threads, len(chains), func(_, index int) {
		c := newChain(g, in, labels)
		rng := rand.New(rand.NewPCG(seed, uint64(index)))
		// Short runs come first, so that a search that is stopped has cooled some.
		length := max(1, sweeps>>((len(chains)-1-index)/2))
		for sweep := 0; sweep < length && ctx.Err() == nil; sweep++ {
			c.sweep(rng, spread*(hottest+(coldest-hottest)*float64(sweep)/float64(length)))
		}
		c.sweep(rng, 0)
		c.prices, chains[index] = nil, c
	})
	best := chains[0]
	for _, c := range chains {
		if c.bestCost < best.bestCost {
			best = c
		}
	}
	return spec.Renumber(best.best), best.bestCost
}

// chain is one run of annealing.
type chain struct {
	graph *Graph
	// prices[label+1][i] is what object i would pay with that label.
	prices         [][]int64
	unread         []int64 // stands in for the outliers' prices, which no move changes
	labels, best   []int
	cost, bestCost int64
}

func newChain(g *Graph, in *spec.Instance, labels []int) *chain {
	c := &chain{graph: g, prices: parallel.Scratch[int64](in.K()+1, in.N()), labels: slices.Repeat([]int{spec.Outlier}, in.N())}
	c.unread = make([]int64, in.N())
	for i := range labels {
		c.prices[0][i] = in.Penalty(i)
		c.cost += in.Penalty(i)
	}
	for i, label := range labels {
		c.move(i, label)
	}
	for _, link := range in.Rules().Links {
		c.prices[0][link.I] = 2 * spec.MaxTotal // above any cluster's price
	}
	c.best, c.bestCost = slices.Clone(labels), c.cost
	return c
}

func (c *chain) move(i, to int) {
	from := c.labels[i]
	c.labels[i], c.cost = to, c.cost+c.prices[to+1][i]-c.prices[from+1][i]
	left, joined := c.prices[from+1], c.prices[to+1]
	if from == spec.Outlier {
		left = c.unread
	}
	if to == spec.Outlier {
		joined = c.unread
	}
	for _, e := range c.graph.Edges[i] {
		left[e.To] -= e.Weight
		joined[e.To] += e.Weight
	}
}

// sweep offers each object its cheapest other place, by Metropolis's rule.
func (c *chain) sweep(rng *rand.Rand, temperature float64) {
	// A rise of more temperatures than this is too unlikely to draw a number for.
	const hopeless = 12
	for i, label := range c.labels {
		other, least := label, int64(math.MaxInt64)
		for place, prices := range c.prices {
			if prices[i] < least && place != label+1 {
				other, least = place-1, prices[i]
			}
		}
		rise := float64(least - c.prices[label+1][i])
		if rise <= 0 || rise < hopeless*temperature && rise < temperature*rng.ExpFloat64() {
			c.move(i, other)
		}
	}
	if c.cost < c.bestCost {
		c.bestCost = c.cost
		copy(c.best, c.labels)
	}
}
