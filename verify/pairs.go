package verify

import (
	"cmp"
	"context"
	"math"
	"runtime"
	"slices"
	"sync"

	"github.com/minsum/minsum/spec"
)

const (
	// widest is so few groups that their vectors stay in the cache.
	widest = 1024
	// mostCutTerms limits the cuts' terms that are stored, to 1 GiB. A step that
	// keeps its reduced weights has fewer.
	mostCutTerms = 1 << 27
	// skew is the most by which the floors on cells set a pair's two terms apart.
	skew = spec.MaxCellsPerGroup * spec.MaxCellsPerGroup * spec.MaxCellWeight
)

// pass reads every pair of groups. It places those of one cell side by side, as
// they then look up the same terms, and skip the same products.
type pass struct {
	*bound
	placed   []placed
	placeOf  []int
	objects  *spec.Weights // by place, if each group is one object and that is cheap
	products products      // by place
}

// placed is what a pass reads of one group.
type placed struct {
	group          int
	radius, square int64
	mass, perMass  int64
	parts          []part
	terms          []int64 // its row of the cuts' terms
}

// price sets both costs of every group. If there is room for the cuts' terms of
// all groups, each pair's weight and product serve both its ends.
func (b *bound) price(ctx context.Context, room int) error {
	groups, p := len(b.members), b.newPass()
	mirrored := len(b.Cuts) == 0 || int64(groups)*int64(len(b.cuts.members)) <= int64(room)
	p.addUp(func(first, end int, costs []int64) {
		for at := first; at < end && ctx.Err() == nil; at++ {
			g := &p.placed[at]
			alone, terms := b.cuts.termsOf(g.group)
			own, _ := b.sizeTerms(g.group)
			costs[at] += own + alone + sizeCost(b.ClusterPrice, g.radius, groups) - g.square - 2*dot(b.Origin, b.vectors[g.group])
			if g.terms = terms; !mirrored {
				weights := make([]int64, groups)
				p.addPairs(ctx, at, 0, weights[:at], nil, costs)
				p.addPairs(ctx, at, at+1, weights[at+1:], nil, costs)
				g.terms = nil
			}
		}
	})
	p.addUp(func(first, end int, costs []int64) {
		if !mirrored || ctx.Err() != nil {
			return
		}
		// The tile's terms, turned so that each part of a group reads one run of them.
		weights, backs, turned := make([]int64, end-first), make([]int64, end-first), make([][]int64, len(p.placed[first].terms))
		for named := range turned {
			turned[named] = make([]int64, end-first)
			for t := range turned[named] {
				turned[named][t] = p.placed[first+t].terms[named]
			}
		}
		for at := 0; at < end && ctx.Err() == nil; at++ {
			clear(backs)
			for _, part := range p.placed[at].parts {
				addTimes(backs, int64(part.weight), turned[part.named])
			}
			from := max(first, at+1)
			p.addPairs(ctx, at, from, weights[:end-from], backs[from-first:], costs)
		}
	})
	for g, members := range b.members {
		if b.outCost[g] = unbounded; !b.in[members[0]] {
			b.outCost[g] = scale(b.penalty[g], b.Shift)
		}
		b.outCost[g] += b.OutlierPrice * b.mass[g]
	}
	return ctx.Err()
}

func addTimes(sums []int64, factor int64, terms []int64) {
	for t, term := range terms[:len(sums)] {
		sums[t] += factor * term
	}
}

func (b *bound) newPass() *pass {
	order, radii := make([]int, len(b.members)), make([]int64, len(b.members))
	for g := range order {
		order[g] = g
	}
	if copy(radii, b.Radii); b.cuts.perGroup > 0 {
		slices.SortFunc(order, func(g, h int) int { return cmp.Compare(b.Cells[g*b.cuts.perGroup], b.Cells[h*b.cuts.perGroup]) })
	}
	p := &pass{bound: b, placeOf: make([]int, len(order))}
	var vectors [][]int32
	for at, g := range order {
		vectors, p.placeOf[g] = append(vectors, slices.Clone(b.vectors[g])), at
		_, perMass := b.sizeTerms(g)
		p.placed = append(p.placed, placed{group: g, radius: radii[g], square: dot(b.vectors[g], b.vectors[g]),
			mass: b.mass[g], perMass: perMass, parts: b.cuts.partsOf(g)})
	}
	if weights := b.instance.Weights(); len(order) == weights.N() && b.cuts.perGroup == 0 {
		p.objects = weights
	} else if len(order) == weights.N() && weights.Distance() != "" {
		p.objects, _ = weights.Select(order) // the same points cannot overflow
	}
	p.products = newProducts(vectors)
	return p
}

// addUp shares out the tiles of places among all cores, and adds what they find
// to the costs in a cluster.
func (p *pass) addUp(work func(first, end int, costs []int64)) {
	var running sync.WaitGroup
	groups := len(p.placed)
	tile := min(32+groups/32, widest)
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
		for at, cost := range costs {
			p.inCost[p.placed[at].group] += cost
		}
	}
}

// apart stands for the weight between groups that may not share a cluster.
const apart = math.MinInt64

// weights sets row to the weights from the group at one place to those from
// another on. It stops short if the context ends.
func (p *pass) weights(ctx context.Context, at, from int, row []int64) {
	g := p.placed[at].group
	if p.objects != nil {
		p.objects.Span(at, from, row)
	} else {
		clear(row)
		for _, i := range p.members[g] {
			for t := range row {
				row[t] += weightTo(p.instance, i, p.members[p.placed[from+t].group])
			}
			if ctx.Err() != nil {
				break
			}
		}
	}
	for _, h := range p.apart[g] {
		if t := p.placeOf[h] - from; 0 <= t && t < len(row) {
			row[t] = apart
		}
	}
}

// addPairs adds to the costs the negative reduced weights from the group at one
// place to those from another on, as many as weights has room for. Given the
// cuts' terms of those pairs from their other ends, it also adds theirs to it.
func (p *pass) addPairs(ctx context.Context, at, from int, weights, backs, costs []int64) {
	p.weights(ctx, at, from, weights)
	g, others, shift, whole := &p.placed[at], p.placed[from:][:len(weights)], p.Shift, p.reduced != nil
	for t, w := range weights {
		h, there, back := &others[t], int64(unbounded), int64(unbounded)
		if w != apart {
			shared := scale(w, shift) >> 1
			var term int64 // that of either end serves for both tests
			if backs != nil {
				term = backs[t]
			} else {
				term = pairTerm(g.terms, h.parts)
			}
			forG, forH := g.perMass*h.mass-g.radius, h.perMass*g.mass-h.radius
			least := term - skew + min(forG, forH)
			// A product is at most the mean of the squares, so a pair above that
			// adds nothing to either cost. Most pairs are, which saves most products.
			if !whole && shared+least >= (g.square+h.square)>>1 {
				continue
			}
			if shared -= p.products.of(at, from+t); !whole && shared+least >= 0 {
				continue
			}
			if there = shared + term + forG; backs != nil {
				there, back = shared+pairTerm(g.terms, h.parts)+forG, shared+term+forH
			}
		}
		costs[at] += min(there, 0)
		costs[from+t] += min(back, 0)
		if whole {
			p.reduced[g.group][h.group], p.reduced[h.group][g.group] = there, back
		}
	}
}
