package claims

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
)

// ErrNoObject marks text that is not one JSON object.
var ErrNoObject = errors.New("it is not one JSON object")

// Object holds the keys of a JSON object, in lower case, that are not yet
// taken. A key whose value is null counts as absent.
type Object map[string]json.RawMessage

// bareWord matches what Python prints for a float that JSON lacks, and strings
// too, so as to pass over them.
var bareWord = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|NaN|-?Infinity`)

// ReadObject splits one JSON object into its keys, and refuses a repeated one.
func ReadObject(data []byte) (Object, error) {
	if data = bytes.TrimPrefix(data, []byte("\uFEFF")); !json.Valid(data) {
		data = bareWord.ReplaceAllFunc(data, func(word []byte) []byte {
			if word[0] == '"' {
				return word
			}
			return fmt.Appendf(nil, "%q", word)
		})
		if !json.Valid(data) {
			return nil, ErrNoObject
		}
	}
	decoder, object := json.NewDecoder(bytes.NewReader(data)), Object{}
	if token, _ := decoder.Token(); token != json.Delim('{') {
		return nil, ErrNoObject
	}
	for decoder.More() {
		var value json.RawMessage
		token, err := decoder.Token()
		if err = errors.Join(err, decoder.Decode(&value)); err != nil {
			return nil, err
		}
		key := strings.ToLower(fmt.Sprint(token))
		if _, seen := object[key]; seen {
			return nil, fmt.Errorf("the key %.40q appears twice", key)
		}
		object[key] = value
	}
	maps.DeleteFunc(object, func(_ string, value json.RawMessage) bool { return string(value) == "null" })
	return object, nil
}

// Take removes a key, and decodes its value. It leaves the target alone if the
// key is absent.
func Take[T any](o Object, key string, target *T) error {
	value, given := o[key]
	if !given {
		return nil
	}
	delete(o, key)
	err := json.Unmarshal(value, target)
	if _, mistyped := errors.AsType[*json.UnmarshalTypeError](err); mistyped {
		return fmt.Errorf("the key %q cannot be %.40s", key, value)
	} else if err != nil {
		return fmt.Errorf("the key %q: %w", key, err)
	}
	return nil
}

// TakeIntegers is [Take] for a list of whole numbers, however they are spelt.
func TakeIntegers(o Object, key string) ([]int, error) {
	var numbers []Number
	if err := Take(o, key, &numbers); err != nil || numbers == nil {
		return nil, err
	}
	integers := make([]int, len(numbers))
	for i, number := range numbers {
		value, whole := number.Integer()
		if integers[i] = int(value); !whole || !number.float || int64(integers[i]) != value {
			return nil, fmt.Errorf("entry %d of %q, %v, is not a 64-bit integer without quotes", i, key, number)
		}
	}
	return integers, nil
}

// Keys lists the keys that are left, in order.
func (o Object) Keys() []string { return slices.Sorted(maps.Keys(o)) }

// NotUnderstood words the warning for keys that are left.
func NotUnderstood(keys ...string) string {
	const listed = 10
	quoted := make([]string, 0, listed+1)
	for _, key := range keys[:min(len(keys), listed)] {
		quoted = append(quoted, fmt.Sprintf("%.40q", key))
	}
	if len(keys) > listed {
		quoted = append(quoted, fmt.Sprintf("and %d more", len(keys)-listed))
	}
	if len(keys) == 1 {
		return "the key " + quoted[0] + " is not understood, so it is not checked"
	}
	return "these keys are not understood, so they are not checked: " + strings.Join(quoted, ", ")
}
