package export

import (
	"strings"
	"testing"

	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
)

func pairModel(f Format, weight, penalty int64, precision int) (model, notes string) {
	weights := testkit.Must(spec.Matrix([][]int64{{0, weight}, {weight, 0}}))
	var file strings.Builder
	said := testkit.Must(f.Write(&file, testkit.Must(spec.New(weights, 2, spec.Uniform(2, penalty), precision))))
	return file.String(), strings.Join(said, "\n")
}

func TestLPIsScaledOnlyWhereFloatsNeedIt(t *testing.T) {
	for _, c := range []struct {
		precision  int
		term, unit string
	}{{3, "0.025 y_0_1", ""}, {-6, "25000000 y_0_1", ""}, {9, "2.5 y_0_1", "1e-8"}, {-19, "2.5 y_0_1", "1e20"}} {
		model, notes := pairModel(LP, 25, 70, c.precision)
		stated := strings.Contains(model, "\\ unit "+c.unit) && strings.Contains(notes, "times "+c.unit)
		if !strings.Contains(model, "+ "+c.term) || stated != (c.unit != "") {
			t.Errorf("%+v: got %q and\n%s", c, notes, model)
		}
	}
	if _, notes := pairModel(LP, 1, 1e16, 0); !strings.Contains(notes, "span 16 powers") {
		t.Errorf("got %q", notes)
	}
}

func TestWCNFWarnsOfWideWeights(t *testing.T) {
	if _, notes := pairModel(WCNF, 25, 70, 0); notes != "" {
		t.Errorf("got %q", notes)
	}
	// Each weight fits, but that of the hard clauses, their sum, does not.
	old, notes := pairModel(WCNF, 1<<30, 1<<30, 0)
	if !strings.Contains(notes, "32 bits") || !strings.Contains(notes, "wcnf2022") {
		t.Errorf("got %q", notes)
	}
	before, after, _ := strings.Cut(old, "p wcnf ")
	header, clauses, _ := strings.Cut(after, "\n")
	want := before + strings.ReplaceAll(clauses, strings.Fields(header)[2]+" ", "h ")
	if model, notes := pairModel(WCNF2022, 1<<30, 1<<30, 0); model != want || notes != "" {
		t.Errorf("got %q and\n%s\nwant\n%s", notes, model, want)
	}
}
