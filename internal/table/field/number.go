// Package field reads the text of one cell: as a number, a gap or a word.
package field

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"github.com/minsum/minsum/internal/decimal"
)

// Why a cell gives no number.
var (
	ErrMissing  = errors.New("is missing")
	errInfinite = errors.New("is not a finite number")
)

var (
	missingWords  = WordSet(`na n/a n.a. nan -nan +nan <na> #n/a #na null none nil missing \n ? . - -- --- – —`)
	infiniteWords = WordSet("inf -inf +inf infinity -infinity +infinity ∞ -∞")
	// signs evens out the ways in which typesetting and locales write numbers.
	signs = strings.NewReplacer("\u2212", "-", "\u2013", "-", "\u00a0", " ", "\u202f", " ", "\u2009", " ", "’", "'",
		"\u200b", "", "\u200e", "", "\u200f", "", "\ufeff", "")
)

// Number reads a cell whose decimal mark is '.' or ','. It fails with
// errMissing, errInfinite, decimal.ErrRange or decimal.ErrSyntax.
func Number(cell string, mark byte) (decimal.Number, error) {
	if mark == '.' || !strings.Contains(cell, ".") {
		if x, err := decimal.Parse(cell); !errors.Is(err, decimal.ErrSyntax) {
			return x, err
		}
	}
	if strings.ContainsFunc(cell, unicode.IsDigit) {
		return decimal.Parse(plain(cell, mark))
	}
	switch lower := strings.ToLower(cell); {
	case cell == "" || missingWords[lower]:
		return decimal.Number{}, ErrMissing
	case infiniteWords[lower]:
		return decimal.Number{}, errInfinite
	}
	return decimal.Number{}, decimal.ErrSyntax
}

// plain rewrites a number as a spreadsheet shows it, such as "-1.234,5 €", in
// the form that decimal.Parse reads. Anything else stays unreadable.
func plain(cell string, mark byte) string {
	cell, sign := bare(width.Fold.String(signs.Replace(cell)))
	whole, fraction, found := strings.Cut(cell, string(mark))
	if at := strings.IndexAny(whole, ".,' "); at >= 0 {
		groups := strings.Split(whole, whole[at:at+1])
		for i, group := range groups[1:] {
			// India groups by two, before the last three.
			if len(group) != 3 && (len(group) != 2 || i == len(groups)-2 || whole[at] != ',' || at > 2) {
				return ""
			}
		}
		if whole = strings.Join(groups, ""); at == 0 || at > 3 || whole[0] == '0' || strings.Trim(whole, "0123456789") != "" {
			return ""
		}
	}
	if found && fraction == "" && mark == ',' {
		return ""
	}
	if found {
		return sign + whole + "." + fraction
	}
	return sign + whole
}

// bare takes off a currency, a sign, and the marks that keep a cell as text.
func bare(cell string) (digits, sign string) {
	const currencies = "$€£¥₹ "
	if inner, ok := strings.CutPrefix(cell, `="`); ok {
		cell = strings.TrimSuffix(inner, `"`)
	}
	cell = strings.Trim(strings.Trim(cell, "'"), currencies)
	if strings.HasPrefix(cell, "(") && strings.HasSuffix(cell, ")") {
		cell, sign = cell[1:len(cell)-1], "-"
	} else if strings.HasPrefix(cell, "-") || strings.HasPrefix(cell, "+") {
		cell, sign = cell[1:], cell[:1]
	} else if digits, trailing := strings.CutSuffix(cell, "-"); trailing {
		cell, sign = digits, "-"
	}
	return strings.Trim(cell, currencies), sign
}

// IsNumber reports whether a cell is a number under either decimal mark, even
// one that is out of range.
func IsNumber(cell string) bool {
	_, err := Number(cell, '.')
	if errors.Is(err, decimal.ErrSyntax) && strings.ContainsAny(cell, ".,") {
		_, err = Number(cell, ',')
	}
	return err == nil || errors.Is(err, decimal.ErrRange) || errors.Is(err, errInfinite)
}

// IsPlusInfinity spots the spellings of an infinite penalty.
func IsPlusInfinity(cell string) bool {
	return infiniteWords[strings.ToLower(cell)] && cell[0] != '-'
}

// IsMissing spots an empty cell, or a word that stands for one.
func IsMissing(cell string) bool {
	_, err := Number(cell, '.')
	return errors.Is(err, ErrMissing)
}

// IsSpreadsheetError spots the likes of #DIV/0! and #NAME?.
func IsSpreadsheetError(cell string) bool {
	return strings.HasPrefix(cell, "#") && strings.ContainsAny(cell[len(cell)-1:], "!?")
}

