package fuzz_test

import (
	"context"
	"fmt"
	"testing"

	"github.com/minsum/minsum/fuzz"
	"github.com/minsum/minsum/spec"
)

// mySolver pays for each pair out of both of its penalties, and leaves out the
// objects that have nothing left.
func mySolver(_ context.Context, in *spec.Instance) (*spec.Certificate, error) {
	left, labels := in.Penalties(), make([]int, in.N())
	for i := range left {
		for j := i + 1; j < len(left); j++ {
			paid := min(in.Weight(i, j), left[i], left[j])
			left[i], left[j] = left[i]-paid, left[j]-paid
		}
		if left[i] == 0 {
			labels[i] = spec.Outlier
		}
	}
	cost, err := in.Cost(labels)
	return &spec.Certificate{Labels: labels, Cost: cost}, err
}

// FuzzMySolver runs under go test, and under go test -fuzz FuzzMySolver.
func FuzzMySolver(f *testing.F) {
	fuzz.Fuzz(f, mySolver, fuzz.Options{
		Domain: fuzz.Domain{K: 1}, Ratio: 2, Metamorphic: []fuzz.Property{fuzz.Scaling},
	})
}

// The solver keeps the ratio 2, but not 1.5.
func ExampleRun() {
	promise := fuzz.Options{Domain: fuzz.Domain{K: 1}, Ratio: 2}
	summary, err := fuzz.Run(context.Background(), mySolver, promise)
	fmt.Println(summary.Cases, summary.WorstRatio, err)

	promise.Ratio = 1.5
	_, err = fuzz.Run(context.Background(), mySolver, promise)
	fmt.Println(err)
	// Output:
	// 2000 2 <nil>
	// ratio: the answer costs 2, which is above 1.5 times the optimum of 1
	// instance: {"k":1,"weights":[[0,1],[1,0]],"penalties":[1,1]}
	// answer:   [-1 -1]
	// optimum:  [0 -1], of cost 1
}

func ExampleDomain_Decode() {
	line := fuzz.Domain{K: 1, Families: []fuzz.Family{fuzz.Line}}
	c := line.Decode([]byte{3, 0, 1, 3, 6, 2, 0, 0, 3})
	cost, labels, err := fuzz.Optimum(c.Instance)
	fmt.Println(c)
	fmt.Println(cost, labels, err)
	// Output:
	// {"k":1,"weights":[[0,2,5],[2,0,3],[5,3,0]],"penalties":[3,3,3]}
	// 5 [0 0 -1] <nil>
}

// paySlack is mySolver on the kit's numbers.
func paySlack(weights [][]fuzz.Number, left []fuzz.Number, _ int) []int {
	labels := make([]int, len(left))
	for i := range left {
		for j := i + 1; j < len(left); j++ {
			paid := weights[i][j].Min(left[i]).Min(left[j])
			left[i], left[j] = left[i].Sub(paid), left[j].Sub(paid)
		}
		if left[i].Compare(fuzz.Number{}) == 0 {
			labels[i] = spec.Outlier
		}
	}
	return labels
}

func ExampleWorstCase() {
	worst, err := fuzz.WorstCase(context.Background(), paySlack, fuzz.Class{N: 3, K: 1})
	fmt.Println(worst.RatioText(), worst.Attained, err)
	// Output: 2 true <nil>
}
