package prepare

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"math/big"
	"runtime"
	"slices"
	"strconv"

	"golang.org/x/sync/errgroup"

	"github.com/minsum/minsum/internal/decimal"
	"github.com/minsum/minsum/internal/table/field"
	"github.com/minsum/minsum/spec"
)

// Assign gives each new row the cluster to which its distances sum least, or
// [spec.Outlier] if that sum exceeds its penalty. Its score is their ratio. The
// distances are less the radius and times the objects' masses, and no penalty is
// below the least given. Floats decide where their error cannot matter, and long numbers decide the rest.
func (n *NewRows) Assign(ctx context.Context, clustering []int, leastPenalty float64) (labels []int, scores []float64, err error) {
	if n.penalties == nil {
		if n.penalties, err = n.sharedPenalty(); err != nil {
			return nil, nil, err
		}
	}
	for i, penalty := range n.penalties {
		if penalty != decimal.Infinity && penalty.Float() < leastPenalty {
			if n.penalties[i], err = decimal.Parse(strconv.FormatFloat(leastPenalty, 'g', -1, 64)); err != nil {
				return nil, nil, err
			}
		}
	}
	clusters := map[int][]int{}
	for object, label := range clustering {
		clusters[label] = append(clusters[label], object)
	}
	delete(clusters, spec.Outlier)
	labels, scores = slices.Repeat([]int{Dropped}, len(n.Names)), slices.Repeat([]float64{math.NaN()}, len(n.Names))
	n.sums = make([][]float64, len(n.Names))
	for _, row := range n.Kept {
		n.sums[row] = slices.Repeat([]float64{math.NaN()}, slices.Max(append(slices.Collect(maps.Keys(clusters)), spec.Outlier))+1)
	}
	group, ctx := errgroup.WithContext(ctx)
	workers := runtime.GOMAXPROCS(0)
	for worker := range workers {
		group.Go(func() (err error) {
			distances := make([]float64, len(clustering))
			for i := worker; i < len(n.Kept) && err == nil && ctx.Err() == nil; i += workers {
				n.Distances(i, distances)
				labels[n.Kept[i]], scores[n.Kept[i]], err = n.place(i, clusters, distances)
			}
			return cmp.Or(err, ctx.Err())
		})
	}
	return labels, scores, group.Wait()
}

func (n *NewRows) sharedPenalty() ([]decimal.Number, error) {
	d := n.data
	if len(d.Penalties) > 0 && slices.Min(d.Penalties) != slices.Max(d.Penalties) && d.Options.Penalty == "" {
		return nil, errors.New("each object has a penalty of its own, so a new row has none; use one `penalty`, or a `penalty_column` that the new rows have too")
	}
	penalty, err := field.Penalty(cmp.Or(d.Options.Penalty, spec.Decimal(cmp.Or(d.Penalties...), d.Precision)))
	if d.NeverOutlier != nil {
		penalty = decimal.Infinity
	}
	return slices.Repeat([]decimal.Number{penalty}, len(n.Kept)), err
}

func (n *NewRows) mass(object int) int64 {
	if n.data.Rules.Masses == nil {
		return 1
	}
	return n.data.Rules.Masses[object]
}

// Score returns a sum over a penalty, continued so that it is above 1 exactly where
// the sum is above a negative penalty too.
func Score(sum, penalty float64) float64 {
	switch {
	case penalty < 0:
		return 2 - sum/penalty
	case penalty == 0 && sum <= 0:
		return 0
	}
	return sum / penalty
}

// Sums returns what each kept row's distances sum to in each cluster, by label, as
// [NewRows.Assign] has worked them out. It is NaN for a label that is not in use.
func (n *NewRows) Sums() [][]float64 { return n.sums }

// offer is what a place would cost a new row, and how far that may be from the truth.
type offer struct {
	label       int
	cost, doubt float64
}

func (n *NewRows) place(i int, clusters map[int][]int, distances []float64) (label int, score float64, err error) {
	penalty, each := n.penalties[i], n.doubt(i)
	radius, unit := float64(n.data.Rules.Radius)*math.Pow10(-n.data.Precision), float64(n.data.MassUnit())
	var offers []offer
	least := math.Inf(1)
	for label, members := range clusters {
		o := offer{label: label}
		for _, object := range members {
			mass := float64(n.mass(object)) / unit
			o.cost += mass * (distances[object] - radius)
			o.doubt += mass * (each + 1e-15*float64(len(members))*(math.Abs(distances[object])+radius))
		}
		if math.IsNaN(o.cost) {
			return 0, 0, fmt.Errorf("row %d has no column in which one of the clustered rows has a value too", n.Kept[i]+1)
		}
		n.sums[n.Kept[i]][label] = o.cost
		offers, least = append(offers, o), min(least, o.cost)
	}
	// A tie goes to the earliest offer, so never to leaving.
	slices.SortFunc(offers, func(a, b offer) int { return a.label - b.label })
	if penalty != decimal.Infinity || len(offers) == 0 {
		offers = append(offers, offer{spec.Outlier, penalty.Float(), 1e-15 * math.Abs(penalty.Float())})
	}
	best := slices.MinFunc(offers, func(a, b offer) int { return cmp.Compare(a.cost, b.cost) })
	offers = slices.DeleteFunc(offers, func(o offer) bool { return o.cost-o.doubt > best.cost+best.doubt })
	if len(offers) > 1 && n.hasExactDistances() {
		return n.placeExactly(i, clusters, offers)
	}
	if penalty != decimal.Infinity || len(clusters) == 0 {
		score = Score(least, penalty.Float())
	}
	return offers[0].label, score, nil
}

