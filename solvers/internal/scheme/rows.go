package scheme

import "github.com/minsum/minsum/spec"

// tabulatedObjects is the size up to which rows of weights are kept.
const tabulatedObjects = 4096

// Rows reads an instance's weights one object at a time.
type Rows struct {
	weights *spec.Weights
	kept    [][]int64
	scratch []int64
}

// NewRows computes no weight yet.
func NewRows(in *spec.Instance) *Rows {
	return &Rows{weights: in.Weights(), kept: make([][]int64, in.N()), scratch: make([]int64, in.N())}
}

// Row returns w(v,·), which is valid until the next call.
func (r *Rows) Row(v int) []int64 {
	if r.kept[v] != nil {
		return r.kept[v]
	}
	row := r.scratch
	if len(r.kept) <= tabulatedObjects {
		row = make([]int64, len(r.kept))
		r.kept[v] = row
	}
	r.weights.Span(v, 0, row)
	return row
}
