package process

import (
	"bytes"
	"crypto/rand"
	"sync"
)

// endMark is written to a pipe after all that a finished command wrote. The end
// of the pipe itself may never come, as a detached process can hold it open.
var endMark = []byte(rand.Text())

// stream collects one output of a command.
type stream struct {
	pipe
	// grown is signalled when more has come, and done is closed when nothing will.
	grown, done chan struct{}
	flooded     bool // read it only after done

	lock    sync.Mutex
	kept    []byte
	limit   int
	scanned int // the start of kept that has no line break
}

// follow keeps up to limit bytes. Past that it calls full and stops, or else
// keeps the end of the stream if full is nil.
func follow(p pipe, limit int, full func()) *stream {
	s := &stream{pipe: p, limit: limit, grown: make(chan struct{}, 1), done: make(chan struct{})}
	go func() {
		defer close(s.done)
		for chunk := make([]byte, 32<<10); ; {
			n, err := s.reader.Read(chunk)
			if over := s.add(chunk[:n], full == nil); s.flooded {
				full()
				return
			} else if over || err != nil {
				return
			}
			select {
			case s.grown <- struct{}{}:
			default:
			}
		}
	}()
	return s
}

// add reports whether the end mark has come.
func (s *stream) add(chunk []byte, keepEnd bool) (over bool) {
	s.lock.Lock()
	defer s.lock.Unlock()
	from := max(0, len(s.kept)-len(endMark))
	s.kept = append(s.kept, chunk...)
	if at := bytes.Index(s.kept[from:], endMark); at >= 0 {
		s.kept, over = s.kept[:from+at], true
	}
	if excess := len(s.kept) - s.limit; excess > 0 && keepEnd {
		s.kept = append(s.kept[:0], s.kept[excess:]...)
	} else if excess > 0 {
		s.flooded = true
	}
	return over
}

// drain waits for what is in the pipe now.
func (s *stream) drain() {
	// After a flood nobody reads, and only closing the pipe ends this write.
	go func() { _, _ = s.writer.Write(endMark) }()
	<-s.done
}

func (s *stream) take() []byte {
	s.lock.Lock()
	defer s.lock.Unlock()
	taken := s.kept
	s.kept, s.scanned = nil, 0
	return taken
}

// takeLine returns the next whole line that is not blank, or nil.
func (s *stream) takeLine() []byte {
	s.lock.Lock()
	defer s.lock.Unlock()
	for {
		length := bytes.IndexByte(s.kept[s.scanned:], '\n')
		if length < 0 {
			s.scanned = len(s.kept)
			return nil
		}
		line := bytes.TrimSpace(s.kept[:s.scanned+length])
		if s.kept, s.scanned = s.kept[s.scanned+length+1:], 0; len(line) > 0 {
			return line
		}
	}
}

func (s *stream) allow(limit int) {
	s.lock.Lock()
	defer s.lock.Unlock()
	s.limit = limit
}
