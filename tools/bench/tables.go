package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
)

// places returns latitudes and longitudes, in forty clouds all over the globe.
func places(n int) []byte {
	rng := rand.New(rand.NewPCG(1, 1))
	var centres [40]struct{ latitude, longitude, spread float64 }
	for c := range centres {
		centres[c].latitude, centres[c].longitude = math.Asin(1.7*rng.Float64()-0.8)*180/math.Pi, 360*rng.Float64()-180
		centres[c].spread = 1 + 7*rng.Float64()
	}
	table := []byte("lat,lon\n")
	for range n {
		c := centres[rng.IntN(len(centres))]
		latitude := min(max(c.latitude+c.spread*rng.NormFloat64(), -90), 90)
		table = fmt.Appendf(table, "%.5f,%.5f\n", latitude, math.Remainder(c.longitude+c.spread*rng.NormFloat64(), 360))
	}
	return table
}

// mixedWithGaps returns six measures and four categories, from five overlapping kinds
// of row. One cell in twenty is a gap.
func mixedWithGaps(n int) []byte {
	const measures, categories = 6, 4
	rng, words := rand.New(rand.NewPCG(1, 1)), []string{"alpha", "beta", "gamma", "delta", "omega"}
	var kinds [5][measures + categories]float64
	for kind := range kinds {
		for d := range kinds[kind] {
			kinds[kind][d] = rng.Float64()
		}
	}
	table, cells := []byte("age,income,height,weight,score,visits,region,plan,channel,job\n"), make([]string, measures+categories)
	for range n {
		for d, usual := range kinds[rng.IntN(len(kinds))] {
			switch {
			case rng.IntN(20) == 0:
				cells[d] = ""
			case d < measures:
				cells[d] = fmt.Sprintf("%.3f", usual+0.2*rng.NormFloat64())
			case rng.Float64() < 0.6:
				cells[d] = words[int(usual*float64(len(words)))]
			default:
				cells[d] = words[rng.IntN(len(words))]
			}
		}
		table = append(table, strings.Join(cells, ",")+"\n"...)
	}
	return table
}
