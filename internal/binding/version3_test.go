package binding

import (
	"strings"
	"testing"

	"github.com/minsum/minsum/internal/prepare"
	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/verify"
)

// The files in testdata/v3 stand for those that users have saved. Never write
// them again.
func TestVersion3CertificatesOpenWholeAndVerify(t *testing.T) {
	for name, cost := range map[string]int64{"signed": -5, "ruled": 4, "infeasible": 0} {
		content, instance := testkit.Load("testdata/v3/"+name+".json"), testkit.Load("testdata/v3/"+name+"-instance.json")
		doc := testkit.Must(readCertificate(content))
		d := read(t, instance, doc.file.Problem)
		in, c := testkit.Must(d.Instance()), testkit.Must(doc.Claims(d))
		if err := verify.Check(t.Context(), in, c); err != nil {
			t.Fatal(name, err)
		}
		testkit.Equal(t, "cost and bound", [2]int64{c.Cost, c.LowerBound}, [2]int64{cost, cost})
		testkit.Equal(t, "infeasible", c.Infeasible, name == "infeasible")
		testkit.Equal(t, "what the checker saw", compact(written(NewDocument(d, c))), compact(content))

		var again strings.Builder
		testkit.Must(0, prepare.WriteIntegerInstance(&again, in))
		testkit.Equal(t, "the instance", compact(again.String()), compact(instance))

		if doc.file.Version = 2; name != "infeasible" {
			_, err := doc.Claims(d)
			testkit.Mentions(t, err.Error(), "need version 3")
		}
	}
}
