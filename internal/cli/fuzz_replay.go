package cli

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/minsum/minsum"
	"github.com/minsum/minsum/fuzz"
	"github.com/minsum/minsum/internal/process"
	"github.com/minsum/minsum/spec"
)

// replayJSON is one saved instance, and what became of it.
type replayJSON struct {
	File     string `json:"file"`
	Verdict  string `json:"verdict"`
	Detail   string `json:"detail,omitempty"`
	instance *spec.Instance
}

// listReplays replaces each folder by the files in it and below it, but for hidden ones.
func listReplays(paths []string) (files []string, err error) {
	for _, path := range paths {
		if info, err := os.Stat(path); err != nil || !info.IsDir() {
			files = append(files, path)
			continue
		}
		before := len(files)
		err := fs.WalkDir(os.DirFS(path), ".", func(name string, entry fs.DirEntry, err error) error {
			switch hidden := err == nil && name != "." && strings.HasPrefix(entry.Name(), "."); {
			case hidden && entry.IsDir():
				return fs.SkipDir
			case err == nil && !hidden && !entry.IsDir():
				files = append(files, filepath.Join(path, name))
			}
			return err
		})
		if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		} else if len(files) == before {
			return nil, fmt.Errorf("%s: the folder has no instance to replay", path)
		}
	}
	return files, checkInputs(files...)
}

// readReplay returns an instance in whole numbers, as a solver is given it.
func readReplay(cmd *cobra.Command, path string) (*spec.Instance, error) {
	p, err := minsum.Read(cmd.Context(), source(cmd, path), minsum.ReadOptions{Format: "json"})
	if err != nil {
		return nil, err
	}
	in, err := p.Instance()
	if err != nil {
		return nil, fmt.Errorf(`%s: an instance to replay needs "penalties"`, path)
	}
	if in.Precision() != 0 {
		printNotes(cmd, "the solver is given whole numbers, in units of "+spec.Decimal(1, in.Precision()))
	}
	whole, err := spec.New(in.Stated().Weights(), in.K(), in.Stated().Penalties(), 0)
	if err != nil {
		return nil, err
	}
	return whole.With(in.Rules())
}

// replayAll goes on past a failure, and returns the first.
func (f *fuzzCommand) replayAll(ctx context.Context, solver fuzz.Solver) (summary fuzz.Summary, err error) {
	var failed, open error
	for i := range f.replayed {
		saved := &f.replayed[i]
		summary.LargestN = max(summary.LargestN, saved.instance.N())
		err := fuzz.Replay(ctx, solver, saved.instance, f.options())
		switch failure, found := errors.AsType[*fuzz.Counterexample](err); {
		case err == nil:
			saved.Verdict = "passed"
			summary.Cases, summary.LargestPassed = summary.Cases+1, max(summary.LargestPassed, saved.instance.N())
		case found:
			if saved.Verdict, saved.Detail = "counterexample", fmt.Sprintf("%s: %s", failure.Broken, failure.Detail); failed == nil {
				failed = err
			}
		case errors.Is(err, fuzz.ErrUndecided):
			summary.Undecided, open = summary.Undecided+1, err
		default:
			return summary, fmt.Errorf("%s: %w", saved.File, err)
		}
	}
	if failed != nil {
		return summary, failed
	}
	return summary, open
}

func (f *fuzzCommand) printReplays(cmd *cobra.Command) {
	for _, saved := range f.replayed {
		if len(f.replayed) > 1 {
			printField(cmd.OutOrStdout(), "Replayed", saved.File+": "+saved.Verdict)
		} else if saved.Verdict == "passed" {
			printField(cmd.OutOrStdout(), "Passed", "the replayed instance")
		}
	}
}

// maxEchoBytes keeps a replay line within what a shell takes as one argument.
const maxEchoBytes = 100_000

// replayCommand returns a shell command that holds the solver to the same
// promises on one case.
func (f *fuzzCommand) replayCommand(failure *fuzz.Counterexample, saved bool) string {
	line := "minsum fuzz " + f.exec.words()
	add := func(flag, value string, given bool) {
		if given && value != "" {
			line += " --" + flag + " " + process.Quote(value)
		}
	}
	add("ratio", f.ratio.text, true)
	add("metamorphic", strings.Join(f.metamorphic, ","), true)
	add("require", strings.Join(f.require, ","), true)
	add("runs", fmt.Sprint(f.runs), f.runs > 0)
	add("seed", fmt.Sprint(f.replaySeed(failure)), f.runs > 0)
	add("expected-ratio", f.expectedRatio.text, true)
	add("success", f.success.text, true)
	add("false-alarm", f.falseAlarm.text, true)
	add("timeout", f.timeout.String(), f.timeout != 0)
	add("search-time", f.searchTime.String(), time.Duration(f.searchTime) != fuzz.DefaultSearchTime)
	if _, existing := resolveOutput(f.save); saved && !isStream(existing) {
		return line + " --replay " + process.Quote(f.save)
	}
	if instance := failure.Case.String(); len(instance) <= maxEchoBytes {
		return process.Echo(instance) + " | " + line + " --replay -"
	}
	return line + " --replay FILE  # which --counterexample FILE would have saved"
}
