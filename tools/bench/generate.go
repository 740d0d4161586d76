package main

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"time"

	"github.com/minsum/minsum/tools/internal/cases"
)

// generatedTrials writes its data to the folder.
func generatedTrials(folder string) ([]trial, error) {
	var failures []error
	generate := func(name string, table []byte, options ...string) cases.Case {
		path := filepath.Join(folder, name+".csv")
		failures = append(failures, os.WriteFile(path, table, 0o600))
		return cases.Case{Name: name, Path: path, Options: options}
	}
	trials := []trial{
		{
			Case:  generate("sizes-1000", scatter(1000, 1, anywhere), "-k", "5", "--distance", "euclidean", "--min-size", "180", "--max-size", "220", "--max-outliers", "0"),
			suite: "rules", flags: []string{"--time-limit", "60s"}, gap: 0.01, timeLimit: time.Minute,
		},
		{
			Case: generate("pd-5000", scatter(5000, 0.05, anywhere), "--penalty", "250000"), suite: "generated", flags: []string{"--algorithm", "pd"},
			gap: 0.5, solve: 500 * time.Millisecond,
		},
		{Case: generate("uniform-5000", scatter(5000, 1, anywhere), "-k", "10"), suite: "generated", gap: 0.02, timeLimit: 10 * time.Second},
	}
	return trials, errors.Join(failures...)
}

const side, spread, clouds = 100, 4, 10

// layout places the centre of a cloud.
type layout func(cloud int, rng *rand.Rand) (x, y float64)

func anywhere(_ int, rng *rand.Rand) (x, y float64) {
	return side * rng.Float64(), side * rng.Float64()
}

func onRing(cloud int, _ *rand.Rand) (x, y float64) {
	sin, cos := math.Sincos(2 * math.Pi * float64(cloud) / clouds)
	return side * (0.5 + 0.4*cos), side * (0.5 + 0.4*sin)
}

// scatter returns a table of points. That share of them is uniform in a square;
// the rest fall in normal clouds.
func scatter(n int, noise float64, place layout) []byte {
	rng := rand.New(rand.NewPCG(1, 1))
	var centres [clouds][2]float64
	for c := range centres {
		centres[c][0], centres[c][1] = place(c, rng)
	}
	table := []byte("x,y\n")
	for range n {
		x, y := side*rng.Float64(), side*rng.Float64()
		if rng.Float64() >= noise {
			centre := centres[rng.IntN(len(centres))]
			x, y = centre[0]+spread*rng.NormFloat64(), centre[1]+spread*rng.NormFloat64()
		}
		table = fmt.Appendf(table, "%.3f,%.3f\n", x, y)
	}
	return table
}
