package exactfile

import (
	"encoding"
	"encoding/json"
	"reflect"
	"slices"
	"strings"
)

// A file may claim memory only in proportion to its size before unpacking.
const (
	baseMemory    = 32 << 20
	memoryPerByte = 64
	maxMemory     = 1 << 30
	maxDepth      = 16
)

// Ignored stands for an object whose content does not matter.
type Ignored struct{}

// decoder fills a struct as its json tags say. Unlike encoding/json, it allows
// one meaning only: each key must match exactly, come once, and be there unless
// its tag says omitempty. Only an array may be null, which stands for none.
type decoder struct {
	*scanner
	memory   int64
	longest  int              // the most integers in one array
	afterKey func(key string) // may check what is known so far
	excused  []string         // keys that need not be there after all
}

func (d *decoder) value(v reflect.Value) {
	switch {
	case v.CanInt():
		v.SetInt(d.integer(v.Type().Bits()))
	case v.Type() == reflect.TypeFor[json.Number]():
		if v.SetString(string(d.scalar())); d.err == nil && !strings.ContainsAny(v.String()[:1], "-0123456789") {
			d.fail("%.30q is not a number", v.String())
		}
	case v.Kind() == reflect.Bool:
		token := string(d.scalar())
		if v.SetBool(token == "true"); !v.Bool() && token != "false" {
			d.fail("%.30q is not true or false", token)
		}
	case v.Kind() == reflect.String:
		v.SetString(d.string())
		d.spend(uintptr(v.Len()))
	case v.Kind() == reflect.Pointer:
		d.spend(v.Type().Elem().Size())
		v.Set(reflect.New(v.Type().Elem()))
		d.value(v.Elem())
	case v.Kind() == reflect.Slice:
		d.array(v)
	case v.Type() == reflect.TypeFor[Ignored]() && d.peek() == '{':
		d.skip(0)
	default:
		if target, ok := reflect.TypeAssert[encoding.TextUnmarshaler](v.Addr()); !ok {
			d.object(v)
		} else if err := target.UnmarshalText([]byte(d.string())); err != nil {
			d.fail("%w", err)
		}
	}
}

func (d *decoder) spend(bytes uintptr) {
	if d.memory += int64(bytes); d.memory > min(baseMemory+memoryPerByte*(d.limit-d.packed.N), maxMemory) {
		d.fail("the file lists more than the limit on memory allows for its size")
	}
}

func (d *decoder) array(v reflect.Value) {
	if d.peek() == 'n' {
		d.scalar()
		return
	}
	v.Set(reflect.MakeSlice(v.Type(), 0, 0))
	d.list('[', ']', func() {
		last := v.Len()
		d.spend(v.Type().Elem().Size())
		v.Grow(1)
		v.SetLen(last + 1)
		if d.value(v.Index(last)); last == d.longest && v.Index(last).CanInt() {
			d.fail("an array is longer than the limit of %d for so few objects", d.longest)
		}
	})
}

func (d *decoder) object(v reflect.Value) {
	var keys, seen []string
	for field := range v.Type().Fields() {
		keys = append(keys, field.Tag.Get("json"))
	}
	d.list('{', '}', func() {
		key := d.string()
		field := slices.IndexFunc(keys, func(tag string) bool { return key != "" && strings.TrimSuffix(tag, ",omitempty") == key })
		if d.expect(':'); field < 0 {
			d.fail("unknown key %.40q", key)
		} else if slices.Contains(seen, key) {
			d.fail("the key %q appears twice", key)
		} else {
			seen = append(seen, key)
			d.value(v.Field(field))
			d.afterKey(key)
		}
	})
	for _, key := range keys {
		if key != "" && !strings.HasSuffix(key, ",omitempty") && !slices.Contains(seen, key) && !slices.Contains(d.excused, key) {
			d.fail("the key %q is missing", key)
		}
	}
}

func (d *decoder) skip(depth int) {
	switch c := d.peek(); {
	case depth > maxDepth:
		d.fail("the JSON is nested past the limit of %d levels", maxDepth)
	case c == '[':
		d.list('[', ']', func() { d.skip(depth + 1) })
	case c == '{':
		d.list('{', '}', func() {
			d.string()
			d.expect(':')
			d.skip(depth + 1)
		})
	default:
		d.scalar()
	}
}
