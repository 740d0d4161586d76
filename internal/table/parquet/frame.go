package parquet

import (
	"encoding/json"
	"slices"
	"strconv"
	"strings"

	"github.com/parquet-go/parquet-go"

	"github.com/minsum/minsum/internal/table/tabular"
)

// pandasFrame is what pandas notes in a file about the data frame that it saved.
type pandasFrame struct {
	// Index has a column's name, or an object for a range that takes no column.
	Index   []json.RawMessage `json:"index_columns"`
	Columns []struct {
		Name     string `json:"field_name"`
		Type     string `json:"pandas_type"`
		Dtype    string `json:"numpy_type"`
		Metadata struct{ Ordered bool }
	}
}

// declareFrame adds the types that Parquet lacks, from the notes that pandas
// and Arrow leave. Notes that cannot be read declare nothing, as in Arrow itself.
func declareFrame(file *parquet.File, columns []*column) {
	named := map[string]*column{}
	for _, c := range columns {
		if c.shape == single {
			named[c.name] = c
		}
	}
	noted, _ := file.Lookup(arrowKey)
	for _, f := range arrowFields(noted) {
		if c := named[f.name]; c != nil {
			c.declareArrow(f)
		}
	}
	var frame pandasFrame
	noted, _ = file.Lookup("pandas")
	_ = json.Unmarshal([]byte(noted), &frame) // it fills in all that it can
	for _, raw := range frame.Index {
		var name string
		if json.Unmarshal(raw, &name) == nil && named[name] != nil {
			named[name].Index = true
		}
	}
	for _, f := range frame.Columns {
		switch c := named[f.Name]; {
		case c == nil:
		case f.Type == "categorical":
			c.declareCategory(f.Metadata.Ordered)
		case strings.HasPrefix(f.Dtype, "period["):
			c.Type = tabular.Date
		}
	}
	for _, c := range columns {
		if c.Type == tabular.Ordinal && c.Levels == nil && c.bytes {
			c.Levels = c.dictionary(file)
		}
	}
}

func (c *column) declareCategory(ordered bool) {
	if c.Type = tabular.Category; ordered {
		c.Type = tabular.Ordinal
	}
}

func (c *column) declareArrow(f arrowField) {
	switch {
	case f.dictionary:
		c.declareCategory(f.ordered)
		c.Levels = polarsLevels(f.notes["_PL_ENUM_VALUES2"] + f.notes["_PL_ENUM_VALUES"])
	case f.notes["ARROW:extension:name"] == "pandas.period":
		c.Type = tabular.Date
	case c.Type == tabular.Number:
		c.places = f.places
	}
	if c.Levels != nil {
		c.Type = tabular.Ordinal
	}
}

// polarsLevels reads the likes of "3;low4;high".
func polarsLevels(note string) (levels []string) {
	for note != "" {
		count, rest, _ := strings.Cut(note, ";")
		length, err := strconv.Atoi(count)
		if err != nil || length < 0 || length > len(rest) {
			return nil
		}
		levels, note = append(levels, speller{}.spell(parquet.ByteArrayValue([]byte(rest[:length])))), rest[length:]
	}
	return levels
}

// dictionary returns the levels in the order in which they were saved, or nil
// unless all row groups agree on it.
func (c *column) dictionary(file *parquet.File) (levels []string) {
	for _, group := range file.RowGroups() {
		if group.NumRows() == 0 {
			continue
		}
		pages := group.ColumnChunks()[c.leaf].Pages()
		var own []string
		if page, err := pages.ReadPage(); err == nil && page.Dictionary() != nil {
			for i := range page.Dictionary().Len() {
				own = append(own, c.spell(page.Dictionary().Index(int32(i))))
			}
		}
		if pages.Close() != nil || own == nil || levels != nil && !slices.Equal(levels, own) {
			return nil
		}
		levels = own
	}
	return levels
}
