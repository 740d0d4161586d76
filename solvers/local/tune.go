package local

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/minsum/minsum/solvers/internal/numeric/parallel"
	"github.com/minsum/minsum/spec"
)

// Work is counted in stored weights, of which a core reads about a billion a second.
const (
	// roundWork is for one round of fresh searches, and for the probes after it.
	roundWork = 120_000_000
	// passWork is for one pass over the pairs of the largest sample.
	passWork = 300_000_000
	// tuningRounds limits how often fresh searches test the penalty.
	tuningRounds = 5
	// mostTunedClusters stands in for any more, where signed weights choose how many to use.
	mostTunedClusters = 50
)

// Tuning is a penalty for a share of outliers, with what its search has learnt.
type Tuning struct {
	Penalty int64

	weights *spec.Weights
	k       int
	share   float64
	sample  clustering // of some objects or all, at this penalty
}

// Tune searches for one penalty at which a good clustering into k clusters
// leaves out about the given share of the objects. The count of outliers can
// jump as the penalty changes, so the share is not always reached.
//
// The weights are those that pairs pay. If some are negative, the penalty may be too.
// With [Options.Masses], it is for each unit of mass.
//
// The penalty depends only on the weights, k, the share and [Options.Seed]: the
// search works in integers, and counts its work instead of reading the clock.
// If the context ends first, Tune returns its error.
func Tune(ctx context.Context, weights *spec.Weights, k int, share float64, o Options) (Tuning, error) {
	if !(share >= 0 && share <= 1) {
		return Tuning{}, fmt.Errorf("the share of outliers is %v, but must be between 0 and 1", share)
	}
	n, mass, masses := weights.N(), int64(0), o.Masses
	if len(masses) == 0 {
		masses = spec.Uniform(n, 1)
	} else if len(masses) != n {
		return Tuning{}, fmt.Errorf("there are %d masses for %d objects", len(masses), n)
	}
	for _, m := range masses {
		mass += m
	}
	if weights.Signed() {
		k = min(k, mostTunedClusters)
	}
	in, err := spec.New(weights, k, spec.Uniform(n, 0), 0)
	if err != nil {
		return Tuning{}, err
	}
	t := tuner{search: search{in: in, seed: o.Seed, threads: parallel.Threads(o.Threads)}, share: share, masses: masses, lowest: 1}
	if t.highest = (spec.MaxTotal - weights.Total()) / max(mass, int64(n), 1); k >= n && (!weights.Signed() || n < 2) || t.highest == 0 {
		return Tuning{Penalty: min(1, t.highest)}, ctx.Err()
	}
	if weights.Signed() {
		t.lowest = -t.highest
	}
	if err := checkSums(in); err != nil {
		return Tuning{}, err
	}
	t.shuffled = rand.New(rand.NewPCG(o.Seed, 0)).Perm(n)
	e, err := t.searchCoarsely(ctx)
	if size := t.fineSize(); err == nil && size > len(e.objects) {
		e, err = t.carry(ctx, e, size)
	}
	if err != nil {
		return Tuning{}, err
	}
	penalty := e.penalty()
	best := e.best(penalty)
	sample := clustering{objects: e.objects, labels: best.labels, cost: best.cost(penalty)}
	if penalty = t.rescale(penalty, len(e.objects), n); len(e.objects) < n && e.wanted < fewOutliers && len(o.Masses) == 0 {
		penalty, err = t.priceTail(ctx, sample)
	}
	if err = cmp.Or(ctx.Err(), err); err != nil {
		return Tuning{}, err
	}
	return Tuning{Penalty: penalty, weights: weights, k: k, share: share, sample: sample}, nil
}

// tuner must not use a search's floats or its deadline, which vary by machine.
type tuner struct {
	search
	share           float64
	masses          []int64
	lowest, highest int64 // the penalties that an instance may have
	shuffled        []int // each sample is the first so many of these
}

// weightWork is the work of a weight that is not stored.
func (t tuner) weightWork() int { return 4 + len(t.in.Weights().Point(0))/3 }

func (t tuner) fineSize() int {
	return t.sampleSize(max(coarsest, int(math.Sqrt(float64(passWork/t.weightWork())))))
}

// rescale converts a penalty between samples. An object pays for the others in its cluster.
func (t tuner) rescale(penalty int64, from, to int) int64 {
	if from == to {
		return penalty
	}
	scaled := float64(penalty) * float64(to-t.in.K()) / float64(from-t.in.K())
	return t.bounded(scaled)
}

func (t tuner) bounded(penalty float64) int64 {
	return min(max(int64(min(max(penalty, -spec.MaxTotal), spec.MaxTotal)), t.lowest), t.highest)
}

