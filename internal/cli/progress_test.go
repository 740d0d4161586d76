package cli

import (
	"strings"
	"testing"
)

// screen passes on each write to a terminal.
type screen chan string

func (s screen) Write(p []byte) (int, error) {
	s <- string(p)
	return len(p), nil
}

func TestProgressIsDrawnAndErased(t *testing.T) {
	terminal := make(screen, 1000)
	status := &progress{text: "searching"}
	status.drawOn(terminal)
	for !strings.Contains(<-terminal, "searching") {
		continue
	}
	status.stop()
	close(terminal)
	last := "nothing"
	for last = range terminal {
		continue
	}
	if strings.Trim(strings.ReplaceAll(last, "\x1b[2K", ""), " \r") != "" {
		t.Errorf("the last write was %q", last)
	}
}
