package sdp

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/minsum/minsum/solvers/internal/bound/node"
	"github.com/minsum/minsum/solvers/internal/numeric/kernel"
	"github.com/minsum/minsum/spec"
)

const (
	// startFade is how fast the similarity falls with the weight.
	startFade = 0.5
	// startResidual ends the factorisation: a smaller pivot is mostly error.
	startResidual = 1e-3
	// startNoise is added to each entry, as a column of zeros would never move.
	startNoise = 0.003
	// startOutlier is about what the dearest member of a cluster pays, over the mean.
	startOutlier = 1.5
)

// Start returns a first point for a sample or a root, given a good
// clustering of the instance and its cost. The rank must be a multiple of 16.
//
// The vectors are a partial Cholesky factor of a similarity that fades with
// the weight, so each object begins by favouring about a cluster's worth of
// its neighbours. Signed weights and ample clusters have no such shape, and get noise alone.
func Start(nd *node.Node, labels []int, cost int64, rank int, rng *rand.Rand) *Point {
	count := len(nd.Groups)
	p := &Point{rank: rank, vectors: make([]float32, count*rank), origin: make([]float32, rank)}
	p.measure(nd, labels, cost)
	residual := make([]float64, count)
	for g := range residual {
		residual[g] = 1
	}
	for d := 0; d < rank && !nd.Ample && nd.Spatial(); d++ {
		pivot := pickWeighted(residual, rng)
		if residual[pivot] < startResidual {
			break
		}
		pivotVector, root := append([]float32(nil), p.vectors[pivot*rank:][:rank]...), math.Sqrt(residual[pivot])
		for g := range count {
			vector := p.vectors[g*rank:][:rank]
			entry := (math.Exp(-nd.Distance(pivot, g)/p.unit*startFade) - float64(kernel.Dot(vector, pivotVector))) / root
			// Weights that are not Euclidean can ask for more than is left.
			entry = math.Copysign(min(math.Abs(entry), math.Sqrt(residual[g])), entry)
			vector[d], residual[g] = float32(entry), max(residual[g]-entry*entry, 0)
		}
	}
	var objects, penalties float64
	for g, group := range nd.Groups {
		vector := p.vectors[g*rank:][:rank]
		for d := range vector {
			vector[d] += float32(startNoise * rng.NormFloat64())
		}
		objects, penalties = objects+nd.Count(g), penalties+nd.Count(g)*float64(group.Penalty)/group.Size/p.unit
		if labels[group.Leader] != spec.Outlier && !nd.Ample {
			kernel.Combine(p.origin, 1, p.origin, -float32(nd.Count(g))/float32(nd.K), vector)
		}
	}
	if nd.Rules.MaxOutliers != nil && !nd.Signed {
		p.limits.outlier = float32(max(0, startOutlier*objects/p.clusters-penalties/objects))
	}
	return p
}

func pickWeighted(weights []float64, rng *rand.Rand) int {
	left := floats.Sum(weights) * rng.Float64()
	for t, w := range weights {
		if left -= w; left < 0 {
			return t
		}
	}
	return len(weights) - 1
}
