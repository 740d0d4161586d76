package parquet

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/minsum/minsum/internal/table/field"
	"github.com/minsum/minsum/internal/table/tabular"
	"github.com/minsum/minsum/internal/table/text"
)

// Part is one file of a table. Its Path is empty unless it is in a folder.
type Part struct {
	Path    string
	Content []byte
}

func (p Part) fault(err error) error {
	if p.Path == "" {
		return err
	}
	return fmt.Errorf("part %.200q: %w", p.Path, err)
}

// keyColumns returns the columns that folders such as region=north stand for.
func (p Part) keyColumns() (columns []*column) {
	for folder := range strings.SplitSeq(path.Dir(p.Path), "/") {
		if unescaped, err := url.PathUnescape(folder); err == nil {
			folder = strings.ToValidUTF8(unescaped, "\ufffd")
		}
		if key, value, found := strings.Cut(folder, "="); found {
			if value == "__HIVE_DEFAULT_PARTITION__" {
				value = ""
			}
			columns = append(columns, &column{Column: tabular.Column{Type: tabular.Category}, name: key, shape: constant, width: 1, value: value})
		}
	}
	return columns
}

// Parts loads a folder as Spark, Dask and Arrow write a table. Like them, it
// passes over names that start with a dot or an underscore.
func Parts(folder fs.FS) (parts []Part, err error) {
	left := int64(text.MaxBytes)
	err = fs.WalkDir(folder, ".", func(name string, entry fs.DirEntry, err error) error {
		switch aside := name != "." && strings.ContainsAny(path.Base(name)[:1], "._"); {
		case err != nil:
			return fmt.Errorf("cannot be read: %w", err)
		case name == "_delta_log" || name == ".hoodie":
			return errors.New("this is a Delta or Hudi table, whose parts may hold deleted rows: save it as plain Parquet")
		case aside && entry.IsDir():
			return fs.SkipDir
		case aside, entry.IsDir():
			return nil
		}
		info, err := fs.Stat(folder, name)
		part := Part{Path: name}
		if err == nil && info.Mode().IsRegular() {
			if left -= info.Size(); left < 0 {
				return text.CheckSize(text.MaxBytes-left, text.MaxBytes)
			}
			part.Content, err = fs.ReadFile(folder, name)
		}
		if err != nil {
			return fmt.Errorf("cannot be read: %w", err)
		}
		if !Detect(part.Content) {
			return fmt.Errorf("a folder must hold only the parts of a Parquet table, but this has %s", field.Quote(name))
		}
		parts = append(parts, part)
		return nil
	})
	if err == nil && parts == nil {
		err = errors.New("this is a folder, and it holds no parts of a Parquet table")
	}
	slices.SortStableFunc(parts, func(a, b Part) int { return cmp.Compare(padded(a.Path), padded(b.Path)) })
	return parts, err
}

var partNumber = regexp.MustCompile(`\b\d+\b|_\d+\b`)

// padded puts part.10 after part.9.
func padded(name string) string {
	return partNumber.ReplaceAllStringFunc(name, func(digits string) string { return fmt.Sprintf("%020s", strings.TrimPrefix(digits, "_")) })
}
