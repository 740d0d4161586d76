//go:build unix

package smt

import (
	"os/exec"
	"syscall"
)

// killChildrenToo makes the end of the context kill a whole process group.
func killChildrenToo(command *exec.Cmd) {
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	command.Cancel = func() error { return syscall.Kill(-command.Process.Pid, syscall.SIGKILL) }
}
