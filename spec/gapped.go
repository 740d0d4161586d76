package spec

import (
	"math/bits"
	"slices"
)

// gappedWeights bounds the total by the largest weight, as there is no triangle inequality.
func (p *pointSet) gappedWeights(n int) (*Weights, error) {
	high, total := bits.Mul64(uint64(slices.Max(p.constants)), uint64(n)*uint64(n-1)/2)
	if high != 0 || total > MaxTotal || p.constants[0] > MaxTotal/int64(max(p.dimension, 1)) {
		return nil, ErrOverflow
	}
	p.bands = p.inBands(n)
	return &Weights{n: n, total: int64(total), points: p}, nil
}

// mean is the [Gapped] distance of two objects.
func (p *pointSet) mean(i, j int) int64 {
	var sum, sides int64
	other := p.at(j)
	for d, x := range p.at(i) {
		if y := other[d]; x >= 0 && y >= 0 {
			sum, sides = sum+min(max(x-y, y-x), p.constants[0]), sides+1
		}
	}
	switch {
	case i == j:
		return 0
	case sides == 0:
		return p.constants[1]
	}
	return (sum + sides - 1) / sides
}

// means is mean, from object i to those from and after. Bands make it twice as fast.
func (p *pointSet) means(i, from int, dst []int64) {
	if p.bands == nil {
		for t := range dst {
			dst[t] = p.mean(i, from+t)
		}
		return
	}
	clear(dst)
	for _, b := range p.bands {
		if own, others := &b.quads[i], b.quads[from:]; b.coded {
			own.addCodes(dst, others, p.constants[0]<<countBits)
		} else {
			own.addMeasures(dst, others, b.width)
		}
	}
	for t, both := range dst {
		if sides := uint64(both) % (1 << countBits); sides == 0 {
			dst[t] = p.constants[1]
		} else {
			dst[t] = int64((uint64(both)>>countBits + sides - 1) / sides)
		}
	}
	if from <= i && i < from+len(dst) {
		dst[i-from] = 0 // even if it has nothing but gaps
	}
}

// countBits at the low end of a sum of sides count them.
const countBits = 16

// band holds up to four columns of one kind. Measures are at most the widest side,
// and codes are multiples of it, so that two codes are equal or the widest side apart.
type band struct {
	coded bool
	width int
	quads []quad // one per object
}

// quad is one object's part of a band. Measures are shifted by countBits and doubled.
type quad struct {
	values  [4]int64 // 0 for a gap
	half    int64    // half the sum of the measures
	present int      // has a bit for each value that is no gap
}

// inBands returns nil if some column is of neither kind, or the sums might not fit.
func (p *pointSet) inBands(n int) (bands []band) {
	widest := p.constants[0]
	if widest > 1<<30 || p.dimension >= 1<<(countBits-1) {
		return nil
	}
	columns := map[bool][]int{}
	for d := range p.dimension {
		var coded, uneven bool
		for i := range n {
			x := p.coordinates[i*p.dimension+d]
			coded, uneven = coded || x > widest, uneven || x > 0 && x%widest != 0
		}
		if coded && uneven {
			return nil
		}
		columns[coded] = append(columns[coded], d)
	}
	for coded, columns := range columns {
		for four := range slices.Chunk(columns, 4) {
			b := band{coded: coded, width: len(four), quads: make([]quad, n)}
			for i := range b.quads {
				b.quads[i].fill(p.at(i), four, coded)
			}
			bands = append(bands, b)
		}
	}
	return bands
}

func (q *quad) fill(point []int64, columns []int, coded bool) {
	for place, d := range columns {
		if point[d] < 0 {
			continue
		}
		if q.present |= 1 << place; coded {
			q.values[place] = ^point[d] // never 0
		} else {
			q.values[place], q.half = point[d]<<(countBits+1), q.half+point[d]<<countBits
		}
	}
}

// overShared sums the terms of the places that q shares with another, and counts them.
// It is indexed by the other's present bits.
func (q *quad) overShared(terms [4]int64) (sums [16]int64) {
	for place, term := range terms {
		for present := range 1 << place {
			sums[1<<place+present] = sums[present] + (term+1)*int64(q.present>>place&1)
		}
	}
	return sums
}

// addMeasures goes by |x − y| = x + y − 2 min(x, y), where a gap makes the minimum 0.
func (q *quad) addMeasures(dst []int64, others []quad, width int) {
	a, b, c, d := q.values[0], q.values[1], q.values[2], q.values[3]
	own := q.overShared([4]int64{a / 2, b / 2, c / 2, d / 2})
	others = others[:len(dst)]
	for t := range dst {
		o := &others[t]
		dst[t] += own[o.present&15] + o.half - min(o.values[0], a) - min(o.values[1], b) - min(o.values[2], c) - min(o.values[3], d)
	}
	for place := range width {
		if q.present>>place&1 == 0 {
			for t := range dst {
				dst[t] -= others[t].values[place&3] >> 1
			}
		}
	}
}

// addCodes adds a side for each shared place, and takes it back where the codes are equal.
func (q *quad) addCodes(dst []int64, others []quad, side int64) {
	own, codes := q.overShared([4]int64{side, side, side, side}), q.values
	for place := range codes {
		if codes[place] == 0 {
			codes[place] = 1 // two gaps are not equal
		}
	}
	others = others[:len(dst)]
	for t := range dst {
		o := &others[t]
		equal := one(o.values[0] == codes[0]) + one(o.values[1] == codes[1]) + one(o.values[2] == codes[2]) + one(o.values[3] == codes[3])
		dst[t] += own[o.present&15] - equal*side
	}
}

func one(holds bool) (count int64) {
	if holds {
		count = 1
	}
	return count
}
