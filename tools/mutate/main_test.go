package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/minsum/minsum/internal/testkit"
)

func folderWith(t *testing.T, files map[string]string) string {
	t.Helper()
	folder := t.TempDir()
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return folder
}

func TestMutantsCoverConditionsAndStatementsButNotMessages(t *testing.T) {
	folder := folderWith(t, map[string]string{"p.go": `package p
func f(a, b int, ok bool) error {
	if a == b || !ok { return reject(a + 1) }
	a -= min(b, 2)
	return nil
}`})
	var names []string
	for _, m := range testkit.Must(mutantsIn(folder, regexp.MustCompile(""))) {
		names = append(names, strings.TrimPrefix(m.name, "p.go f: "))
	}
	want := []string{
		"a -= min(b, 2) => removed", "a == b || !ok => false", "a == b => false", "!ok => false", "a == b => a != b", "!ok => ok",
		"a -= min(b, 2) => a += min(b, 2)", "a -= min(b, 2) => a = min(b, 2)", "min(b, 2) => max(b, 2)", "min(b, 2) => min(b, (2+1))",
	}
	if diff := cmp.Diff(want, names); diff != "" {
		t.Error(diff)
	}
}

func TestASurvivorFailsTheRunUnlessExplained(t *testing.T) {
	const same, different = "p.go larger: a > b => a >= b\n", "p.go larger: a > b => a <= b\n"
	folder := folderWith(t, map[string]string{
		"go.mod":    "module p\n",
		"p.go":      "package p\nfunc larger(a, b int) int { if a > b { return a }; return b }\nfunc greet(s *string) { *s = \"hi \" + *s }",
		"p_test.go": "package p\nimport \"testing\"\nfunc TestLarger(t *testing.T) { if larger(2, 1) != 2 { t.Fail() } }",
		"empty":     "", "explained": same + "\tEqual values.\n", "bare": same, "stale": different + "\tWrong.\n",
	})
	for _, test := range []struct {
		list, only, want string
		passes           bool
	}{
		{"empty", ">=", "0 equivalent, 1 survived", false},
		{"explained", "=> a", "1 killed, 0 timed out, 0 did not compile, 1 equivalent, 0 survived", true},
		{"empty", "greet", "0 killed, 0 timed out, 1 did not compile, 0 equivalent, 1 survived", false},
		{"stale", "<=", "but killed or gone", false},
		{"bare", "", "no indented reason", false},
	} {
		var out strings.Builder
		err := run(t.Context(), options{
			folder: folder, tests: folder, equivalent: filepath.Join(folder, test.list), only: test.only, patience: time.Minute,
		}, &out)
		if err != nil {
			out.WriteString(err.Error())
		}
		if (err == nil) != test.passes || !strings.Contains(out.String(), test.want) {
			t.Errorf("with the list %q, got:\n%s", test.list, &out)
		}
	}
}
