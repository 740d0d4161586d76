package fuzz

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// Counterexample is a case on which a solver breaks a promise.
type Counterexample struct {
	Case   Case
	Broken Property
	// Detail says how, and may span several lines.
	Detail string
	// Labels is the solver's answer, or nil if it gave none.
	Labels []int
	// OptimalLabels is a cheapest clustering, and Optimum is its cost. Past
	// [MaxObjects] objects it is the cheapest found, and Unproved says if no
	// checked bound has shown it to be optimal. It is nil if none is known to obey
	// the rules, and Optimum is then the largest int64.
	OptimalLabels []int
	Optimum       int64
	Unproved      bool
	// Seed is that of the run that failed, with [Options].Runs.
	Seed *uint64
	// Flaky says that the failure did not come each time that the same run was
	// repeated. The case is then as it was found, and not shrunk.
	Flaky bool
	// CutShort says that shrinking met its limit, so a simpler case may fail too.
	CutShort bool

	gaveUp bool // the solver ran out of time, or declined for the size
}

func (c *Counterexample) Error() string {
	var text strings.Builder
	fmt.Fprintf(&text, "%s: %s\ninstance: %v\n", c.Broken, c.Detail, c.Case)
	if c.Flaky {
		text.WriteString("flaky:    the failure does not always repeat, so it is not shrunk\n")
	}
	if c.Seed != nil {
		fmt.Fprintf(&text, "seed:     %d\n", *c.Seed)
	}
	if c.Labels != nil {
		fmt.Fprintf(&text, "answer:   %v\n", c.Labels)
	}
	if c.OptimalLabels == nil {
		return text.String() + "no clustering is known to obey the rules"
	}
	heading := "optimum: "
	if c.Unproved {
		heading = "cheapest:"
	}
	fmt.Fprintf(&text, "%s %v, of cost %d", heading, c.OptimalLabels, c.Optimum)
	return text.String()
}

func broken(c Case, a *answer, property Property, format string, args ...any) *Counterexample {
	failure := &Counterexample{Case: c, Broken: property, Detail: strings.TrimSpace(fmt.Sprintf(format, args...)), Seed: a.seed}
	if a.Certificate != nil && !a.Infeasible {
		failure.Labels = append([]int{}, a.Labels...)
	}
	return failure
}

func (c *Counterexample) statistical() bool { return c.Broken == ExpectedRatio || c.Broken == Success }

// sameFault reports whether another failure looks like the same one.
func (c *Counterexample) sameFault(other *Counterexample) bool {
	return other != nil && c.Broken == other.Broken && c.fingerprint() == other.fingerprint()
}

var (
	// sitePattern finds the numbers that tell one crash from another: an exit
	// status, or a line of code as Python, Go, Rust, Java or Node writes it.
	sitePattern = regexp.MustCompile(`exit status \d+|", line \d+|\w\.[a-z]{1,5}:\d+`)
	// valuesPattern finds a number, or a list of them, which shrinking changes.
	valuesPattern = regexp.MustCompile(`[\[\](){}\s,.+-]*(0x[0-9a-f]+|\d+(e[+-]?\d+)?|\[\])[\[\](){}\s,.+-]*`)
)

// fingerprint is the part of the detail that does not depend on the instance.
func (c *Counterexample) fingerprint() string {
	switch c.Broken {
	case Certificate:
		rule, _, _ := strings.Cut(c.Detail, ":")
		return rule
	case Crash, Partition:
	default:
		return ""
	}
	// The lines between the first and the last may be a log, or a stack.
	lines := slices.DeleteFunc(strings.Split(c.Detail, "\n"), func(line string) bool { return strings.HasPrefix(line, "stdout: ") })
	last := strings.TrimPrefix(lines[len(lines)-1], "stderr: ")
	sites := sitePattern.FindAllString(c.Detail, -1)
	slices.Sort(sites)
	return valuesPattern.ReplaceAllString(lines[0]+"|"+last, "") + strings.Join(slices.Compact(sites), "|")
}
