package mesh

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/solvers/internal/bound/node"
	"github.com/minsum/minsum/solvers/internal/numeric/order"
	"github.com/minsum/minsum/spec"
)

func rootOf(in *spec.Instance, labels []int) *node.Node {
	return testkit.Must(node.Root(context.Background(), in, order.ByCluster(context.Background(), in.Weights(), labels), false))
}

// The instances have ties, zeros, huge values and no triangle inequality.
func TestAnyWeightsGiveAValidMesh(t *testing.T) {
	for seed := range uint64(300) {
		rng := rand.New(rand.NewPCG(seed, 0))
		in := testkit.Random(rng, 1+rng.IntN(60), 3)
		labels, cells := make([]int, in.N()), 1+rng.IntN(20)
		for i := range labels {
			labels[i] = rng.IntN(4) - 1
		}
		nd := rootOf(in, labels)
		m, finer := New(t.Context(), nd, labels, cells, 2), New(t.Context(), nd, labels, 4*cells, 2)
		for cell, centre := range m.Centres {
			if !slices.Equal(m.Parts[centre], []Part{{Cell: int32(cell), Weight: Whole}}) || !slices.Contains(finer.Centres, centre) {
				t.Fatalf("seed %d: the centre of cell %d has the parts %v, or a finer mesh lacks it", seed, cell, m.Parts[centre])
			}
		}
		for g, parts := range m.Parts {
			var sum int32
			for _, p := range parts {
				if sum += p.Weight; p.Weight <= 0 || labels[nd.Groups[m.Centres[p.Cell]].Leader] != labels[nd.Groups[g].Leader] {
					t.Fatalf("seed %d: group %d has the part %v", seed, g, p)
				}
			}
			if sum != Whole || len(parts) > MaxParts {
				t.Fatalf("seed %d: group %d has the parts %v", seed, g, parts)
			}
		}
	}
}

func TestManyClustersGiveFewCells(t *testing.T) {
	in, labels := testkit.Plane(rand.New(rand.NewPCG(1, 0)), 900, 900, 0), make([]int, 900)
	for i := range labels {
		labels[i] = i
	}
	if m := New(t.Context(), rootOf(in, labels), labels, 50, 2); len(m.Centres) > 50+MaxExcess {
		t.Errorf("there are %d cells", len(m.Centres))
	}
}

func TestABlendOfCentresIsFarNearerThanAnyOne(t *testing.T) {
	in, labels := testkit.Plane(rand.New(rand.NewPCG(1, 0)), 1000, 1, 0), make([]int, 1000)
	nd := rootOf(in, labels)
	m := New(t.Context(), nd, labels, 50, 2)
	var toBlend, toNearest float64
	for g, parts := range m.Parts {
		own := in.Weights().Point(nd.Groups[g].Leader)
		x, y := float64(own[0]), float64(own[1])
		for _, p := range parts {
			centre := in.Weights().Point(nd.Groups[m.Centres[p.Cell]].Leader)
			x, y = x-float64(centre[0])*float64(p.Weight)/Whole, y-float64(centre[1])*float64(p.Weight)/Whole
		}
		nearest := int64(math.MaxInt64)
		for _, centre := range m.Centres {
			nearest = min(nearest, nd.Weight(g, centre))
		}
		toBlend, toNearest = toBlend+math.Hypot(x, y), toNearest+float64(nearest)
	}
	if toBlend > toNearest/5 {
		t.Errorf("the points are %g from their blends, and %g from their nearest centres", toBlend, toNearest)
	}
}
