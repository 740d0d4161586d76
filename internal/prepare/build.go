package prepare

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/minsum/minsum/internal/decimal"
	"github.com/minsum/minsum/internal/prepare/grid"
	"github.com/minsum/minsum/internal/prepare/objects"
	"github.com/minsum/minsum/internal/table/field"
	"github.com/minsum/minsum/internal/table/tabular"
	"github.com/minsum/minsum/spec"
)

// longestOption leaves room for escapes in the 64 KiB that a certificate allows a value.
const longestOption = 1 << 15

func build(ctx context.Context, s *objects.Source, o Options) (*Dataset, error) {
	o = o.Clone()
	o.Format = s.Format
	choice := choose(s, &o)
	k, hadPenalties := resolveK(s, &o), s.Penalties != nil
	if err := resolvePenalty(s, &o); err != nil {
		return nil, err
	}
	distance, err := resolveDistance(s, &o)
	if err != nil {
		return nil, err
	}
	geometry := newGeometry(s, distance, o)
	for i, column := range s.Coordinates {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if o.Standardize && !decimal.Standardize(column) && len(column) > 1 {
			s.Notef("column %.40q is constant, so it adds nothing to the distances", s.Columns[i])
		}
	}
	if o.Standardize {
		geometry.restoreProportions(s)
	}
	if s.Format != tabular.JSON {
		recordRoles(s, &o)
	}
	if slices.ContainsFunc(o.SameUnit, func(group string) bool { return len(group) > longestOption }) {
		return nil, errors.New("the columns that share a unit are too scattered for a certificate to list: put them side by side, or name a `distance`")
	}
	onGrid, err := geometry.embed(s)
	if err != nil {
		return nil, err
	}
	d := &Dataset{
		K: k, RowNames: s.Names, Columns: s.Columns, Rows: len(s.Names), Kept: s.Kept,
		Distance: geometry.distance, Features: geometry.features, geometry: geometry, Choice: choice, StatedPrecision: o.Precision != nil,
		Stated:   Replaced{K: s.K != 0, Penalties: hadPenalties && o.PenaltyColumn == "", Distance: s.Distance != ""},
		Replaced: Replaced{K: s.K != 0 && o.K != 0, Penalties: hadPenalties && o.Penalty != "", Distance: s.Distance != "" && o.Distance != ""},
	}
	own := s.Rules
	for _, rule := range [][3]string{{"radius", own.Radius, o.Radius}, {"min_size", own.MinSize, o.MinSize}, {"max_size", own.MaxSize, o.MaxSize}, {"max_outliers", own.MaxOutliers, o.MaxOutliers}} {
		if d.Stated.Rules = d.Stated.Rules || rule[1] != ""; rule[1] != "" && rule[2] != "" && rule[1] != rule[2] {
			s.Notef("`%s` is %.40s, in place of the file's %.40s", rule[0], rule[2], rule[1])
		}
	}
	if d.Rules, d.MassPlaces, err = countRules(s, o); err != nil {
		return nil, err
	}
	if d.Rules.MaxOutliers != nil && s.Penalties == nil {
		s.Penalties = make([]decimal.Number, len(s.Kept))
	}
	snapped, err := d.snapWithRules(ctx, s, &o, grid.Settings{Distance: onGrid, K: k, Precision: o.Precision, Closure: o.MetricClosure})
	if err != nil {
		return nil, err
	}
	o.Precision = new(d.Precision)
	d.Options, d.Notes, d.Roles = o, s.Notes, geometry.describe(s, o)
	d.Rounding, d.Rounded, d.RoundedPenalties = snapped.Rounding.Under(d.Rules), snapped.Rounded, snapped.RoundedPenalties
	for _, row := range s.Kept {
		d.Names = append(d.Names, s.Names[row])
	}
	return d, nil
}

func resolveK(s *objects.Source, o *Options) int {
	k := cmp.Or(o.K, s.K, 1)
	switch {
	case k == s.K:
		o.K = 0
	case s.K != 0:
		s.Notef("k is %s, in place of the file's %s", KText(k), KText(s.K))
	case s.Format != tabular.JSON:
		o.K = k
	}
	if k == AnyK {
		return max(1, len(s.Kept))
	}
	return k
}

func resolvePenalty(s *objects.Source, o *Options) error {
	signed := o.Signed || s.Format == tabular.JSON || o.Radius != ""
	if o.Penalty == "" {
		if row := slices.IndexFunc(s.Penalties, decimal.Number.Negative); row >= 0 && !signed {
			return fmt.Errorf("row %d, column %.40q: the penalty is negative; `signed` allows that", s.Kept[row]+1, o.PenaltyColumn)
		}
		return nil
	}
	o.Penalty = strings.TrimSpace(o.Penalty)
	penalty, err := field.Penalty(o.Penalty)
	if err != nil {
		return err
	}
	if penalty.Negative() && !signed {
		return fmt.Errorf("the penalty %.40q is negative; `signed` allows that", o.Penalty)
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

func resolveDistance(s *objects.Source, o *Options) (spec.Distance, error) {
	distance := spec.Distance(strings.ToLower(string(cmp.Or(o.Distance, s.Distance, spec.Euclidean))))
	switch {
	case !slices.Contains(distances, distance):
		return "", fmt.Errorf("unknown distance %.20q: use auto, euclidean, manhattan, chebyshev, sqeuclidean, cosine, haversine or gower", distance)
	case s.Coordinates != nil && (o.Similarity || o.IgnoreDiagonal || o.MissingPairs != "" && distance != Gower):
		return "", errors.New("`similarity`, `ignore_diagonal` and `missing_pairs` apply to a matrix or a list of pairs, but this file holds points; see `format`")
	case len(o.Categories) > 0 && distance != Gower:
		return "", errors.New("`categories` needs `distance=gower`")
	case len(o.SameUnit) > 0 && distance != Gower && !o.Standardize:
		return "", errors.New("`same_unit` needs `standardize` or `distance=gower`")
	case distance == Cosine && len(s.Coordinates) == 1 && o.Reading != OldReading:
		return "", fmt.Errorf("`distance=cosine` compares directions, but the only column that counts is %.40q; see `columns`", s.Columns[0])
	case s.Formula != nil && (o.Similarity || o.MissingPairs != ""):
		return "", errors.New("`similarity` and `missing_pairs` do not apply, as this file computes its distances")
	case o.Standardize && (distance == Cosine || distance == Haversine || distance == Gower):
		return "", fmt.Errorf("`standardize` does not go with `distance=%s`, which has its own scale", distance)
	case s.Coordinates == nil && (o.Standardize || distance != spec.Euclidean):
		return "", errors.New("`standardize` and `distance` apply to points, but this file gives its own distances; see `format`")
	case s.Coordinates == nil, distance == s.Distance, s.Format == tabular.JSON && o.Distance == "":
		o.Distance = ""
	default:
		if o.Distance = distance; s.Distance != "" {
			s.Notef("the distance is %s, in place of the file's %.20q", distance, s.Distance)
		}
	}
	return distance, nil
}
