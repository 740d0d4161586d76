package prepare_test

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/minsum/minsum/internal/prepare"
	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
)

// pastAMatrix repeats some rows until they are too many for a matrix, which changes no distance.
func pastAMatrix(header, rows string) string {
	return header + strings.Repeat(rows, spec.MaxMatrixObjects/strings.Count(rows, "\n")+1)
}

func TestRowsPastAMatrixKeepTheirDistances(t *testing.T) {
	const few = 150
	rng := rand.New(rand.NewPCG(1, 0))
	orGap := func(cell string) string { return []string{cell, "NA"}[rng.IntN(15)/14] }
	for name, c := range map[string]struct {
		header string
		row    func() string
		want   spec.Distance
	}{
		"the world": {"lat,lon\n", func() string { return fmt.Sprintf("%d,%d\n", 10*rng.IntN(19)-90, 30*rng.IntN(12)) }, spec.Arc},
		"a street":  {"lat,lon\n", func() string { return fmt.Sprintf("51.50%04d,-0.12%04d\n", rng.IntN(9999), rng.IntN(9999)) }, spec.Arc},
		"a mixed table": {"mass,coat,height\n", func() string {
			coat := []string{"fur", "scales", "down"}[rng.IntN(3)]
			return orGap(fmt.Sprint(rng.IntN(5000)-900)) + "," + orGap(coat) + "," + orGap(fmt.Sprint(rng.Float32())) + "\n"
		}, spec.Gapped},
	} {
		t.Run(name, func(t *testing.T) {
			var rows strings.Builder
			for range few {
				rows.WriteString(c.row())
			}
			auto := options{Distance: prepare.Auto, Penalty: "inf"}
			small, large := read(t, c.header+rows.String(), auto), read(t, pastAMatrix(c.header, rows.String()), auto)
			testkit.Equal(t, "kinds", []spec.Distance{small.Weights.Distance(), large.Weights.Distance(), large.Distance}, []spec.Distance{"", c.want, small.Distance})
			row, step := make([]int64, large.Weights.N()), math.Pow10(-large.Precision)
			for i := range few {
				large.Weights.Span(i, 0, row)
				var sum int64
				for j, weight := range row {
					sum += weight
					if want := float64(small.Weights.At(i, j%few)) * math.Pow10(-small.Precision); j < few && math.Abs(float64(weight)*step-want) > 1e-5*want+5*step {
						t.Fatalf("rows %d and %d are %v apart, not %v", i, j, want, float64(weight)*step)
					}
				}
				if sum >= large.Penalties[i] {
					t.Fatalf("row %d may pay %d, but %d stands for infinity", i, sum, large.Penalties[i])
				}
			}
			in := testkit.Must(large.Instance())
			var file bytes.Buffer
			testkit.Must(0, prepare.WriteIntegerInstance(&file, in))
			testkit.Mentions(t, file.String(), `"version": 2`)
			testkit.Equal(t, "hash", testkit.Must(read(t, file.String(), options{}).Instance()).Hash(), in.Hash())
		})
	}
}

func TestRowsPastAMatrixNeedACommonColumn(t *testing.T) {
	table := pastAMatrix("a,b,c\n", "1,2,3\n4,5,7\n") + "1,NA,NA\n2,3,NA\nNA,5,6\n"
	_, err := tryRead(t, table, options{Distance: prepare.Gower})
	testkit.FailsWith(t, err, "rows 10003 and 10005", "missing_pairs")
	d := read(t, table, options{Distance: prepare.Gower, MissingPairs: "0.7"})
	requireNear(t, []float64{float64(d.Weights.At(10_002, 10_004)) * math.Pow10(-d.Precision)}, []float64{0.7})
	_, err = tryRead(t, table, options{Distance: prepare.Gower, MissingPairs: "0.7", Precision: new(-1)})
	testkit.FailsWith(t, err, "every distance would be 0")
}
