package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"time"
)

type outcome string

const (
	killed   outcome = "killed"
	timedOut outcome = "timed out"
	invalid  outcome = "did not compile"
	survived outcome = "survived"
)

// suite is the tests of one package, which get a multiple of their usual time.
type suite struct {
	folder  string
	timeout time.Duration
}

// newSuite requires the tests to pass on the code as it is.
func newSuite(ctx context.Context, folder string, patience time.Duration) (suite, error) {
	s := suite{folder: folder, timeout: time.Hour}
	result, took, output, err := s.try(ctx, nil)
	if err == nil && result != survived {
		err = fmt.Errorf("the tests in %s fail with no mutant:\n%s", folder, output)
	}
	s.timeout = 5*took + patience
	return s, err
}

// compilerError tells a mutant that is not Go from a failure of the toolchain.
var compilerError = regexp.MustCompile(`(?m)\.go:\d+:\d+: `)

// try builds the tests with the mutant laid over the source, and runs them.
func (s suite) try(ctx context.Context, m *mutant) (result outcome, took time.Duration, output []byte, err error) {
	scratch, err := os.MkdirTemp("", "minsum-mutant-")
	if err != nil {
		return "", 0, nil, err
	}
	defer func() { err = errors.Join(err, ctx.Err(), os.RemoveAll(scratch)) }()
	overlay, err := writeOverlay(scratch, m)
	if err != nil {
		return "", 0, nil, err
	}
	binary := filepath.Join(scratch, "tests.exe")
	build := exec.CommandContext(ctx, "go", "test", "-c", "-vet=off", "-ldflags=-s -w", "-overlay", overlay, "-o", binary)
	build.Dir = s.folder
	switch output, err = build.CombinedOutput(); {
	case err != nil && compilerError.Match(output):
		return invalid, 0, output, nil
	case err != nil:
		return "", 0, nil, fmt.Errorf("building the tests in %s: %w\n%s", s.folder, err, output)
	case bytes.Contains(output, []byte("[no test files]")):
		return survived, 0, output, nil
	}

	limited, cancel := context.WithTimeout(ctx, s.timeout)
	defer cancel()
	tests := exec.CommandContext(limited, binary, "-test.failfast")
	tests.Dir, tests.WaitDelay = s.folder, time.Second
	start := time.Now()
	output, err = tests.CombinedOutput()
	switch _, failed := errors.AsType[*exec.ExitError](err); {
	case limited.Err() != nil:
		return timedOut, 0, output, nil
	case failed:
		return killed, 0, output, nil
	}
	return survived, time.Since(start), output, err
}

func writeOverlay(scratch string, m *mutant) (string, error) {
	replace := map[string]string{}
	if m != nil {
		original, err := filepath.Abs(m.path)
		if err != nil {
			return "", err
		}
		replace[original] = filepath.Join(scratch, filepath.Base(m.path))
		if err := os.WriteFile(replace[original], m.source, 0o600); err != nil {
			return "", err
		}
	}
	text, err := json.Marshal(struct{ Replace map[string]string }{replace})
	if err != nil {
		return "", err
	}
	path := filepath.Join(scratch, "overlay.json")
	return path, os.WriteFile(path, text, 0o600)
}
