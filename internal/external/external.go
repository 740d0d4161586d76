// Package external turns a command line into a solver for the fuzzing kit, or
// into a reduction to audit. The command reads JSON and prints JSON, as
// docs/fuzzing.md and docs/reductions.md describe.
package external

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/minsum/minsum/internal/claims"
	"github.com/minsum/minsum/internal/process"
)

// Command is a user's program. Close it after use.
type Command struct {
	line    string
	session *process.Session // nil if each request gets a process of its own
	ignored []string

	lock    sync.Mutex
	unknown []string
}

// NewCommand starts nothing yet. A persistent command is kept running, and takes
// a request on each line. The ignored keys of its answers are not read.
func NewCommand(line string, persistent bool, ignored []string) *Command {
	c := &Command{line: line, ignored: ignored}
	if persistent {
		c.session = process.NewSession(line)
	}
	return c
}

// Close ends a persistent command. A later request starts it anew.
func (c *Command) Close() {
	if c.session != nil {
		c.session.Close()
	}
}

// ask sends one line, and hands the keys of the answer to read.
func (c *Command) ask(ctx context.Context, request []byte, read func(claims.Object) error) error {
	var output process.Output
	var err error
	if request = append(request, '\n'); c.session != nil {
		output, err = c.session.Ask(ctx, request)
	} else {
		output, err = process.Run(ctx, c.line, request)
	}
	if err == nil {
		if err = c.readAnswer(output.Stdout, read); err != nil {
			c.Close() // its next line may be the rest of this answer
			err = fmt.Errorf("%w\nstdout: %.200q", err, output.Stdout)
		}
	}
	if complaint := bytes.TrimSpace(output.Stderr); err != nil && len(complaint) > 0 {
		err = fmt.Errorf("%w\nstderr: %s", err, complaint)
	}
	return err
}

func (c *Command) readAnswer(output []byte, read func(claims.Object) error) error {
	object, err := claims.ReadObject(string(output), c.ignored)
	if err != nil {
		return fmt.Errorf("the output is not one JSON object: %w", err)
	}
	return read(object)
}

func (c *Command) noteUnknown(keys []string) {
	const most = 100 // a command may make up new keys for ever
	c.lock.Lock()
	defer c.lock.Unlock()
	for _, key := range keys {
		if len(c.unknown) < most && !slices.Contains(c.unknown, key) {
			c.unknown = append(c.unknown, key)
		}
	}
}

// Unchecked names the keys of the answers so far that could not be checked. It
// is nil if there were none.
func (c *Command) Unchecked() error {
	c.lock.Lock()
	defer c.lock.Unlock()
	if c.unknown == nil {
		return nil
	}
	return errors.New(claims.Unchecked(c.unknown))
}
