package reductions_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/minsum/minsum/reductions"
	"github.com/minsum/minsum/spec"
)

// outliersOnly forgets that a poor clustering may keep an edge in the cluster.
type outliersOnly struct{ reductions.VertexCover }

func (outliersOnly) Back(_ *reductions.Graph, labels []int) (cover []int) {
	for v, label := range labels {
		if label == spec.Outlier {
			cover = append(cover, v)
		}
	}
	return cover
}

func ExampleCoverProperty() {
	property := reductions.CoverProperty(outliersOnly{})
	fmt.Println(property.Random(context.Background(), 1, 200, 12))
	// Output: graph n=2 edges=[0-1]: labels [0 0] map back to []: edge 0-1 is not covered
}

func ExampleProperty_Exhaustive() {
	fmt.Println(reductions.CliqueProperty(reductions.Clique{}).Exhaustive(context.Background(), 4))
	// Output: 76 <nil>
}

func ExampleClique() {
	file, err := reductions.ReadGraph(strings.NewReader("p edge 4 4\ne 1 2\ne 2 3\ne 1 3\ne 3 4\n"), "paw.clq")
	if err != nil {
		log.Fatal(err)
	}
	in, threshold, err := reductions.Clique{}.Forward(file.Graph, 3)
	if err != nil {
		log.Fatal(err)
	}
	labels := []int{0, 0, 0, spec.Outlier}
	cost, err := in.Cost(labels)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(cost, threshold, reductions.Clique{}.Back(file.Graph, 3, labels))
	// Output: 11 11 [0 1 2]
}
