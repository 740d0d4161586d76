package local

import (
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
)

// level is an instance, or a sample that stands in for it.
type level struct {
	weights   *spec.Weights
	penalties []int64
	k         int
	objects   []int // the instance's number for each object
	table     []int64
	signed    bool // a cost of 0 may be beaten
}

// newLevel keeps the listed objects. In a sample, an object's weight to its
// cluster shrinks with the share that is kept, so its penalty must too.
func (s search) newLevel(objects []int) (*level, error) {
	in, n := s.in, len(objects)
	lv := &level{weights: in.Weights(), penalties: in.Penalties(), k: min(in.K(), n), objects: objects, signed: in.Signed()}
	if n < in.N() {
		var err error
		if lv.weights, err = in.Weights().Select(objects); err != nil {
			return nil, err
		}
		lv.penalties = make([]int64, n)
		for t, i := range objects {
			lv.penalties[t] = int64(float64(in.Penalty(i)) * float64(n) / float64(in.N()))
		}
	}
	if n <= tabulated {
		lv.table = make([]int64, n*n)
		parallel.For(s.threads, n, func(_, i int) { lv.weights.Span(i, 0, lv.table[i*n:(i+1)*n]) })
	}
	return lv, nil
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
