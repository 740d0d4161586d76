package main

import (
	"bytes"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/minsum/minsum/internal/binding"
	"github.com/minsum/minsum/internal/prepare"
	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
)

// lineLimit keeps all that a verdict rests on readable in one sitting.
const lineLimit = 4000

func TestMain(m *testing.M) {
	if os.Getenv("RUN_AS_MINSUM_CHECK") != "" {
		main()
	}
	os.Exit(m.Run())
}

func run(t *testing.T, args ...string) (code int, output string) {
	t.Helper()
	command := exec.CommandContext(t.Context(), os.Args[0], args...)
	command.Env = append(os.Environ(), "RUN_AS_MINSUM_CHECK=1")
	printed, err := command.CombinedOutput()
	if _, exited := errors.AsType[*exec.ExitError](err); err != nil && !exited {
		t.Fatal(err)
	}
	return command.ProcessState.ExitCode(), string(printed)
}

var codes = map[string]int{"accepted": accepted, "rejected": rejected, "unreadable": unreadable}

func TestCorpus(t *testing.T) {
	cases := testkit.Corpus(t)
	if len(cases) < 200 {
		t.Errorf("the corpus has only %d cases", len(cases))
	}
	for _, c := range cases {
		code, verdict := check(c.Instance, c.Certificate)
		if want, known := codes[c.Verdict]; !known || code != want || code == rejected && !strings.HasPrefix(verdict, "rejected: "+c.Rule+": ") {
			t.Errorf("%+v: got %s", c, verdict)
		}
	}
}

func TestCorpusCoversEveryRule(t *testing.T) {
	covered := map[[2]string]bool{}
	for _, c := range testkit.Corpus(t) {
		covered[[2]string{c.Rule, c.Verdict}] = true
	}
	rules := 0
	for _, path := range linkedFiles(t) {
		for _, match := range regexp.MustCompile(`reject\("([a-z-]+)"`).FindAllSubmatch(testkit.Must(os.ReadFile(path)), -1) {
			// The rules before it imply "ratio", so no file can break that one.
			if rule := string(match[1]); rule != "ratio" && (!covered[[2]string{rule, "accepted"}] || !covered[[2]string{rule, "rejected"}]) {
				t.Errorf("the rule %q lacks an accepted or a rejected case", rule)
			}
			rules++
		}
	}
	if rules == 0 {
		t.Error("found no rules")
	}
}

// linkedFiles lists the source of every package outside the standard library
// that this program links, for all platforms.
func linkedFiles(t *testing.T) (paths []string) {
	t.Helper()
	const each = `{{if not .Standard}}{{if .Module.Main}}{{.Dir}}{{else}}foreign {{.ImportPath}}{{end}}{{"\n"}}{{end}}`
	for line := range strings.Lines(string(testkit.Must(exec.CommandContext(t.Context(), "go", "list", "-deps", "-f", each).Output()))) {
		if strings.HasPrefix(line, "foreign") {
			t.Errorf("it links the %s", line)
		}
		for _, pattern := range []string{"*.go", "*.s"} {
			for _, path := range testkit.Must(filepath.Glob(filepath.Join(strings.TrimSpace(line), pattern))) {
				if !strings.HasSuffix(path, "_test.go") {
					paths = append(paths, path)
				}
			}
		}
	}
	return paths
}

func TestAllThatItLinksIsShort(t *testing.T) {
	lines := 0
	for _, path := range linkedFiles(t) {
		lines += bytes.Count(testkit.Must(os.ReadFile(path)), []byte("\n"))
	}
	if t.Logf("%d lines", lines); lines > lineLimit || lines < 1000 {
		t.Errorf("it links %d lines, and the limit is %d", lines, lineLimit)
	}
}

func TestExitCodes(t *testing.T) {
	tried := map[string]bool{}
	for _, c := range testkit.Corpus(t) {
		if tried[c.Verdict] {
			continue
		}
		tried[c.Verdict] = true
		if code, output := run(t, c.Instance, "--time-limit", "60", c.Certificate); code != codes[c.Verdict] || !strings.HasPrefix(output, c.Verdict) {
			t.Errorf("%+v: exit code %d: %s", c, code, output)
		}
	}
	for _, args := range [][]string{nil, {"-h"}, {"a"}, {"absent", "absent"}, {"a", "b", "c"}, {"a", "b", "--time-limit", "0"}} {
		if code, output := run(t, args...); code != unreadable {
			t.Errorf("%q: exit code %d: %s", args, code, output)
		}
	}
}

func TestTimeLimitGivesNoVerdict(t *testing.T) {
	points := make([][]int64, spec.MaxObjects)
	for i := range points {
		points[i] = []int64{int64(i)}
	}
	in := testkit.Must(spec.New(testkit.Must(spec.Points(points, spec.Euclidean)), 1, spec.Uniform(len(points), 1), 0))
	var instance, certificate bytes.Buffer
	testkit.Must(0, prepare.WriteIntegerInstance(&instance, in))
	claims := &spec.Certificate{Instance: in.Hash(), Labels: make([]int, in.N())}
	testkit.Must(0, binding.NewDocument(prepare.NewDataset(in), claims).Write(&certificate))
	paths := []string{filepath.Join(t.TempDir(), "instance"), filepath.Join(t.TempDir(), "certificate")}
	testkit.Must(0, errors.Join(os.WriteFile(paths[0], instance.Bytes(), 0o600), os.WriteFile(paths[1], certificate.Bytes(), 0o600)))
	if code, output := run(t, "--time-limit=20ms", paths[0], paths[1]); code != undecided {
		t.Errorf("exit code %d: %s", code, output)
	}
}
