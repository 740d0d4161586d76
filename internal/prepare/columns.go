package prepare

import (
	"encoding/csv"
	"strings"

	"github.com/minsum/minsum/internal/prepare/objects"
)

// Column describes one column of a table of points.
type Column = objects.Column

// describe adds the scales to the roles.
func (g *geometry) describe(s *objects.Source, o Options) []Column {
	for i, column := range s.Used {
		c := &s.Roles[column]
		switch c.Scale = g.features[i].Scale; {
		case c.Role == objects.Category:
		case c.Scale == 0:
			c.Why += "; it is constant, so it adds nothing"
		case g.distance == Gower:
			c.Why += "; divided by its range"
		case o.Standardize:
			c.Why += "; divided by its standard deviation"
		}
	}
	return s.Roles
}

// orderText writes an ordinal as [Options.Ordinal] takes it.
func orderText(c Column) string {
	var line strings.Builder
	_ = csv.NewWriter(&line).WriteAll([][]string{c.Levels}) // a builder takes every write
	return c.Key + "=" + strings.TrimSuffix(line.String(), "\n")
}
