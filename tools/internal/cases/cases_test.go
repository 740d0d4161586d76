package cases

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/minsum/minsum/internal/testkit"
)

const header = "name\tfile\toptions\tbest_known\ttarget_gap_percent\tremark\n"

func table(t *testing.T, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "cases.tsv")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestReadAndSelect(t *testing.T) {
	path := table(t, header+"a-3\tsets/a.csv\t-k 3  --penalty 5\t1.5\t0.1\tslow\nb-1\tb.tsp\t\t7\t0\t\n")
	all := testkit.Must(Read(path))
	want := []Case{{"a-3", filepath.Join(filepath.Dir(path), "data", "sets", "a.csv"), []string{"-k", "3", "--penalty", "5"}, 1.5, 0.1}}
	if diff := cmp.Diff(want, testkit.Must(Select(all, "-3$"))); diff != "" || len(all) != 2 {
		t.Errorf("read %d cases: %s", len(all), diff)
	}
	for _, pattern := range []string{"c", "("} {
		if _, err := Select(all, pattern); err == nil {
			t.Errorf("%q selected something", pattern)
		}
	}
}

func TestABadTableNamesThePlace(t *testing.T) {
	for content, want := range map[string]string{
		"":                              "header",
		"name\tfile\n":                  "header",
		header + "a\tb\n":               "line 2",
		header + "a\tb\t\tcheap\t0\t\n": "best_known of a",
		header + "a\tb\t\t1\t1%\t\n":    "target_gap_percent of a",
	} {
		_, err := Read(table(t, content))
		if message := fmt.Sprint(err); !strings.Contains(message, "cases.tsv") || !strings.Contains(message, want) {
			t.Errorf("%q: got %v, want %q", content, err, want)
		}
	}
}

// mockVerdict makes the test binary act as a minsum whose verify prints that
// text, or rejects if it is empty.
const mockVerdict = "MINSUM_MOCK_VERDICT"

func TestMain(m *testing.M) {
	verdict, mocking := os.LookupEnv(mockVerdict)
	switch {
	case !mocking:
		os.Exit(m.Run())
	case os.Args[1] == "solve":
		fmt.Print(`{"cost": 5, "status": "optimal"}`)
		if os.WriteFile(os.Args[slices.Index(os.Args, "--certificate")+1], []byte("proof"), 0o600) != nil {
			os.Exit(2)
		}
	case verdict == "":
		os.Exit(1)
	default:
		fmt.Print(verdict)
	}
}

func TestOnlyAVerifiedClaimIsAResult(t *testing.T) {
	minsum := Minsum(testkit.Must(os.Executable()))
	for verdict, want := range map[string]string{"": "exit status 1", "fine": "output of minsum verify", `{"cost": 5}`: "but verify printed"} {
		t.Setenv(mockVerdict, verdict)
		if _, err := minsum.SolveAndVerify(t.Context(), Case{}); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%q: got %v, want %q", verdict, err, want)
		}
	}
	t.Setenv(mockVerdict, `{"cost": 5, "status": "optimal"}`)
	result, err := minsum.SolveAndVerify(t.Context(), Case{})
	if err != nil || !result.Optimal() || result.Cost != 5 || result.CertificateBytes != 5 || result.Verify.Time == 0 {
		t.Errorf("got %+v, %v", result, err)
	}
}
