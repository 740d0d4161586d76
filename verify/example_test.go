package verify_test

import (
	"context"
	"fmt"
	"log"

	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify"
)

// Three objects, each 4 from the others, do not fit in two clusters for free.
// One clique cut proves it.
func ExampleCheck() {
	in, err := spec.FromMatrix([][]int64{{0, 4, 4}, {4, 0, 4}, {4, 4, 0}}, 2, spec.Uniform(3, 5))
	if err != nil {
		log.Fatal(err)
	}
	clique := spec.Cuts{Plus: 3, Offset: -1, Groups: []int32{0, 1, 2}, Prices: []int64{2}}
	c := &spec.Certificate{
		Instance: in.Hash(), Labels: []int{0, 0, 1}, Cost: 4, LowerBound: 4,
		Proof: []spec.Step{{Bound: &spec.Multipliers{Cuts: []spec.Cuts{clique}}}},
	}
	fmt.Println(verify.Check(context.Background(), in, c))

	c.Labels[2] = spec.Outlier
	fmt.Println(verify.Check(context.Background(), in, c))

	c.Cost, c.LowerBound = 9, 5
	fmt.Println(verify.Check(context.Background(), in, c))
	// Output:
	// <nil>
	// cost: the labels cost 9, not 4
	// bound: step 0: the multipliers do not prove the lower bound 5
}
