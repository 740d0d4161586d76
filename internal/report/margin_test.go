package report

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/minsum/minsum/internal/testkit"
)

func TestEstimatedSumsAreNearTheTrueOnes(t *testing.T) {
	c := Clustering{Instance: testkit.Plane(rand.New(rand.NewPCG(1, 2)), 1500, 2, 0.1)}
	for i := range c.Instance.N() {
		c.Labels = append(c.Labels, i%3-1)
	}
	exact, estimated := c.Margins(1500), c.Margins(400)
	var differ bool
	for i := range exact {
		var least int64 = math.MaxInt64
		for label := range 2 {
			var sum int64
			for j := label + 1; j < len(exact); j += 3 {
				sum += c.Instance.Weight(i, j)
			}
			least = min(least, sum)
		}
		if exact[i].Least != least || math.Abs(float64(estimated[i].Least)/float64(least)-1) > 0.1 {
			t.Fatalf("object %d: got %d and the estimate %d, want %d", i, exact[i].Least, estimated[i].Least, least)
		}
		differ = differ || estimated[i].Least != least
	}
	if !differ {
		t.Error("nothing was estimated")
	}
}
