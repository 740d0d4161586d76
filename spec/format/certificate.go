package format

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"reflect"
	"strings"

	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/spec/format/internal/strictjson"
	"github.com/minsum/minsum/spec/format/internal/text"
)

const (
	certificateVersion = 1
	// maxCertificateMemory limits what the arrays of a certificate may take up.
	maxCertificateMemory = 1 << 30
)

// certificateFile is version 1 of the file, in the order of its keys.
type certificateFile struct {
	Version    int         `json:"version"`
	Problem    Options     `json:"problem"`
	Instance   string      `json:"instance"`
	Rounded    bool        `json:"rounded,omitempty"`
	Cost       json.Number `json:"cost"`
	LowerBound json.Number `json:"lower_bound"`
	Labels     []int       `json:"labels"`
	PrimalDual bool        `json:"primal_dual,omitempty"`
	Relaxation *[]int      `json:"relaxation,omitempty"`
	Star       *spec.Star  `json:"star,omitempty"`
	Dual       *spec.Dual  `json:"dual,omitempty"`
	Proof      []spec.Step `json:"proof,omitempty"`
}

// WriteCertificate writes a document as JSON, with one key or proof step a line.
func WriteCertificate(w io.Writer, doc *Document) error {
	file := doc.file
	file.Problem = doc.Problem
	// A bufio.Writer keeps its first error for Flush to return.
	out := bufio.NewWriter(w)
	separator := "{\n"
	for field, value := range reflect.ValueOf(file).Fields() {
		key, optional := strings.CutSuffix(field.Tag.Get("json"), ",omitempty")
		if key == "proof" || optional && value.IsZero() {
			continue
		}
		if err := writeValue(out, separator+`  "`+key+`": `, value.Interface()); err != nil {
			return err
		}
		separator = ",\n"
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

// ReadCertificate reads what [WriteCertificate] writes; name labels errors. It
// refuses other versions, and any key that is unknown, repeated or missing. It
// checks no claim: see [Document.Bind].
func ReadCertificate(r io.Reader, name string) (*Document, error) {
	content, err := text.Read(r, text.MaxBytes)
	if err != nil {
		return nil, inFile(name, err)
	}
	if err := checkVersion(content); err != nil {
		return nil, inFile(name, err)
	}
	var file certificateFile
	if err := strictjson.Decode(content, &file, maxCertificateMemory); err != nil {
		return nil, inFile(name, err)
	}
	if file.Problem.Precision == nil {
		return nil, inFile(name, errors.New(`the key "precision" is missing from "problem"`))
	}
	return &Document{Problem: file.Problem, file: file}, nil
}

// checkVersion comes first, since another version may have other keys.
func checkVersion(content string) error {
	s := strictjson.NewScanner(content)
	found := errors.New("found")
	var version string
	err := s.Object(func(key string) (err error) {
		if key != "version" {
			return s.Skip()
		}
		if version, err = s.Number(); err != nil {
			return err
		}
		return found
	})
	switch {
	case err == nil:
		return errors.New(`this is not a certificate: the key "version" is missing`)
	case !errors.Is(err, found):
		return fmt.Errorf("this is not a certificate: %w", err)
	case version != fmt.Sprint(certificateVersion):
		return fmt.Errorf("the certificate is of version %.20s, but this program reads only version %d", version, certificateVersion)
	}
	return nil
}
