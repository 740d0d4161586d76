package grid

import (
	"fmt"
	"math"
	"slices"

	"github.com/minsum/minsum/internal/decimal"
	"github.com/minsum/minsum/spec"
)

// Tolerance is the most that the default precision may change a cost or a bound,
// relative to its size. Each weight and penalty may be off by half of it. The
// other half is for the slack, which sums the errors beyond that.
const Tolerance = 1e-4

// Rounding says how far the integers are from the user's numbers. Its zero value
// stands for integers that are the user's own.
type Rounding struct {
	// slack is in units. On the grid, every clustering costs what it does in the
	// user's numbers, give or take the slack and a relative Tolerance/2.
	slack float64
	// cap, unless it is 0, stands for every weight that is as large or larger.
	cap int64
	// A cost of 0 is true unless a number above 0 has become 0. coordinates tell
	// that of points, and vanished of the other distances and the penalties.
	coordinates [][]decimal.Number
	vanished    bool
	// fault names the values that the grid cannot hold together.
	fault         string
	ruled, signed bool
}

// Under returns the rounding of a problem with those rules, where masses multiply each error.
func (r Rounding) Under(rules spec.Rules) Rounding {
	if r.ruled = !rules.None(); rules.Masses != nil {
		heaviest := float64(slices.Max(rules.Masses))
		r.slack *= heaviest * heaviest
	}
	return r
}

// Resolved reports whether a typical distance has the least number of digits that a default grid has.
func (r *Result) Resolved() bool { return r.Rounding.slack == 0 || r.Precision >= r.least }

// CheckCap fails if the labels join a pair whose weight is capped. rows has the
// row of each object, from 0.
//
// A cap only lowers weights, so a bound on the capped costs is one on the true
// costs. And labels that pass this check cost the same with and without it.
func (r Rounding) CheckCap(w *spec.Weights, labels, rows []int) error {
	for i := 0; r.cap > 0 && i < min(len(labels), w.N()); i++ {
		for j, label := range labels[:i] {
			if label == labels[i] && label != spec.Outlier && w.At(i, j) >= r.cap {
				return fmt.Errorf("rows %d and %d share a cluster, but are too far apart for its cost to be counted: %s", rows[j]+1, rows[i]+1, r.fault)
			}
		}
	}
	return nil
}

// CheckPenalties fails if some optimum might pay a capped weight. Otherwise a
// pair that pays it would save by leaving out one of the two.
func (r Rounding) CheckPenalties(penalties []int64) error {
	if r.cap > 0 && (r.ruled || slices.Max(penalties) >= r.cap) {
		return fmt.Errorf("the largest distances cannot be written out, and with so large a penalty they matter: %s", r.fault)
	}
	return nil
}

// CheckTolerance fails if rounding may have changed the cost of the labels, or a
// bound, by more than [Tolerance].
func (r Rounding) CheckTolerance(labels []int, cost, bound int64) error {
	if bound == 0 && !r.signed {
		bound = cost // 0 is a bound in any numbers
	} else if r.signed {
		bound = max(size(bound), size(cost)) // either may be near 0 by chance
	}
	if r.slack <= Tolerance/2*float64(size(bound)) || cost == 0 && !r.ruled && !r.signed && r.costsNothing(labels) {
		return nil
	}
	return fmt.Errorf("rounding could change the result by more than a relative %g: %s", Tolerance, r.fault)
}

func (r Rounding) costsNothing(labels []int) bool {
	first := map[int]int{}
	for i, label := range labels {
		if j, seen := first[label]; !seen {
			first[label] = i
		} else if label != spec.Outlier && slices.ContainsFunc(r.coordinates, func(column []decimal.Number) bool { return column[i] != column[j] }) {
			return false
		}
	}
	return !r.vanished
}

// slack sums the errors beyond their share of the tolerance: over all pairs for
// a small problem, and else over a sample that stands for them.
func (p *problem) slack(r *Result) (sum float64) {
	var largest float64
	factor := math.Pow10(r.Precision)
	for _, pair := range p.pairs {
		if weight := size(r.Weights.At(pair.i, pair.j)); weight < r.Rounding.cap || r.Rounding.cap == 0 {
			off := math.Abs(float64(weight) - float64(pair.distance*factor))
			sum, largest = sum+float64(pair.count*excess(off, r.Weights.At(pair.i, pair.j)-int64(min(p.radius*factor, spec.MaxTotal)))), max(largest, off)
		}
	}
	if p.closure {
		sum *= float64(len(p.Kept)) // a short edge lies on many paths
	}
	for i, penalty := range p.Penalties {
		if penalty.IsZero() {
			continue
		}
		sum += excess(math.Abs(float64(r.Penalties[i])-float64(penalty.Float()*factor)), r.Penalties[i])
		if p.sampled {
			// Under a small penalty, the pairs that count are too few to be in a sample.
			sum += excess(min(largest, 1), r.Penalties[i])
		}
	}
	return sum
}

func excess(off float64, units int64) float64 {
	return max(0, off-float64(Tolerance/2*float64(size(units))))
}

// extremes names the values that need the finest step and the most digits.
func (p *problem) extremes() string {
	var nearest, farthest pair
	for _, pair := range p.pairs {
		if pair.distance > 0 && (nearest.distance == 0 || pair.distance < nearest.distance) {
			nearest = pair
		}
		if pair.distance > farthest.distance {
			farthest = pair
		}
	}
	text := "the objects coincide"
	if farthest.distance > 0 {
		text = fmt.Sprintf("rows %d and %d are %.6g apart, and rows %d and %d are %.6g apart",
			p.Kept[nearest.i]+1, p.Kept[nearest.j]+1, nearest.distance, p.Kept[farthest.i]+1, p.Kept[farthest.j]+1, farthest.distance)
	}
	if p.Coordinates != nil && p.Measured == nil && farthest.distance > 0 {
		widest, low, high := 0, 0.0, 0.0
		for d, column := range p.Coordinates {
			if least, most := extent(column); most-least > high-low {
				widest, low, high = d, least, most
			}
		}
		if len(p.Columns) == len(p.Coordinates) {
			text += fmt.Sprintf("; column %.40q runs from %.12g to %.12g", p.Columns[widest], low, high)
		}
	}
	if least, most := extent(p.Penalties); most > 0 && least == most {
		text += fmt.Sprintf("; the penalty is %.12g", most)
	} else if most > 0 {
		text += fmt.Sprintf("; the penalties run from %.12g to %.12g", least, most)
	}
	return text
}

func extent(values []decimal.Number) (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for _, x := range values {
		low, high = min(low, x.Float()), max(high, x.Float())
	}
	return low, high
}
