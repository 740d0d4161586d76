package prepare

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/minsum/minsum/internal/table"
	"github.com/minsum/minsum/internal/table/tabular"
)

// origin is the file of a table of points, and where the rows are in it.
type origin struct {
	file   *table.Original
	layout *tabular.Layout
	mark   byte
}

// CheckWritable fails unless [Dataset.WriteTable] can write the file back.
func (d *Dataset) CheckWritable() error {
	if d.origin == nil {
		return errors.New("only a table of points in delimited text, a workbook or Parquet can be written back; `labels` writes the clusters of any file")
	}
	return nil
}

// WriteTable writes the user's own file, in its own format, with a column of
// labels and one of scores. Both have an entry for each row, dropped ones too.
func (d *Dataset) WriteTable(w io.Writer, labels []int, scores []float64) error {
	if err := d.CheckWritable(); err != nil {
		return err
	}
	if len(labels) != d.Rows || len(scores) != d.Rows {
		return fmt.Errorf("there are %d labels and %d scores for %d rows", len(labels), len(scores), d.Rows)
	}
	suffix := ""
	for count := 2; slices.ContainsFunc(d.Roles, func(c Column) bool {
		return strings.EqualFold(c.Name, "cluster"+suffix) || strings.EqualFold(c.Name, "score"+suffix)
	}); count++ {
		suffix = "_" + strconv.Itoa(count)
	}
	cluster := tabular.Addition{Heading: "cluster" + suffix, Whole: true, Values: map[int]float64{}}
	score := tabular.Addition{Heading: "score" + suffix, Values: map[int]float64{}}
	for row, line := range d.origin.layout.Lines {
		if cluster.Values[line], score.Values[line] = float64(labels[row]), scores[row]; labels[row] == Dropped {
			cluster.Values[line] = math.NaN()
		}
	}
	return d.origin.file.Extend(w, d.origin.layout, d.origin.mark, cluster, score)
}