func (t tuner) newEnvelope(size int) (*envelope, error) {
	lv, err := t.newLevel(slices.Sorted(slices.Values(t.shuffled[:size])))
	if err != nil {
		return nil, err
	}
	e := &envelope{level: lv, target: newTarget(t.share, size), lowest: t.lowest, highest: t.highest, moveWork: size}
	for _, i := range lv.objects {
		e.masses = append(e.masses, t.masses[i])
	}
	if lv.table == nil {
		e.moveWork *= t.weightWork()
	}
	e.forget()
	return e, nil
}

// searchCoarsely tests its penalty by fresh searches, until they leave it about as it is.
func (t tuner) searchCoarsely(ctx context.Context) (*envelope, error) {
	e, err := t.newEnvelope(t.sampleSize(coarsest))
	if err != nil {
		return nil, err
	}
	seeding := len(e.objects) * e.moveWork
	kicks := min(kicks(e.level), roundWork/4/kickWork(e.level))
	chainWork := seeding + kicks*kickWork(e.level)
	chains := make([]*chain, min(max(roundWork/chainWork, 2), starts))
	penalty := min(max(e.typicalPenalty(), t.lowest), t.highest)
	for round := range min(max(tuningRounds*roundWork/chainWork/len(chains), 1), tuningRounds) {
		known := e.best(penalty)
		e.charge(penalty)
		parallel.For(t.threads, len(chains), func(_, index int) {
			c := t.newChain(e.level, round*len(chains)+index)
			if chains[index] = c; round > 0 && index == 0 {
				c.best.load(ctx, known.labels)
			} else {
				c.seed(ctx)
			}
			c.run(ctx, kicks)
		})
		for _, c := range chains {
			e.note(c.best, penalty)
		}
		confirmed := round > 1 && distance(e.best(penalty).out, known.out) <= e.wanted/25
		if e.explore(ctx, penalty); !e.reaches() {
			e.bridge(ctx)
		}
		if penalty = e.penalty(); !e.reaches() {
			penalty = e.edge() // a clustering that fills the jump is cheapest here
		} else if confirmed {
			break
		}
	}
	return e, ctx.Err()
}

// typicalPenalty is the median weight from an object to its n/k nearest.
func (e *envelope) typicalPenalty() int64 {
	lv, n := e.level, len(e.objects)
	row, sums := make([]int64, n), make([]int64, min(n, 15))
	for t := range sums {
		for _, w := range slices.Sorted(slices.Values(lv.row(t*n/len(sums), row)))[:min(n, max(2, n/lv.k))] {
			sums[t] += w
		}
		sums[t] /= max(e.masses[t*n/len(sums)], 1)
	}
	slices.Sort(sums)
	return sums[len(sums)/2]
}

// carry takes the best clusterings at the penalty, and to either side of it, to a
// larger sample. Those to the sides show if the count is about to jump.
func (t tuner) carry(ctx context.Context, coarse *envelope, size int) (*envelope, error) {
	e, err := t.newEnvelope(size)
	if err != nil {
		return nil, err
	}
	at := coarse.penalty()
	lines := []*line{coarse.best(at)}
	for _, rival := range []*line{coarse.best(max(at-magnitude(at)/8, t.lowest)), coarse.best(min(at+magnitude(at)/8, t.highest))} {
		if !slices.ContainsFunc(lines, func(l *line) bool { return l.state == rival.state }) {
			lines = append(lines, rival)
		}
	}
	penalty, states := t.rescale(at, len(coarse.objects), size), make([]*state, len(lines))
	e.charge(penalty)
	parallel.For(t.threads, len(lines), func(_, index int) {
		states[index] = t.grow(ctx, e.level, coarse.objects, lines[index].labels)
	})
	for _, s := range states {
		e.note(s, penalty)
	}
	if e.explore(ctx, penalty); !e.reaches() {
		if side := e.bridge(ctx); side != nil && !e.reaches() && t.in.N() >= leastHeld {
			e.lines = side
		}
	}
	return e, ctx.Err()
}

// grow adds the level's other objects to a clustering of some, one at a time, so
// that a cluster grows dearer as it draws them.
func (t tuner) grow(ctx context.Context, lv *level, some, labels []int) *state {
	s := newState(lv)
	for placed, object := range t.shuffled[:len(lv.objects)] {
		i, _ := slices.BinarySearch(lv.objects, object)
		if at, known := slices.BinarySearch(some, object); known {
			s.move(i, labels[at])
		} else if cluster := s.alternative(i, spec.Outlier); s.price(i, cluster) < t.rescale(lv.penalties[i], len(lv.objects), placed) {
			s.move(i, cluster)
		}
		if ctx.Err() != nil {
			break
		}
	}
	s.descend(ctx)
	return s
}
