package prepare

import (
	"encoding/csv"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/minsum/minsum/internal/decimal"
	"github.com/minsum/minsum/internal/prepare/objects"
	"github.com/minsum/minsum/internal/table"
	"github.com/minsum/minsum/internal/table/tabular"
	"github.com/minsum/minsum/spec"
)

// InfinitePenalty is the penalty of an object that is never an outlier.
const InfinitePenalty = "inf"

// Options say how a file becomes a problem. The zero value detects what it can.
type Options struct {
	// K is the most clusters allowed. It may be [AnyK], and 0 means the file's k, or else 1.
	K int `json:"k,omitempty"`
	// Penalty is every object's penalty, as decimal text in the user's units,
	// or [InfinitePenalty].
	// It or PenaltyColumn replaces any penalties in the file.
	Penalty       string `json:"penalty,omitempty"`
	PenaltyColumn string `json:"penalty_column,omitempty"`
	// Signed lets a matrix or a list of pairs, and the penalties, be negative.
	Signed bool `json:"signed,omitempty"`
	// Radius, a decimal or [AutoRadius], is taken off every distance.
	Radius string `json:"radius,omitempty"`
	// WeightColumn has each object's mass. A pair pays times both its masses, an
	// outlier times its own, and sizes count mass.
	WeightColumn string `json:"weight_column,omitempty"`
	// MinSize and MaxSize limit each cluster, and MaxOutliers the outliers. Each is a
	// decimal, or a share such as "5%". With MinSize all k clusters are used. With
	// MaxOutliers the penalty defaults to 0.
	MinSize     string `json:"min_size,omitempty"`
	MaxSize     string `json:"max_size,omitempty"`
	MaxOutliers string `json:"max_outliers,omitempty"`
	// Rules lists lines of CSV such as "together,A,B", "apart,A,B", "in,A" and "out,A",
	// with the names of rows, or their numbers from 1.
	Rules []string `json:"rule,omitempty"`

	// Format is points, matrix, json, tsplib, phylip or arff.
	Format string `json:"format,omitempty"`
	// Encoding names that of text without a byte order mark, such as
	// windows-1252. The default is UTF-8.
	Encoding string `json:"encoding,omitempty"`
	// Sheet names a workbook's sheet, or numbers it from 1.
	Sheet string `json:"sheet,omitempty"`
	// Distance applies to points. It is one of those of package spec, or [Cosine],
	// [Haversine], [Gower] or [Auto]. For a table it defaults to Auto, but to
	// Euclidean if a penalty or Standardize is given.
	Distance spec.Distance `json:"distance,omitempty"`
	// Columns lists the coordinates, and Ignore rules columns out. Both take
	// headings, or numbers from 1.
	Columns []string `json:"columns,omitempty"`
	Ignore  []string `json:"ignore,omitempty"`
	// Categories lists columns that [Gower] must compare as words, although
	// they hold numbers.
	Categories []string `json:"categories,omitempty"`
	// Ordinal lists columns of ordered words, each as "size=low,mid,high". They
	// count as their ranks.
	Ordinal []string `json:"ordinal,omitempty"`
	// Missing lists further words or numbers that stand for a gap. NotMissing
	// lists those that are values, although they look like gaps; "all" leaves only
	// empty cells and Missing.
	Missing    []string `json:"missing,omitempty"`
	NotMissing []string `json:"not_missing,omitempty"`
	// Standardize divides each coordinate by its population standard deviation.
	Standardize bool `json:"standardize,omitempty"`
	// SameUnit lists groups of columns, each as "x,y", that Standardize and [Gower]
	// give one scale, so that they keep their proportions.
	SameUnit []string `json:"same_unit,omitempty"`
	// Precision is the number of decimal places to count in.
	Precision *int `json:"precision,omitempty"`
	// DropMissing goes on without the rows that lack a value.
	DropMissing bool `json:"drop_missing,omitempty"`
	// SkipEmptyRows takes rows in which every cell is empty for spacing, so that
	// they get no label. Otherwise they are rows whose values are missing.
	SkipEmptyRows bool `json:"skip_empty_rows,omitempty"`
	// Hidden is keep or skip, for the rows and columns that a sheet hides.
	Hidden string `json:"hidden,omitempty"`
	// Totals is keep, to take every row for data, or skip, to leave out each row
	// that is called a total. By default a row's numbers decide.
	Totals string `json:"totals,omitempty"`
	// Similarity reads a matrix whose diagonal is its maximum, and subtracts each
	// entry from that.
	Similarity bool `json:"similarity,omitempty"`
	// IgnoreDiagonal passes over a placeholder on the diagonal of a matrix.
	IgnoreDiagonal bool `json:"ignore_diagonal,omitempty"`
	// MissingPairs is the distance, as decimal text, of each pair that has none.
	MissingPairs string `json:"missing_pairs,omitempty"`
	// MetricClosure replaces each distance by that of the shortest path.
	MetricClosure bool `json:"metric_closure,omitempty"`
	// Header is yes or no.
	Header string `json:"header,omitempty"`
	// Delimiter is comma, semicolon, tab, space, pipe, or one character.
	Delimiter string `json:"delimiter,omitempty"`
	// Decimal is the decimal mark: point or comma.
	Decimal string `json:"decimal,omitempty"`
	// Reading is [OldReading] or 0.
	Reading int `json:"reading,omitempty"`
}

