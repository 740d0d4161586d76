package tabular

import (
	"fmt"
	"slices"
)

// Type is what the cells of a column hold.
type Type string

// The types. A file declares them, or else package points infers them.
const (
	Number   Type = "number"
	String   Type = "text"
	Category Type = "category"
	Ordinal  Type = "ordinal"
	Boolean  Type = "boolean"
	Date     Type = "date"
	List     Type = "list" // of words, or of varying length
	Empty    Type = "empty"
)

// Worded reports whether the cells are compared as words, whatever they look like.
func (t Type) Worded() bool { return t == String || t == Category || t == Ordinal || t == Boolean }

// EmptyString is the cell of a declared string that has no characters. Only a
// cell with nothing at all is a gap in such a column.
const EmptyString = " "

// Column is what a file declares of one of its columns.
type Column struct {
	Type Type // "" if it is left to be inferred
	// Levels lists the values of an Ordinal from the lowest. It is nil if they
	// are numbers, or if the file has lost their order.
	Levels []string
	// Vector names the list that the column is one place of.
	Vector string
	// Index says that the column was saved as the index of a data frame.
	Index  bool
	Hidden bool
	// Fault says why the cells cannot be trusted. It matters only if they are used.
	Fault error
}

// Column returns the zero value for a column of which nothing is declared.
func (t *Table) Column(column int) Column {
	if column < len(t.Columns) {
		return t.Columns[column]
	}
	return Column{}
}

// Typed reports whether the format gives every column a type.
func (t *Table) Typed() bool { return t.Column(0).Type != "" }

// Fault returns the first fault of any column but those that are excepted.
func (t *Table) Fault(except ...int) error {
	for column, c := range t.Columns {
		if c.Fault != nil && !slices.Contains(except, column) {
			return c.Fault
		}
	}
	return nil
}

// WithoutHidden returns a copy that lacks the rows which a sheet hides.
func (t Table) WithoutHidden(notes *Notes) *Table {
	notes.NoteSkipped("as hidden", slices.DeleteFunc(slices.Clone(t.Rows), func(r Row) bool { return !r.Hidden }))
	t.Rows = slices.DeleteFunc(slices.Clone(t.Rows), func(r Row) bool { return r.Hidden })
	return &t
}

// RefuseHidden fails if a sheet hides one of the rows.
func (t *Table) RefuseHidden() error {
	if at := slices.IndexFunc(t.Rows, func(r Row) bool { return r.Hidden }); at >= 0 {
		return fmt.Errorf("line %d is hidden or filtered out in the sheet: say whether such rows count, with `hidden=keep` or `hidden=skip`", t.Rows[at].Line)
	}
	return nil
}
