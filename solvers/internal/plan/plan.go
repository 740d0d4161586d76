// Package plan chooses how to bound a large instance, and reckons how long each
// stage will take on this machine. docs/large.md gives the reasons.
package plan

import (
	"math"
	"time"

	"github.com/minsum/minsum/solvers/internal/bound/landmark"
	"github.com/minsum/minsum/solvers/internal/budget"
	"github.com/minsum/minsum/solvers/internal/numeric/kernel"
	"github.com/minsum/minsum/solvers/internal/tuning"
	"github.com/minsum/minsum/spec"
)

// Plan is a method, and the pace of the machine.
type Plan struct {
	// Distinct asks for a landmark at each different point, and Blended for the
	// corners of a lattice. With neither, the bound is on the objects.
	Distinct, Blended bool
	// Groups is about how many objects or landmarks the bound is on.
	Groups, Rank int
	// Neighbours says that the clusters are too many for the rank to serve.
	Neighbours bool
	// Plain says that cuts are not worth their time.
	Plain bool

	pace      budget.Pace
	n, k      float64
	dimension int // 0 unless the weights are points
}

// OnObjects is the plan for a node of that many objects, which is not large.
func OnObjects(w *spec.Weights, groups, k int) Plan {
	return Plan{Groups: groups, Rank: tuning.LargeRank, pace: budget.Measure(w), n: float64(groups), k: float64(k), dimension: len(w.Point(0))}
}

// For plans for k clusters. Even says that all penalties are about equal. The
// method depends on the clock only if it would not fit the limit, which may be 0.
func For(w *spec.Weights, k int, even bool, limit time.Duration) Plan {
	n := w.N()
	p := Plan{Groups: n, pace: budget.Measure(w), n: float64(n), k: float64(k), dimension: len(w.Point(0))}
	if w.Distance() == spec.Euclidean && p.dimension > 0 {
		landmarks := min(max(tuning.LandmarksPerCluster*min(k, n), tuning.LeastLandmarks), tuning.MostLandmarks)
		if distinct := landmark.CountDistinct(w, min(n/2, spec.MaxLandmarks)); distinct > 0 && (distinct <= landmarks || p.dimension > 2) {
			p.Distinct, p.Groups = true, distinct
		} else if p.dimension <= 2 && even && 2*n > 3*landmarks {
			p.Blended, p.Groups = true, landmarks
		} else if p.dimension <= landmark.MostDimensions && n > spec.MaxObjects {
			p.Blended, p.Groups = true, tuning.MostLandmarks
		}
	}
	mostRank := min(tuning.MostRank, max(kernel.Width, tuning.MostEntries/p.Groups/kernel.Width*kernel.Width))
	p.Rank = min(kernel.Pad(tuning.RoughRank(min(k, n), p.Groups)), mostRank)
	p.Neighbours, p.Plain = k > p.Rank, tuning.Plain(k, p.dimension)
	// Half of what the cost leaves is for the clustering and the samples.
	for limit > 0 && 2*p.FirstBound() > limit+p.Confirm() && w.Distance() == spec.Euclidean && p.dimension <= landmark.MostDimensions && p.Groups > tuning.FewestLandmarks {
		p.Distinct, p.Blended, p.Groups = false, true, min(p.Groups, tuning.MostLandmarks)*3/4
	}
	for higher := p; higher.Rank < min(tuning.AmpleRank(min(k, n)), mostRank); p = higher {
		if higher.Rank += kernel.Width; tuning.AmpleParts*higher.FirstBound() > limit {
			break
		}
	}
	return p
}

func (p Plan) onLandmarks() bool { return p.Distinct || p.Blended }

// Cost is for working out the cost of a clustering once, with the hash.
func (p Plan) Cost() time.Duration {
	seconds := p.n*p.n/2/p.k*tuning.Imbalance*p.pace.Weight + p.n*1000*p.pace.Product
	if p.dimension == 0 {
		seconds += p.n * p.n * p.pace.Weight // the hash reads every weight, on one core
	}
	return budget.Seconds(seconds)
}

// Pass is for one evaluation in floats, on that many groups.
func (p Plan) Pass(groups int) time.Duration {
	perPair := (2.5 + float64(p.Rank+p.dimension)/10) * p.pace.Product
	if p.dimension == 0 {
		perPair += p.pace.Weight
	}
	return budget.Seconds(float64(groups) * float64(groups) * perPair)
}

// Step is for one step of an ascent, which skips the tiles of distant pairs.
func (p Plan) Step(groups int) time.Duration {
	return budget.Seconds(p.Pass(groups).Seconds() * tuning.Watched(p.k, p.dimension))
}

// Check is for the checker's work on a bound on that many groups.
func (p Plan) Check(groups int) time.Duration {
	products := min(1, 4/math.Sqrt(p.k)) * float64(p.Rank) // only near pairs need them
	perPair := p.pace.Weight + (25+products/2)*p.pace.Product
	if p.onLandmarks() {
		perPair = 3*p.pace.Weight + (100+products)*p.pace.Product
	}
	if !p.Plain {
		perPair += 25 * p.pace.Product // for the cuts
	}
	return budget.Seconds(float64(groups) * float64(groups) / 2 * perPair)
}

// CheckNeighbours is Check for the neighbour bound. Finding it takes no longer.
func (p Plan) CheckNeighbours() time.Duration {
	return budget.Seconds(p.n * p.n / 2 * (p.pace.Weight + 15*p.pace.Product))
}

// Confirm is for a clustering and its cost, which the checker works out again.
func (p Plan) Confirm() time.Duration {
	return 2*p.Cost() + budget.Seconds(p.n*float64(p.dimension+8)*600*p.pace.Product)
}

// FirstBound is for a whole run, up to a first useful bound.
func (p Plan) FirstBound() time.Duration {
	bound := tuning.FirstPasses*p.Pass(p.Groups) + p.Check(p.Groups)
	if p.Neighbours && !p.onLandmarks() {
		bound = 2 * p.CheckNeighbours()
	}
	return p.Confirm() + bound
}

// Learning is for the multipliers on samples, with a mesh of that many cells.
func (p Plan) Learning(cells int) time.Duration {
	return budget.Seconds(float64(cells) * float64(cells) * 5e4 * p.pace.Product)
}

// Useful is for a whole run, with time to search for a clustering and a bound.
func (p Plan) Useful() time.Duration {
	search := budget.Seconds(float64(15+p.Rank/4+p.dimension/20) * 1e9 * p.pace.Product)
	return min(p.FirstBound()+search+p.Learning(2*tuning.FirstCells), max(tuning.Awaited, p.FirstBound()*9/8))
}
