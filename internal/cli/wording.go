package cli

import (
	"fmt"
	"regexp"
	"strings"
	"sync"

	"github.com/spf13/cobra"
)

// optionPattern matches an option as the library names it. It matches quoted
// text too, which is the user's, so as to pass over it.
var optionPattern = regexp.MustCompile(`"(?:[^"\\\n]|\\.)*"|` + "`([a-z][a-z0-9_]*)(?:=([^`\\s]+))?`")

// withFlags turns the options that a library's text names into flags.
func withFlags(text string) string {
	return optionPattern.ReplaceAllStringFunc(text, func(match string) string {
		parts := optionPattern.FindStringSubmatch(match)
		flag := strings.ReplaceAll(parts[1], "_", "-")
		if flag == "" || !isFlag(flag) {
			return match
		}
		return strings.TrimSpace(strings.Repeat("-", min(len(flag), 2)) + flag + " " + parts[2])
	})
}

var everyCommand struct {
	once sync.Once
	list []*cobra.Command
}

func isFlag(name string) bool {
	everyCommand.once.Do(func() { everyCommand.list = commands() })
	for _, cmd := range everyCommand.list {
		if cmd.Flags().Lookup(name) != nil {
			return true
		}
	}
	return false
}

func printNotes(cmd *cobra.Command, notes ...string) {
	for _, note := range notes {
		fmt.Fprintln(cmd.ErrOrStderr(), "note:", printable(withFlags(note)))
	}
}

func allWithFlags(texts []string) (changed []string) {
	for _, text := range texts {
		changed = append(changed, withFlags(text))
	}
	return changed
}
