package json

import (
	"fmt"
	"math"
	"strings"

	"github.com/minsum/minsum/internal/decimal"
	"github.com/minsum/minsum/internal/table/field"
	"github.com/minsum/minsum/internal/table/tabular"
	"github.com/minsum/minsum/spec"
)

var relations = map[string]spec.Relation{"in": spec.In, "out": spec.Out, "together": spec.Together, "apart": spec.Apart}

// readRule reads any key that is not about the weights, the penalties or k.
func (f *instanceFile) readRule(key string, r *tabular.Rules) (err error) {
	scalar := map[string]*string{"radius": &r.Radius, "min_size": &r.MinSize, "max_size": &r.MaxSize, "max_outliers": &r.MaxOutliers}
	switch relation, isLink := relations[key]; {
	case isLink:
		return f.readLinks(key, relation, r)
	case scalar[key] != nil:
		text, err := f.Scalar()
		if *scalar[key] = strings.Clone(text); err == nil && text == "" {
			err = f.Errorf("%q needs a number", key)
		}
		return err
	case key != "masses":
		return f.Errorf("unknown key %s: an instance has k, weights or points, penalties or penalty, names and distance, "+
			"and the rules radius, masses, min_size, max_size, max_outliers, together, apart, in and out", field.Quote(key))
	}
	texts, err := scalars(f.Scanner, spec.MaxPoints)
	r.Masses = make([]decimal.Number, len(texts))
	for i := 0; i < len(texts) && err == nil; i++ {
		if r.Masses[i], err = decimal.Parse(texts[i]); err != nil {
			return fmt.Errorf("row %d: the mass %s %w", i+1, field.Quote(texts[i]), err)
		}
	}
	return err
}

func (f *instanceFile) readLinks(key string, relation spec.Relation, r *tabular.Rules) error {
	rows, err := f.rows(spec.MaxPoints, 2)
	for _, row := range rows {
		var objects [2]int32
		if row.Len() != 1+int(relation/spec.Together) {
			return f.Errorf(`"together" and "apart" list pairs of objects, and "in" and "out" single ones`)
		}
		for i, text := range row.Unpack() {
			object, whole := field.Integer(text)
			if objects[i] = int32(object); !whole || object < 0 || object > math.MaxInt32 {
				return f.Errorf("%q has %s, but objects are numbered from 0", key, field.Quote(text))
			}
		}
		r.Links = append(r.Links, spec.Decision{Relation: relation, I: objects[0], J: objects[1]})
	}
	return err
}
