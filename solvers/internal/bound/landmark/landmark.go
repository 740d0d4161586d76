// Package landmark writes Euclidean points as blends of fewer points, for the
// rule on landmarks in docs/certificates.md, and works out in floats the smaller
// instance that the checker will derive from them.
package landmark

import (
	"context"
	"math"

	"github.com/minsum/minsum/solvers/internal/bound/node"
	"github.com/minsum/minsum/solvers/internal/numeric/cloud"
	"github.com/minsum/minsum/solvers/internal/numeric/kernel"
	"github.com/minsum/minsum/solvers/internal/numeric/order"
	"github.com/minsum/minsum/solvers/internal/numeric/parallel"
	"github.com/minsum/minsum/spec"
)

// Set is the landmarks of an instance.
type Set struct {
	// Lists is what a certificate holds.
	Lists *spec.Landmarks
	// Labels gives each landmark the label of most of its mass.
	Labels []int

	points [][]int64
	marks  []mark
}

// MostDimensions lets a blend have the corners of a simplex.
const MostDimensions = spec.MaxBlend - 1

// Blended writes each point as a blend of some of about that many landmarks. It returns nil
// if the points lie too far apart, or if the context ends.
func Blended(ctx context.Context, in *spec.Instance, labels []int, count, threads int) *Set {
	if len(in.Weights().Point(0)) > LatticeDimensions {
		return scattered(ctx, in, labels, count, threads)
	}
	return onLattice(ctx, in, labels, count)
}

// mark is what the objects that blend one landmark have in common.
type mark struct {
	mass, reach, spread, drift float64
	penalty                    int64
}

// newSet takes blends of equal length.
func newSet(in *spec.Instance, labels []int, points [][]int64, blends, shares []int32) *Set {
	s := &Set{Lists: &spec.Landmarks{Blends: blends, Shares: shares}, points: points, marks: make([]mark, len(points)), Labels: make([]int, len(points))}
	for a, point := range points {
		s.Lists.Points, s.marks[a].penalty = append(s.Lists.Points, point...), math.MaxInt64
	}
	each, leads := len(blends)/in.N(), make([]int32, len(points))
	for i, label := range labels {
		blend, parts := blends[i*each:][:each], shares[i*each:][:each]
		s.add(in.Weights().Point(i), in.Penalty(i), blend, parts)
		// Each share cancels as much of another label's lead.
		for t, a := range blend {
			if label == s.Labels[a] {
				leads[a] += parts[t]
			} else if leads[a] -= parts[t]; leads[a] < 0 {
				s.Labels[a], leads[a] = label, -leads[a]
			}
		}
	}
	return s
}

func (s *Set) add(point []int64, penalty int64, blend, shares []int32) {
	var spread, drift float64
	for t, a := range blend {
		var square float64
		for d, x := range point {
			square += float64(s.points[a][d]-x) * float64(s.points[a][d]-x)
		}
		m, share := &s.marks[a], float64(shares[t])/spec.WholeBlend
		m.mass, m.reach, spread = m.mass+share, max(m.reach, math.Sqrt(square)), spread+share*square
	}
	for d, x := range point {
		var offset int64
		for t, a := range blend {
			offset += int64(shares[t]) * (s.points[a][d] - x)
		}
		drift += math.Abs(float64(offset)) / spec.WholeBlend
	}
	for _, a := range blend {
		m := &s.marks[a]
		m.spread, m.drift, m.penalty = max(m.spread, spread), max(m.drift, drift), min(m.penalty, penalty)
	}
}

// Node returns the smaller instance, which has paid minus its deficit. Its
// weights and penalties are at most the checker's, but for their floors. It renumbers
// the landmarks.
func (s *Set) Node(ctx context.Context, k, threads int) (*node.Node, error) {
	weights, err := spec.Points(s.points, spec.Euclidean)
	if err != nil {
		return nil, err
	}
	// Near landmarks are listed together, so that the checker finds their terms in its cache.
	listed := order.ByCluster(ctx, weights, s.Labels)
	if weights, err = weights.Select(listed); err != nil {
		return nil, err
	}
	s.renumber(listed)
	for a := range listed {
		listed[a] = a
	}
	points := cloud.New(weights)
	nd, masses := node.Large(points, listed, k, func(a int) int64 { return s.marks[a].penalty }), make([]float32, kernel.Pad(len(listed)))
	for a, m := range s.marks {
		masses[a] = float32(m.mass)
	}
	nd.RowAmong = func(kept []int) func([]float32, int, int, float32) { return s.lowered(points, kept) }
	nd.Counts, nd.Sampled, nd.Row = masses, true, nd.RowAmong(listed)
	rows, deficits := parallel.Scratch[float32](threads, len(masses)), make([]float64, len(listed))
	parallel.For(threads, len(listed), func(worker, g int) {
		row := rows[worker][:kernel.Pad(g+1)]
		nd.Row(row, g, 0, -1)
		clear(row[g+1:])
		positive, _ := kernel.Below(row, 0x1p-100) // a subnormal limit is far slower
		deficits[g] = float64(masses[g])*float64(kernel.Dot(row, masses))*(1+1e-4) + float64(len(row)) - float64(positive)
	})
	var deficit float64
	for _, part := range deficits {
		deficit += part
	}
	// The checker's own sums must fit, and the landmarks lie farther out than the points.
	if nd.Paid = -int64(math.Ceil(min(deficit, spec.MaxTotal))); deficit > spec.MaxTotal/2 || s.total(weights) > spec.MaxTotal {
		return nil, spec.ErrOverflow
	}
	return nd, nil
}

// lowered returns a [node.Node.Row] for the weights among the listed landmarks.
func (s *Set) lowered(points *cloud.Cloud, listed []int) func(dst []float32, g, from int, factor float32) {
	columns, floats := points.Columns(listed), parallel.Scratch[float32](3, kernel.Pad(len(listed)))
	reaches, spreads, drifts := floats[0], floats[1], floats[2]
	above := func(x float64) float32 { return float32(math.Ceil(x * (1 + 0x1p-22))) }
	for g, a := range listed {
		m := s.marks[a]
		reaches[g], spreads[g], drifts[g] = above(m.reach), above(m.spread), above(m.drift)
	}
	return func(dst []float32, g, from int, factor float32) {
		columns.Fill(dst, listed[g], from, 1)
		lowering := kernel.Lowering{Reach: reaches[g], Spread: spreads[g], Drift: drifts[g], Factor: factor}
		lowering.Lower(dst, reaches[from:], spreads[from:], drifts[from:])
	}
}

func (s *Set) renumber(listed []int) {
	was, numbers := *s, make([]int32, len(listed))
	s.points, s.marks, s.Labels, s.Lists.Points = nil, nil, nil, nil
	for a, old := range listed {
		numbers[old] = int32(a)
		s.points, s.marks, s.Labels = append(s.points, was.points[old]), append(s.marks, was.marks[old]), append(s.Labels, was.Labels[old])
		s.Lists.Points = append(s.Lists.Points, was.points[old]...)
	}
	for t, old := range s.Lists.Blends {
		s.Lists.Blends[t] = numbers[old]
	}
}

// total is at least the sum of the smaller instance's weights and penalties.
func (s *Set) total(distances *spec.Weights) float64 {
	heaviest, mass := 0, 0.0
	for a, m := range s.marks {
		if mass += m.mass; m.mass > s.marks[heaviest].mass {
			heaviest = a
		}
	}
	var total float64
	for a, m := range s.marks {
		total += m.mass * (mass*float64(distances.At(a, heaviest)) + float64(m.penalty))
	}
	return total
}
