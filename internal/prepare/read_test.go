package prepare_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/minsum/minsum"
	"github.com/minsum/minsum/internal/prepare"
	"github.com/minsum/minsum/internal/table"
	"github.com/minsum/minsum/internal/testkit"
)

func TestATableIsPreparedAgainWithOtherOptions(t *testing.T) {
	for content, all := range map[string][]options{
		"Title\n,x,y,p\n,0,0,1\n,,,\n,3,4,2\n,6,9,3\nTotal,9,13,6\n": {
			{DropMissing: true, Standardize: true}, {SkipEmptyRows: true, PenaltyColumn: "p"}, {DropMissing: true, Format: "points", Delimiter: "comma"},
		},
		",a,b,c\na,9,3,4\nb,3,9,5\nc,4,5,9\n":                           {{Similarity: true}, {IgnoreDiagonal: true}, {Format: "points"}},
		`{"weights": [[1, 0.25], [0.25, 1]], "penalties": [1, 2]}`:      {{Similarity: true, Penalty: "3"}, {IgnoreDiagonal: true}},
		`{"points": [[1e12], [1000000000001], [null]], "penalty": 0.5}`: {{DropMissing: true, Standardize: true}, {DropMissing: true}},
	} {
		file := testkit.Must(table.Read(strings.NewReader(content), "input", table.Options{}))
		for _, o := range append(all, all...) {
			got, want := testkit.Must(prepare.Prepare(t.Context(), file, o)), read(t, content, o)
			testkit.Equal(t, content, []string{distances(got), penalties(got), notes(got)}, []string{distances(want), penalties(want), notes(want)})
		}
		if _, err := prepare.Prepare(t.Context(), file, options{Delimiter: ";"}); !errors.Is(err, prepare.ErrOtherReading) {
			t.Errorf("another delimiter gives %v", err)
		}
	}
}

// The release 842924d wrote this certificate, and recorded no encoding.
func TestACertificateForWindows1252VerifiesWithItsEncoding(t *testing.T) {
	data, proof := minsum.File("testdata/encoding/windows-1252.csv"), minsum.File("testdata/encoding/windows-1252.json")
	o := minsum.ReadOptions{K: 2, Penalty: "1", Distance: prepare.Gower, Columns: []string{"größe", "côte"}}
	_, err := minsum.Verify(t.Context(), data, proof, minsum.VerifyOptions{ReadOptions: o})
	testkit.FailsWith(t, err, "line 1", "`encoding`")
	o.Encoding = "windows-1252"
	if _, err := minsum.Verify(t.Context(), data, proof, minsum.VerifyOptions{ReadOptions: o}); err != nil {
		t.Fatal(err)
	}
}
