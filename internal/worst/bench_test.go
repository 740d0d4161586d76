package worst

import (
	"fmt"
	"testing"
)

// BenchmarkPaper gives the table in docs/algorithms.md.
func BenchmarkPaper(b *testing.B) {
	for n := 2; n <= 5; n++ {
		for _, c := range []struct {
			name string
			k    int
		}{{"pd", 1}, {"uc", 1}, {"star", 1}, {"star", 2}} {
			b.Run(fmt.Sprintf("n=%d/%s/k=%d", n, c.name, c.k), func(b *testing.B) {
				for b.Loop() {
					r, err := FindInPaper(b.Context(), Class{N: n, K: c.k}, c.name)
					if err != nil {
						b.Fatal(err)
					}
					b.Logf("ratio %s, attained: %v, %d paths", r.RatioText(), r.Attained, r.Paths)
				}
			})
		}
	}
}
