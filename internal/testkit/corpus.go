package testkit

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

// CorpusCase is one row of testdata/corpus/INDEX.tsv, with whole paths.
type CorpusCase struct{ Instance, Certificate, Verdict, Rule, What string }

// Corpus lists the instance and certificate pairs whose verdicts are known.
func Corpus(tb testing.TB) (cases []CorpusCase) {
	tb.Helper()
	_, source, _, _ := runtime.Caller(0)
	folder := filepath.Join(filepath.Dir(source), "..", "..", "testdata", "corpus")
	_, rows, _ := strings.Cut(string(Must(os.ReadFile(filepath.Join(folder, "INDEX.tsv")))), "\n")
	for row := range strings.Lines(rows) {
		cells := strings.Split(strings.TrimRight(row, "\r\n"), "\t")
		if len(cells) != 5 {
			tb.Fatalf("the corpus row %q does not have five cells", row)
		}
		cases = append(cases, CorpusCase{filepath.Join(folder, cells[0]), filepath.Join(folder, cells[1]), cells[2], cells[3], cells[4]})
	}
	return cases
}
