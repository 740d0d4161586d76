package cli

import (
	"path/filepath"
	"slices"
	"testing"

	"github.com/minsum/minsum"
)

func TestLikeKeepsTheNumbersAndListsWhatMoved(t *testing.T) {
	earlier := tempFile(t, "may.csv", "name,cluster,margin\na,2,1\n'=b,2,1\nc,0,1\nd,0,1\ngone,1,1\ne,1,1\nf,1,1\ng,1,1\n")
	june := tempFile(t, "june.csv", "name,x\nf,200\nnew,102\ng,2\nd,100\nc,101\n=b,0\na,1\ne,201\n")
	for _, algorithm := range []string{"auto", "star"} {
		flags := []string{"-k", "3", "--penalty", "90", "--like", earlier, "--algorithm", algorithm}
		if got, _ := solveAndVerify(t, june, flags...); !slices.Equal(got.Labels, []int{1, 0, 2, 0, 0, 2, 2, 1}) {
			t.Errorf("%s: got %v", algorithm, got.Labels)
		}
		solve := append([]string{"solve", june}, flags...)
		run(t, solve...).expect(t, exitDone, "1: g (1→2)", "New          1 row")
		if got := decodeJSON[struct{ Moved []minsum.Move }](t, run(t, append(solve, "--json")...)).Moved; !slices.Equal(got, []minsum.Move{{Row: 2, Name: "g", From: 1, To: 2}}) {
			t.Errorf("%s: got %v", algorithm, got)
		}
	}
}

func TestLikeGoesByPositionOnlyForAsManyRows(t *testing.T) {
	earlier := filepath.Join(t.TempDir(), "labels.csv")
	solve := func(content string, flags ...string) outcome {
		return run(t, append([]string{"solve", tempFile(t, "data.csv", content), "-k", "2", "--penalty", "90"}, flags...)...)
	}
	solve("x\n0\n1\n50\n51\n", "--labels", earlier).expect(t, exitDone)
	solve("x\n70\n71\n2\n3\n", "--like", earlier).expect(t, exitDone, "Moved        none")
	solve("x\n0\n1\n50\n51\n52\n", "--like", earlier).expect(t, exitBadInput, "labels.csv", "by position")
	solve("name,x\na,0\nb,1\n", "--like", earlier).expect(t, exitBadInput, "none of its names")
	solve("name,x\na,0\nb,1\n", "--like", tempFile(t, "twice.csv", "name,cluster\na,0\na,1\nb,1\n")).expect(t, exitBadInput, `called "a"`)
	solve("x\n0\n1\n", "--like", tempFile(t, "bare.csv", "0\n1\n")).expect(t, exitBadInput, `"name" and "cluster"`)
}
