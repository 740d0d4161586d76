package binding

import (
	"testing"

	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/verify"
)

// The files in testdata/v2 stand for those that users have saved. Never write
// them again.
func TestVersion2CertificateOpensWholeAndVerifies(t *testing.T) {
	content := load("testdata/v2/triangular.json")
	mentions(t, content, `"version": 2`)
	mentions(t, content, `"triangular":true`)
	doc := testkit.Must(readCertificate(content))
	d := read(t, load("testdata/v2/instance.json"), doc.file.Problem)
	c := testkit.Must(doc.Claims(d))
	if err := verify.Check(t.Context(), testkit.Must(d.Instance()), c); err != nil {
		t.Fatal(err)
	}
	equal(t, "cost and bound", [2]int64{c.Cost, c.LowerBound}, [2]int64{23821, 23821})
	equal(t, "what the checker saw", compact(written(NewDocument(d, c))), compact(atThisVersion(content)))
}

func TestLandmarksOpenWholeAndVerify(t *testing.T) {
	content := load("testdata/v2/landmarks.json")
	doc := testkit.Must(readCertificate(content))
	d := read(t, load("testdata/v2/points.json"), doc.file.Problem)
	c := testkit.Must(doc.Claims(d))
	if err := verify.Check(t.Context(), testkit.Must(d.Instance()), c); err != nil {
		t.Fatal(err)
	}
	equal(t, "what the checker saw", compact(written(NewDocument(d, c))), compact(atThisVersion(content)))
}
