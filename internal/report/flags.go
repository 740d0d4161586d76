package report

import (
	"regexp"
	"strings"
)

// optionPattern matches an option as the library names it. It matches quoted
// text too, which is the user's, so as to pass over it.
var optionPattern = regexp.MustCompile(`"(?:[^"\\\n]|\\.)*"|` + "`([a-z][a-z0-9_]*)(?:=([^`\\s]+))?`")

// WithFlags turns the options that a text names into the command's flags.
func WithFlags(text string, isFlag func(name string) bool) string {
	return optionPattern.ReplaceAllStringFunc(text, func(match string) string {
		parts := optionPattern.FindStringSubmatch(match)
		flag := strings.ReplaceAll(parts[1], "_", "-")
		if flag == "" || !isFlag(flag) {
			return match
		}
		return strings.TrimSpace(strings.Repeat("-", min(len(flag), 2)) + flag + " " + parts[2])
	})
}
