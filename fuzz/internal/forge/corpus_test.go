package forge_test

import (
	"bytes"
	"os"
	"strings"
	"testing"

	"github.com/minsum/minsum/fuzz/internal/forge"
	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec/exactfile"
)

// The corpus must not rest on the checker's word alone. What it calls a false claim
// must be one.
func TestWhatTheCorpusAcceptsIsTrueByEnumeration(t *testing.T) {
	for _, c := range testkit.Corpus(t) {
		if c.Verdict != "accepted" && !strings.HasPrefix(c.What, "a false claim") {
			continue
		}
		in := testkit.Must(exactfile.ReadInstance(bytes.NewReader(testkit.Must(os.ReadFile(c.Instance)))))
		file := testkit.Must(exactfile.ReadCertificate[exactfile.Ignored](bytes.NewReader(testkit.Must(os.ReadFile(c.Certificate)))))
		if err := forge.Truth(in, testkit.Must(file.Claims(in.Precision()))); (err == nil) != (c.Verdict == "accepted") {
			t.Errorf("%+v: %v", c, err)
		}
	}
}
