package forge_test

import (
	"bytes"
	"context"
	"encoding/json"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/minsum/minsum/fuzz"
	"github.com/minsum/minsum/fuzz/internal/choice"
	"github.com/minsum/minsum/internal/binding"
	"github.com/minsum/minsum/internal/prepare"
	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
)

// hashMark stands for the instance's hash, which no fuzzer could guess.
var hashMark = []byte("HASH")

func datasetOf(tb testing.TB, in *spec.Instance) *prepare.Dataset {
	tb.Helper()
	text := fuzz.Case{Instance: in}.String()
	data, err := prepare.Read(tb.Context(), strings.NewReader(text), "instance", prepare.Options{Format: "json", Precision: new(0)})
	if err != nil {
		tb.Fatalf("%s: %v", text, err)
	}
	return data
}

func unchanged(ctx context.Context, in *spec.Instance, choose *choice.Source) (*spec.Instance, *spec.Certificate) {
	return in, valid(ctx, in, choose)
}

// acceptsFile goes the way of minsum verify, and requires what is accepted to be
// true both as it was read and as any other JSON reader would see it.
func acceptsFile(t *testing.T, instance, file []byte) bool {
	data := datasetOf(t, instanceOf(instance))
	in := testkit.Must(data.Instance())
	file = bytes.ReplaceAll(file, hashMark, []byte(in.Hash()))
	document, err := binding.ReadDocument(bytes.NewReader(file), "certificate")
	if err != nil {
		return false
	}
	c, err := document.Claims(data)
	if err != nil || !holdSteps(c) || requireSound(t, in, c) != "" {
		return false
	}
	var stated struct {
		Labels []int       `json:"labels"`
		Cost   json.Number `json:"cost"`
		Bound  json.Number `json:"lower_bound"`
	}
	if !json.Valid(file) {
		return true // it is compressed, long, or in another encoding
	}
	if err := json.Unmarshal(file, &stated); err != nil ||
		!slices.Equal(stated.Labels, c.Labels) || !spells(stated.Cost, c.Cost) || !spells(stated.Bound, c.LowerBound) {
		t.Fatalf("the file states %+v (%v), but the checker saw %+v\n%s", stated, err, c, file)
	}
	return true
}

func spells(text json.Number, value int64) bool {
	if digits, _, _ := strings.Cut(strings.ToLower(string(text)), "e"); strings.Trim(digits, "-0.") == "" {
		return value == 0 // whatever the exponent, which big.Rat may refuse
	}
	number, ok := new(big.Rat).SetString(string(text))
	return ok && number.Cmp(big.NewRat(value, 1)) == 0
}

// seedFiles yields valid certificates, and forgeries one edit from passing.
func seedFiles(tb testing.TB, attacks []attack, add func(instance, file []byte)) {
	choose := choice.Random(3)
	for _, a := range slices.Repeat(attacks, 20) {
		instance := randomBytes(choose)[:40]
		data := datasetOf(tb, instanceOf(instance))
		_, c := a(tb.Context(), testkit.Must(data.Instance()), choose)
		var file bytes.Buffer
		if len(c.Labels) != data.Rows || len(c.Proof) > 100 || binding.NewDocument(data, c).Write(&file) != nil {
			continue
		}
		add(instance, bytes.ReplaceAll(file.Bytes(), []byte(c.Instance), hashMark))
	}
}

// Whatever bytes a certificate holds, if it is accepted, its claims are true.
func FuzzCertificateFile(f *testing.F) {
	seedFiles(f, []attack{unchanged, forgedProof, forgedPaperClaims, lengthened(unchanged), lengthened(forgedProof)}, func(instance, file []byte) { f.Add(instance, file) })
	f.Fuzz(func(t *testing.T, instance, file []byte) { acceptsFile(t, instance, file) })
}

func TestValidFilesGetPastTheReader(t *testing.T) {
	seedFiles(t, []attack{unchanged, lengthened(unchanged)}, func(instance, file []byte) {
		if !acceptsFile(t, instance, file) {
			t.Errorf("%v: not accepted:\n%s", fuzz.Case{Instance: instanceOf(instance)}, file)
		}
	})
}
