// Package binary turns workbooks and Parquet files into CSV, so that all tables
// are read by the same rules.
package binary

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/minsum/minsum/internal/table/text"
)

// Kind is a kind of file.
type Kind string

// The kinds.
const (
	None     Kind = ""
	Workbook Kind = "workbook"
	Parquet  Kind = "Parquet file"
)

// Sniff tells a file's kind by its first bytes, and returns a reader of all of it.
func Sniff(r io.Reader) (io.Reader, Kind) {
	buffered := bufio.NewReader(r)
	switch head, err := buffered.Peek(5); {
	case err != nil && !errors.Is(err, io.EOF):
		return io.MultiReader(buffered, failing{err}), None
	case bytes.HasPrefix(head, []byte("PK\x03\x04")):
		return buffered, Workbook
	case string(head) == "PAR1\x15":
		return buffered, Parquet
	}
	return buffered, None
}

type failing struct{ err error }

func (f failing) Read([]byte) (int, error) { return 0, f.err }

// AsCSV returns the table, with a line for each of its rows, and notes for the user.
func AsCSV(r io.Reader, kind Kind, sheet string) (csv string, notes []string, err error) {
	packed, err := io.ReadAll(io.LimitReader(r, text.MaxBytes+1))
	if err != nil {
		return "", nil, fmt.Errorf("cannot be read: %w", err)
	}
	if len(packed) > text.MaxBytes {
		return "", nil, tooLarge(text.MaxBytes)
	}
	// The libraries trust some of a file's own offsets.
	defer func() {
		if fault := recover(); fault != nil {
			err = damaged(kind, fmt.Errorf("%v", fault))
		}
	}()
	var t table
	if kind == Workbook {
		err = t.readWorkbook(packed, sheet)
	} else {
		err = t.readParquet(packed)
	}
	return t.csv.String(), t.notes, err
}

func damaged(kind Kind, cause error) error {
	return fmt.Errorf("the %s is damaged, or was cut short (%.200s): save it again", kind, cause.Error())
}

func tooLarge(limit int) error {
	return fmt.Errorf("unpacked, the file holds more than the limit of %d MiB", limit>>20)
}

// table gathers the CSV.
type table struct {
	csv   strings.Builder
	notes []string
}

var flatten = strings.NewReplacer("\r\n", " ", "\n", " ", "\r", " ", "\x00", "", `"`, `""`)

func (t *table) addRow(cells []string) error {
	for i, cell := range cells {
		if i > 0 {
			t.csv.WriteByte(',')
		}
		if strings.ContainsAny(cell, ",\"\r\n\x00") || len(cells) == 1 && cell == "" {
			cell = `"` + flatten.Replace(cell) + `"`
		}
		if t.csv.WriteString(strings.ToValidUTF8(cell, "\ufffd")); t.csv.Len() > text.MaxBytes {
			return tooLarge(text.MaxBytes)
		}
	}
	t.csv.WriteByte('\n')
	return nil
}
