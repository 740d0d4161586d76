package binding

import (
	"encoding/csv"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/minsum/minsum/internal/prepare"
)

// Departure is a choice of a certificate's that differs from the plain reading,
// which is what the file and the user's own options give. For a table, a k
// above 1 is one, and so is a penalty that misses the default share of outliers.
type Departure struct {
	// Option is the key of one of the [prepare.Options].
	Option string `json:"option"`
	// Value is the certificate's. Plain is that of the plain reading, if it has one.
	Value string `json:"value"`
	Plain string `json:"plain,omitempty"`
}

// String names the option with its value, as errors do.
func (d Departure) String() string {
	switch {
	case d.Value == "true":
		return "`" + d.Option + "`"
	case strings.ContainsFunc(d.Value, func(r rune) bool { return !strconv.IsPrint(r) || strings.ContainsRune(" \"'`", r) }) || len(d.Value) > 200:
		return fmt.Sprintf("`%s` %.200q", d.Option, d.Value)
	}
	return "`" + d.Option + "=" + d.Value + "`"
}

// Join lists departures as errors name options.
func Join(departures []Departure, separator string) string {
	var texts []string
	for _, d := range departures {
		texts = append(texts, d.String())
	}
	return strings.Join(texts, separator)
}

// eachOption yields the options by key. It goes by reflection, so that no new
// option can be forgotten, and so become one that a certificate sets unseen.
func eachOption(o *prepare.Options) func(yield func(string, reflect.Value) bool) {
	return func(yield func(string, reflect.Value) bool) {
		for field, value := range reflect.ValueOf(o).Elem().Fields() {
			if key, _, _ := strings.Cut(field.Tag.Get("json"), ","); !yield(key, value) {
				return
			}
		}
	}
}

// optionTexts returns the options that are set.
func optionTexts(o prepare.Options) map[string]string {
	texts := map[string]string{}
	for key, value := range eachOption(&o) {
		if list, ok := reflect.TypeAssert[[]string](value); ok && len(list) == 1 && (key == "ordinal" || key == "same_unit" || key == "rule") && !strings.HasPrefix(list[0], `"`) {
			texts[key] = list[0] // it is a list itself
		} else if ok && len(list) > 0 {
			var line strings.Builder
			_ = csv.NewWriter(&line).WriteAll([][]string{list}) // a builder takes every write
			texts[key] = strings.TrimSuffix(line.String(), "\n")
		} else if !ok && !value.IsZero() {
			texts[key] = fmt.Sprint(reflect.Indirect(value))
		}
	}
	if o.K == prepare.AnyK {
		texts["k"] = prepare.KText(o.K)
	}
	return texts
}

// rivals gives, for a recorded option, another in which the user's word replaces it too.
var rivals = map[string]string{"penalty": "penalty_column", "penalty_column": "penalty", "columns": "ignore"}

// overlay lets each option that the user set replace the recorded one. If that
// makes another problem, the certificate's hash will not match it.
func overlay(recorded prepare.Options, r Request) prepare.Options {
	asked, values := optionTexts(r.Options), map[string]reflect.Value{}
	for key, value := range eachOption(&r.Options) {
		values[key] = value
	}
	for key, value := range eachOption(&recorded) {
		_, set := asked[key]
		if _, rivalSet := asked[rivals[key]]; set || rivalSet || slices.Contains(r.Without, key) {
			value.Set(values[key])
		}
	}
	return recorded
}

// differences lists the options that are set, not by the user, and not as in plain.
func differences(chosen, plain prepare.Options, r Request) (departures []Departure) {
	asked, values, plainValues := optionTexts(r.Options), optionTexts(chosen), optionTexts(plain)
	for key := range eachOption(&chosen) {
		value, set := values[key]
		_, stated := asked[key]
		if plainValue, plainSet := plainValues[key]; set && !stated && (!plainSet || value != plainValue) {
			departures = append(departures, Departure{key, value, plainValue})
		}
	}
	return departures
}

// Chosen lists what a bare run chose, as the options that state it. Beside a
// penalty, which is in its units, it must be stated too.
func Chosen(d *prepare.Dataset) []Departure {
	if d.Choice == nil {
		return nil
	}
	return differences(d.Choice.Options, prepare.Options{}, Request{})
}

// without drops the departures of those options.
func without(departures []Departure, options ...string) []Departure {
	return slices.DeleteFunc(slices.Clone(departures), func(d Departure) bool { return slices.Contains(options, d.Option) })
}
