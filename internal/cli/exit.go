package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode"

	"github.com/minsum/minsum"
)

// The exit codes.
const (
	exitDone      = 0
	exitRejected  = 1 // also a counterexample found, or a ratio disproved
	exitBadInput  = 2
	exitUndecided = 3
)

// exitError ends a command with its code. A nil cause prints nothing, for a
// command that has given its verdict on stdout. Of other errors, an ended
// context exits with exitUndecided and the rest with exitBadInput.
type exitError struct {
	code  int
	cause error
}

func rejected(cause error) error  { return &exitError{exitRejected, cause} }
func undecided(cause error) error { return &exitError{exitUndecided, cause} }

func (e *exitError) Error() string {
	if e.cause == nil {
		return fmt.Sprintf("exit code %d", e.code)
	}
	return e.cause.Error()
}

func (e *exitError) Unwrap() error { return e.cause }

func ownFault(cause error) error {
	return fmt.Errorf("%w: %w\nplease report this fault, with the input", minsum.ErrFault, cause)
}

// exitCodeOf prints a command's error and returns its exit code.
func exitCodeOf(err error, stderr io.Writer) int {
	if err == nil {
		return exitDone
	}
	exit, chosen := errors.AsType[*exitError](err)
	_, isRejection := errors.AsType[*minsum.Rejection](err)
	_, isInfeasible := errors.AsType[*minsum.Infeasible](err)
	code := exitBadInput
	switch {
	case chosen && exit.cause == nil:
		return exit.code
	case chosen:
		code = exit.code
	case isRejection, isInfeasible, errors.Is(err, minsum.ErrFault):
		code = exitRejected
	case errors.Is(err, minsum.ErrUndecided):
		code = exitUndecided
	case errors.Is(err, context.Canceled):
		code, err = exitUndecided, errors.New("interrupted before there was a result")
	case errors.Is(err, context.DeadlineExceeded):
		code, err = exitUndecided, errors.New("the time limit came before there was a result")
	}
	prefix := "minsum: "
	for line := range strings.Lines(withFlags(err.Error())) {
		fmt.Fprintln(stderr, prefix+printable(strings.TrimSuffix(line, "\n")))
		prefix = "  "
	}
	return code
}

// printable replaces the characters that a terminal would obey, or that would
// reorder the text around them, by their escapes.
func printable(text string) string {
	var safe strings.Builder
	for _, r := range text {
		switch {
		case r == '\t':
			safe.WriteByte(' ')
		case unicode.In(r, unicode.Cc, unicode.Bidi_Control, unicode.Zl, unicode.Zp):
			safe.WriteString(strings.Trim(fmt.Sprintf("%+q", r), "'"))
		default:
			safe.WriteRune(r)
		}
	}
	return safe.String()
}
