package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"time"

	"github.com/minsum/minsum/tools/internal/cases"
)

// The targets at 64 parts: all the work beside that of one part, and the hardest part's share of it.
const (
	targetParts     = 64
	maxWorkRatio    = 1.5
	maxHardestShare = 1.0 / 20
)

// split is a case, cut into so many parts.
type split struct {
	cases.Case
	parts int
}

func matchingSplits(long []cases.Case, filter *regexp.Regexp) (splits []split) {
	for _, c := range long {
		for _, parts := range []int{1, 8, targetParts, 256} {
			if (c.Name == "be200.8.2" || c.Name == "g05_150.0") && filter.MatchString(fmt.Sprintf("parts/%s/%d", c.Name, parts)) {
				splits = append(splits, split{c, parts})
			}
		}
	}
	return splits
}

// splitWork is in processor time.
type splitWork struct {
	split, parts, hardest, join time.Duration
	certificateBytes            int64
	made                        int
}

func (w splitWork) total() time.Duration { return w.split + w.parts + w.join }

// measure proves the parts in turn, each on one thread.
func (s split) measure(ctx context.Context, program cases.Minsum) (work splitWork, err error) {
	folder, err := os.MkdirTemp("", "minsum-parts-")
	if err != nil {
		return work, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(folder)) }()
	run := func(arguments ...string) (stdout []byte, spent time.Duration) {
		var usage cases.Usage
		if err == nil {
			stdout, usage, err = cases.Execute(ctx, "", string(program), arguments...)
		}
		return stdout, usage.Work
	}
	instance, certificate := filepath.Join(folder, "instance.json"), filepath.Join(folder, "certificate")
	run("reduce", s.Problem, s.Path, "--instance", instance)
	printed, spent := run("split", instance, "--parts", fmt.Sprint(s.parts), "--out", folder, "--threads", "1", "--json")
	var listed struct{ Parts []string }
	if work.split = spent; err == nil {
		err = json.Unmarshal(printed, &listed)
	}
	work.made = len(listed.Parts)
	for _, part := range listed.Parts {
		_, spent := run("solve", part, "--threads", "1", "--certificate", strings.TrimSuffix(part, ".json")+".proof")
		work.parts, work.hardest = work.parts+spent, max(work.hardest, spent)
	}
	if _, work.join = run("join", folder, "--certificate", certificate); err != nil {
		return work, err
	}
	file, err := os.Stat(certificate)
	if err == nil {
		work.certificateBytes = file.Size()
	}
	return work, err
}

// tabulateSplits judges the total work only if the run with one part is among them.
func tabulateSplits(ctx context.Context, program cases.Minsum, splits []split, w io.Writer) (missed error) {
	whole := map[string]time.Duration{}
	for index, s := range splits {
		if index == 0 {
			fmt.Fprintln(w, "\nparts\n\n| Case | Parts asked | Made | Split | All parts | Hardest part | Join | All the work | Certificate | Targets |")
			fmt.Fprintln(w, "|---|--:|--:|--:|--:|--:|--:|--:|--:|---|")
		}
		work, err := s.measure(ctx, program)
		if err != nil {
			return fmt.Errorf("parts/%s/%d: %w", s.Name, s.parts, err)
		}
		total, verdict := work.total().Seconds(), ""
		switch {
		case s.parts == 1:
			whole[s.Name] = work.total()
		case s.parts != targetParts:
		case work.hardest.Seconds() > maxHardestShare*total, whole[s.Name] > 0 && total > maxWorkRatio*whole[s.Name].Seconds():
			verdict, missed = "missed", errors.New("parts: a target was missed")
		default:
			verdict = "met"
		}
		fmt.Fprintf(w, "| %s | %d | %d | %.1f s | %.1f s | %.1f s | %.1f s | %.1f s | %.0f MB | %s |\n", s.Name, s.parts, work.made,
			work.split.Seconds(), work.parts.Seconds(), work.hardest.Seconds(), work.join.Seconds(), total, float64(work.certificateBytes)/1e6, verdict)
	}
	return missed
}
