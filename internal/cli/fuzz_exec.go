package cli

import (
	"context"
	"errors"
	"strings"
	"sync"

	"github.com/spf13/cobra"

	"github.com/minsum/minsum"
	"github.com/minsum/minsum/internal/external"
	"github.com/minsum/minsum/internal/process"
)

// execFlags name a user's program to test.
type execFlags struct {
	line       string
	persistent bool
	ignored    minsum.AnswerOptions
}

func (f *execFlags) register(cmd *cobra.Command, what, kept string) {
	cmd.Flags().StringVar(&f.line, "exec", "", "the shell `command` that runs the "+what)
	cmd.Flags().BoolVar(&f.persistent, "persistent", false, "keep one process, which reads a request on each line and answers with a line")
	registerIgnored(cmd, &f.ignored, kept)
}

func (f *execFlags) check(cmd *cobra.Command) error {
	if strings.TrimSpace(f.line) == "" {
		return usageError(cmd, errors.New("give the command with --exec"))
	}
	return nil
}

// words returns the flags as a shell would take them.
func (f *execFlags) words() string {
	words := "--exec " + process.Quote(f.line)
	if f.persistent {
		words += " --persistent"
	}
	if f.ignored.IgnoreClaims {
		words += " --ignore-claims"
	}
	for _, key := range f.ignored.IgnoreKeys {
		words += " --ignore-keys " + process.Quote(key)
	}
	return words
}

// hangAdvice explains the commonest way for a persistent command to hang.
func (f *execFlags) hangAdvice(cmd *cobra.Command) {
	if f.persistent {
		printNotes(cmd, "with --persistent, the command must read one line at a time, and flush each answer")
	}
}

// testedCommand is a user's program for the length of one test.
type testedCommand struct {
	*external.Command
	ctx     context.Context
	abandon context.CancelCauseFunc
	release func() bool
	bar     *progress
	first   sync.Once
}

func (f *execFlags) begin(cmd *cobra.Command) *testedCommand {
	t := &testedCommand{bar: startProgress(cmd.ErrOrStderr(), "starting the command")}
	t.Command = external.NewCommand(f.line, f.persistent, f.ignored.IgnoreKeys)
	t.ctx, t.abandon = context.WithCancelCause(context.WithoutCancel(cmd.Context()))
	// The cause of an interrupt names its signal, and is no context.Canceled.
	t.release = context.AfterFunc(cmd.Context(), func() { t.abandon(context.Canceled) })
	return t
}

// started takes the error of each run. A mistyped command is no counterexample.
func (t *testedCommand) started(err error) {
	t.first.Do(func() {
		if errors.Is(err, process.ErrCannotStart) {
			t.abandon(err)
		}
	})
}

func (t *testedCommand) end() {
	t.release()
	t.abandon(nil)
	t.Close()
	t.bar.stop()
}
