package cases

import (
	"bytes"
	"context"
	"fmt"
	"os/exec"
	"time"
)

// Usage is what a process took, from its start to its exit.
type Usage struct {
	// Time is by the wall clock, and Work is that of all its threads on a processor.
	Time, Work time.Duration
	// Memory is the peak resident size in bytes, or 0 where that is unknown.
	Memory int64
}

// Execute runs a program in a folder, or in the current one if that is empty,
// and kills it when the context ends. Any exit code but 0 is an error.
func Execute(ctx context.Context, folder, program string, arguments ...string) (stdout []byte, usage Usage, err error) {
	var stderr bytes.Buffer
	command := exec.CommandContext(ctx, program, arguments...)
	command.Dir, command.Stderr, command.WaitDelay = folder, &stderr, time.Second
	began := time.Now()
	stdout, err = command.Output()
	if usage.Time = time.Since(began); command.ProcessState != nil {
		usage.Work, usage.Memory = command.ProcessState.UserTime()+command.ProcessState.SystemTime(), peakMemory(command.ProcessState)
	}
	if err != nil {
		return stdout, usage, fmt.Errorf("%s: %w: %.2000s%.2000s", command, err, stderr.Bytes(), stdout)
	}
	return stdout, usage, nil
}
