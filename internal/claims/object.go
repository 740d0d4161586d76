package claims

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/minsum/minsum/internal/strictjson"
)

// synonyms gives the name of a key by another word for it. Both are folded.
var synonyms = func() map[string]string {
	names := map[string]string{}
	for name, words := range map[string]string{
		"cost":       "objective objectivevalue obj objval totalcost",
		"lowerbound": "lb bound bestbound dualbound objbound objectivebound",
		"upperbound": "ub primalbound",
		"optimum":    "opt optimalcost optimalvalue",
		"optimal":    "isoptimal provedoptimal provenoptimal",
		"gap":        "mipgap relativegap optimalitygap",
		"ratio":      "approximationratio approxratio",
		"instance":   "hash instancehash",
	} {
		for word := range strings.FieldsSeq(words) {
			names[word] = name
		}
	}
	return names
}()

// wrappers are keys of an object whose own keys count as the answer's. Under any
// other key, such as "initial", a cost may be that of another clustering.
var wrappers = strings.Fields("answer bounds certificate claims info meta metadata output result results solution statistics stats summary")

var separators = strings.NewReplacer("_", "", "-", "", " ", "")

// nameOf gives all spellings of a key one name.
func nameOf(key string) string {
	folded := strings.ToLower(separators.Replace(key))
	if name, known := synonyms[folded]; known {
		return name
	}
	return folded
}

// field is a key, after those of its wrappers, and its value in JSON.
type field struct{ key, value string }

func (f field) String() string { return fmt.Sprintf("%.40q: %.60s", f.key, f.value) }

// Object holds the keys of an answer that are not yet taken, by name.
type Object map[string][]field

// ReadObject splits one JSON object into its keys. A null counts as absent, and
// so does a key that is ignored, in any spelling.
func ReadObject(text string, ignored []string) (Object, error) {
	o, s := Object{}, strictjson.NewScanner(strings.TrimPrefix(text, "\uFEFF"))
	if err := o.read(s, "", ignored); err != nil {
		return nil, err
	}
	return o, s.End()
}

func (o Object) read(s *strictjson.Scanner, prefix string, ignored []string) error {
	return s.Object(func(key string) error {
		if s.Peek() == '{' && slices.Contains(wrappers, nameOf(key)) && !isIgnored(prefix, key, ignored) {
			return o.read(s, prefix+key+".", ignored)
		}
		value, err := s.Raw()
		o.add(prefix, key, value, ignored)
		return err
	})
}

func (o Object) add(prefix, key, value string, ignored []string) {
	if value != "null" && !isIgnored(prefix, key, ignored) {
		o[nameOf(key)] = append(o[nameOf(key)], field{prefix + key, value})
	}
}

func isIgnored(prefix, key string, ignored []string) bool {
	return slices.ContainsFunc(ignored, func(word string) bool { return nameOf(word) == nameOf(key) || nameOf(word) == nameOf(prefix+key) })
}

// take removes a key. Its value is empty if it is absent.
func (o Object) take(key string) (field, error) {
	fields := o[nameOf(key)]
	if delete(o, nameOf(key)); fields == nil {
		return field{}, nil
	}
	for _, other := range fields[1:] {
		if !sameValue(fields[0].value, other.value) {
			return field{}, disagreement(fields[0], other)
		}
	}
	return fields[0], nil
}

func disagreement(a, b field) error { return fmt.Errorf("%v disagrees with %v", a, b) }

func sameValue(a, b string) bool {
	x, errX := parseNumber(a)
	y, errY := parseNumber(b)
	return slices.Equal(strings.Fields(a), strings.Fields(b)) || errX == nil && errY == nil && x.value.Cmp(y.value) == 0
}

// Take removes a key, and returns its value in JSON, or "" if it is absent. It
// refuses two spellings that disagree.
func (o Object) Take(key string) (string, error) {
	f, err := o.take(key)
	return f.value, err
}

// Number is [Object.Take] for a number. It returns nil if the key is absent.
func (o Object) Number(key string) (*Number, error) {
	f, err := o.take(key)
	if f.value == "" {
		return nil, err
	}
	n, err := parseNumber(f.value)
	if n.Key = f.key; err != nil {
		return nil, fmt.Errorf("the key %.40q: %w", f.key, err)
	}
	return &n, nil
}

// takeList is [Object.Take] for a list. It returns nil if the key is absent.
func takeList[T any](o Object, key string, parse func(string) (T, error)) ([]T, error) {
	f, err := o.take(key)
	if f.value == "" {
		return nil, err
	}
	if f.value[0] != '[' {
		return nil, fmt.Errorf("%v is not a list", f)
	}
	list, s := []T{}, strictjson.NewScanner(f.value)
	err = s.Array(func() error {
		text, _ := s.Raw() // it has been read once
		item, err := parse(text)
		list = append(list, item)
		return err
	})
	if err != nil {
		return nil, fmt.Errorf("entry %d of %.40q: %w", len(list)-1, f.key, err)
	}
	return list, nil
}

// Integers is [Object.Take] for a list of whole numbers that must be there.
func (o Object) Integers(key string) ([]int, error) {
	list, err := takeList(o, key, parseInteger)
	if list == nil && err == nil {
		return nil, fmt.Errorf("the answer has no list %q", key)
	}
	return list, err
}

// Keep ignores every key but these.
func (o Object) Keep(keys ...string) {
	maps.DeleteFunc(o, func(name string, _ []field) bool { return !slices.Contains(keys, name) })
}

// Keys lists the keys that are left, as they were written, in order.
func (o Object) Keys() (keys []string) {
	for _, fields := range o {
		for _, f := range fields {
			keys = append(keys, f.key)
		}
	}
	slices.Sort(keys)
	return slices.Compact(keys)
}

// Unchecked says that the keys could not be checked, and what to do about it.
func Unchecked(keys []string) string {
	const listed = 10
	text := fmt.Sprintf("%.40q", keys[:min(len(keys), listed)])
	if text = text[1 : len(text)-1]; len(keys) > listed {
		text += fmt.Sprintf(" and %d more", len(keys)-listed)
	}
	return "cannot check " + text + "; list keys that claim nothing in `ignore_keys`"
}
