package prepare

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/minsum/minsum/internal/table"
	"github.com/minsum/minsum/internal/table/binary"
	"github.com/minsum/minsum/internal/table/text"
)

// Read reads a problem. The content decides the format unless the options do;
// name only labels errors. Numbers that are too large to sum give an error that
// wraps [spec.ErrOverflow].
func Read(ctx context.Context, r io.Reader, name string, o Options) (*Dataset, error) {
	parsing, err := o.forParsing()
	if err != nil {
		return nil, err
	}
	content, integers, err := readContent(r, o)
	if err != nil {
		return nil, inFile(name, err)
	}
	if integers != nil {
		d, err := readIntegerInstance(ctx, integers, o)
		return d, inFile(name, err)
	}
	source, err := content.parse(parsing)
	if err != nil {
		return nil, inFile(name, err)
	}
	d, err := build(ctx, source, o, parsing.MissingPairs)
	return d, inFile(name, err)
}

// Detect returns the format that a file's content declares. Delimited text
// declares none, and counts as points.
func Detect(r io.Reader) (string, error) {
	r, kind := binary.Sniff(r)
	if kind != binary.None {
		return table.Points, nil
	}
	content, err := text.Read(r, text.MaxBytes)
	return cmp.Or(table.Detect(content), table.Points), err
}

// ReadLabels reads a clustering of d and returns one label per object. The file
// is JSON with "labels", or has a label for each row, with or without a header.
// Where both files name the rows, the names pair them, and must agree.
// Labels are integers or words, with -1 for an outlier; clusters are renumbered
// from 0 unless their numbers are already below d.K. There may be more than d.K
// of them: judging the clustering is left to the checker.
func ReadLabels(r io.Reader, name string, d *Dataset) ([]int, error) {
	content, err := readText(r, "")
	if err != nil {
		return nil, inFile(name, err)
	}
	names := make([]string, d.Rows)
	copy(names, d.RowNames)
	labels, err := table.Labels(content.text, table.Labelled{Names: names, Kept: d.Kept, K: d.K, Coordinate: d.coordinate})
	if err == nil {
		err = d.CheckOutliers(labels)
	}
	return labels, inFile(name, err)
}

// coordinate returns each object's value in a column, or nil if it is no coordinate.
func (d *Dataset) coordinate(heading string) []int64 {
	column := slices.Index(d.Columns, heading)
	// A column without a heading goes by its number.
	if column < 0 || strings.Trim(heading, "0123456789") == "" || d.Weights.Distance() == "" || d.Weights.Distance() != d.Distance {
		return nil
	}
	values := make([]int64, d.Weights.N())
	for i := range values {
		values[i] = d.Weights.Point(i)[column]
	}
	return values
}

func inFile(name string, err error) error {
	if err == nil || name == "" {
		return err
	}
	return fmt.Errorf("%s: %w", name, err)
}
