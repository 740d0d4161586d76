package schedule

import (
	"time"

	"github.com/minsum/minsum/solvers/internal/bound/landmark"
	"github.com/minsum/minsum/solvers/internal/bound/mesh"
	"github.com/minsum/minsum/solvers/internal/bound/node"
	"github.com/minsum/minsum/solvers/internal/budget"
	"github.com/minsum/minsum/solvers/internal/numeric/kernel"
	"github.com/minsum/minsum/spec"
)

const (
	// In the plane, landmarks lose about twice the clusters over their number. So many for
	// each leave most of a gap of 1% to the bound itself.
	landmarksPerCluster = 1200
	// The least are cheap enough for any k. The most leave room under the checker's limit,
	// as their count is a guess.
	leastLandmarks, mostLandmarks = 6000, 16_000
	// finestLandmarks leave less room, and take a time limit that allows for their check.
	finestLandmarks = 32_000

	// usefulScattered are the fewest landmarks past three dimensions that leave most of a bound.
	usefulScattered = 13_000

	// mostArcs is where a bound on the objects grows too slow for a run with no limit. Landmarks
	// see only chords, which across continents are some percent shorter.
	mostArcs = 1 << 15

	// mostRefitted brings a first bound within a few percent of the sample's own.
	mostRefitted = 3200

	// meshRank is below that of a dense node, as with cells the products take the time.
	meshRank = 32
	// cutRank serves any number of clusters in few dimensions, once cuts do most of the work.
	cutRank = 80
	// leastCellsForCuts, for each cluster, gain more than the rank that they displace.
	leastCellsForCuts = 18
	// mostRank serves a hundred clusters in the plane.
	mostRank = 256
	// mostEntries keeps the vectors in a certificate to about 50 MB.
	mostEntries = 7_000_000
)

// plan is the method for an instance, and the means to reckon its time. docs/large.md
// gives the reasons.
type plan struct {
	pace
	n, k      int
	dimension int // 0 unless the weights are points

	// rough leaves exact passes over all pairs to the checker.
	rough    bool
	oneByOne bool // as in [kind]
	// distinct asks for a landmark at each different point, and blended for landmarks
	// that the points are blends of. With neither, the bound is on the objects.
	distinct, blended bool
	groups            int  // about how many objects or landmarks the bound is on
	rank              int  // of the vectors, with cuts on cells
	plain             bool // cuts are not worth their time
	// refitted, unless it is 0, is the size of a sample to which each object's vector is fitted.
	refitted int
}

// kind is what a plan needs to know of an instance, besides its stated weights and k.
type kind struct {
	rough    bool
	even     bool // all penalties are about equal
	ruled    bool // it is not plain, so landmarks prove nothing
	oneByOne bool // links, masses or a radius keep the checker from reading the weights in runs
}

// newPlan measures the pace, unless the instance is so small that no stage need be timed. The limit may be 0.
func newPlan(w *spec.Weights, k int, kind kind, limit time.Duration) plan {
	rough := kind.rough
	p := plan{n: w.N(), k: min(k, max(w.N(), 1)), rough: rough, oneByOne: kind.oneByOne, groups: w.N(), rank: meshRank}
	if (k < p.n || kind.ruled) && (rough || p.n >= leastMeshed) {
		p.pace, p.dimension = measure(w), len(w.Point(0))
	}
	if rough {
		p.choose(w, kind, limit)
	}
	return p
}

// choose sets the method for a rough instance. It depends on the pace only if there is a limit.
func (p *plan) choose(w *spec.Weights, kind kind, limit time.Duration) {
	euclidean := w.Distance() == spec.Euclidean && !kind.ruled
	blends := w.AtLeastEuclidean() && !kind.ruled && p.dimension <= landmark.MostDimensions
	lattice := blends && p.dimension <= landmark.LatticeDimensions
	if euclidean && p.dimension > 0 {
		landmarks := min(max(landmarksPerCluster*p.k, leastLandmarks), mostLandmarks)
		if distinct := landmark.CountDistinct(w, min(p.n/2, spec.MaxLandmarks)); distinct > 0 && (distinct <= landmarks || p.dimension > 2) {
			p.distinct, p.groups = true, distinct
		} else if p.dimension <= 2 && kind.even && 2*p.n > 3*landmarks {
			p.blended, p.groups = true, landmarks
		} else if lattice && p.n > spec.MaxObjects {
			p.blended, p.groups = true, mostLandmarks
		}
	}
	if blends && w.Distance() == spec.Arc && (p.n > spec.MaxObjects || p.n > mostArcs && limit == 0) {
		p.blended, p.groups = true, mostLandmarks
	}
	// On very many groups the checker's products take most of the run, so a few clusters get fewer.
	if p.groups > 1<<15 {
		p.rank /= 2
	}
	highest := min(mostRank, max(kernel.Width, mostEntries/p.groups/kernel.Width*kernel.Width))
	p.rank = min(kernel.Pad(max(p.rank, 5*p.k/2)), highest)
	// With many clusters, each has too few cells for cuts to gain as much as the steps that they cost.
	p.plain = p.k > 40 || p.k > 16 && p.dimension > 3
	// A mixed table has no near neighbours to blend. So cuts on cells and vectors both spread badly.
	if w.Distance() == spec.Gapped && !kind.ruled {
		p.plain, p.refitted = true, min(mostRefitted, p.n/nodePerSample)
		p.rank = min(kernel.Pad(max(p.rank, 9*p.k/2)), highest)
	}
	// Half of what the cost leaves is for the clustering and the samples.
	for lattice && limit > 0 && 2*p.firstBound() > limit+p.confirm() && p.groups > leastLandmarks/4 {
		p.distinct, p.blended, p.groups = false, true, min(p.groups, mostLandmarks)*3/4
	}
	// In more dimensions blends lose much. So they are a last resort, and get more of the time.
	if blends && !lattice && limit > 0 && p.firstBound() > limit {
		p.distinct, p.blended, p.groups = false, true, min(p.groups, finestLandmarks)
		// An eighth is for the clustering and the samples. The search finds the cost faster than the checker.
		for p.firstBound() > min(limit, limit-limit/8+p.confirm()/4) && p.groups > usefulScattered ||
			p.firstBound() > stretched(limit) && p.groups > leastLandmarks/4 {
			p.groups = p.groups * 9 / 10
		}
	}
	if lattice && limit > 0 {
		highest = p.useAmpleTime(limit, highest)
	}
	// More entries still gain, if a first bound then takes under a third of the limit.
	for higher := *p; higher.rank < min(max(2*meshRank, 9*p.k/2), highest); *p = higher {
		if higher.rank += kernel.Width; 3*higher.firstBound() > limit {
			break
		}
	}
}

