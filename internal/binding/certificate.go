package binding

import (
	"bufio"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"reflect"
	"slices"
	"strings"

	"github.com/minsum/minsum/internal/prepare"
	"github.com/minsum/minsum/internal/table/text"
	"github.com/minsum/minsum/spec/exactfile"
)

// certificateFile is a certificate whose problem block is read too.
type certificateFile = exactfile.Certificate[prepare.Options]

// PartProof is the format that the proof of a part states for its problem.
const PartProof = "part"

// Write writes the document's file.
func (doc *Document) Write(w io.Writer) error { return Write(w, doc.file) }

// Write writes a certificate as JSON, with one key or proof step a line. If the
// proof is long, the object takes one line, and the steps follow in binary.
func Write[Problem any](w io.Writer, file exactfile.Certificate[Problem]) error {
	// A bufio.Writer keeps its first error for Flush to return.
	out := bufio.NewWriter(w)
	line := "\n  "
	if file.LongProof != nil {
		line = ""
	}
	separator := "{" + line
	for field, value := range reflect.ValueOf(file).Fields() {
		key, optional := strings.CutSuffix(field.Tag.Get("json"), ",omitempty")
		if key == "" || key == "proof" || optional && value.IsZero() || file.Infeasible && slices.Contains(exactfile.AnswerKeys(), key) {
			continue
		}
		if err := writeValue(out, separator+`"`+key+`": `, value.Interface()); err != nil {
			return err
		}
		separator = "," + line
	}
	if file.LongProof != nil {
		_, _ = out.WriteString("}\n")
		return cmp.Or(writeSteps(out, file.LongProof), out.Flush())
	}
	separator, closing := ",\n  \"proof\": [\n    ", "\n}\n"
	for _, step := range file.Proof {
		if err := writeValue(out, separator, step); err != nil {
			return err
		}
		separator, closing = ",\n    ", "\n  ]\n}\n"
	}
	_, _ = out.WriteString(closing)
	return out.Flush()
}

func writeValue[T any](out *bufio.Writer, before string, value T) error {
	encoded, err := json.Marshal(value)
	if err != nil {
		return err
	}
	_, _ = out.WriteString(before)
	_, err = out.Write(encoded)
	return err
}

// ReadDocument reads a certificate; name labels errors. It refuses unknown
// versions, and any key that is unknown, repeated or missing. It checks no claim.
// A long proof is read from r only as it is used.
func ReadDocument(r io.Reader, name string) (*Document, error) {
	r, err := asUTF8(r)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	file, err := exactfile.ReadCertificate[prepare.Options](r)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if file.Problem.Format == PartProof {
		return nil, fmt.Errorf("%s: this is the proof of one part of a search: minsum join makes a certificate of all of them", name)
	} else if file.Problem.Precision == nil {
		return nil, fmt.Errorf(`%s: the key "precision" is missing from "problem"`, name)
	}
	return &Document{*file}, nil
}

// asUTF8 decodes a certificate that was saved again, as UTF-16 for instance. One
// that is as written, or packed, stays a stream, so that its size is no burden.
func asUTF8(r io.Reader) (io.Reader, error) {
	buffered := bufio.NewReader(r)
	if head, _ := buffered.Peek(2); len(head) == 2 && (head[0] == '{' && head[1] != 0 || string(head) == "\x1f\x8b") {
		return buffered, nil
	}
	content, err := text.Read(buffered, "")
	return strings.NewReader(content), err
}
