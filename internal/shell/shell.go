// Package shell runs a user's command line, and ends every process that it
// started: by process group on Unix, and by job object on Windows.
package shell

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"sync"
	"time"
)

const (
	// MaxOutput limits what a command may print on stdout, in bytes.
	MaxOutput = 1 << 20
	// keptErrors is how much of the end of stderr is kept, in bytes.
	keptErrors = 2000
	// drainTime is how long a process that left the group may hold a pipe.
	drainTime = time.Second
)

var (
	// ErrFlood marks a command that was ended for printing too much.
	ErrFlood = fmt.Errorf("more than %d MiB of output", MaxOutput>>20)
	// ErrCannotStart marks a command that the shell could not find or execute.
	ErrCannotStart = errors.New("cannot start the command")
)

// Output is what a command printed.
type Output struct {
	Stdout []byte
	// Stderr holds only the end of the stream.
	Stderr []byte
}

// Run hands the line to the system's shell, with input on stdin. It ends the
// command's processes when the shell exits, floods stdout, or ctx ends. The
// error is nil only for exit status 0.
func Run(ctx context.Context, line string, input []byte) (Output, error) {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)

	// With pipes of our own, Wait does not wait for children that share them.
	var stdin, stdout, stderr pipe
	defer closeAll(&stdin, &stdout, &stderr)
	if err := errors.Join(stdin.open(), stdout.open(), stderr.open()); err != nil {
		return Output{}, fmt.Errorf("%w: %w", ErrCannotStart, err)
	}
	cmd := command(line)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = stdin.reader, stdout.writer, stderr.writer
	endAll, err := start(cmd)
	if err != nil {
		return Output{}, fmt.Errorf("%w: %w", ErrCannotStart, err)
	}
	endAll = sync.OnceFunc(endAll)
	context.AfterFunc(ctx, endAll)
	_ = errors.Join(stdin.reader.Close(), stdout.writer.Close(), stderr.writer.Close()) // the command has its own copies

	go func() {
		_, _ = stdin.writer.Write(input) // a command is free to ignore its input
		_ = stdin.writer.Close()
	}()
	printed, complaints := &collector{full: func() { stop(ErrFlood) }}, &collector{}
	drained := make(chan struct{}, 2)
	go printed.drain(stdout.reader, drained)
	go complaints.drain(stderr.reader, drained)

	err = cmd.Wait()
	endAll()
	for range cap(drained) {
		select {
		case <-drained:
		case <-time.After(drainTime):
		}
	}
	switch {
	case ctx.Err() != nil:
		err = context.Cause(ctx)
	case isNotFound(cmd.ProcessState.ExitCode()):
		err = fmt.Errorf("%w: %w", ErrCannotStart, err)
	}
	return Output{Stdout: printed.bytes(), Stderr: complaints.bytes()}, err
}

type pipe struct{ reader, writer *os.File }

func (p *pipe) open() (err error) {
	p.reader, p.writer, err = os.Pipe()
	return err
}

func closeAll(pipes ...*pipe) {
	for _, p := range pipes {
		_ = errors.Join(p.reader.Close(), p.writer.Close()) // some are closed already
	}
}

// collector keeps the start of a stream and calls full when there is too much,
// or keeps its end if full is nil.
type collector struct {
	full func()
	lock sync.Mutex
	kept []byte
}

func (c *collector) drain(r io.Reader, done chan<- struct{}) {
	_, _ = io.Copy(c, r) // it ends when the pipe is closed, or on a flood
	done <- struct{}{}
}

func (c *collector) Write(p []byte) (int, error) {
	c.lock.Lock()
	defer c.lock.Unlock()
	c.kept = append(c.kept, p...)
	switch {
	case c.full == nil:
		c.kept = append(c.kept[:0], c.kept[max(0, len(c.kept)-keptErrors):]...)
	case len(c.kept) > MaxOutput:
		c.full()
		return 0, ErrFlood
	}
	return len(p), nil
}

func (c *collector) bytes() []byte {
	c.lock.Lock()
	defer c.lock.Unlock()
	return bytes.Clone(c.kept)
}
