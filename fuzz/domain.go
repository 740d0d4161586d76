package fuzz

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/leanovate/gopter"

	"github.com/minsum/minsum/fuzz/internal/choice"
	"github.com/minsum/minsum/internal/prepare"
	"github.com/minsum/minsum/spec"
)

// MaxObjects is the size of the largest instance that [Optimum] takes.
const MaxObjects = 16

// MaxLargeObjects limits a [Domain]. A case past [MaxObjects] is large: its
// optimum comes from a search whose proof is checked, and may stay unknown.
const MaxLargeObjects = 2000

const (
	defaultObjects = 8
	mostClusters   = 4
	leastMaxValue  = 16
)

// Domain is the set of instances that a solver must handle. The zero value has
// k from 1 to 4, any weights and penalties from 0, and no rules.
type Domain struct {
	// K fixes the number of clusters. If it is 0, k varies.
	K int
	// MinObjects and MaxObjects limit n. If MaxObjects is 0, it is 8, or
	// MinObjects where that is more; but [Run], [Test] and [Fuzz] then try up
	// to 257 too, as far as the solver answers in time.
	MinObjects, MaxObjects int
	// MaxValue limits the size of each weight and penalty, and is at least 16. If it is 0,
	// only [spec.MaxTotal] does.
	MaxValue int64
	// Metric admits only weights that obey the triangle inequality.
	Metric bool
	// UniformPenalty gives all objects of an instance the same penalty.
	UniformPenalty bool
	// Signed admits negative weights and penalties.
	Signed bool
	// Rules lists the kinds of rule to admit, in any mix: see [AllRules].
	Rules []Rule
	// Infeasible also admits rules that no clustering obeys.
	Infeasible bool
	// Families lists the constructions to use. If it is empty, all are.
	Families []Family
}

// Case is an instance, and the family whose class it keeps when it shrinks.
type Case struct {
	*spec.Instance
	Family Family

	obeying *[]int // a clustering that obeys the rules, if they forbid some and one is known
}

// String returns the instance as one line of JSON, in integer units.
func (c Case) String() string {
	list := func(text []byte, values []int64) []byte {
		text = append(text, '[')
		for i, value := range values {
			if i > 0 {
				text = append(text, ',')
			}
			text = strconv.AppendInt(text, value, 10)
		}
		return append(text, ']')
	}
	text, row := fmt.Appendf(nil, `{"k":%d,"weights":[`, c.K()), make([]int64, c.N())
	for i := range row {
		if i > 0 {
			text = append(text, ',')
		}
		c.Stated().Weights().Span(i, 0, row)
		text = list(text, row)
	}
	text = list(append(text, `],"penalties":`...), c.Stated().Penalties())
	return string(prepare.AppendRules(text, ",", c.Rules(), 0)) + "}"
}

// Validate reports a domain that contradicts itself or the limits above.
func (d Domain) Validate() error {
	switch {
	case d.K < 0:
		return fmt.Errorf("k is %d, but may not be negative", d.K)
	case d.MinObjects < 0 || d.MinObjects > d.mostObjects() || d.mostObjects() > MaxLargeObjects:
		return fmt.Errorf("%d to %d objects is not a range within 0 to %d", d.MinObjects, d.mostObjects(), MaxLargeObjects)
	case d.MaxValue != 0 && d.MaxValue < leastMaxValue:
		return fmt.Errorf("the largest value is %d, but must be at least %d", d.MaxValue, leastMaxValue)
	case d.Signed && d.Metric:
		return errors.New("a metric has no negative weights: give only one of `signed` and `metric`")
	case d.Infeasible && len(d.Rules) == 0:
		return errors.New("`infeasible` needs `rules`")
	}
	for _, rule := range d.Rules {
		if !slices.Contains(AllRules(), rule) {
			return fmt.Errorf("unknown rule %q: use any of %v", rule, AllRules())
		}
	}
	for _, family := range d.Families {
		if !slices.Contains(everyFamily, family) {
			return fmt.Errorf("unknown family %q: use one of %v", family, everyFamily)
		}
	}
	return nil
}

// Gen returns a gopter generator of [Case] values. It discards nothing, and its
// shrinker stays in the domain. It panics if the domain is not valid.
func (d Domain) Gen() gopter.Gen {
	d.mustValidate()
	return generator(d.draw, d.smaller)
}

// Decode maps any bytes to a case of the domain, for native fuzzing. It panics
// if the domain is not valid.
func (d Domain) Decode(data []byte) Case {
	d.mustValidate()
	return d.draw(choice.Bytes(data))
}

func (d Domain) mustValidate() {
	if err := d.Validate(); err != nil {
		panic("fuzz: " + err.Error())
	}
}

func (d Domain) mostObjects() int {
	return cmp.Or(d.MaxObjects, max(defaultObjects, d.MinObjects))
}

func (d Domain) families() []Family {
	if len(d.Families) == 0 {
		return allFamilies
	}
	return d.Families
}

// largestValue is the most that any weight or penalty of n objects may be.
func (d Domain) largestValue(n int) int64 {
	room := spec.MaxTotal / int64(max(1, n*n))
	if len(d.Rules) > 0 {
		room /= 2 * heaviestMass * heaviestMass // for a radius, and two masses
	}
	return min(cmp.Or(d.MaxValue, spec.MaxTotal), room)
}

// steps lists ways to simplify a value, each of which may fail. They are taken
// only on demand, since a large case has thousands.
type steps[T any] []func() (T, bool)

func generator[T any](draw func(*choice.Source) T, simpler func(T) steps[T]) gopter.Gen {
	shrinker := func(value any) gopter.Shrink {
		rest := simpler(value.(T))
		return func() (any, bool) {
			for len(rest) > 0 {
				next, ok := rest[0]()
				if rest = rest[1:]; ok {
					return next, true
				}
			}
			return nil, false
		}
	}
	return func(parameters *gopter.GenParameters) *gopter.GenResult {
		return gopter.NewGenResult(draw(choice.Random(parameters.NextUint64())), shrinker)
	}
}
