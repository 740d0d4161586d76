package binding

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/minsum/minsum/internal/prepare"
	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
)

type options = prepare.Options

func read(tb testing.TB, content string, o options) *prepare.Dataset {
	return testkit.Must(prepare.Read(tb.Context(), strings.NewReader(content), "input", o))
}

func atThisVersion(certificate string) string {
	return regexp.MustCompile(`"version": \d+`).ReplaceAllString(certificate, fmt.Sprint(`"version": `, version))
}

// roundTrip writes a certificate, reads it back and binds it to the data.
func roundTrip(d *prepare.Dataset, labels []int, cost int64) (*spec.Certificate, error) {
	c := &spec.Certificate{Instance: testkit.Must(d.Instance()).Hash()}
	c.Labels, c.Cost = labels, cost
	return testkit.Must(readCertificate(written(NewDocument(d, c)))).Claims(d)
}

func TestAnInfinitePenaltyIsNeverPaid(t *testing.T) {
	d := read(t, "0,3,4\n3,0,5\n4,5,0\n", options{Penalty: "inf"})
	_, err := prepare.ReadLabels(strings.NewReader("0\n-1\n0\n"), "labels", d)
	testkit.FailsWith(t, err, "row 2", "infinite")
	_, err = roundTrip(d, []int{0, -1, 0}, 14)
	testkit.Equal(t, "an outlier is a mismatch", errors.Is(err, ErrMismatch), true)
	_, err = roundTrip(d, []int{0, 0, 0}, 12)
	testkit.Equal(t, "without one", err, nil)
	testkit.Equal(t, "replaced", d.WithPenalty(1).CheckOutliers([]int{0, -1, 0}), nil)
}

func TestExtremeCostsAreReadBack(t *testing.T) {
	matrix := func(exponent int) string {
		return fmt.Sprintf(`{"weights": [[0,9e%d,8e%[1]d],[9e%[1]d,0,7e%[1]d],[8e%[1]d,7e%[1]d,0]], "penalty": 9e%[1]d}`, exponent)
	}
	for _, exponent := range []int{-300, 300, 301, 304} {
		d := read(t, matrix(exponent), options{})
		c, err := roundTrip(d, []int{0, 0, 0}, d.Weights.Total())
		if err != nil {
			t.Fatalf("at 1e%d: %v", exponent, err)
		}
		testkit.Equal(t, "cost", spec.Decimal(c.Cost, d.Precision), spec.Decimal(24, -exponent))
	}
}

// Whether what is accepted is also true is fuzzed in fuzz/internal/forge.
func FuzzCertificate(f *testing.F) {
	for name := range version1 {
		f.Add(loadVersion1(name))
	}
	f.Fuzz(func(t *testing.T, content string) {
		doc, err := readCertificate(content)
		if err != nil {
			testkit.FailsWith(t, err, "proof.json: ")
			return
		}
		// Writing may drop empty lists, so the comparison starts from its result.
		once := written(testkit.Must(readCertificate(written(doc))))
		testkit.Equal(t, "written again", written(testkit.Must(readCertificate(once))), once)
	})
}
