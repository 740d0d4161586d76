// Command mutate tests the tests of one package. It makes one small change at a
// time, and fails if the tests still pass, unless the change is listed as
// equivalent. The source tree is never written to. See docs/certificates.md.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"maps"
	"os"
	"os/signal"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"
)

type options struct {
	folder, tests, equivalent, only string
	jobs                            int
	patience                        time.Duration
	list                            bool
}

func main() {
	var o options
	flag.StringVar(&o.folder, "package", "verify", "the `folder` to mutate")
	flag.StringVar(&o.tests, "tests", "verify", "the `folders` whose tests are tried, in order")
	flag.StringVar(&o.equivalent, "equivalent", "tools/mutate/equivalent.txt", "the `file` that lists equivalent mutants")
	flag.StringVar(&o.only, "only", "", "try only the mutants whose names match this `regexp`")
	flag.IntVar(&o.jobs, "jobs", runtime.GOMAXPROCS(0), "how many mutants to try at once")
	flag.DurationVar(&o.patience, "patience", 20*time.Second, "how long tests may run, beyond five times their usual time")
	flag.BoolVar(&o.list, "list", false, "print the names, and try nothing")
	flag.Parse()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, o, os.Stdout)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "mutate:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, o options, out io.Writer) error {
	only, err := regexp.Compile(o.only)
	if err != nil {
		return err
	}
	equivalent, err := readEquivalent(o.equivalent)
	if err != nil {
		return err
	}
	maps.DeleteFunc(equivalent, func(name string, _ bool) bool { return !only.MatchString(name) })
	mutants, err := mutantsIn(o.folder, only)
	if err != nil {
		return err
	}
	if o.list {
		for _, m := range mutants {
			fmt.Fprintln(out, m.name)
		}
		return nil
	}
	fmt.Fprintf(out, "trying %d mutants of %s\n", len(mutants), o.folder)
	counts, faults := map[outcome]int{}, 0
	err = tryAll(ctx, o, mutants, func(m mutant, result outcome) {
		counts[result]++
		switch {
		case result == survived && equivalent[m.name]:
			delete(equivalent, m.name)
		case result == survived:
			faults++
			fallthrough
		case result == timedOut:
			fmt.Fprintf(out, "%s at %s:%d\n  %s\n", result, m.path, m.line, m.name)
		}
	})
	if err != nil {
		return err
	}
	for _, name := range slices.Sorted(maps.Keys(equivalent)) {
		fmt.Fprintf(out, "listed as equivalent, but killed or gone\n  %s\n", name)
	}
	fmt.Fprintf(out, "%d killed, %d timed out, %d did not compile, %d equivalent, %d survived\n",
		counts[killed], counts[timedOut], counts[invalid], counts[survived]-faults, faults)
	if faults+len(equivalent) > 0 {
		return fmt.Errorf("kill each survivor with a test, or bring %s up to date", o.equivalent)
	}
	return nil
}

func mutantsIn(folder string, only *regexp.Regexp) ([]mutant, error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, err
	}
	var all []mutant
	for _, entry := range entries {
		if name := entry.Name(); filepath.Ext(name) == ".go" && !strings.HasSuffix(name, "_test.go") {
			mutants, err := mutantsOf(filepath.Join(folder, name))
			if err != nil {
				return nil, err
			}
			all = append(all, slices.DeleteFunc(mutants, func(m mutant) bool { return !only.MatchString(m.name) })...)
		}
	}
	if len(all) == 0 {
		return nil, errors.New("there are no mutants to try")
	}
	return all, nil
}

// tryAll calls report once for each mutant, one call at a time.
func tryAll(ctx context.Context, o options, mutants []mutant, report func(mutant, outcome)) (err error) {
	scratch, err := os.MkdirTemp("", "minsum-mutants-")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(scratch)) }()
	overlay, broken, err := weave(ctx, scratch, o.folder, mutants)
	if err != nil {
		return err
	}
	var suites []suite
	for i, folder := range strings.Split(o.tests, ",") {
		s, err := newSuite(ctx, folder, overlay, filepath.Join(scratch, fmt.Sprintf("tests-%d.exe", i)), o.patience)
		if err != nil {
			return err
		}
		suites = append(suites, s)
	}
	var reporting sync.Mutex
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(max(1, o.jobs))
	for number, m := range mutants {
		group.Go(func() (err error) {
			result := survived
			if broken[number] {
				result = invalid
			}
			for i := 0; i < len(suites) && result == survived; i++ {
				if result, _, err = suites[i].try(ctx, strconv.Itoa(number)); err != nil {
					return err
				}
			}
			reporting.Lock()
			defer reporting.Unlock()
			report(m, result)
			return nil
		})
	}
	return group.Wait()
}
