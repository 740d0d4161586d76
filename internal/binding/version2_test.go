package binding

import (
	"testing"

	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/verify"
)

// The files in testdata/v2 stand for those that users have saved. Never write
// them again.
func TestVersion2CertificateOpensWholeAndVerifies(t *testing.T) {
	content := testkit.Load("testdata/v2/triangular.json")
	testkit.Mentions(t, content, `"version": 2`)
	testkit.Mentions(t, content, `"triangular":true`)
	doc := testkit.Must(readCertificate(content))
	d := read(t, testkit.Load("testdata/v2/instance.json"), doc.file.Problem)
	c := testkit.Must(doc.Claims(d))
	if err := verify.Check(t.Context(), testkit.Must(d.Instance()), c); err != nil {
		t.Fatal(err)
	}
	testkit.Equal(t, "cost and bound", [2]int64{c.Cost, c.LowerBound}, [2]int64{23821, 23821})
	testkit.Equal(t, "what the checker saw", compact(written(NewDocument(d, c))), compact(atThisVersion(content)))
}

func TestLandmarksOpenWholeAndVerify(t *testing.T) {
	content := testkit.Load("testdata/v2/landmarks.json")
	doc := testkit.Must(readCertificate(content))
	d := read(t, testkit.Load("testdata/v2/points.json"), doc.file.Problem)
	c := testkit.Must(doc.Claims(d))
	if err := verify.Check(t.Context(), testkit.Must(d.Instance()), c); err != nil {
		t.Fatal(err)
	}
	testkit.Equal(t, "what the checker saw", compact(written(NewDocument(d, c))), compact(atThisVersion(content)))
}
