package main

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"time"

	"github.com/minsum/minsum/internal/cases"
)

// generatedTrials writes its data to the folder.
func generatedTrials(folder string) ([]trial, error) {
	var failures []error
	generate := func(name string, n int, noise float64, options ...string) cases.Case {
		path := filepath.Join(folder, name+".csv")
		failures = append(failures, os.WriteFile(path, scatter(n, noise), 0o600))
		return cases.Case{Name: name, Path: path, Options: options}
	}
	// The time limit leaves a minute to check.
	large := func(name string, noise float64) trial {
		return trial{
			Case: generate(name, 50_000, noise, "-k", "10"), suite: "generated", flags: []string{"--time-limit", "2m"},
			gap: 0.02, solve: 3 * time.Minute, timeLimit: 2 * time.Minute,
		}
	}
	trials := []trial{
		{
			Case: generate("pd-5000", 5000, 0.05, "--penalty", "250000"), suite: "generated", flags: []string{"--algorithm", "pd"},
			gap: 0.5, solve: 500 * time.Millisecond,
		},
		large("clouds-50000", 0.05),
		large("uniform-50000", 1),
	}
	return trials, errors.Join(failures...)
}

// scatter returns a table of points in a square of side 100. That share of them
// is uniform; the rest fall in ten normal clouds, which may overlap.
func scatter(n int, noise float64) []byte {
	const side, spread = 100, 4
	rng := rand.New(rand.NewPCG(1, 1))
	var centres [10][2]float64
	for c := range centres {
		centres[c] = [2]float64{side * rng.Float64(), side * rng.Float64()}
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
