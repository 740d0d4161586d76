//go:build unix

package process

import (
	"os/exec"
	"regexp"
	"strings"
	"syscall"
)

func attributes(ownGroup bool) *syscall.SysProcAttr { return &syscall.SysProcAttr{Setpgid: ownGroup} }

func shellCommand(line string) *exec.Cmd {
	cmd := exec.Command("sh", "-c", line)
	cmd.SysProcAttr = attributes(true)
	return cmd
}

func start(cmd *exec.Cmd) (endAll func(), err error) {
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	group := cmd.Process.Pid
	return func() {
		// Each fails only if nothing is left to end. The second reaches a
		// command that replaced the shell and then changed its group.
		_ = syscall.Kill(-group, syscall.SIGKILL)
		_ = cmd.Process.Kill()
	}, nil
}

func isNotFound(exitCode int) bool { return exitCode == 126 || exitCode == 127 }

var plainWord = regexp.MustCompile(`^[\w./,:+-]+$`)

// Quote writes a word so that the shell reads it back unchanged.
func Quote(word string) string {
	if plainWord.MatchString(word) {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}

// Echo returns a command that prints one line of JSON.
func Echo(json string) string { return "echo " + Quote(json) }
