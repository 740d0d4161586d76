package prepare

import (
	"math"

	"github.com/minsum/minsum/internal/decimal"
	"github.com/minsum/minsum/internal/prepare/objects"
	"github.com/minsum/minsum/internal/prepare/sphere"
	"github.com/minsum/minsum/spec"
)

// onSphere makes points of unit vectors that are too many for a matrix.
func onSphere(s *objects.Source, rows [][]float64) spec.Distance {
	s.Constants = []decimal.Number{decimal.FromFloat(sphere.Radius)}
	s.Coordinates = make([][]decimal.Number, 3)
	for d := range s.Coordinates {
		for _, row := range rows {
			s.Coordinates[d] = append(s.Coordinates[d], decimal.FromFloat(row[d]*sphere.Radius))
		}
	}
	return spec.Arc
}

// withGaps does the same for Gower's rows. Measures run from 0 to 1, and categories
// keep their codes, since no side counts for more than 1.
func (g *geometry) withGaps(s *objects.Source) spec.Distance {
	s.Constants = []decimal.Number{decimal.FromFloat(1), {}}
	if !math.IsNaN(g.standIn) {
		s.Constants[1] = decimal.FromFloat(g.standIn)
	}
	for d, f := range g.features {
		low, _ := extent(f.offsets)
		for i, x := range f.offsets {
			if x = (x - low) * f.Scale; math.IsNaN(x) {
				x = -1
			}
			s.Coordinates[d][i] = decimal.FromFloat(x)
		}
	}
	return spec.Gapped
}