// hasExactDistances is false for those that are defined in floating point.
func (n *NewRows) hasExactDistances() bool {
	return !slices.Contains([]spec.Distance{Cosine, Haversine, Gower}, n.geometry.distance)
}

// doubt bounds the error of each of a row's distances.
func (n *NewRows) doubt(i int) float64 {
	const relative, underflow = 1e-13, 1e-150
	g, size := n.geometry, 0.0
	switch {
	case !n.hasExactDistances():
		return relative
	case g.distance == "":
		return relative*(math.Abs(g.top.Float())+max(slices.Max(n.rows[i]), -slices.Min(n.rows[i]))) + underflow
	}
	for d, x := range n.rows[i] {
		size += (math.Abs(x) + n.reach[d]) * g.features[d].Scale
	}
	if g.distance == spec.SquaredEuclidean {
		size *= size
	} else if size > 1/underflow {
		return math.Inf(1) // a square may overflow
	}
	return relative*size + underflow
}

func (n *NewRows) placeExactly(i int, clusters map[int][]int, offers []offer) (label int, score float64, err error) {
	// These bits span every number involved, and its square.
	bits := 256 + 2*uint(n.binades)
	// Only a root or a deviation is inexact, and equal sums of those must still tie.
	near := new(big.Float).SetMantExp(big.NewFloat(1), 64-int(bits))
	if n.data.Options.Standardize {
		near.SetFloat64(1e-13)
	}
	penalty := n.penalties[i].Big(bits)
	radius, _ := new(big.Float).SetPrec(bits).SetString(spec.Decimal(n.data.Rules.Radius, n.data.Precision))
	var best, least *big.Float
	for _, o := range offers {
		cost := new(big.Float).SetPrec(bits)
		for _, object := range clusters[o.label] {
			distance := n.exactDistance(i, object, bits)
			cost.Add(cost, distance.Mul(distance.Sub(distance, radius), new(big.Float).SetInt64(n.mass(object))))
		}
		cost.Quo(cost, new(big.Float).SetInt64(n.data.MassUnit()))
		if o.label == spec.Outlier {
			cost = penalty
		}
		if best == nil || new(big.Float).Sub(best, cost).Cmp(new(big.Float).Mul(near, new(big.Float).Abs(best))) > 0 {
			if label, best = o.label, cost; label != spec.Outlier {
				least = cost
			}
		}
	}
	if sum, _ := least.Float64(); penalty.Sign() <= 0 {
		score = Score(sum, n.penalties[i].Float())
	} else if n.penalties[i] != decimal.Infinity {
		score, _ = new(big.Float).Quo(least, penalty).Float64()
	}
	return label, score, nil
}

func (n *NewRows) exactDistance(i, object int, bits uint) *big.Float {
	g, sum := n.geometry, new(big.Float).SetPrec(bits)
	if g.distance == "" {
		if sum = n.features[object].exact(i).Big(bits); n.data.Options.Similarity {
			sum.Sub(g.top.Big(bits), sum)
		}
		return sum
	}
	for d := range g.features {
		side := n.features[d].exact(i).Big(bits)
		side.Abs(side.Sub(side, g.features[d].exact(object).Big(bits)))
		switch side.Mul(side, big.NewFloat(g.features[d].Scale)); {
		case g.distance == spec.Manhattan:
			sum.Add(sum, side)
		case g.distance != spec.Chebyshev:
			sum.Add(sum, side.Mul(side, side))
		case side.Cmp(sum) > 0:
			sum = side
		}
	}
	if g.distance == spec.Euclidean {
		sum.Sqrt(sum)
	}
	return sum
}

// binades counts the powers of two between the least and the greatest size of a value.
func binades(features []Feature) int {
	lowest, highest := 0, 0
	for _, f := range features {
		for _, x := range f.Values {
			_, exponent := math.Frexp(x)
			lowest, highest = min(lowest, exponent), max(highest, exponent)
		}
	}
	return highest - lowest
}
