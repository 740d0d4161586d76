package prepare_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/minsum/minsum/internal/prepare"
	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
)

const smallInstance = `{"k": 2, "weights": [[0,3],[3,0]], "penalties": [5,6]}`

func TestInstanceJSON(t *testing.T) {
	checkReadings(t, map[string]reading{
		"weights":     {content: smallInstance, distances: "3", penalties: "5 6"},
		"points":      {content: `{"points": [[0,0],[1,0],[2,0]], "penalty": 0.5}`, distances: "1 2 1", penalties: "0.5 0.5 0.5"},
		"a line":      {content: `{"points": [1, 4]}`, distances: "3"},
		"distance":    {content: `{"points": [[0,0],[3,4]], "distance": "manhattan"}`, distances: "7"},
		"letter case": {content: `{"K": 2.0, "Weights": [[0,"3"],[3e0,0]]}`, distances: "3"},
		"penalty":     {content: smallInstance, options: options{Penalty: "7"}, penalties: "7 7", note: "in place of the file's"},
		"dropped":     {content: `{"points": [[0],[null],[2]], "penalties": [1,2,3]}`, options: options{DropMissing: true}, penalties: "1 3"},
	})
	testkit.Equal(t, "k of the file", read(t, smallInstance, options{}).K, 2)
	testkit.Equal(t, "k of the options", read(t, smallInstance, options{K: 3}).K, 3)
	testkit.Equal(t, "default k", read(t, `{"weights": []}`, options{}).K, 1)
}

func TestFaultyInstanceJSON(t *testing.T) {
	refusals := map[string]refusal{}
	for content, message := range map[string]string{
		`{"weights": [], "penality": 1}`:                       `unknown key "penality"`,
		`{"k": 1, "weights": [], "K": 2}`:                      `"K" appears twice`,
		`{"k": 0, "weights": []}`:                              "whole number from 1",
		`{"k": 1.5, "weights": []}`:                            "whole number from 1",
		`{"k": 1}`:                                             `"weights" or "points"`,
		`{"weights": [], "points": []}`:                        `"weights" or "points"`,
		`{"weights": [[0]], "penalty": 1, "penalties": [1]}`:   "not both",
		`{"weights": [[0]], "penalties": [1, 2]}`:              "2 penalties for 1",
		`{"weights": [[0]], "penalties": [null]}`:              "row 1|not a number",
		`{"weights": [[0]], "max_size": -1}`:                   "max_size",
		`{"weights": [[0]], "names": []}`:                      "0 names for 1",
		`{"weights": [[0, 1], [1]]}`:                           "row 2|1 values",
		`{"weights": [[0, 1], [2, 0]]}`:                        "not symmetric",
		`{"weights": [[0, NaN], [1, 0]]}`:                      "row 1, column 2|missing",
		`{"weights": [[0, 1e999999999], [1, 0]]}`:              "outside the range",
		`{"points": [[0, 1], [1]]}`:                            "point 2 has 1",
		`{"points": [["a"], ["b"]]}`:                           `"a" is not a number`,
		`{"points": [[0]]} {}`:                                 "end of the file",
		"{\n\"points\": [[0],]}":                               "line 2, character 16",
		"// a comment\n" + smallInstance:                       "needs an object",
		`[[0, 1], [1, 0]]`:                                     "is an object",
		`{"points": ` + strings.Repeat("[", 1000):              "needs a number",
		`{"weights": [` + strings.Repeat("0,", 10_000) + `0]}`: "limit of 10000",
	} {
		refusals[content[:min(60, len(content))]] = refusal{content: content, message: message}
	}
	checkRefusals(t, refusals)
}

func checkRoundTrip(t *testing.T, in *spec.Instance) {
	t.Helper()
	var written strings.Builder
	if err := prepare.WriteInstance(&written, in); err != nil {
		t.Fatal(err)
	}
	want := &prepare.Dataset{Weights: in.Weights(), Penalties: in.Penalties(), Precision: in.Precision()}
	got := read(t, written.String(), options{})
	testkit.Equal(t, "distances", distances(got), distances(want))
	testkit.Equal(t, "penalties", penalties(got), penalties(want))
	testkit.Equal(t, "k", testkit.Must(got.Instance()).K(), in.K())
}

func TestWrittenInstancesReadBackExactly(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for range 500 {
		in := testkit.Random(rng, rng.IntN(7), 1+rng.IntN(3))
		precision := []int{0, 0, 3, 17, 40, -2, -40, spec.MaxPrecision, -280}[rng.IntN(9)]
		checkRoundTrip(t, testkit.Must(spec.New(in.Weights(), in.K(), in.Penalties(), precision)))
	}
	for _, precision := range []int{0, 5, -5} {
		full := testkit.Must(spec.Matrix([][]int64{{0, spec.MaxTotal - 1}, {spec.MaxTotal - 1, 0}}))
		checkRoundTrip(t, testkit.Must(spec.New(full, 1, []int64{0, 1}, precision)))
	}
}
