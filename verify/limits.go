package verify

import (
	"slices"

	"github.com/minsum/minsum/spec"
)

// checkMultipliers confirms the signs that the formula relies on, and the
// limits under which none of its sums overflows.
func checkMultipliers(m *spec.Multipliers, nd *node) error {
	groups, lowest := len(nd.members), int64(0)
	if nd.instance.Rules().MinSize > 0 { // so no cluster is empty
		lowest = -spec.MaxRowTotal
	}
	room := spec.MaxRowTotal / int64(max(groups, 1))
	switch {
	case m.Shift < -spec.MaxShift || m.Shift > spec.MaxShift:
		return reject("limit", "the shift %d is outside ±%d", m.Shift, spec.MaxShift)
	case m.ClusterPrice < lowest || m.ClusterPrice > spec.MaxRowTotal:
		return reject("price", "the cluster price %d is negative or too large", m.ClusterPrice)
	case len(m.Radii) != groups && len(m.Radii) != 0:
		return reject("shape", "there are %d radii for %d groups", len(m.Radii), groups)
	}
	for g, radius := range m.Radii {
		if radius < 0 || radius > room {
			return reject("limit", "the radius %d of group %d is negative or too large", radius, g)
		}
	}
	return checkRulePrices(m, nd)
}

// splitVectors returns the listed entries of each group's vector, within the
// limits on vectors.
func splitVectors(m *spec.Multipliers, groups int) ([][]int32, error) {
	rank, room := len(m.Origin), spec.MaxRowTotal/int64(max(groups, 1))
	var total int64
	for _, entry := range m.Origin {
		total += max(int64(entry), -int64(entry))
	}
	if rank > spec.MaxRank && !m.Triangular {
		return nil, reject("limit", "the rank %d is above %d", rank, spec.MaxRank)
	} else if total > spec.MaxOriginTotal {
		return nil, reject("limit", "the origin is too long")
	}
	var vectors [][]int32
	rest := m.Vectors
	for g := range groups {
		listed := rank
		if m.Triangular {
			listed = min(g+1, rank)
		}
		if listed > len(rest) {
			break
		}
		vectors, rest = append(vectors, rest[:listed]), rest[listed:]
	}
	if len(vectors) < groups || len(rest) > 0 {
		return nil, reject("shape", "there are %d vector entries for %d groups of rank %d", len(m.Vectors), groups, rank)
	}
	for g, vector := range vectors {
		for _, entry := range vector {
			if entry < -spec.MaxVectorEntry || entry > spec.MaxVectorEntry {
				return nil, reject("limit", "the vector of group %d has the entry %d, outside ±%d", g, entry, spec.MaxVectorEntry)
			}
		}
		if dot(vector, vector) > room {
			return nil, reject("limit", "the vector of group %d is too long", g)
		}
	}
	return vectors, nil
}

// checkCuts does the same for cuts on that many cells, with room for their prices.
func checkCuts(shapes []spec.Cuts, cells int, room int64) error {
	for s, cuts := range shapes {
		size := cuts.Plus + cuts.Minus
		if min(cuts.Plus, cuts.Minus) < 0 || size < 1 || size > spec.MaxCutSize ||
			cuts.Offset < -spec.MaxCutSize || cuts.Offset > spec.MaxCutSize {
			return reject("limit", "cut shape %d (plus %d, minus %d, offset %d) is out of range", s, cuts.Plus, cuts.Minus, cuts.Offset)
		}
		if len(cuts.Groups)%size != 0 || len(cuts.Groups)/size != len(cuts.Prices) {
			return reject("shape", "cut shape %d has %d groups for %d cuts of size %d", s, len(cuts.Groups), len(cuts.Prices), size)
		}
		for c, price := range cuts.Prices {
			members := cuts.Groups[c*size : (c+1)*size]
			if price < 0 || price > room {
				return reject("price", "the price %d of the cut on %v is negative or too large", price, members)
			}
			room -= price
			for t, g := range members {
				if g < 0 || int(g) >= cells || slices.Contains(members[:t], g) {
					return reject("cut", "the cut on %v does not name distinct groups or cells below %d", members, cells)
				}
			}
		}
	}
	return nil
}

// cellMasses returns the total weight of each cell, within the limits on cells.
func cellMasses(m *spec.Multipliers, groups int) ([]int64, error) {
	if len(m.Cells) == 0 || len(m.Cells) > groups*spec.MaxCellsPerGroup || len(m.Cells)%groups != 0 || len(m.CellWeights) != len(m.Cells) {
		return nil, reject("shape", "there are %d cells and %d cell weights for %d groups", len(m.Cells), len(m.CellWeights), groups)
	}
	masses := make([]int64, groups)
	for t, cell := range m.Cells {
		weight := m.CellWeights[t]
		if cell < 0 || int(cell) >= groups || weight < 0 || weight > spec.MaxCellWeight {
			return nil, reject("cell", "the cell %d of group %d, or its weight %d, is out of range", cell, t/(len(m.Cells)/groups), weight)
		}
		masses[cell] += int64(weight)
	}
	masses = masses[:slices.Max(m.Cells)+1]
	if empty := slices.Index(masses, 0); empty >= 0 {
		return nil, reject("cell", "cell %d is empty", empty)
	}
	return masses, nil
}
