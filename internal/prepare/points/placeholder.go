package points

import (
	"fmt"
	"math"
	"strings"

	"github.com/minsum/minsum/internal/decimal"
	"github.com/minsum/minsum/internal/prepare/objects"
	"github.com/minsum/minsum/internal/table/field"
	"github.com/minsum/minsum/internal/table/tabular"
)

// checkPlaceholders fails if a column's least or greatest value is the likes of
// -999, and stands apart from all the others.
func checkPlaceholders(t *tabular.Table, column int, values []decimal.Number, gaps []bool, o objects.Options) error {
	for _, sign := range []float64{-1, 1} {
		// With the sign, the suspect is the greatest.
		end, row := math.Inf(-1), -1
		for i, x := range values {
			if !gaps[i] && sign*x.Float() > end {
				end, row = sign*x.Float(), i
			}
		}
		// Where nothing is scaled or dropped, a high value hides nothing: it shows as far.
		if row < 0 || sign > 0 && !o.Scaled && !o.DropMissing || !field.IsPlaceholder(sign*end) || o.NotMissing.Covers(t.Rows[row].Cell(column)) {
			continue
		}
		repeats, others, low, high := 0, 0, math.Inf(1), math.Inf(-1)
		for i, x := range values {
			switch y := sign * x.Float(); {
			case gaps[i]:
			case y == end, end > 90 && end-y <= 2 && field.IsPlaceholder(sign*y): // surveys use 98 beside 99
				repeats++
			default:
				others, low, high = others+1, min(low, y), max(high, y)
			}
		}
		apart := end-high > 2*(high-low) && low < high && (end >= 99 || others >= 2*LongCount)
		// One far value may be a true outlier, unless its sign gives it away.
		alone := sign < 0 && high <= 0 && end >= 99
		if others >= LongCount/2 && end > 0 && (apart && repeats > 1 || alone) {
			word := strings.Replace(t.Rows[row].Cell(column), ",", ".", 1)
			return fmt.Errorf("%s: %s stands apart from the column's other values, and may mark a gap: say which with `missing=%[3]s` or `not_missing=%[3]s`",
				t.Place(row, column), field.Quote(t.Rows[row].Cell(column)), word)
		}
	}
	return nil
}
