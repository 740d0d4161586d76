package table

import (
	"errors"
	"fmt"
	"iter"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"github.com/minsum/minsum/internal/decimal"
)

var (
	errMissing  = errors.New("is missing")
	errInfinite = errors.New("is not a finite number")
)

func wordSet(words string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		set[word] = true
	}
	return set
}

var (
	missingWords  = wordSet(`na n/a n.a. nan -nan +nan <na> #n/a #na null none nil missing \n ? . - -- --- – —`)
	infiniteWords = wordSet("inf -inf +inf infinity -infinity +infinity ∞ -∞")
	// signs evens out the ways in which typesetting and locales write numbers.
	signs = strings.NewReplacer("\u2212", "-", "\u2013", "-", "\u00a0", " ", "\u202f", " ", "\u2009", " ", "’", "'",
		"\u200b", "", "\u200e", "", "\u200f", "", "\ufeff", "")
)

// number reads a cell whose decimal mark is '.' or ','. It fails with
// errMissing, errInfinite, decimal.ErrRange or decimal.ErrSyntax.
func number(cell string, mark byte) (decimal.Number, error) {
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
		return decimal.Number{}, errMissing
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

// isNumber reports whether a cell is a number under either decimal mark, even
// one that is out of range.
func isNumber(cell string) bool {
	_, err := number(cell, '.')
	if errors.Is(err, decimal.ErrSyntax) && strings.ContainsAny(cell, ".,") {
		_, err = number(cell, ',')
	}
	return err == nil || errors.Is(err, decimal.ErrRange) || errors.Is(err, errInfinite)
}

func isPlusInfinity(cell string) bool {
	return infiniteWords[strings.ToLower(cell)] && cell[0] != '-'
}

func isMissing(cell string) bool {
	_, err := number(cell, '.')
	return errors.Is(err, errMissing)
}

// isSpreadsheetError spots the likes of #DIV/0! and #NAME?.
func isSpreadsheetError(cell string) bool {
	return strings.HasPrefix(cell, "#") && strings.ContainsAny(cell[len(cell)-1:], "!?")
}

func isWord(cell string) bool { return !isNumber(cell) && !isMissing(cell) }

// integer reads a cell that holds a whole number, such as 3 or 3.0.
func integer(cell string) (int64, bool) {
	x, err := decimal.Parse(cell)
	value, whole := x.Int()
	return value, err == nil && whole
}

// cellError says what is wrong with the cell at a place.
func cellError(place, cell string, err error) error {
	switch {
	case errors.Is(err, errMissing) && cell == "":
		return fmt.Errorf("%s: the value is missing; `drop_missing` goes on without such rows", place)
	case errors.Is(err, errMissing):
		return fmt.Errorf("%s: the value is missing (%s); `drop_missing` goes on without such rows", place, quote(cell))
	case errors.Is(err, decimal.ErrSyntax) && isNumber(cell):
		return fmt.Errorf("%s: %s has another decimal mark than the other numbers; correct it, or see `decimal`", place, quote(cell))
	}
	return fmt.Errorf("%s: %s %w", place, quote(cell), err)
}

// marks counts the cells that are numbers under one decimal mark only.
type marks struct {
	points, commas int
	doubtful       string // a cell such as 1,234, which is a number under both
}

func countMarks(cells iter.Seq[string]) marks {
	// Further cells could only confirm the mark, or fail when they are read.
	const enough = 100
	var m marks
	for cell := range cells {
		if !strings.ContainsAny(cell, ".,") {
			continue
		}
		_, asPoint := number(cell, '.')
		_, asComma := number(cell, ',')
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

// choose returns the decimal mark of some cells, given those of the whole file.
func (m marks) choose(file marks, o Options) (byte, error) {
	if m.points+m.commas == 0 {
		m.points, m.commas = file.points, file.commas
	}
	comma := strings.Contains(m.doubtful, ",")
	switch {
	case o.Mark != 0:
		return o.Mark, nil
	case m.commas > m.points:
		return ',', nil
	case m.points > 0, m.doubtful == "", !comma && o.Delimiter != ';':
		return '.', nil
	}
	return 0, fmt.Errorf("%s may have decimals or a thousands separator: name the decimal mark with `decimal=point` or `decimal=comma`", quote(m.doubtful))
}
