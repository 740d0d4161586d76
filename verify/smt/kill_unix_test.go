//go:build unix

package smt

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/minsum/minsum/internal/testkit"
)

// The wrapper's child holds a named pipe open, so its end shows as end of file.
func TestAWrappersChildIsKilledToo(t *testing.T) {
	wrapper := filepath.Join(t.TempDir(), "z3")
	const script = "#!/bin/sh\n(sleep 30; echo survived) > \"$0.pipe\" &\nwait\n"
	if err := errors.Join(syscall.Mkfifo(wrapper+".pipe", 0o600), os.WriteFile(wrapper, []byte(script), 0o700)); err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	heard := make(chan []byte, 1)
	go func() {
		pipe := testkit.Must(os.Open(wrapper + ".pipe")) // waits for the child
		defer pipe.Close()
		cancel()
		heard <- testkit.Must(io.ReadAll(pipe))
	}()
	if _, err := (Solver{Path: wrapper}).Run(ctx, ""); !errors.Is(err, context.Canceled) {
		t.Fatal(err)
	}
	if text := <-heard; len(text) > 0 {
		t.Errorf("the child %s", text)
	}
}
