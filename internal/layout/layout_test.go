// Package layout holds the tests of the repository's own structure.
package layout

import (
	"bytes"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"
)

const module = "github.com/minsum/minsum"

// layer is a folder with its sub-folders, less those that are layers themselves.
type layer struct {
	folder       string
	mayImport    []string
	standardOnly bool
}

// layers lists a sub-folder before its parent.
var layers = []layer{
	{folder: "spec/exactfile", mayImport: []string{"spec"}, standardOnly: true},
	{folder: "spec", standardOnly: true},
	{folder: "verify/smt", mayImport: []string{"spec", "internal"}},
	{folder: "verify", mayImport: []string{"spec"}, standardOnly: true},
	{folder: "solvers", mayImport: []string{"spec"}},
	{folder: "reductions", mayImport: []string{"spec", "verify", "verify/smt"}},
	{folder: "fuzz", mayImport: []string{"spec", "verify", "verify/smt", "solvers", "reductions", "internal"}},
	{folder: "audit", mayImport: []string{"spec", "verify", "verify/smt", "solvers", "reductions", "fuzz"}},
	{folder: "cmd/minsum-check", mayImport: []string{"spec", "spec/exactfile", "verify"}, standardOnly: true},
	{folder: "cmd/minsum", mayImport: []string{"internal/cli"}},
	// The command may name instances, but solves and checks only through the root, or internal/parts.
	{folder: "internal/cli", mayImport: []string{root, "spec", "fuzz", "audit", "reductions", "internal"}},
	{folder: "internal", mayImport: []string{"spec", "spec/exactfile", "verify", "verify/smt", "solvers", "fuzz", "reductions"}},
	{folder: root, mayImport: []string{"spec", "verify", "verify/smt", "solvers", "internal"}},
}

const root = "."

func layerOf(folder string) (layer, bool) {
	for _, l := range layers {
		if strings.HasPrefix(folder+"/", l.folder+"/") {
			return l, true
		}
	}
	return layer{}, false
}

func (l layer) allows(imported string) bool {
	inside, ours := strings.CutPrefix(imported, module)
	if !ours {
		host, _, _ := strings.Cut(imported, "/")
		return imported != "C" && (!l.standardOnly || !strings.Contains(host, "."))
	}
	other, found := layerOf(path.Clean("." + inside))
	return found && (other.folder == l.folder || slices.Contains(l.mayImport, other.folder))
}

// inspect returns the forbidden imports, and the lines in each layer. It reads
// files for every platform, and leaves out tests.
func inspect(t *testing.T, tree fs.FS) (forbidden []string, lines map[string]int) {
	t.Helper()
	lines = map[string]int{}
	err := fs.WalkDir(tree, ".", func(name string, _ fs.DirEntry, err error) error {
		l, found := layerOf(path.Dir(name))
		if err != nil || !found || path.Ext(name) != ".go" || strings.HasSuffix(name, "_test.go") {
			return err
		}
		source, err := fs.ReadFile(tree, name)
		if err != nil {
			return err
		}
		lines[l.folder] += bytes.Count(source, []byte("\n"))
		file, err := parser.ParseFile(token.NewFileSet(), name, source, parser.ImportsOnly)
		if err != nil {
			return err
		}
		for _, spec := range file.Imports {
			if imported, _ := strconv.Unquote(spec.Path.Value); !l.allows(imported) {
				forbidden = append(forbidden, name+" imports "+imported)
			}
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return forbidden, lines
}

func TestImportRules(t *testing.T) {
	forbidden, lines := inspect(t, os.DirFS("../.."))
	for _, violation := range forbidden {
		t.Error(violation)
	}
	if lines["spec"] == 0 {
		t.Error("found no source files")
	}
}

func TestTheRootHoldsOnlyTheVerbs(t *testing.T) {
	tree := os.DirFS("../..")
	_, lines := inspect(t, tree)
	files, _ := fs.Glob(tree, "*.go")
	files = slices.DeleteFunc(files, func(name string) bool { return strings.HasSuffix(name, "_test.go") })
	if len(files) > 14 || lines[root] > 1800 || lines[root] == 0 {
		t.Errorf("the root has %d lines in %q; move policy and wording to internal", lines[root], files)
	}
}

func TestInspectFindsViolations(t *testing.T) {
	importing := func(name string) *fstest.MapFile {
		return &fstest.MapFile{Data: []byte("package p\nimport " + strconv.Quote(name) + "\n")}
	}
	forbidden, lines := inspect(t, fstest.MapFS{
		"solvers/pd/a.go":   importing(module + "/verify"),
		"solvers/b.go":      importing(module + "/solvers/pd"),
		"verify/a.go":       importing(module + "/solvers/pd"),
		"verify/b.go":       importing("gonum.org/v1/gonum/mat"),
		"verify/c.go":       importing(module + "/internal/prepare"),
		"verify/a_test.go":  importing(module + "/solvers"),
		"a.go":              importing(module + "/fuzz"),
		"internal/cli/a.go": importing(module),
		"internal/cli/b.go": importing(module + "/solvers"),
		"verify/smt/a.go":   importing(module + "/spec"),
	})
	if len(forbidden) != 6 || lines["verify"] != 6 {
		t.Errorf("found %q and %d checker lines, want 6 violations and 6 lines", forbidden, lines["verify"])
	}
}
