package verify

import (
	"context"
	"runtime"
	"sync"

	"github.com/minsum/minsum/spec"
)

const (
	// tile is so few groups that their vectors and terms stay in the cache.
	tile = 128
	// mostCutTerms limits the cuts' terms that are stored, to 512 MiB. A step that
	// keeps its reduced weights has fewer.
	mostCutTerms = 1 << 26
	// skew exceeds what the floors on cells can set the two terms of a pair apart.
	skew = spec.MaxCellsPerGroup * spec.MaxCellsPerGroup * spec.MaxCellWeight
)

// price sets both costs of every group. If there is room for the cuts' terms of
// all groups, each pair's weight and product serve both its ends.
func (b *bound) price(ctx context.Context, room int) error {
	groups := len(b.members)
	var terms [][]int64
	if len(b.Cuts) == 0 || int64(groups)*int64(len(b.cuts.members)) <= int64(room) {
		terms = make([][]int64, groups)
	}
	for g, vector := range b.vectors {
		if b.squares[g], b.outCost[g] = dot(vector, vector), unbounded; !b.in[b.members[g][0]] {
			b.outCost[g] = scale(b.penalty[g], b.Shift)
		}
	}
	b.addUp(func(first, end int, costs []int64) {
		for g := first; g < end && ctx.Err() == nil; g++ {
			alone, row := b.cuts.termsOf(g)
			if costs[g] += b.ownCost(g) + alone; terms != nil {
				terms[g] = row
				continue
			}
			weights := make([]int64, groups)
			b.addPairs(ctx, g, 0, weights[:g], row, nil, costs)
			b.addPairs(ctx, g, g+1, weights[g+1:], row, nil, costs)
		}
	})
	b.addUp(func(first, end int, costs []int64) {
		weights := make([]int64, end-first)
		for g := 0; g < min(end, len(terms)) && ctx.Err() == nil; g++ {
			from := max(first, g+1)
			b.addPairs(ctx, g, from, weights[:end-from], terms[g], terms, costs)
		}
	})
	return ctx.Err()
}

// addUp shares out the tiles of groups among all cores, and adds what they find
// to the costs in a cluster.
func (b *bound) addUp(work func(first, end int, costs []int64)) {
	var running sync.WaitGroup
	groups := len(b.members)
	found := make([][]int64, min(runtime.GOMAXPROCS(0), 1+groups/tile))
	for worker := range found {
		found[worker] = make([]int64, groups)
		running.Go(func() {
			for first := worker * tile; first < groups; first += len(found) * tile {
				work(first, min(first+tile, groups), found[worker])
			}
		})
	}
	running.Wait()
	for _, costs := range found {
		for g, cost := range costs {
			b.inCost[g] += cost
		}
	}
}

// addPairs adds to the costs g's negative reduced weights to the groups from
// and after, as many as weights has room for. If it is given the terms of all
// groups, it also adds theirs to g.
func (b *bound) addPairs(ctx context.Context, g, from int, weights, row []int64, terms [][]int64, costs []int64) {
	const apart = -1
	b.weights(ctx, g, from, weights)
	for _, h := range b.apart[g] {
		if from <= h && h < from+len(weights) {
			weights[h-from] = apart
		}
	}
	vector, whole := b.vectors[g], b.reduced != nil
	for t, w := range weights {
		h, there, back := from+t, int64(unbounded), int64(unbounded)
		if w != apart {
			shared, term := scale(w, b.Shift)>>1, b.cuts.pair(row, h)
			least := term - skew - max(b.radii[g], b.radii[h])
			// A product is at most the mean of the squares, so a pair above that
			// adds nothing to either cost. Most pairs are, which saves most products.
			if !whole && shared+least >= (b.squares[g]+b.squares[h])>>1 {
				continue
			}
			if shared -= dot(vector, b.vectors[h]); !whole && shared+least >= 0 {
				continue
			}
			if there = shared + term - b.radii[g]; terms != nil {
				back = shared + b.cuts.pair(terms[h], g) - b.radii[h]
			}
		}
		costs[g] += min(there, 0)
		costs[h] += min(back, 0)
		if whole {
			b.reduced[g][h], b.reduced[h][g] = there, back
		}
	}
}
