package cli

import (
	"fmt"
	"sync"

	"github.com/spf13/cobra"

	"github.com/minsum/minsum/internal/report"
)

// withFlags turns the options that a library's text names into flags.
func withFlags(text string) string { return report.WithFlags(text, isFlag) }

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
