package text

import (
	"bytes"
	"compress/gzip"
	"io"
	"strings"
	"testing"
)

type endless struct{}

func (endless) Read(p []byte) (int, error) { return copy(p, bytes.Repeat([]byte("1"), len(p))), nil }

func TestLimit(t *testing.T) {
	const limit = 1 << 20
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	if _, err := io.CopyN(w, endless{}, limit+1); err != nil || w.Close() != nil {
		t.Fatal(err)
	}
	for name, r := range map[string]io.Reader{"stream": endless{}, "gzip": &packed} {
		if _, err := Load(r, limit); err == nil || !strings.Contains(err.Error(), "limit of 1 MiB") {
			t.Errorf("%s: got %v, want the limit", name, err)
		}
	}
	if content, err := Load(io.LimitReader(endless{}, limit), limit); len(content) != limit {
		t.Errorf("at the limit: got %d bytes and %v", len(content), err)
	}
}
