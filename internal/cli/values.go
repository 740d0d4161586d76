package cli

import (
	"encoding/csv"
	"errors"
	"math"
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// share is a flag for a part of a whole, given as "5%" or "0.05".
type share float64

func (s *share) Type() string { return "share" }

func (s *share) String() string { return strconv.FormatFloat(100*float64(*s), 'g', 12, 64) + "%" }

func (s *share) Set(text string) error {
	number, percent := strings.CutSuffix(strings.TrimSpace(text), "%")
	value, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	if percent {
		value /= 100
	}
	// A bare 1 is refused, as it could mean 1% or 100%.
	if inRange := value >= 0 && (value < 1 || percent && value == 1); err != nil || !inRange {
		return errors.New("give a percentage from 0% to 100%, such as 5%, or a fraction below 1, such as 0.05")
	}
	*s = share(value)
	return nil
}

// timeLimit is a flag for a positive duration. A bare number counts seconds.
type timeLimit time.Duration

func (l *timeLimit) Type() string { return "duration" }

func (l *timeLimit) String() string { return time.Duration(*l).String() }

func (l *timeLimit) Set(text string) error {
	if seconds, err := strconv.ParseFloat(text, 64); err == nil && !math.IsNaN(seconds) {
		text = strconv.FormatFloat(seconds, 'f', 9, 64) + "s"
	}
	duration, err := time.ParseDuration(text)
	if err != nil || duration <= 0 {
		return errors.New("give a positive time, such as 500ms, 10s or 3m")
	}
	*l = timeLimit(duration)
	return nil
}

// exactNumber reads a decimal or a fraction that is not negative.
func exactNumber(text string) (*big.Rat, bool) {
	// SetString alone would also read octal fractions and huge exponents.
	if !regexp.MustCompile(`^((\d+\.?\d*|\.\d+)([eE][+-]?\d{1,3})?|[1-9]\d*/[1-9]\d*)$`).MatchString(text) {
		return nil, false
	}
	return new(big.Rat).SetString(text)
}

// decimalPlaces is 0 for text that is no number.
func decimalPlaces(text string) int {
	number, ok := exactNumber(text)
	if !ok {
		return 0
	}
	places, _ := number.FloatPrec()
	return places
}

// repeated collects each use of a flag. One that starts with a quote is a line of CSV
// with several, as a certificate's departures give them.
type repeated []string

func (o *repeated) Set(text string) (err error) {
	list := []string{text}
	if strings.HasPrefix(text, `"`) {
		list, err = csv.NewReader(strings.NewReader(text)).Read()
	}
	*o = append(*o, list...)
	return err
}

func (o *repeated) String() string {
	if len(*o) == 0 || len(*o) == 1 && !strings.HasPrefix((*o)[0], `"`) {
		return strings.Join(*o, "")
	}
	var quoted []string
	for _, value := range *o {
		quoted = append(quoted, `"`+strings.ReplaceAll(value, `"`, `""`)+`"`)
	}
	return strings.Join(quoted, ",")
}

func (*repeated) Type() string { return "list" }
