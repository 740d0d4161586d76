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

func folderWith(t *testing.T, files ...string) string {
	t.Helper()
	folder := t.TempDir()
	for _, file := range files {
		path := filepath.Join(folder, file)
		testkit.Must(0, os.MkdirAll(filepath.Dir(path), 0o700))
		testkit.Must(0, os.WriteFile(path, nil, 0o600))
	}
	return folder
}

func TestLocateAndSelect(t *testing.T) {
	folder := folderWith(t, "sets/a.csv", "b.tsp")
	listed := []Case{{Name: "a-3", Path: "a.csv"}, {Name: "b-1", Path: "b.tsp"}, {Name: "c-1", Path: "c"}, {Name: "c-3", Path: "c"}}
	all, missing, err := Locate(listed, folder)
	want := []Case{{Name: "a-3", Path: filepath.Join(folder, "sets", "a.csv")}}
	if diff := cmp.Diff(want, testkit.Must(Select(all, "-3$"))); diff != "" || len(all) != 2 || !slices.Equal(missing, []string{"c"}) || err != nil {
		t.Errorf("found %d cases, not %v (%v): %s", len(all), missing, err, diff)
	}
	for _, pattern := range []string{"c", "("} {
		if _, err := Select(all, pattern); err == nil {
			t.Errorf("%q selected something", pattern)
		}
	}
}

func TestABadFolderIsNamed(t *testing.T) {
	for folder, want := range map[string]string{
		filepath.Join(t.TempDir(), "absent"): "absent",
		folderWith(t, "a/x.csv", "b/x.csv"):  "several files",
	} {
		if _, _, err := Locate([]Case{{Path: "x.csv"}}, folder); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %q", err, want)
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
