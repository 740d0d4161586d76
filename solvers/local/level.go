package local

import (
	"math/rand/v2"
	"slices"

	"github.com/minsum/minsum/solvers/internal/numeric/kernel"
	"github.com/minsum/minsum/solvers/internal/numeric/parallel"
	"github.com/minsum/minsum/spec"
)

const (
	// tabulated is the size up to which a level stores all its weights.
	tabulated = 2048
	// coarsest is the size of the sample on which the search starts.
	coarsest = 1000
	// perCluster is the fewest objects of that sample for each cluster.
	perCluster = 20
	// refinement is the most by which one level outnumbers the one before.
	refinement = 8
)

// level is an instance, or a random sample that stands in for it.
type level struct {
	instance  *spec.Instance
	weights   *spec.Weights
	penalties []int64
	k         int
	objects   []int // the instance's number for each object
	table     []int64
}

// newLevel keeps the listed objects. In a sample, an object's weight to its
// cluster shrinks with the share that is kept, so its penalty must too.
func (s search) newLevel(objects []int) (*level, error) {
	in, n := s.in, len(objects)
	lv := &level{instance: in, weights: in.Weights(), penalties: in.Penalties(), k: min(in.K(), n), objects: objects}
	if n < in.N() || s.large {
		var err error
		if lv.weights, err = in.Weights().Select(objects); err != nil {
			return nil, err
		}
		lv.penalties = make([]int64, n)
		for t, i := range objects {
			lv.penalties[t] = int64(float64(in.Penalty(i)) * float64(n) / float64(in.N()))
		}
		if lv.instance, err = spec.New(lv.weights, lv.k, lv.penalties, in.Precision()); err != nil {
			return nil, err
		}
	}
	if n <= tabulated {
		lv.table = make([]int64, n*n)
		s.tabulate(lv)
	}
	return lv, nil
}

// tabulate stores a level's weights. A large search needs no exact ones.
func (s search) tabulate(lv *level) {
	n := len(lv.objects)
	if !s.large {
		parallel.For(s.threads, n, func(_, i int) { lv.weights.Span(i, 0, lv.table[i*n:(i+1)*n]) })
		return
	}
	columns := s.cloud.Columns(lv.objects)
	rows := parallel.Scratch[float32](s.threads, columns.Stride())
	parallel.For(s.threads, n, func(worker, t int) {
		columns.Fill(rows[worker][:kernel.Pad(t)], lv.objects[t], 0, 1)
		for u, w := range rows[worker][:t] {
			lv.table[t*n+u], lv.table[u*n+t] = int64(w), int64(w)
		}
	})
}

func (lv *level) weight(i, j int) int64 {
	if lv.table != nil {
		return lv.table[i*len(lv.objects)+j]
	}
	return lv.weights.At(i, j)
}

// row returns i's weights, read-only, using scratch if they are not stored.
func (lv *level) row(i int, scratch []int64) []int64 {
	if n := len(lv.objects); lv.table != nil {
		return lv.table[i*n : (i+1)*n]
	}
	lv.weights.Span(i, 0, scratch)
	return scratch
}

// cost is for labels that the search made itself, which are always valid.
func (lv *level) cost(labels []int) int64 {
	cost, _ := lv.instance.Cost(labels)
	return cost
}

// newLevels returns nested samples, from the smallest to the whole instance.
func (s search) newLevels() ([]*level, error) {
	n := s.in.N()
	shuffled := rand.New(rand.NewPCG(s.seed, 0)).Perm(n)
	var levels []*level
	for size := max(coarsest, perCluster*min(s.in.K(), n)); ; size *= refinement {
		if 3*size > 2*n {
			size = n
		}
		lv, err := s.newLevel(slices.Sorted(slices.Values(shuffled[:size])))
		if err != nil {
			return nil, err
		}
		if levels = append(levels, lv); size == n {
			return levels, nil
		}
	}
}
