package binding

import (
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify"
)

// The files in testdata/v4 stand for those that users have saved. Never write
// them again. Each has the steps of the earlier file of its name.
func TestVersion4CertificatesOpenWholeAndVerify(t *testing.T) {
	for twin, data := range map[string]string{
		"v1/branching": "v1/instance.json", "v1/cells": "v1/towns.csv", "v2/triangular": "v2/instance.json",
		"v2/landmarks": "v2/points.json", "v3/ruled": "v3/ruled-instance.json", "v3/infeasible": "v3/infeasible-instance.json",
	} {
		content := testkit.Load("testdata/v4" + twin[2:] + ".proof")
		doc := testkit.Must(readCertificate(content))
		d := read(t, testkit.Load("testdata/"+data), doc.file.Problem)
		if err := verify.Check(t.Context(), testkit.Must(d.Instance()), testkit.Must(doc.Claims(d))); err != nil {
			t.Error(twin, err)
		}
		var got []spec.Step
		for step, err := range testkit.Must(readCertificate(content)).file.LongProof {
			got = append(got, testkit.Must(step, err))
		}
		want := testkit.Must(readCertificate(testkit.Load("testdata/" + twin + ".json"))).file.Proof
		if diff := cmp.Diff(want, got, cmpopts.EquateEmpty(), cmpopts.AcyclicTransformer("sorted", sortedCuts)); diff != "" {
			t.Error(twin, diff)
		}
	}
}
