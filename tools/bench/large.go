package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/minsum/minsum/tools/internal/cases"
)

// largeTrials writes its generated data to the folder. docs/large.md has the results.
func largeTrials(public []cases.Case, folder string) ([]trial, error) {
	var byDefault, brief, tight []trial
	for _, c := range public {
		byDefault = append(byDefault, trial{Case: c, suite: "large-default", gap: 0.2, solve: time.Minute})
		brief = append(brief, limited(trial{Case: c, suite: "large-brief", gap: 1}, 10*time.Second))
		tight = append(tight, limited(trial{Case: c, suite: "large-tight", flags: []string{"--gap", "0"}, gap: c.TargetGapPercent / 100}, time.Minute))
	}
	trials := append(append(byDefault, brief...), tight...)

	var failures []error
	generate := func(name string, n int, centres layout, t trial) {
		t.Case = cases.Case{Name: fmt.Sprint(name, "-", n), Path: filepath.Join(folder, fmt.Sprint(name, "-", n, ".csv")), Options: []string{"-k", "10"}}
		t.suite, failures = "large-generated", append(failures, os.WriteFile(t.Path, scatter(n, 0.05, centres), 0o600))
		trials = append(trials, t)
	}
	fifty := trial{gap: 0.01, solve: 15 * time.Second, verify: 5 * time.Second}
	generate("separate", 50_000, onRing, fifty)
	generate("overlapping", 10_000, anywhere, trial{gap: 0.02})
	generate("overlapping", 50_000, anywhere, fifty)
	generate("overlapping", 100_000, anywhere, trial{gap: 0.02})
	generate("overlapping", 1_000_000, anywhere, trial{gap: 0.02, solve: 5 * time.Minute, verify: 2 * time.Minute})
	for _, table := range []struct {
		name    string
		content []byte
	}{{"places", places(100_000)}, {"mixed", mixedWithGaps(100_000)}} {
		c := cases.Case{Name: table.name, Path: filepath.Join(folder, table.name+".csv"), Options: []string{"-k", "3"}}
		failures = append(failures, os.WriteFile(c.Path, table.content, 0o600))
		trials = append(trials, trial{Case: c, suite: "large-tables", gap: 0.2, solve: 2 * time.Minute})
	}
	for t := range trials {
		trials[t].large = true
	}
	return trials, errors.Join(failures...)
}

// limited gives a trial a time limit, which covers the check too.
func limited(t trial, limit time.Duration) trial {
	const reading = time.Second
	t.flags, t.solve = append(t.flags, "--time-limit", limit.String()), limit*12/10+2*time.Second+reading
	return t
}

// allowances returns the most that a trial may take: of cost over the best known,
// of bytes in its certificate, and of memory.
func (t trial) allowances() (excess float64, certificate, memory int64) {
	if t.large {
		return 0.01, 100e6, 4e9
	}
	return maxExcess, maxCertificate, maxMemory
}
