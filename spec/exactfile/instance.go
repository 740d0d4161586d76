package exactfile

import (
	"errors"
	"fmt"
	"io"
	"reflect"

	"github.com/minsum/minsum/spec"
)

// InstanceFormat is the value of an instance file's key "format".
const InstanceFormat = "minsum-instance"

type instanceFile struct {
	Format    string        `json:"format"`
	Version   int           `json:"version"`
	K         int           `json:"k"`
	Precision int           `json:"precision"`
	Penalties []int64       `json:"penalties"`
	Rules     *spec.Rules   `json:"rules,omitempty"`
	Weights   [][]int64     `json:"weights,omitempty"` // row i lists each j > i
	Distance  spec.Distance `json:"distance,omitempty"`
	Constants []int64       `json:"constants,omitempty"`
	Points    [][]int64     `json:"points,omitempty"`
}

// ReadInstance reads an integer instance file, which may be packed with gzip.
func ReadInstance(r io.Reader) (*spec.Instance, error) {
	var f instanceFile
	d := decoder{scanner: newScanner(r, 1<<30), longest: 1 << 24}
	d.afterKey = func(key string) {
		if key == "version" && f.Version != 1 && f.Version != 2 {
			d.fail("the instance is of version %d, but this program reads only versions 1 and 2", f.Version)
		} else if key == "max_size" && f.Rules.MaxSize == 0 {
			d.fail(`"max_size" is 0; leave it out for no limit`)
		}
	}
	d.value(reflect.ValueOf(&f).Elem())
	if d.finish(); f.Format != InstanceFormat {
		return nil, errors.Join(fmt.Errorf("this is not an integer instance, whose format is %q", InstanceFormat), d.err)
	} else if d.err != nil {
		return nil, d.err
	}
	weights, err := f.weights()
	if err != nil {
		return nil, err
	}
	in, err := spec.New(weights, f.K, f.Penalties, f.Precision)
	switch {
	case err != nil:
		return nil, err
	case f.Version == 1 && (f.Rules != nil || f.Constants != nil || in.Signed()):
		return nil, errors.New(`the key "rules" or "constants", or a negative weight or penalty, needs version 2`)
	case f.Rules != nil:
		return in.With(*f.Rules)
	}
	return in, nil
}

func (f *instanceFile) weights() (*spec.Weights, error) {
	n := len(f.Weights)
	switch {
	case (f.Weights == nil) == (f.Points == nil), f.Weights != nil && (f.Distance != "" || f.Constants != nil):
		return nil, errors.New(`an instance has either "weights", or "points" and "distance"`)
	case f.Points != nil:
		return spec.Points(f.Points, f.Distance, f.Constants...)
	case n > spec.MaxMatrixObjects:
		return nil, fmt.Errorf("a matrix of %d objects is past the limit of %d", n, spec.MaxMatrixObjects)
	}
	for i, row := range f.Weights {
		if len(row) != n-1-i {
			return nil, fmt.Errorf(`row %d of "weights" has %d values, but %d objects follow it`, i, len(row), n-1-i)
		}
	}
	return spec.Formula(n, func(i, j int) int64 { return f.Weights[i][j-i-1] })
}
