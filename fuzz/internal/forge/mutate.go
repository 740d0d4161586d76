package forge

import (
	"reflect"
	"slices"

	"github.com/minsum/minsum/fuzz/internal/choice"
	"github.com/minsum/minsum/spec"
)

// partsOf lists every number, flag, list and pointer that value leads to. Going
// by reflection, it also reaches the fields that certificates gain later.
func partsOf(value reflect.Value) []reflect.Value {
	var parts []reflect.Value
	switch value.Kind() {
	case reflect.Struct:
		for field := range value.NumField() {
			parts = append(parts, partsOf(value.Field(field))...)
		}
		return parts
	case reflect.Slice:
		for index := range value.Len() {
			parts = append(parts, partsOf(value.Index(index))...)
		}
	case reflect.Pointer:
		if !value.IsNil() {
			parts = partsOf(value.Elem())
		}
	}
	return append(parts, value)
}

func numbersIn(m *spec.Multipliers) []reflect.Value {
	return slices.DeleteFunc(partsOf(reflect.ValueOf(m).Elem()), func(part reflect.Value) bool { return !part.CanInt() })
}

// Mutate changes one part of a certificate in place, keeping it well typed.
func Mutate(c *spec.Certificate, choose *choice.Source) {
	// Choosing the field first keeps a long proof from drawing all the changes.
	var fields []reflect.Value
	for _, field := range reflect.ValueOf(c).Elem().Fields() {
		if field.Kind() != reflect.Func { // a stream is mangled as a file
			fields = append(fields, field)
		}
	}
	part := choice.Among(choose, partsOf(choice.Among(choose, fields...))...)
	switch {
	case part.CanInt():
		old := part.Int()
		part.SetInt(choice.Among(choose, old+1, old-1, old+2, 2*old, -old, 0, choice.Among(choose, extremes...)))
	case part.CanUint():
		part.SetUint(uint64(choose.Index(6)))
	case part.Kind() == reflect.Bool:
		part.SetBool(!part.Bool())
	case part.Kind() == reflect.Slice:
		mutateList(part, choose)
	case part.Kind() == reflect.Pointer && part.IsNil():
		part.Set(reflect.New(part.Type().Elem()))
	default:
		part.SetZero()
	}
}

func mutateList(list reflect.Value, choose *choice.Source) {
	if list.Len() == 0 {
		list.Set(reflect.Append(list, reflect.Zero(list.Type().Elem())))
		return
	}
	at := choose.Index(list.Len())
	splice := func(until, from int) {
		list.Set(reflect.AppendSlice(list.Slice3(0, until, until), list.Slice(from, list.Len())))
	}
	switch choose.Index(4) {
	case 0:
		splice(at, at+1)
	case 1:
		splice(at+1, at)
	case 2:
		splice(at, list.Len())
	default:
		reflect.Swapper(list.Interface())(at, choose.Index(list.Len()))
	}
}

// Readdress makes a certificate right about the instance and the cost, where its
// labels allow, so that the checker has to look at the rest.
func Readdress(in *spec.Instance, c *spec.Certificate) {
	c.Instance = in.Hash()
	if cost, err := in.Cost(c.Labels); err == nil {
		c.Cost = cost
	}
}

// Overstate raises the bound to one above the optimum. If the labels are too
// good for that, it takes the worst ones, and drops the claims about the old.
func Overstate(in *spec.Instance, c *spec.Certificate) {
	all := clusterings(in)
	if len(all) == 0 || c.Infeasible {
		return
	}
	c.LowerBound = all[0].cost + 1
	if dearest := all[len(all)-1]; c.Cost < c.LowerBound {
		c.Labels, c.Cost = dearest.labels, dearest.cost
		c.PrimalDual, c.Relaxation, c.Star = false, nil, nil
	}
}

// Cheapen returns an instance that is slightly easier: it has one more cluster,
// or one weight or penalty is lower. A tight proof for the original is then a
// very good forgery.
func Cheapen(in *spec.Instance, choose *choice.Source) (*spec.Instance, error) {
	rules, least := in.Rules(), int64(0)
	if !in.Plain() {
		least = -spec.MaxTotal
	}
	in = in.Stated()
	k, penalties := in.K(), in.Penalties()
	i, j := choose.Index(in.N()), choose.Index(in.N())
	lower := func(value int64) int64 {
		return max(least, value-1-choose.UpTo(max(value, -value)>>choose.Index(8))*choose.UpTo(1))
	}
	weight := int64(0)
	switch {
	case in.N() == 0 || choose.OneIn(8):
		k, j = k+1, i
	case i == j || choose.OneIn(3):
		penalties[i], j = lower(penalties[i]), i
	default:
		weight = lower(in.Weight(i, j))
	}
	weights, err := spec.Formula(in.N(), func(a, b int) int64 {
		if a == min(i, j) && b == max(i, j) {
			return weight
		}
		return in.Weight(a, b)
	})
	if err != nil {
		return nil, err
	}
	if in, err = spec.New(weights, k, penalties, in.Precision()); err != nil {
		return nil, err
	}
	return in.With(rules)
}
