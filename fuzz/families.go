package fuzz

import (
	"fmt"
	"slices"

	"github.com/minsum/minsum/fuzz/internal/choice"
	"github.com/minsum/minsum/spec"
)

// Family names a way to construct instances.
type Family string

// The families. In a [Domain] that asks for a metric, each is made one.
const (
	General      Family = "general"       // independent weights
	Euclidean    Family = "euclidean"     // points in two or three dimensions
	Grid         Family = "grid"          // points under Manhattan or Chebyshev distance
	Line         Family = "line"          // points in one dimension
	OneTwo       Family = "one-two"       // every weight is 1 or 2
	ShortestPath Family = "shortest-path" // distances in a weighted graph
	Tree         Family = "tree"          // distances among some vertices of a weighted tree
	Planted      Family = "planted"       // k tight clusters in the plane, and strays
	Ties         Family = "ties"          // two distinct weights
	Zeros        Family = "zeros"         // half of all weights and penalties are 0
	Huge         Family = "huge"          // values near the limit and near powers of two
	TightPD      Family = "tight-pd"      // algorithm PD pays twice the optimum
	TightStar    Family = "tight-star"    // the star algorithm pays nearly twice the optimum
	Stars        Family = "star"          // one or two hubs, and their leaves
	Sparse       Family = "sparse"        // paths, spiders and graphs of few edges
	Harmonic     Family = "harmonic"      // graphs with values in the proportions 1, 1/2, 1/3, …
	Geometric    Family = "geometric"     // graphs with values in the proportions 1, 1/2, 1/4, …
	NearTies     Family = "near-ties"     // graphs with values a unit apart
	// Certified has a planted optimum with a short proof. Unless it is asked
	// for, only large cases come from it.
	Certified Family = "certified"
)

var allFamilies = []Family{
	General, Euclidean, Grid, Line, OneTwo, ShortestPath, Tree, Planted, Ties, Zeros, Huge, TightPD, TightStar,
	Stars, Sparse, Harmonic, Geometric, NearTies,
}

var everyFamily = append(slices.Clone(allFamilies), Certified)

// builder constructs one case from a sequence of choices.
type builder struct {
	draft
	domain  Domain
	choose  *choice.Source
	n       int
	scale   int64 // limits ordinary weights
	largest int64 // limits every value
	edge    int64 // of the last huge value
}

func (d Domain) draw(choose *choice.Source) Case {
	plain := d.drawPlain(choose)
	if !d.Signed && len(d.Rules) == 0 {
		return plain
	}
	t := draftOf(plain)
	if d.Signed {
		t.sign(d, choose)
	}
	t.drawRules(d, choose)
	return d.mustAdmit(t)
}

func (d Domain) drawPlain(choose *choice.Source) Case {
	b := builder{domain: d, choose: choose}
	b.family = choice.Among(choose, d.families()...)
	b.n = d.size(choose)
	if slices.Contains(hardFamilies, b.family) && !d.large() {
		b.n = max(b.n, d.size(choose)) // their ratios grow with n
	}
	if b.k = d.K; b.k == 0 {
		b.k = choice.Among(choose, 1, 2, 3, 1, 2, mostClusters)
	}
	if b.n > MaxObjects {
		b.suitLarge()
	}
	b.largest = d.largestValue(b.n)
	b.scale = min(b.largest, choice.Among[int64](choose, 10, 100, 4, 250, 60_000))
	if b.family == TightStar {
		if c, ok := d.admit(b.tightStar()); ok {
			return c
		}
		b.family = Line // the domain has no room for the construction
	}
	switch {
	case b.family == Certified:
		b.certify()
	case slices.Contains(hardFamilies, b.family):
		b.buildHard()
	default:
		b.buildWeights()
		if d.needsMetric(b.family) && b.distance == "" {
			b.rows = closure(b.rows)
		}
		b.buildPenalties()
	}
	return d.mustAdmit(&b.draft)
}

func (d Domain) mustAdmit(t *draft) Case {
	c, ok := d.admit(t)
	if !ok {
		panic(fmt.Sprintf("fuzz: family %s left its domain: %+v", t.family, *t))
	}
	return c
}

