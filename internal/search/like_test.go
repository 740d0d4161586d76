package search

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/minsum/minsum/spec"
)

// mostKept tries every numbering of the clusters.
func mostKept(earlier, labels, numbers []int, k int) (most int) {
	if len(numbers) == k {
		for i, label := range labels {
			if label >= 0 && numbers[label] == earlier[i] {
				most++
			}
		}
	}
	for number := range k {
		if !slices.Contains(numbers, number) {
			most = max(most, mostKept(earlier, labels, append(slices.Clone(numbers), number), k))
		}
	}
	return most
}

func TestRenumberKeepsTheMostLabels(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for range 500 {
		k := 1 + rng.IntN(5)
		var earlier Like
		var labels []int
		for range 1 + rng.IntN(20) {
			earlier, labels = append(earlier, rng.IntN(k+3)-2), append(labels, rng.IntN(k+1)-1)
		}
		got := earlier.Renumber(&spec.Certificate{Labels: labels}, k).Labels
		kept := mostKept(earlier, got, []int{0, 1, 2, 3, 4}[:k], k)
		if !slices.Equal(spec.Renumber(got), spec.Renumber(labels)) || slices.Max(got) >= k || kept != mostKept(earlier, labels, nil, k) {
			t.Fatalf("%v like %v became %v, for k = %d", labels, earlier, got, k)
		}
	}
}
