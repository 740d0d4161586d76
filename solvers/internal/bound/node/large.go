package node

import (
	"math"
	"math/big"
	"slices"

	"github.com/minsum/minsum/solvers/internal/numeric/cloud"
	"github.com/minsum/minsum/spec"
)

// Large returns the listed objects as a node whose bounds are worked out in
// floats. It takes no choices.
func Large(c *cloud.Cloud, order []int, k int, penalty func(i int) int64) *Node {
	nd := &Node{Terms: Terms{K: min(k, len(order)), MeanMass: 1}, Groups: make([]Group, len(order)), Rough: true}
	for g, i := range order {
		nd.Groups[g] = Group{Leader: i, Size: 1, Mass: 1, Penalty: penalty(i)}
	}
	nd.readOnDemand(c, order)
	return nd
}

func (nd *Node) readOnDemand(c *cloud.Cloud, objects []int) {
	nd.cloud, nd.objects, nd.columns = c, objects, c.Columns(objects)
	nd.Row = func(dst []float32, g, from int, factor float32) { nd.columns.Fill(dst, objects[g], from, factor) }
	if len(nd.Rules.Masses) == 0 {
		return
	}
	parts := make([]float32, len(objects))
	for g, group := range nd.Groups {
		parts[g] = float32(1 / group.Size)
	}
	nd.Row = func(dst []float32, g, from int, factor float32) {
		nd.columns.Fill(dst, objects[g], from, factor*parts[g])
		for t, part := range parts[from:min(from+len(dst), len(parts))] {
			dst[t] *= part
		}
	}
}

// Count returns how many objects a group stands for.
func (nd *Node) Count(g int) float64 {
	if nd.Counts != nil {
		return float64(nd.Counts[g])
	}
	return nd.Groups[g].Size
}

// Even reports whether every group stands for one object.
func (nd *Node) Even() bool {
	return nd.Counts == nil && !slices.ContainsFunc(nd.Groups, func(group Group) bool { return group.Size != 1 })
}

// PerPair returns a weight between two groups as that of one pair of their objects.
func (nd *Node) PerPair(weight int64, g, h int) float64 {
	if nd.Sampled && nd.Dense() {
		return float64(weight)
	}
	return float64(weight) / (nd.Groups[g].Size * nd.Groups[h].Size)
}

// Distance returns about how far apart two groups lie, before any masses and radius.
func (nd *Node) Distance(g, h int) float64 {
	if g == h {
		return 0
	}
	return max(0, nd.PerPair(nd.Weight(g, h), g, h)+float64(nd.Rules.Radius)*nd.MeanMass*nd.MeanMass)
}

// Vectorised reports whether Row is about as quick as reading a stored row.
func (nd *Node) Vectorised() bool { return nd.cloud != nil && nd.cloud.Quick() }

// Distances returns a function that sets dst to about g's distances to the listed
// groups. The length of dst must be that of the list, padded.
func (nd *Node) Distances(groups []int) func(dst []float32, g int) {
	if nd.Dense() {
		return func(dst []float32, g int) {
			for t, h := range groups {
				dst[t] = float32(nd.Distance(g, h))
			}
		}
	}
	objects := make([]int, len(groups))
	for t, h := range groups {
		objects[t] = nd.objects[h]
	}
	columns := nd.cloud.Columns(objects)
	if !nd.Signed && len(nd.Rules.Masses) == 0 {
		return func(dst []float32, g int) { columns.Fill(dst, nd.objects[g], 0, 1) }
	}
	radius := float32(float64(nd.Rules.Radius) * nd.MeanMass * nd.MeanMass)
	return func(dst []float32, g int) {
		columns.Fill(dst, nd.objects[g], 0, float32(1/nd.Groups[g].Size))
		for t, h := range groups {
			if dst[t] = max(0, dst[t]/float32(nd.Groups[h].Size)+radius); h == g {
				dst[t] = 0
			}
		}
	}
}

// Claim returns the value of multipliers whose formula is known to reach total.
func (nd *Node) Claim(m *spec.Multipliers, total float64) *Value {
	v := &Value{node: nd, multipliers: m, total: new(big.Int)}
	if !(total > -math.MaxFloat32 && total < math.MaxFloat32) {
		total = -math.MaxFloat32 // the floats have failed
	}
	big.NewFloat(math.Floor(total) - nd.followersLoss(m)).Int(v.total)
	return v
}

// followersLoss is more than halving the followers' negative weights can lose to rounding.
func (nd *Node) followersLoss(m *spec.Multipliers) float64 {
	if !nd.Signed || m.Shift > 0 {
		return 0
	}
	return 2 * float64(nd.followers) * float64(len(nd.groupOf))
}