func (b *builder) buildWeights() {
	choose := b.choose
	matrix := func(weight func() int64) { b.rows = table(b.n, func(_, _ int) int64 { return weight() }) }
	switch b.family {
	case Euclidean:
		b.scatter(spec.Euclidean, choose.Between(2, 3))
	case Grid:
		b.scatter(choice.Among(choose, spec.Manhattan, spec.Chebyshev), 2)
	case Line:
		b.scatter(spec.Euclidean, 1)
	case Planted:
		b.plant()
	case Tree:
		b.growTree()
	case OneTwo:
		matrix(func() int64 { return 1 + choose.UpTo(1) })
	case ShortestPath:
		matrix(func() int64 { return choice.Among(choose, 1+choose.UpTo(b.scale/3), b.scale) })
	case Ties:
		first, second := choose.UpTo(b.scale), choose.UpTo(b.scale)
		matrix(func() int64 { return choice.Among(choose, first, second) })
	case Zeros:
		matrix(func() int64 { return choose.UpTo(1) * choose.UpTo(b.scale) })
	case Huge:
		matrix(b.huge)
	case TightPD:
		weight := 1 + choose.UpTo(b.scale/int64(max(1, b.n-1))-1)
		matrix(func() int64 { return weight })
	default:
		matrix(func() int64 { return choose.UpTo(b.scale) })
	}
}

func (b *builder) scatter(distance spec.Distance, dimension int) {
	b.distance, b.rows = distance, make([][]int64, b.n)
	for i := range b.rows {
		b.rows[i] = make([]int64, dimension)
		changeEach(b.rows[i], func(int64) int64 { return b.choose.UpTo(b.scale / int64(dimension)) })
	}
}

// plant scatters points, then pulls most of them close to one of the first k.
func (b *builder) plant() {
	b.scatter(spec.Euclidean, 2)
	for i := b.k; i < b.n; i++ {
		if b.choose.OneIn(5) {
			continue
		}
		for axis, centre := range b.rows[i%b.k] {
			b.rows[i][axis] = centre + (b.rows[i][axis]-centre)/8
		}
	}
}

// growTree hangs each object on an earlier one.
func (b *builder) growTree() {
	b.rows = table(b.n, func(_, _ int) int64 { return 0 })
	for i := 1; i < b.n; i++ {
		parent, length := b.choose.Index(i), b.choose.UpTo(min(b.scale, b.largest/int64(b.n)))
		for j := range i {
			b.set(i, j, b.rows[parent][j]+length)
		}
	}
}

// huge favours the places where 32-bit integers and floats give out.
func (b *builder) huge() int64 {
	if b.edge == 0 || b.choose.OneIn(4) { // values at one edge make near ties
		b.edge = choice.Among(b.choose, b.largest, b.largest/2, 1<<24, 1<<31, 1<<32, 1<<53, 2)
	}
	if b.choose.OneIn(4) {
		return b.choose.UpTo(b.largest)
	}
	return min(b.largest, b.edge-2+b.choose.UpTo(4))
}

// tightStar puts two objects at distance M with penalties 2M−1, and uses up the
// other clusters on far objects. With a free twin beside each of the two, the
// instance is also tight when candidates are ranked by their true cost.
func (b *builder) tightStar() *draft {
	k := int64(min(b.k, MaxObjects))
	m := 1 + b.choose.UpTo(min(b.scale, b.largest/(10*k))-1)
	t := &draft{family: TightStar, k: b.k, distance: spec.Euclidean}
	add := func(position, penalty int64) {
		t.rows, t.penalties = append(t.rows, []int64{position}), append(t.penalties, penalty)
	}
	twins := !b.domain.UniformPenalty && b.choose.OneIn(2)
	for _, position := range []int64{0, m} {
		add(position, 2*m-1)
		if twins {
			add(position, 0)
		}
	}
	for far := int64(1); far < k; far++ {
		if twins {
			add(10*m*far, 10*m)
		} else {
			add(10*m*far, 2*m-1)
		}
	}
	return t
}

func (b *builder) buildPenalties() {
	weights, err := b.weights()
	if err != nil || b.n == 0 {
		return
	}
	b.penalties = make([]int64, b.n)
	uniform := b.domain.UniformPenalty || b.choose.OneIn(3)
	for i := range b.penalties {
		if uniform && i > 0 {
			b.penalties[i] = b.penalties[0]
		} else {
			b.penalties[i] = min(b.largest, b.penalty(weights, i))
		}
	}
}

// penalty is of the order of what i would pay in a cluster, since otherwise
// the choice of outliers is obvious.
func (b *builder) penalty(weights *spec.Weights, i int) int64 {
	row := make([]int64, b.n)
	weights.Span(i, 0, row)
	switch {
	case b.family == TightPD:
		return slices.Max(row) * int64(b.n-1)
	case b.family == Zeros && b.choose.OneIn(2):
		return 0
	case b.family == Huge && b.choose.OneIn(2):
		return b.huge()
	}
	slices.Sort(row)
	var nearest int64
	for _, weight := range row[:b.choose.Between(min(2, b.n), b.n)] {
		nearest += weight
	}
	if b.family == Ties || b.choose.OneIn(4) {
		return max(0, nearest+choice.Among[int64](b.choose, 0, 0, -1, 1)) // a tie, or as near as can be
	}
	return b.choose.UpTo(nearest + 2)
}
