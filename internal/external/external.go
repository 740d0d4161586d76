// Package external turns a command line into a solver for the fuzzing kit, or
// into a reduction to audit. The command reads JSON and prints JSON, as
// docs/fuzzing.md and docs/reductions.md describe.
package external

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"sync"

	"github.com/minsum/minsum/internal/claims"
	"github.com/minsum/minsum/internal/process"
)

// Command is a user's program. Close it after use.
type Command struct {
	line    string
	session *process.Session // nil if each request gets a process of its own
	warn    func(string)

	lock   sync.Mutex
	warned map[string]bool
}

// NewCommand starts nothing yet. A persistent command is kept running, and
// takes a request on each line. Each key that is not understood gets one warning.
func NewCommand(line string, persistent bool, warn func(string)) *Command {
	c := &Command{line: line, warn: warn, warned: map[string]bool{}}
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
		if err = readAnswer(output.Stdout, read); err != nil {
			c.Close() // its next line may be the rest of this answer
			err = fmt.Errorf("%w\nstdout: %.200q", err, output.Stdout)
		}
	}
	if complaint := bytes.TrimSpace(output.Stderr); err != nil && len(complaint) > 0 {
		err = fmt.Errorf("%w\nstderr: %s", err, complaint)
	}
	return err
}

func readAnswer(output []byte, read func(claims.Object) error) error {
	object, err := claims.ReadObject(output)
	if errors.Is(err, claims.ErrNoObject) {
		return errors.New("the output is not one JSON object")
	} else if err != nil {
		return err
	}
	return read(object)
}

// maxWarnedKeys stops a command that makes up new keys from filling the screen.
const maxWarnedKeys = 100

func (c *Command) warnOnce(keys []string) {
	c.lock.Lock()
	defer c.lock.Unlock()
	var fresh []string
	for _, key := range keys {
		if !c.warned[key] && len(c.warned) < maxWarnedKeys {
			c.warned[key], fresh = true, append(fresh, key)
		}
	}
	if fresh != nil {
		c.warn(claims.NotUnderstood(fresh...))
	}
}