// useAmpleTime gives many clusters in few dimensions what they need: cuts on enough cells, and more
// landmarks. It returns the highest rank that is then worth its time.
func (p *plan) useAmpleTime(limit time.Duration, highest int) int {
	cut := *p
	cut.plain, cut.rank = false, min(p.rank, cutRank)
	if cells := cut.mostCells(); p.plain && cells >= leastCellsForCuts*p.k && 3*cut.firstBound()+2*cut.learning(cells) < limit {
		*p, highest = cut, cut.rank
	}
	for finer := *p; finer.blended && finer.groups < min(landmarksPerCluster*p.k, finestLandmarks, 2*p.n/3); *p = finer {
		if finer.groups = min(finer.groups+1000, finestLandmarks); 3*finer.firstBound() > limit || finer.groups*p.rank > mostEntries {
			break
		}
	}
	return min(highest, mostEntries/p.groups/kernel.Width*kernel.Width)
}

// mostCells is more in few dimensions, and above all for many clusters, as a step reads few of the cells' pairs.
func (p plan) mostCells() int {
	if !p.rough || !p.local() || p.plain {
		return mostCells
	}
	return min(max(mostLocalCells, 2*leastCellsForCuts*p.k), node.MaxDense-mesh.MaxExcess)
}

// shortOfRank reports whether the clusters outnumber the rank, with no cuts to make up for it.
func (p plan) shortOfRank() bool { return p.k > p.rank && (!p.rough || !p.local() || p.plain) }

// local reports whether an order of the objects can keep distant pairs together.
func (p plan) local() bool { return 0 < p.dimension && p.dimension <= 3 }

func (p plan) onLandmarks() bool { return p.distinct || p.blended }

// scattered reports whether the landmarks are chosen among the objects, as no lattice serves.
func (p plan) scattered() bool { return p.blended && p.dimension > landmark.LatticeDimensions }

// stretched is how long a run may take, so as not to go below usefulScattered.
func stretched(limit time.Duration) time.Duration { return limit + limit/2 }

// leastForTree is the time that must be left to begin on the tree's bound. The check
// of scattered landmarks may pass the limit.
func (p plan) leastForTree() time.Duration {
	if p.scattered() {
		return 2*p.pass(p.groups) + p.blending()
	}
	return 2*p.pass(p.groups) + p.check()
}

// searchTime is the local search's part of the time left: a third of what a first bound
// leaves, or half if the plan is rough. If the limit allows no bound, the clustering comes first.
func (p plan) searchTime(left, limit time.Duration) time.Duration {
	if p.scattered() && p.firstBound() <= stretched(limit) {
		return left / 10 // their loss dwarfs what a longer search would gain
	}
	if limit > 0 && limit < p.firstBound() {
		return max(left-p.confirm(), left/5)
	}
	if p.rough {
		return max((left-p.firstBound())/2, left/5)
	}
	return max((left-p.firstBound())/3, left/5)
}

// neighbourParts gives the neighbour bound one of so many parts of the time, or 0 for none.
// The tree's is tighter and hardly dearer, unless the clusters outnumber the rank.
func (p plan) neighbourParts(treeFollows bool) int {
	switch {
	case !treeFollows || p.shortOfRank() && p.n <= spec.MaxObjects:
		return 1
	case p.rough:
		return 0
	}
	return 6
}

// Forecast says about how long a run and the check of its result take together.
type Forecast struct {
	// Confirm is for a clustering and its cost, which no time limit can shorten.
	Confirm time.Duration
	// FirstBound is the least time limit that leaves room for a bound.
	FirstBound time.Duration
	// Useful leaves room to search for a good clustering and bound too.
	Useful time.Duration
}

// Foresee returns the forecast for a run with that limit, which may be 0. It is zero
// unless the instance is rough.
func Foresee(w *spec.Weights, k int, limit time.Duration) Forecast {
	if k < 1 || k >= w.N() || !budget.Large(w) {
		return Forecast{}
	}
	p := newPlan(w, k, kind{rough: true, even: true}, limit)
	return Forecast{Confirm: p.confirm(), FirstBound: p.firstBound(), Useful: p.useful()}
}
