package format

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/spec/format/internal/binary"
	"github.com/minsum/minsum/spec/format/internal/decimal"
	"github.com/minsum/minsum/spec/format/internal/grid"
	"github.com/minsum/minsum/spec/format/internal/parse"
	"github.com/minsum/minsum/spec/format/internal/text"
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
		return parse.Points, nil
	}
	content, err := text.Read(r, text.MaxBytes)
	return cmp.Or(parse.Detect(content), parse.Points), err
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
	labels, err := parse.Labels(content.text, parse.Labelled{Names: names, Kept: d.Kept, K: d.K, Coordinate: d.coordinate})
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

func build(ctx context.Context, s *parse.Source, o Options, missingPairs *decimal.Number) (*Dataset, error) {
	o.Format, o.Columns, o.Ignore, o.Categories = s.Format, slices.Clone(o.Columns), slices.Clone(o.Ignore), slices.Clone(o.Categories)
	k, hadPenalties := resolveK(s, &o), s.Penalties != nil
	if err := resolvePenalty(s, &o); err != nil {
		return nil, err
	}
	distance, err := resolveDistance(s, &o)
	if err != nil {
		return nil, err
	}
	geometry := newGeometry(s, distance, o, missingPairs)
	for i, column := range s.Coordinates {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if o.Standardize && !decimal.Standardize(column) && len(column) > 1 {
			s.Notef("column %.40q is constant, so it adds nothing to the distances", s.Columns[i])
		}
	}
	onGrid, err := geometry.embed(s)
	if err != nil {
		return nil, err
	}
	snapped, err := grid.Snap(ctx, s, onGrid, o.Precision)
	if err != nil {
		return nil, err
	}
	if o.MetricClosure {
		if snapped.Weights, err = snapped.Weights.MetricClosure(ctx); err != nil {
			return nil, err
		}
	}
	o.Precision = new(snapped.Precision)
	d := &Dataset{
		Weights: snapped.Weights, Precision: snapped.Precision, K: k, Penalties: snapped.Penalties,
		RowNames: s.Names, Columns: s.Columns, Notes: s.Notes, Rows: len(s.Names), Kept: s.Kept,
		Distance: geometry.distance, Features: geometry.features, geometry: geometry,
		Options: o, rounded: snapped.Rounded, RoundedPenalties: snapped.RoundedPenalties, NeverOutlier: snapped.Infinite,
		Stated:   Replaced{K: s.K != 0, Penalties: hadPenalties && o.PenaltyColumn == "", Distance: s.Distance != ""},
		Replaced: Replaced{K: s.K != 0 && o.K != 0, Penalties: hadPenalties && o.Penalty != "", Distance: s.Distance != "" && o.Distance != ""},
	}
	for _, row := range s.Kept {
		d.Names = append(d.Names, s.Names[row])
	}
	return d, nil
}

func resolveK(s *parse.Source, o *Options) int {
	k := cmp.Or(o.K, s.K, 1)
	switch {
	case k == s.K:
		o.K = 0
	case s.K != 0:
		s.Notef("k is %d, in place of the file's %d", k, s.K)
	case s.Format != parse.JSON:
		o.K = k
	}
	return k
}

func resolvePenalty(s *parse.Source, o *Options) error {
	if o.Penalty == "" {
		if row := slices.IndexFunc(s.Penalties, decimal.Number.Negative); row >= 0 {
			return fmt.Errorf("row %d, column %.40q: the penalty is negative", s.Kept[row]+1, o.PenaltyColumn)
		}
		return nil
	}
	o.Penalty = strings.TrimSpace(o.Penalty)
	penalty, err := parse.Penalty(o.Penalty)
	if err != nil {
		return err
	}
	if penalty == decimal.Infinity {
		o.Penalty = InfinitePenalty
	}
	uniform := slices.Repeat([]decimal.Number{penalty}, len(s.Kept))
	if s.Penalties != nil && slices.Equal(uniform, s.Penalties) {
		o.Penalty = ""
	} else if s.Penalties != nil {
		s.Notef("the penalty is %.40s, in place of the file's", o.Penalty)
	}
	s.Penalties = uniform
	return nil
}

func resolveDistance(s *parse.Source, o *Options) (spec.Distance, error) {
	distance := spec.Distance(strings.ToLower(string(cmp.Or(o.Distance, s.Distance, spec.Euclidean))))
	switch {
	case !slices.Contains(distances, distance):
		return "", fmt.Errorf("unknown distance %.20q: use euclidean, manhattan, chebyshev, sqeuclidean, cosine, haversine or gower", distance)
	case s.Coordinates != nil && (o.Similarity || o.IgnoreDiagonal || o.MissingPairs != "" && distance != Gower):
		return "", errors.New("`similarity`, `ignore_diagonal` and `missing_pairs` apply to a matrix or a list of pairs, but this file holds points; see `format`")
	case len(o.Categories) > 0 && distance != Gower:
		return "", errors.New("`categories` needs `distance=gower`")
	case s.Formula != nil && (o.Similarity || o.MissingPairs != ""):
		return "", errors.New("`similarity` and `missing_pairs` do not apply, as this file computes its distances")
	case o.Standardize && (distance == Cosine || distance == Haversine || distance == Gower):
		return "", fmt.Errorf("`standardize` does not go with `distance=%s`, which has its own scale", distance)
	case s.Coordinates == nil && (o.Standardize || distance != spec.Euclidean):
		return "", errors.New("`standardize` and `distance` apply to points, but this file gives its own distances; see `format`")
	case s.Coordinates == nil, distance == s.Distance, s.Format == parse.JSON && o.Distance == "":
		o.Distance = ""
	default:
		if o.Distance = distance; s.Distance != "" {
			s.Notef("the distance is %s, in place of the file's %.20q", distance, s.Distance)
		}
	}
	return distance, nil
}
