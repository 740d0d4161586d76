package external

import (
	"context"
	"encoding/json"
	"errors"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/minsum/minsum/internal/claims"
	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
)

var (
	pair = testkit.Must(spec.FromMatrix([][]int64{{0, 3}, {3, 0}}, 1, []int64{5, 12}))

	outputs = map[string]*spec.Certificate{
		`{"labels": [0, -1]}`: {Labels: []int{0, -1}, Cost: 12},
		"\uFEFF{\"labels\": [0.0, -1.0], \"cost\": 1.2e1}\r\n":  {Labels: []int{0, -1}, Cost: 12},
		`{"labels": [0, 0], "cost": null, "status": "optimal"}`: {Labels: []int{0, 0}, Cost: 3},

		``: nil, `null`: nil, `[0, 0]`: nil, `{}`: nil, `{"labels": [0, 0]} {}`: nil,
		`{"labels": [0, 0], "cost": 3, "Cost": 4}`: nil, `{"labels": [0, 0], "lower_bound": "none"}`: nil, `{"labels": [0, 0], "dual": [1]}`: nil,
		`{"labels": [0, 0], "instance": "sha256:0"}`: nil,
		`{"labels": [0, null]}`:                      nil, `{"labels": [0, "0"]}`: nil, `{"labels": [0, 0.5]}`: nil,
		`{"labels": [0, 0], "cost": 3.5}`: nil, `{"labels": [0, 0], "cost": 1e999999999}`: nil,
		`{"labels": [0, 18446744073709551616]}`: nil,
	}
)

// parse gives the labels and their cost, if the output is a true answer.
func parse(output []byte, in *spec.Instance) (*spec.Certificate, error) {
	var stated *claims.Claims
	answer := new(spec.Certificate)
	err := new(Command).readAnswer(output, func(o claims.Object) (err error) {
		if answer.Labels, err = o.Integers("labels"); err == nil {
			answer.Cost, _ = in.Cost(answer.Labels)
			stated, err = claims.Read(o)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	hearing, err := claims.Judge{Instance: in, Labels: answer.Labels, Cost: answer.Cost}.Hear(context.Background(), stated)
	if _, errLabels := in.Cost(answer.Labels); err != nil || errLabels != nil || hearing.Doubt() != nil {
		return nil, errors.Join(err, errLabels, errors.New("not accepted"))
	}
	return answer, nil
}

func TestParse(t *testing.T) {
	for output, want := range outputs {
		got, err := parse([]byte(output), pair)
		if diff := cmp.Diff(want, got); diff != "" || (err == nil) != (want != nil) {
			t.Errorf("%q: %v\n%s", output, err, diff)
		}
	}
}

func FuzzParse(f *testing.F) {
	for output := range outputs {
		f.Add([]byte(output))
	}
	f.Fuzz(func(t *testing.T, output []byte) {
		answer, err := parse(output, pair)
		if err != nil {
			return
		}
		plain := testkit.Must(json.Marshal(struct {
			Labels []int
			Cost   int64
		}{answer.Labels, answer.Cost}))
		if again, err := parse(plain, pair); err != nil || !cmp.Equal(answer.Labels, again.Labels) || answer.Cost != again.Cost {
			t.Fatalf("%q reads as %s, which reads as %v, %v", output, plain, again, err)
		}
	})
}
