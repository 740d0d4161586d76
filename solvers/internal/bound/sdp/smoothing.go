package sdp

import "math"

// smoothing replaces min(0, a) by the least, over X from 0 to 1, of
//
//	a·X + width/2 · [(1−pull)·X·(X−1) + pull·(X−X̄)²],
//
// where X̄ is an earlier fractional clustering; and likewise the choice between
// in and out. The pull makes this a proximal method: the error is that of the
// narrow width·(1−pull), while the steps are as easy as at the full width.
type smoothing struct {
	pair, group float64 // the two widths, per object
	pull        float64

	centred     []float32 // the half-weights less width·pull·X̄
	rowConstant []float64 // per group: its share of width/2·pull·X̄²
	centre      []float32 // per group: the earlier share
}

// unsmoothed is narrow enough to make no difference in float32.
var unsmoothed = smoothing{pair: 1e-9, group: 1e-9}

// centreOn sets the width and the pull toward the current fractional clustering.
// With cells only its means are remembered, so there is no pull.
func (s *smoothing) centreOn(f *formula, width, pull float64) {
	if !f.fractional || f.byCells() {
		pull = 0
	}
	// A group's cost sums the pairs of a cluster, so its choice is smoothed that much more.
	s.pair, s.group, s.pull = width, width*max(1, f.perCluster/2), pull
	if s.rowConstant == nil {
		s.rowConstant, s.centre = make([]float64, f.count), make([]float32, f.count)
	}
	copy(s.centre, f.shares)
	if f.byCells() {
		return
	}
	if s.centred == nil {
		s.centred = make([]float32, len(f.half))
	}
	copy(s.centred, f.half)
	for g := range f.count {
		var squares float32
		centred := s.centred[g*f.stride:][:f.count]
		for h, together := range f.board.Slopes[g*f.stride:][:f.count] {
			// The slope of a pair is conditional on its groups being in.
			slope := min(2*together/(f.shares[g]+f.shares[h]+1e-9), 1)
			if f.limits.pricesSizes() {
				slope = f.limits.slopes[g*f.stride+h]
			}
			centred[h] -= float32(width*pull) * slope
			squares += f.sizes[h] * slope * slope
		}
		s.rowConstant[g] = width / 2 * pull * float64(squares)
	}
}

// choose returns the smoothed lesser of a group's two costs per object, and
// the share with which the group is in.
func (s *smoothing) choose(g int, in, out float64) (cost float64, share float32) {
	if math.IsInf(out, 1) {
		return in, 1
	}
	var centre float64
	if s.pull > 0 {
		centre = float64(s.centre[g])
		in += s.rowConstant[g]
	}
	x := min(max((1-s.pull)/2+s.pull*centre+(out-in)/s.group, 0), 1)
	return x*in + (1-x)*out + s.group/2*((1-s.pull)*x*(x-1)+s.pull*(x-centre)*(x-centre)), float32(x)
}