// OldReading selects the rules under which a table's cells have no types, and
// every row and column of numbers but an identifier is data. Certificates that
// were written under them keep their meaning by it.
const OldReading = 1

const mostGapWords = 100

var (
	delimiters = map[string]byte{"": 0, "comma": ',', "semicolon": ';', "tab": '\t', `\t`: '\t', "space": ' ', "pipe": '|'}
	marks      = map[string]byte{"": 0, "point": '.', ".": '.', "comma": ',', ",": ','}
	answers    = map[string]*bool{"": nil, "yes": new(true), "no": new(false)}
)

// parse checks the options, and returns those for reading a table and those for
// finding its objects.
func (o Options) parse() (r table.Options, p objects.Options, err error) {
	r = table.Options{Format: strings.ToLower(o.Format), Encoding: o.Encoding, Sheet: o.Sheet, Untyped: o.Reading == OldReading}
	p = objects.Options{
		Format: r.Format, Delimited: o.Delimiter != "", Columns: o.Columns, Ignore: o.Ignore,
		PenaltyColumn: o.PenaltyColumn, WeightColumn: o.WeightColumn, Signed: o.Signed, DropMissing: o.DropMissing, SkipEmptyRows: o.SkipEmptyRows,
		Distance: spec.Distance(strings.ToLower(string(o.Distance))), Categories: o.Categories, Similarity: o.Similarity, IgnoreDiagonal: o.IgnoreDiagonal,
		Missing: o.Missing, NotMissing: o.NotMissing, Hidden: strings.ToLower(o.Hidden), Totals: strings.ToLower(o.Totals), Old: r.Untyped,
	}
	if p.Bare = o.IsBare(); p.Bare {
		p.Distance = ""
	}
	p.SignedMatrix = o.Signed && o.WeightColumn+o.PenaltyColumn == "" && p.Distance == "" && !strings.HasPrefix(o.Penalty, "-")
	p.Scaled = o.Standardize || p.Mixes() || p.Bare
	for _, text := range o.SameUnit {
		names, err := csv.NewReader(strings.NewReader(text)).Read()
		if p.SameUnit = append(p.SameUnit, names); err != nil {
			return r, p, fmt.Errorf("`same_unit` is %.60q, but must be a list of columns, as in x,y", text)
		}
	}
	for _, text := range o.Ordinal {
		order, err := parseOrder(text)
		if p.Ordinal = append(p.Ordinal, order); err != nil {
			return r, p, err
		}
	}
	if o.MissingPairs != "" {
		distance, err := decimal.Parse(strings.TrimSpace(o.MissingPairs))
		if p.MissingPairs = &distance; err != nil || distance.Negative() && !o.Signed {
			return r, p, fmt.Errorf("`missing_pairs` is %.40q, but must be a number that is not negative", o.MissingPairs)
		}
	}
	var known bool
	if p.Header, known = answers[strings.ToLower(o.Header)]; !known {
		return r, p, fmt.Errorf("`header` is %.20q, but must be yes or no", o.Header)
	}
	if p.Mark, known = marks[strings.ToLower(o.Decimal)]; !known {
		return r, p, fmt.Errorf("`decimal` is %.20q, but must be point or comma", o.Decimal)
	}
	if r.Delimiter, known = delimiters[strings.ToLower(o.Delimiter)]; !known {
		if len(o.Delimiter) != 1 || strings.ContainsAny(o.Delimiter, "\"\n\r.0123456789") {
			return r, p, fmt.Errorf("`delimiter` is %.20q, but must be comma, semicolon, tab, space, pipe or one character", o.Delimiter)
		}
		r.Delimiter = o.Delimiter[0]
	}
	r.Mark = p.Mark
	switch treatments := []string{"", objects.Keep, objects.Skip}; {
	case !slices.Contains(treatments, p.Hidden) || !slices.Contains(treatments, p.Totals):
		return r, p, errors.New("`hidden` and `totals` must be keep or skip")
	case o.Reading != 0 && o.Reading != OldReading:
		return r, p, fmt.Errorf("`reading` is %d, but the only earlier one is %d", o.Reading, OldReading)
	case p.Old && (p.Hidden == objects.Skip || p.Totals == objects.Skip):
		return r, p, errors.New("`hidden=skip` and `totals=skip` do not go with an earlier `reading`")
	case len(o.Missing)+len(o.NotMissing) > mostGapWords:
		return r, p, fmt.Errorf("`missing` and `not_missing` list more than the limit of %d words", mostGapWords)
	case slices.ContainsFunc(o.Missing, p.NotMissing.Has):
		return r, p, errors.New("a word is in both `missing` and `not_missing`")
	case o.IsAuto() && o.Standardize:
		return r, p, errors.New("`distance=auto` chooses the scales, so it cannot go with `standardize`")
	case o.Similarity && o.IgnoreDiagonal:
		return r, p, errors.New("`similarity` needs the diagonal, so it cannot go with `ignore_diagonal`")
	case len(o.Columns)+len(o.Ignore)+len(o.Categories)+len(o.Ordinal) > 3*tabular.MaxColumns:
		return r, p, fmt.Errorf("`columns`, `ignore` and `categories` list more than a table's limit of %d columns", tabular.MaxColumns)
	case o.Signed && (o.Similarity || o.MetricClosure):
		return r, p, errors.New("`signed` takes the numbers as they are, so it cannot go with `similarity` or `metric_closure`")
	case o.K < AnyK:
		return r, p, fmt.Errorf("k is %d, but must be at least 1", o.K)
	case o.Penalty != "" && o.PenaltyColumn != "":
		return r, p, errors.New("give `penalty` or `penalty_column`, but not both")
	case o.Precision != nil && (*o.Precision < -spec.MaxPrecision || *o.Precision > spec.MaxPrecision):
		return r, p, fmt.Errorf("`precision=%d` is past the limit of ±%d", *o.Precision, spec.MaxPrecision)
	}
	return r, p, nil
}

// parseOrder reads "size=low,mid,high", whose levels are a line of CSV.
func parseOrder(text string) (objects.Order, error) {
	column, list, _ := strings.Cut(text, "=")
	reader := csv.NewReader(strings.NewReader(list))
	reader.TrimLeadingSpace = true
	levels, err := reader.Read()
	for i := range levels {
		levels[i] = strings.TrimSpace(levels[i])
	}
	if err != nil || len(slices.Compact(slices.Sorted(slices.Values(levels)))) < len(levels) {
		return objects.Order{}, fmt.Errorf("`ordinal` is %.60q, but must be a column and its different levels from the lowest, as in size=low,mid,high", text)
	}
	return objects.Order{Column: column, Levels: levels}, nil
}

// Clone returns a copy that shares no list.
func (o Options) Clone() Options {
	for _, list := range []*[]string{&o.Columns, &o.Ignore, &o.Categories, &o.Ordinal, &o.SameUnit, &o.Missing, &o.NotMissing, &o.Rules} {
		*list = slices.Clone(*list)
	}
	return o
}
