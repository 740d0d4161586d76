package prepare

import (
	"errors"
	"fmt"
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
	// K is the most clusters allowed. 0 means the file's k, or else 1.
	K int `json:"k,omitempty"`
	// Penalty is every object's penalty, as decimal text in the user's units,
	// or [InfinitePenalty].
	// It or PenaltyColumn replaces any penalties in the file.
	Penalty       string `json:"penalty,omitempty"`
	PenaltyColumn string `json:"penalty_column,omitempty"`
	// Format is points, matrix, json, tsplib, phylip or arff.
	Format string `json:"format,omitempty"`
	// Encoding names that of text without a byte order mark, such as
	// windows-1252. The default is UTF-8.
	Encoding string `json:"encoding,omitempty"`
	// Sheet names a workbook's sheet, or numbers it from 1.
	Sheet string `json:"sheet,omitempty"`
	// Distance applies to points, and defaults to Euclidean. It is one of those
	// of package spec, or [Cosine], [Haversine] or [Gower].
	Distance spec.Distance `json:"distance,omitempty"`
	// Columns lists the coordinates, and Ignore rules columns out. Both take
	// headings, or numbers from 1.
	Columns []string `json:"columns,omitempty"`
	Ignore  []string `json:"ignore,omitempty"`
	// Categories lists columns that [Gower] must compare as words, although
	// they hold numbers.
	Categories []string `json:"categories,omitempty"`
	// Standardize divides each coordinate by its population standard deviation.
	Standardize bool `json:"standardize,omitempty"`
	// Precision is the number of decimal places to count in.
	Precision *int `json:"precision,omitempty"`
	// DropMissing goes on without the rows that lack a value.
	DropMissing bool `json:"drop_missing,omitempty"`
	// SkipEmptyRows takes rows in which every cell is empty for spacing, so that
	// they get no label. Otherwise they are rows whose values are missing.
	SkipEmptyRows bool `json:"skip_empty_rows,omitempty"`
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
}

var (
	delimiters = map[string]byte{"": 0, "comma": ',', "semicolon": ';', "tab": '\t', `\t`: '\t', "space": ' ', "pipe": '|'}
	marks      = map[string]byte{"": 0, "point": '.', ".": '.', "comma": ',', ",": ','}
	answers    = map[string]*bool{"": nil, "yes": new(true), "no": new(false)}
)

// parse checks the options, and returns those for reading a table and those for
// finding its objects.
func (o Options) parse() (r table.Options, p objects.Options, err error) {
	r = table.Options{Format: strings.ToLower(o.Format), Encoding: o.Encoding, Sheet: o.Sheet}
	p = objects.Options{
		Format: r.Format, Delimited: o.Delimiter != "", Columns: o.Columns, Ignore: o.Ignore,
		PenaltyColumn: o.PenaltyColumn, DropMissing: o.DropMissing, SkipEmptyRows: o.SkipEmptyRows,
		Distance: spec.Distance(strings.ToLower(string(o.Distance))), Categories: o.Categories, Similarity: o.Similarity, IgnoreDiagonal: o.IgnoreDiagonal,
	}
	if o.MissingPairs != "" {
		distance, err := decimal.Parse(strings.TrimSpace(o.MissingPairs))
		if p.MissingPairs = &distance; err != nil || distance.Negative() {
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
	switch {
	case o.Similarity && o.IgnoreDiagonal:
		return r, p, errors.New("`similarity` needs the diagonal, so it cannot go with `ignore_diagonal`")
	case len(o.Columns)+len(o.Ignore)+len(o.Categories) > 2*tabular.MaxColumns:
		return r, p, fmt.Errorf("`columns`, `ignore` and `categories` list more than a table's limit of %d columns", tabular.MaxColumns)
	case o.K < 0:
		return r, p, fmt.Errorf("k is %d, but must be at least 1", o.K)
	case o.Penalty != "" && o.PenaltyColumn != "":
		return r, p, errors.New("give `penalty` or `penalty_column`, but not both")
	case o.Precision != nil && (*o.Precision < -spec.MaxPrecision || *o.Precision > spec.MaxPrecision):
		return r, p, fmt.Errorf("`precision=%d` is past the limit of ±%d", *o.Precision, spec.MaxPrecision)
	}
	return r, p, nil
}
