package field

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/minsum/minsum/internal/decimal"
)

// Words is a list that the user gave. A number among them matches however it is written.
type Words []string

// Has reports whether a cell is one of the words.
func (w Words) Has(cell string) bool {
	return len(w) > 0 && cell != "" && slices.ContainsFunc(w, func(word string) bool {
		if word = strings.TrimSpace(word); strings.EqualFold(word, cell) {
			return true
		}
		listed, err := decimal.Parse(word)
		if err != nil {
			return false
		}
		x, err := decimal.Parse(strings.Replace(cell, ",", ".", 1))
		return err == nil && x == listed
	})
}

// Every is the word that stands for all others, among those that are no gaps.
const Every = "all"

// Covers is [Words.Has] for a list that may hold [Every].
func (w Words) Covers(cell string) bool {
	return w.Has(cell) || cell != "" && slices.Contains(w, Every)
}

// placeholderPattern matches the numbers that people and instruments write for a gap.
var placeholderPattern = regexp.MustCompile(`^(-?9{2,}(\.9+)?|-?9{2,}[78]|-8{2,}|-7{3,}|-[19]|-3276[78]|32767|65535|-214748364[78]|2147483647|-?10{20}|-?10{30})$`)

// IsPlaceholder reports whether a number looks like one that stands for a gap.
func IsPlaceholder(x float64) bool {
	const fill = 9.9e36                                                // netCDF's, and the ends of 32-bit floats, are beyond it
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', 14, 64), 64) // its last bits may be off
	return math.Abs(x) > fill && math.Abs(x) < 3.5e38 || placeholderPattern.MatchString(strconv.FormatFloat(x, 'f', -1, 64))
}

var clockPattern = regexp.MustCompile(`^(\d{1,6}):([0-5]\d):([0-5]\d(\.\d+)?)$`)

// Seconds reads a date in the order of ISO 8601 as seconds since 1970, and a
// time of day or a duration as its own seconds.
func Seconds(cell string) (decimal.Number, error) {
	if parts := clockPattern.FindStringSubmatch(cell); parts != nil {
		return decimal.FromFloat(float64(Roughly(parts[1])*3600) + float64(Roughly(parts[2])*60) + Roughly(parts[3])), nil
	}
	for _, layout := range []string{time.DateOnly, time.DateTime, "2006-01-02 15:04", time.DateTime + "Z07:00", "2006-01"} {
		if when, err := time.Parse(layout, strings.Replace(cell, "T", " ", 1)); err == nil {
			return decimal.FromFloat(float64(when.Unix()) + float64(when.Nanosecond())/1e9), nil
		}
	}
	return Number(cell, '.')
}
