package solvers_test

import (
	"context"
	"fmt"
	"log"

	"github.com/minsum/minsum/solvers"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify"
)

func ExampleSolve() {
	weights, err := spec.Points([][]int64{{0, 0}, {3, 4}, {50, 0}, {50, 7}, {200, 200}}, spec.Euclidean)
	if err != nil {
		log.Fatal(err)
	}
	in, err := spec.New(weights, 2, spec.Uniform(5, 40), 0)
	if err != nil {
		log.Fatal(err)
	}
	ctx := context.Background()
	c, err := solvers.Solve(ctx, in, solvers.Options{})
	if err != nil {
		log.Fatal(err)
	}
	if err := verify.Check(ctx, in, c); err != nil {
		log.Fatal(err)
	}
	fmt.Println("labels", c.Labels, "cost", c.Cost, "bound", c.LowerBound)
	// Output: labels [0 0 1 1 -1] cost 52 bound 52
}
