package neighbour

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/minsum/minsum/solvers/internal/budget"
	"github.com/minsum/minsum/solvers/internal/numeric/cloud"
	"github.com/minsum/minsum/solvers/internal/numeric/kernel"
	"github.com/minsum/minsum/solvers/internal/numeric/parallel"
	"github.com/minsum/minsum/spec"
)

// sampledNeighbours is the fewest of an object's neighbours that its radius is chosen
// on. The bound is flat near the best radius, so that loses little.
const sampledNeighbours = 100

// chooseRadii sets each object's radius and its cost in a cluster, and reports whether
// there was time. It works in floats, so each cost is a little less than the checker will find.
func chooseRadii(ctx context.Context, in *spec.Instance, m *spec.Multipliers, shares []int64, threads int) bool {
	n := in.N()
	shuffled := rand.New(rand.NewPCG(0, 0)).Perm(n)
	columns := cloud.Paid(in).Columns(shuffled)
	rows := parallel.Scratch[float32](threads, columns.Stride())
	sampled := kernel.Pad(min(n, max(n/32, budget.MostExact*budget.MostExact/n, sampledNeighbours*min(in.K(), n/sampledNeighbours+1))))
	each := max(1, float64(n)/float64(sampled))
	return budget.ForAll(ctx, threads, n, func(worker, t int) {
		i, row := shuffled[t], rows[worker]
		columns.Fill(row, i, 0, float32(math.Ldexp(0.5, m.Shift)))
		row[t] = math.MaxFloat32
		for u := n; u < len(row); u++ {
			row[u] = math.MaxFloat32
		}
		radius := float32(math.Floor(0.999 * min(bisectRadius(row[:sampled], each, float64(m.ClusterPrice), n), spec.MaxRowTotal/float64(n))))
		count, total := kernel.Below(row, radius*(1+0x1p-22)+2)
		m.Radii[i] = int64(radius)
		saved := float64(total)*(1+float64(n/kernel.Width+16)*0x1p-24) + float64(count)
		shares[i] = sizeCost(m.ClusterPrice, m.Radii[i], n) - int64(math.Ceil(saved))
	})
}

// bisectRadius finds the half-weight at which one more neighbour stops being worth its
// saving in the share of the price. Each entry of the sample stands for so many.
func bisectRadius(sample []float32, each, price float64, n int) float64 {
	low, high := price/float64(n)/float64(n), price
	for high > low*1.002 {
		middle := math.Sqrt(low * high)
		count, _ := kernel.Below(sample, float32(middle))
		if size := 1 + each*float64(count); middle*size*(size+1) < price {
			low = middle
		} else {
			high = middle
		}
	}
	return high
}
