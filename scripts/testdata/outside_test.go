// check-install.sh runs this file in a module of its own.
package main

import (
	"context"
	"strings"
	"testing"

	"github.com/minsum/minsum"
	"github.com/minsum/minsum/fuzz"
	"github.com/minsum/minsum/solvers"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify"
)

func solve(ctx context.Context, in *spec.Instance) (*spec.Certificate, error) {
	return solvers.Solve(ctx, in, solvers.Options{Algorithm: solvers.PD})
}

func TestLibrary(t *testing.T) {
	data, err := minsum.Read(t.Context(), minsum.Stream("points", strings.NewReader("x,y\n1,1\n4,5\n90,90\n")), minsum.ReadOptions{Penalty: "20"})
	if err != nil {
		t.Fatal(err)
	}
	in, err := data.Instance()
	if err != nil {
		t.Fatal(err)
	}
	c, err := solve(t.Context(), in)
	if err != nil {
		t.Fatal(err)
	}
	if err := verify.Check(t.Context(), in, c); err != nil {
		t.Error(err)
	}
}

func TestFuzzKit(t *testing.T) {
	fuzz.Test(t, solve, fuzz.Options{Domain: fuzz.Domain{K: 1}, Ratio: 2, Cases: 100})
}
