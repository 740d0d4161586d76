// Package cases reads a table of benchmark cases, and runs minsum on them as a
// whole process.
package cases

import (
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Case is one row of the table.
type Case struct {
	Name string
	// Path is the input file, found in the folder "data" beside the table.
	Path string
	// Options are the flags that define the problem.
	Options []string
	// BestKnown is the least cost known, in the user's units.
	BestKnown float64
	// TargetGapPercent is the gap to reach; 0 asks for a proof of optimality.
	TargetGapPercent float64
}

var columns = []string{"name", "file", "options", "best_known", "target_gap_percent"}

// Read reads a tab-separated table. Its header must begin with name, file,
// options, best_known and target_gap_percent; further columns are ignored.
func Read(path string) ([]Case, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("reading the benchmark cases: %w", err)
	}
	defer file.Close()
	reader := csv.NewReader(file)
	reader.Comma = '\t'
	rows, err := reader.ReadAll()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if len(rows) == 0 || len(rows[0]) < len(columns) || !slices.Equal(rows[0][:len(columns)], columns) {
		return nil, fmt.Errorf("%s: the header must begin with %s", path, strings.Join(columns, ", "))
	}
	var all []Case
	for _, row := range rows[1:] {
		c := Case{Name: row[0], Path: filepath.Join(filepath.Dir(path), "data", row[1]), Options: strings.Fields(row[2])}
		if c.BestKnown, err = strconv.ParseFloat(row[3], 64); err != nil {
			return nil, fmt.Errorf("%s: best_known of %s: %w", path, c.Name, err)
		}
		if c.TargetGapPercent, err = strconv.ParseFloat(row[4], 64); err != nil {
			return nil, fmt.Errorf("%s: target_gap_percent of %s: %w", path, c.Name, err)
		}
		all = append(all, c)
	}
	return all, nil
}

// Select returns the cases whose names match a regular expression, and fails
// if there are none.
func Select(all []Case, pattern string) ([]Case, error) {
	filter, err := regexp.Compile(pattern)
	if err != nil {
		return nil, err
	}
	selected := slices.DeleteFunc(slices.Clone(all), func(c Case) bool { return !filter.MatchString(c.Name) })
	if len(selected) == 0 {
		return nil, fmt.Errorf("none of the %d cases matches %q", len(all), pattern)
	}
	return selected, nil
}
