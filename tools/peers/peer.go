package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/minsum/minsum/internal/export"
	"github.com/minsum/minsum/tools/internal/cases"
)

// peer is another solver. It runs in a folder that holds the files "settings"
// and "model" with the format as its extension.
type peer struct {
	title, program string
	format         export.Format
	arguments      []string
	settings       string
	// optimum matches only the output of a proof of optimality. It captures
	// the value, and a denominator if there is one.
	optimum *regexp.Regexp
}

var (
	scip = peer{
		title: "SCIP", program: "scip", format: export.LP,
		arguments: []string{"-s", "settings", "-f", "model.lp"},
		settings:  "limits/gap = 0\n",
		optimum:   regexp.MustCompile(`(?s)\[optimal solution found\].*?Primal Bound\s*: (\S+)()`),
	}
	highs = peer{
		title: "HiGHS", program: "highs", format: export.LP,
		arguments: []string{"--options_file", "settings", "model.lp"},
		settings:  "mip_rel_gap = 0\n",
		optimum:   regexp.MustCompile(`Status\s+Optimal\s+Primal bound\s+(\S+)()`),
	}
	z3 = peer{
		title: "Z3", program: "z3", format: export.SMT2,
		arguments: []string{"model.smt2"},
		optimum:   regexp.MustCompile(`^sat\s+\(objectives\s+\(cost (?:\(/ )?([0-9.]+)(?: ([0-9.]+))?\)`),
	}
)

func (p peer) installed() bool {
	_, err := exec.LookPath(p.program)
	return err == nil
}

// outcome is a peer's run. One that was stopped counts as the time limit.
type outcome struct {
	time    time.Duration
	solved  bool
	optimum float64
}

func (p peer) solve(ctx context.Context, model []byte, limit time.Duration) (result outcome, err error) {
	folder, err := os.MkdirTemp("", "minsum-peer-")
	if err != nil {
		return outcome{}, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(folder)) }()
	for name, content := range map[string][]byte{"model." + string(p.format): model, "settings": []byte(p.settings)} {
		if err := os.WriteFile(filepath.Join(folder, name), content, 0o600); err != nil {
			return outcome{}, err
		}
	}
	limited, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	stdout, usage, err := cases.Execute(limited, folder, p.program, p.arguments...)
	switch {
	case ctx.Err() != nil:
		return outcome{}, ctx.Err()
	case err != nil && limited.Err() != nil:
		return outcome{time: limit}, nil
	case err != nil:
		return outcome{}, err
	}
	optimum, err := p.parse(string(stdout))
	return outcome{time: usage.Time, solved: true, optimum: optimum}, err
}

func (p peer) parse(output string) (float64, error) {
	match := p.optimum.FindStringSubmatch(output)
	if match == nil || strings.Contains(output, "(error") {
		return 0, fmt.Errorf("%s ended without an optimum: %s", p.title, output[max(0, len(output)-1000):])
	}
	value, err := strconv.ParseFloat(match[1], 64)
	if err != nil || match[2] == "" {
		return value, err
	}
	denominator, err := strconv.ParseFloat(match[2], 64)
	return value / denominator, err
}
