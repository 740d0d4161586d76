package binding

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/minsum/minsum/internal/prepare"
	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify"
)

// The files in testdata/v1 stand for those that users have saved. Never write
// them again: a change that breaks them needs a new version of the format.
var version1 = map[string]struct {
	data, cost, bound string
	keys              string // the evidence that the file is there to cover
}{
	"branching.json":  {"instance.json", "482", "482", "branch fixed origin vectors cuts"},
	"cells.json":      {"towns.csv", "32.305746", "31.995669", "cells cell_weights cuts"},
	"dominance.json":  {"towns.csv", "128.260631", "128.260631", "dominated branch"},
	"neighbours.json": {"towns.csv", "7.6727755", "7.6230692", "cluster_price radii standardize columns rounded"},
	"pd.json":         {"towns.csv", "76", "41.739417", "primal_dual full_until pairs"},
	"lp.json":         {"towns.csv", "178.5", "178.5", "relaxation dual"},
	"star.json":       {"towns.csv", "32.305746", "31.636722", "star centres"},
}

func loadVersion1(name string) string { return testkit.Load("testdata/v1/" + name) }

func readCertificate(content string) (*Document, error) {
	return ReadDocument(strings.NewReader(content), "proof.json")
}

func written(doc *Document) string {
	var file strings.Builder
	testkit.Must(0, doc.Write(&file))
	return file.String()
}

func compact(content string) string {
	var out bytes.Buffer
	testkit.Must(0, json.Compact(&out, []byte(content)))
	return out.String()
}

func TestVersion1CertificatesOpenWholeAndVerify(t *testing.T) {
	for name, want := range version1 {
		t.Run(name, func(t *testing.T) {
			content := loadVersion1(name)
			for key := range strings.FieldsSeq(want.keys) {
				testkit.Mentions(t, content, `"`+key+`":`)
			}
			doc := testkit.Must(readCertificate(content))
			d := read(t, loadVersion1(want.data), doc.file.Problem)
			in, c := testkit.Must(d.Instance()), testkit.Must(doc.Claims(d))
			if err := verify.Check(t.Context(), in, c); err != nil {
				t.Fatal(err)
			}
			testkit.Equal(t, "cost", spec.Decimal(c.Cost, d.Precision), want.cost)
			testkit.Equal(t, "lower bound", spec.Decimal(c.LowerBound, d.Precision), want.bound)
			if optimum, _ := testkit.Optimum(in); optimum < c.LowerBound {
				t.Errorf("the optimum %d is below the bound %d", optimum, c.LowerBound)
			}
			d.Options.Columns = doc.file.Problem.Columns // that release recorded no roles
			testkit.Equal(t, "what the checker saw", compact(written(NewDocument(d, c))), compact(atThisVersion(content)))
		})
	}
}

func TestVersion1InstanceOpensWhole(t *testing.T) {
	content := loadVersion1("instance.json")
	var again strings.Builder
	testkit.Must(0, prepare.WriteInstance(&again, testkit.Must(read(t, content, options{}).Instance())))
	testkit.Equal(t, "written again", compact(again.String()), compact(content))
}

// edited returns a file of testdata/v1 with one change.
func edited(t *testing.T, name, old, replacement string) string {
	t.Helper()
	content := loadVersion1(name)
	testkit.Mentions(t, content, old)
	return strings.Replace(content, old, replacement, 1)
}

func TestFaultyCertificatesAreNotRead(t *testing.T) {
	for _, c := range []struct{ old, replacement, message string }{
		{`"version": 1`, `"version": 99, "more": []`, "version 99"},
		{`"version": 1,`, ``, `"version" is missing`},
		{`"cost": 482,`, ``, `"cost"`},
		{`"cost": 482,`, `"cost": 482, "cost": 1,`, "twice"},
		{`"cost": 482,`, `"cost": 482, "proved": true,`, `"proved"`},
		{`,"precision":0`, ``, `"precision" is missing`},
		{`"labels": [0,`, `"labels": [0.5,`, "line 7"},
		{`"origin":[`, `"origin":[4294967296,`, "line 9"},
		{`"branch":"`, `"branch":"never `, "decision"},
	} {
		_, err := readCertificate(edited(t, "branching.json", c.old, c.replacement))
		testkit.FailsWith(t, err, "proof.json: ", c.message)
	}
}

func TestCertificatesDoNotBindToOtherData(t *testing.T) {
	certificate, data := loadVersion1("star.json"), loadVersion1("towns.csv")
	for message, files := range map[string][2]string{
		"hash differs":         {certificate, edited(t, "towns.csv", "Birch,1,", "Birch,1.5,")},
		"10 labels for 11":     {certificate, data + "Larch,NA,1,farm\n"},
		"that row was dropped": {edited(t, "star.json", "-2,", "-1,"), data},
		"row 1 as dropped":     {edited(t, "star.json", `"labels": [0,`, `"labels": [-2,`), data},
		"at precision 6":       {edited(t, "star.json", "32.305746", "32.3057461"), data},
		"have to be rounded":   {certificate, edited(t, "towns.csv", "Birch,1,", "Birch,1.00000001,")},
	} {
		doc := testkit.Must(readCertificate(files[0]))
		_, err := doc.Claims(read(t, files[1], doc.file.Problem))
		testkit.FailsWith(t, err, message)
		testkit.Equal(t, fmt.Sprint(err, " is ErrMismatch"), errors.Is(err, ErrMismatch), true)
	}
}
