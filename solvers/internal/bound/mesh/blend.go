package mesh

import (
	"cmp"
	"math"
	"slices"

	"github.com/minsum/minsum/solvers/internal/bound/node"
)

const (
	// candidates is how many of the nearest centres a blend chooses among.
	candidates = 10
	// locality makes a blend prefer near centres to an exact fit.
	locality   = 0.05
	blendSteps = 30
)

// candidate is a centre that may take part in a blend.
type candidate struct {
	cell        int
	away, share float64
}

// blend returns the mix of the centres whose mean comes nearest to a group, as
// if the weights were Euclidean. Any mix is valid, so it does no harm if they
// are not. The centres are those of the cells from firstCell on, and the
// distances are the group's to them.
func blend(nd *node.Node, distances []float32, centres []int, firstCell int) []Part {
	near := nearestCentres(distances)
	// gram holds the products of the centres' offsets from the group.
	var gram [candidates][candidates]float64
	var slopes [candidates]float64
	for i, a := range near {
		for j, b := range near[:i+1] {
			between := nd.Distance(centres[a.cell], centres[b.cell])
			gram[i][j] = (a.away*a.away + b.away*b.away - between*between) / 2
			gram[j][i] = gram[i][j]
		}
		slopes[i] = gram[i][0] + locality*gram[i][i]
	}
	near[0].share = 1
	for range blendSteps {
		// Move weight from the steepest centre that has any to the flattest.
		from, to := -1, 0
		for i, c := range near {
			if c.share > 0 && (from < 0 || slopes[i] > slopes[from]) {
				from = i
			}
			if slopes[i] < slopes[to] {
				to = i
			}
		}
		curve := gram[to][to] + gram[from][from] - 2*gram[to][from]
		if curve <= 0 {
			break
		}
		moved := min(near[from].share, (slopes[from]-slopes[to])/curve)
		near[from].share, near[to].share = near[from].share-moved, near[to].share+moved
		for i := range near {
			slopes[i] += moved * (gram[i][to] - gram[i][from])
		}
	}
	return rounded(near, firstCell)
}

func nearestCentres(distances []float32) []candidate {
	near := make([]candidate, 0, candidates+1)
	for cell, distance := range distances {
		away, at := float64(distance), len(near)
		for at > 0 && away < near[at-1].away {
			at--
		}
		if at < candidates {
			near = slices.Insert(near, at, candidate{cell: cell, away: away})[:min(len(near)+1, candidates)]
		}
	}
	return near
}

// rounded returns the largest shares, as weights that sum to Whole.
func rounded(near []candidate, firstCell int) []Part {
	slices.SortStableFunc(near, func(a, b candidate) int { return cmp.Compare(b.share, a.share) })
	near = near[:min(len(near), MaxParts)]
	var kept float64
	for _, c := range near {
		kept += c.share
	}
	parts := []Part{{Cell: int32(firstCell + near[0].cell), Weight: Whole}}
	for _, c := range near[1:] {
		if weight := int32(math.Round(Whole * c.share / kept)); weight > 0 {
			parts = append(parts, Part{Cell: int32(firstCell + c.cell), Weight: weight})
			parts[0].Weight -= weight
		}
	}
	return parts
}
