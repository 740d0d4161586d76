package prepare

import (
	"fmt"
	"math"
	"slices"

	"github.com/minsum/minsum/internal/decimal"
	"github.com/minsum/minsum/internal/prepare/objects"
	"github.com/minsum/minsum/spec"
)

// Gower's categories become coordinates, one for each. Past fewCoordinates a
// matrix is quicker, and past mostCoordinates for all rows they do not fit.
const fewCoordinates, mostCoordinates = 64, 1 << 25

// embed rewrites a source so that one of the checker's own distances gives the
// user's, and returns which. Failing that, it makes the source a matrix.
func (g *geometry) embed(s *objects.Source) (spec.Distance, error) {
	if g.distance == "" {
		return spec.Euclidean, nil
	}
	if g.distance != Cosine && g.distance != Haversine && g.distance != Gower {
		return g.distance, nil
	}
	rows, err := g.rows(g.features, s.Kept)
	if err != nil {
		return "", err
	}
	n, gaps, coordinates := len(rows), 0, 0
	for _, f := range g.features {
		coordinates += max(1, len(f.Categories))
		for _, x := range f.Values {
			if math.IsNaN(x) {
				gaps++
			}
		}
	}
	switch {
	case g.distance == Cosine:
		for d, column := range s.Coordinates {
			for i, row := range rows {
				column[i] = decimal.FromFloat(row[d])
			}
		}
		return spec.SquaredEuclidean, nil
	case g.distance == Gower && gaps == 0 && (coordinates <= fewCoordinates || n > spec.MaxMatrixObjects && coordinates <= mostCoordinates/n):
		s.Coordinates = g.gowerCoordinates()
		return spec.Manhattan, nil
	case n > spec.MaxMatrixObjects && g.distance == Gower:
		return "", fmt.Errorf("with gaps or very many categories, `distance=gower` needs a matrix, and %d rows are past its limit of %d; see `drop_missing` and `ignore`", n, spec.MaxMatrixObjects)
	case n > spec.MaxMatrixObjects:
		return "", fmt.Errorf("`distance=haversine` needs a matrix, and %d rows are past its limit of %d; project the places onto a plane first", n, spec.MaxMatrixObjects)
	case gaps > 0:
		s.Notef("values are missing in %d cells, so each pair of rows is compared on the columns that both have", gaps)
		if err := g.checkOverlap(rows, s.Kept); err != nil {
			return "", err
		}
	}
	s.Coordinates, s.Measured = nil, func(i, j int) float64 { return g.between(rows[i], rows[j]) }
	return spec.Euclidean, nil
}

// gowerCoordinates returns columns whose Manhattan distance is Gower's.
func (g *geometry) gowerCoordinates() (columns [][]decimal.Number) {
	count := float64(len(g.features))
	for _, f := range g.features {
		start := len(columns)
		for range max(1, len(f.Categories)) {
			columns = append(columns, make([]decimal.Number, len(f.Values)))
		}
		low, _ := extent(f.offsets)
		half := decimal.FromFloat(0.5 / count) // two categories differ in two columns
		for i, x := range f.offsets {
			if f.Categories != nil {
				columns[start+int(x)][i] = half
			} else {
				columns[start][i] = decimal.FromFloat((x - low) * f.Scale / count)
			}
		}
	}
	return columns
}

// checkOverlap requires a distance for every pair.
func (g *geometry) checkOverlap(rows [][]float64, kept []int) error {
	for i, row := range rows {
		if !slices.ContainsFunc(row, math.IsNaN) {
			continue
		}
		if j := slices.IndexFunc(rows, func(other []float64) bool { return math.IsNaN(g.between(row, other)) }); j >= 0 {
			return fmt.Errorf("rows %d and %d have no column in which both have a value: give such pairs a distance with `missing_pairs`, or see `drop_missing`", kept[i]+1, kept[j]+1)
		}
	}
	return nil
}
