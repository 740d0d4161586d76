package exactfile

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"io"
	"math"
	"reflect"
	"strings"
	"testing"
	"testing/iotest"
)

type sample struct {
	Name   string      `json:"name"`
	Flag   bool        `json:"flag,omitempty"`
	Amount json.Number `json:"amount,omitempty"`
	Small  []int32     `json:"small,omitempty"`
	Inner  []sample    `json:"inner,omitempty"`
	Other  *Ignored    `json:"other,omitempty"`
}

func decodeSample(r io.Reader) (s sample, err error) {
	d := decoder{scanner: newScanner(r, 1<<20), longest: math.MaxInt, afterKey: func(string) {}}
	d.value(reflect.ValueOf(&s).Elem())
	d.finish()
	return s, d.err
}

const wholeSample = `{"name": "a\u00e9\"],\\", "flag": true, "amount": -1.5e3, "small": [ 1, -0 ],
 "inner": [{"name": "", "small": [], "inner": null}], "other": {"a": [1, {"b": null}]}}`

// FuzzDecode checks that what is accepted means the same to encoding/json.
func FuzzDecode(f *testing.F) {
	f.Add(wholeSample)
	f.Add(`{"name": "", "small": [01]}`)
	f.Fuzz(func(t *testing.T, text string) {
		got, err := decodeSample(strings.NewReader(text))
		if err != nil || strings.HasPrefix(text, "\x1f") {
			return
		}
		var want sample
		if err := json.Unmarshal([]byte(strings.TrimPrefix(text, "\ufeff")), &want); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("got %+v, want %+v (%v)", got, want, err)
		}
	})
}

func TestTheWayOfDeliveryDoesNotMatter(t *testing.T) {
	var want sample
	if err := json.Unmarshal([]byte(wholeSample), &want); err != nil {
		t.Fatal(err)
	}
	for name, r := range map[string]io.Reader{
		"a byte at a time": iotest.OneByteReader(strings.NewReader(wholeSample)),
		"an early end":     iotest.DataErrReader(strings.NewReader(wholeSample)),
		"gzip":             packed(wholeSample),
		"Windows":          strings.NewReader("\ufeff" + strings.ReplaceAll(wholeSample, "\n", "\r\n")),
	} {
		if got, err := decodeSample(r); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v, %v", name, got, err)
		}
	}
}

func TestEveryTruncationIsRefused(t *testing.T) {
	for _, whole := range []string{wholeSample, packed(wholeSample).String()} {
		for length := range len(whole) {
			if _, err := decodeSample(strings.NewReader(whole[:length])); err == nil {
				t.Errorf("%q was read", whole[:length])
			}
		}
	}
}

func TestFaultsAreNamed(t *testing.T) {
	for text, message := range map[string]string{
		`{}`:                                                    `"name" is missing`,
		`{"name": "", "Name": ""}`:                              `unknown key "Name"`,
		`{"name": "", "n\u0061me": ""}`:                         "twice",
		`{"name": null}`:                                        "not a string",
		`{"name": "", "flag": 1}`:                               "true or false",
		`{"name": "", "amount": "1"}`:                           "not a number",
		`{"name": "", "small": [1,]}`:                           "whole number",
		`{"name": "", "small": [+1]}`:                           "whole number",
		`{"name": "", "small": [1.0]}`:                          "whole number",
		`{"name": "", "small": [2147483648]}`:                   "32 bits",
		`{"name": "", "other": []}`:                             "needs '{'",
		"{\"name\": \"\"}\n\n x":                                "line 3, character 2",
		`{"name": "` + strings.Repeat("a", 1<<17):               "longer than the limit",
		`{"name": "", "other": {"a":` + strings.Repeat("[", 99): "nested",
		strings.Repeat(" ", 1<<21):                              "limit of 1 MiB",
	} {
		if _, err := decodeSample(strings.NewReader(text)); err == nil || !strings.Contains(err.Error(), message) {
			t.Errorf("%.50s: got %v, want %q", text, err, message)
		}
	}
}

func packed(text string) *bytes.Buffer {
	var file bytes.Buffer
	w := gzip.NewWriter(&file)
	_, _ = io.WriteString(w, text)
	_ = w.Close()
	return &file
}

func TestASmallFileCannotClaimMuchMemory(t *testing.T) {
	for text, message := range map[string]string{
		`{"version":1,"labels":[0,0,0],"proof":[{"bound":{"vectors":[` + strings.Repeat("0,", 2<<20): "so few objects",
		`{"version":1,"proof":[` + strings.Repeat("{},", 1<<20):                                      "limit on memory",
	} {
		if _, err := ReadCertificate[Ignored](packed(text)); err == nil || !strings.Contains(err.Error(), message) {
			t.Errorf("%.50s: got %v, want %q", text, err, message)
		}
	}
}

func TestAmountsAreExact(t *testing.T) {
	for amount, want := range map[json.Number]int64{"1.25": 125, "125E-2": 125, "0.0125e+2": 125, "-0": 0, "1e0": 100, "1.2500": 125} {
		if got, err := units("cost", amount, 2); err != nil || got != want {
			t.Errorf("%s: got %d, %v", amount, got, err)
		}
	}
	for _, amount := range []json.Number{"1.251", "1e17", "1e-3", "1e999999999"} {
		if got, err := units("cost", amount, 2); err == nil {
			t.Errorf("%s: got %d", amount, got)
		}
	}
}
