//go:build docs

package layout

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/minsum/minsum/internal/testkit"
)

var (
	fenced = regexp.MustCompile("(?ms)^```(\\w+)\n(.*?)^```")
	recipe = regexp.MustCompile("(?m)^\\|[^|\n]*\\| `(minsum [^`]*)`")
	// ours matches the commands to run. The others are CI's own steps, or need another solver.
	ours      = regexp.MustCompile(`^(minsum|minsum-check|echo|printf|go run) `)
	statedEnd = regexp.MustCompile(`# .*exits with (\d)`)
	namedFile = regexp.MustCompile(`^# (\w+\.py):`)
)

// TestDocs runs the commands of each page in order, among the files that the pages
// assume. A command must exit with 0 unless its comment says otherwise.
func TestDocs(t *testing.T) {
	top, programs := testkit.Must(filepath.Abs("../..")), t.TempDir()
	shell(t, top, 0, "go build -o "+programs+" ./cmd/minsum ./cmd/minsum-check")
	t.Setenv("PATH", programs+string(os.PathListSeparator)+os.Getenv("PATH"))
	for _, page := range append(testkit.Must(filepath.Glob(top+"/docs/*.md")), top+"/README.md") {
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			folder, content := samples(t, top), string(testkit.Must(os.ReadFile(page)))
			for _, block := range fenced.FindAllStringSubmatch(content, -1) {
				switch language, code := block[1], block[2]; {
				case language == "sh":
					runCommands(t, top, folder, code)
				case language == "console": // a transcript of a fault that is found
					command, _, _ := strings.Cut(strings.TrimPrefix(code, "$ "), "\n")
					shell(t, folder, 1, command)
				case language == "go":
					buildProgram(t, top, folder, code)
				case namedFile.MatchString(code):
					write(t, folder, namedFile.FindStringSubmatch(code)[1], code)
				}
			}
			for _, command := range recipe.FindAllStringSubmatch(content, -1) {
				shell(t, folder, 0, command[1])
			}
		})
	}
}

func runCommands(t *testing.T, top, folder, code string) {
	for line := range strings.Lines(strings.ReplaceAll(code, "\\\n", "")) {
		want := 0
		if stated := statedEnd.FindStringSubmatch(line); stated != nil {
			want = testkit.Must(strconv.Atoi(stated[1]))
		}
		if strings.HasPrefix(line, "go run ") {
			shell(t, top, want, line)
		} else if ours.MatchString(line) {
			shell(t, folder, want, line)
		}
	}
}

// buildProgram compiles declarations, and runs bare statements, in a module outside ours.
func buildProgram(t *testing.T, top, folder, code string) {
	name, action := "doc_test.go", "go vet -mod=mod ."
	if !regexp.MustCompile(`(?m)^func `).MatchString(code) {
		name, action, code = "doc.go", "go run -mod=mod .", "func main() {\nctx := context.Background()\n"+code+"}\n"
	}
	source := "package main\n"
	for _, path := range strings.Fields("context fmt log testing . ./spec ./fuzz ./reductions ./solvers") {
		if rest, inside := strings.CutPrefix(path, "."); inside {
			path = module + rest
		}
		if regexp.MustCompile(`(?m)^[^/\n]*\b` + filepath.Base(path) + `\.[A-Z]`).MatchString(code) {
			source += "import " + strconv.Quote(path) + "\n"
		}
	}
	write(t, folder, name, source+code)
	write(t, folder, "go.mod", fmt.Sprintf("module example.com/doc\nrequire %s v0.0.0\nreplace %[1]s => %q\n", module, top))
	shell(t, folder, 0, fmt.Sprintf("cp %q . && %s && rm %s", top+"/go.sum", action, name))
}

func samples(t *testing.T, top string) string {
	folder := t.TempDir()
	if err := os.CopyFS(folder+"/examples", os.DirFS(top+"/examples")); err != nil {
		t.Fatal(err)
	}
	shell(t, folder, 0, `cp examples/stops.csv data.csv && head -9 data.csv | tee points.csv >small.csv &&
		cp examples/kit/primal_dual.py solver.py && cp examples/kit/max_cut.py reduction.py &&
		minsum solve small.csv -k 3 --penalty 40 --certificate proof.json --labels labels.csv --instance instance.json`)
	book := excelize.NewFile()
	for row := range 61 {
		cells := []string{"island", "bill", "mass"}
		if row > 0 {
			cells = []string{[]string{"north", "south", "west"}[row%3], strconv.Itoa(30 + 10*(row%3) + row%4), strconv.Itoa(3000 + 900*(row%3) + 17*(row%7))}
		}
		if err := book.SetSheetRow("Sheet1", "A"+strconv.Itoa(row+1), &cells); err != nil {
			t.Fatal(err)
		}
	}
	content := testkit.Must(book.WriteToBuffer()).String()
	write(t, folder, "data.xlsx", content)
	write(t, folder, "penguins.xlsx", content)
	write(t, folder, "new.csv", "island,bill,mass\nnorth,31,3050\nwest,52,4800\n")
	return folder
}

func write(t *testing.T, folder, name, content string) {
	t.Helper()
	if err := os.WriteFile(filepath.Join(folder, name), []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
}

func shell(t *testing.T, folder string, want int, command string) {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), "bash", "-o", "pipefail", "-c", command)
	cmd.Dir = folder
	if output, _ := cmd.CombinedOutput(); cmd.ProcessState.ExitCode() != want {
		t.Errorf("%s\nexits with %d, not %d:\n%.2000s", command, cmd.ProcessState.ExitCode(), want, output)
	}
}
