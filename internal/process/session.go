package process

import (
	"cmp"
	"context"
	"errors"
	"sync"
)

// Session keeps one command running, which answers each line with a line.
type Session struct {
	line    string
	lock    sync.Mutex
	running *process
}

// NewSession starts nothing yet.
func NewSession(line string) *Session { return &Session{line: line} }

var (
	errEnded   = errors.New("the command ended, but it must go on reading lines")
	errUnasked = errors.New("the command printed more than one line for a request")
)

// Ask sends one line, given with its line break, and returns the next line that
// is not blank. Any error ends the command, and the next call starts it anew.
func (s *Session) Ask(ctx context.Context, request []byte) (Output, error) {
	s.lock.Lock()
	defer s.lock.Unlock()
	if s.running == nil {
		started, err := launch(shellCommand(s.line), outputLimit(request), false)
		if err != nil {
			return Output{}, err
		}
		s.running = started
	} else if extra := s.running.stdout.takeLine(); extra != nil {
		s.stop()
		return Output{Stdout: extra}, errUnasked
	}
	p := s.running
	p.stdout.allow(outputLimit(request))
	go func() { _, _ = p.stdin.Write(request) }() // a command that cannot take it gives no answer
	for over := false; ; {
		if line := p.stdout.takeLine(); line != nil {
			return Output{Stdout: line, Stderr: p.stderr.take()}, nil
		}
		if over {
			s.running = nil
			output, err := p.finish(ctx)
			return output, cmp.Or(err, errEnded)
		}
		select {
		case <-p.stdout.grown:
		case <-p.ended:
			over = true
		case <-ctx.Done():
			s.running = nil
			return p.finish(ctx)
		}
	}
}

// Close ends the command's processes. A later [Session.Ask] starts it anew.
func (s *Session) Close() {
	s.lock.Lock()
	defer s.lock.Unlock()
	s.stop()
}

func (s *Session) stop() {
	if s.running != nil {
		s.running.endAll()
		<-s.running.ended
		s.running = nil
	}
}
