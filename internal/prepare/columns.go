package prepare

import (
	"github.com/minsum/minsum/internal/prepare/objects"
	"github.com/minsum/minsum/internal/table/field"
)

// Column describes one column of a table of points.
type Column = objects.Column

// describe adds the scales to the roles.
func (g *geometry) describe(s *objects.Source, o Options) []Column {
	spread, shared := "standard deviation", map[int]int{}
	if g.distance == Gower {
		spread = "range"
	}
	for _, group := range s.Units {
		for _, i := range group {
			shared[i] = group[0]
		}
		shared[group[0]] = group[1]
	}
	for i, column := range s.Used {
		c := &s.Roles[column]
		other, shares := shared[i]
		switch c.Scale = g.features[i].Scale; {
		case c.Role == objects.Category:
		case c.Scale == 0:
			c.Why += "; it is constant, so it adds nothing"
		case shares:
			c.Why += "; shares a unit, and so a scale, with " + field.Quote(s.Columns[other])
		case g.distance == Gower || o.Standardize:
			c.Why += "; divided by its " + spread
		default:
			c.Why += "; used as they are"
		}
	}
	return s.Roles
}

// orderText writes an ordinal as [Options.Ordinal] takes it.
func orderText(c Column) string { return c.Key + "=" + csvLine(c.Levels) }
