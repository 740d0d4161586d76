package node

import (
	"math/big"

	"github.com/minsum/minsum/solvers/internal/numeric/cloud"
	"github.com/minsum/minsum/spec"
)

// Large returns the listed objects as a node whose bounds are worked out in
// floats. It takes no choices.
func Large(c *cloud.Cloud, order []int, k int, penalty func(i int) int64) *Node {
	nd := &Node{K: min(k, len(order)), Groups: make([]Group, len(order)), Rough: true}
	for g, i := range order {
		nd.Groups[g] = Group{Leader: i, Size: 1, Penalty: penalty(i)}
	}
	nd.readOnDemand(c, order)
	return nd
}

func (nd *Node) readOnDemand(c *cloud.Cloud, objects []int) {
	nd.cloud, nd.objects, nd.columns = c, objects, c.Columns(objects)
	nd.Row = func(dst []float32, g, from int, factor float32) { nd.columns.Fill(dst, objects[g], from, factor) }
}

// Mass returns how many objects a group stands for.
func (nd *Node) Mass(g int) float64 {
	if nd.Masses != nil {
		return float64(nd.Masses[g])
	}
	return float64(nd.Groups[g].Size)
}

// Vectorised reports whether Row is about as quick as reading a stored row.
func (nd *Node) Vectorised() bool { return nd.cloud != nil && nd.cloud.Quick() }

// Distances returns a function that sets dst to about g's weights to the listed
// groups. The length of dst must be that of the list, padded.
func (nd *Node) Distances(groups []int) func(dst []float32, g int) {
	if nd.Dense() {
		return func(dst []float32, g int) {
			for t, h := range groups {
				dst[t] = float32(nd.Weight(g, h))
			}
		}
	}
	objects := make([]int, len(groups))
	for t, h := range groups {
		objects[t] = nd.objects[h]
	}
	columns := nd.cloud.Columns(objects)
	return func(dst []float32, g int) { columns.Fill(dst, nd.objects[g], 0, 1) }
}

// Claim returns the value of multipliers whose formula is known to reach total.
func (nd *Node) Claim(m *spec.Multipliers, total float64) *Value {
	v := &Value{node: nd, multipliers: m, total: new(big.Int)}
	if total > 0 {
		big.NewFloat(total).Int(v.total)
	}
	return v
}
