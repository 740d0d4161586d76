package binding

import (
	"io"
	"strings"
	"testing"

	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify"
)

// Both certificates come from one bare command. A release that took the class and
// the total for data wrote the first. Never write them again.
func TestCertificatesOfTablesKeepTheirMeaning(t *testing.T) {
	pets := File{"pets.csv", func() io.Reader { return strings.NewReader(testkit.Load("testdata/tables/pets.csv")) }}
	for name, want := range map[string][3]string{
		"untyped.json": {"Class mass height", "71.03716", "`distance=euclidean` `reading=1`"},
		"chosen.json":  {"coat mass height", "0.34540137", ""},
	} {
		request := Request{Outliers: new(0.15)}
		request.Options.K = 2
		b := testkit.Must(Bind(t.Context(), pets, testkit.Must(readCertificate(testkit.Load("testdata/tables/"+name))), request))
		if err := verify.Check(t.Context(), testkit.Must(b.Data.Instance()), b.Claims); err != nil {
			t.Fatal(err)
		}
		testkit.Equal(t, name, [3]string{strings.Join(b.Data.Columns, " "), spec.Decimal(b.Claims.Cost, b.Data.Precision), Join(b.Departures, " ")}, want)
	}
}
