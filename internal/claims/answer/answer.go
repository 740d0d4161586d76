// Package answer reads another tool's file of labels and claims, about the user's data.
package answer

import (
	"bufio"
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/minsum/minsum/internal/claims"
	"github.com/minsum/minsum/internal/prepare"
	"github.com/minsum/minsum/internal/table"
	"github.com/minsum/minsum/internal/table/parquet"
	"github.com/minsum/minsum/internal/table/text"
	"github.com/minsum/minsum/internal/table/workbook"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/spec/exactfile"
)

// Options say which claims of an answer to pass over. Any other is checked.
type Options struct {
	// IgnoreKeys lists keys not to read, in any spelling.
	IgnoreKeys []string
	// IgnoreClaims reads the labels alone, or for the linear program z and y.
	IgnoreClaims bool
}

// Read returns a label for each object, and the other claims.
func Read(r io.Reader, name string, data *prepare.Dataset, o Options) ([]int, *claims.Claims, error) {
	content, object, err := split(r, name, data, o)
	if err != nil {
		return nil, nil, err
	}
	labels, err := prepare.ReadLabels(strings.NewReader(content), name, data)
	if err != nil {
		return nil, nil, err
	}
	if o.IgnoreClaims {
		object.Keep()
	}
	stated, err := read(object, name, data)
	return labels, stated, err
}

// ReadLP is [Read] for a file that has z or y. Its labels are nil if it has none.
func ReadLP(r io.Reader, name string, data *prepare.Dataset, o Options) ([]int, *claims.Claims, error) {
	content, object, err := split(r, name, data, o)
	if err != nil {
		return nil, nil, err
	}
	if o.IgnoreClaims {
		object.Keep("z", "y")
	}
	stated, err := read(object, name, data)
	switch {
	case err != nil:
		return nil, nil, err
	case !stated.HasLP():
		return nil, nil, fmt.Errorf(`%s: there is no key "z" and no key "y"`, name)
	case o.IgnoreClaims || content == noLabels:
		return nil, stated, nil
	}
	labels, err := prepare.ReadLabels(strings.NewReader(content), name, data)
	return labels, stated, err
}

const noLabels = "{}"

// split returns text that has the labels, and the other keys.
func split(r io.Reader, name string, data *prepare.Dataset, o Options) (labels string, _ claims.Object, _ error) {
	buffered, long := bufio.NewReader(r), fmt.Sprintf(`{"version": %d,"problem":`, exactfile.LongVersion)
	if head, _ := buffered.Peek(len(long)); string(head) == long {
		return "", nil, table.InFile(name, errors.New("this certificate has a long proof: minsum verify checks it, and its `labels` writes the clustering"))
	}
	raw, err := text.Load(buffered, text.MaxBytes)
	if err != nil {
		return "", nil, table.InFile(name, err)
	}
	content, err := asText(raw, name, data.Options.Encoding)
	if err != nil {
		return "", nil, err
	}
	if !strings.HasPrefix(strings.TrimSpace(content), "{") {
		return string(raw), claims.ReadTable(content, slices.Concat(data.RowNames, data.Columns), o.IgnoreKeys), nil
	}
	object, err := claims.ReadObject(content, o.IgnoreKeys)
	if err == nil {
		labels, err = object.Take("labels")
	}
	if err != nil {
		return "", nil, fmt.Errorf("%s: %w", name, err)
	} else if labels == "" {
		return noLabels, object, nil
	}
	return "\uFEFF" + `{"labels":` + labels + "}", object, nil // the mark outranks `encoding`
}

// asText writes the cells of a workbook or a Parquet file as CSV, so that their
// claims are found as those of any other table are.
func asText(raw []byte, name, encoding string) (string, error) {
	if !workbook.Detect(raw) && !parquet.Detect(raw) {
		content, err := text.Decode(raw, encoding)
		return content, table.InFile(name, err)
	}
	t, err := table.ReadLabels(bytes.NewReader(raw), name, table.Options{})
	if err != nil {
		return "", err
	}
	var content strings.Builder
	records := [][]string{t.Header}
	for _, row := range t.Rows {
		records = append(records, row.Cells.Unpack())
	}
	err = csv.NewWriter(&content).WriteAll(records)
	return content.String(), err
}

func read(object claims.Object, name string, data *prepare.Dataset) (*claims.Claims, error) {
	stated, err := claims.Read(object)
	if n := len(data.Kept); err == nil && stated.HasDual() && n > 0 && data.Kept[n-1] != n-1 {
		err = errors.New(`rows of the data were dropped, so it is unclear whether the pairs of "z" count them: remove those rows from the file, and count without them`)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	stated.Source = name
	return stated, nil
}

// Rounding says about how far the cost of labels may be from what another tool
// gets with the file's own numbers: a unit for each rounded term, and for each
// coordinate behind it.
func Rounding(data *prepare.Dataset) func(labels []int) int64 {
	weights := *data
	weights.RoundedPenalties = false
	return func(labels []int) (units int64) {
		sizes := map[int]int64{}
		for i, label := range labels {
			mass := int64(1)
			if data.Rules.Masses != nil {
				mass = data.Rules.Masses[i]
			}
			if label == spec.Outlier && data.RoundedPenalties {
				units += mass * data.MassUnit()
			} else if label != spec.Outlier && !weights.Exact() {
				units += mass * sizes[label] * int64(1+len(data.Columns))
				sizes[label] += mass
			}
		}
		return units
	}
}
