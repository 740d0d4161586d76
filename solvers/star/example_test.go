package star_test

import (
	"context"
	"fmt"

	"github.com/minsum/minsum/solvers/star"
	"github.com/minsum/minsum/spec"
)

func Example() {
	weights, _ := spec.Points([][]int64{{0}, {1}, {2}, {50}, {51}, {200}}, spec.Euclidean)
	in, _ := spec.New(weights, 2, spec.Uniform(6, 10), 0)
	c, _ := star.Solve(context.Background(), in)
	fmt.Println(c.Labels, "cost:", c.Cost, "star cost:", c.Star.Cost)
	// Output: [0 0 0 1 1 -1] cost: 15 star cost: 18
}
