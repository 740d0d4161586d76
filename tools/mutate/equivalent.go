package main

import (
	"fmt"
	"os"
	"strings"
)

// readEquivalent returns the names in the list of equivalent mutants. One or
// more names, a line each, are followed by an indented reason.
func readEquivalent(path string) (map[string]bool, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	names, unexplained := map[string]bool{}, ""
	for line := range strings.Lines(string(text) + "\n\n") {
		name := strings.TrimSpace(line)
		switch {
		case name == "" && unexplained != "":
			return nil, fmt.Errorf("%s: no indented reason follows %q", path, unexplained)
		case name == "" || line[0] == '#':
		case line[0] == ' ' || line[0] == '\t':
			unexplained = ""
		default:
			names[name], unexplained = true, name
		}
	}
	return names, nil
}
