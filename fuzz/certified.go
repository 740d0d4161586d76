package fuzz

import (
	"slices"

	"github.com/minsum/minsum/spec"
)

// cubicObjects limits the matrices that must be metrics, since making or
// checking one takes cubic time.
const cubicObjects = 300

var pointFamilies = []Family{Euclidean, Grid, Line, Planted, Certified}

// suitLarge changes the family of a large case where that is needed or useful.
func (b *builder) suitLarge() {
	if len(b.domain.Families) == 0 && b.choose.Index(5) < 2 {
		b.family = Certified
	}
	if b.n > cubicObjects && b.domain.needsMetric(b.family) && !slices.Contains(pointFamilies, b.family) {
		b.family = Grid
	}
}

// certify plants an optimum that is quick to prove at any size.
func (b *builder) certify() {
	b.penalties = make([]int64, b.n)
	if room := b.largest / int64(max(1, b.n)); b.k == 1 && !b.domain.UniformPenalty && room >= 2 && b.choose.OneIn(3) {
		b.scale = min(b.scale, room)
		b.plantCore()
	} else {
		b.plantSites()
	}
}

// plantSites stacks the objects on k sites, but for strays that are free to
// leave. The optimum is 0, so any error breaks any ratio.
func (b *builder) plantSites() {
	sites, penalty := min(int64(b.k), b.scale), 1+b.choose.UpTo(b.scale-1)
	b.distance = spec.Manhattan
	for i := range b.n {
		position := b.choose.UpTo(sites-1) * (b.scale / sites)
		switch {
		case b.domain.UniformPenalty:
			b.penalties[i] = penalty
		case b.choose.OneIn(8):
			position = b.choose.UpTo(b.scale)
		default:
			b.penalties[i] = 1 + b.choose.UpTo(b.scale-1)
		}
		b.rows = append(b.rows, []int64{position})
	}
}

// plantCore gives each object of a core a penalty of all its weights, and each
// other one at most its weights to the core. The dual that pays in full inside
// the core, and shares out the other penalties over it, proves the core optimal.
func (b *builder) plantCore() {
	b.scatter(spec.Manhattan, 2)
	weights, err := b.weights()
	if err != nil {
		return // and admit refuses the case
	}
	inCore := make([]bool, b.n)
	for i := range inCore {
		inCore[i] = !b.choose.OneIn(3)
	}
	for i := range inCore {
		for j := range inCore {
			if inCore[i] || inCore[j] {
				b.penalties[i] += weights.At(i, j)
			}
		}
		if !inCore[i] {
			b.penalties[i] = b.choose.UpTo(b.penalties[i])
		}
	}
}
