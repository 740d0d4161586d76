package ptas_test

import (
	"context"
	"fmt"

	"github.com/minsum/minsum/solvers/bc"
	"github.com/minsum/minsum/solvers/ptas"
	"github.com/minsum/minsum/spec"
)

func Example() {
	points := make([][]int64, 100)
	for i := range points {
		points[i] = []int64{int64(i * i)}
	}
	weights, _ := spec.Points(points, spec.Euclidean)
	in, _ := spec.New(weights, 1, spec.Uniform(100, 20_000), 0)

	_, err := ptas.Solve(context.Background(), in, ptas.Options{Mode: bc.Printed})
	fmt.Println(err)
	c, _ := ptas.Solve(context.Background(), in, ptas.Options{Mode: bc.Budgeted})
	fmt.Println(c.Cost)
	// Output:
	// the algorithm does not apply: ptas in the printed mode needs up to 10^40.7 steps, past the limit of 10^11.0 steps: use the budgeted mode
	// 1528800
}
