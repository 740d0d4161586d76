package prepare_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/minsum/minsum/internal/prepare"
	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
)

func integerFile(in *spec.Instance) string {
	var file strings.Builder
	testkit.Must(0, prepare.WriteIntegerInstance(&file, in))
	return file.String()
}

func TestIntegerInstancesKeepTheirHashAndSpelling(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for trial := range 200 {
		in := testkit.Random(rng, trial%9, 1+trial%3)
		again := testkit.Must(read(t, integerFile(in), options{}).Instance())
		testkit.Equal(t, "hash", again.Hash(), in.Hash())
		testkit.Equal(t, "spelling", integerFile(again), integerFile(in))
	}
}

func TestOnlyKAndThePenaltyApplyToAnIntegerInstance(t *testing.T) {
	content := `{"k":2,"version":1,"precision":1,"penalties":[50,50],"weights":[[4],[]],` + strings.Repeat("\n", 999) + `"format": "minsum-instance"}`
	d := read(t, content, options{K: 2, Penalty: "5", Precision: new(1)})
	testkit.Equal(t, "replaced", d.Replaced, prepare.Replaced{})
	d = read(t, content, options{K: 3, Penalty: "0.7"})
	testkit.Equal(t, "k, penalty and weight", []int64{int64(d.K), d.Penalties[1], d.Weights.At(0, 1)}, []int64{3, 7, 4})
	testkit.Equal(t, "replaced", d.Replaced, prepare.Replaced{K: true, Penalties: true})
	for _, o := range []options{{Standardize: true}, {Precision: new(0)}, {MetricClosure: true}, {Penalty: "5.01"}} {
		_, err := prepare.Read(t.Context(), strings.NewReader(content), "in.json", o)
		testkit.FailsWith(t, err, "in.json", "instance")
	}
}
