package spec_test

import (
	"context"
	"fmt"
	"log"

	"github.com/minsum/minsum/spec"
)

// Coordinates and penalties count tenths here, so the points are (0, 0),
// (3, 4) and (90, 0), and the penalty is 2.5.
func Example() {
	weights, err := spec.Points([][]int64{{0, 0}, {30, 40}, {900, 0}}, spec.Euclidean)
	if err != nil {
		log.Fatal(err)
	}
	in, err := spec.New(weights, 1, spec.Uniform(3, 25), 1)
	if err != nil {
		log.Fatal(err)
	}
	cost, err := in.Cost([]int{0, 0, spec.Outlier})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(spec.Decimal(cost, in.Precision()))
	// Output: 7.5
}

func ExampleWeights_CheckMetric() {
	weights, err := spec.Matrix([][]int64{{0, 1, 5}, {1, 0, 1}, {5, 1, 0}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(weights.CheckMetric(context.Background()))
	// Output: the weights are not a metric: w(0,2) = 5 exceeds w(0,1) + w(1,2) = 2
}
