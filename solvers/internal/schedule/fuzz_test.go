package schedule_test

import (
	"context"
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/minsum/minsum/fuzz"
	"github.com/minsum/minsum/solvers/internal/schedule"
	"github.com/minsum/minsum/solvers/internal/tree"
	"github.com/minsum/minsum/spec"
)

// fromNothing starts the branch and bound with every object left out. Through
// Solve it nearly always starts at the optimum, where a bound that cut off a
// better clustering would go unnoticed.
func fromNothing(gap float64) fuzz.Solver {
	return func(ctx context.Context, in *spec.Instance) (*spec.Certificate, error) {
		c, _, err := schedule.Prove(ctx, in, slices.Repeat([]int{spec.Outlier}, in.N()), tree.Options{Gap: gap, Threads: 1})
		if err == nil && (spec.Gap(c.Cost, c.LowerBound) > gap || gap == 0 && c.LowerBound != c.Cost) {
			err = fmt.Errorf("the bound %d is not within %v of the cost %d", c.LowerBound, gap, c.Cost)
		}
		return c, err
	}
}

// small leaves out the large cases, on which no search need reach its gap in time.
var small = fuzz.Domain{MaxObjects: 8}

func FuzzProve(f *testing.F) {
	fuzz.Fuzz(f, fromNothing(0), fuzz.Options{Domain: small, Ratio: 1, Cases: 300, Timeout: time.Minute})
}

// A gap of 1/5 promises the ratio 5/4.
func FuzzProveToAGap(f *testing.F) {
	fuzz.Fuzz(f, fromNothing(0.2), fuzz.Options{Domain: small, Ratio: 1.25, Cases: 300, Timeout: time.Minute})
}
