package main

import (
	"context"
	"encoding/json"
	"fmt"
	"go/parser"
	"go/token"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
)

// choiceVariable is the environment variable that switches one mutant on.
const choiceVariable = "MINSUM_MUTANT"

// blame finds the mutant in a compiler error, by way of its //line directive.
var blame = regexp.MustCompile(`mutant-(\d+)\.go:\d+`)

// weave writes an overlay of the package that holds all mutants at once, since
// a build takes far longer than the tests. It leaves out, and returns by
// number, those that do not compile.
func weave(ctx context.Context, scratch, folder string, mutants []mutant) (overlay string, broken map[int]bool, err error) {
	broken = map[int]bool{}
	for {
		files, err := wovenFiles(mutants, broken)
		if err != nil {
			return "", nil, err
		}
		if overlay, err = writeOverlay(scratch, files); err != nil {
			return "", nil, err
		}
		build := exec.CommandContext(ctx, "go", "build", "-gcflags=-e", "-overlay", overlay, "-o", os.DevNull)
		build.Dir = folder
		output, err := build.CombinedOutput()
		if err == nil {
			return overlay, broken, nil
		}
		known := len(broken)
		for _, match := range blame.FindAllSubmatch(output, -1) {
			number, _ := strconv.Atoi(string(match[1]))
			broken[number] = true
		}
		if len(broken) == known {
			return "", nil, fmt.Errorf("building %s: %w\n%s", folder, err, output)
		}
	}
}

// wovenFiles starts each function with a detour to each of its changed bodies.
func wovenFiles(mutants []mutant, broken map[int]bool) (map[string][]byte, error) {
	header, err := parser.ParseFile(token.NewFileSet(), mutants[0].path, nil, parser.PackageClauseOnly)
	if err != nil {
		return nil, err
	}
	files := map[string][]byte{
		filepath.Join(filepath.Dir(mutants[0].path), "chosen_mutant.go"): fmt.Appendf(nil,
			"package %s\nimport \"os\"\nvar chosenMutant = os.Getenv(%q)\n", header.Name, choiceVariable),
	}
	// Going backward keeps the offsets of the remaining mutants valid.
	for number, m := range slices.Backward(mutants) {
		if broken[number] {
			continue
		}
		if files[m.path] == nil {
			if files[m.path], err = os.ReadFile(m.path); err != nil {
				return nil, err
			}
		}
		call := fmt.Sprintf("return func() %s %s()", m.results, m.body)
		if m.results == "" {
			call = fmt.Sprintf("func() %s(); return", m.body)
		}
		detour := fmt.Appendf(nil, "\n//line mutant-%d.go:1\nif chosenMutant == \"%[1]d\" { %s }\n//line %s:1\n", number, call, filepath.Base(m.path))
		files[m.path] = slices.Insert(files[m.path], m.entry, detour...)
	}
	return files, nil
}

func writeOverlay(scratch string, files map[string][]byte) (string, error) {
	replace := map[string]string{}
	for path, source := range files {
		original, err := filepath.Abs(path)
		if err != nil {
			return "", err
		}
		replace[original] = filepath.Join(scratch, filepath.Base(path))
		if err := os.WriteFile(replace[original], source, 0o600); err != nil {
			return "", err
		}
	}
	text, err := json.Marshal(struct{ Replace map[string]string }{replace})
	if err != nil {
		return "", err
	}
	path := filepath.Join(scratch, "overlay.json")
	return path, os.WriteFile(path, text, 0o600)
}
