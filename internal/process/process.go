// Package process runs child processes, and ends every process that they
// started: by process group on Unix, and by job object on Windows.
package process

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"sync"
)

const (
	// MaxOutput limits what a command may print on stdout for one input, in
	// bytes. Each byte of the input adds outputPerByte.
	MaxOutput     = 1 << 20
	outputPerByte = 16
	// keptErrors is how much of the end of stderr is kept, in bytes.
	keptErrors = 2000
)

var (
	// ErrFlood marks a command that was ended for printing too much.
	ErrFlood = fmt.Errorf("more than %d MiB of output, beside %d times the input", MaxOutput>>20, outputPerByte)
	// ErrCannotStart marks a command that the shell could not find or execute.
	ErrCannotStart = errors.New("cannot start the command")
)

// Output is what a command printed.
type Output struct {
	Stdout []byte
	// Stderr holds only the end of the stream, but for a [Program].
	Stderr []byte
}

// Run hands the line to the system's shell, with input on stdin. It ends the
// command's processes when the shell exits, floods stdout, or ctx ends. The
// error is nil only for exit status 0.
func Run(ctx context.Context, line string, input []byte) (Output, error) {
	return run(ctx, shellCommand(line), input, outputLimit(input), false)
}

// Program is an executable file with its arguments.
type Program struct {
	Path      string
	Arguments []string
	// MaxOutput limits each of stdout and stderr, in bytes.
	MaxOutput int
	// Childless leaves a program that starts no other in our own process group,
	// where Ctrl-C reaches it.
	Childless bool
}

// Run is [Run] without a shell, and keeps the whole of stderr.
func (p Program) Run(ctx context.Context, input []byte) (Output, error) {
	cmd := exec.Command(p.Path, p.Arguments...)
	cmd.SysProcAttr = attributes(!p.Childless)
	return run(ctx, cmd, input, p.MaxOutput, true)
}

func run(ctx context.Context, cmd *exec.Cmd, input []byte, limit int, wholeStderr bool) (Output, error) {
	p, err := launch(cmd, limit, wholeStderr)
	if err != nil {
		return Output{}, err
	}
	go func() {
		_, _ = p.stdin.Write(input) // a command is free to ignore its input
		_ = p.stdin.Close()
	}()
	select {
	case <-p.ended:
	case <-ctx.Done():
	}
	return p.finish(ctx)
}

func outputLimit(input []byte) int { return MaxOutput + outputPerByte*len(input) }

// process is a command that has been started.
type process struct {
	stdin          *os.File
	stdout, stderr *stream
	endAll         func()
	// ended is closed once the command is over and its output is in. err is then set.
	ended chan struct{}
	err   error
}

func launch(cmd *exec.Cmd, limit int, wholeStderr bool) (*process, error) {
	// With pipes of our own, Wait does not wait for children that share them.
	var stdin, stdout, stderr pipe
	err := errors.Join(stdin.open(), stdout.open(), stderr.open())
	cmd.Stdin, cmd.Stdout, cmd.Stderr = stdin.reader, stdout.writer, stderr.writer
	var endAll func()
	if err == nil {
		endAll, err = start(cmd)
	}
	if err != nil {
		closeAll(stdin, stdout, stderr)
		return nil, fmt.Errorf("%w: %w", ErrCannotStart, err)
	}
	_ = stdin.reader.Close() // the command has its own copy
	p := &process{stdin: stdin.writer, endAll: sync.OnceFunc(endAll), ended: make(chan struct{})}
	if p.stdout = follow(stdout, limit, p.endAll); wholeStderr {
		p.stderr = follow(stderr, limit, p.endAll)
	} else {
		p.stderr = follow(stderr, keptErrors, nil)
	}
	go func() {
		defer close(p.ended)
		if p.err = cmd.Wait(); isNotFound(cmd.ProcessState.ExitCode()) {
			p.err = fmt.Errorf("%w: %w", ErrCannotStart, p.err)
		}
		p.endAll()
		p.stdout.drain()
		p.stderr.drain()
		closeAll(stdin, stdout, stderr)
	}()
	return p, nil
}

// finish ends the command if it still runs, and returns what is left of its output.
func (p *process) finish(ctx context.Context) (Output, error) {
	p.endAll()
	<-p.ended
	output := Output{Stdout: p.stdout.take(), Stderr: p.stderr.take()}
	switch {
	case ctx.Err() != nil:
		return output, context.Cause(ctx)
	case p.stdout.flooded || p.stderr.flooded:
		return output, ErrFlood
	}
	return output, p.err
}

type pipe struct{ reader, writer *os.File }

func (p *pipe) open() (err error) {
	p.reader, p.writer, err = os.Pipe()
	return err
}

func closeAll(pipes ...pipe) {
	for _, p := range pipes {
		_ = errors.Join(p.reader.Close(), p.writer.Close()) // some are closed already
	}
}
