package points

import (
	"regexp"
	"slices"
	"strings"

	"github.com/minsum/minsum/internal/prepare/objects"
	"github.com/minsum/minsum/internal/table/field"
	"github.com/minsum/minsum/internal/table/tabular"
)

var (
	// classPattern matches the headings of a grouping that is already known.
	classPattern = regexp.MustCompile(`^(true|actual|predicted|kmeans)?(class|label|cluster|target)(es|s|label|name|code|no|number)?$|^(groundtruth|ytrue|ypred)$`)
	// kindWords head a class in a table that has no other categories.
	kindWords = field.WordSet("species variety cultivar diagnosis")
	// groupWords head a class if it is coded as numbers, which measure nothing.
	groupWords = field.WordSet("group category type")
	// rankPattern matches a class of travel or of society, which describes a row as any category does.
	rankPattern = regexp.MustCompile(`(?i)^(1st|2nd|first|second|economy|business|upper|middle|working)\b`)
)

// setClassesAside gives no part in the distance to a known grouping, or to the
// cluster and the score that were written into the table.
func setClassesAside(t *tabular.Table, columns []objects.Column, named []int, o objects.Options) {
	count := func(test func(objects.Column) bool) (found int) {
		for _, c := range columns {
			if test(c) {
				found++
			}
		}
		return found
	}
	counting := count(func(c objects.Column) bool { return c.Role.Counts() })
	categories := count(func(c objects.Column) bool { return c.Role == objects.Category })
	for column := range columns {
		c, heading := &columns[column], field.Squeeze(t.Heading(column))
		why := reasonClass
		switch coded := c.Role == objects.Measure; {
		case !c.Role.Counts() || counting == 1 || slices.Contains(named, column):
			continue
		case startsResult(t, column) || column > 0 && startsResult(t, column-1):
			why = "the result of an earlier clustering"
		case !classPattern.MatchString(heading) && (!kindWords[heading] || !coded && categories > 1) && (!groupWords[heading] || !coded):
			continue
		case coded && !holdsFewCodes(t, column, o):
			continue
		case heading == "class" && slices.ContainsFunc(t.Rows, func(r tabular.Row) bool { return rankPattern.MatchString(r.Cell(column)) }):
			continue
		}
		c.Role, c.Why, counting = objects.Skipped, why, counting-1
	}
}

// startsResult spots the two columns that writing a table back adds.
func startsResult(t *tabular.Table, column int) bool {
	suffix, found := strings.CutPrefix(t.Heading(column), "cluster")
	return found && t.Heading(column+1) == "score"+suffix
}

func holdsFewCodes(t *tabular.Table, column int, o objects.Options) bool {
	const most = 100
	levels, filled := countLevels(t, column, o)
	return t.Whole(column) && levels <= most && (levels <= 2 || 2*levels <= filled)
}
