package prepare

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/minsum/minsum/internal/decimal"
	"github.com/minsum/minsum/internal/prepare/objects"
	"github.com/minsum/minsum/spec"
)

// Gower's categories become coordinates, one for each. Past fewCoordinates a
// matrix is quicker, and past mostCoordinates for all rows they do not fit.
const fewCoordinates, mostCoordinates = 64, 1 << 25

// embed rewrites a source so that one of the checker's own distances gives the
// user's, and returns which. Where that is only near, and the rows are few
// enough, it makes the source a matrix.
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
	case gaps > 0:
		s.Notef("values are missing in %d cells, so each pair of rows is compared on the columns that both have", gaps)
		if err := g.checkOverlap(rows, s.Kept); err != nil {
			return "", err
		}
	}
	s.Measured = func(i, j int) float64 { return g.between(rows[i], rows[j]) }
	switch {
	case n <= spec.MaxMatrixObjects:
		s.Coordinates = nil
		return spec.Euclidean, nil
	case g.distance == Haversine:
		return onSphere(s, rows), nil
	}
	return g.withGaps(s), nil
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
	if !math.IsNaN(g.standIn) {
		return nil
	}
	lacking := make([]big.Int, len(g.features)) // for each column, a bit for each row with a gap
	for i, row := range slices.Backward(rows) {
		for d, x := range row {
			if math.IsNaN(x) {
				lacking[d].SetBit(&lacking[d], i, 1)
			}
		}
	}
	var strangers big.Int
	for i, row := range rows {
		first := true
		for d, x := range row {
			if !math.IsNaN(x) && first {
				strangers.Set(&lacking[d])
				first = false
			} else if !math.IsNaN(x) {
				strangers.And(&strangers, &lacking[d])
			}
		}
		if strangers.Sign() > 0 {
			return fmt.Errorf("rows %d and %d have no column in which both have a value: give such pairs a distance with `missing_pairs`, or see `drop_missing`", kept[i]+1, kept[strangers.TrailingZeroBits()]+1)
		}
	}
	return nil
}