// IsWord reports whether a cell is neither a number nor missing.
func IsWord(cell string) bool { return !IsNumber(cell) && !IsMissing(cell) }

// Integer reads a cell that holds a whole number, such as 3 or 3.0.
func Integer(cell string) (int64, bool) {
	x, err := decimal.Parse(cell)
	value, whole := x.Int()
	return value, err == nil && whole
}

// Error says what is wrong with the cell at a place.
func Error(place, cell string, err error) error {
	switch {
	case errors.Is(err, ErrMissing) && cell == "":
		return fmt.Errorf("%s: the value is missing; `drop_missing` goes on without such rows", place)
	case errors.Is(err, ErrMissing):
		return fmt.Errorf("%s: the value is missing (%s); `drop_missing` goes on without such rows", place, Quote(cell))
	case errors.Is(err, decimal.ErrSyntax) && IsNumber(cell):
		return fmt.Errorf("%s: %s has another decimal mark than the other numbers; correct it, or see `decimal`", place, Quote(cell))
	}
	return fmt.Errorf("%s: %s %w", place, Quote(cell), err)
}

// Marks counts the cells that are numbers under one decimal mark only.
type Marks struct {
	points, commas int
	doubtful       string // a cell such as 1,234, which is a number under both
}

// CountMarks looks for the decimal mark of some cells.
func CountMarks(cells iter.Seq[string]) Marks {
	// Further cells could only confirm the mark, or fail when they are read.
	const enough = 100
	var m Marks
	for cell := range cells {
		if !strings.ContainsAny(cell, ".,") {
			continue
		}
		_, asPoint := Number(cell, '.')
		_, asComma := Number(cell, ',')
		switch {
		case asPoint == nil && asComma == nil:
			if m.doubtful == "" || strings.Contains(cell, ",") && !strings.Contains(m.doubtful, ",") {
				m.doubtful = cell
			}
		case asPoint == nil:
			m.points++
		case asComma == nil:
			m.commas++
		}
		if m.points+m.commas == enough {
			break
		}
	}
	return m
}

// Choose returns the decimal mark of some cells, given those of the whole file.
func (m Marks) Choose(file Marks, mark, delimiter byte) (byte, error) {
	if m.points+m.commas == 0 {
		m.points, m.commas = file.points, file.commas
	}
	comma := strings.Contains(m.doubtful, ",")
	switch {
	case mark != 0:
		return mark, nil
	case m.commas > m.points:
		return ',', nil
	case m.points > 0, m.doubtful == "", !comma && delimiter != ';':
		return '.', nil
	}
	return 0, m.doubt()
}

// CheckThousands fails if the cells with a point, such as 2.350, may all be in
// the thousands, as the whole numbers among the cells suggest.
func (m Marks) CheckThousands(cells iter.Seq[string]) error {
	if m.points > 0 || m.doubtful == "" {
		return nil
	}
	var whole, pointed []float64
	for cell := range cells {
		if x, err := Number(cell, '.'); err == nil && strings.Contains(cell, ".") {
			pointed = append(pointed, math.Abs(x.Float()))
		} else if err == nil && !x.IsZero() {
			whole = append(whole, math.Abs(x.Float()))
		}
	}
	slices.Sort(whole)
	slices.Sort(pointed)
	const halfway = 30 // between a factor of 1 and one of 1000
	if len(whole) == 0 || len(pointed) == 0 || whole[len(whole)/2] < halfway*pointed[len(pointed)/2] {
		return nil
	}
	return m.doubt()
}

func (m Marks) doubt() error {
	return fmt.Errorf("%s may have decimals or a thousands separator: name the decimal mark with `decimal=point` or `decimal=comma`", Quote(m.doubtful))
}

// WithPoint rewrites a number that has a decimal comma.
func WithPoint(cell string) string { return plain(cell, ',') }

// Penalty reads a penalty that is written with a decimal point, or is infinite.
func Penalty(text string) (decimal.Number, error) {
	if IsPlusInfinity(strings.TrimSpace(text)) {
		return decimal.Infinity, nil
	}
	penalty, err := decimal.Parse(strings.TrimSpace(text))
	if err != nil {
		return penalty, fmt.Errorf("the penalty %s %w", Quote(text), err)
	}
	return penalty, nil
}

// Roughly returns a number under either decimal mark, or else 0.
func Roughly(cell string) float64 {
	x, err := Number(cell, '.')
	if err != nil || strings.Contains(cell, ",") {
		if y, err := Number(cell, ','); err == nil {
			x = y
		}
	}
	return x.Float()
}
