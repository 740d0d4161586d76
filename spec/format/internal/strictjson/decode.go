package strictjson

import (
	"encoding"
	"encoding/json"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"
)

// Decode reads text into the struct that target points to, as its json tags
// say. Keys must match exactly, and one is required unless its tag says
// omitempty. Only an array may be null, which is how encoding/json writes an
// empty one. Arrays and nested objects may take up to budget bytes in all.
func Decode[T any](text string, target *T, budget int) error {
	d := decoder{Scanner: NewScanner(text), budget: budget, fields: map[reflect.Type][]field{}}
	if err := d.value(reflect.ValueOf(target).Elem()); err != nil {
		return err
	}
	return d.End()
}

type decoder struct {
	*Scanner
	budget int
	fields map[reflect.Type][]field
}

type field struct {
	key      string
	required bool
}

var numberType = reflect.TypeFor[json.Number]()

func (d *decoder) value(v reflect.Value) error {
	switch v.Kind() {
	case reflect.Int, reflect.Int32, reflect.Int64:
		return d.integer(v)
	case reflect.Bool:
		v.SetBool(d.Accept("true"))
		if !v.Bool() && !d.Accept("false") {
			return d.expected("true or false")
		}
		return nil
	case reflect.String:
		read := d.Text
		if v.Type() == numberType {
			read = d.Number
		}
		text, err := read()
		v.SetString(strings.Clone(text))
		return err
	case reflect.Pointer:
		if err := d.spend(1, v.Type().Elem()); err != nil {
			return err
		}
		v.Set(reflect.New(v.Type().Elem()))
		return d.value(v.Elem())
	case reflect.Slice:
		return d.slice(v)
	case reflect.Struct:
		if target, ok := reflect.TypeAssert[encoding.TextUnmarshaler](v.Addr()); ok {
			return d.fromText(target)
		}
		return d.object(v)
	default:
		return fmt.Errorf("strictjson cannot decode a %s", v.Type())
	}
}

func (d *decoder) integer(v reflect.Value) error {
	text, err := d.Number()
	if err != nil {
		return err
	}
	value, err := strconv.ParseInt(text, 10, 64)
	if err != nil || v.OverflowInt(value) {
		return d.Errorf("%.30s is not a whole number of %d bits", text, v.Type().Bits())
	}
	v.SetInt(value)
	return nil
}

func (d *decoder) fromText(target encoding.TextUnmarshaler) error {
	text, err := d.Text()
	if err != nil {
		return err
	}
	if err := target.UnmarshalText([]byte(text)); err != nil {
		return d.Errorf("%w", err)
	}
	return nil
}

func (d *decoder) spend(count int, element reflect.Type) error {
	if count > d.budget/int(element.Size()) {
		return d.Errorf("the file lists more than the limit on memory allows")
	}
	d.budget -= count * int(element.Size())
	return nil
}

func (d *decoder) slice(v reflect.Value) error {
	count := d.Count()
	if err := d.spend(count, v.Type().Elem()); err != nil {
		return err
	}
	v.Set(reflect.MakeSlice(v.Type(), count, count))
	next := 0
	return d.Array(func() error {
		if next == count {
			return d.expected("the end of the array")
		}
		next++
		return d.value(v.Index(next - 1))
	})
}

func (d *decoder) object(v reflect.Value) error {
	fields := d.fieldsOf(v.Type())
	seen := make([]bool, len(fields))
	err := d.Object(func(key string) error {
		i := slices.IndexFunc(fields, func(f field) bool { return f.key == key })
		if i < 0 || key == "" {
			return d.Errorf("unknown key %.40q", key)
		}
		if seen[i] = true; v.Field(i).Kind() == reflect.Slice && d.Accept("null") {
			return nil
		}
		return d.value(v.Field(i))
	})
	for i, f := range fields {
		if err == nil && f.required && !seen[i] {
			err = d.Errorf("the key %q is missing", f.key)
		}
	}
	return err
}

func (d *decoder) fieldsOf(t reflect.Type) []field {
	if d.fields[t] == nil {
		for i := range t.NumField() {
			key, options, _ := strings.Cut(t.Field(i).Tag.Get("json"), ",")
			d.fields[t] = append(d.fields[t], field{key: key, required: key != "" && options == ""})
		}
	}
	return d.fields[t]
}
