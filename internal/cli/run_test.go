package cli

import (
	"context"
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// outcome is what one in-process run of the command line left behind.
type outcome struct {
	args           []string
	code           int
	stdout, stderr string
}

func run(t *testing.T, args ...string) outcome {
	t.Helper()
	return runWith(t.Context(), "", args...)
}

func runWith(ctx context.Context, stdin string, args ...string) outcome {
	var stdout, stderr strings.Builder
	code := Run(ctx, args, strings.NewReader(stdin), &stdout, &stderr)
	return outcome{args, code, stdout.String(), stderr.String()}
}

// expect requires the exit code, and each phrase on stdout or stderr.
func (o outcome) expect(t *testing.T, code int, phrases ...string) outcome {
	t.Helper()
	if o.code != code {
		t.Fatalf("minsum %q exited with %d, want %d\n%s%s", o.args, o.code, code, o.stdout, o.stderr)
	}
	for _, phrase := range phrases {
		if !strings.Contains(o.stdout+o.stderr, phrase) {
			t.Errorf("minsum %q did not print %q\n%s%s", o.args, phrase, o.stdout, o.stderr)
		}
	}
	return o
}

// argumentsOf splits a printed command as a shell would, and drops the program.
func argumentsOf(line string) (words []string) {
	for _, word := range regexp.MustCompile(`(?:'[^']*'|\\'|[^ '])+`).FindAllString(line, -1)[1:] {
		words = append(words, strings.NewReplacer(`\'`, "'", "'", "").Replace(word))
	}
	return words
}

// decodeJSON requires stdout to be one JSON value.
func decodeJSON[T any](t *testing.T, o outcome) T {
	t.Helper()
	var value T
	if err := json.Unmarshal([]byte(o.stdout), &value); err != nil {
		t.Fatalf("minsum %q: %v\n%s%s", o.args, err, o.stdout, o.stderr)
	}
	return value
}

// tempFile writes a file in a new temporary folder, and returns its path.
func tempFile(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func fileContent(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}
