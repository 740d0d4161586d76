// Package cases lists the public benchmark cases, and runs minsum on them as a
// whole process. docs/benchmarks.md says where each file comes from.
package cases

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"
)

// Case is a problem on a file.
type Case struct {
	Name string
	// Path is the input file. In the lists it is only a name, until [Locate] finds it.
	Path string
	// Problem names what minsum reduce makes of the file, if it is no clustering.
	Problem string
	// Options are the flags that define the problem.
	Options []string
	// BestKnown is the least cost known, in the user's units, or the Problem's best value.
	BestKnown float64
	// TargetGapPercent is the gap to reach; 0 asks for a proof of optimality.
	TargetGapPercent float64
	// TargetTime, if set, is the time for that proof.
	TargetTime time.Duration
	// SemidefiniteCut is the plain semidefinite bound on a graph too large to solve.
	SemidefiniteCut float64
}

// Locate finds each case's file anywhere under a folder. It returns the cases that
// it found, and the names of the files that it did not.
func Locate(all []Case, folder string) (found []Case, missing []string, err error) {
	paths := map[string][]string{}
	// The separator makes the walk follow a folder that is a link.
	err = filepath.WalkDir(folder+string(filepath.Separator), func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			paths[entry.Name()] = append(paths[entry.Name()], path)
		}
		return err
	})
	if err != nil {
		return nil, nil, fmt.Errorf("reading the data folder: %w", err)
	}
	for _, c := range all {
		switch matches := paths[c.Path]; {
		case len(matches) > 1:
			return nil, nil, errors.New("the data folder has several files of one name: " + strings.Join(matches, ", "))
		case len(matches) == 1:
			c.Path = matches[0]
			found = append(found, c)
		case !slices.Contains(missing, c.Path):
			missing = append(missing, c.Path)
		}
	}
	return found, missing, nil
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
