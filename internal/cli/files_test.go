package cli

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/spf13/cobra"
)

func writing(text string, failure error) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return errors.Join(err, failure)
	}
}

func TestFailedWriteKeepsTheOldFile(t *testing.T) {
	path := tempFile(t, "out", "old")
	if err := writeFile(path, writing(strings.Repeat("new", 1e4), io.ErrShortWrite)); !errors.Is(err, io.ErrShortWrite) {
		t.Fatalf("got %v, want the writer's error", err)
	}
	if entries, _ := os.ReadDir(filepath.Dir(path)); len(entries) != 1 || fileContent(t, path) != "old" {
		t.Errorf("the folder holds %v, and the file %.20q", entries, fileContent(t, path))
	}
}

func TestWriteFollowsLinksAndKeepsPermissions(t *testing.T) {
	path := tempFile(t, "out", "old")
	before, _ := os.Stat(path)
	if err := os.Symlink(path, path+".link"); err != nil {
		t.Skip("no symbolic links here:", err)
	}
	if err := writeFile(path+".link", writing("new", nil)); err != nil {
		t.Fatal(err)
	}
	if after, _ := os.Stat(path); fileContent(t, path) != "new" || after.Mode() != before.Mode() {
		t.Errorf("the target holds %q with mode %v", fileContent(t, path), after.Mode())
	}
}

func TestCheckOutputs(t *testing.T) {
	input := tempFile(t, "in.csv", "1")
	folder := filepath.Dir(input)
	fresh, link := filepath.Join(folder, "new"), filepath.Join(folder, "link")
	if err := os.Link(input, link); err != nil {
		t.Fatal(err)
	}
	for want, outputs := range map[string][]string{
		"overwrite the input": {link},
		"two outputs":         {fresh, folder + "/./new"},
		"it is a folder":      {folder},
		"cannot write":        {filepath.Join(folder, "missing", "out")},
		"needs a file name":   {"-"},
	} {
		if err := checkOutputs([]string{input}, outputs...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gave %v, want %q", outputs, err, want)
		}
	}
	if err := checkOutputs([]string{input}, "", fresh, "", os.DevNull); err != nil {
		t.Error(err)
	}
	if entries, _ := os.ReadDir(folder); len(entries) != 2 {
		t.Errorf("checking left files behind: %v", entries)
	}
}

func TestReadInputNamesAMissingFile(t *testing.T) {
	_, err := readInput(&cobra.Command{}, "absent.csv", func(io.Reader, string) (int, error) { return 0, nil })
	if err == nil || !strings.Contains(err.Error(), "cannot read absent.csv") {
		t.Errorf("got %v", err)
	}
}
