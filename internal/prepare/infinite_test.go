package prepare_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/minsum/minsum/internal/prepare"
	"github.com/minsum/minsum/internal/testkit"
)

var noOutliers = options{Penalty: "inf"}

func TestInfinitePenaltyInEverySpelling(t *testing.T) {
	const weights = `{"weights": [[0,3,4],[3,0,5],[4,5,0]], `
	const integers = `{"format":"minsum-instance","version":1,"k":1,"precision":0,"penalties":[1,1,1],"weights":[[3,4],[5],[]]}`
	// The largest sum of a row is 9.
	checkReadings(t, map[string]reading{
		"option":           {content: "0,3,4\n3,0,5\n4,5,0\n", options: options{Penalty: " Infinity"}, penalties: "10 10 10"},
		"JSON":             {content: weights + `"penalty": "Inf"}`, penalties: "10 10 10"},
		"Python's JSON":    {content: weights + `"penalties": [Infinity, 2, "inf"]}`, penalties: "10 2 10"},
		"over the file's":  {content: weights + `"penalty": 1}`, options: noOutliers, penalties: "10 10 10", note: "penalty is inf"},
		"integer instance": {content: integers, options: noOutliers, penalties: "10 10 10"},
		"beside a matrix":  {content: "a,b,c,p\n0,3,4,1\n3,0,5,Inf\n4,5,0,2\n", options: options{PenaltyColumn: "p"}, penalties: "1 10 2"},
		"beside points":    {content: "x,p\n0,inf\n3,2\n", options: options{PenaltyColumn: "p", Precision: new(0)}, penalties: "4 2"},
		"one object":       {content: "x\n7\n", options: noOutliers, penalties: "1"},
	})
	checkRefusals(t, map[string]refusal{
		"negative":          {content: cleanMatrix, options: options{Penalty: "-inf"}, message: "penalty"},
		"negative, in file": {content: "x,p\n0,-inf\n3,2\n", options: options{PenaltyColumn: "p"}, message: "not a finite number"},
		"no room":           {content: `{"weights": [[0, 2e18], [2e18, 0]]}`, options: options{Penalty: "inf", Precision: new(0)}, message: "too large"},
	})
	testkit.Equal(t, "resolved", read(t, cleanMatrix, options{Penalty: "INFINITY"}).Options.Penalty, prepare.InfinitePenalty)
}

func TestInfinitePenaltyExceedsEveryRowSum(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	contents := []string{cloud(1000, 0) + "1e9,0\n", "1e9,0\n" + cloud(300, 0), tsplibNodes("EUC_2D", "0 0", "1 1", "2 2")}
	for range 100 {
		matrix, _ := writeMatrix(rng)
		contents = append(contents, matrix, cloud(1+rng.IntN(9), rng.IntN(9)))
	}
	for _, content := range contents {
		d := read(t, content, noOutliers)
		for i, penalty := range d.Penalties {
			for j := range d.Penalties {
				penalty -= d.Weights.At(i, j)
			}
			if penalty <= 0 || !d.NeverOutlier[i] {
				t.Fatalf("object %d may be left out of %.200q", i, content)
			}
		}
		testkit.Equal(t, "keeps its precision", d.Precision >= read(t, content, asWritten).Precision, true)
		checkResolved(t, content, d)
	}
}

func TestExtremeCostsAreRefused(t *testing.T) {
	matrix := func(exponent int) string {
		return fmt.Sprintf(`{"weights": [[0,9e%d,8e%[1]d],[9e%[1]d,0,7e%[1]d],[8e%[1]d,7e%[1]d,0]], "penalty": 9e%[1]d}`, exponent)
	}
	checkRefusals(t, map[string]refusal{
		"large":           {content: matrix(305), message: "too large|1e306|rescale"},
		"large points":    {content: cloud(100, 304), message: "too large|rescale"},
		"small":           {content: matrix(-301), message: "too small|rescale"},
		"small points":    {content: cloud(10, -300), message: "too small|rescale"},
		"0 as a float":    {content: matrix(-350), message: "too small"},
		"points that are": {content: cloud(10, -350), message: "too small"},
	})
}
