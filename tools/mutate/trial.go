package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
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
	folder, binary string
	timeout        time.Duration
}

// newSuite builds the tests over the woven source, and requires them to pass
// with no mutant chosen.
func newSuite(ctx context.Context, folder, overlay, binary string, patience time.Duration) (suite, error) {
	build := exec.CommandContext(ctx, "go", "test", "-c", "-vet=off", "-overlay", overlay, "-o", binary)
	build.Dir = folder
	if output, err := build.CombinedOutput(); err != nil {
		return suite{}, fmt.Errorf("building the tests in %s: %w\n%s", folder, err, output)
	}
	s, start := suite{folder: folder, binary: binary, timeout: time.Hour}, time.Now()
	result, output, err := s.try(ctx, "")
	if err == nil && result != survived {
		err = fmt.Errorf("the tests in %s fail with no mutant:\n%s", folder, output)
	}
	s.timeout = 5*time.Since(start) + patience
	return s, err
}

// try runs the tests with the mutant of the given number switched on.
func (s suite) try(ctx context.Context, number string) (outcome, []byte, error) {
	limited, cancel := context.WithTimeout(ctx, s.timeout)
	defer cancel()
	tests := exec.CommandContext(limited, s.binary, "-test.failfast")
	tests.Dir, tests.WaitDelay = s.folder, time.Second
	tests.Env = append(os.Environ(), choiceVariable+"="+number)
	output, err := tests.CombinedOutput()
	switch _, failed := errors.AsType[*exec.ExitError](err); {
	case limited.Err() != nil:
		return timedOut, output, ctx.Err()
	case failed:
		return killed, output, nil
	}
	return survived, output, err
}
